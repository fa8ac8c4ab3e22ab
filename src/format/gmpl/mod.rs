//! GNU MathProg (GMPL), through GLPK's translator.
//!
//! `statements` finds the statements of a model, and `rewrite` edits a few of them. `translator` has GLPK, which `glpk`
//! loads, turn the edited text into rows and columns. `transcript` makes warnings and errors of what GLPK says meanwhile.

mod glpk;
mod rewrite;
mod statements;
mod transcript;
mod translator;

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::draft::{Draft, DraftObjective};
use super::{FileError, FileErrorKind, compression, encoding};
use crate::model::{Column, Row, effective_bound};
use rewrite::Rewritten;
use statements::statements;
use transcript::Source;
use translator::Job;

/// Whether the first word is one that a model can begin with.
pub(super) fn opens(text: &str) -> bool {
    const OPENINGS: [&str; 8] = ["set", "param", "var", "table", "check", "printf", "display", "for"];
    statements::tokens(text).next().is_some_and(|first| OPENINGS.contains(&first.text))
}

/// Whether a statement declares a variable. In lp_solve's format, `var` could only be a column or a label.
pub(super) fn has_variables(text: &str) -> bool {
    let is_name = |word: &str| word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    text.contains(';') && statements(text).any(|statement| statement.keyword() == "var" && is_name(statement.name()))
}

pub(super) fn read(text: &str, data: &[PathBuf]) -> Result<Draft, FileError> {
    // GLPK reads only files, and knows nothing of encodings.
    let folder = tempfile::tempdir().map_err(no_copy)?;
    let copy = |name: &str, text: &str, original: Option<&Path>| {
        let copy = folder.path().join(name);
        let last_line_end = if text.ends_with('\n') { "" } else { "\n" };
        fs::write(&copy, [text, last_line_end].concat()).map_err(no_copy)?;
        Ok(Source { copy, original: original.map(Into::into) })
    };
    let mut guessed_encodings = Vec::new();
    let mut copy_data = |index: usize, path: &Path| {
        let bytes = compression::read_file(path)?;
        let bytes = compression::unpack(&bytes)?;
        let (text, warning) = encoding::decode(&bytes)?;
        guessed_encodings.extend(warning.map(|warning| format!("{}, {warning}", path.display())));
        copy(&format!("data{index}"), &encoding::plain_layout(text), Some(path))
    };
    let copies = data.iter().enumerate().map(|(at, path)| copy_data(at, path).map_err(|e: FileError| e.in_file(path)));
    let rewritten = rewrite::rewrite(text);
    let translated = translator::translate(Job {
        as_written: copy("written", text, None)?,
        rewritten: copy("model", &rewritten.text, None)?,
        data: copies.collect::<Result<_, _>>()?,
        may_crash_at: rewritten.may_crash_at,
    });
    let translated = translated.map_err(|mut error| {
        if data.is_empty() && ["no value for", "no data for"].iter().any(|lack| error.message.starts_with(lack)) {
            error.message += ", and no data file was given";
        }
        error
    })?;
    let mut draft = draft_of(translated.rows, translated.columns, &rewritten).map_err(FileError::content)?;
    if let Some(line) = rewritten.first_output {
        draft.warn(line, "the model's own output, and all that follows 'solve', is skipped");
    }
    draft.warnings.extend(guessed_encodings.into_iter().chain(translated.warnings));
    Ok(draft)
}

fn no_copy(error: io::Error) -> FileError {
    FileError::new(FileErrorKind::Io, format!("cannot make a temporary copy for GLPK: {error}"))
}

/// Where a row of GLPK's goes.
#[derive(Clone, Copy)]
enum Place {
    Row(usize),
    Objective(usize),
}

/// Turns the rows that stand for objectives back into those.
fn draft_of(rows: Vec<Row>, columns: Vec<Column>, rewritten: &Rewritten) -> Result<Draft, String> {
    let mut draft = Draft::default();
    let place = |Row { name, lower, upper, .. }| match rewritten.senses.get(name.split('[').next().unwrap_or_default())
    {
        Some(&sense) => draft
            .add_objective(DraftObjective { name, sense, constant: 0.0 - lower, costs: Vec::new() })
            .map(Place::Objective),
        None => draft.add_row(&name, effective_bound(lower), effective_bound(upper)).map(Place::Row),
    };
    let places = rows.into_iter().map(place).collect::<Result<Vec<_>, _>>()?;
    for Column { name, lower, upper, integer, entries, .. } in columns {
        let column = draft.add_column(&name, integer)?;
        (draft.columns[column].lower, draft.columns[column].upper) = (effective_bound(lower), effective_bound(upper));
        for (row, value) in entries {
            draft.count_nonzero()?;
            match places[row] {
                Place::Row(row) => draft.columns[column].entries.push((row, value)),
                Place::Objective(objective) => draft.objectives[objective].costs.push((column, value)),
            }
        }
    }
    Ok(draft)
}
