//! What GLPK would have printed, as warnings and an error that name the user's files.

use std::path::PathBuf;

use crate::format::FileError;

/// GLPK explains a failure in fewer lines than this.
const KEPT_REMARKS: usize = 4;
const NOT_ASCII: &str = "a character outside ASCII may stand only in quotes or in a comment";

/// A file that GLPK reads.
#[derive(Clone)]
pub struct Source {
    pub copy: PathBuf,
    /// None for the model, which the caller names.
    pub original: Option<PathBuf>,
}

#[derive(Default)]
pub struct Transcript {
    sources: Vec<Source>,
    unfinished_line: Vec<u8>,
    pub warnings: Vec<String>,
    /// The last error that has a place in a source.
    error: Option<FileError>,
    /// Other lines since the last sign of progress, such as those of a table's driver or of a fatal error.
    remarks: Vec<String>,
}

impl Transcript {
    pub fn new(sources: Vec<Source>) -> Self {
        Self { sources, ..Self::default() }
    }

    pub fn add(&mut self, text: &[u8]) {
        for piece in text.split_inclusive(|&byte| byte == b'\n') {
            self.unfinished_line.extend(piece);
            if piece.ends_with(b"\n") {
                let line = std::mem::take(&mut self.unfinished_line);
                self.add_line(String::from_utf8_lossy(&line).replace(char::is_control, " ").trim());
            }
        }
    }

    fn add_line(&mut self, text: &str) {
        if let Some((path, line, message)) = self.sources.iter().find_map(|source| placed(source, text)) {
            // GLPK shows only the first byte of such a character.
            let message = if message == "character \u{fffd} not allowed" { NOT_ASCII } else { message };
            match (message.strip_prefix("warning: "), path) {
                (Some(warning), Some(path)) => {
                    self.warnings.push(format!("{}, line {line}: {warning}", path.display()))
                }
                (Some(warning), None) => self.warnings.push(format!("line {line}: {warning}")),
                (None, path) => self.error = Some(FileError { path, ..FileError::at_line(line, message) }),
            }
        } else if let Some(error) = &mut self.error {
            if let Some(context) = text.strip_prefix("Context: ") {
                // Before a data section, it would show the edited model.
                let context = context.rsplit(" data ;").next().unwrap_or(context);
                error.message += &format!(", at the end of: {}", context.trim());
            }
        } else if text.ends_with("...") || text.ends_with(" read") {
            self.remarks.clear();
        } else if self.remarks.len() < KEPT_REMARKS {
            self.remarks.push(text.into());
        }
    }

    /// Why the translation failed.
    pub fn failure(&self) -> FileError {
        let mut error = self.error.clone().unwrap_or_else(|| FileError::content("GLPK had a fatal error"));
        if !self.remarks.is_empty() {
            error.message += &format!(" ({})", self.remarks.join("; "));
        }
        error
    }
}

/// Takes apart `file:line: message`, if the file is the copy of `source`.
fn placed<'t>(source: &Source, text: &'t str) -> Option<(Option<PathBuf>, usize, &'t str)> {
    let (line, message) = text.strip_prefix(&*source.copy.to_string_lossy())?.strip_prefix(':')?.split_once(": ")?;
    Some((source.original.clone(), line.parse().ok()?, message))
}
