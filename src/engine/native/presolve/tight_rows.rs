//! If a single inequality locks a column in a direction that harms no objective, and implies its bound in that direction,
//! the inequality can be an equation. Substitution then removes the column.

use super::presolver::{Presolver, Reduction, Timing};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::tolerance::SUM_ROUNDING;

pub struct TightRows;

impl Reduction for TightRows {
    fn name(&self) -> &'static str {
        "tight-rows"
    }

    fn timing(&self) -> Timing {
        Timing::Often
    }

    fn apply(&self, presolver: &mut Presolver, _: &mut Meter) -> Result<(), Infeasible> {
        // For each column, down and up: the number of locks, where an objective counts as 2, and the last locking row.
        let mut locks: Vec<_> = (0..presolver.width())
            .map(|j| presolver.cost_locks(j).map(|is_locked| (2 * usize::from(is_locked), 0)))
            .collect();
        for (index, row) in presolver.rows.iter().enumerate() {
            for (j, coefficient) in row.terms() {
                for (lock, _) in locks[j].iter_mut().zip(row.locks(coefficient)).filter(|item| item.1) {
                    *lock = (lock.0 + 1, index);
                }
            }
        }
        for index in 0..presolver.rows.len() {
            let row = &presolver.rows[index];
            let Some((sign, side)) = row.only_side() else { continue };
            let direction = |coefficient: f64| usize::from(sign * coefficient > 0.0);
            let is_candidate = |&(j, a): &(usize, f64)| locks[j][direction(a)] == (1, index) && presolver.is_live(j);
            if !row.terms().any(|term| is_candidate(&term)) {
                continue;
            }
            let (activity, is_integral) = (presolver.activity(row), presolver.is_integral(row));
            let makes_tight = |(j, coefficient): (usize, f64)| {
                // The row must imply the bound that the column moves towards.
                let implied = activity.implied([row.lower, row.upper], coefficient, presolver.bounds(j));
                let (end, stays_integral) =
                    (direction(coefficient), !presolver.integer[j] || (is_integral && coefficient.abs() == 1.0));
                (presolver.implied_sides(j, implied)[end] && stays_integral).then_some((j, end, implied[end]))
            };
            let found = row.terms().filter(is_candidate).find_map(makes_tight);
            if let Some((j, end, reach)) = found {
                row.terms().for_each(|(j, coefficient)| locks[j][1 - direction(coefficient)].0 += 2);
                make_room(presolver, j, end, reach);
                presolver.rows[index].set_side(-sign, -side);
                presolver.changes += 1;
            }
        }
        Ok(())
    }
}

/// Relaxes a continuous column's bound to `reach`, where the equation may need to exceed it by a rounding error.
fn make_room(presolver: &mut Presolver, j: usize, end: usize, reach: f64) {
    let Presolver { integer, lower, upper, implied_lower, implied_upper, .. } = presolver;
    let (sign, bound, implied) = if end == 0 {
        (-1.0, &mut lower[j], &mut implied_lower[j])
    } else {
        (1.0, &mut upper[j], &mut implied_upper[j])
    };
    if !integer[j] && sign * (reach - *bound) > SUM_ROUNDING * bound.abs() {
        *implied += reach - *bound;
        *bound = reach;
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::TightRows;

    #[test]
    fn a_row_is_tight_only_if_both_objectives_push_against_it() {
        for (second, upper) in [(0.0, 2.0), (-1.0, INFINITY)] {
            let rows: Rows = &[(2.0, &[-3.0, 1.0], INFINITY)];
            let presolver = reduced(&TightRows, 1, &[BINARY, [0.0, 9.0]], rows, [&[-1.0, 1.0], &[1.0, second]]);
            assert_eq!(presolver.rows[0].upper, upper);
        }
    }
}
