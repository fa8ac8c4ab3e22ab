//! Rounding, completing and checking a point.

mod box_completion;
mod chain;
mod check;
mod cleaning;
mod completion;
mod continuous;
mod lazy;
mod near_ties;
mod presolved;
#[cfg(test)]
mod tests;

pub use check::SolutionChecker;
pub use completion::Rejection;
