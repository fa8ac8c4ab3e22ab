//! Cutting planes: the loop, the pool, and one file a separator, all named in [`SEPARATORS`].
//!
//! A cut rests on the rows and the presolved bounds, and at most on a limit on an objective, which it records. It never
//! rests on a cutoff or a branch, so it is found once and serves the whole front.

mod accumulator;
mod aggregation;
mod clique;
mod cut_loop;
mod dicut;
mod gomory;
mod implied_bounds;
mod knapsack;
mod network;
mod pool;
mod round;
mod selection;
#[cfg(test)]
mod tests;
mod zero_half;

pub use cut_loop::{CutLoop, Emphasis};
pub use pool::CutPool;
use round::Separator;

pub const SEPARATORS: &[&dyn Separator] = &[
    &implied_bounds::ImpliedBounds,
    &clique::Cliques,
    &dicut::Dicuts,
    &aggregation::Aggregation,
    &zero_half::ZeroHalf,
    &gomory::Gomory,
];
