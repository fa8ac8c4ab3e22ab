//! Writing MPS. Fields start in the fixed columns while they fit, so that readers of either form take the file.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use crate::format::error::quoted;
use crate::format::names::{column_names, is_separator, objective_and_row_names, set_names, title};
use crate::format::number::{self, Shortest, range_width, written_bound};
use crate::model::{Column, Model, Row, Sense, effective_bound};

const INFINITY: f64 = f64::INFINITY;

pub(in crate::format) fn adapt(name: &str) -> Option<String> {
    let opens_comment = name.starts_with(['*', '$']);
    (opens_comment || name.contains(is_separator))
        .then(|| format!("{}{}", if opens_comment { "_" } else { "" }, name.replace(is_separator, "_")))
}

fn record(out: &mut impl Write, kind: &str, first: &str, second: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, " {kind:2} {first:8}  {second:8}  {value}")
}

/// A row's type, right-hand side and range.
fn row_form(row: &Row) -> io::Result<(char, f64, Option<String>)> {
    Ok(match (effective_bound(row.lower), effective_bound(row.upper)) {
        (lower, upper) if lower == upper => ('E', lower, None),
        (lower, upper) if lower == -INFINITY => ('L', upper, None),
        (lower, INFINITY) => ('G', lower, None),
        (lower, upper) if lower < upper && upper - lower < Model::INFINITE_BOUND => {
            ('G', lower, Some(range_width(lower, upper)))
        }
        (lower, upper) => {
            let (name, lower, upper) = (quoted(&row.name), Shortest(lower), Shortest(upper));
            let cause = format!("MPS cannot hold row {name}, which runs from {lower} to {upper}; LP can");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
    })
}

pub(in crate::format) fn write(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (mut objectives, rows) = objective_and_row_names(model, adapt);
    let columns = column_names(model, adapt);
    let forms = model.rows.iter().map(row_form).collect::<io::Result<Vec<_>>>()?;
    if objectives.is_empty() {
        let longest = rows.iter().filter(|name| name.starts_with("obj")).map(|name| name.len()).max();
        objectives.push(format!("{:_<1$}", "obj", longest.map_or(0, |length| length + 1)).into());
    }

    writeln!(out, "{}", format!("NAME          {}", title(model)).trim_end())?;
    write_objective_rows(model, &objectives, out)?;
    for (name, (kind, ..)) in rows.iter().zip(&forms) {
        writeln!(out, " {kind}  {name}")?;
    }
    write_columns(model, &objectives, &rows, &columns, out)?;
    writeln!(out, "RHS")?;
    for (name, objective) in objectives.iter().zip(&model.objectives).filter(|pair| pair.1.constant != 0.0) {
        record(out, "", "RHS", name, Shortest(-objective.constant))?;
    }
    for (name, (_, side, _)) in rows.iter().zip(&forms).filter(|pair| pair.1.1 != 0.0) {
        record(out, "", "RHS", name, written_bound(*side))?;
    }
    if forms.iter().any(|form| form.2.is_some()) {
        writeln!(out, "RANGES")?;
    }
    for (name, width) in rows.iter().zip(&forms).filter_map(|(name, form)| Some((name, form.2.as_ref()?))) {
        record(out, "", "RNG", name, width)?;
    }
    writeln!(out, "BOUNDS")?;
    model.columns.iter().zip(&columns).try_for_each(|(column, name)| write_bounds(column, name, out))?;
    write_sets_and_indicators(model, &rows, &columns, out)?;
    writeln!(out, "ENDATA")
}

/// After `S1`, a number would read as the weight of a column of that name.
fn adapt_set(name: &str) -> Option<String> {
    adapt(name).or_else(|| number::parse(name).is_ok().then(|| format!("_{name}")))
}

fn write_sets_and_indicators(
    model: &Model,
    rows: &[Cow<str>],
    columns: &[Cow<str>],
    out: &mut impl Write,
) -> io::Result<()> {
    if !model.sets.is_empty() {
        writeln!(out, "SOS")?;
    }
    for (set, name) in model.sets.iter().zip(set_names(model, adapt_set)) {
        writeln!(out, " S{} {name}", set.kind.width())?;
        set.members
            .iter()
            .try_for_each(|&(at, weight)| writeln!(out, "    {:8}  {}", columns[at], Shortest(weight)))?;
    }
    let mut indicators = model.rows.iter().zip(rows).filter_map(|(row, name)| Some((name, row.indicator?))).peekable();
    if indicators.peek().is_some() {
        writeln!(out, "INDICATORS")?;
    }
    indicators.try_for_each(|(name, given)| record(out, "IF", name, &columns[given.column], u8::from(given.value)))
}

/// A file has one sense, so an objective that goes the other way gets a negative weight.
fn write_objective_rows(model: &Model, names: &[Cow<str>], out: &mut impl Write) -> io::Result<()> {
    let sense = model.objectives.first().map_or(Sense::Minimise, |first| first.sense);
    if sense == Sense::Maximise {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS")?;
    if model.objectives.iter().all(|objective| objective.sense == sense) {
        return names.iter().try_for_each(|name| writeln!(out, " N  {name}"));
    }
    for (index, (name, objective)) in names.iter().zip(&model.objectives).enumerate() {
        writeln!(out, " N  {name} {} {} 0 0", names.len() - index, objective.sense.sign() * sense.sign())?;
    }
    Ok(())
}

fn write_columns(
    model: &Model,
    objectives: &[Cow<str>],
    rows: &[Cow<str>],
    columns: &[Cow<str>],
    out: &mut impl Write,
) -> io::Result<()> {
    const MARKER: &str = "    MARKER    'MARKER'                 ";
    writeln!(out, "COLUMNS")?;
    let mut between_markers = false;
    for (index, (column, name)) in model.columns.iter().zip(columns).enumerate() {
        if std::mem::replace(&mut between_markers, column.integer) != column.integer {
            writeln!(out, "{MARKER}{}", if column.integer { "'INTORG'" } else { "'INTEND'" })?;
        }
        let costs = objectives.iter().zip(&model.objectives).map(|(row, objective)| (row, objective.costs[index]));
        let entries = costs.chain(column.entries.iter().map(|&(row, value)| (&rows[row], value)));
        let mut nonzeros = entries.filter(|entry| entry.1 != 0.0).peekable();
        if nonzeros.peek().is_none() {
            record(out, "", name, &objectives[0], 0)?;
        }
        nonzeros.try_for_each(|(row, value)| record(out, "", name, row, Shortest(value)))?;
    }
    if between_markers { writeln!(out, "{MARKER}'INTEND'") } else { Ok(()) }
}

/// Readers disagree on what is implied for integer columns and under a negative upper bound, so nothing is left implied.
fn write_bounds(column: &Column, name: &str, out: &mut impl Write) -> io::Result<()> {
    let (lower, upper) = (effective_bound(column.lower), effective_bound(column.upper));
    if lower == upper && !column.semi_continuous {
        return record(out, "FX", "BND", name, written_bound(lower));
    }
    // PL and MI come first, because PuLP has each of them set both bounds.
    match (lower == -INFINITY, upper == INFINITY) {
        (true, true) => writeln!(out, " FR BND       {name}")?,
        (true, false) => writeln!(out, " MI BND       {name}")?,
        (false, true) if column.integer => writeln!(out, " PL BND       {name}")?,
        _ => {}
    }
    if lower != -INFINITY && (lower != 0.0 || upper < 0.0) {
        record(out, "LO", "BND", name, written_bound(lower))?;
    }
    // An SC bound of 0 leaves the upper bound as it is.
    if upper != INFINITY && (upper == 0.0 || !column.semi_continuous) {
        record(out, "UP", "BND", name, written_bound(upper))?;
    }
    if column.semi_continuous { record(out, "SC", "BND", name, written_bound(upper)) } else { Ok(()) }
}
