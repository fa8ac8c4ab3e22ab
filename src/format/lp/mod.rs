//! The CPLEX LP format, with SYMPHONY's and Gurobi's ways to give several objectives.

mod cursor;
mod keywords;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{adapt_column, adapt_row, write};

/// Few readers take a ranged row, so it is written as two. The second has this after its name.
const UPPER_SIDE: &str = "~upper";
