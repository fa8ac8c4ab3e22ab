//! A diagnosis in words, with the model's own names.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{Conflict, Constraint, Diagnosis, Ray};
use crate::format::{Shortest, column_labels, objective_labels};
use crate::model::{Model, Row, effective_bound};
use crate::present::text::{counted, printable, rounded};

/// How much of a diagnosis is written out.
#[derive(Clone, Copy)]
struct Detail {
    lines: usize,
    terms: usize,
}

const BRIEF: Detail = Detail { lines: 50, terms: 6 };
const WHOLE: Detail = Detail { lines: usize::MAX, terms: usize::MAX };

impl Diagnosis {
    /// Some lines for people to read. `model` must be the one that was diagnosed. Their form may change.
    pub fn explain(&self, model: &Model) -> String {
        self.explain_to(BRIEF, model)
    }

    /// As [`Diagnosis::explain`], with every member and every term.
    #[doc(hidden)]
    pub fn explain_in_full(&self, model: &Model) -> String {
        self.explain_to(WHOLE, model)
    }

    /// Whether [`Diagnosis::explain`] leaves out some of the list.
    #[doc(hidden)]
    pub fn is_long(&self) -> bool {
        self.count() > BRIEF.lines
    }

    fn count(&self) -> usize {
        match self {
            Self::Conflict(conflict) => conflict.members.len(),
            Self::Ray(ray) => ray.direction.len(),
        }
    }

    fn explain_to(&self, detail: Detail, model: &Model) -> String {
        let labels = column_labels(model);
        let (heading, lines) = match self {
            Self::Conflict(conflict) => {
                let shown = &conflict.members[..conflict.members.len().min(detail.lines)];
                let by_row = terms_of_rows(model, shown);
                let lines = shown.iter().map(|&at| printable(&constraint(model, &labels, &by_row, at, detail.terms)));
                (heading(model, conflict), lines.collect::<Vec<_>>())
            }
            Self::Ray(Ray { objective, direction }) => {
                let name = printable(&objective_labels(model)[*objective]);
                let line = |&(column, rate): &(usize, f64)| {
                    let way = if rate > 0.0 { "up" } else { "down" };
                    format!("{} {way} by {}", printable(&labels[column]), rounded(rate.abs(), 10))
                };
                let heading = format!("Objective '{name}' improves without limit, as no constraint stops this step:");
                (heading, direction.iter().take(detail.lines).map(line).collect())
            }
        };
        let more = (self.count() > lines.len()).then(|| format!("and {} more", self.count() - lines.len()));
        lines.into_iter().chain(more).fold(heading, |text, line| text + "\n  " + &line)
    }
}

type Terms = HashMap<usize, Vec<(usize, f64)>>;

fn rows_among(members: &[Constraint]) -> impl Iterator<Item = usize> {
    members.iter().filter_map(|member| if let Constraint::Row(row) = *member { Some(row) } else { None })
}

/// Only for the rows among `members`, since all rows of a large model would take much time and memory.
fn terms_of_rows(model: &Model, members: &[Constraint]) -> Terms {
    let mut terms: Terms = rows_among(members).map(|row| (row, Vec::new())).collect();
    for (index, column) in model.columns.iter().enumerate() {
        for &(row, value) in column.entries.iter().filter(|entry| entry.1 != 0.0) {
            terms.get_mut(&row).into_iter().for_each(|terms| terms.push((index, value)));
        }
    }
    terms
}

fn heading(model: &Model, conflict: &Conflict) -> String {
    let mut has_integer_term = vec![false; model.rows.len()];
    let integer_entries = model.columns.iter().filter(|column| column.integer).flat_map(|column| &column.entries);
    integer_entries.for_each(|&(row, value)| has_integer_term[row] |= value != 0.0);
    let has_integer = conflict.members.iter().any(|&member| match member {
        Constraint::Row(row) => has_integer_term[row],
        Constraint::Lower(column) | Constraint::Upper(column) => model.columns[column].integer,
        _ => false,
    });
    let plan = if has_integer { "No plan with whole values in its integer columns" } else { "No plan" };
    match (conflict.members.len(), conflict.minimal) {
        (1, _) => format!("{plan} meets this constraint:"),
        (count, true) => {
            format!("{plan} meets these {count} constraints together. Without any one, the rest can be met:")
        }
        (count, false) => {
            format!("{plan} meets these {} together. The list is not proven minimal:", counted(count, "constraint"))
        }
    }
}

/// The first of `terms`, joined.
fn abridged(terms: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = (terms.len() > most).then(|| "...".into());
    terms.take(most).chain(more).collect::<Vec<_>>().join(" ")
}

fn between(middle: &str, lower: f64, upper: f64) -> String {
    match [lower, upper].map(effective_bound) {
        [lower, upper] if lower == upper => format!("{middle} = {}", Shortest(lower)),
        [lower, f64::INFINITY] => format!("{middle} >= {}", Shortest(lower)),
        [f64::NEG_INFINITY, upper] => format!("{middle} <= {}", Shortest(upper)),
        [lower, upper] => format!("{} <= {middle} <= {}", Shortest(lower), Shortest(upper)),
    }
}

fn constraint(model: &Model, labels: &[Cow<str>], by_row: &Terms, member: Constraint, most_terms: usize) -> String {
    match member {
        Constraint::Row(index) => {
            let Row { lower, upper, indicator, .. } = model.rows[index];
            let term = |&(column, value): &(usize, f64)| {
                let factor = if value.abs() == 1.0 { String::new() } else { format!("{} ", Shortest(value.abs())) };
                format!("{} {factor}{}", if value < 0.0 { '-' } else { '+' }, labels[column])
            };
            let sum = if by_row[&index].is_empty() {
                "0".into()
            } else {
                abridged(by_row[&index].iter().map(term), most_terms)
            };
            let condition = indicator.map(|given| format!("{} = {} -> ", labels[given.column], u8::from(given.value)));
            let relation = between(sum.strip_prefix("+ ").unwrap_or(&sum), lower, upper);
            format!("{}: {}{relation}", model.row_called(index), condition.unwrap_or_default())
        }
        Constraint::Set(index) => {
            let set = &model.sets[index];
            let members = abridged(set.members.iter().map(|member| labels[member.0].to_string()), most_terms);
            format!("{}: SOS{} of {members}", model.set_called(index), set.kind.width())
        }
        Constraint::Lower(at) => format!("bound: {} >= {}", labels[at], Shortest(model.columns[at].lower)),
        Constraint::Upper(at) => format!("bound: {} <= {}", labels[at], Shortest(model.columns[at].upper)),
        Constraint::SemiContinuous(at) => {
            let column = &model.columns[at];
            format!("bound: {} = 0, or {}", labels[at], between(&labels[at], column.lower, column.upper))
        }
    }
}
