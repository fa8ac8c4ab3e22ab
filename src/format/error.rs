//! Why a file could not be read or written.

use std::fmt;
use std::path::{Path, PathBuf};

/// The class of a [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// The operating system refused to open, read or write the file.
    Io,
    /// The content is malformed, damaged, too large, or uses something that is not supported.
    Content,
    /// A saved front belongs to another model.
    Mismatch,
}

/// Why a file could not be read or written. Prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileError {
    /// The class of fault.
    pub kind: FileErrorKind,
    /// The file, unless the content came from memory.
    pub path: Option<PathBuf>,
    /// The line, counted from 1, where one is to blame.
    pub line: Option<usize>,
    /// The cause.
    pub message: String,
}

impl FileError {
    pub(super) fn new(kind: FileErrorKind, message: impl Into<String>) -> Self {
        Self { kind, path: None, line: None, message: message.into() }
    }

    pub(super) fn content(message: impl Into<String>) -> Self {
        Self::new(FileErrorKind::Content, message)
    }

    pub(super) fn at_line(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::content(message) }
    }

    pub(crate) fn io(action: &str, path: &Path, error: &std::io::Error) -> Self {
        Self::new(FileErrorKind::Io, format!("cannot {action}: {error}")).in_file(path)
    }

    /// Names the file that the content came from.
    #[must_use]
    pub fn in_file(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(out, "{}:{line}: ", path.display())?,
            (Some(path), None) => write!(out, "{}: ", path.display())?,
            (None, Some(line)) => write!(out, "line {line}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.message)
    }
}

impl std::error::Error for FileError {}

/// A piece of a file, fit to show in a message: short, and with no control characters.
pub(super) fn quoted(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    let shown: String = text.chars().take(MOST_CHARACTERS).map(|c| if c.is_control() { '?' } else { c }).collect();
    format!("'{shown}{}'", if text.chars().nth(MOST_CHARACTERS).is_some() { "..." } else { "" })
}

/// The keyword that `word` is one or two typos away from, in any letter case.
pub(super) fn likely_meant<'k>(word: &str, keywords: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    let near = keywords
        .filter(|keyword| keyword.len().abs_diff(word.len()) <= 2)
        .map(|keyword| (strsim::osa_distance(&word.to_ascii_lowercase(), &keyword.to_ascii_lowercase()), keyword));
    let near = near.filter(|&(slips, keyword)| slips <= if keyword.len() < 8 { 1 } else { 2 });
    near.min_by_key(|found| found.0).filter(|found| found.0 > 0).map(|found| found.1)
}

/// Why a line that was probably meant to open a section is refused.
pub(super) fn misspelt_section(word: &str, meant: &str) -> String {
    format!("{} is no section: is it a misspelling of {}?", quoted(word), quoted(meant))
}
