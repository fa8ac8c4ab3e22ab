//! Chooses the subproblems. One driver serves any number of objectives, over the frontier in `planar/` for at most two and
//! the one in `general/` for more.

mod anytime;
mod general;
mod jobs;
mod plan;
mod planar;
mod run;
mod solve;
mod start;
#[cfg(test)]
mod tests;

pub use jobs::{merge, split, worth_saving};
pub use solve::{Run, solve};
