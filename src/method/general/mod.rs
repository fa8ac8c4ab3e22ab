//! The frontier for three objectives or more: overlapping boxes, one under each local upper bound.

mod batches;
mod bounder;
mod cores;
mod cover;
mod face_bounder;
mod frontier;
mod game;
mod gap;
mod jobs;
mod metric;
mod mixes;
mod near_zero;
mod one_by_one;
mod patches;
mod projection;
mod result;
mod seeds;
mod state;
mod support;
mod supported;
mod sweep;
mod worker;

pub use frontier::General;
pub use jobs::{merge, split};
