//! Writing a file atomically: under a temporary name, which is then renamed.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{FileError, compression};

/// Has `write` fill a file beside `path`, which then takes its place. Compresses if the name says so.
pub fn replace_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        compression::pack(path, &mut out, write).and_then(|()| out.flush())
    };
    let result = if is_stream(path) {
        File::options().append(true).open(path).and_then(|file| fill(&file))
    } else {
        Replacement::begin(path).and_then(|replacement| fill(&replacement.file).and_then(|()| replacement.commit()))
    };
    result.map_err(|error| FileError::io("write", path, &error))
}

/// Fails if [`replace_file`] could not even begin. Changes nothing.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    if is_stream(path) {
        return Ok(());
    }
    let result = Replacement::begin(path).and_then(|mut replacement| replacement.file.write_all(b"\n"));
    result.map_err(|error| FileError::io("write", path, &error))
}

/// A device or a pipe is written to, and never replaced.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// A file that is removed unless it is committed.
struct Replacement {
    file: File,
    draft: PathBuf,
    target: PathBuf,
    committed: bool,
}

impl Replacement {
    fn begin(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let permissions = match File::options().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound && !path.to_string_lossy().ends_with('/') => None,
            Err(error) => return Err(error),
        };
        // The name is always the same, so that killed runs leave at most one such file between them.
        let mut name = OsString::from(".");
        name.push(target.file_name().ok_or(io::ErrorKind::InvalidFilename)?);
        name.push(".part");
        let draft = target.with_file_name(name);
        let _ = fs::remove_file(&draft);
        let replacement = Self { file: File::create_new(&draft)?, draft, target, committed: false };
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to set.
            let _ = replacement.file.set_permissions(permissions);
        }
        Ok(replacement)
    }

    fn commit(mut self) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(&self.draft, &self.target)?;
        self.committed = true;
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if !self.committed {
            let _ = fs::remove_file(&self.draft);
        }
    }
}
