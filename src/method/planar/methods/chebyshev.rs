//! The weighted Chebyshev algorithm (Ralphs, Saltzman and Wiecek, 2006).
//!
//! Each subproblem is limited to the box between two neighbours, which are therefore adjacent exactly if it is
//! infeasible. Neither the rounding of a weight nor the size of the perturbation can hide an outcome.

use crate::engine::{Criterion, End, SUM_ROUNDING};
use crate::front::{OpenRegion, Pair, Point, Resolution};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;
use crate::model::{Engine, SearchOrder, TieBreak};

pub struct Chebyshev;

impl Strategy for Chebyshev {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let origin = utopia(region, worker.state);
        let weights = [region.worst[1] - origin[1], region.worst[0] - origin[0]];
        let point = nearest(region, weights, origin, worker)?;
        point.iter().try_for_each(|point| worker.refuse_segment(point))?;
        Ok(parts_around(region, point, worker.state))
    }

    fn priority(&self, _: &OpenRegion, age: u64, state: &PlanarState) -> f64 {
        by_search_order(age, state)
    }
}

pub fn by_search_order(age: u64, state: &PlanarState) -> f64 {
    if state.run.settings.search_order == SearchOrder::Lifo { age as f64 } else { -(age as f64) }
}

pub fn utopia(region: &OpenRegion, state: &PlanarState) -> Pair {
    let ideal = state.resolutions().better(region.best);
    state.extent().map_or(ideal, |[best, _]| [0, 1].map(|k| best[k].min(ideal[k])))
}

pub fn parts_around(region: &OpenRegion, point: Option<Point>, state: &PlanarState) -> Left {
    point.iter().for_each(|point| state.choose(point));
    Left::Parts(point.map_or(Vec::new(), |point| region.around(point.at, state.resolutions()).into()))
}

/// A Pareto outcome with the least weighted Chebyshev distance from `origin`, of those better than the region's worst
/// corner. Both weights are positive.
pub fn nearest(region: &OpenRegion, weights: Pair, origin: Pair, worker: &mut Worker) -> Result<Option<Point>, End> {
    let (settings, resolutions) = (worker.state.run.settings, worker.state.resolutions());
    let weights = weights.map(|weight| weight / (weights[0] + weights[1]));
    let (limit, span) = (resolutions.better(region.worst), region.sides()[0] + region.sides()[1]);
    // Across the whole box, the perturbation adds less than one step adds to the norm.
    let safe_rho =
        0.5 * (weights[0] * resolutions.0[0].at(limit[0])).min(weights[1] * resolutions.0[1].at(limit[1])) / span;
    let rho = if settings.tie_break == TieBreak::Perturbation { settings.rho.unwrap_or(safe_rho) } else { 0.0 };
    let norm = Criterion::Norm { weights, origin, rho };
    worker.state.run.announce(&weights);
    let Some(point) = worker.minimise(norm, limit, None)? else { return Ok(None) };
    // The perturbation is sure to break ties only in the native engine, with steps, between two Pareto outcomes.
    // Otherwise a second solve removes weakly dominated outcomes.
    if rho > 0.0 && resolutions.are_steps() && settings.engine != Engine::Cbc && region.floor.is_none() {
        return Ok(Some(point));
    }
    let distance = Criterion::Norm { weights, origin, rho: 0.0 }.score(point.at);
    let held = [0, 1].map(|k| match resolutions.0[k] {
        Resolution::Step => origin[k] + (distance / weights[k] * (1.0 + SUM_ROUNDING)).floor(),
        _ => origin[k] + distance / weights[k],
    });
    let sum =
        Criterion::untied_sum(if resolutions.are_steps() { [1.0; 2] } else { weights }, region.sides(), resolutions);
    let held = [0, 1].map(|k| held[k].min(limit[k]).max(point.at[k]));
    Ok(Some(worker.minimise(sum, held, Some(point.at))?.unwrap_or(point)))
}
