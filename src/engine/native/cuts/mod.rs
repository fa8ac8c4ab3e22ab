//! Cutting planes: the loop, the pool, and one file per separator, all listed in [`SEPARATORS`].
//!
//! A cut is derived from the rows, the presolved bounds and perhaps objective limits, which it records. It never depends on
//! a cutoff or a branching decision, so it is found once and serves the whole front.

mod accumulator;
mod aggregation;
mod bin_counts;
mod clique;
mod cut_loop;
mod dicut;
mod gomory;
mod implied_bounds;
mod knapsack;
mod lazy;
mod machines;
mod network;
mod packing;
mod pool;
mod round;
mod selection;
mod sequencing;
#[cfg(test)]
mod tests;
mod zero_half;

pub use cut_loop::{CutLoop, Emphasis};
pub use lazy::Enforced;
pub use pool::CutPool;
use round::Separator;

pub const SEPARATORS: &[&dyn Separator] = &[
    &implied_bounds::ImpliedBounds,
    &clique::Cliques,
    &dicut::Dicuts,
    &sequencing::Sequencing,
    &bin_counts::BinCounts,
    &aggregation::Aggregation,
    &zero_half::ZeroHalf,
    &gomory::Gomory,
];
