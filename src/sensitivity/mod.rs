//! Bounds on the optimum of a changed model, from a tree kept for the purpose (Schrage and Wolsey, 1985).
//!
//! The leaves partition the integer points, whatever the columns' bounds, and any row multipliers give a valid bound for a
//! leaf. So the least of the leaves' bounds holds after any edit. Presolve, propagation and cuts depend on the model's
//! numbers, so this tree has none. It is for the first objective, minimised and without its constant.
//!
//! The prices at one plan of a front need no tree, and are in `prices/`.

mod bounds;
mod grow;
mod leaf;
mod prices;
mod program;
mod pseudo_costs;
mod relaxation;
#[cfg(test)]
mod tests;

use crate::front::{BasisStatus, Solution};
use crate::model::{Model, Sense};
use leaf::Leaf;
pub use prices::{Duals, Rate, Side, duals, rate};
pub use pseudo_costs::Gains;

pub struct DualTree {
    /// As it was solved.
    model: Model,
    /// The dual bound of the solve itself. With its cuts, that can be stronger than the leaves'.
    solved_bound: f64,
    leaves: Vec<Leaf>,
    root_basis: Vec<BasisStatus>,
    /// All that the solve and the tree found.
    solutions: Vec<Solution>,
}

/// A leaf's bound on the solved model, and its slope in each row's right-hand side, in the model's own sign.
pub struct DualPiece {
    pub sense: Sense,
    pub bound: f64,
    pub duals: Vec<f64>,
}

impl DualTree {
    pub fn leaves(&self) -> usize {
        self.leaves.len()
    }

    /// For a model that now has this many `rows`.
    pub fn dual_piece(&self, leaf: usize, rows: usize) -> Option<DualPiece> {
        let (leaf, objective) = (self.leaves.get(leaf)?, &self.model.objectives[0]);
        let (sign, mut duals) = (objective.sense.sign(), vec![0.0; rows]);
        leaf.duals.iter().for_each(|&(row, dual)| duals[row as usize] = sign * dual);
        Some(DualPiece { sense: objective.sense, bound: sign * leaf.bound + objective.constant, duals })
    }
}
