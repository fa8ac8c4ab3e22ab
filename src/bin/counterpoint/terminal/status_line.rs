//! One line of the terminal for work in progress.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::Terminal;

/// A line that is drawn over itself while work goes on, and erased after.
pub struct StatusLine {
    terminal: Option<Terminal>,
    last_drawn: Instant,
    is_shown: bool,
}

impl StatusLine {
    /// Also the wait before the first drawing, so that quick work shows nothing.
    const INTERVAL: Duration = Duration::from_millis(100);
    const ERASE: &str = "\r\x1b[K";

    pub fn new(terminal: Option<Terminal>) -> Self {
        Self { terminal, last_drawn: Instant::now(), is_shown: false }
    }

    pub fn draw(&mut self, text: impl FnOnce(Terminal) -> String) {
        if let Some(terminal) = self.terminal.filter(|_| self.last_drawn.elapsed() >= Self::INTERVAL) {
            let _ = io::stderr().write_all(format!("{}{}", Self::ERASE, text(terminal)).as_bytes());
            (self.last_drawn, self.is_shown) = (Instant::now(), true);
        }
    }

    pub fn erase(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = io::stderr().write_all(Self::ERASE.as_bytes());
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        self.erase();
    }
}
