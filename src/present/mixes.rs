//! Convex combinations of a front's outcomes, as on a face.

use crate::front::general::Vector;
use crate::{Method, Model, Sense, Settings, solve};

/// The shares of the `points` in a mix that is at most `limits`, which may be infinite. It has the least sum by the
/// first of `weights`, and then by the second. None if there is none.
pub fn best_mix(points: &[Vector], limits: &Vector, weights: &[Vector]) -> Option<Vec<(usize, f64)>> {
    let mut lp = Model::new();
    let sum = lp.add_row("", 1.0, 1.0, &[]).ok()?;
    points.iter().try_for_each(|_| lp.add_column("", 0.0, 1.0, false, &[(sum, 1.0)]).map(drop)).ok()?;
    for (k, limit) in limits.iter().enumerate().filter(|item| *item.1 < f64::INFINITY) {
        // Measured from the limit, and by the room under it, so that the LP's tolerance is a share of that.
        let room = points.iter().map(|at| limit - at[k]).fold(0.0, f64::max);
        let excess = |at: &Vector| if room > 0.0 { (at[k] - limit) / room } else { f64::from(at[k] > *limit) };
        lp.add_row("", f64::NEG_INFINITY, 0.0, &Vec::from_iter(points.iter().map(excess).enumerate())).ok()?;
    }
    for weights in weights {
        let least = points.iter().map(|at| weights.dot(at)).fold(f64::INFINITY, f64::min);
        let costs = Vec::from_iter(points.iter().map(|at| weights.dot(at) - least).enumerate());
        lp.add_objective("", Sense::Minimise, &costs).ok()?;
    }
    let best = solve(&lp, &Settings { method: Method::Lexicographic, ..Settings::default() }).ok()?.outcomes.pop()?;
    Some(best.solution.nonzeros().filter(|share| share.1 > 0.0).collect())
}

/// Whether some mix of the `points` is at most `limits`.
pub fn has_mix(points: &[Vector], limits: &Vector) -> bool {
    let is_possible = (0..limits.len()).all(|k| points.iter().any(|at| at[k] <= limits[k]));
    is_possible && best_mix(points, limits, &[limits.map(|_| 0.0)]).is_some()
}
