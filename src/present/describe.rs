//! A model's sizes, objectives and ranges of numbers.

use super::summary::headings;
use super::text::{counted, printable, rounded};
use super::warnings::{magnitudes, warnings};
use crate::model::{Column, Model, Row, SosKind, effective_bound};

fn range(numbers: impl Iterator<Item = f64>) -> String {
    match magnitudes(numbers).map(|range| range.map(|size| rounded(size, 4))) {
        None => "none".into(),
        Some([least, most]) if least.0 == most.0 => least.to_string(),
        Some([least, most]) => format!("{least} to {most}"),
    }
}

/// A total, and those of its kinds that there are.
fn tally(total: usize, kinds: &[(usize, &str)]) -> String {
    let present: Vec<_> =
        kinds.iter().filter(|kind| kind.0 > 0).map(|(count, kind)| format!("{count} {kind}")).collect();
    if present.is_empty() { total.to_string() } else { format!("{total} ({})", present.join(", ")) }
}

fn sizes(model: &Model) -> Vec<(&'static str, String)> {
    let columns = |test: fn(&Column) -> bool| model.columns.iter().filter(|column| test(column)).count();
    let column_kinds = [
        (columns(Column::is_zero_or_one), "binary"),
        (columns(|column| column.integer && !column.is_zero_or_one()), "general integer"),
        (columns(|column| !column.integer), "continuous"),
        (columns(|column| column.semi_continuous), "of them semi-continuous"),
    ];
    let kind = |row: &Row| match [row.lower, row.upper].map(effective_bound) {
        [lower, upper] if lower == upper => "=",
        [f64::NEG_INFINITY, f64::INFINITY] => "free",
        [f64::NEG_INFINITY, _] => "<=",
        [_, f64::INFINITY] => ">=",
        _ => "ranged",
    };
    let rows = |wanted| (model.rows.iter().filter(|row| kind(row) == wanted).count(), wanted);
    let indicators = (model.rows.iter().filter(|row| row.indicator.is_some()).count(), "of them with an indicator");
    let row_kinds = [rows("="), rows("<="), rows(">="), rows("ranged"), rows("free"), indicators];
    let mut lines =
        vec![("columns", tally(model.columns.len(), &column_kinds)), ("rows", tally(model.rows.len(), &row_kinds))];
    if !model.sets.is_empty() {
        let sets = |kind| model.sets.iter().filter(|set| set.kind == kind).count();
        lines.push(("sets", tally(model.sets.len(), &[(sets(SosKind::One), "SOS1"), (sets(SosKind::Two), "SOS2")])));
    }
    lines
}

/// What `counterpoint describe` prints.
pub fn describe(model: &Model) -> String {
    let entries = || model.columns.iter().flat_map(|column| &column.entries).map(|entry| entry.1);
    let mut lines = Vec::from_iter((!model.name.is_empty()).then(|| ("model", printable(&model.name))));
    lines.extend(sizes(model));
    lines.push(("nonzeros", entries().filter(|&value| value != 0.0).count().to_string()));
    for (objective, heading) in model.objectives.iter().zip(headings(model)) {
        let priced = || model.columns.iter().zip(&objective.costs).filter(|item| *item.1 != 0.0);
        let kind = if priced().all(|item| item.0.integer) { "integer column" } else { "column" };
        let mut text = format!("{heading}: {}", counted(priced().count(), kind));
        let continuous = priced().filter(|item| !item.0.integer).count();
        if continuous > 0 {
            text += &format!(" ({continuous} continuous)");
        }
        text += &format!(", costs {}", range(objective.costs.iter().copied()));
        if objective.constant != 0.0 {
            text += &format!(", constant {}", rounded(objective.constant, 13));
        }
        lines.push(("objective", text));
    }
    lines.push(("matrix", range(entries())));
    lines.push(("sides", range(model.rows.iter().flat_map(|row| [row.lower, row.upper]).map(effective_bound))));
    lines.push(("bounds", range(model.columns.iter().flat_map(|c| [c.lower, c.upper]).map(effective_bound))));
    lines.extend(warnings(model).into_iter().map(|warning| ("warning", warning)));
    lines.iter().map(|(subject, text)| format!("{subject:9}  {text}\n")).collect()
}
