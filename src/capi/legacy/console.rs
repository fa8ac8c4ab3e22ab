//! Printing through C's `stdout`, so that lines keep their order among the caller's own.

use std::sync::Once;

use crate::system::c_stdout;

pub fn print(text: &str) {
    c_stdout::write(text);
}

/// SYMPHONY does this, and its callers' own progress lines depend on it when they are piped.
pub fn buffer_by_line() {
    static DONE: Once = Once::new();
    DONE.call_once(c_stdout::buffer_by_line);
}
