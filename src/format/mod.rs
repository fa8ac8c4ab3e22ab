//! Reading and writing files of models, fronts and known solutions.
//!
//! ```
//! use counterpoint::format::{ModelFormat, ReadOptions, parse_model, write_model};
//!
//! let text = "Minimize\n cost: 3 x + y\n risk: x + 4 y\nSubject To\n x + y >= 2\nGenerals\n x y\nEnd";
//! let model = parse_model(text.as_bytes(), &ReadOptions::default())?.model;
//! assert_eq!(model.objectives()[1].costs, [1.0, 4.0]);
//!
//! let mut mps = Vec::new();
//! write_model(&model, ModelFormat::Mps, &mut mps)?;
//! assert_eq!(parse_model(&mps, &ReadOptions::default())?.model.columns(), model.columns());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod compression;
mod draft;
mod encoding;
mod error;
mod extension;
mod gmpl;
mod length;
mod lp;
mod lp_solve;
mod mof;
mod mps;
mod name_table;
mod names;
mod number;
mod options;
mod replace;
mod saved;
mod start;

use std::io::{self, Write};
use std::path::Path;

pub use error::{FileError, FileErrorKind};
pub use options::{ModelFormat, ReadOptions};
pub use saved::{SavedFront, save_front, write_front};
pub use start::{StartFile, read_starts};
// Shared with this package's programs, and no part of the API.
#[doc(hidden)]
pub use {
    compression::{open_stream, plain_extension, read_stream},
    extension::check_extension,
    names::{column_labels, objective_labels},
    number::Shortest,
    replace::{check_writable, replace_file},
};

use crate::model::Model;

/// A model as read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModelFile {
    /// Has at least one objective, which is all zero if the file has none.
    pub model: Model,
    /// Where the file could have meant something else, and how it was taken.
    pub warnings: Vec<String>,
    /// How many of the warnings, at their end, say only that a sense was guessed.
    pub(crate) guessed_senses: usize,
}

/// Reads an MPS, LP, MathOptFormat or GMPL file, plain or compressed with gzip or bzip2.
pub fn read_model(path: impl AsRef<Path>, options: &ReadOptions) -> Result<ModelFile, FileError> {
    let path = path.as_ref();
    let bytes = compression::read_file(path)?;
    // An error may be in a data file, which it then names.
    parse_named(&bytes, path, options).map_err(|error| if error.path.is_some() { error } else { error.in_file(path) })
}

/// As [`read_model`], from a file's content.
pub fn parse_model(bytes: &[u8], options: &ReadOptions) -> Result<ModelFile, FileError> {
    parse_named(bytes, Path::new(""), options)
}

fn parse_named(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<ModelFile, FileError> {
    let format = options.format.or(ModelFormat::from_path(path));
    let bytes = compression::unpack(bytes)?;
    let (text, warning) = encoding::decode(&bytes)?;
    let format = format.or(mof::is_format_of(&text).then_some(ModelFormat::Mof));
    // JSON's names may hold any character.
    let text = if format == Some(ModelFormat::Mof) { text } else { encoding::plain_layout(text) };
    if text.trim_start().is_empty() {
        return Err(FileError::content("the file is empty"));
    }
    let format = format.or_else(|| is_gmpl(&text, path, options).then_some(ModelFormat::Gmpl));
    let format = format.or_else(|| format_of(&text)).ok_or_else(|| {
        FileError::content(if text.contains(saved::FORMAT) {
            "this is a saved front, not a model; 'counterpoint show' reads it"
        } else if text.trim_start().starts_with('{') {
            "this JSON is not MathOptFormat: it has no \"variables\""
        } else {
            "this is neither MPS (it has no ROWS section) nor LP (it has no Minimize or Maximize)"
        })
    })?;
    if format != ModelFormat::Gmpl && !options.data.is_empty() {
        return Err(FileError::content("data files go only with a GMPL model"));
    }
    let mut draft = match format {
        ModelFormat::Mps => mps::read(&text, options.drops_extra_n_rows)?,
        ModelFormat::Lp if lp_solve::is_format_of(&text) => lp_solve::read(&text)?,
        ModelFormat::Lp => lp::read(&text)?,
        ModelFormat::Mof => mof::read(&text)?,
        ModelFormat::Gmpl => {
            let mut draft = gmpl::read(&text, &options.data)?;
            draft.name = path.file_name().unwrap_or_default().to_string_lossy().split('.').take(1).collect();
            draft
        }
    };
    draft.warnings.extend(warning);
    draft.finish(options)
}

/// Data files, or a name in `.mod`, count only if the text is not plainly in another format.
fn is_gmpl(text: &str, path: &Path, options: &ReadOptions) -> bool {
    let is_expected = !options.data.is_empty() || plain_extension(path).is_some_and(|extension| extension == "mod");
    if is_expected {
        let ends_as_gmpl = text.trim_end().ends_with(';') && !lp_solve::is_format_of(text);
        ends_as_gmpl || gmpl::has_variables(text) || format_of(text).is_none()
    } else {
        gmpl::opens(text) && gmpl::has_variables(text)
    }
}

/// Goes by the first line that only one of the formats has. A title could begin with either's opening word.
fn format_of(text: &str) -> Option<ModelFormat> {
    if lp_solve::is_format_of(text) {
        return Some(ModelFormat::Lp);
    }
    let ends_as_lp = text.split_ascii_whitespace().next_back().is_some_and(|word| word.eq_ignore_ascii_case("end"));
    let mut likely = None;
    for line in text.lines() {
        let mut words = line.split_ascii_whitespace();
        let Some(first) = words.next() else { continue };
        let is = |keywords: &[&str]| keywords.iter().any(|keyword| first.eq_ignore_ascii_case(keyword));
        if is(&["rows"]) && words.next().is_none() && !(ends_as_lp && likely == Some(ModelFormat::Lp)) {
            return Some(ModelFormat::Mps);
        } else if is(&["name", "objsense"]) {
            likely = likely.or(Some(ModelFormat::Mps));
        } else if draft::sense_named(first.trim_end_matches(':')).is_some() {
            likely = likely.or(Some(ModelFormat::Lp));
        } else if likely.is_some() && is(&["subject", "such", "st", "s.t.", "st.", "end"]) {
            return Some(ModelFormat::Lp);
        }
    }
    likely
}

/// Writes `model` so that it reads back with the same numbers. Names that the format cannot hold are adapted.
pub fn write_model(model: &Model, format: ModelFormat, out: &mut dyn Write) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    match format {
        ModelFormat::Mps => mps::write(model, &mut out)?,
        ModelFormat::Lp => lp::write(model, &mut out)?,
        ModelFormat::Mof => mof::write(model, &mut out)?,
        ModelFormat::Gmpl => return Err(io::Error::new(io::ErrorKind::Unsupported, "GMPL is only read")),
    }
    out.flush()
}

/// Writes `model` to a file, atomically. A name that ends in `.gz` or `.bz2` gets that compression. An extension of another
/// format, such as `.xlsx` or `.zip`, is refused.
pub fn save_model(model: &Model, format: ModelFormat, path: impl AsRef<Path>) -> Result<(), FileError> {
    check_extension(path.as_ref(), format.extensions())?;
    replace_file(path.as_ref(), |out| write_model(model, format, out))
}

/// The names that [`write_model`] has to change, each with what it writes.
#[doc(hidden)]
pub fn adapted_names(model: &Model, format: ModelFormat) -> Vec<(&str, String)> {
    match format {
        ModelFormat::Mps => names::changes(model, mps::adapt, mps::adapt),
        ModelFormat::Lp => names::changes(model, lp::adapt_row, lp::adapt_column),
        ModelFormat::Mof | ModelFormat::Gmpl => names::changes(model, |_| None, |_| None),
    }
}

/// The text of any file, in whichever encoding a model file may have.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<std::borrow::Cow<'_, str>, FileError> {
    encoding::decode(bytes).map(|(text, _)| encoding::plain_layout(text))
}
