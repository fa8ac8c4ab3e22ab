//! Bounds on the optimum of a changed model, from a tree kept for the purpose (Schrage and Wolsey, 1985).
//!
//! The leaves divide all whole values among them, whatever the columns' bounds, and any row multipliers bound a leaf.
//! So the least of the leaves' bounds holds after any edit. Presolve, propagation and cuts rest on the model's numbers,
//! so this tree has none of them. It is for the first objective, and its costs are minimised and have no constant.

mod bounds;
mod grow;
mod leaf;
mod program;
mod pseudo_costs;
mod relaxation;
#[cfg(test)]
mod tests;

use crate::front::{BasisStatus, Solution};
use crate::model::{Model, Sense};
use leaf::Leaf;

pub struct Tree {
    /// As it was solved.
    model: Model,
    /// What the solve itself proved of the cost. With its cuts, that can be more than the leaves do.
    solved_bound: f64,
    leaves: Vec<Leaf>,
    root_basis: Vec<BasisStatus>,
    /// All that the solve and the tree met.
    solutions: Vec<Solution>,
}

/// A leaf's bound on the solved model, and its slope in each row's right-hand side, in the model's own sign.
pub struct DualPiece {
    pub sense: Sense,
    pub bound: f64,
    pub duals: Vec<f64>,
}

impl Tree {
    pub fn leaves(&self) -> usize {
        self.leaves.len()
    }

    /// For a model that now has so many `rows`.
    pub fn dual_piece(&self, leaf: usize, rows: usize) -> Option<DualPiece> {
        let (leaf, objective) = (self.leaves.get(leaf)?, &self.model.objectives[0]);
        let (sign, mut duals) = (objective.sense.sign(), vec![0.0; rows]);
        leaf.duals.iter().for_each(|&(row, dual)| duals[row as usize] = sign * dual);
        Some(DualPiece { sense: objective.sense, bound: sign * leaf.bound + objective.constant, duals })
    }
}
