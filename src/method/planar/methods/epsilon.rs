//! The epsilon-constraint method: minimises the first objective under a falling limit on the second.

use crate::engine::End;
use crate::front::{OpenRegion, Resolution};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// A region that spans a larger share of the limited objective's range is halved first. That gives each thread a part, and
/// a stopped run outcomes all along the front.
const LONGEST_RUN: f64 = 0.15;

pub struct Epsilon;

impl Strategy for Epsilon {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        split_by_limit(region, 1, true, worker)
    }

    fn priority(&self, region: &OpenRegion, _: u64, _: &PlanarState) -> f64 {
        region.sides()[1]
    }
}

/// Splits the region at its lexicographic optimum under a limit on objective `k`. The limit is the region's worst side, or its
/// middle if the region is long and `may_halve`.
pub fn split_by_limit(region: &OpenRegion, k: usize, may_halve: bool, worker: &mut Worker) -> Result<Left, End> {
    let resolutions = worker.state.resolutions();
    let (mut limit, has_steps) = (resolutions.better(region.worst), resolutions.0[k] == Resolution::Step);
    // The part of the region that is beyond the limit.
    let mut beyond = *region;
    beyond.best[k] = region.worst[k];
    let middle = 0.5 * (region.best[k] + region.worst[k]);
    let middle = if has_steps { middle.floor() } else { middle };
    if may_halve && middle < limit[k] && worker.state.shares(region)[k] > LONGEST_RUN {
        limit[k] = middle;
        beyond.best[k] = region.best[k].max(if has_steps { middle + 1.0 } else { middle });
    }
    let Some(point) = worker.lexicographic(1 - k, limit)? else { return Ok(Left::Parts(vec![beyond])) };
    worker.refuse_segment(&point)?;
    // On the side of the point where objective `k` is worse, the solve has ruled out all that is within the limit.
    let mut parts = region.around(point.at, resolutions);
    parts[1 - k] = beyond.around(point.at, resolutions)[1 - k];
    Ok(Left::Parts(parts.into()))
}
