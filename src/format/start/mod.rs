//! Known plans from a file, matched to a model's columns by name.

mod cells;
mod json;
mod matcher;
mod text;

use std::path::Path;

use super::length::{LONGEST_WORD, Lengths};
use super::{FileError, compression, decode_text};
use crate::front::Start;
use crate::model::Model;
use matcher::Matcher;

/// The plans of one file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StartFile {
    /// Named after the file, with a number or a line if it has several.
    pub starts: Vec<Start>,
    /// What was left out, such as names that the model lacks.
    pub warnings: Vec<String>,
}

/// Reads plans for [`Run::starts`](crate::Run::starts): a saved front of this model or a similar one, anything else that
/// the program writes with solutions, lines of `name value`, or CSV with a column for each name. The content decides.
pub fn read_starts(path: impl AsRef<Path>, model: &Model) -> Result<StartFile, FileError> {
    let path = path.as_ref();
    parse(&compression::read_file(path)?, &path.display().to_string(), model).map_err(|error| error.in_file(path))
}

/// Room for every column with a value, and plenty for names that the model lacks. Splitting a line takes far more memory
/// than the line itself, so a longer one is refused first.
fn longest_line(model: &Model) -> usize {
    8 * LONGEST_WORD + model.columns.iter().map(|column| 2 * column.name.len() + 64).sum::<usize>()
}

fn parse(bytes: &[u8], source: &str, model: &Model) -> Result<StartFile, FileError> {
    let bytes = compression::unpack(bytes)?;
    let (text, mut matcher) = (decode_text(&bytes)?, Matcher::new(model));
    let plans = match text.trim_start().chars().next() {
        None => return Err(FileError::content("the file is empty")),
        Some('<') => {
            return Err(FileError::content("XML is not supported: give a line of 'name value' for each column"));
        }
        Some('{') => json::read(&text, &mut matcher)?,
        Some(_) => {
            Lengths::new(longest_line(model)).check(text.as_bytes())?;
            text::read(&text, &mut matcher)?
        }
    };
    let mut warnings = Vec::from_iter(matcher.finish()?);
    warnings.extend(plans.is_empty().then(|| "it holds no plan".into()));
    let is_alone = plans.len() == 1;
    let named =
        |plan: Start| Start { name: if is_alone { source.into() } else { format!("{source}{}", plan.name) }, ..plan };
    Ok(StartFile { starts: plans.into_iter().map(named).collect(), warnings })
}
