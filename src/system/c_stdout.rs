//! C's `stdout`, a macro that each C library spells in its own way.

#[cfg(unix)]
fn stream() -> *mut libc::FILE {
    unsafe extern "C" {
        #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdoutp")]
        static mut stdout: *mut libc::FILE;
    }
    // SAFETY: the C library sets this before any of our code runs.
    unsafe { stdout }
}

#[cfg(windows)]
fn stream() -> *mut libc::FILE {
    unsafe extern "C" {
        fn __acrt_iob_func(descriptor: libc::c_uint) -> *mut libc::FILE;
    }
    // SAFETY: 1 is one of the three standard streams.
    unsafe { __acrt_iob_func(1) }
}

/// Writes and flushes.
pub fn write(text: &str) {
    // SAFETY: `text` is valid for its length, and the C library locks its own stream.
    unsafe {
        libc::fwrite(text.as_ptr().cast(), 1, text.len(), stream());
        libc::fflush(stream());
    }
}

/// Lets no whole line wait in the buffer.
pub fn buffer_by_line() {
    // Windows has no line buffering, and ends the process if it is asked for it with a size of 0.
    let mode = if cfg!(windows) { libc::_IONBF } else { libc::_IOLBF };
    // SAFETY: a null buffer leaves its management to the C library.
    unsafe { libc::setvbuf(stream(), std::ptr::null_mut(), mode, 0) };
}
