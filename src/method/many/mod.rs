//! The methods for three objectives or more, and the state of such a run.

mod anytime;
mod batches;
mod convert;
mod cores;
mod cover;
mod game;
mod gap;
mod jobs;
mod metric;
mod near_zero;
mod one_by_one;
mod report;
mod result;
mod scalar;
mod schedule;
mod solve;
mod state;
mod support;
mod supported;
mod sweep;

pub use jobs::{merge, split};
pub use solve::Given;
