//! A file's bytes, through gzip and bzip2, within the limit on size.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::Path;

use super::length::{LONGEST_LINE, Lengths};
use super::{FileError, FileErrorKind};

const MOST_BYTES: u64 = 4 << 30;
/// Past this size, content is measured before it is loaded, so that refusing it costs little memory.
const UNMEASURED_BYTES: u64 = 128 << 20;
const PIECE_BYTES: u64 = 1 << 18;

fn too_large() -> FileError {
    FileError::content(format!("the content is larger than the limit of {} GiB", MOST_BYTES >> 30))
}

#[derive(Clone, Copy)]
enum Packing {
    Gzip,
    Bzip2,
    Unsupported(&'static str),
}

/// The compression that the magic bytes show. None for plain text.
fn packing(bytes: &[u8]) -> Option<Packing> {
    match bytes {
        [0x1f, 0x8b, ..] => Some(Packing::Gzip),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Packing::Bzip2),
        [b'P', b'K', 3, 4, ..] => Some(Packing::Unsupported("a zip archive")),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Packing::Unsupported("xz compression")),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Packing::Unsupported("zstd compression")),
        _ => None,
    }
}

/// Reads `source` to its end, and checks its size and lengths on the way. Returns the size, and the content if that is
/// no more than `most_held`.
fn measure(
    mut source: impl Read,
    [most_held, limit]: [u64; 2],
    failed: &dyn Fn(io::Error) -> FileError,
) -> Result<(u64, Option<Vec<u8>>), FileError> {
    let (mut bytes, mut size, mut lengths) = (Vec::new(), 0, Some(Lengths::new(LONGEST_LINE)));
    loop {
        let start = bytes.len();
        let count = source.by_ref().take(PIECE_BYTES).read_to_end(&mut bytes).map_err(failed)? as u64;
        if count == 0 {
            return Ok((size, (size <= most_held).then_some(bytes)));
        } else if size == 0 && packing(&bytes).is_some() {
            lengths = None;
        }
        size += count;
        lengths.iter_mut().try_for_each(|lengths| lengths.check(&bytes[start..]))?;
        if size > limit {
            return Err(too_large());
        } else if size > most_held {
            bytes.clear();
        }
    }
}

/// Reads what has been measured.
fn hold(source: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1)?;
    source.take(size).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn cannot_read(error: io::Error) -> FileError {
    FileError::new(FileErrorKind::Io, format!("cannot read: {error}"))
}

/// All that a pipe has to give, within the limits on a file.
pub fn read_stream(source: impl Read) -> Result<Vec<u8>, FileError> {
    Ok(measure(source, [MOST_BYTES; 2], &cannot_read)?.1.unwrap_or_default())
}

pub(super) fn read_file(path: &Path) -> Result<Vec<u8>, FileError> {
    let read = || {
        let mut file = File::open(path).map_err(cannot_read)?;
        match file.metadata().map_err(cannot_read)?.len() {
            ..=UNMEASURED_BYTES => read_stream(file),
            size if size > MOST_BYTES => Err(too_large()),
            _ => {
                let (size, _) = measure(&file, [0, MOST_BYTES], &cannot_read)?;
                file.rewind().and_then(|()| hold(file, size)).map_err(cannot_read)
            }
        }
    };
    read().map_err(|error| error.in_file(path))
}

/// Reads a file as it is needed, with no limit on its size. Decompresses it if its first bytes say so.
pub fn open_stream(path: &Path) -> Result<Box<dyn BufRead>, FileError> {
    let open = || -> Result<Box<dyn BufRead>, FileError> {
        let mut file = BufReader::with_capacity(1 << 16, File::open(path).map_err(cannot_read)?);
        Ok(match packing(file.fill_buf().map_err(cannot_read)?) {
            Some(Packing::Gzip) => Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(file))),
            Some(Packing::Bzip2) => Box::new(BufReader::new(bzip2::bufread::MultiBzDecoder::new(file))),
            Some(Packing::Unsupported(name)) => return Err(unsupported(name)),
            None => Box::new(file),
        })
    };
    open().map_err(|error| error.in_file(path))
}

fn unsupported(packing: &str) -> FileError {
    FileError::content(format!("{packing} is not supported: unpack it, or use gzip or bzip2"))
}

/// Decompresses `bytes` if their first few say that they are compressed.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, FileError> {
    match packing(bytes) {
        Some(Packing::Gzip) => {
            inflate("gzip", || flate2::bufread::MultiGzDecoder::new(bytes), MOST_BYTES).map(Cow::Owned)
        }
        Some(Packing::Bzip2) => {
            inflate("bzip2", || bzip2::bufread::MultiBzDecoder::new(bytes), MOST_BYTES).map(Cow::Owned)
        }
        Some(Packing::Unsupported(name)) => Err(unsupported(name)),
        None if bytes.len() as u64 > MOST_BYTES => Err(too_large()),
        None => Lengths::new(LONGEST_LINE).check(bytes).map(|()| Cow::Borrowed(bytes)),
    }
}

fn inflate<R: Read>(name: &str, open: impl Fn() -> R, limit: u64) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::OutOfMemory => FileError::content("there is not enough memory for the content"),
        _ => FileError::content(format!("the {name} data is damaged or cut off ({error})")),
    };
    match measure(open(), [UNMEASURED_BYTES, limit], &failed)? {
        (_, Some(bytes)) => Ok(bytes),
        (size, None) => hold(open(), size).map_err(failed),
    }
}

/// The extension that comes before any `.gz` or `.bz2`, in lower case.
pub fn plain_extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    Some(name.trim_end_matches(".gz").trim_end_matches(".bz2").rsplit_once('.')?.1.into())
}

/// Runs `write` through the compression that the name `path` asks for.
pub(super) fn pack(
    path: &Path,
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let named = |extension: &str| path.extension().is_some_and(|given| given.eq_ignore_ascii_case(extension));
    if named("gz") {
        let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
        write(&mut encoder).and_then(|()| encoder.try_finish())
    } else if named("bz2") {
        let mut encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::default());
        write(&mut encoder).and_then(|()| encoder.try_finish())
    } else {
        write(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_counts_decompressed_bytes() {
        let mut packed = Vec::new();
        pack(Path::new("a.gz"), &mut packed, |out| out.write_all(&[b' '; 5000])).unwrap();
        let open = || flate2::bufread::MultiGzDecoder::new(&packed[..]);
        assert_eq!(inflate("gzip", open, 5000).unwrap().len(), 5000);
        assert_eq!(inflate("gzip", open, 4999), Err(too_large()));
    }

    #[test]
    fn endless_zeros_are_refused_without_being_measured() {
        assert!(inflate("test", || io::repeat(0), MOST_BYTES).unwrap_err().message.contains("not text"));
    }

    #[test]
    fn content_that_had_to_be_measured_arrives_whole() {
        let size = UNMEASURED_BYTES + 10;
        assert_eq!(inflate("test", || io::repeat(b' ').take(size), MOST_BYTES).unwrap().len() as u64, size);
    }

    #[test]
    fn an_endless_name_or_line_is_refused_long_before_the_limit_on_size() {
        for (byte, most, cause) in [(b'x', 2 << 20, "a name or a number"), (b' ', 513 << 20, "the line")] {
            let unpacked = inflate("test", || io::repeat(byte).take(most), MOST_BYTES);
            assert!(unpacked.unwrap_err().message.starts_with(cause));
        }
        let mut infinite = io::repeat(b'x').take(u64::MAX);
        assert!(read_stream(&mut infinite).is_err() && u64::MAX - infinite.limit() < 2 << 20);
    }
}
