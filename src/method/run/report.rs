//! Reports to the caller's observer, on the caller's thread.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::convert::{model_weights, values};
use super::frontier::Frontier;
use super::log::Log;
use super::state::{Event, RunState};
use crate::front::{Front, Key, Observer, Outcome, Progress, Scope, Status};

const INTERVAL: Duration = Duration::from_millis(50);

pub struct Reporter<'a> {
    pub observer: &'a mut dyn Observer,
    run: &'a RunState<'a>,
    frontier: &'a dyn Frontier,
    scope: &'a Scope,
    log: Log,
    next_progress: Duration,
    checkpoint_interval: Duration,
    next_checkpoint: Duration,
    next_scan: Duration,
    /// The run's count of changes at the last scan for proven outcomes, and the size of the archive then.
    scanned: (u64, usize),
    /// The outcomes reported so far, each without its last value: the others determine that on a Pareto front.
    reported: BTreeSet<Vec<Key>>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        observer: &'a mut dyn Observer,
        run: &'a RunState,
        frontier: &'a dyn Frontier,
        scope: &'a Scope,
    ) -> Self {
        let checkpoint_interval = observer.checkpoint_interval().unwrap_or(Duration::MAX);
        Self {
            observer,
            run,
            frontier,
            scope,
            log: Log::default(),
            next_progress: Duration::ZERO,
            checkpoint_interval,
            next_checkpoint: checkpoint_interval,
            next_scan: Duration::ZERO,
            scanned: (0, 0),
            reported: BTreeSet::new(),
        }
    }

    pub fn tick(&mut self) {
        self.log.tick(self.run, &|| self.frontier.open_count(), self.observer);
        if self.report().is_break() {
            self.run.control.stop(Status::Cancelled);
        }
    }

    /// The intervals grow so that scans take at most 1/30 of the time, progress 1/10, and checkpoints 1/2.
    fn report(&mut self) -> ControlFlow<()> {
        let (run, frontier, control) = (self.run, self.frontier, self.run.control);
        let (changes, now) = (run.changes.load(Relaxed), control.elapsed());
        self.relay_events();
        // A scan visits the whole archive, so it may come early only after one change for every 8 outcomes.
        let unseen = (changes - self.scanned.0) as usize;
        if unseen > 0 && (now >= self.next_scan || 8 * unseen > self.scanned.1) && control.stopped().is_none() {
            self.scanned = (changes, run.shared.outcome_count());
            let proven = frontier.proven();
            self.next_scan = now + INTERVAL.max(30 * (control.elapsed() - now));
            self.report_new(&proven)?;
        }
        if now >= self.next_progress {
            let ((gap, closed), front_gap) = (frontier.gap_and_closed(), frontier.front_gap());
            let (outcomes, statistics) = (run.shared.outcome_count(), control.statistics());
            self.next_progress = now + INTERVAL.max(10 * (control.elapsed() - now));
            self.observer.progress(&Progress { outcomes, gap, front_gap, closed, statistics })?;
        }
        if now >= self.next_checkpoint || control.is_slice_over() {
            let front = frontier.snapshot(Status::Partial).of(self.scope.clone());
            let flow = self.observer.checkpoint(&Front { statistics: control.statistics(), ..front });
            let done = control.elapsed();
            self.next_checkpoint = done.saturating_add(self.checkpoint_interval.max(done - now));
            flow?;
        }
        ControlFlow::Continue(())
    }

    fn relay_events(&mut self) {
        for event in self.run.take_events() {
            match event {
                Event::Subproblem(weights) => self.observer.subproblem(&model_weights(self.run.problem, &weights)),
                Event::Utopia(at) => self.observer.utopia(&values(self.run.problem, &at)),
            }
        }
    }

    fn report_new(&mut self, outcomes: &[Outcome]) -> ControlFlow<()> {
        let key = |outcome: &Outcome| outcome.values.iter().rev().skip(1).copied().map(Key::new).collect();
        let mut new = outcomes.iter().filter(|outcome| outcome.proven && self.reported.insert(key(outcome)));
        new.try_for_each(|outcome| self.observer.outcome(outcome))
    }

    /// The run is over, so a request to stop only ends the list of outcomes.
    pub fn finish(&mut self, front: &Front) {
        self.relay_events();
        let _ = self.report_new(&front.outcomes);
        let closed = if front.status.stopped_early() { self.frontier.gap_and_closed().1 } else { 1.0 };
        let outcomes = front.outcomes.len() + front.segments.len();
        let Front { gap, front_gap, statistics, .. } = *front;
        let _ = self.observer.progress(&Progress { outcomes, gap, front_gap, closed, statistics });
        self.log.finish(self.run, front.open_regions.len(), self.observer);
    }
}
