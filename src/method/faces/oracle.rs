//! Weighted sums by the general engine, which takes over where the LP solvers are in doubt or are turned off.

use crate::engine::{End, Meter, Native, Shared, Wanted};
use crate::front::general::{ManyPoint, Vector};

/// The best outcome by `weights`, and a proven lower bound on that sum. None if the model is infeasible.
pub fn support(
    solver: &mut Native,
    shared: &Shared,
    weights: Vector,
    meter: &mut Meter,
) -> Result<Option<(ManyPoint, f64)>, End> {
    let Some(best) = minimise(solver, shared, weights, meter)? else { return Ok(None) };
    // The search proves only that nothing is better by the resolution there, and the dual bound is mostly closer.
    let resolutions = shared.problem.all_resolutions.iter().zip(&*best.at);
    let searched = weights.dot(&Vector::from_iter(resolutions.map(|(resolution, &value)| resolution.better(value))));
    let level = solver.relax(&weights, meter).map_or(searched, |relaxed| searched.max(relaxed.floor.level));
    Ok(Some((best, level)))
}

/// An outcome that is best by `weights`, or any one if they are all 0. None if the model is infeasible.
pub fn minimise(
    solver: &mut Native,
    shared: &Shared,
    weights: Vector,
    meter: &mut Meter,
) -> Result<Option<ManyPoint>, End> {
    let anywhere = Vector::infinite(weights.len());
    let wanted = if weights.iter().any(|&weight| weight > 0.0) { Wanted::Best } else { Wanted::Any };
    match solver.search_boxes(&shared.query(weights, anywhere, wanted), u64::MAX, meter).0 {
        Some(End::Proved) => Ok(shared.general().lock().best(1, &weights, &anywhere).pop()),
        end => Err(end.unwrap_or(End::Stopped)),
    }
}
