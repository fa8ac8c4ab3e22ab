//! Finds a few representative outcomes, by repeatedly splitting the largest region near its middle.

use super::chebyshev::parts_around;
use crate::engine::{Criterion, End};
use crate::front::{OpenRegion, Resolution};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// An outcome within this share of a region's worst sides is taken only if there is no other.
const MARGIN: f64 = 0.3;

pub struct Spread;

impl Strategy for Spread {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let state = worker.state;
        if is_covered(region, state) {
            return Ok(Left::Open(*region));
        }
        // A weighted sum is much faster than a norm, and the limits keep its optimum near the middle.
        let (resolutions, sides) = (state.resolutions(), region.sides());
        let criterion = Criterion::untied_sum([sides[1], sides[0]], sides, resolutions);
        worker.state.run.announce(&criterion.weights());
        let whole = resolutions.better(region.worst);
        let inset = |k: usize| {
            if resolutions.0[k] == Resolution::Step { (MARGIN * sides[k]).floor() } else { MARGIN * sides[k] }
        };
        let middle = [0, 1].map(|k| whole[k] - inset(k));
        let mut point = worker.minimise(criterion, middle, Some(region.worst))?;
        if point.is_none() && middle != whole {
            point = worker.minimise(criterion, whole, Some(region.worst))?;
        }
        Ok(parts_around(region, point, state))
    }

    fn priority(&self, region: &OpenRegion, _: u64, state: &PlanarState) -> f64 {
        size(region, state)
    }

    fn is_sequential(&self) -> bool {
        true
    }

    fn has_enough(&self, state: &PlanarState) -> bool {
        has_enough(state)
    }
}

pub fn size(region: &OpenRegion, state: &PlanarState) -> f64 {
    let [width, height] = state.shares(region);
    width.hypot(height)
}

pub fn has_enough(state: &PlanarState) -> bool {
    state.run.settings.max_outcomes.is_some_and(|most| state.record().chosen.len() >= most)
}

/// Whether both sides of the region are at most `coverage` times the objective's range.
pub fn is_covered(region: &OpenRegion, state: &PlanarState) -> bool {
    state.run.settings.coverage.is_some_and(|coverage| state.shares(region).iter().all(|&share| share <= coverage))
}
