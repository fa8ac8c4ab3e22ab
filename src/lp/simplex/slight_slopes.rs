//! Reduced costs of the wrong sign that are within the optimality tolerance, and yet matter: over a long range, or where all
//! costs are small beside one penalty.
//!
//! As in iterative refinement (Gleixner, Steffy and Wolter, 2016), the reduced costs are magnified and the primal method runs
//! again. Some of them are rounding noise, so each edge is first priced from the costs themselves.

use super::{Pace, Simplex};
use crate::lp::tolerance::OPTIMALITY;
use crate::lp::tolerance::proof::LEAST_DESCENT;
use crate::lp::{PreciseSum, Solved};

/// The steepest such reduced cost.
#[derive(Clone, Copy, Debug)]
pub struct SlightSlope {
    pub variable: usize,
    pub size: f64,
    /// What the rounding of the duals may account for.
    pub noise: f64,
}

impl Simplex {
    /// From a proven optimum. Leaves the working costs magnified.
    pub(super) fn follow_slight_slopes(&mut self, steepest: SlightSlope, pace: &mut dyn Pace) -> Solved {
        let zoom = (OPTIMALITY / steepest.noise).min(1.0 / steepest.size).max(2.0 * OPTIMALITY / steepest.size);
        let logicals = self.width() as u32..self.status.len() as u32;
        for j in self.live.columns().iter().chain(&self.basis).copied().chain(logicals) {
            self.shifted.push(j);
            self.working_cost[j as usize] =
                if self.is_basic(j as usize) { 0.0 } else { zoom * self.reduced[j as usize] };
        }
        self.shifted.sort_unstable();
        self.shifted.dedup();
        self.shifted.iter().for_each(|&j| self.reduced[j as usize] = self.working_cost[j as usize]);
        self.work += 20 * self.shifted.len();
        self.run_primal(&self.dual_infeasibilities(), true, pace)
    }

    /// Whether the true cost falls, by more than the rounding of its terms, along the edge whose pivot column is at hand.
    pub(super) fn is_descent(&self, entering: usize, direction: f64) -> bool {
        let (width, mut change, mut size) = (self.width(), PreciseSum::default(), 0.0);
        let basics = self.pivot_column.iter().map(|&(slot, entry)| (self.owner[slot as usize] as usize, -entry));
        for (j, rate) in basics.chain([(entering, 1.0)]).filter(|item| item.0 < width) {
            let of_rows = self.columns.line(j).iter().map(|&(row, entry)| self.cost[width + row as usize] * entry);
            for term in of_rows.chain([self.cost[j]]).map(|cost| direction * rate * cost) {
                change.add(term);
                size += term.abs();
            }
        }
        change.total() < -LEAST_DESCENT * size
    }
}
