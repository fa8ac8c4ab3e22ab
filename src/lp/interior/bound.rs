//! The bound that any multipliers prove (Neumaier and Shcherbina, 2004), with the same steps on trust as the simplex takes.

use crate::lp::tolerance::proof::{DUAL_NOISE, FAR, IDLE, NEAR, ROUNDING};
use crate::lp::tolerance::{CANCELLED, OPTIMALITY};
use crate::lp::{PreciseSum, Program};

/// The slope that the rounding of these multipliers may account for.
pub fn dual_noise(duals: &[f64]) -> f64 {
    (DUAL_NOISE * duals.iter().fold(0.0, |most, dual| dual.abs().max(most))).min(2.0 * OPTIMALITY)
}

impl Program {
    /// A lower bound on `costs . x`. `point` is nearly optimal, and says how large the variables are.
    pub fn dual_bound(&self, costs: &[f64], duals: &[f64], point: &[f64]) -> f64 {
        let (width, values) = (self.width(), self.with_activities(point));
        let is_missing = |variable: usize, slope: f64| {
            (if slope > 0.0 { self.lower[variable] } else { self.upper[variable] }).is_infinite()
        };
        let duals = Vec::from_iter((width..).zip(duals).map(|(v, &dual)| if is_missing(v, dual) { 0.0 } else { dual }));
        let of_column = |(line, &cost): (&[(u32, f64)], &f64)| {
            let terms = line.iter().map(|&(row, entry)| entry * duals[row as usize]);
            terms.fold([cost, cost.abs()], |[slope, size], term| [slope - term, size + term.abs()])
        };
        let slopes =
            Vec::from_iter(self.columns.lines().zip(costs).map(of_column).chain(duals.iter().map(|y| [*y, y.abs()])));
        let noise = dual_noise(&duals);
        let largest_value = values.iter().fold(1.0, |most, value| value.abs().max(most));
        let (mut sum, mut error) = (PreciseSum::default(), 0.0);
        for (variable, ([slope, size], value)) in slopes.into_iter().zip(values).enumerate() {
            let (bounds, own_size) = ([self.lower[variable], self.upper[variable]], 1.0 + value.abs());
            let (mut at, other) = (bounds[usize::from(slope <= 0.0)], bounds[usize::from(slope > 0.0)]);
            let trusted = match slope.abs() {
                _ if (at - value).abs() <= IDLE * own_size => f64::INFINITY,
                steepness if steepness <= CANCELLED * size => NEAR * own_size,
                steepness if steepness <= noise => FAR * largest_value,
                _ => f64::INFINITY,
            };
            at = at.max(value - trusted).min(value + trusted);
            // Where rounding may have turned the slope, the least lies at the other bound.
            let is_turned = slope.abs() <= ROUNDING * size;
            let reach = if is_turned { other.abs().min(IDLE * own_size) } else { 0.0 };
            sum.add(slope * at);
            error += size * at.abs().max(if other.is_finite() { reach } else { 0.0 });
        }
        let bound = sum.total() - ROUNDING * error;
        if bound.is_nan() { f64::NEG_INFINITY } else { bound }
    }
}
