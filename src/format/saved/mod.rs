//! A front as JSON: the program's output, its checkpoints, and the messages of a cluster.

mod digest;
mod read;
mod write;

pub use read::SavedFront;
pub(super) use read::SavedSolution;
pub use write::{save_front, write_front};

pub(super) const FORMAT: &str = "counterpoint-front";
const VERSION: u64 = 1;
