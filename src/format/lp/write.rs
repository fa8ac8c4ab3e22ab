//! Writing the LP format.

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::UPPER_SIDE;
use super::cursor::name_length;
use super::keywords::{is_infinity, section_at};
use crate::format::names::{column_names, is_separator, objective_and_row_names, set_names, title};
use crate::format::number::{Shortest, written_bound};
use crate::model::{Column, Model, Row, Sense, effective_bound};

const INFINITY: f64 = f64::INFINITY;
const LINE_WIDTH: usize = 100;

/// Keeps a column's name if it reads back as that column, and otherwise makes one that any reader takes.
pub(in crate::format) fn adapt_column(name: &str) -> Option<String> {
    let is_word = |word: &str| name.eq_ignore_ascii_case(word);
    let reserved = section_at(name).is_some()
        || is_infinity(name)
        || ["nan", "free", "subject", "such", "lazy", "user"].into_iter().any(is_word);
    if !reserved && name_length(name) == name.len() && !name.starts_with(',') && !name.contains(is_separator) {
        return None;
    }
    let legal = name.replace(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || "_.(),".contains(c)), "_");
    Some(if reserved || !legal.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        format!("_{legal}")
    } else {
        legal
    })
}

pub(in crate::format) fn adapt_row(name: &str) -> Option<String> {
    // A column's subscript may hold a comparison, but a label may not.
    let is_misread = name.ends_with(UPPER_SIDE) || name.contains(['<', '>', '=']);
    if is_misread { adapt_column(&name.replace(['~', '<', '>', '='], " ")) } else { adapt_column(name) }
}

/// Words, wrapped into lines.
struct Lines<'a, W> {
    out: &'a mut W,
    columns: &'a [Cow<'a, str>],
    line: String,
}

impl<W: Write> Lines<'_, W> {
    fn word(&mut self, word: fmt::Arguments) -> io::Result<()> {
        if self.line.len() > LINE_WIDTH {
            self.end_line()?;
            self.line.push_str("  ");
        }
        write!(self.line, " {word}").map_err(io::Error::other)
    }

    fn end_line(&mut self) -> io::Result<()> {
        writeln!(self.out, "{}", self.line)?;
        self.line.clear();
        Ok(())
    }

    /// An empty sum is written as a zero term, which other readers need.
    fn sum(&mut self, terms: impl Iterator<Item = (usize, f64)>) -> io::Result<()> {
        let (columns, mut terms) = (self.columns, terms.peekable());
        let filler = (terms.peek().is_none() && !columns.is_empty()).then_some((0, 0.0));
        for (place, (column, value)) in terms.chain(filler).enumerate() {
            let sign = if value < 0.0 {
                "- "
            } else if place > 0 {
                "+ "
            } else {
                ""
            };
            match value.abs() {
                1.0 => self.word(format_args!("{sign}{}", columns[column]))?,
                size => self.word(format_args!("{sign}{} {}", Shortest(size), columns[column]))?,
            }
        }
        Ok(())
    }

    fn constraint(
        &mut self,
        name: &str,
        row: &Row,
        terms: &[(usize, f64)],
        comparison: &str,
        side: f64,
    ) -> io::Result<()> {
        self.word(format_args!("{name}:"))?;
        if let Some(indicator) = row.indicator {
            let columns = self.columns;
            self.word(format_args!("{} = {} ->", columns[indicator.column], u8::from(indicator.value)))?;
        }
        self.sum(terms.iter().copied())?;
        self.word(format_args!("{comparison} {}", written_bound(side)))?;
        self.end_line()
    }
}

pub(in crate::format) fn write(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (objectives, rows) = objective_and_row_names(model, adapt_row);
    let columns = column_names(model, adapt_column);
    if !model.name.is_empty() {
        writeln!(out, "\\ Problem name: {}", title(model))?;
    }
    let mut lines = Lines { out, columns: &columns, line: String::new() };
    write_objectives(model, &objectives, &mut lines)?;
    write_constraints(model, &rows, &mut lines)?;
    write_bounds(model, &columns, lines.out)?;
    write_list(model, "Generals", |column| column.integer, &mut lines)?;
    write_list(model, "Semi-Continuous", |column| column.semi_continuous, &mut lines)?;
    write_sets(model, &mut lines)?;
    writeln!(out, "End")
}

fn write_list(
    model: &Model,
    keyword: &str,
    test: fn(&Column) -> bool,
    lines: &mut Lines<impl Write>,
) -> io::Result<()> {
    if !model.columns.iter().any(test) {
        return Ok(());
    }
    writeln!(lines.out, "{keyword}")?;
    for (name, _) in lines.columns.iter().zip(&model.columns).filter(|pair| test(pair.1)) {
        lines.word(format_args!("{name}"))?;
    }
    lines.end_line()
}

fn write_sets(model: &Model, lines: &mut Lines<impl Write>) -> io::Result<()> {
    if !model.sets.is_empty() {
        writeln!(lines.out, "SOS")?;
    }
    let columns = lines.columns;
    for (set, name) in model.sets.iter().zip(set_names(model, adapt_row)) {
        lines.word(format_args!("{name}: S{}::", set.kind.width()))?;
        set.members
            .iter()
            .try_for_each(|&(at, weight)| lines.word(format_args!("{}:{}", columns[at], Shortest(weight))))?;
        lines.end_line()?;
    }
    Ok(())
}

/// Objectives of one sense go in SYMPHONY's form. Mixed senses need the form that has weights.
fn write_objectives(model: &Model, names: &[Cow<str>], lines: &mut Lines<impl Write>) -> io::Result<()> {
    let sense = model.objectives.first().map_or(Sense::Minimise, |first| first.sense);
    let mixed = model.objectives.iter().any(|objective| objective.sense != sense);
    let keyword = if sense == Sense::Minimise { "Minimize" } else { "Maximize" };
    writeln!(lines.out, "{keyword}{}", if mixed { " multi-objectives" } else { "" })?;
    if model.objectives.is_empty() {
        lines.sum((0..model.columns.len()).map(|column| (column, 0.0)))?;
        lines.end_line()?;
    }
    for (index, (name, objective)) in names.iter().zip(&model.objectives).enumerate() {
        lines.word(format_args!("{name}:"))?;
        if mixed {
            let (priority, weight) = (names.len() - index, objective.sense.sign() * sense.sign());
            write!(lines.line, " Priority={priority} Weight={weight} AbsTol=0 RelTol=0").map_err(io::Error::other)?;
            lines.end_line()?;
        }
        // Columns are numbered as they appear, so the first objective lists them all.
        lines.sum(objective.costs.iter().copied().enumerate().filter(|term| index == 0 || term.1 != 0.0))?;
        if objective.constant != 0.0 {
            let sign = if objective.constant < 0.0 { '-' } else { '+' };
            lines.word(format_args!("{sign} {}", Shortest(objective.constant.abs())))?;
        }
        lines.end_line()?;
    }
    Ok(())
}

fn write_constraints(model: &Model, names: &[Cow<str>], lines: &mut Lines<impl Write>) -> io::Result<()> {
    writeln!(lines.out, "Subject To")?;
    for ((row, name), terms) in model.rows.iter().zip(names).zip(&model.entries_by_row()) {
        match (effective_bound(row.lower), effective_bound(row.upper)) {
            (lower, upper) if lower == upper => lines.constraint(name, row, terms, "=", lower)?,
            (lower, INFINITY) => lines.constraint(name, row, terms, ">=", lower)?,
            (lower, upper) if lower == -INFINITY => lines.constraint(name, row, terms, "<=", upper)?,
            (lower, upper) => {
                lines.constraint(name, row, terms, ">=", lower)?;
                lines.constraint(&format!("{name}{UPPER_SIDE}"), row, terms, "<=", upper)?;
            }
        }
    }
    Ok(())
}

fn write_bounds(model: &Model, names: &[Cow<str>], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Bounds")?;
    for (column, name) in model.columns.iter().zip(names) {
        match (effective_bound(column.lower), effective_bound(column.upper)) {
            (0.0, INFINITY) => {}
            (lower, upper) if lower == upper => writeln!(out, " {name} = {}", written_bound(lower))?,
            (lower, INFINITY) if lower == -INFINITY => writeln!(out, " {name} free")?,
            (lower, INFINITY) => writeln!(out, " {name} >= {}", Shortest(lower))?,
            (lower, upper) if lower == -INFINITY => writeln!(out, " -inf <= {name} <= {}", Shortest(upper))?,
            (lower, upper) => writeln!(out, " {} <= {name} <= {}", written_bound(lower), written_bound(upper))?,
        }
    }
    Ok(())
}
