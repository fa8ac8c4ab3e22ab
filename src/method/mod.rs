//! Which subproblems to solve: one file a method, in `two/` for a front, in `scalar/` for one outcome, and in `many/`
//! for three objectives or more.

mod anytime;
mod jobs;
mod log;
mod many;
mod opening;
mod plan;
mod report;
mod result;
mod run;
mod scalar;
mod solve;
mod start;
#[cfg(test)]
mod tests;
mod two;

pub use jobs::{merge, split, worth_saving};
pub use solve::{Run, solve};
