//! Simplex and factorisation: a sparse revised method for large programs, and a dense tableau for small ones.

mod interior;
mod lu;
mod magnitude;
mod matrix;
mod presolve;
mod program;
mod scaling;
mod simplex;
mod sum;
mod tableau;
#[cfg(test)]
mod testing;
mod tolerance;
mod vertices;
mod weighted;

pub use crate::front::BasisStatus;
pub use magnitude::{larger, power_of_two, typical_size};
pub use matrix::{Entry, Matrix};
pub use presolve::{Postsolve, Presolve, Presolved, Step as PostsolveStep};
pub use program::Program;
pub use scaling::scale;
pub use simplex::{Checkpoint, Pace, Simplex, Stride, Walk};
pub use sum::PreciseSum;
pub use tableau::{Extent, Lane, Tableau, Variable, VariableInfo, with_widest_vectors};
use tolerance::{FEASIBILITY, RELATIVE};
pub use vertices::Vertices;
pub use weighted::{
    Client, Methods, Request, WeightedSolver, WeightedSums, solve_by_either_method, solve_if_easy, start_from_presolved,
};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solved {
    /// The point is optimal, to within the tolerances.
    Optimal,
    /// Proven: no point costs as little as the cutoff, or there is no point at all.
    Excluded,
    /// The cost falls without limit.
    Unbounded,
    /// Rounding left the answer open.
    Doubt,
    /// The caller said stop.
    Stopped,
}

/// How far `value` is above `upper` (positive) or below `lower` (negative). Zero within tolerance.
#[inline(always)]
pub fn violation(value: f64, lower: f64, upper: f64) -> f64 {
    let allowed = FEASIBILITY + RELATIVE * value.abs();
    if value > upper + allowed {
        value - upper
    } else if value < lower - allowed {
        value - lower
    } else {
        0.0
    }
}
