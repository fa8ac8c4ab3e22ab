//! Checks that a file's extension fits its content.

use std::path::Path;

use super::{FileError, FileErrorKind, plain_extension};

/// Extensions that imply a format to other programs. Any other, such as `.out` or `.ckpt`, may hold anything.
const KNOWN: &str = "7z arrow bmp csv db doc docx eps feather gif h5 hdf5 htm html jpeg jpg json lp lpt lz4 lzma mat md mop \
                     mps npy npz ods odt parquet pdf pickle pkl png pptx ps rar rds rtf sqlite svg svgz tar tex tgz tif \
                     tiff toml tsv webp xls xlsb xlsm xlsx xml xz yaml yml zip zst";

/// Refuses a known extension that is not among `fitting`, those of the content to be written.
pub fn check_extension(path: &Path, fitting: &[&str]) -> Result<(), FileError> {
    match plain_extension(path) {
        Some(given) if !fitting.contains(&&*given) && KNOWN.split(' ').any(|known| known == given) => {
            let cause = format!("cannot write .{given} here: end the name in .{}", fitting.join(" or ."));
            Err(FileError::new(FileErrorKind::Io, cause).in_file(path))
        }
        _ => Ok(()),
    }
}
