//! The only continuous column of an equation is integral if its coefficient divides all others and the right-hand side.

use super::presolver::{Presolver, Reduction, Timing};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::tolerance::{CONTINUOUS_ERROR, PRODUCT_ROUNDING, fractionality};

const LARGEST_COUNT: f64 = 1e4;
/// A bound this far from an integer is not a rounded integer.
const CLEAR_DISTANCE: f64 = 1e-3;

pub struct ImpliedIntegers;

impl Reduction for ImpliedIntegers {
    fn name(&self) -> &'static str {
        "implied-integers"
    }

    fn timing(&self) -> Timing {
        Timing::Often
    }

    fn apply(&self, presolver: &mut Presolver, _: &mut Meter) -> Result<(), Infeasible> {
        let mut is_new = vec![false; presolver.width()];
        for index in 0..presolver.rows.len() {
            let row = &presolver.rows[index];
            let mut continuous = row.terms().filter(|term| row.is_equation() && !presolver.integer[term.0]);
            let (Some((j, pivot)), None) = (continuous.next(), continuous.next()) else { continue };
            drop(continuous);
            let is_multiple = |number: f64| {
                let count = number / pivot;
                count.abs() <= LARGEST_COUNT && fractionality(count) <= PRODUCT_ROUNDING * count.abs()
            };
            // A bound just short of an integer would be rounded outwards.
            let is_clear = |bound: f64| !(CONTINUOUS_ERROR..CLEAR_DISTANCE).contains(&fractionality(bound));
            if presolver.is_live(j)
                && presolver.units.column(j) == 1.0
                && is_multiple(row.upper)
                && row.terms().all(|term| is_multiple(term.1))
                && presolver.bounds(j).into_iter().all(is_clear)
            {
                presolver.integer[j] = true;
                presolver.restrict(j, presolver.bounds(j))?;
                (presolver.implied_lower[j], presolver.implied_upper[j]) = (presolver.lower[j], presolver.upper[j]);
                presolver.changes += 1;
                is_new[j] = true;
            }
        }
        for row in &mut presolver.rows {
            if row.terms().any(|term| is_new[term.0]) {
                // Only rows that were all-integer from the start have been relaxed by the feasibility tolerance.
                let size = row.terms().map(|term| term.1.abs()).fold(0.0, f64::max);
                row.add_noise(size, 1.0);
                row.is_edited = true;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::ImpliedIntegers;

    #[test]
    fn only_integer_multiples_make_a_column_integral() {
        let rows: Rows = &[(1.5, &[1.0, 0.5], 1.5), (1.0, &[1.0, 0.0, 2.0], 1.0)];
        let presolver = reduced(&ImpliedIntegers, 1, &[BINARY, [0.0, 7.5], [0.0, 7.5]], rows, FREE);
        assert_eq!((presolver.integer, presolver.upper), (vec![true, true, false], vec![1.0, 7.0, 7.5]));
    }
}
