//! A front as JSON: the program's output, its checkpoints, and the messages of a cluster.

mod compact;
mod digest;
mod read;
mod side;
mod write;

pub use read::SavedFront;
pub(super) use read::SavedSolution;
pub use write::{save_front, write_front};

pub(super) const FORMAT: &str = "counterpoint-front";
/// For one or two objectives. The first release also wrote it after a single-objective solve of a model with more.
const FIRST_VERSION: u64 = 1;
/// For three objectives or more. It adds the closed regions.
const MANY_VERSION: u64 = 2;
/// For a front with faces. It adds those, and the floors that hold everywhere.
const FACES_VERSION: u64 = 3;
/// For a front that keeps solutions as bases. It stores all its solutions in one compact list.
const COMPACT_VERSION: u64 = 4;
/// For a front within limits, or with lazy rows. An older reader would take it for that of the whole model.
const VERSION: u64 = 5;
