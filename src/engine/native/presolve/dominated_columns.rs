//! Fixes a column at its lower bound if another can always take its place, at no harm to any row or objective (Gamrath and
//! others, 2015). The other must be able to grow: it has no upper bound, or a set packing row holds both.

use super::hash::bit;
use super::presolver::{Presolver, Reduction, Timing};
use super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::lp::Entry;

const WORK_PER_NONZERO: usize = 40;

pub struct DominatedColumns;

impl Reduction for DominatedColumns {
    fn name(&self) -> &'static str {
        "dominated-columns"
    }

    fn timing(&self) -> Timing {
        Timing::Seldom
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let is_packing: Vec<bool> = presolver.rows.iter().map(|row| presolver.is_packing(row)).collect();
        if !is_packing.contains(&true) && presolver.live_columns().all(|j| presolver.upper[j].is_finite()) {
            return Ok(());
        }
        let columns = presolver.columns(meter);
        // For each column, bit signatures of the rows that down-lock and up-lock it.
        let signature = |line: &[Entry]| {
            line.iter().fold([0; 2], |bits: [u64; 2], &(row, coefficient)| {
                let locks = presolver.rows[row as usize].locks(coefficient);
                [0, 1].map(|way| bits[way] | if locks[way] { bit(row) } else { 0 })
            })
        };
        let signatures: Vec<[u64; 2]> = columns.lines().map(signature).collect();
        let mut work_limit = WorkLimit::new(WORK_PER_NONZERO, columns.nonzeros(), meter);
        for worse in 0..presolver.width() {
            if !presolver.is_live(worse) || presolver.lower[worse].is_infinite() {
                continue;
            }
            // A dominating column is in every row that down-locks this one.
            let rows = columns.line(worse).iter().map(|&(row, coefficient)| (row as usize, coefficient));
            let rows = rows.filter(|&(row, coefficient)| is_packing[row] || presolver.rows[row].locks(coefficient)[0]);
            let Some((row, _)) = rows.min_by_key(|&(row, _)| (!is_packing[row], presolver.rows[row].entries.len()))
            else {
                continue;
            };
            let mut work = 3 * presolver.rows[row].entries.len();
            let dominates = |(better, _): (usize, f64)| {
                let ([down, up], [our_down, our_up]) = (signatures[better], signatures[worse]);
                (up & !our_up) | (our_down & !down) == 0
                    && better != worse
                    && presolver.is_live(better)
                    && (is_packing[row] || presolver.upper[better] == f64::INFINITY)
                    && presolver.integer[better] == presolver.integer[worse]
                    && presolver.costs.iter().all(|costs| costs[better] <= costs[worse])
                    && {
                        work += 10 * columns.line(worse).len();
                        is_harmless(columns.line(better), columns.line(worse), presolver)
                    }
            };
            if presolver.rows[row].terms().any(dominates) {
                presolver.restrict(worse, [presolver.lower[worse]; 2])?;
                work_limit.earn(10 * work);
            }
            if !work_limit.spend(work, meter) {
                break;
            }
        }
        Ok(())
    }
}

/// Whether adding 1 to one column and subtracting 1 from the other keeps every row satisfied.
fn is_harmless<'a>(mut raised: &'a [Entry], mut lowered: &'a [Entry], presolver: &Presolver) -> bool {
    while let Some(row) = raised.first().into_iter().chain(lowered.first()).map(|entry| entry.0).min() {
        let [up, down] = [&mut raised, &mut lowered].map(|line| match line.split_first() {
            Some((entry, rest)) if entry.0 == row => {
                *line = rest;
                entry.1
            }
            _ => 0.0,
        });
        if up != down && presolver.rows[row as usize].locks(up - down)[1] {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::DominatedColumns;

    #[test]
    fn a_heavier_and_costlier_choice_goes() {
        let rows: Rows = &[(1.0, &[1.0; 3], 1.0), (-INFINITY, &[2.0, 3.0, 4.0, 5.0], 7.0)];
        let presolver = reduced(&DominatedColumns, 4, &[BINARY; 4], rows, [&[1.0, 1.0, 2.0], &[4.0, 5.0, 3.0]]);
        assert_eq!(presolver.upper, [1.0, 0.0, 1.0, 1.0]);
    }

    #[test]
    fn the_better_column_must_have_room() {
        for (upper, expected) in [(INFINITY, 0.0), (3.0, 9.0)] {
            let rows: Rows = &[(5.0, &[1.0, 1.0], INFINITY)];
            let presolver =
                reduced(&DominatedColumns, 0, &[[0.0, upper], [0.0, 9.0]], rows, [&[1.0, 2.0], &[1.0, 1.0]]);
            assert_eq!(presolver.upper[1], expected);
        }
    }
}
