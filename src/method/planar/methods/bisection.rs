//! Finds a part of the front by bisecting the interval of Chebyshev weights between two neighbours until it is narrow.

use super::chebyshev::{by_search_order, nearest, parts_around, utopia};
use crate::engine::End;
use crate::front::OpenRegion;
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

pub struct Bisection;

impl Strategy for Bisection {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let state = worker.state;
        let (origin, units) = (utopia(region, state), [0, 1].map(|k| state.run.problem.scales[k].unit().abs()));
        // For each flank, the weight, in the model's units, that puts the vertex of the norm's level set on it.
        let [high, low] = region.flanks(state.resolutions()).map(|flank| {
            let distance = [0, 1].map(|k| (flank[k] - origin[k]).max(0.0) * units[k]);
            distance[1] / (distance[0] + distance[1])
        });
        if high - low < state.run.settings.bisection_width {
            return Ok(Left::Open(*region));
        }
        let middle = 0.5 * (low + high);
        let point = nearest(region, [middle * units[0], (1.0 - middle) * units[1]], origin, worker)?;
        Ok(parts_around(region, point, state))
    }

    fn priority(&self, _: &OpenRegion, age: u64, state: &PlanarState) -> f64 {
        by_search_order(age, state)
    }
}
