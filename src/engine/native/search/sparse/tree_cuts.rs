//! Cuts below the root: from the pool after a branch, and new ones where a plunge begins.

use crate::engine::meter::Meter;
use crate::engine::native::cuts::{CutLoop, Emphasis};
use crate::engine::native::part;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::objective::Limits;

const ROUNDS_A_PLUNGE: u32 = 2;
/// Reading the pool, and finding new cuts, get one part in this many of the work.
const DIVISORS: [u64; 2] = [10, 5];
/// A share that was not used can be saved up for this much work.
const MOST_SAVED: u64 = 20_000_000;
/// Cuts that do not bind are dropped once they are this share of the other rows.
const MOST_IDLE_SHARE: f64 = 0.3;

pub struct TreeCuts<'t, 'a> {
    pub cut_loop: &'t mut CutLoop<'a>,
    /// On the objectives, at the root.
    limit: Limits,
    rounds_left: u32,
    has_branched: bool,
    /// The meter's work at which the pool may next be read, and new cuts be sought.
    due: [u64; 2],
}

impl<'t, 'a> TreeCuts<'t, 'a> {
    pub fn new(cut_loop: &'t mut CutLoop<'a>, root: &LpRelaxation) -> Self {
        Self { cut_loop, limit: root.limits(), rounds_left: 0, has_branched: false, due: [0; 2] }
    }

    pub fn note_plunge(&mut self) {
        self.rounds_left = ROUNDS_A_PLUNGE;
    }

    pub fn note_branch(&mut self) {
        self.has_branched = true;
    }

    /// True if cuts were added.
    pub fn separate(&mut self, lp: &mut LpRelaxation, checker: &SolutionChecker, meter: &mut Meter) -> bool {
        let reads_pool = std::mem::take(&mut self.has_branched) && meter.control.is_on(part::CUT_POOL);
        if reads_pool && self.if_due(0, meter, |cut_loop, limit, meter| cut_loop.add_from_pool(lp, limit, meter)) {
            return true;
        }
        let is_added = self.rounds_left > 0
            && self
                .if_due(1, meter, |cut_loop, limit, meter| cut_loop.add_new(lp, limit, Emphasis::Fast, checker, meter));
        self.rounds_left = if is_added { self.rounds_left - 1 } else { 0 };
        is_added
    }

    fn if_due(
        &mut self,
        kind: usize,
        meter: &mut Meter,
        add: impl FnOnce(&mut CutLoop, &Limits, &mut Meter) -> bool,
    ) -> bool {
        let start = meter.work;
        start >= self.due[kind] && {
            let is_added = add(self.cut_loop, &self.limit, meter);
            self.due[kind] =
                self.due[kind].max(start.saturating_sub(MOST_SAVED)) + DIVISORS[kind] * (meter.work - start);
            is_added
        }
    }
}

pub fn drop_idle_cuts(lp: &mut LpRelaxation) {
    let binding = lp.binding_cuts().count();
    if (lp.cut_count() - binding) as f64 > MOST_IDLE_SHARE * (binding + lp.first_cut()) as f64 {
        lp.remove_cuts(|_, binds| !binds);
    }
}
