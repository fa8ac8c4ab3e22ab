//! The boxes and chosen outcomes that all threads share.

use std::sync::{Mutex, MutexGuard, OnceLock};

use super::cover::Cover;
use crate::engine::lock;
use crate::front::general::{ManyArchive, ManyPoint, Vector};
use crate::method::run::RunState;

pub struct GeneralState<'a> {
    pub run: &'a RunState<'a>,
    pub cover: Mutex<Cover<'a>>,
    /// The Pareto outcomes that a method has picked, if it returns only those.
    pub chosen: Mutex<Vec<ManyPoint>>,
    /// The range of each objective over the optima of the p single-objective relaxations. Set once those are solved.
    pub relaxed_ranges: OnceLock<Vector>,
}

impl<'a> GeneralState<'a> {
    /// Lock this before the archive, never after, and do not poll a meter while holding it.
    pub fn cover(&self) -> MutexGuard<'_, Cover<'a>> {
        lock(&self.cover)
    }

    pub fn archive(&self) -> MutexGuard<'a, ManyArchive> {
        self.run.shared.general().lock()
    }

    pub fn width(&self) -> usize {
        self.run.problem.objective_count()
    }

    /// The corner of the box that holds all outcomes.
    pub fn anywhere(&self) -> Vector {
        Vector::infinite(self.width())
    }

    /// An estimate of each objective's range on the front.
    pub fn ranges(&self) -> Vector {
        let relaxed = self.relaxed_ranges.get().copied().unwrap_or(Vector::splat(self.width(), 1.0));
        let extent = self.archive().extent();
        extent.map_or(relaxed, |[best, worst]| Vector::from_fn(best.len(), |k| relaxed[k].max(worst[k] - best[k])))
    }

    pub fn choose(&self, point: ManyPoint) {
        lock(&self.chosen).push(point);
        self.run.note_change();
    }
}
