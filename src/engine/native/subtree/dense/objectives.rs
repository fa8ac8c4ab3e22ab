//! What the rows of the objective columns say of a dense node, where there are three objectives or more.

use super::Dense;
use crate::engine::native::relaxation::CostMap;
use crate::engine::objective::RelaxedOutcome;
use crate::engine::tolerance::{INTEGRALITY, PIVOT_NOISE};
use crate::lp::{Lane, Variable};

/// An objective column, in the tableau's units.
#[derive(Clone, Copy, Default)]
pub struct Objective {
    slot: usize,
    /// How far it can fall at most: for each unit of cost, and in all.
    leverage: f64,
    reach: f64,
    /// What rounding may have done to its row.
    error: f64,
}

impl Dense<'_> {
    /// For a node that may cost `gap` more.
    #[inline(always)]
    pub(super) fn read_objectives(&mut self, cost_map: &CostMap, gap: f64, outcome: &mut RelaxedOutcome) {
        self.fill_leverage();
        let (columns, tableau, gap) = (&self.source.objective_columns, &self.space.tableau, Lane::splat(gap.min(1e30)));
        let objectives = &mut self.objectives[..columns.len()];
        let is_there = |(k, own): (usize, &Objective)| {
            tableau.variables().get(own.slot).is_some_and(|held| held.id as usize == columns.first + k)
        };
        if !objectives.iter().enumerate().all(is_there) {
            for (slot, variable) in tableau.variables().iter().enumerate() {
                columns.objective_of(variable.id as usize).into_iter().for_each(|k| objectives[k].slot = slot);
            }
        }
        for (k, own) in objectives.iter_mut().enumerate() {
            let (Variable { value, upper, at_upper, .. }, mut cost) = (tableau.variables()[own.slot], 0.0);
            if own.slot < tableau.width() {
                (cost, own.leverage, own.reach) =
                    (f64::from(at_upper) * Lane::get(tableau.reduced_costs(), own.slot), f64::INFINITY, f64::INFINITY);
                own.error = 0.0;
            } else {
                let (mut most, mut total) = (Lane::ZERO, Lane::ZERO);
                for ((&entry, &range), &leverage) in
                    tableau.row(own.slot).iter().zip(tableau.ranges()).zip(&self.space.leverage)
                {
                    let size = (Lane::ZERO - entry).where_greater(Lane::splat(-PIVOT_NOISE), entry);
                    (most, total) = (most.max(size * leverage), total + size * (gap * leverage).min(range));
                }
                (own.leverage, own.reach) = (most.largest() * (1.0 + INTEGRALITY), total.sum() * (1.0 + INTEGRALITY));
                own.error = tableau.error(own.slot);
            }
            columns.read(k, cost_map, [value, own.error, upper, cost], [own.leverage, own.reach], outcome);
        }
    }

    /// Straight after the call above. True if that cuts off the point.
    #[inline(always)]
    pub(super) fn limit_objectives(&mut self, limit: &[Lane]) -> bool {
        let (columns, tableau, mut moved) = (&self.source.objective_columns, &mut self.space.tableau, false);
        for (k, own) in self.objectives[..columns.len()].iter().enumerate() {
            let upper = columns.upper(k, Lane::get(limit, k));
            if upper < tableau.variables()[own.slot].upper {
                moved |= tableau.set_bounds(own.slot, tableau.variables()[own.slot].lower, upper);
            }
        }
        moved
    }

    /// Fixes the columns whose least step raises an objective by more than the others can take back, for what is left of `gap`.
    #[inline(always)]
    pub(super) fn fix_by_objectives(&mut self, gap: f64) {
        let tableau = &mut self.space.tableau;
        for &Objective { slot, leverage, reach, error } in &self.objectives[..self.source.objective_columns.len()] {
            let Variable { value, upper, .. } = tableau.variables()[slot];
            if slot < tableau.width() {
                continue;
            }
            let room = (upper - value).max(0.0) + error + INTEGRALITY * (1.0 + value.abs());
            let is_too_far = |entry: Lane, reduced: Lane, step: Lane| {
                let left = (Lane::splat(gap.min(1e30)) - reduced.max(Lane::ZERO) * step).max(Lane::ZERO);
                (entry * step).greater_bits(Lane::splat(room) + (left * Lane::splat(leverage)).min(Lane::splat(reach)))
            };
            for lane in 0..tableau.ranges().len() {
                let (entry, reduced) = (tableau.row(slot)[lane], tableau.reduced_costs()[lane]);
                let mut columns = is_too_far(entry, reduced, tableau.ranges()[lane].min(Lane::splat(1.0)));
                while columns != 0 {
                    let column = lane * Lane::WIDTH + columns.trailing_zeros() as usize;
                    columns &= columns - 1;
                    if tableau.variables()[column].id < self.integers {
                        tableau.limit_range(column, 0.0);
                    }
                }
            }
        }
    }
}
