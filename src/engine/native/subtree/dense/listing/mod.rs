//! Finishes a small node of a pure integer problem by listing its points, where that is quicker than branching.

mod moves;
mod points;
#[cfg(test)]
mod tests;

use super::{Dense, TINY};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::native::solution::Rejection;
use crate::engine::native::tree::Search;
use crate::lp::{Lane, Tableau};
use moves::{MOST_MOVES, Moves, free_values};
use points::Points;

const MOST_ROWS: usize = 64;
/// A listing should take this much work for each cell of the tableau, beside `Tuning::listing_work`.
const WORK_A_CELL: f64 = 30.0;
/// It is given up at this many times its due.
const MOST_OVERRUN: f64 = 6.0;
/// The limit on [`difficulty`] at first and at least, and its steps after a quick listing and after a slow one.
const FIRST_LIMIT: f64 = 8.0;
const LEAST_LIMIT: f64 = 2.0;
const LIMIT_STEPS: [f64; 2] = [0.3, -0.5];

pub struct Listing {
    moves: Moves,
    points: Points,
    limit: f64,
}

impl Default for Listing {
    fn default() -> Self {
        Self { moves: Moves::default(), points: Points::default(), limit: FIRST_LIMIT }
    }
}

/// Whether the integer columns decide all else, and the search can take its points in any order.
pub fn suits(lp: &LpRelaxation, search: &Search) -> bool {
    search.checker.problem.mip.is_pure() && !lp.has_norm && !search.goal.enumerates()
}

/// Grows with the logarithm of the number of partial points. The cheaper a column's step, the more it counts.
#[inline(always)]
fn difficulty(tableau: &Tableau, gap: f64, step_leverage: &[Lane]) -> f64 {
    let mut sum = Lane::ZERO;
    for (&leverage, &range) in step_leverage.iter().zip(tableau.ranges()) {
        let share = (Lane::splat(1.0) - Lane::splat(1.0 / gap) / leverage).max(Lane::ZERO);
        sum = sum + (share * share).where_greater(range, Lane::ZERO);
    }
    sum.sum()
}

impl Dense<'_> {
    /// True if the search has been offered every point of the node that costs at most `gap` more than the relaxation's.
    #[inline(always)]
    pub(super) fn list_points(&mut self, gap: f64, search: &mut Search, meter: &mut Meter) -> bool {
        let space = &mut *self.space;
        let (tableau, listing) = (&space.tableau, &mut space.listing);
        let rows = tableau.variables().len() - tableau.width() + 1;
        let is_small = rows <= MOST_ROWS && tableau.width() <= 2 * MOST_MOVES && !self.deferred.applies_to(tableau);
        if !is_small || gap < TINY.sqrt() {
            return false;
        }
        let difficulty = difficulty(tableau, gap, &space.step_leverage);
        if difficulty >= listing.limit {
            return false;
        }
        let repeats = free_values(tableau, gap, self.known.steps, self.integers) * rows.div_ceil(Lane::WIDTH) as f64;
        if repeats > meter.control.tuning.listing_repeats {
            return false;
        }
        let (began, start) = (meter.begin(), meter.work);
        let due =
            meter.control.tuning.listing_work / repeats.max(0.5 * rows as f64) + WORK_A_CELL * tableau.size() as f64;
        meter.work += 1000 + 6 * tableau.size() as u64;
        let is_listed = listing.moves.choose(tableau, gap, &self.known, self.integers, &mut space.scratch).is_some()
            && listing.points.list(&listing.moves, start + (MOST_OVERRUN * due) as u64, &mut meter.work);
        let is_done = is_listed && listing.offer(search, meter);
        let share = (meter.work - start) as f64 / due;
        if !is_listed || share > 2.0 {
            listing.limit = LEAST_LIMIT.max(listing.limit + LIMIT_STEPS[1]);
        } else if share < 1.0 && difficulty > 0.8 * listing.limit {
            listing.limit += LIMIT_STEPS[0];
        }
        meter.end(part::POINT_LISTING, began, usize::from(is_done));
        is_done
    }
}

impl Listing {
    /// False if some point could not be judged.
    #[inline(always)]
    fn offer(&self, search: &mut Search, meter: &mut Meter) -> bool {
        let watched = self.moves.tableau.watched();
        for point in self.points.iter(&self.moves) {
            meter.work += 25 * search.axes.count() as u64;
            let may_be_wanted = search.goal.may_want(|k| search.axes[k].least_value(point.least(watched.slot(k))));
            if may_be_wanted && point.write(search.point) {
                // With no continuous cost, the check works out the outcome itself.
                let Search { checker, point, goal, .. } = search;
                let checked = checker.consider(point, Some([0.0; 2]), goal, part::POINT_LISTING, meter);
                if !matches!(checked, Ok(()) | Err(Rejection::Infeasible)) {
                    return false;
                }
            }
        }
        // The check passes over what another thread has just found.
        search.goal.update(None);
        true
    }
}
