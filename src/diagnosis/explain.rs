//! A diagnosis in words, with the model's own names.

use super::{Conflict, Constraint, Diagnosis, Ray};
use crate::format::{Shortest, column_labels, objective_labels};
use crate::model::{Model, Row, effective_bound};
use crate::present::text::{counted, printable, rounded};

const MOST_LINES: usize = 50;
const MOST_TERMS: usize = 6;

impl Diagnosis {
    /// Some lines for people to read. `model` must be the one that was diagnosed. Their form may change.
    pub fn explain(&self, model: &Model) -> String {
        let labels: Vec<_> = column_labels(model).iter().map(|label| printable(label)).collect();
        let (heading, count, lines) = match self {
            Self::Conflict(conflict) => {
                let by_row = model.entries_by_row();
                let lines = conflict.members.iter().take(MOST_LINES).map(|&at| constraint(model, &labels, &by_row, at));
                (heading(model, &by_row, conflict), conflict.members.len(), lines.collect::<Vec<_>>())
            }
            Self::Ray(Ray { objective, direction }) => {
                let name = printable(&objective_labels(model)[*objective]);
                let line = |&(column, rate): &(usize, f64)| {
                    let way = if rate > 0.0 { "up" } else { "down" };
                    format!("{} {way} by {}", labels[column], rounded(rate.abs(), 10))
                };
                let heading = format!("Objective '{name}' improves without limit, as no constraint stops this step:");
                (heading, direction.len(), direction.iter().take(MOST_LINES).map(line).collect())
            }
        };
        let more = (count > lines.len()).then(|| format!("and {} more", count - lines.len()));
        lines.into_iter().chain(more).fold(heading, |text, line| text + "\n  " + &line)
    }
}

fn heading(model: &Model, by_row: &[Vec<(usize, f64)>], conflict: &Conflict) -> String {
    let has_integer = conflict.members.iter().any(|&member| match member {
        Constraint::Row(row) => by_row[row].iter().any(|term| model.columns[term.0].integer),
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

/// The first few of `terms`, joined.
fn abridged(terms: impl ExactSizeIterator<Item = String>) -> String {
    let more = (terms.len() > MOST_TERMS).then(|| "...".into());
    terms.take(MOST_TERMS).chain(more).collect::<Vec<_>>().join(" ")
}

fn between(middle: &str, lower: f64, upper: f64) -> String {
    match [lower, upper].map(effective_bound) {
        [lower, upper] if lower == upper => format!("{middle} = {}", Shortest(lower)),
        [lower, f64::INFINITY] => format!("{middle} >= {}", Shortest(lower)),
        [f64::NEG_INFINITY, upper] => format!("{middle} <= {}", Shortest(upper)),
        [lower, upper] => format!("{} <= {middle} <= {}", Shortest(lower), Shortest(upper)),
    }
}

fn constraint(model: &Model, labels: &[String], by_row: &[Vec<(usize, f64)>], member: Constraint) -> String {
    match member {
        Constraint::Row(index) => {
            let Row { lower, upper, indicator, .. } = model.rows[index];
            let term = |&(column, value): &(usize, f64)| {
                let factor = if value.abs() == 1.0 { String::new() } else { format!("{} ", Shortest(value.abs())) };
                format!("{} {factor}{}", if value < 0.0 { '-' } else { '+' }, labels[column])
            };
            let sum = if by_row[index].is_empty() { "0".into() } else { abridged(by_row[index].iter().map(term)) };
            let condition = indicator.map(|given| format!("{} = {} -> ", labels[given.column], u8::from(given.value)));
            let relation = between(sum.strip_prefix("+ ").unwrap_or(&sum), lower, upper);
            format!("{}: {}{relation}", model.row_called(index), condition.unwrap_or_default())
        }
        Constraint::Set(index) => {
            let set = &model.sets[index];
            let members = abridged(set.members.iter().map(|member| labels[member.0].clone()));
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
