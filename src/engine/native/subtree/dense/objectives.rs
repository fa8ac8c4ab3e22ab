//! How far each objective can still fall in a dense node, for a goal that can use it.

use super::Dense;
use crate::engine::native::relaxation::{CostMap, RowState};
use crate::engine::objective::RelaxedOutcome;
use crate::engine::tolerance::{INTEGRALITY, PIVOT_NOISE};
use crate::lp::{Lane, Variable};

/// An objective row, in the tableau's units.
#[derive(Clone, Copy, Default)]
pub struct Objective {
    /// How far it can fall at most: for each unit of cost, and in all.
    leverage: f64,
    reach: f64,
    /// What rounding may have done to its row.
    error: f64,
}

impl Dense<'_> {
    /// For a node that may cost `gap` more.
    #[inline(always)]
    pub(super) fn measure_objectives(&mut self, cost_map: &CostMap, gap: f64, outcome: &mut RelaxedOutcome) {
        self.fill_leverage();
        let (axes, tableau, gap) = (&self.source.axes, &self.space.tableau, Lane::splat(gap.min(1e30)));
        for (k, own) in self.objectives[..axes.count()].iter_mut().enumerate() {
            let slot = tableau.watched().slot(k);
            let (Variable { value, upper: limit, at_upper, .. }, mut dual) = (tableau.variables()[slot], 0.0);
            if slot < tableau.width() {
                (dual, own.leverage, own.reach) =
                    (f64::from(at_upper) * Lane::get(tableau.reduced_costs(), slot), f64::INFINITY, f64::INFINITY);
                own.error = 0.0;
            } else {
                let (mut most, mut total) = (Lane::ZERO, Lane::ZERO);
                for ((&entry, &range), &leverage) in
                    tableau.row(slot).iter().zip(tableau.ranges()).zip(&self.space.leverage)
                {
                    let size = (Lane::ZERO - entry).where_greater(Lane::splat(-PIVOT_NOISE), entry);
                    (most, total) = (most.max(size * leverage), total + size * (gap * leverage).min(range));
                }
                (own.leverage, own.reach) = (most.largest() * (1.0 + INTEGRALITY), total.sum() * (1.0 + INTEGRALITY));
                own.error = tableau.error(slot);
            }
            let Objective { leverage, reach, error } = *own;
            axes.read(k, cost_map, RowState { value, error, limit, dual, leverage, reach }, outcome);
        }
    }

    /// Fixes the columns whose least step raises an objective by more than the others can take back, for what is left of `gap`.
    #[inline(always)]
    pub(super) fn fix_by_objectives(&mut self, gap: f64) {
        let tableau = &mut self.space.tableau;
        for (k, &Objective { leverage, reach, error }) in self.objectives[..self.source.axes.count()].iter().enumerate()
        {
            let slot = tableau.watched().slot(k);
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
