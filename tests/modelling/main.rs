//! Sets, indicator rows and semi-continuous columns, and the diagnosis of models with no front, against enumeration.

mod diagnosis;
mod enumerate;
mod logical;

use counterpoint::format::{ReadOptions, parse_model};
use counterpoint::{Front, Model, Settings};

fn read(text: &str) -> Model {
    parse_model(text.as_bytes(), &ReadOptions::default()).unwrap().model
}

fn solve(model: &Model) -> Front {
    counterpoint::solve(model, &Settings::default()).unwrap()
}

fn values(front: &Front) -> Vec<Vec<f64>> {
    front.outcomes.iter().map(|outcome| outcome.values.clone()).collect()
}
