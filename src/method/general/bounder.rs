//! Lowers the front gap of the boxes where it is largest: by a relaxation if that helps, and otherwise by a tree.

use fastrand::Rng;

use super::metric::Metric;
use super::sweep::{BoxSweep, MOST_BOOKKEEPING, Purpose, weights_for};
use super::worker::Worker;
use crate::front::general::Vector;
use crate::method::anytime::{Demand, WIDEST_MARGIN};

/// A scan of all boxes picks 1 + boxes / `BOXES_A_SEED` of them to bound, so that it is cheap beside the steps that follow.
const BOXES_A_SEED: usize = 500;
/// The first relaxation after a scan bounds all boxes. Each later one bounds this many around its seed.
const NEAR_SEED: usize = 60;

pub struct Bounder {
    demand: Demand,
    random: Rng,
    /// The corners to bound next, the most urgent last.
    seeds: Vec<Vector>,
}

impl Bounder {
    pub fn new(seed: u64) -> Self {
        Self { demand: Demand::default(), random: Rng::with_seed(seed), seeds: Vec::new() }
    }

    /// False if no box is open, or if the run can prove no front gap.
    pub fn step(&mut self, worker: &mut Worker) -> bool {
        let (state, metric, scans) = (worker.state, Metric::new(worker.state), self.seeds.is_empty());
        let mut cover = state.cover();
        if cover.near_zero.least_sizes.is_some() {
            return false;
        }
        worker.meter.work += 2000 + cover.catch_up(state.run.shared.general(), MOST_BOOKKEEPING) as u64;
        if scans {
            let mut gaps = Vec::new();
            cover.open.tree.for_each(|corner, open| gaps.push((corner, open.gap)));
            worker.meter.work += 300 * gaps.len() as u64;
            let chosen = Demand::choose(&gaps, 1 + gaps.len() / BOXES_A_SEED, &mut self.random);
            self.seeds.extend(chosen.into_iter().map(|(corner, _)| Vector::from(corner)));
        }
        let Some(seed) = self.seeds.pop() else { return false };
        let Some(gap) = cover.at(&seed).map(|open| open.gap) else { return true };
        drop(cover);
        let weights = weights_for(&[seed], &metric.ranges, worker);
        let floor = worker.solver.relax(&weights, worker.meter).ok().map(|relaxed| relaxed.floor);
        let mut cover = state.cover();
        let lowered = floor.as_ref().map_or(gap, |floor| cover.gaps.above(&seed, floor).unwrap_or(0.0));
        let bounded =
            if scans { vec![state.anywhere()] } else { metric.nearest(&cover, NEAR_SEED, &seed, |_, _| true) };
        worker.meter.work += 2000 * bounded.len() as u64;
        floor.into_iter().for_each(|floor| cover.offer(&bounded, floor));
        if lowered < 0.9 * gap {
            return true;
        }
        let margin = state.run.problem.margin(cover.target.max(self.demand.share * gap.min(WIDEST_MARGIN)));
        let corners = metric.beside(&cover, self.demand.reach.max(1), &seed, |_, open| open.gap > margin.gap);
        let sweep = BoxSweep { corners, version: cover.version, weights, margin, purpose: Purpose::Bounding };
        drop(cover);
        if !sweep.corners.is_empty() {
            let (start, work) = (worker.meter.work, self.demand.work());
            let is_proven = sweep.run(work, worker);
            self.demand.adapt(is_proven, (worker.meter.work - start) as f64 / work as f64);
        }
        true
    }
}
