//! Names that are present, distinct, and legal where they are going.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use crate::model::Model;

/// What a format does to a name to make it legal, if anything.
pub(super) type Adapt = fn(&str) -> Option<String>;

/// A name for each column: its own, unless that is missing or repeated.
pub fn column_labels(model: &Model) -> Vec<Cow<'_, str>> {
    column_names(model, |_| None)
}

/// A name for each objective: its own, unless that is missing or repeated.
pub fn objective_labels(model: &Model) -> Vec<Cow<'_, str>> {
    distinct(objective_items(model), |_| None)
}

pub(super) fn column_names(model: &Model, adapt: Adapt) -> Vec<Cow<'_, str>> {
    distinct(model.columns.iter().enumerate().map(|(index, column)| (column.name.as_str(), "x", index)), adapt)
}

/// The names of the objectives and of the rows, which files keep in one namespace.
pub(super) fn objective_and_row_names(model: &Model, adapt: Adapt) -> (Vec<Cow<'_, str>>, Vec<Cow<'_, str>>) {
    let rows = model.rows.iter().enumerate().map(|(index, row)| (row.name.as_str(), "r", index));
    let mut objectives = distinct(objective_items(model).chain(rows), adapt);
    let rows = objectives.split_off(model.objectives.len());
    (objectives, rows)
}

/// Kept apart from those of the rows too, since some readers have one namespace for all constraints.
pub(super) fn set_names(model: &Model, adapt: Adapt) -> Vec<Cow<'_, str>> {
    if model.sets.is_empty() {
        return Vec::new();
    }
    let rows = model.rows.iter().enumerate().map(|(index, row)| (row.name.as_str(), "r", index));
    let sets = model.sets.iter().enumerate().map(|(index, set)| (set.name.as_str(), "s", index));
    distinct(rows.chain(sets), adapt).split_off(model.rows.len())
}

pub(super) fn changes(model: &Model, adapt_row: Adapt, adapt_column: Adapt) -> Vec<(&str, String)> {
    let (objectives, rows) = objective_and_row_names(model, adapt_row);
    let written = column_names(model, adapt_column).into_iter().chain(objectives).chain(rows);
    let given = (model.columns.iter().map(|column| column.name.as_str()))
        .chain(model.objectives.iter().map(|objective| objective.name.as_str()))
        .chain(model.rows.iter().map(|row| row.name.as_str()));
    let changed = given.zip(written).filter(|(given, written)| !given.is_empty() && given != written);
    changed.map(|(given, written)| (given, written.into_owned())).collect()
}

fn objective_items(model: &Model) -> impl Iterator<Item = (&str, &str, usize)> + Clone {
    model.objectives.iter().zip(1..).map(|(objective, number)| (objective.name.as_str(), "obj", number))
}

/// Each item is a name, and the prefix and number that stand in for an empty one. Names that need no change have priority;
/// a clash gets `_2`, `_3` and so on.
fn distinct<'a>(items: impl Iterator<Item = (&'a str, &'a str, usize)> + Clone, adapt: Adapt) -> Vec<Cow<'a, str>> {
    let mut uses: HashMap<Cow<str>, usize> = HashMap::with_capacity(items.size_hint().0);
    let mut is_kept =
        |name: &'a str| !name.is_empty() && adapt(name).is_none() && uses.insert(name.into(), 1).is_none();
    let kept: Vec<bool> = items.clone().map(|item| is_kept(item.0)).collect();
    let mut invent = |name: &str, prefix: &str, number: usize| {
        let stem = if name.is_empty() { format!("{prefix}{number}") } else { adapt(name).unwrap_or(name.into()) };
        let mut candidate = stem.clone();
        while uses.contains_key(candidate.as_str()) {
            let count = uses.entry(stem.clone().into()).or_default();
            *count += 1;
            candidate = format!("{stem}_{count}");
        }
        uses.insert(candidate.clone().into(), 1);
        candidate.into()
    };
    items.zip(kept).map(|(item, kept)| if kept { item.0.into() } else { invent(item.0, item.1, item.2) }).collect()
}

/// Whether a character would split a name, or be changed on reading.
pub(super) fn is_separator(character: char) -> bool {
    character == ' ' || character.is_control() || super::encoding::plain_form(character).is_some()
}

/// The model's name, on one line.
pub(super) fn title(model: &Model) -> String {
    model.name.replace(is_separator, " ").trim().into()
}
