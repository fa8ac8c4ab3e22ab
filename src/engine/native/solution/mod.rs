//! Rounding, completing and checking a point.

mod box_completion;
mod check;
mod completion;
mod continuous;

pub use check::SolutionChecker;
pub use completion::Rejection;
