//! Finds the two lexicographic optima, the ends of the front, on two threads at once.

use std::ops::Range;
use std::sync::Mutex;

use super::state::PlanarState;
use super::worker::Worker;
use crate::engine::{Criterion, End, lock};
use crate::front::{NO_LIMIT, OpenRegion, Pair, Point};

/// Trees are small if iterations + nodes < `SMALL_TREE` * root iterations.
const SMALL_TREE: u64 = 10;

pub struct Ends {
    /// The open region that waits for an end. None once both are known.
    waiting: Mutex<Option<OpenRegion>>,
    /// The objectives whose ends no thread has begun to search for.
    unclaimed: Mutex<Range<usize>>,
    may_start_early: bool,
}

impl Ends {
    pub fn new(may_start_early: bool) -> Self {
        Self { waiting: Mutex::new(Some(OpenRegion::EVERYTHING)), unclaimed: Mutex::new(0..2), may_start_early }
    }

    pub fn claim(&self) -> Option<usize> {
        lock(&self.unclaimed).next()
    }

    /// Finds the end that is best in objective `first`, and shrinks the open region. Returns a region that is ready for
    /// steps.
    pub fn find(&self, first: usize, worker: &mut Worker) -> Result<Option<OpenRegion>, End> {
        let end = worker.lexicographic(first, NO_LIMIT)?;
        let (state, resolutions) = (worker.state, worker.state.resolutions());
        let mut waiting = lock(&self.waiting);
        let Some(region) = waiting.take() else { return Ok(None) };
        let Some(end) = end.filter(|end| resolutions.meet(end.at, resolutions.better(region.worst))) else {
            state.replace(&region, &[]);
            state.announce_utopia();
            return Ok(None);
        };
        state.choose(&end);
        let rest = region.around(end.at, resolutions)[1 - first];
        state.replace(&region, &[rest]);
        let is_other_end_known = region != OpenRegion::EVERYTHING;
        if is_other_end_known {
            state.announce_utopia();
            return Ok(Some(rest));
        }
        *waiting = Some(rest);
        drop(waiting);
        let middle = if self.may_start_early && are_trees_small(state) { middle(&rest, end.at, worker) } else { None };
        Ok(middle.and_then(|middle| self.split_off(first, middle.at, state)))
    }

    /// The part between the end that is known and `middle`, unless the other end has been found meanwhile.
    fn split_off(&self, first: usize, middle: Pair, state: &PlanarState) -> Option<OpenRegion> {
        let mut waiting = lock(&self.waiting);
        let region = waiting.as_mut()?;
        let parts = region.around(middle, state.resolutions());
        state.replace(region, &parts);
        *region = parts[1 - first];
        Some(parts[first])
    }
}

/// A large tree keeps a second thread busy anyway, and splitting a region then costs as much as searching it.
fn are_trees_small(state: &PlanarState) -> bool {
    let statistics = state.run.control.statistics();
    statistics.iterations + statistics.nodes < SMALL_TREE * statistics.root_iterations
}

/// A supported outcome far from `end`. The ranges are still unknown, so the weights come from the mean costs.
fn middle(region: &OpenRegion, end: Pair, worker: &mut Worker) -> Option<Point> {
    let problem = worker.state.run.problem;
    // Without steps, badly scaled weights could let a dominated outcome tie with the best. With an objective that is a
    // single column, a weighted sum has a weak relaxation, and can be more expensive than the whole front.
    if !problem.resolutions.are_steps() || (0..2).any(|k| problem.range_of_single_column(k).is_some()) {
        return None;
    }
    let criterion = Criterion::sum([1, 0].map(|k| problem.scales[k].fineness().round().max(1.0)), problem.resolutions);
    worker.state.run.announce(&criterion.weights());
    // On a failure the region is not split, and a later step reports the cause.
    worker.minimise(criterion, problem.resolutions.better(region.worst), Some(end)).ok()?
}
