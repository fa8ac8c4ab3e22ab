//! C's locale. Libraries in C read numbers by it, and the host may have chosen one with a decimal comma.

/// Runs `work` with this thread alone in the "C" locale. None if there is no memory for that.
#[cfg(unix)]
pub fn with_plain_locale<T>(work: impl FnOnce() -> T) -> Option<T> {
    // SAFETY: the name is a C string. Only a locale that was made is put to use, and it is freed once out of use.
    unsafe {
        // With no base, the categories outside the mask are those of "C" too.
        let plain = libc::newlocale(libc::LC_NUMERIC_MASK, c"C".as_ptr(), std::ptr::null_mut());
        let earlier = (!plain.is_null()).then(|| libc::uselocale(plain))?;
        let result = work();
        libc::freelocale(libc::uselocale(earlier));
        Some(result)
    }
}

#[cfg(windows)]
pub fn with_plain_locale<T>(work: impl FnOnce() -> T) -> Option<T> {
    const PER_THREAD: libc::c_int = 1;
    unsafe extern "C" {
        fn _configthreadlocale(mode: libc::c_int) -> libc::c_int;
    }
    // SAFETY: the names are C strings, and the earlier one is copied before the next call can overwrite it.
    unsafe {
        let mode = _configthreadlocale(PER_THREAD);
        // The old msvcrt.dll has only a locale for the whole process, which is not ours to change.
        if mode < 0 {
            return Some(work());
        }
        let earlier = std::ffi::CStr::from_ptr(libc::setlocale(libc::LC_ALL, std::ptr::null())).to_owned();
        libc::setlocale(libc::LC_ALL, c"C".as_ptr());
        let result = work();
        libc::setlocale(libc::LC_ALL, earlier.as_ptr());
        _configthreadlocale(mode);
        Some(result)
    }
}
