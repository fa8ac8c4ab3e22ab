//! Reading and writing files, through the library.

mod equivalence;
mod logical;
mod lp;
mod lp_solve;
mod mof;
mod mps;
mod objectives;
mod round_trip;
mod saved;
mod starts;
mod text;

use counterpoint::format::{FileErrorKind, ModelFile, ReadOptions, parse_model};
use counterpoint::{Model, Sense};

const INFINITY: f64 = f64::INFINITY;

fn read_with_warnings(text: impl AsRef<[u8]>) -> ModelFile {
    let text = text.as_ref();
    let file = parse_model(text, &ReadOptions::default());
    file.unwrap_or_else(|error| panic!("{error}, in:\n{}", String::from_utf8_lossy(text)))
}

fn read(text: impl AsRef<[u8]>) -> Model {
    read_with_warnings(text).model
}

#[track_caller]
fn assert_refused(text: &str, line: usize, cause: &str) {
    let error = parse_model(text.as_bytes(), &ReadOptions::default()).expect_err(text);
    assert!(error.message.contains(cause), "'{error}' lacks '{cause}', for:\n{text}");
    assert_eq!((error.kind, error.line), (FileErrorKind::Content, Some(line)), "{error}, for:\n{text}");
}

/// The model, of which there is just one warning.
#[track_caller]
fn assert_warned(text: &str, warning: &str) -> Model {
    let file = read_with_warnings(text);
    assert!(matches!(&file.warnings[..], [only] if only.contains(warning)), "{:?}, for:\n{text}", file.warnings);
    file.model
}

fn columns(model: &Model) -> Vec<(&str, f64, f64, bool)> {
    model.columns().iter().map(|column| (&*column.name, column.lower, column.upper, column.integer)).collect()
}

fn rows(model: &Model) -> Vec<(&str, f64, f64)> {
    model.rows().iter().map(|row| (&*row.name, row.lower, row.upper)).collect()
}

fn objectives(model: &Model) -> Vec<(&str, Sense, &[f64], f64)> {
    model.objectives().iter().map(|o| (&*o.name, o.sense, &*o.costs, o.constant)).collect()
}

fn senses(model: &Model) -> Vec<Sense> {
    model.objectives().iter().map(|objective| objective.sense).collect()
}

fn entries(model: &Model) -> Vec<&[(usize, f64)]> {
    model.columns().iter().map(|column| &*column.entries).collect()
}
