//! What each record of an MPS file does to the model.

use super::dialect::Dialect;
use crate::format::draft::{Draft, DraftObjective, StatedBounds, UNUSED_COLUMN, weighted_sense};
use crate::format::error::quoted;
use crate::format::name_table::NameTable;
use crate::format::{FileError, number};
use crate::model::{Indicator, Sense, SosKind, effective_bound};

const INFINITY: f64 = f64::INFINITY;

/// A line of the ROWS section, and what later sections say of it.
struct RowRecord<'a> {
    /// N, L, G or E.
    kind: u8,
    /// Among the objectives for an N row, otherwise among the constraints.
    index: usize,
    weight: f64,
    right_hand_side: Option<f64>,
    range: Option<&'a str>,
}

/// All that an entry of COLUMNS needs of a row, in few bytes. The limits on size keep each count within 32 bits.
struct RowKey {
    record: u32,
    index: u32,
    last_column: u32,
    is_objective: bool,
}

#[derive(Default)]
pub(super) struct Records<'a> {
    pub draft: Draft,
    pub line: usize,
    pub sense: Sense,
    pub stated_sense: Option<Sense>,
    pub objective_name: Option<(&'a str, usize)>,
    pub dialect: Dialect,
    /// Whether lp_solve notes that the model was to be maximised.
    pub was_maximised: bool,
    pub current_column: &'a str,
    rows: Vec<RowRecord<'a>>,
    row_keys: NameTable<'a, RowKey>,
    column_numbers: NameTable<'a, usize>,
    /// The entries of the current column, which gets them in one allocation.
    entries: Vec<(usize, f64)>,
    between_markers: bool,
    stated_bounds: Vec<StatedBounds>,
    last_bounded: usize,
    right_hand_side_set: Option<&'a str>,
    range_set: Option<&'a str>,
    bound_set: Option<&'a str>,
}

/// Some solvers take only the first set, and others merge them all, so a second has no safe reading.
fn only_set<'a>(known: &mut Option<&'a str>, name: &'a str, section: &str) -> Result<(), String> {
    match *known.get_or_insert(name) {
        first if first == name => Ok(()),
        first => Err(format!("a second {section} set, {}, after {}: keep one set", quoted(name), quoted(first))),
    }
}

#[cold]
fn unknown_row(name: &str) -> String {
    format!("unknown row {}: it is not in ROWS", quoted(name))
}

#[cold]
fn wrong_fields(expected: &str, fields: &[&str]) -> String {
    format!("expected {expected}, not the {} fields of {}", fields.len(), quoted(&fields.join(" ")))
}

/// The fields before a `$` comment that begins at `earliest` or later.
fn before_comment<'f, 'a, V>(fields: &'f [&'a str], earliest: usize, names: &NameTable<V>) -> &'f [&'a str] {
    let is_comment = |&at: &usize| fields[at].starts_with('$') && !names.contains(fields[at]);
    &fields[..(earliest..fields.len()).find(is_comment).unwrap_or(fields.len())]
}

pub(super) fn is_marker(field: &str) -> bool {
    field.len() >= 6 && field.trim_matches(['\'', '"']).eq_ignore_ascii_case("MARKER")
}

impl<'a> Records<'a> {
    pub fn row(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let (name, extras) = (fields[1], &before_comment(fields, 2, &self.row_keys)[2..]);
        let kind = match fields[0].as_bytes() {
            [kind] if b"NLGE".contains(&kind.to_ascii_uppercase()) => kind.to_ascii_uppercase(),
            _ => return Err(format!("expected a row type (N, L, G or E), not {}", quoted(fields[0]))),
        };
        let weight = match extras {
            [] => 1.0,
            [_, weight, _, _] if kind == b'N' => {
                extras.iter().try_for_each(|extra| number::parse(extra).map(drop))?;
                number::parse(weight)?
            }
            _ if kind == b'N' => {
                return Err("an N row takes a name, then priority, weight and two tolerances, or none of them".into());
            }
            _ => {
                return Err(format!(
                    "{} after the row's name; only fixed MPS has names with spaces",
                    quoted(extras[0])
                ));
            }
        };
        let index = match kind {
            b'N' => self.draft.add_objective(DraftObjective { name: name.into(), ..DraftObjective::default() })?,
            _ => self.draft.add_row(name, 0.0, 0.0)?,
        };
        let (record, is_objective) = (self.rows.len() as u32, kind == b'N');
        if !self.row_keys.insert(name, RowKey { record, index: index as u32, last_column: u32::MAX, is_objective }) {
            return Err(format!("row {} is declared twice", quoted(name)));
        }
        self.rows.push(RowRecord { kind, index, weight, right_hand_side: None, range: None });
        Ok(())
    }

    pub fn is_row(&self, name: &str) -> bool {
        self.row_keys.contains(name)
    }

    fn row_number(&self, name: &str) -> Result<usize, String> {
        self.row_keys.get(name).map(|key| key.record as usize).ok_or_else(|| unknown_row(name))
    }

    pub fn column(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let fields = before_comment(fields, 3, &self.row_keys);
        if let [.., tag, kind] = fields
            && is_marker(tag)
            && number::parse(kind).is_err()
        {
            return self.marker(kind);
        }
        if fields.len().is_multiple_of(2) {
            return Err(wrong_fields("a column's name, then pairs of a row's name and a value", fields));
        }
        if fields[0] != self.current_column {
            self.begin_column(fields[0], self.between_markers)?;
        }
        let column = self.draft.columns.len() - 1;
        for pair in fields[1..].chunks_exact(2) {
            let row = self.row_keys.get_mut(pair[0]).ok_or_else(|| unknown_row(pair[0]))?;
            let value = number::parse_finite(pair[1])?;
            if std::mem::replace(&mut row.last_column, column as u32) == column as u32 {
                return Err(format!("column {} has a second entry in row {}", quoted(fields[0]), quoted(pair[0])));
            }
            if value != 0.0 {
                self.draft.count_nonzero()?;
                if row.is_objective {
                    self.draft.objectives[row.index as usize].costs.push((column, value));
                } else {
                    self.entries.push((row.index as usize, value));
                }
            }
        }
        Ok(())
    }

    fn marker(&mut self, kind: &str) -> Result<(), String> {
        match kind.trim_matches(['\'', '"']).to_ascii_uppercase().as_str() {
            "INTORG" => self.between_markers = true,
            "INTEND" => self.between_markers = false,
            "SOSORG" | "SOSEND" => return Err("SOS markers are not read: list the sets in an SOS section".into()),
            _ => return Err(format!("expected the marker 'INTORG' or 'INTEND', not {}", quoted(kind))),
        }
        Ok(())
    }

    fn begin_column(&mut self, name: &'a str, integer: bool) -> Result<usize, String> {
        self.end_column();
        if !self.column_numbers.insert(name, self.draft.columns.len()) {
            return Err(format!("column {} appears a second time: its entries must stand together", quoted(name)));
        }
        self.current_column = name;
        self.stated_bounds.push(StatedBounds::default());
        self.draft.add_column(name, integer)
    }

    fn end_column(&mut self) {
        if let Some(column) = self.draft.columns.last_mut() {
            column.entries = self.entries.clone();
            self.entries.clear();
        }
    }

    /// A record of RHS or RANGES: the set's name, if it has one, and pairs of a row's name and a value.
    fn set_and_pairs<'f>(&self, fields: &'f [&'a str]) -> Result<(Option<&'a str>, &'f [&'a str]), String> {
        let fields = before_comment(fields, 2, &self.row_keys);
        if fields.len() % 2 == 1 {
            Ok((Some(fields[0]), &fields[1..]))
        } else if !self.row_keys.contains(fields[0]) && self.row_keys.contains(fields[1]) {
            Err(wrong_fields("a set's name, then pairs of a row's name and a value", fields))
        } else {
            Ok((None, fields))
        }
    }

    pub fn right_hand_side(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let (set, pairs) = self.set_and_pairs(fields)?;
        for pair in pairs.chunks_exact(2) {
            let row = self.row_number(pair[0])?;
            let row = &mut self.rows[row];
            let value = if row.kind == b'N' { number::parse_finite(pair[1])? } else { number::parse(pair[1])? };
            set.map_or(Ok(()), |set| only_set(&mut self.right_hand_side_set, set, "RHS"))?;
            if row.right_hand_side.replace(value).is_some_and(|earlier| earlier != value) {
                return Err(format!("row {} has a second right-hand side", quoted(pair[0])));
            }
            if row.kind == b'N' && self.dialect == Dialect::Glpk && value != 0.0 {
                self.draft
                    .warn(self.line, "GLPK wrote this file, so the objective's constant is taken with GLPK's sign");
            }
        }
        Ok(())
    }

    pub fn range(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let (set, pairs) = self.set_and_pairs(fields)?;
        for pair in pairs.chunks_exact(2) {
            let row = self.row_number(pair[0])?;
            let row = &mut self.rows[row];
            number::parse(pair[1])?;
            set.map_or(Ok(()), |set| only_set(&mut self.range_set, set, "RANGES"))?;
            if row.kind == b'N' {
                self.draft.warn_once(self.line, || quoted(pair[0]), "is an N row, so its range is ignored");
            } else if row.range.replace(pair[1]).is_some_and(|earlier| earlier != pair[1]) {
                return Err(format!("row {} has a second range", quoted(pair[0])));
            }
        }
        Ok(())
    }

    /// Bounds mostly come in the order of the columns, which saves a look-up.
    fn column_number(&self, name: &str) -> Option<usize> {
        let next = self.last_bounded + 1;
        let is_next = self.draft.columns.get(next).is_some_and(|column| column.name == name);
        if is_next { Some(next) } else { self.column_numbers.get(name).copied() }
    }

    pub fn bound(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let kind = <[u8; 2]>::try_from(fields[0].as_bytes()).unwrap_or_default().map(|byte| byte.to_ascii_uppercase());
        let needs_value = match &kind {
            b"UP" | b"LO" | b"FX" | b"UI" | b"LI" => true,
            b"FR" | b"MI" | b"PL" | b"BV" | b"SC" | b"SI" => false,
            _ => {
                return Err(format!(
                    "expected a bound type (UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI), not {}",
                    quoted(fields[0])
                ));
            }
        };
        let is_column = |name| self.column_number(name).is_some();
        let (set, name, value) = match before_comment(fields, 3, &self.column_numbers)[1..] {
            [set, name, value] => (Some(set), name, Some(value)),
            [name, value] if is_column(name) && (needs_value || !is_column(value)) => (None, name, Some(value)),
            [name, value] if !is_column(value) && number::parse(value).is_ok() => (None, name, Some(value)),
            [set, name] => (Some(set), name, None),
            [name] => (None, name, None),
            _ => return Err(wrong_fields("a bound type, a set's name, a column's name and a value", fields)),
        };
        let (is_semi, has_value) = (matches!(&kind, b"SC" | b"SI"), value.is_some());
        let value = match value {
            Some(value) => effective_bound(number::parse(value)?),
            None if needs_value => return Err(format!("the bound on {} has no value", quoted(name))),
            None => 0.0,
        };
        set.map_or(Ok(()), |set| only_set(&mut self.bound_set, set, "BOUNDS"))?;
        let (lower, mut upper) = match &kind {
            b"UP" | b"UI" | b"SC" | b"SI" => (None, Some(value)),
            b"LO" | b"LI" => (Some(value), None),
            b"FX" => (Some(value), Some(value)),
            b"FR" => (Some(-INFINITY), Some(INFINITY)),
            b"MI" => (Some(-INFINITY), None),
            b"PL" => (None, Some(INFINITY)),
            _ => (Some(0.0), Some(1.0)),
        };
        let index = match self.column_number(name) {
            Some(index) => index,
            // OR-Tools lists a column with no entries only here, but a typo in a name looks the same.
            None => {
                self.draft.warn_once(self.line, || format!("column {}", quoted(name)), UNUSED_COLUMN);
                self.begin_column(name, false)?
            }
        };
        if is_semi && value == 0.0 {
            upper = Some(self.draft.columns[index].upper);
            if has_value && upper == Some(INFINITY) {
                let remark = "is semi-continuous up to 0, which is taken for no upper bound";
                self.draft.warn_once(self.line, || format!("column {}", quoted(name)), remark);
            }
        }
        self.draft.state_bounds(self.line, index, [lower, upper], &mut self.stated_bounds[index]);
        self.draft.columns[index].integer |= matches!(&kind, b"UI" | b"LI" | b"BV" | b"SI");
        self.draft.columns[index].semi_continuous |= is_semi;
        self.last_bounded = index;
        Ok(())
    }

    fn known_column(&self, name: &str) -> Result<usize, String> {
        self.column_number(name).ok_or_else(|| format!("unknown column {}: it is not in COLUMNS", quoted(name)))
    }

    /// A set opens with `S1 [SOS] [name] [priority]`. A member is `[set] column [weight]` or `column:weight`.
    pub fn set_record(&mut self, fields: &[&'a str], needs_weight: bool) -> Result<(), String> {
        let fields = before_comment(fields, 1, &self.column_numbers);
        let is_column = |name| self.column_numbers.contains(name);
        let is_current = |name| self.draft.sets.last().is_some_and(|set| set.name == name);
        let kinds = [("S1", SosKind::One), ("S2", SosKind::Two)];
        let kind = kinds.iter().find(|kind| fields[0].eq_ignore_ascii_case(kind.0)).map(|kind| kind.1);
        let (name, weight) = match (fields, kind) {
            (&[name, weight], _) if is_column(name) && number::parse(weight).is_ok() => (name, Some(weight)),
            (&[set, name, weight], _) if is_current(set) && is_column(name) => (name, Some(weight)),
            (_, Some(kind)) => {
                let place = if fields.len() > 2 && fields[1] == "SOS" { 2 } else { 1 };
                self.draft.begin_set(fields.get(place).unwrap_or(&""), kind);
                return Ok(());
            }
            (&[name], _) => {
                name.rsplit_once(':').filter(|_| !is_column(name)).map_or((name, None), |p| (p.0, Some(p.1)))
            }
            (&[name, weight] | &[_, name, weight], _) if fields.len() == 2 || !is_column(name) => (name, Some(weight)),
            _ => return Err(wrong_fields("S1 or S2 and a set's name, or a column's name and a weight", fields)),
        };
        let column = self.known_column(name)?;
        if weight.is_none() && needs_weight {
            return Err(format!("{} has no weight, and weights are not taken from REFROW", quoted(name)));
        }
        self.draft.add_member(column, weight.map(number::parse).transpose()?)
    }

    pub fn indicator(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let (name, column, value) = match *before_comment(fields, 4, &self.column_numbers) {
            [word, name, column, value] if word.eq_ignore_ascii_case("IF") => (name, column, number::parse(value)?),
            _ => return Err(wrong_fields("IF, a row's name, a column's name and 0 or 1", fields)),
        };
        let (record, column) = (&self.rows[self.row_number(name)?], self.known_column(column)?);
        if value != 0.0 && value != 1.0 {
            return Err(format!("an indicator's value must be 0 or 1, not {value}"));
        } else if record.kind == b'N' {
            return Err(format!("{} is an N row, which cannot have an indicator", quoted(name)));
        }
        match self.draft.rows[record.index].indicator.replace(Indicator { column, value: value == 1.0 }) {
            Some(_) => Err(format!("row {} has a second indicator", quoted(name))),
            None => Ok(()),
        }
    }

    pub fn finish(mut self, drops_extra_n_rows: bool) -> Result<Draft, FileError> {
        self.end_column();
        self.apply_default_bounds();
        let sense = self.stated_sense.unwrap_or(self.sense);
        for record in &self.rows {
            let side = record.right_hand_side.unwrap_or(0.0);
            if record.kind == b'N' {
                let objective = &mut self.draft.objectives[record.index];
                objective.sense = weighted_sense(sense, record.weight);
                objective.constant = self.dialect.constant(side, sense);
            } else {
                let row = &mut self.draft.rows[record.index];
                (row.lower, row.upper) = row_bounds(record.kind, effective_bound(side), record.range);
            }
        }
        self.set_aside_extra_objectives(drops_extra_n_rows)?;
        if self.stated_sense.is_none() {
            self.make_up_for_missing_sense();
        }
        Ok(self.draft)
    }

    fn make_up_for_missing_sense(&mut self) {
        if self.dialect == Dialect::Glpk {
            let doubt = "GLPK leaves the sense out of an MPS file, so this one is minimised";
            self.draft.doubts_about_sense.push(doubt.into());
        } else if self.dialect == Dialect::LpSolve && self.was_maximised {
            self.negate_back("lp_solve");
        } else if self.dialect == Dialect::Pulp4 {
            self.negate_back("PuLP 4");
        } else if self.dialect.may_have_negated_first(&self.draft.objectives) {
            let doubt = "if this model was to be maximised, CPLEX has negated only its first objective, and the others \
                         are now minimised by mistake: export it as LP instead";
            self.draft.warnings.push(doubt.into());
        }
    }

    fn negate_back(&mut self, writer: &str) {
        if let Some(objective) = self.draft.objectives.first_mut() {
            (objective.sense, objective.constant) = (Sense::Maximise, 0.0 - objective.constant);
            objective.costs.iter_mut().for_each(|cost| cost.1 = -cost.1);
        }
        let remark = format!("{writer} negated the objective for this file, so it is negated back and maximised");
        self.draft.warnings.push(remark);
    }

    fn apply_default_bounds(&mut self) {
        let mut warning = None;
        for (column, stated) in self.draft.columns.iter_mut().zip(&self.stated_bounds) {
            if column.integer && stated.is_empty() {
                column.upper = 1.0;
            } else if column.upper < 0.0 && !stated.has_lower() {
                column.lower = -INFINITY;
                warning.get_or_insert_with(|| {
                    let name = quoted(&column.name);
                    format!("column {name} has a negative upper bound and no lower one, so it is unbounded below")
                });
            }
        }
        self.draft.warnings.extend(warning);
    }

    /// Keeps one objective, if the caller or an OBJNAME section says that there is only one.
    fn set_aside_extra_objectives(&mut self, drops_extra_n_rows: bool) -> Result<(), FileError> {
        let draft = &mut self.draft;
        let kept = match self.objective_name {
            Some((name, line)) => {
                (draft.objectives.iter().position(|objective| objective.name == name)).ok_or_else(|| {
                    FileError::at_line(line, format!("OBJNAME names {}, which is no N row", quoted(name)))
                })?
            }
            None if !drops_extra_n_rows || draft.objectives.is_empty() => return Ok(()),
            None => 0,
        };
        let kept = draft.objectives.remove(kept);
        let extras = std::mem::replace(&mut draft.objectives, vec![kept]);
        if let Some(extra) = extras.first().filter(|_| drops_extra_n_rows) {
            let (kept, extra) = (quoted(&draft.objectives[0].name), quoted(&extra.name));
            draft.warnings.push(format!(
                "the objective is {kept}, and other N rows such as {extra} are left out; a .mop file keeps them"
            ));
            return Ok(());
        }
        for extra in extras {
            let row = draft.add_row(&extra.name, -INFINITY, INFINITY).map_err(FileError::content)?;
            extra.costs.into_iter().for_each(|(column, value)| draft.columns[column].entries.push((row, value)));
        }
        Ok(())
    }
}

fn row_bounds(kind: u8, side: f64, range: Option<&str>) -> (f64, f64) {
    let end = |sign, width| effective_bound(number::range_end(side, sign, width));
    match (kind, range) {
        (b'L', None) => (-INFINITY, side),
        (b'G', None) => (side, INFINITY),
        (_, None) => (side, side),
        (_, Some(width)) if kind == b'L' || (kind == b'E' && width.starts_with('-')) => (end(-1.0, width), side),
        (_, Some(width)) => (side, end(1.0, width)),
    }
}
