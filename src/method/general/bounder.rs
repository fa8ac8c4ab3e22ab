//! Lowers the front gap of the boxes where it is largest: by a relaxation if that helps, and otherwise by a dive for an
//! outcome deep in the box, or by a tree.

use fastrand::Rng;

use super::metric::Metric;
use super::sweep::{BoxSweep, MOST_BOOKKEEPING, Purpose, weights_for};
use super::worker::Worker;
use crate::engine::{BoxQuery, Wanted};
use crate::front::general::Vector;
use crate::method::anytime::{Chance, Demand, WIDEST_MARGIN};

/// A scan of all boxes picks 1 + boxes / `BOXES_A_SEED` of them to bound, so that it is cheap beside the steps that follow.
const BOXES_A_SEED: usize = 500;
/// The first relaxation after a scan bounds all boxes. Each later one bounds this many around its seed.
const NEAR_SEED: usize = 60;
/// On a front with faces, a dive aims this share of the gap deep into a box, with the work of this many relaxations.
const DIVE_DEPTH: f64 = 0.6;
const DIVE_EFFORT: u64 = 3;

pub struct Bounder {
    demand: Demand,
    dive_chance: Chance,
    /// The work of the longest relaxation.
    longest: u64,
    random: Rng,
    /// The corners to bound next, the most urgent last.
    seeds: Vec<Vector>,
}

impl Bounder {
    pub fn new(seed: u64) -> Self {
        Self {
            demand: Demand::default(),
            dive_chance: Chance::default(),
            longest: 0,
            random: Rng::with_seed(seed),
            seeds: Vec::new(),
        }
    }

    /// Whether its dives mostly succeed.
    pub fn is_diving(&self) -> bool {
        self.dive_chance.is_likely()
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
        let began = worker.meter.work;
        let weights = weights_for(&[seed], &metric.ranges, worker);
        let floor = worker.solver.relax(&weights, worker.meter).ok().map(|relaxed| relaxed.floor);
        self.longest = self.longest.max(worker.meter.work - began);
        let mut cover = state.cover();
        let lowered = floor.as_ref().map_or(gap, |floor| cover.gaps.above(&seed, floor).unwrap_or(0.0));
        let bounded =
            if scans { vec![state.anywhere()] } else { metric.nearest(&cover, NEAR_SEED, &seed, |_, _| true) };
        worker.meter.work += 2000 * bounded.len() as u64;
        floor.into_iter().for_each(|floor| cover.offer(&bounded, floor));
        let is_diving = state.run.has_faces() && self.dive_chance.is_drawn(&mut self.random);
        if is_diving && lowered > 0.5 * gap.min(1.0) {
            let (margin, version) = (state.run.problem.margin(DIVE_DEPTH * lowered.min(WIDEST_MARGIN)), cover.version);
            drop(cover);
            let query =
                BoxQuery { corners: vec![margin.better(&seed)], weights, margin, wanted: Wanted::All(1), version };
            let allowance = worker.meter.work + self.demand.work().max(DIVE_EFFORT * self.longest);
            worker.solver.dive_into_boxes(&query, allowance, worker.meter);
            self.dive_chance.note(!state.run.shared.lacks(&query.corners[0].zip(&seed, f64::midpoint)));
            return true;
        } else if lowered < 0.9 * gap {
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
