//! A few outcomes that stand for the whole front: the widest gap is split in its middle, again and again.

use super::chebyshev::parts_around;
use crate::engine::{Criterion, End};
use crate::front::{OpenRegion, Resolution};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// The share of a gap, at either end, in which an outcome is taken only if there is no other.
const MARGIN: f64 = 0.3;

pub struct Spread;

impl Strategy for Spread {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let state = worker.state;
        if is_covered(region, state) {
            return Ok(Left::Open(*region));
        }
        // A weighted sum is far cheaper than a norm, and limits keep its optimum near the middle.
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
        let [width, height] = state.shares(region);
        width.hypot(height)
    }

    fn is_sequential(&self) -> bool {
        true
    }

    fn has_enough(&self, state: &PlanarState) -> bool {
        state.run.settings.max_outcomes.is_some_and(|most| state.record().chosen.len() >= most)
    }
}

/// Whether all of the region is within the asked share of each objective's range from either flank.
pub fn is_covered(region: &OpenRegion, state: &PlanarState) -> bool {
    state.run.settings.coverage.is_some_and(|coverage| state.shares(region).iter().all(|&share| share <= coverage))
}
