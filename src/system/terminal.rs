//! The terminal on standard error.

#[cfg(windows)]
use windows_sys::Win32::{Storage::FileSystem, System::Console};

/// Whether another program reads standard output, and may be drawing on the same terminal.
pub fn output_is_piped() -> bool {
    #[cfg(unix)]
    return std::fs::metadata("/dev/stdout").is_ok_and(|out| std::os::unix::fs::FileTypeExt::is_fifo(&out.file_type()));
    #[cfg(windows)]
    // SAFETY: both calls only read, and take any handle.
    return unsafe { FileSystem::GetFileType(Console::GetStdHandle(Console::STD_OUTPUT_HANDLE)) }
        == FileSystem::FILE_TYPE_PIPE;
}

/// In characters.
#[cfg(unix)]
pub fn width() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize` through the pointer, and nothing else.
    let is_known = unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &raw mut size) } == 0;
    (is_known && size.ws_col > 0).then_some(size.ws_col.into())
}

#[cfg(windows)]
pub fn width() -> Option<usize> {
    let mut screen = Console::CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: the call takes any handle, and writes one such structure through the pointer.
    let is_known =
        unsafe { Console::GetConsoleScreenBufferInfo(Console::GetStdHandle(Console::STD_ERROR_HANDLE), &mut screen) };
    let last = usize::try_from(screen.srWindow.Right - screen.srWindow.Left).ok()?;
    (is_known != 0).then_some(last + 1)
}

/// Has the terminal obey the escape codes for colour and erasing. False if it cannot.
pub fn enable_escape_codes() -> bool {
    #[cfg(unix)]
    return true;
    #[cfg(windows)]
    // SAFETY: the calls take any handle, and the first writes one number through the pointer.
    return unsafe {
        let (handle, mut mode) = (Console::GetStdHandle(Console::STD_ERROR_HANDLE), 0);
        // A terminal that is no console, such as that of MSYS2, obeys them anyway.
        Console::GetConsoleMode(handle, &mut mode) == 0
            || Console::SetConsoleMode(handle, mode | Console::ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0
    };
}

/// Whether it can draw blocks and dots. On Windows, only the fonts of Windows Terminal are sure to have them.
pub fn has_unicode() -> bool {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
    locale.to_ascii_lowercase().contains("utf") || (cfg!(windows) && variable("WT_SESSION").is_some())
}
