//! What writing a model must keep. The fuzz targets use this too.

use counterpoint::Model;
use counterpoint::format::{ModelFormat, ReadOptions, parse_model, write_model};

/// Every number of a model, in a form that does not depend on how a file spelt it.
fn numbers(model: &Model) -> impl PartialEq + std::fmt::Debug {
    let bound = |bound: f64| if bound.abs() < Model::INFINITE_BOUND { bound } else { bound * f64::INFINITY };
    let column = |column: &counterpoint::Column| {
        let mut entries: Vec<_> = column.entries.iter().copied().filter(|entry| entry.1 != 0.0).collect();
        entries.sort_by_key(|entry| entry.0);
        (bound(column.lower), bound(column.upper), column.integer, column.semi_continuous, entries)
    };
    (
        model.columns().iter().map(column).collect::<Vec<_>>(),
        model.rows().iter().map(|row| (bound(row.lower), bound(row.upper), row.indicator)).collect::<Vec<_>>(),
        model.sets().iter().map(|set| (set.kind, set.members.clone())).collect::<Vec<_>>(),
        model.objectives().iter().map(|o| (o.sense, o.constant, o.costs.clone())).collect::<Vec<_>>(),
    )
}

/// Writes `model`, reads it back, and asserts that no number changed. Gives none if the writer refuses the model.
pub fn through(model: &Model, format: ModelFormat) -> Option<Model> {
    let mut bytes = Vec::new();
    write_model(model, format, &mut bytes).ok()?;
    let text = String::from_utf8(bytes).expect("the writers write UTF-8");
    let file = parse_model(text.as_bytes(), &ReadOptions::default());
    let read = file.unwrap_or_else(|error| panic!("{error}, in:\n{text}")).model;
    assert_eq!(numbers(&read), numbers(model), "in:\n{text}");
    Some(read)
}
