//! What threads need in order to take turns at interludes, with any number of objectives.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::allotment::REVIEW;
use crate::engine::Spares;

/// The exact search's work, and that at which it is next looked at.
pub struct Reviews {
    work: AtomicU64,
    due: AtomicU64,
}

impl Reviews {
    pub fn first_at(due: u64) -> Self {
        Self { work: 0.into(), due: due.into() }
    }

    /// Counts more work. Returns all so far if a review is due, which none is before `earliest`.
    pub fn count(&self, work: u64, earliest: u64) -> Option<u64> {
        let work = self.work.fetch_add(work, Relaxed) + work;
        let is_due = work >= self.due.load(Relaxed).max(earliest);
        is_due.then(|| self.due.store(work + REVIEW.max(work / 200), Relaxed)).map(|()| work)
    }
}

/// The neighbourhood searches that no thread is using.
pub struct Improvers<T> {
    idle: Spares<T>,
    seed: u64,
    turns: AtomicU64,
}

impl<T> Improvers<T> {
    pub fn new(seed: u64) -> Self {
        Self { idle: Spares::default(), seed, turns: 0.into() }
    }

    /// If none is idle, `make` gets a seed that no other has.
    pub fn lend<R>(&self, make: impl FnOnce(u64) -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let turn = self.turns.fetch_add(1, Relaxed) + 1;
        self.idle.lend(|| make(self.seed << 32 ^ turn), work)
    }
}
