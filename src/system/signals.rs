//! Requests from outside that the program should stop.

use std::sync::OnceLock;

static HANDLER: OnceLock<fn() -> bool> = OnceLock::new();

/// From now on, Ctrl-C, a request to terminate and the loss of the terminal call `handler`. If it returns false, a Ctrl-C
/// ends the process. It may run as a signal handler, so it must neither lock nor allocate.
pub fn on_stop_request(handler: fn() -> bool) {
    HANDLER.get_or_init(|| handler);
    listen();
}

fn is_handled() -> bool {
    HANDLER.get().is_some_and(|handler| handler())
}

#[cfg(unix)]
fn listen() {
    extern "C" fn on_signal(signal: libc::c_int) {
        if !is_handled() && signal == libc::SIGINT {
            // SAFETY: the default action runs no code of ours, and both functions are safe in a signal handler.
            unsafe {
                on_interrupt(libc::SIG_DFL);
                libc::raise(libc::SIGINT);
            }
        }
    }
    let handler = on_signal as extern "C" fn(libc::c_int) as libc::sighandler_t;
    // SAFETY: the handler uses only atomics and functions that are safe in a signal handler.
    unsafe {
        on_interrupt(handler);
        libc::signal(libc::SIGTERM, handler);
        // Under nohup, a hang-up stays ignored.
        if libc::signal(libc::SIGHUP, libc::SIG_IGN) != libc::SIG_IGN {
            libc::signal(libc::SIGHUP, handler);
        }
    }
}

/// `signal` is kept from changing SIGINT, because Clp would use it: see `build/keep_interrupt.c`.
///
/// # Safety
/// `handler` must be safe to run on a signal.
#[cfg(unix)]
unsafe fn on_interrupt(handler: libc::sighandler_t) {
    // SAFETY: all zeros is a valid `sigaction`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, libc::SA_RESTART);
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

#[cfg(windows)]
fn listen() {
    use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
    use windows_sys::core::BOOL;

    extern "system" fn on_event(event: u32) -> BOOL {
        let is_handled = is_handled();
        if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
            return is_handled.into();
        }
        // When the console closes, a return would end the process at once. Waiting gives it a few seconds to save.
        loop {
            std::thread::park();
        }
    }
    // SAFETY: the handler is a function, which lasts as long as the process.
    unsafe { SetConsoleCtrlHandler(Some(on_event), true.into()) };
}

/// Makes a write past `ulimit -f` an error like a full disk, where it would end the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal runs no code.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Runs foreign code, and then puts the host's own action for Ctrl-C back as it was.
#[cfg(feature = "cbc")]
pub(crate) fn keeping_interrupt_handler(work: impl FnOnce()) {
    #[cfg(unix)]
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads the current one.
    let action = unsafe {
        let mut action = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, std::ptr::null(), &mut action);
        action
    };
    work();
    #[cfg(unix)]
    // SAFETY: this is the host's own action, as it was read.
    unsafe {
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}
