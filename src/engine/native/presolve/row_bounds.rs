//! Reductions from a row's activity bounds: singleton, redundant and forcing rows, and bound propagation.

use super::presolver::{Presolver, Reduction, Timing, tidied_bound};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Activity, Infeasible};
use crate::engine::tolerance::{CONTINUOUS_ERROR, LARGEST_DERIVED_BOUND};

const MOST_PASSES: usize = 8;
/// An implied bound of a continuous column is kept if it shrinks the range by this fraction.
const LEAST_SHARE: f64 = 0.05;

pub struct RowBounds;

impl Reduction for RowBounds {
    fn name(&self) -> &'static str {
        "row-bounds"
    }

    fn timing(&self) -> Timing {
        Timing::Always
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let mut rows = std::mem::take(&mut presolver.rows);
        for pass in 0..MOST_PASSES {
            let mut has_narrowed = false;
            for index in 0..rows.len() {
                // Alternate the direction, since bounds may propagate along a chain of rows either way.
                let index = if pass % 2 == 0 { index } else { rows.len() - 1 - index };
                has_narrowed |= presolver.reduce_row(&mut rows[index])?;
                if !meter.spend(40 + 10 * rows[index].entries.len()) {
                    break;
                }
            }
            rows.retain(|row| !row.is_removed());
            if !has_narrowed || !meter.spend(0) {
                break;
            }
        }
        presolver.rows = rows;
        Ok(())
    }
}

impl Presolver {
    /// True if a bound has changed.
    fn reduce_row(&mut self, row: &mut Row) -> Result<bool, Infeasible> {
        let moved = self.drop_fixed(row);
        let is_pure = self.is_pure(row);
        if std::mem::take(&mut row.is_edited) && is_pure {
            self.make_integral(row, moved)?;
        }
        let stated = self.activity(row);
        let sides = [row.lower - row.noise, row.upper + row.noise];
        if stated.contradicts(sides[0], sides[1]) {
            return Err(Infeasible);
        }
        if let [(j, coefficient)] = row.entries[..] {
            let (ends, before) = ([row.lower / coefficient, row.upper / coefficient], self.changes);
            let (j, [lower, upper]) = (j as usize, if coefficient > 0.0 { ends } else { [ends[1], ends[0]] });
            // The row was just found feasible within its tolerance, so a continuous column's own bounds win.
            let within_bounds = [lower.min(self.upper[j]), upper.max(self.lower[j])];
            self.restrict(j, if self.integer[j] { [lower, upper] } else { within_bounds })?;
            row.remove();
            self.changes += 1;
            return Ok(self.changes > before + 1);
        }
        if row.lower < row.upper || row.entries.is_empty() {
            for (sign, side) in row.sides() {
                if row.entries.is_empty() || side >= if sign > 0.0 { stated.greatest() } else { -stated.least() } {
                    row.set_side(sign, f64::INFINITY);
                    self.changes += 1;
                }
            }
        }
        let activity =
            if is_pure { stated } else { Activity::of(&row.entries, &self.implied_lower, &self.implied_upper) };
        let is_forcing = stated.least() >= row.upper || stated.greatest() <= row.lower;
        let mut has_narrowed = false;
        if activity.may_narrow(row.lower, row.upper) {
            for (j, coefficient) in row.terms() {
                let old = [self.implied_lower[j], self.implied_upper[j]];
                if self.integer[j] {
                    let is_usable = |bound: f64| bound.abs() < LARGEST_DERIVED_BOUND;
                    let [lower, upper] = activity.implied(sides, coefficient, old);
                    let usable =
                        [if is_usable(lower) { lower } else { old[0] }, if is_usable(upper) { upper } else { old[1] }];
                    self.restrict(j, usable)?;
                } else {
                    self.narrow_continuous(j, activity.implied([row.lower, row.upper], coefficient, old), is_forcing)?;
                }
                has_narrowed |= old != [self.implied_lower[j], self.implied_upper[j]];
            }
        }
        Ok(has_narrowed)
    }

    /// `is_forcing` says that the row which implies these bounds holds only with every column at a bound.
    fn narrow_continuous(&mut self, j: usize, bounds: [f64; 2], is_forcing: bool) -> Result<(), Infeasible> {
        let ([lower, upper], [old_lower, old_upper]) =
            (bounds.map(tidied_bound), [self.implied_lower[j], self.implied_upper[j]]);
        let size =
            [lower, upper].into_iter().filter(|bound| bound.is_finite()).fold(1.0, |size, bound| bound.abs().max(size));
        if is_forcing {
            for (end, stated) in [(upper, self.lower[j]), (lower, self.upper[j])] {
                if (end - stated).abs() <= CONTINUOUS_ERROR * stated.abs().clamp(1.0, 1e6) {
                    return self.restrict(j, [stated; 2]);
                }
            }
        }
        let worth = LEAST_SHARE * (old_upper - old_lower).min(LARGEST_DERIVED_BOUND);
        // A continuous range is never narrowed to near the tolerances. Such a value is left to the simplex.
        let room = 0.01 * size.min(100.0);
        if lower > old_lower + worth && lower.abs() < LARGEST_DERIVED_BOUND && old_upper - lower > room {
            self.implied_lower[j] = lower;
        }
        if upper < old_upper - worth && upper.abs() < LARGEST_DERIVED_BOUND && upper - self.implied_lower[j] > room {
            self.implied_upper[j] = upper;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::RowBounds;

    #[test]
    fn singleton_redundant_and_forcing_rows_become_bounds() {
        let rows: Rows =
            &[(-INFINITY, &[2.0], 7.0), (-INFINITY, &[1.0, 1.0], 12.0), (-INFINITY, &[0.0, 0.0, 1.0, 2.0], 0.0)];
        let presolver = reduced(&RowBounds, 2, &[[0.0, 9.0]; 4], rows, FREE);
        assert_eq!((presolver.upper, presolver.rows), (vec![3.0, 9.0, 0.0, 0.0], vec![]));
    }

    #[test]
    fn an_implied_bound_does_not_remove_the_row_that_implies_it() {
        let presolver = reduced(&RowBounds, 0, &[[0.0, INFINITY]; 2], &[(-INFINITY, &[1.0, 2.0], 8.0)], FREE);
        assert_eq!((presolver.upper, presolver.implied_upper), (vec![INFINITY; 2], vec![8.0, 4.0]));
        assert_eq!(presolver.rows.len(), 1);
    }
}
