//! Divides the work between the exact search, LNS and bounding.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::allotment::Allotment;
use crate::engine::{FRONT_BOUNDS, Interlude, Meter, NEIGHBOURHOOD_SEARCH, lock};
use crate::method::plan::Plan;
use crate::method::run::{Frontier, RunState};
use crate::model::Engine;

/// The allotment is reviewed after every max(`REVIEW`, work / 200) units of the exact search's work.
const REVIEW: u64 = 4_000_000;
/// The work of LNS for each unit of bounding.
const LNS_RATIO: f64 = 1.5;
/// While bounding dives with success, LNS gets only one part in this many of that.
const DIVING_DISCOUNT: u64 = 6;
/// A further such factor among segments, where each of its solutions costs several LPs, and bounding finds solutions too.
const SEGMENTS_DISCOUNT: u64 = 3;
/// The most work of interludes for each unit of a search for one outcome.
const ONE_OUTCOME_RATIO: f64 = 0.3;
/// A smaller relative gain of the archive counts as none.
const LEAST_GAIN: f64 = 1e-5;
/// LNS has stalled once its work exceeds `STALL` plus twice its work at the last gain above `CLEAR_GAIN`. Its work then
/// counts `STALLED_PRICE` times, which leaves more for bounding.
const CLEAR_GAIN: f64 = 2e-3;
const STALL: u64 = 3_000_000_000;
const STALLED_PRICE: u64 = 3;

pub struct Interludes<'a> {
    run: &'a RunState<'a>,
    frontier: &'a dyn Frontier,
    allotment: Mutex<Allotment>,
    /// The exact search's work at the next review.
    next_review: AtomicU64,
    spent: Spent,
}

/// Work so far, on all threads.
#[derive(Default)]
struct Spent {
    exact: AtomicU64,
    bounding: AtomicU64,
    lns: AtomicU64,
    lns_at_clear_gain: AtomicU64,
    /// With the price of a stall.
    lns_priced: AtomicU64,
    lns_steps: AtomicU64,
}

/// LNS as an interlude of bounding, in which one LP may take seconds.
struct WhileBounding<'a>(&'a Interludes<'a>);

impl<'a> Interludes<'a> {
    pub fn new(run: &'a RunState, frontier: &'a dyn Frontier) -> Self {
        // A model that is small enough for a debug front would never earn an interlude, so tests get one at once.
        let is_tested = run.shared.debug_front.is_some() && run.control.has_node_limit();
        let first_review = match run.settings.engine {
            Engine::Cbc => u64::MAX,
            _ if is_tested => 0,
            _ => REVIEW,
        };
        let allotment = Mutex::new(Allotment::for_run(run, is_tested));
        Self { run, frontier, allotment, next_review: first_review.into(), spent: Spent::default() }
    }

    fn may_improve(&self) -> bool {
        let is_wanted = self.run.plan != Plan::One || !self.run.shared.has_solution();
        is_wanted && self.frontier.may_improve() && self.run.control.is_on(NEIGHBOURHOOD_SEARCH)
    }

    fn lns_discount(&self) -> u64 {
        let RunState { plan, problem, .. } = self.run;
        let has_segments = *plan == Plan::Whole && problem.may_have_segments() && !problem.has_many_objectives();
        let discount = if self.frontier.is_diving() { DIVING_DISCOUNT } else { 1 };
        if has_segments { SEGMENTS_DISCOUNT * discount } else { discount }
    }

    fn is_lns_due(&self) -> bool {
        self.spent.lns_priced.load(Relaxed) as f64 <= LNS_RATIO * self.spent.bounding.load(Relaxed) as f64
    }

    /// Runs one LNS step. False if none is possible.
    fn improve(&self, host: &Meter) -> bool {
        if !self.may_improve() {
            return false;
        }
        let (spent, meter) = (&self.spent, &mut host.aside(None));
        let seed = self.run.settings.seed << 32 ^ (spent.lns_steps.fetch_add(1, Relaxed) + 1);
        let Some(gain) = self.frontier.improve(seed, meter) else { return false };
        let total = spent.lns.fetch_add(meter.work, Relaxed) + meter.work;
        if gain > CLEAR_GAIN {
            spent.lns_at_clear_gain.store(total, Relaxed);
        }
        let has_stalled = total > STALL + 2 * spent.lns_at_clear_gain.load(Relaxed);
        spent.lns_priced.fetch_add(if has_stalled { STALLED_PRICE } else { 1 } * meter.work, Relaxed);
        lock(&self.allotment).spend(meter.work, gain > LEAST_GAIN);
        true
    }

    /// Runs one step of bounding. False if none is possible now.
    fn bound(&self, host: &Meter) -> bool {
        if self.run.plan != Plan::Whole || !self.run.control.is_on(FRONT_BOUNDS) {
            return false;
        }
        let lns = WhileBounding(self);
        let meter = &mut host.aside(Some(&lns));
        let has_stepped = self.frontier.bound(meter);
        lock(&self.allotment).spend(meter.work, false);
        has_stepped && meter.poll()
    }
}

impl Interlude for Interludes<'_> {
    fn run(&self, work: u64, host: &Meter) {
        let work = self.spent.exact.fetch_add(work, Relaxed) + work;
        if work < self.next_review.load(Relaxed) || (work < REVIEW && self.run.prepared.get().is_none()) {
            return;
        }
        self.next_review.store(work + REVIEW.max(work / 200), Relaxed);
        let most = match self.run.plan.seeks_one_outcome() {
            true => ONE_OUTCOME_RATIO,
            false if self.frontier.is_bounding() => LNS_RATIO / self.lns_discount() as f64,
            false => f64::INFINITY,
        };
        let (finished, mut lacks_solution) = (self.frontier.finished_share(), host.is_on_plateau && self.may_improve());
        if lacks_solution {
            lock(&self.allotment).match_work(work as f64);
        }
        lock(&self.allotment).earn(work as f64, finished, most);
        while lock(&self.allotment).has_credit() {
            self.frontier.stop_if_finished();
            if !host.control.may_go_on() {
                return;
            }
            // A plateau earns one LNS step out of turn. Bounding keeps its share of the rest.
            let has_improved = (std::mem::take(&mut lacks_solution) || self.is_lns_due()) && self.improve(host);
            if !(has_improved || self.bound(host) || self.improve(host)) {
                return;
            }
        }
    }
}

impl Interlude for WhileBounding<'_> {
    fn run(&self, work: u64, host: &Meter) {
        self.0.spent.bounding.fetch_add(work / self.0.lns_discount(), Relaxed);
        while self.0.is_lns_due() && host.control.may_go_on() && self.0.improve(host) {}
    }
}
