//! Chooses the subproblems. One driver serves any number of objectives, over the frontier in `planar/` for at most two and
//! the one in `general/` for more, or in `faces/` for the vertices and faces of a linear program.

mod anytime;
mod driver;
mod faces;
mod general;
mod hull;
mod jobs;
mod lazy;
mod limits;
mod plan;
mod planar;
mod run;
mod solve;
mod start;
#[cfg(test)]
mod tests;

pub use jobs::{merge, split};
pub use solve::{Run, solve};
