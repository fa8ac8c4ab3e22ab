//! The limits on time and memory while the input is read. From then on, the library enforces them.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use counterpoint::{MemoryCeiling, Settings};

use crate::exit::{Exit, say};

const POLL: Duration = Duration::from_millis(2);
/// Reading always gets this long, so that a limit of 0 still gives a front, with everything open.
const LEAST_SECONDS: f64 = 1.0;
/// Reserved for the program's own code and for growth between two polls. Any limit leaves at least `LEAST_MEGABYTES`.
const SPARE_MEGABYTES: f64 = 12.0;
const LEAST_MEGABYTES: f64 = 4.0;
/// Reading time is rounded down to a multiple of this. The search is planned by the time left, so on a small model it is
/// then the same from run to run.
const CHARGED_SECONDS: f64 = 0.25;

/// Counted from the moment at which this is made.
pub struct Limits {
    began: Instant,
    seconds: Option<f64>,
    memory: Option<MemoryCeiling>,
}

impl Limits {
    pub fn new(settings: &Settings) -> Self {
        let memory =
            MemoryCeiling::new(settings.memory_limit.map(|limit| (limit - SPARE_MEGABYTES).max(LEAST_MEGABYTES)));
        Self { began: Instant::now(), seconds: settings.time_limit, memory }
    }

    fn passed(&self) -> Option<&'static str> {
        if self.seconds.is_some_and(|limit| self.began.elapsed().as_secs_f64() > limit.max(LEAST_SECONDS)) {
            Some("time")
        } else {
            self.memory.filter(|ceiling| !ceiling.has_room_for(0.0)).map(|_| "memory")
        }
    }

    /// Runs `read`, and ends the process with `exit` if it exceeds a limit. Nothing is lost by that, and it works for every
    /// reader, even one that waits on a pipe.
    pub fn watch<T>(&self, what: &str, exit: Exit, read: impl FnOnce() -> T) -> T {
        if self.seconds.is_none() && self.memory.is_none() {
            return read();
        }
        std::thread::scope(|scope| {
            let (_reading, ended) = channel::<()>();
            let watchdog = move || {
                while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                    if let Some(limit) = self.passed() {
                        say(format_args!(
                            "Stopped by the {limit} limit: reading {what} alone needs more. Nothing was solved or written."
                        ));
                        std::process::exit(exit as i32);
                    }
                }
            };
            // If the system has no thread to give, the limits still hold from the solve on.
            let _ = std::thread::Builder::new().spawn_scoped(scope, watchdog);
            read()
        })
    }

    /// Leaves to the solve what reading has not used.
    pub fn charge(&self, settings: &mut Settings) {
        let spent = (self.began.elapsed().as_secs_f64() / CHARGED_SECONDS).floor() * CHARGED_SECONDS;
        settings.time_limit = self.seconds.map(|limit| (limit - spent).max(0.0));
        settings.memory_limit = self.memory.map(MemoryCeiling::megabytes_left).or(settings.memory_limit);
    }
}
