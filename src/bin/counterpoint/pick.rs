//! `--pick`: one plan of a front.

use std::io::{self, Write};

use counterpoint::format::{Shortest, column_labels, objective_labels};
use counterpoint::present::pick::{Choice, Plan};
use counterpoint::present::summary;
use counterpoint::present::text::printable;
use counterpoint::{Front, Model};

use crate::cli::Format;
use crate::exit::Failure;
use crate::output::csv;

/// A choice that is checked against the model first, so that a typo costs no solve.
pub struct Pick<'a> {
    text: &'a str,
    choice: Choice,
}

fn refusal(text: &str, cause: &str) -> String {
    format!("--pick {}: {cause}", printable(text))
}

impl<'a> Pick<'a> {
    pub fn new(model: &Model, text: &'a str) -> Result<Self, Failure> {
        Ok(Self { text, choice: Choice::parse(model, text).map_err(|cause| Failure::usage(refusal(text, &cause)))? })
    }

    pub fn plan(&self, model: &Model, front: &Front) -> Result<Plan, String> {
        self.choice.plan(model, front).map_err(|cause| refusal(self.text, &cause))
    }
}

pub fn write(model: &Model, plan: &Plan, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let labels = column_labels(model);
    let nonzeros = || plan.solution.nonzeros().map(|(column, value)| (&labels[column], value));
    match format {
        Format::Table => {
            let notes = [(plan.open, ", open"), (!plan.proven, ", unproven")];
            let notes: String = notes.iter().filter(|note| note.0).map(|note| note.1).collect();
            writeln!(out, "#{}: {}{notes}\n", plan.number, summary::point(model, &plan.values))?;
            out.write_all(summary::nonzeros(model, &plan.solution).as_bytes())
        }
        Format::Csv => {
            writeln!(out, "name,value")?;
            let objectives = objective_labels(model);
            let mut lines = objectives.iter().zip(plan.values.iter().copied()).chain(nonzeros());
            lines.try_for_each(|(label, value)| writeln!(out, "{},{}", csv::text_cell(label), Shortest(value)))
        }
        Format::Json => {
            let solution: serde_json::Map<_, _> =
                nonzeros().map(|entry| (entry.0.to_string(), entry.1.into())).collect();
            let Plan { number, values, open, proven, .. } = plan;
            let object = serde_json::json!({
                "version": 1, "number": number, "values": values, "open": open, "proven": proven, "solution": solution,
            });
            writeln!(out, "{object:#}")
        }
    }
}
