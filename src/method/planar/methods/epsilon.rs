//! The epsilon-constraint sweep: the best first objective under a falling limit on the second.

use crate::engine::End;
use crate::front::{OpenRegion, Resolution};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// A taller share of the front is first cut at half its height. That gives threads a sweep each, and a stopped run
/// outcomes all along the front.
const TALLEST_SWEEP: f64 = 0.15;

pub struct Epsilon;

impl Strategy for Epsilon {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        split_at_first(region, worker.state.shares(region)[1] > TALLEST_SWEEP, worker)
    }

    fn priority(&self, region: &OpenRegion, _: u64, _: &PlanarState) -> f64 {
        region.sides()[1]
    }
}

/// Splits the region at its first outcome, or at the first in its lower half.
pub fn split_at_first(region: &OpenRegion, halves: bool, worker: &mut Worker) -> Result<Left, End> {
    let resolutions = worker.state.resolutions();
    let mut limit = resolutions.better(region.worst);
    if halves {
        let middle = 0.5 * (region.best[1] + region.worst[1]);
        limit[1] = limit[1].min(if resolutions.0[1] == Resolution::Step { middle.floor() } else { middle });
    }
    // Without steps, what lies just over the limit is still open.
    let over = if resolutions.0[1] == Resolution::Step { limit[1] + 1.0 } else { limit[1] };
    let is_whole = limit[1] == resolutions.0[1].better(region.worst[1]);
    let above = OpenRegion {
        best: [region.best[0], if is_whole { region.worst[1] } else { over.max(region.best[1]) }],
        ..*region
    };
    let Some(point) = worker.lexicographic(0, limit)? else { return Ok(Left::Parts(vec![above])) };
    worker.refuse_segment(&point)?;
    Ok(Left::Parts(vec![above.around(point.at, resolutions)[0], region.around(point.at, resolutions)[1]]))
}
