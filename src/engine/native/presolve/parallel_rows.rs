//! Rows that are multiples of each other become one.

use super::hash::{Map, mix};
use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::tolerance::{PRESOLVE_ERROR, PRODUCT_ROUNDING};

pub struct ParallelRows;

impl Reduction for ParallelRows {
    fn name(&self) -> &'static str {
        "parallel-rows"
    }

    fn timing(&self) -> Timing {
        Timing::Often
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let mut first: Map<u64, usize> = Map::with_capacity_and_hasher(presolver.rows.len(), Default::default());
        for index in 0..presolver.rows.len() {
            let (earlier, [row, ..]) = presolver.rows.split_at_mut(index) else { break };
            if !meter.spend(100) {
                break;
            }
            let Some(&(_, lead)) = row.entries.first() else { continue };
            // Single precision hides the rounding error of the division.
            let hash = row
                .entries
                .iter()
                .fold(0, |hash, &(j, a)| mix(hash ^ u64::from(j), u64::from(((a / lead) as f32).to_bits())));
            if earlier.get_mut(*first.entry(hash).or_insert(index)).is_some_and(|kept| absorb(kept, row)) {
                row.remove();
                presolver.changes += 1;
            }
        }
        Ok(())
    }
}

/// Intersects the sides of `kept` with those of `row`, if they are parallel and the sides cross by no more than rounding.
fn absorb(kept: &mut Row, row: &Row) -> bool {
    let factor = kept.entries[0].1 / row.entries[0].1;
    let is_same = |((i, a), (j, b)): ((usize, f64), (usize, f64))| {
        i == j && (a - factor * b).abs() <= 0.25 * PRODUCT_ROUNDING * a.abs()
    };
    if kept.entries.len() != row.entries.len() || !kept.terms().zip(row.terms()).all(is_same) {
        return false;
    }
    let [lower, upper] =
        if factor > 0.0 { [row.lower, row.upper] } else { [row.upper, row.lower] }.map(|side| factor * side);
    let (lower, upper) = (lower.max(kept.lower), upper.min(kept.upper));
    if lower - upper > (PRESOLVE_ERROR * kept.entries[0].1.abs()).min(PRODUCT_ROUNDING * upper.abs()) {
        return false;
    }
    (kept.lower, kept.upper, kept.noise) = (lower.min(upper), upper, kept.noise.max(factor.abs() * row.noise));
    kept.is_edited = true;
    true
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::ParallelRows;

    #[test]
    fn opposite_rows_become_a_range() {
        let rows: Rows =
            &[(-INFINITY, &[1.0, 2.0], 8.0), (-INFINITY, &[-3.0, -6.0], -6.0), (1.0, &[1.0, 3.0], INFINITY)];
        let presolver = reduced(&ParallelRows, 0, &[[0.0, 9.0]; 2], rows, FREE);
        assert_eq!(dense(&presolver), [(2.0, vec![1.0, 2.0], 8.0), (1.0, vec![1.0, 3.0], INFINITY)]);
    }
}
