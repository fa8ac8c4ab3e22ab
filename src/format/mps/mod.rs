//! MPS, fixed and free.

mod dialect;
mod fields;
mod records;
mod sections;
mod write;

pub(super) use write::{adapt, write};

use super::FileError;
use super::draft::Draft;
use super::length::{LONGEST_WORD, Lengths};
use fields::Layout;

/// A record has a few names and numbers, so a longer line is refused before it is split.
const LONGEST_RECORD: usize = 8 * LONGEST_WORD;

/// Free form reads nearly every file. Only names with spaces, or left blank, need the fixed columns.
pub(super) fn read(text: &str, drops_extra_n_rows: bool) -> Result<Draft, FileError> {
    Lengths::new(LONGEST_RECORD).check(text.as_bytes())?;
    sections::read(text, Layout::Free, drops_extra_n_rows).or_else(|free| {
        // If neither reading works, the one that got further has the real fault.
        let further = |fixed: FileError| if fixed.line > free.line && fields::is_fixed(text) { fixed } else { free };
        sections::read(text, Layout::Fixed, drops_extra_n_rows).map_err(further)
    })
}
