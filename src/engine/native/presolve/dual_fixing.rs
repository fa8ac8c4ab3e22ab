//! Dual fixing and dual bound strengthening (Achterberg and others, 2020, section 4.4). Every objective counts as a lock,
//! so a column moves only in a direction that harms none of them.

use super::presolver::{Presolver, Reduction, Timing};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::tolerance::{LARGEST_DERIVED_BOUND, SUM_ROUNDING};

pub struct DualFixing;

impl Reduction for DualFixing {
    fn name(&self) -> &'static str {
        "dual-fixing"
    }

    fn timing(&self) -> Timing {
        Timing::Always
    }

    fn apply(&self, presolver: &mut Presolver, _: &mut Meter) -> Result<(), Infeasible> {
        // Whether each column has a down-lock and an up-lock.
        let mut locks: Vec<[bool; 2]> = (0..presolver.width()).map(|j| presolver.cost_locks(j)).collect();
        for row in &presolver.rows {
            for (j, coefficient) in row.terms() {
                let [down, up] = row.locks(coefficient);
                locks[j] = [locks[j][0] | down, locks[j][1] | up];
            }
        }
        let mut is_slack = vec![false; presolver.width()];
        for (j, locks) in locks.into_iter().enumerate() {
            let value = match locks {
                [false, false] => 0.0_f64.clamp(presolver.lower[j], presolver.upper[j]),
                [false, true] => presolver.lower[j],
                [true, false] => presolver.upper[j],
                [true, true] => continue,
            };
            if value.is_finite() && presolver.is_live(j) {
                presolver.restrict(j, [value; 2])?;
            }
            is_slack[j] = value.is_infinite() && !presolver.integer[j] && presolver.cost_locks(j) == [false; 2];
        }
        drop_rows_with_free_slack(&is_slack, presolver);
        if presolver.live_columns().any(|j| presolver.integer[j] && presolver.upper[j] - presolver.lower[j] > 1.0) {
            strengthen_bounds(presolver)?;
        }
        Ok(())
    }
}

/// A continuous column that can go to infinity at no cost satisfies all of its rows. The completion LP gives it a value.
fn drop_rows_with_free_slack(is_slack: &[bool], presolver: &mut Presolver) {
    if !is_slack.contains(&true) {
        return;
    }
    let before = presolver.rows.len();
    presolver.rows.retain(|row| !row.terms().any(|(j, _)| is_slack[j]));
    presolver.changes += before - presolver.rows.len();
    presolver.is_substituted.iter_mut().zip(is_slack).for_each(|(is_gone, is_slack)| *is_gone |= is_slack);
}

/// For integer columns. A bound on a continuous one would only keep it from being substituted.
fn strengthen_bounds(presolver: &mut Presolver) -> Result<(), Infeasible> {
    // For each column and its negative, the value beyond which all rows that lock it are redundant.
    let mut enough = vec![[f64::NEG_INFINITY; 2]; presolver.width()];
    for row in &presolver.rows {
        for (sign, side) in row.sides() {
            let peak = |(j, a): (usize, f64)| sign * a * presolver.bounds(j)[usize::from(sign * a > 0.0)];
            let peaks = || row.terms().map(peak).filter(|peak| peak.is_finite());
            let (infinite, greatest) = (row.entries.len() - peaks().count(), peaks().sum::<f64>());
            let magnitude = side.abs() + peaks().map(f64::abs).sum::<f64>();
            let is_exact = magnitude < LARGEST_DERIVED_BOUND && presolver.is_integral(row);
            let excess = greatest - side + if is_exact { 0.0 } else { SUM_ROUNDING * magnitude };
            for (j, coefficient) in row.terms().filter(|term| presolver.integer[term.0]) {
                let own = peak((j, coefficient));
                let of_others = match (infinite, own.is_finite()) {
                    (0, _) => excess - own,
                    (1, false) => excess,
                    _ => f64::INFINITY,
                };
                let enough = &mut enough[j][usize::from(sign * coefficient > 0.0)];
                *enough = enough.max(of_others / coefficient.abs());
            }
        }
    }
    for (j, [above, below]) in enough.into_iter().enumerate() {
        let ([lower, upper], [down, up]) = (presolver.bounds(j), presolver.cost_locks(j));
        if !presolver.integer[j] || !presolver.is_live(j) {
            continue;
        } else if !down && above.abs() < LARGEST_DERIVED_BOUND && above.ceil() < upper {
            presolver.restrict(j, [lower, above.ceil().max(lower)])?;
        } else if !up && below.abs() < LARGEST_DERIVED_BOUND && -below.ceil() > lower {
            presolver.restrict(j, [(-below.ceil()).min(upper), upper])?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::DualFixing;

    #[test]
    fn both_objectives_must_agree() {
        let rows: Rows = &[(-INFINITY, &[1.0, 1.0], 5.0)];
        let presolver = reduced(&DualFixing, 2, &[[0.0, 4.0]; 2], rows, [&[1.0, 1.0], &[0.0, -1.0]]);
        assert_eq!(presolver.upper, [0.0, 4.0]);
    }

    #[test]
    fn a_row_goes_if_a_column_can_meet_it_at_no_cost() {
        let (bounds, rows): (_, Rows) = ([[0.0, 9.0], [0.0, INFINITY]], &[(7.0, &[-2.0, 1.0], INFINITY)]);
        for (cost, rows_left) in [(0.0, 0), (1.0, 1)] {
            let presolver = reduced(&DualFixing, 1, &bounds, rows, [&[-1.0, cost], &[1.0]]);
            assert_eq!((presolver.rows.len(), presolver.finish().unwrap().continuous), (rows_left, vec![1]));
        }
    }

    #[test]
    fn a_column_goes_no_further_than_its_rows_need() {
        let rows: Rows = &[(7.0, &[2.0, 1.0], INFINITY)];
        let presolver = reduced(&DualFixing, 2, &[[0.0, INFINITY], [1.0, 9.0]], rows, [&[1.0, 1.0], &[0.0, -1.0]]);
        assert_eq!(presolver.upper, [3.0, 9.0]);
    }
}
