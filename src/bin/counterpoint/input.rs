//! Models, starts and saved fronts, from files or standard input.

use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use counterpoint::format::{self, FileError, ReadOptions, SavedFront};
use counterpoint::present::pick;
use counterpoint::present::text::printable;
use counterpoint::{Model, Start};

use crate::cli::ModelArguments;
use crate::exit::{Failure, say};

const STANDARD_INPUT: &str = "standard input";

fn piped<T>(parse: impl FnOnce(&[u8]) -> Result<T, FileError>) -> Result<T, Failure> {
    let parsed = format::read_stream(io::stdin()).and_then(|bytes| parse(&bytes));
    Ok(parsed.map_err(|error| if error.path.is_some() { error } else { error.in_file(STANDARD_INPUT) })?)
}

/// Returns once a piped model has begun to arrive, since the time that another program takes to make it is not ours.
pub fn wait_for(arguments: &ModelArguments) {
    if arguments.path == Path::new("-") {
        // The reader meets any error again.
        let _ = io::stdin().lock().fill_buf();
    }
}

/// Splits at commas, but not at those inside a name such as `flow[1,2]`.
fn split_names(list: &str) -> Vec<String> {
    let mut depth = 0;
    let ends_name = |character| {
        depth += i32::from(matches!(character, '[' | '(')) - i32::from(matches!(character, ']' | ')'));
        character == ',' && depth <= 0
    };
    list.split(ends_name).map(|name| name.trim().into()).collect()
}

pub fn model(arguments: &ModelArguments) -> Result<Model, Failure> {
    let mut options = ReadOptions::default();
    options.format = arguments.from.map(Into::into);
    options.objectives = arguments.objectives.as_deref().map(split_names).unwrap_or_default();
    options.drop_objective_rows = arguments.drop_objective_rows;
    options.data = arguments.data.clone();
    options.senses = arguments.sense.iter().map(|&direction| direction.into()).collect();
    let (file, source) = match arguments.path.as_path() {
        path if path == Path::new("-") => {
            (piped(|bytes| format::parse_model(bytes, &options))?, Path::new(STANDARD_INPUT))
        }
        path => (format::read_model(path, &options)?, path),
    };
    file.warnings.iter().for_each(|warning| say(format_args!("warning: {}: {warning}", source.display())));
    Ok(file.model)
}

/// A model with no more objectives than can be solved for.
pub fn solvable_model(arguments: &ModelArguments) -> Result<Model, Failure> {
    const MOST_LISTED: usize = 50;
    let model = model(arguments)?;
    let count = model.objectives().len();
    if count <= Model::MOST_OBJECTIVES {
        return Ok(model);
    }
    let labels = format::objective_labels(&model);
    let listed =
        labels.iter().take(MOST_LISTED).zip(1..).map(|(label, number)| format!("\n  {number}  {}", printable(label)));
    let (path, list) = (arguments.path.display(), listed.collect::<String>());
    let more = if count > MOST_LISTED { "\n  ..." } else { "" };
    let advice = format!("pick up to {} with --objectives A,B,C", Model::MOST_OBJECTIVES);
    Err(Failure::usage(format!("{path}: there are {count} objectives; {advice}{list}{more}")))
}

pub fn objective_named(model: &Model, choice: &str, flag: &str) -> Result<usize, Failure> {
    pick::objective_named(model, choice).map_err(|wanted| Failure::usage(format!("{flag} takes {wanted}")))
}

pub fn starts(paths: &[PathBuf], model: &Model) -> Result<Vec<Start>, Failure> {
    let mut starts = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            return Err(Failure::usage("--start takes a file, not standard input"));
        }
        let file = format::read_starts(path, model)?;
        file.warnings.iter().for_each(|warning| say(format_args!("warning: {}: {warning}", path.display())));
        starts.extend(file.starts);
    }
    Ok(starts)
}

pub fn saved_front(path: &Path) -> Result<SavedFront, Failure> {
    if path == Path::new("-") { piped(SavedFront::parse) } else { Ok(SavedFront::read(path)?) }
}
