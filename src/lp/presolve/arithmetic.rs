//! Sums that cancel, and intervals.

use crate::lp::tolerance::presolve::CANCELLED;

/// `a + b`, or 0 if that is only their rounding.
pub fn cancelling_sum(a: f64, b: f64) -> f64 {
    if (a + b).abs() <= CANCELLED * b.abs() { 0.0 } else { a + b }
}

/// The least and the greatest of `factor` times an interval.
pub fn times([lower, upper]: [f64; 2], factor: f64) -> [f64; 2] {
    if factor > 0.0 { [factor * lower, factor * upper] } else { [factor * upper, factor * lower] }
}

/// The same for a quotient.
pub fn over([lower, upper]: [f64; 2], divisor: f64) -> [f64; 2] {
    if divisor > 0.0 { [lower / divisor, upper / divisor] } else { [upper / divisor, lower / divisor] }
}

/// `a + b`, rounded down.
pub fn lower_sum(a: f64, b: f64) -> f64 {
    a + b - f64::EPSILON * (a.abs() + b.abs())
}
