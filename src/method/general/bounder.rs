//! Lowers the front gap of the boxes where it is largest, on a front of points: by a relaxation if that helps, and otherwise
//! by a tree.

use super::metric::Metric;
use super::seeds::Seeds;
use super::sweep::{BoxSweep, weights_for};
use super::worker::Worker;
use crate::method::anytime::Demand;

/// The first relaxation after a scan bounds all boxes. Each later one bounds this many around its seed.
const NEAR_SEED: usize = 60;

pub struct Bounder {
    demand: Demand,
    seeds: Seeds,
}

impl Bounder {
    pub fn new(seed: u64) -> Self {
        Self { demand: Demand::default(), seeds: Seeds::new(seed) }
    }

    /// False if no box is open, or if the run can prove no front gap.
    pub fn step(&mut self, worker: &mut Worker) -> bool {
        let (state, metric, scans) = (worker.state, Metric::new(worker.state), self.seeds.are_used_up());
        let Some(seed) = self.seeds.next(worker) else { return false };
        let Some(gap) = state.cover().at(&seed).map(|open| open.gap) else { return true };
        let weights = weights_for(&[seed], &metric.ranges, worker);
        let floor = worker.solver.relax(&weights, worker.meter).ok().map(|relaxed| relaxed.floor);
        let mut cover = state.cover();
        let lowered = floor.as_ref().map_or(gap, |floor| cover.gaps.above(&seed, floor).unwrap_or(0.0));
        let bounded =
            if scans { vec![state.anywhere()] } else { metric.nearest(&cover, NEAR_SEED, &seed, |_, _| true) };
        worker.meter.work += 2000 * bounded.len() as u64;
        floor.into_iter().for_each(|floor| cover.offer(&bounded, floor));
        drop(cover);
        if lowered >= 0.9 * gap {
            BoxSweep::bound(&seed, gap, weights, &metric, &mut self.demand, worker);
        }
        true
    }
}
