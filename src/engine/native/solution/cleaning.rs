//! Takes the simplex's rounding out of a solution. A slack of 1e-8 is nothing to its row, but times a penalty it would
//! move the outcome.

use super::completion::Completion;
use crate::engine::reading::Place;
use crate::engine::tolerance::{ARITHMETIC_NOISE, CONTINUOUS_ERROR, SUM_ROUNDING};
use crate::front::{BasisStatus, Point, Solution};

impl Completion<'_> {
    /// From the solved LP. Clean values are tried first, but only the check decides. On failure, the row that is broken.
    pub(super) fn cleanest_point(&mut self) -> Result<Point, Option<Place>> {
        let values = self.lp.simplex.refined_point();
        let (simplex, problem) = (&self.lp.simplex, &self.shared.problem);
        // A basic value takes its error from the largest terms of the rows, by way of its own largest entry.
        let weight = |j: usize| {
            let entries = simplex.column(j).iter().filter(|entry| entry.0 as usize >= self.lp.first_constraint());
            entries.map(|entry| entry.1.abs()).reduce(f64::max).unwrap_or(1.0)
        };
        let basic = simplex.basis().iter().map(|&j| j as usize).filter(|&j| j < simplex.width());
        let row_noise = SUM_ROUNDING * basic.fold(0.0, |most, j| (values[j].abs() * weight(j)).max(most));
        let solution = |is_cleaned: bool| {
            let continuous = self.problem.continuous.iter().enumerate().map(|(ours, &j)| {
                let (value, scale) = (values[ours], self.lp.column_scale[ours]);
                let noise = if simplex.statuses()[ours] == BasisStatus::Basic { row_noise / weight(ours) } else { 0.0 };
                let mut bounds = [simplex.lower()[ours], simplex.upper()[ours], 0.0].into_iter();
                let value = match bounds.find(|bound| (value - bound).abs() <= CONTINUOUS_ERROR + noise) {
                    _ if !is_cleaned => value * scale,
                    Some(bound) => tidied(bound * scale, 0.0, problem.reading.units.column(j)),
                    None => tidied(value * scale, noise * scale, problem.reading.units.column(j)),
                };
                (j, value.max(problem.reading.columns[j].lower).min(problem.reading.columns[j].upper))
            });
            Solution::from_nonzeros(self.given.iter().flat_map(Solution::nonzeros).chain(continuous))
        };
        let cleaned = solution(true);
        (problem.check(cleaned.clone()).or_else(|| problem.check(solution(false))).ok_or(None::<Place>))
            .or_else(|_| problem.check_within_tolerance(cleaned))
            .or_else(|_| problem.check_within_tolerance(solution(false)))
    }
}

/// Rounds away `noise`, and that in the last three digits, where that leaves a short decimal.
fn tidied(value: f64, noise: f64, unit: f64) -> f64 {
    let noise = noise.max(ARITHMETIC_NOISE * value.abs().max(10.0 * unit.min(1.0)));
    // With much noise, nearly any value would pass for a long decimal.
    let places = if noise < 1e-8 { 1e6 } else { 1e3 };
    let rounded = (value * places).round() / places;
    if (rounded - value).abs() <= noise { rounded } else { value }
}
