//! Trying foreign code in a copy of this process, where a crash does no harm.

/// Whether `work` crashes. It may end early, and well, by calling its argument. False if that cannot be found out.
#[cfg(unix)]
pub fn crashes(work: impl FnOnce(&dyn Fn())) -> bool {
    use std::io::{self, Read, Write};
    use std::os::fd::AsRawFd;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    // The answer comes through a pipe, because a host that ignores SIGCHLD gets no exit status.
    let Ok((mut reader, writer)) = io::pipe() else { return false };
    // SAFETY: the child has only this thread, and never returns to the caller. The C library keeps `malloc` usable in it.
    let child = unsafe { libc::fork() };
    if child == 0 {
        let end_well = || {
            let _ = (&writer).write_all(&[1]);
            // SAFETY: this ends the child alone, and runs none of the host's exit handlers.
            unsafe { libc::_exit(0) }
        };
        crash_quietly(writer.as_raw_fd());
        let _ = catch_unwind(AssertUnwindSafe(|| work(&end_well)));
        end_well();
    }
    drop(writer);
    let is_answered = reader.read_exact(&mut [0]).is_ok();
    // SAFETY: `waitpid` takes a null pointer for a status that is not wanted.
    let reap = || unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) };
    while child > 0 && reap() < 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted {}
    child > 0 && !is_answered
}

/// Leaves a crash no handler of the host to run, no stream to print on, and no core file to write.
#[cfg(unix)]
fn crash_quietly(kept_descriptor: libc::c_int) {
    // SAFETY: these calls get valid pointers, and change only the child.
    unsafe {
        let mut faults = std::mem::zeroed();
        libc::sigemptyset(&mut faults);
        libc::sigaddset(&mut faults, libc::SIGSEGV);
        libc::sigaddset(&mut faults, libc::SIGBUS);
        libc::sigprocmask(libc::SIG_BLOCK, &faults, std::ptr::null_mut());
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        for descriptor in [libc::STDOUT_FILENO, libc::STDERR_FILENO] {
            if descriptor != kept_descriptor {
                libc::close(descriptor);
            }
        }
    }
}

/// Windows cannot copy a process.
#[cfg(windows)]
pub fn crashes(_work: impl FnOnce(&dyn Fn())) -> bool {
    false
}
