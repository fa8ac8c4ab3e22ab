//! File names that come from C.

use std::path::PathBuf;

/// A name is any bytes on Unix. On Windows it is taken as UTF-8, since a code page cannot hold every name.
pub fn path_from(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(windows)]
    return String::from_utf8_lossy(bytes).into_owned().into();
}
