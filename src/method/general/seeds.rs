//! Picks the boxes to bound: mostly those with the largest front gap.

use fastrand::Rng;

use super::worker::Worker;
use crate::front::general::Vector;
use crate::method::anytime::Demand;

/// A scan of all boxes picks 1 + boxes / `BOXES_A_SEED` of them, so that it is cheap beside the steps that follow.
const BOXES_A_SEED: usize = 500;

pub struct Seeds {
    random: Rng,
    /// The corners to bound next, the most urgent last.
    waiting: Vec<Vector>,
}

impl Seeds {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), waiting: Vec::new() }
    }

    /// Whether the next one takes a new scan.
    pub fn are_used_up(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The corner of a box that was open at the last scan. None if no box is open.
    pub fn next(&mut self, worker: &mut Worker) -> Option<Vector> {
        worker.catch_up();
        if self.are_used_up() {
            let (cover, mut gaps) = (worker.state.cover(), Vec::new());
            cover.open.tree.for_each(|corner, open| gaps.push((corner, open.gap)));
            worker.meter.work += 300 * gaps.len() as u64;
            let chosen = Demand::choose(&gaps, 1 + gaps.len() / BOXES_A_SEED, &mut self.random);
            self.waiting.extend(chosen.into_iter().map(|(corner, _)| Vector::from(corner)));
        }
        self.waiting.pop()
    }
}
