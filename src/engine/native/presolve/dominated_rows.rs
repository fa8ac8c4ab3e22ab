//! Drops a side of a row if the bounds and a multiple of another row, whose columns are a superset, imply it.

use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::tolerance::WIDEST_TRUSTED_RATIO;

const WORK_PER_NONZERO: usize = 40;
const MOST_WORK_FOR_A_ROW: usize = 1_000_000;

pub struct DominatedRows;

impl Reduction for DominatedRows {
    fn name(&self) -> &'static str {
        "dominated-rows"
    }

    fn timing(&self) -> Timing {
        Timing::Seldom
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let columns = presolver.columns(meter);
        let signatures: Vec<u64> = presolver.rows.iter().map(Row::signature).collect();
        let activities: Vec<_> = presolver.rows.iter().map(|row| presolver.activity(row)).collect();
        let mut work_limit = WorkLimit::new(WORK_PER_NONZERO, columns.nonzeros(), meter);
        for index in 0..presolver.rows.len() {
            let row = &presolver.rows[index];
            let shortest = row.terms().min_by_key(|term| columns.line(term.0).len());
            let Some((key, own)) = shortest.filter(|_| !row.is_equation()) else { continue };
            let mut work = 3 * columns.line(key).len();
            let is_implied = |&(sign, side): &(f64, f64)| {
                columns.line(key).iter().any(|&(other, theirs)| {
                    let other = other as usize;
                    if signatures[index] & !signatures[other] != 0 || other == index {
                        return false;
                    }
                    work += 30 * row.entries.len();
                    let (factor, wider) = (sign * own / theirs, &presolver.rows[other]);
                    let room = if factor > 0.0 {
                        wider.upper - activities[other].least()
                    } else {
                        wider.lower - activities[other].greatest()
                    };
                    work < MOST_WORK_FOR_A_ROW
                        && room.is_finite()
                        && greatest(row, sign, wider, factor, factor * room, presolver) <= side
                })
            };
            if let Some((sign, _)) = row.sides().find(is_implied) {
                presolver.rows[index].set_side(sign, f64::INFINITY);
                presolver.changes += 1;
                work_limit.earn(2 * work);
            }
            if !work_limit.spend(work, meter) {
                break;
            }
        }
        Ok(())
    }
}

/// An upper bound on `sign * row`, given that `factor * wider` is at most `room` above its minimum activity.
fn greatest(row: &Row, sign: f64, wider: &Row, factor: f64, room: f64, presolver: &Presolver) -> f64 {
    let (mut sum, mut magnitude, mut smallest) = (room, room.abs(), f64::INFINITY);
    for (j, coefficient) in row.terms() {
        let (theirs, bounds) = (factor * wider.coefficient(j), presolver.bounds(j));
        let at = |weight: f64, is_peak: bool| {
            if weight == 0.0 { 0.0 } else { weight * bounds[usize::from((weight > 0.0) == is_peak)] }
        };
        let terms = [at(sign * coefficient - theirs, true), at(theirs, false)];
        sum += terms[0] + terms[1];
        magnitude += terms[0].abs() + terms[1].abs();
        smallest = smallest.min(coefficient.abs());
    }
    let sides = wider.sides().map(|side| (factor * side.1).abs()).sum::<f64>();
    if magnitude + sides <= WIDEST_TRUSTED_RATIO * smallest { sum } else { f64::INFINITY }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::DominatedRows;

    #[test]
    fn a_variable_bound_goes_if_a_longer_row_is_as_tight() {
        let rows: Rows = &[
            (-INFINITY, &[-5.0, 1.0], 0.0),
            (-INFINITY, &[-4.0, 0.0, 1.0], 0.0),
            (0.0, &[10.0, -2.0, -2.0], INFINITY),
        ];
        let presolver = reduced(&DominatedRows, 1, &[BINARY, [0.0, 9.0], [0.0, 9.0]], rows, FREE);
        assert_eq!(Vec::from_iter(presolver.rows.iter().map(|row| row.is_removed())), [true, false, false]);
    }
}
