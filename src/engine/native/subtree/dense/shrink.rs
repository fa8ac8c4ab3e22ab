//! Fixes what the cutoff allows, and drops it from the tableau.

use super::{Dense, Workspace};
use crate::engine::meter::Meter;
use crate::engine::native::domain::integral_bounds;
use crate::engine::native::tree::Choice;
use crate::engine::tolerance::{CONTINUOUS_ERROR, PIVOT_NOISE};
use crate::lp::Lane;

impl Dense<'_> {
    /// Fixes the columns that cannot move for `gap` more cost, and those that they hold. None if the point still stands.
    /// The objectives have `whole_gap` to move in.
    #[inline(always)]
    pub(super) fn fix_columns(
        &mut self,
        gap: f64,
        whole_gap: f64,
        point: &mut [f64],
        meter: &mut Meter,
    ) -> Option<Choice> {
        let tableau = &mut self.space.tableau;
        let mut live = 0;
        for lane in 0..tableau.ranges().len() {
            let (reduced, range) = (tableau.reduced_costs()[lane], tableau.ranges()[lane]);
            let mut too_expensive = (reduced * range).greater_bits(Lane::splat(gap));
            live += range.greater_bits(Lane::ZERO).count_ones() as usize;
            while too_expensive != 0 {
                let within = too_expensive.trailing_zeros() as usize % Lane::WIDTH;
                let column = lane * Lane::WIDTH + within;
                too_expensive &= too_expensive - 1;
                let id = tableau.variables()[column].id;
                let step = self.known.steps[id as usize];
                if reduced.0[within] * step > gap && step > 0.0 {
                    tableau.limit_range(column, 0.0);
                    live -= usize::from(range.0[within] > 0.0);
                } else if id < self.integers {
                    tableau.limit_range(column, (gap / reduced.0[within]).floor());
                }
            }
        }
        let (rules, simplex) = (self.rules, &self.source.simplex);
        if rules.apply_to(tableau) {
            let (fixed, moved) = rules.follow(tableau, simplex, &mut self.space.closed);
            meter.work += 8 * tableau.variables().len() as u64;
            if moved {
                return Some(Choice::Changed);
            }
            live -= fixed;
        }
        let width = tableau.width();
        // Shrinking costs a few pivots, so it waits until a good share of the columns can go.
        if live + Lane::WIDTH <= width && 10 * live <= 7 * width {
            return self.shrink(whole_gap, point, meter);
        }
        None
    }

    /// How far the basic variable in `slot` can fall and rise for `gap` more cost.
    #[inline(always)]
    fn reach(&self, slot: usize, gap: f64) -> [f64; 2] {
        let tableau = &self.space.tableau;
        let (mut by_range, mut by_cost) = ([Lane::ZERO; 2], [Lane::ZERO; 2]);
        for ((&entry, &range), &leverage) in tableau.row(slot).iter().zip(tableau.ranges()).zip(&self.space.leverage) {
            let affordable = Lane::splat(gap) * leverage;
            for side in 0..2 {
                let size = if side == 0 { Lane::ZERO - entry } else { entry };
                let size = size.where_greater(size, Lane::splat(PIVOT_NOISE));
                by_range[side] = by_range[side] + size * affordable.min(range);
                by_cost[side] = (size * affordable).max(by_cost[side]);
            }
        }
        // Seeing the sums below, the compiler would take the lanes apart inside the loop.
        let by_range = std::hint::black_box(by_range);
        [by_range[0].sum().min(by_cost[0].largest()), by_range[1].sum().min(by_cost[1].largest())]
    }

    /// Narrows the basic integer variables, and drops the fixed columns and the rows that can no longer bind.
    #[inline(always)]
    fn shrink(&mut self, gap: f64, point: &mut [f64], meter: &mut Meter) -> Option<Choice> {
        self.fill_leverage();
        let (width, slots) = (self.space.tableau.width(), self.space.tableau.variables().len());
        meter.work += self.space.tableau.size() as u64;
        self.space.spent.clear();
        self.space.spent.resize(slots, false);
        let (mut moved, defers) = (false, self.deferred.applies_to(&self.space.tableau));
        for slot in width..slots {
            if self.space.tableau.watched().contains(&self.space.tableau.variables()[slot]) {
                continue;
            }
            let (basic, reach) = (self.space.tableau.variables()[slot], self.reach(slot, gap.min(1e30)));
            let reachable = [basic.value - reach[0], basic.value + reach[1]];
            if !self.is_integer(&basic) {
                let is_kept =
                    reachable[0] >= basic.lower - CONTINUOUS_ERROR && reachable[1] <= basic.upper + CONTINUOUS_ERROR;
                // A deferred row may need a column's line, unless the column can no longer move.
                let is_needed =
                    defers && (basic.id as usize) < self.source.simplex.width() && reach[0] + reach[1] > 0.0;
                self.space.spent[slot] = is_kept && !is_needed;
                if self.space.spent[slot] && defers && (basic.id as usize) < self.source.simplex.width() {
                    self.space.directory.note_error(basic.id, self.space.tableau.error(slot));
                }
                continue;
            }
            let bounds_within = |error: f64| {
                let [lower, upper] = integral_bounds([reachable[0] - error, reachable[1] + error]);
                (lower.max(basic.lower), upper.min(basic.upper))
            };
            let (mut lower, mut upper) = bounds_within(0.0);
            // The error takes a pass over the row, which is spared where it can change nothing.
            if (lower, upper) != (basic.lower, basic.upper) {
                (lower, upper) = bounds_within(self.space.tableau.error(slot));
            }
            if lower > upper {
                return Some(Choice::Pruned);
            }
            moved |= self.space.tableau.set_bounds(slot, lower, upper);
            self.space.spent[slot] = lower == upper && reach[0] + reach[1] < CONTINUOUS_ERROR;
        }
        if moved {
            return Some(Choice::Changed);
        }
        let Workspace { tableau, spare, scratch, live, spent, directory, .. } = &mut *self.space;
        for slot in (width..slots).filter(|&slot| !spent[slot]) {
            let basic = &tableau.variables()[slot];
            if basic.lower == basic.upper && tableau.retire(slot, self.known.extents, scratch) {
                meter.work += tableau.size() as u64 / 2;
                moved = true;
            }
        }
        let integers = self.integers;
        spare.shrink_from(
            tableau,
            live,
            |slot| spent[slot],
            #[inline(always)]
            |variable| {
                if defers {
                    directory.keep(variable);
                }
                if variable.id < integers {
                    point[variable.id as usize] = variable.lower;
                }
            },
        );
        std::mem::swap(tableau, spare);
        if defers && !self.deferred.applies_to(tableau) {
            self.deferred.add_all(tableau, directory);
        }
        // Retiring changes the reduced costs, and can move the point by a rounding error.
        moved.then_some(Choice::Changed)
    }
}
