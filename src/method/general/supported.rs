//! The extreme supported outcomes, by the dual form of Benson's algorithm (Ehrgott, Löhne and Shao, 2012). Solving the
//! weighted sum of a facet of the known outcomes' hull confirms that facet or cuts it off.

use super::worker::Worker;
use crate::engine::{End, Wanted};
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Vector};
use crate::method::hull::Hull;

/// This many outcomes with the least floating-point scores are compared exactly.
const CANDIDATES: usize = 32;

/// Chooses every extreme supported outcome.
pub fn choose(worker: &mut Worker) -> Result<(), End> {
    let (state, anywhere) = (worker.state, worker.state.anywhere());
    let Some(first) = worker.minimise(&worker.even_weights(), &anywhere)? else { return Ok(()) };
    let resolutions = &state.run.problem.all_resolutions;
    // Each facet knows whether it is confirmed.
    let mut hull = Hull::<bool>::new(&first.at, &Vector::from_fn(state.width(), |k| resolutions[k].at(first.at[k])));
    let mut points = vec![first];
    while let Some(index) = hull.facets().iter().position(|facet| !facet.known) {
        let facet = &hull.facets()[index];
        let weights = facet.weights;
        worker.search(&weights, &anywhere, Wanted::Best)?;
        let candidates = state.archive().best(CANDIDATES, &weights, &anywhere);
        let is_under = |point: &ManyPoint| {
            let noise = Vector::from_fn(weights.len(), |k| {
                if resolutions[k] == Resolution::Step { 0.0 } else { 2.0 * resolutions[k].at(point.at[k]) }
            });
            hull.excess(facet, &point.at) < -weights.score(&noise)
        };
        match candidates.into_iter().find(is_under) {
            Some(point) => {
                let point = if weights.contains(&0.0) { worker.undominated(point)? } else { point };
                hull.add(&point.at, &mut |work| worker.meter.spend(work)).then_some(()).ok_or(End::Stopped)?;
                points.push(point);
            }
            None => hull.facets_mut().0[index].known = true,
        }
    }
    points.into_iter().zip(hull.vertices()).filter(|item| item.1).for_each(|item| state.choose(item.0));
    Ok(())
}
