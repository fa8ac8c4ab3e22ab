//! Models, starts and saved fronts, from files or standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use counterpoint::format::{self, FileError, ReadOptions, SavedFront};
use counterpoint::present::pick;
use counterpoint::present::text::printable;
use counterpoint::{Model, Start};

use crate::cli::ModelArguments;
use crate::exit::{Failure, say};

const STANDARD_INPUT: &str = "standard input";
/// One byte more than the readers take, so that they refuse it.
const MOST_PIPED_BYTES: u64 = (4 << 30) + 1;

fn piped<T>(parse: impl FnOnce(&[u8]) -> Result<T, FileError>) -> Result<T, Failure> {
    let mut bytes = Vec::new();
    let read = io::stdin().take(MOST_PIPED_BYTES).read_to_end(&mut bytes);
    read.map_err(|error| Failure::usage(format!("{STANDARD_INPUT}: cannot read: {error}")))?;
    Ok(parse(&bytes).map_err(|error| error.in_file(STANDARD_INPUT))?)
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
