//! One Pareto outcome: for a weighted sum, for a Chebyshev weight, or lexicographically.

use super::chebyshev::nearest;
use crate::engine::{Criterion, End, Step};
use crate::front::{NO_LIMIT, OpenRegion, Point};
use crate::method::planar::worker::Worker;
use crate::model::Method;

/// None if the model is infeasible.
pub fn solve(worker: &mut Worker) -> Result<Option<Point>, End> {
    let (state, settings) = (worker.state, worker.state.run.settings);
    let weights = [0, 1].map(|k| state.run.weights()[k]);
    if let Some(ignored) = weights.iter().position(|&weight| weight == 0.0) {
        return worker.lexicographic(1 - ignored, NO_LIMIT);
    } else if settings.method == Method::WeightedSum {
        worker.state.run.announce(&weights);
        let integral = Step::find(&weights).map_or(weights, |(_, counts)| [counts[0], counts[1]]);
        return worker.minimise(Criterion::sum(integral, state.resolutions()), NO_LIMIT, None);
    }
    let Some(left) = worker.lexicographic(0, NO_LIMIT)? else { return Ok(None) };
    let right = worker.lexicographic(1, NO_LIMIT)?.unwrap_or_else(|| left.clone());
    let utopia = [left.at[0], right.at[1]];
    state.run.announce_utopia(&utopia);
    let worst = [state.resolutions().0[0].worse(right.at[0]), state.resolutions().0[1].worse(left.at[1])];
    Ok(nearest(&OpenRegion::new(utopia, worst), weights, utopia, worker)?.or(Some(left)))
}
