//! A reduction's work limit: proportional to the problem's nonzeros, and raised by each success.

use crate::engine::meter::Meter;

/// Successes raise the limit by at most this many times its initial size.
const MOST_GROWTH: u64 = 100;
/// And by at most this much work, about a quarter of a second.
const MOST_EARNED: u64 = 500_000_000;
const WORK_PER_REMOVED: u64 = 20_000;
/// Nonzeros beyond these count for a tenth.
const FULLY_COUNTED: usize = 50_000;

pub struct WorkLimit {
    until: u64,
    last: u64,
}

impl WorkLimit {
    pub fn new(work_per_nonzero: usize, nonzeros: usize, meter: &Meter) -> Self {
        let work =
            (work_per_nonzero * (nonzeros.min(FULLY_COUNTED) + nonzeros.saturating_sub(FULLY_COUNTED) / 10)) as u64;
        Self { until: meter.work + work, last: meter.work + work + (MOST_GROWTH * work).min(MOST_EARNED) }
    }

    pub fn earn(&mut self, work: usize) {
        self.until = (self.until + work as u64).min(self.last);
    }

    /// For nonzeros that leave the problem. That has no cap, since it shrinks all that follows.
    pub fn earn_by_removing(&mut self, nonzeros: usize) {
        let work = WORK_PER_REMOVED * nonzeros as u64;
        (self.until, self.last) = (self.until + work, self.last + work);
    }

    /// False once it is used up, or the run must stop.
    pub fn spend(&self, work: usize, meter: &mut Meter) -> bool {
        meter.spend(work) && meter.work < self.until
    }
}
