//! What the other objectives and the rows are worth at one plan of a front, in units of the first objective.

mod duals;
mod rates;
mod side;
#[cfg(test)]
mod tests;

pub use duals::{Duals, duals};
pub use rates::{Rate, rate};
pub use side::Side;
