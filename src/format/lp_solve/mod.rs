//! lp_solve's LP format, which shares only its file extension with CPLEX's.

mod tokens;

use std::collections::BTreeMap;

use super::FileError;
use super::comparison::{COMPARISONS, Comparison, Sides, restrict};
use super::draft::{Draft, DraftObjective, StatedBounds, UNUSED_COLUMN, sense_named};
use super::error::quoted;
use super::name_table::NameTable;
use crate::model::effective_bound;
use tokens::Tokens;

const INFINITY: f64 = f64::INFINITY;

/// Whether `text` opens with a sense such as `max:`, and has semicolons.
pub(super) fn is_format_of(text: &str) -> bool {
    Tokens::new(text).label().and_then(sense_named).is_some() && text.contains(';')
}

pub(super) fn read(text: &str) -> Result<Draft, FileError> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        draft: Draft::default(),
        column_numbers: NameTable::default(),
        row_numbers: NameTable::default(),
        stated_bounds: Vec::new(),
    };
    reader.statements().map_err(|cause| FileError::at_line(reader.tokens.line, cause))?;
    let mut draft = reader.draft;
    let has_cost = |column| draft.objectives[0].costs.binary_search_by_key(&column, |cost| cost.0).is_ok();
    let unused = draft.columns.iter().enumerate().find(|(at, column)| column.entries.is_empty() && !has_cost(*at));
    draft.warnings.extend(unused.map(|(_, column)| format!("column {} {UNUSED_COLUMN}", quoted(&column.name))));
    Ok(draft)
}

/// One side of a comparison, as written.
#[derive(Default)]
struct Sum {
    terms: Vec<(usize, f64)>,
    constant: Option<f64>,
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    draft: Draft,
    column_numbers: NameTable<'a, usize>,
    row_numbers: NameTable<'a, usize>,
    stated_bounds: Vec<StatedBounds>,
}

impl<'a> Reader<'a> {
    fn statements(&mut self) -> Result<(), String> {
        let sense = self.tokens.label().and_then(sense_named).unwrap_or_default();
        let sum = self.sum()?;
        let (constant, costs) = (finite(sum.constant.unwrap_or(0.0))?, self.gathered(sum.terms)?);
        self.draft.add_objective(DraftObjective { name: String::new(), sense, constant, costs })?;
        loop {
            if !self.tokens.take(";") {
                return Err(self.tokens.expected("+, - or a semicolon"));
            } else if self.tokens.rest.is_empty() {
                return Ok(());
            } else if !self.declaration()? {
                self.relation()?;
            }
        }
    }

    fn column(&mut self, name: &'a str) -> Result<usize, String> {
        if let Some(&column) = self.column_numbers.get(name) {
            return Ok(column);
        }
        self.column_numbers.insert(name, self.draft.columns.len());
        self.stated_bounds.push(StatedBounds::default());
        self.draft.add_column(name, false)
    }

    fn sum(&mut self) -> Result<Sum, String> {
        let mut sum = Sum::default();
        loop {
            let sign = self.tokens.sign();
            if sign.is_none() && (sum.constant.is_some() || !sum.terms.is_empty()) {
                return Ok(sum);
            }
            let factor = self.tokens.number()?;
            let multiplied = factor.is_some() && self.tokens.take("*");
            let value = sign.unwrap_or(1.0) * factor.unwrap_or(1.0);
            match self.tokens.name() {
                Some(name) => sum.terms.push((self.column(name)?, value)),
                None if factor.is_some() && !multiplied => *sum.constant.get_or_insert(0.0) += value,
                None if sign.is_none() && !multiplied => return Ok(sum),
                None => return Err(self.tokens.expected("a number or a column")),
            }
        }
    }

    /// The nonzeros, with each column once.
    fn gathered(&mut self, terms: Vec<(usize, f64)>) -> Result<Vec<(usize, f64)>, String> {
        let mut totals = BTreeMap::new();
        terms.into_iter().for_each(|(column, value)| *totals.entry(column).or_insert(0.0) += value);
        let nonzeros = totals.into_iter().filter(|term| term.1 != 0.0);
        nonzeros.map(|(column, value)| self.draft.count_nonzero().and(finite(value)).map(|_| (column, value))).collect()
    }

    /// Reads a declaration such as `int x, y`, if one comes next.
    fn declaration(&mut self) -> Result<bool, String> {
        let mut ahead = self.tokens;
        let Some(keyword) = ahead.name().filter(|_| { ahead }.name().is_some()) else { return Ok(false) };
        let keyword = keyword.to_ascii_lowercase();
        let (integer, sides) = match keyword.as_str() {
            "int" | "sin" => (true, [None; 2]),
            "bin" => (true, [Some(0.0), Some(1.0)]),
            "free" => (false, [Some(-INFINITY), Some(INFINITY)]),
            "sec" => (false, [None; 2]),
            "sos" | "sos1" | "sos2" => {
                return Err("SOS constraints are read from MPS and CPLEX's LP format, not lp_solve's".into());
            }
            _ => return Err(self.tokens.expected("sec, sin, int, bin or free")),
        };
        self.tokens = ahead;
        while let Some(name) = self.tokens.name() {
            let column = self.column(name)?;
            self.draft.columns[column].integer |= integer;
            self.draft.columns[column].semi_continuous |= keyword == "sec" || keyword == "sin";
            self.draft.state_bounds(self.tokens.line, column, sides, &mut self.stated_bounds[column]);
            self.tokens.take(",");
        }
        Ok(true)
    }

    fn comparison(&mut self) -> Option<Comparison> {
        COMPARISONS.into_iter().find(|spelling| self.tokens.take(spelling.0)).map(|spelling| spelling.1)
    }

    /// A row, a bound, or the other side of an earlier row.
    fn relation(&mut self) -> Result<(), String> {
        let label = self.tokens.label();
        if label.and_then(sense_named).is_some() {
            return Err("lp_solve's LP format has one objective: for more, use CPLEX's".into());
        }
        let left = self.sum()?;
        let comparison = self.comparison().ok_or_else(|| self.tokens.expected("+, -, <=, >= or ="))?;
        let (mut right, mut sides) = (self.sum()?, [None; 2]);
        if right.terms.is_empty() && right.constant.is_none() {
            return Err(self.tokens.expected("a number or a column"));
        }
        let (sum, is_plain) = match left.constant {
            None if left.terms.is_empty() => return self.other_side(label, comparison, &right),
            Some(constant) if left.terms.is_empty() => {
                restrict(&mut sides, comparison.mirrored(), constant);
                if let Some(second) = self.comparison() {
                    let Sum { terms, constant } = self.sum()?;
                    let is_range = second == comparison && second != Comparison::Equal && terms.is_empty();
                    let side = constant.filter(|_| is_range).ok_or("a range is written like 1 <= x + y <= 5")?;
                    restrict(&mut sides, second, side);
                }
                (right, true)
            }
            _ => {
                restrict(&mut sides, comparison, right.constant.unwrap_or(0.0));
                let is_plain = right.terms.is_empty();
                right.terms.iter_mut().for_each(|term| term.1 = -term.1);
                (Sum { terms: [left.terms, right.terms].concat(), ..left }, is_plain)
            }
        };
        let shift = finite(sum.constant.unwrap_or(0.0))?;
        let sides = sides.map(|side| Some(side? - shift));
        match sum.terms[..] {
            [(column, factor)] if label.is_none() && is_plain && factor != 0.0 => {
                let mut sides = sides.map(|side| Some(side? / factor + 0.0));
                sides.rotate_left(usize::from(finite(factor)? < 0.0));
                self.draft.state_bounds(self.tokens.line, column, sides, &mut self.stated_bounds[column]);
                Ok(())
            }
            _ => self.add_row(label, sides, sum.terms),
        }
    }

    fn add_row(&mut self, label: Option<&'a str>, sides: Sides, terms: Vec<(usize, f64)>) -> Result<(), String> {
        let name = label.map_or_else(|| format!("R{}", self.draft.rows.len() + 1), String::from);
        let row = self.draft.add_row(&name, sides[0].unwrap_or(-INFINITY), sides[1].unwrap_or(INFINITY))?;
        if label.is_some_and(|label| !self.row_numbers.insert(label, row)) {
            return Err(format!("row {} is declared twice", quoted(&name)));
        }
        for (column, value) in self.gathered(terms)? {
            self.draft.columns[column].entries.push((row, value));
        }
        Ok(())
    }

    /// Reads `name: >= 2` as one more side of the row of that name.
    fn other_side(&mut self, label: Option<&str>, comparison: Comparison, right: &Sum) -> Result<(), String> {
        let by_number = |label: &str| label.strip_prefix('R')?.parse::<usize>().ok()?.checked_sub(1);
        let row = label.and_then(|label| self.row_numbers.get(label).copied().or_else(|| by_number(label)));
        let row = row.and_then(|row| self.draft.rows.get_mut(row)).filter(|row| Some(&*row.name) == label);
        match (row, comparison, right.constant.filter(|_| right.terms.is_empty())) {
            (Some(row), Comparison::AtLeast, Some(side)) if row.lower == -INFINITY => row.lower = effective_bound(side),
            (Some(row), Comparison::AtMost, Some(side)) if row.upper == INFINITY => row.upper = effective_bound(side),
            _ => return Err("with nothing on its left, a comparison must give an earlier row its missing side".into()),
        }
        Ok(())
    }
}

fn finite(value: f64) -> Result<f64, String> {
    if value.is_finite() { Ok(value) } else { Err("only a bound or a right-hand side may be infinite".into()) }
}
