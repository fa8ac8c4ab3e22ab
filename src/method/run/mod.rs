//! The parts of a run that do not depend on the number of objectives.

pub mod convert;
mod frontier;
mod log;
mod report;
pub mod schedule;
mod state;

pub use frontier::Frontier;
pub use report::Reporter;
pub use state::RunState;
