//! What SYMPHONY's callers expect on top of a session: parameters, flags, a cutoff, and printed reports.

mod command_line;
mod commentary;
mod console;
mod files;
mod parameter_table;
mod parameters;
mod report;
mod self_test;
mod sensitivity;
mod settings;
mod solve;

use std::ffi::c_void;
use std::path::PathBuf;

pub use console::{buffer_by_line, print};
pub use files::Source;
pub use parameters::Parameters;
pub use report::banner;
pub use sensitivity::Changes;
pub use solve::{Goal, offer_solution};

use super::pointer::Adopted;

#[derive(Clone, Default)]
pub struct Legacy {
    pub parameters: Parameters,
    pub user_data: Option<*mut c_void>,
    /// The file that `sym_load_problem` will read.
    pub source: Option<(Source, PathBuf)>,
    pub test_directory: Option<PathBuf>,
    /// The nodes of the last solve, which outlive edits.
    pub nodes: Option<u64>,
    /// The arrays of a load without a copy. The caller may go on reading them, so they last as long as the model.
    pub adopted: Adopted,
}

impl Legacy {
    /// Prints a line at `verbosity` and above.
    pub fn say(&self, verbosity: i32, line: &str) {
        if self.parameters.verbosity() >= verbosity {
            print(&format!("{line}\n"));
        }
    }

    /// Forgets what belonged to the old model.
    pub fn forget_model(&mut self) {
        (self.nodes, self.adopted) = (None, Adopted::default());
        self.parameters.unset("granularity");
    }
}
