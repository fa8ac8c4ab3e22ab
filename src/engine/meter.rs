//! One thread's count of work, which is where long loops meet the run's limits.

use std::time::{Duration, Instant};

use super::control::{Control, Count};
use super::statistics::{Tallies, Tally};
use super::sync::lock;
use crate::lp::Pace;

/// Work between two looks at the limits: about a tenth of a millisecond.
const POLL_WORK: u64 = 200_000;

/// Other work for which a search makes way, wherever it polls: even in the middle of an LP.
pub trait Interlude: Sync {
    /// The search has done this much more work. `host` is its meter, of which the interlude takes [`Meter::aside`].
    fn run(&self, work: u64, host: &Meter);
}

/// Its counts are handed to the [`Control`] now and then.
pub struct Meter<'a> {
    pub control: &'a Control,
    /// On the caller's own thread, lets its observer have a turn.
    report: Option<&'a dyn Fn()>,
    pub interlude: Option<&'a dyn Interlude>,
    /// Roughly, memory accesses so far. It does not depend on the clock.
    pub work: u64,
    /// The work at which every loop stops as if the run had to, an LP included.
    pub deadline: u64,
    /// Whether its search is near its bound and cannot move it, so that all it lacks is a better solution.
    pub is_on_plateau: bool,
    /// The searches that are under way on its stack, one inside the other.
    pub searches: u32,
    next_poll: u64,
    pub nodes: u64,
    nodes_handed_over: u64,
    pub iterations: u64,
    iterations_handed_over: u64,
    work_handed_over: u64,
    tallies: Tallies,
    /// The work and the time that parts have been charged with.
    charged: (u64, Duration),
}

/// When a part began. Empty unless the run keeps statistics.
#[must_use]
pub struct Began(Option<(u64, Instant, (u64, Duration))>);

impl<'a> Meter<'a> {
    pub fn new(control: &'a Control, report: Option<&'a dyn Fn()>) -> Self {
        Self {
            control,
            report,
            interlude: None,
            work: 0,
            deadline: u64::MAX,
            is_on_plateau: false,
            searches: 0,
            next_poll: 0,
            nodes: 0,
            nodes_handed_over: 0,
            iterations: 0,
            iterations_handed_over: 0,
            work_handed_over: 0,
            tallies: Tallies::default(),
            charged: Default::default(),
        }
    }

    /// A meter for other work on this thread, which counts towards the run's limits and not towards this one's budgets.
    pub fn aside<'b>(&self, interlude: Option<&'b dyn Interlude>) -> Meter<'b>
    where
        'a: 'b,
    {
        let mut aside = Meter::new(self.control, self.report).with(interlude);
        aside.searches = self.searches;
        aside
    }

    pub fn with(mut self, interlude: Option<&'a dyn Interlude>) -> Self {
        self.interlude = interlude;
        self
    }

    /// Puts its interlude off until `task` is done, so that the two do not pile up on the stack.
    pub fn without_interlude<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let (interlude, start) = (self.interlude.take(), self.work_handed_over);
        let result = task(self);
        self.interlude = interlude;
        self.run_interlude(self.work_handed_over - start);
        result
    }

    fn run_interlude(&mut self, work: u64) {
        if let Some(interlude) = self.interlude {
            let began = self.control.tallies.is_some().then(Instant::now);
            interlude.run(work, self);
            self.charged.1 += began.map_or(Duration::ZERO, |began| began.elapsed());
        }
    }

    /// Whether it is time to call [`Meter::poll`].
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.work >= self.next_poll
    }

    #[inline(always)]
    pub fn count_node(&mut self) {
        self.nodes += 1;
        self.work += 200;
    }

    /// False once the run must stop.
    pub fn poll(&mut self) -> bool {
        let work = self.work - self.work_handed_over;
        self.hand_over();
        if let Some(report) = self.report {
            report();
        }
        self.run_interlude(work);
        let go_on = self.control.may_go_on() && self.work < self.deadline;
        self.next_poll = self.work + if go_on && !self.control.has_node_limit() { POLL_WORK } else { 0 };
        go_on
    }

    /// Counts work outside a tree. False once the run must stop.
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        !self.is_due() || self.poll()
    }

    /// Counts work and nodes that another meter answers for.
    pub fn include(&mut self, work: u64, nodes: u64) {
        self.nodes += nodes;
        self.nodes_handed_over += nodes;
        self.work += work;
        self.work_handed_over += work;
        self.charged.0 += work;
    }

    pub fn begin(&self) -> Began {
        Began(self.control.tallies.is_some().then(|| (self.work, Instant::now(), self.charged)))
    }

    /// Charges `part` with all since it began, less what other parts were charged meanwhile.
    pub fn end(&mut self, part: &'static str, began: Began, successes: usize) {
        let Some((work, time, charged)) = began.0 else { return };
        let all = (charged.0 + (self.work - work), charged.1 + time.elapsed());
        let (work, time) = (all.0.saturating_sub(self.charged.0), all.1.saturating_sub(self.charged.1));
        self.tallies.add(part, Tally { calls: 1, successes: successes as u64, work, time });
        self.charged = all;
    }

    /// A pace that also stops a solve after this many iterations.
    pub fn for_iterations(&mut self, iterations: u64) -> Budget<'_, 'a> {
        Budget { last_iteration: self.iterations.saturating_add(iterations), last_work: u64::MAX, meter: self }
    }

    /// A pace that also stops a solve once the work reaches `work`.
    pub fn until(&mut self, work: u64) -> Budget<'_, 'a> {
        Budget { last_iteration: u64::MAX, last_work: work, meter: self }
    }

    fn hand_over(&mut self) {
        self.control.add(Count::Nodes, self.nodes - std::mem::replace(&mut self.nodes_handed_over, self.nodes));
        self.control.add(Count::Iterations, self.iterations - self.iterations_handed_over);
        self.control.add(Count::Work, self.work - self.work_handed_over);
        (self.iterations_handed_over, self.work_handed_over) = (self.iterations, self.work);
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.hand_over();
        if let Some(all) = &self.control.tallies {
            self.tallies.iter().for_each(|(part, tally)| lock(all).add(part, tally));
        }
    }
}

impl Pace for Meter<'_> {
    fn iterate(&mut self, work: usize) -> bool {
        self.iterations += 1;
        self.spend(work)
    }

    fn spend(&mut self, work: usize) -> bool {
        Meter::spend(self, work)
    }
}

pub struct Budget<'m, 'a> {
    meter: &'m mut Meter<'a>,
    last_iteration: u64,
    last_work: u64,
}

impl Pace for Budget<'_, '_> {
    fn iterate(&mut self, work: usize) -> bool {
        self.meter.iterate(work) && self.meter.iterations < self.last_iteration && self.meter.work < self.last_work
    }
}
