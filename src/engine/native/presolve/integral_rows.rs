//! Scales a row of integer columns to coprime integral coefficients, and rounds its sides.

use super::presolver::Presolver;
use super::row::Row;
use crate::engine::native::domain::Infeasible;
use crate::engine::objective::Step;
use crate::engine::tolerance::{FEASIBILITY, SUM_ROUNDING, fractionality};

/// If scaling gives larger coefficients, the row may consist of rounded fractions.
const LARGEST_COUNT: f64 = 1e5;
/// The largest integer that the smallest of those fractions is scaled to.
const MOST_PARTS: u32 = 100;

impl Presolver {
    /// `moved` is the absolute sum of the fixed terms that were just moved into its sides.
    pub fn make_integral(&self, row: &mut Row, moved: f64) -> Result<(), Infeasible> {
        let noise = std::mem::take(&mut row.noise);
        (row.lower, row.upper) = (row.lower - noise, row.upper + noise);
        let mut size = 1.0;
        if !row.entries.iter().all(|entry| entry.1.abs() == 1.0) {
            let coefficients: Vec<f64> = row.entries.iter().map(|entry| entry.1).collect();
            let found = Step::find(&coefficients);
            let is_small = found.as_ref().is_some_and(|found| found.1.iter().all(|count| count.abs() <= LARGEST_COUNT));
            if is_small || self.replace_rounded_fractions(row, moved).is_none() {
                let Some((step, counts)) = found else { return Ok(()) };
                row.entries.iter_mut().zip(counts).for_each(|(entry, count)| entry.1 = count);
                size = step.size();
            }
        }
        let slack =
            |side: f64| if side.is_finite() { (SUM_ROUNDING * (side.abs() + moved) / size).min(0.25) } else { 0.0 };
        (row.lower, row.upper) =
            ((row.lower / size - slack(row.lower)).ceil(), (row.upper / size + slack(row.upper)).floor());
        if row.lower > row.upper { Err(Infeasible) } else { Ok(()) }
    }

    /// Rounds a multiple of the row to small integers, if that admits the same integer points within the bounds.
    fn replace_rounded_fractions(&self, row: &mut Row, moved: f64) -> Option<()> {
        let smallest = row.terms().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min);
        let is_near = |count: f64| count.abs() <= LARGEST_COUNT && fractionality(count) <= FEASIBILITY * count.abs();
        let mut factors = (1..=MOST_PARTS).map(|parts| f64::from(parts) / smallest);
        let factor = factors.find(|factor| row.terms().all(|term| is_near(factor * term.1)))?;
        // The least and the greatest change in activity from rounding the coefficients.
        let (mut errors, mut magnitude) = ([0.0; 2], factor * moved);
        for (j, coefficient) in row.terms() {
            let count = factor * coefficient;
            let [a, b] = self.bounds(j).map(|bound| (count - count.round()) * bound);
            errors = [errors[0] + a.min(b), errors[1] + a.max(b)];
            magnitude += count.abs() * self.lower[j].abs().max(self.upper[j].abs());
        }
        let rounded = |(sign, side): (f64, f64)| {
            let margin = SUM_ROUNDING * (magnitude + (factor * side).abs());
            let [a, b] = errors.map(|error| factor * side - sign * error);
            let [least, most] = [a.min(b) - margin, a.max(b) + margin].map(f64::floor);
            (least == most).then_some((sign, least))
        };
        for (sign, side) in row.sides().map(rounded).collect::<Option<Vec<_>>>()? {
            row.set_side(sign, side);
        }
        row.entries.iter_mut().for_each(|entry| entry.1 = (factor * entry.1).round());
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::row_bounds::RowBounds;
    use super::super::testing::*;

    #[test]
    fn a_common_factor_is_divided_out() {
        let presolver = reduced(&RowBounds, 2, &[[0.0, 3.0]; 2], &[(-INFINITY, &[0.4, 0.6], 2.1)], FREE);
        assert_eq!(dense(&presolver), [(-INFINITY, vec![2.0, 3.0], 10.0)]);
    }

    #[test]
    fn rounded_thirds_become_integral_unless_their_error_can_add_up() {
        let rows: Rows = &[(0.0, &[0.333_333_33, 0.666_666_67, -1.0], 0.0)];
        assert_eq!(dense(&reduced(&RowBounds, 3, &[[0.0, 9.0]; 3], rows, FREE)), [(0.0, vec![1.0, 2.0, -3.0], 0.0)]);
        assert_eq!(reduced(&RowBounds, 3, &[[0.0, 1e4]; 3], rows, FREE).rows[0].coefficient(0), 33_333_333.0);
    }
}
