//! The primal simplex method on the tableau, for a change of weights on the watched variables.

use super::{Extent, LEAST_PIVOT, Lane, NOISE, REDUCED, Tableau};
use crate::lp::Solved;
use crate::lp::tolerance::FEASIBILITY;

impl Tableau {
    /// From a feasible point, minimises the watched variables' weighted sum. Adds its pivots to `pivots`.
    #[inline(always)]
    pub fn reweigh(&mut self, weights: &[f64], extents: &[Extent], scratch: &mut [Lane], pivots: &mut u64) -> Solved {
        #[cfg(debug_assertions)]
        self.history.weights.replace(weights.to_vec());
        self.cells[..self.stride].fill(Lane::ZERO);
        (self.objective, self.cost_magnitude, self.operations) = (0.0, 0.0, self.operations + 2.0);
        for (k, &weight) in weights.iter().enumerate() {
            let slot = self.watched.slot(k);
            self.objective += weight * self.variables[slot].value;
            self.cost_magnitude += weight.abs() * self.magnitude_as_term(slot);
            if slot < self.width {
                *self.cell(REDUCED, slot) += weight * self.variables[slot].direction();
                continue;
            }
            let start = self.line_of(slot) * self.stride;
            for lane in 0..self.stride {
                self.cells[lane] = self.cells[lane] + Lane::splat(weight) * self.cells[start + lane];
            }
        }
        for _ in 0..100 + 5 * self.variables.len() {
            let gain = |column| match Lane::get(self.ranges(), column) > 0.0 {
                true => -Lane::get(self.reduced_costs(), column),
                false => 0.0,
            };
            let improving = (0..self.width).filter(|&column| gain(column) > NOISE);
            let Some(column) = improving.max_by(|&a, &b| gain(a).total_cmp(&gain(b))) else { return Solved::Optimal };
            match self.blocking_row(column, self.variables[column].range()) {
                Some((slot, to_upper)) => self.pivot(slot, column, to_upper, extents, scratch),
                None if self.may_flip(column) => self.flip(column),
                None => return Solved::Doubt,
            }
            *pivots += 1;
        }
        Solved::Doubt
    }

    /// The ratio test: the slot that first reaches a bound as `column` moves, and whether that is its upper one.
    #[inline(always)]
    fn blocking_row(&self, column: usize, range: f64) -> Option<(usize, bool)> {
        let (mut best, mut least) = (None, range);
        for slot in self.width..self.variables.len() {
            let (entry, basic) = (Lane::get(self.row(slot), column), &self.variables[slot]);
            let room = if entry > 0.0 { basic.upper - basic.value } else { basic.value - basic.lower };
            // The tolerance favours the largest entry among degenerate rows.
            let room = room.max(0.0) + 0.1 * FEASIBILITY;
            if entry.abs() > LEAST_PIVOT && room < least * entry.abs() {
                (best, least) = (Some((slot, entry > 0.0)), room / entry.abs());
            }
        }
        best
    }
}
