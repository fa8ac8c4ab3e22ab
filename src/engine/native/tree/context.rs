//! All that a tree needs besides its relaxation.

use super::node::{Ending, Node};
use crate::engine::meter::Meter;
use crate::engine::native::branching::PseudoCosts;
use crate::engine::native::relaxation::Axes;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::objective::{Goal, Window};
use crate::engine::tolerance::{INTEGRALITY, PRODUCT_ROUNDING};
use crate::front::NO_LIMIT;

/// Across a wider share of the bound, the proof is likely to be the larger part of the work.
const PLATEAU_GAP: f64 = 0.1;

/// By more than the noise of solving an LP again.
pub fn has_risen(from: f64, to: f64) -> bool {
    to > from + INTEGRALITY * from.abs().max(1.0)
}

pub struct Search<'a, 'b> {
    pub goal: Goal<'b>,
    pub checker: &'b mut SolutionChecker<'a>,
    pub pseudo: &'b mut PseudoCosts,
    /// Values for the integer columns.
    pub point: &'b mut Vec<f64>,
    pub axes: Axes,
    /// Scores above this are left for a later pass.
    pub level: f64,
    /// Every wanted outcome scores at least this.
    pub floor: f64,
    /// The meter's work at which to pause.
    pub allowance: u64,
    /// The floor at which a degenerate root stands, in a long search for one solution.
    pub plateau: Option<f64>,
}

impl Search<'_, '_> {
    /// Attends to the run's limits and to other threads' finds. None if the tree goes on.
    #[inline(never)]
    pub fn attend(&mut self, meter: &mut Meter) -> Option<Ending> {
        self.goal.update(None);
        meter.is_on_plateau = self.plateau.is_some_and(|plateau| self.is_near(plateau));
        if meter.spend(0) { self.must_pause(meter).then_some(Ending::Paused) } else { Some(Ending::Stopped) }
    }

    /// Whether the floor is still there, and the best solution, if there is one, not far above.
    fn is_near(&self, plateau: f64) -> bool {
        let ceiling = self.goal.narrow(&mut Window::new(NO_LIMIT, [0.0; 2]), self.floor).unwrap_or(self.floor);
        let is_within = ceiling == f64::INFINITY || ceiling - plateau <= PLATEAU_GAP * plateau.abs().max(1.0);
        is_within && !has_risen(plateau, self.floor)
    }

    /// The highest score that is wanted of a node. None if its bound is above that.
    pub fn ceiling(&self, node: &Node) -> Option<f64> {
        let bound = node.bound - PRODUCT_ROUNDING * (node.bound.abs() + node.cost_map.base.abs());
        self.goal.narrow(&mut node.window.clone(), bound)
    }

    /// The integer columns of a known solution near the node.
    pub fn guide(&self, node: &Node, random: &mut fastrand::Rng) -> Option<Vec<f64>> {
        Some(self.checker.problem.assignment_of(&self.goal.guide(&node.window, random)?))
    }

    pub fn must_pause(&mut self, meter: &Meter) -> bool {
        meter.work > self.allowance || self.goal.must_pause(self.floor, meter.work)
    }
}
