//! Tells the caller's observer what a run is doing. It lives on the caller's thread.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Duration;

use super::log::{Log, Logged};
use super::plan::Plan;
use super::result::{Snapshot, is_chosen};
use super::run::convert::{model_weights, values};
use super::run::front_gap::FrontGap;
use super::run::state::{Event, RunState};
use super::run::survey::{gap_and_closed, proven};
use super::scalar::plain;
use crate::front::{Front, Key, Observer, Outcome, Progress, Status};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

/// When the observer next gets progress, and a checkpoint.
pub struct Timetable {
    next_progress: Duration,
    checkpoint_interval: Option<Duration>,
    next_checkpoint: Duration,
}

impl Timetable {
    pub fn new(observer: &dyn Observer) -> Self {
        let checkpoint_interval = observer.checkpoint_interval();
        Self {
            next_progress: Duration::ZERO,
            checkpoint_interval,
            next_checkpoint: checkpoint_interval.unwrap_or(Duration::MAX),
        }
    }

    pub fn is_progress_due(&self, now: Duration) -> bool {
        now >= self.next_progress
    }

    /// Working it out gets no more than a tenth of the time.
    pub fn note_progress(&mut self, began: Duration, done: Duration) {
        self.next_progress = began + PROGRESS_INTERVAL.max(10 * (done - began));
    }

    pub fn is_checkpoint_due(&self, now: Duration) -> bool {
        now >= self.next_checkpoint
    }

    /// However slow saving is, it gets no more than half of the time.
    pub fn note_checkpoint(&mut self, began: Duration, done: Duration) {
        self.next_checkpoint = done.saturating_add(self.checkpoint_interval.unwrap_or(Duration::MAX).max(done - began));
    }
}

fn logged<'a>(state: &'a RunState, open_regions: &'a dyn Fn() -> usize) -> Logged<'a> {
    Logged { shared: state.shared, control: state.control, settings: state.settings, open_regions }
}

pub struct Reporter<'a> {
    pub observer: &'a mut dyn Observer,
    plan: Plan,
    log: Log,
    timetable: Timetable,
    /// The record's count of changes at the last look for proven outcomes, and the archive's size then.
    surveyed: (u64, usize),
    /// The first values of the outcomes told so far.
    told: BTreeSet<Key>,
}

impl<'a> Reporter<'a> {
    pub fn new(observer: &'a mut dyn Observer, plan: Plan) -> Self {
        let timetable = Timetable::new(observer);
        Self { observer, plan, log: Log::default(), timetable, surveyed: (0, 0), told: BTreeSet::new() }
    }

    pub fn tick(&mut self, state: &RunState) {
        self.log.tick(&logged(state, &|| state.record().regions().len()), self.observer);
        if self.report(state).is_break() {
            state.control.stop(Status::Cancelled);
        }
    }

    fn report(&mut self, state: &RunState) -> ControlFlow<()> {
        let (changes, now) = (self.relay_events(state), state.control.elapsed());
        let is_due = self.timetable.is_progress_due(now);
        // A look costs as much as the archive is long, so a long archive waits for more changes.
        let unseen = changes - self.surveyed.0;
        if unseen > 0 && (is_due || unseen as usize * 8 > self.surveyed.1) && state.control.stopped().is_none() {
            self.surveyed = (changes, state.shared.archive().len());
            self.tell_proven(state)?;
        }
        if is_due {
            let regions = state.record().regions();
            let (gap, closed) = gap_and_closed(state.extent(), &regions);
            let spans: Vec<_> = state.shared.archive().iter().map(|piece| piece.span).collect();
            let (outcomes, statistics) = (spans.len(), state.control.statistics());
            let front_gap = FrontGap::new(&state.shared.problem).of(&spans[..], &state.bounded_regions());
            self.timetable.note_progress(now, state.control.elapsed());
            self.observer.progress(&Progress { outcomes, gap, front_gap, closed, statistics })?;
        }
        if self.timetable.is_checkpoint_due(now) || state.control.is_slice_over() {
            let front = match self.plan {
                Plan::Plain => plain::checkpoint(state),
                _ => Snapshot::take(state).into_front(&state.shared.problem, Status::Partial),
            };
            let flow = self.observer.checkpoint(&Front { statistics: state.control.statistics(), ..front });
            self.timetable.note_checkpoint(now, state.control.elapsed());
            flow?;
        }
        ControlFlow::Continue(())
    }

    /// Returns the record's count of changes.
    fn relay_events(&mut self, state: &RunState) -> u64 {
        let (events, changes) = {
            let mut record = state.record();
            (record.events.as_mut().map(std::mem::take), record.changes)
        };
        for event in events.into_iter().flatten() {
            match event {
                Event::Subproblem(weights) => {
                    self.observer.subproblem(&model_weights(&state.shared.problem, &weights).0)
                }
                Event::Utopia(at) => self.observer.utopia(&values(&state.shared.problem, &at)),
            }
        }
        changes
    }

    fn tell_proven(&mut self, state: &RunState) -> ControlFlow<()> {
        let problem = &state.shared.problem;
        // Until the end, a point may turn out to be the end of a segment, or be merged with another.
        if (problem.may_have_segments() && self.plan == Plan::Whole) || state.settings.merge_tolerance.is_some() {
            return ControlFlow::Continue(());
        }
        let mut snapshot = Snapshot::take(state);
        if self.plan == Plan::Supported {
            snapshot.pieces = snapshot.extreme_points(problem);
        }
        for (piece, is_proven) in snapshot.pieces.iter().zip(proven(&snapshot.spans(), &snapshot.regions)) {
            let first = Key::new(problem.scales[0].to_model(piece.span.from[0]));
            if is_proven
                && (self.plan != Plan::Approximation || is_chosen(state, &piece.span))
                && self.told.insert(first)
            {
                let (values, solution) = (values(problem, &piece.span.from), piece.first().solution);
                let supported = self.plan == Plan::Supported;
                self.observer.outcome(&Outcome { values, solution, supported, proven: true, weight_range: None })?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The run is over, so a request to stop only ends the list of outcomes.
    pub fn finish(&mut self, state: &RunState, front: &Front) {
        self.relay_events(state);
        let is_new = |outcome: &&Outcome| {
            outcome.proven && !outcome.values.first().is_some_and(|&first| self.told.contains(&Key::new(first)))
        };
        let _ = front.outcomes.iter().filter(is_new).try_for_each(|outcome| self.observer.outcome(outcome));
        let closed = if front.status.stopped_early() {
            gap_and_closed(state.extent(), &state.record().regions()).1
        } else {
            1.0
        };
        let outcomes = front.outcomes.len() + front.segments.len();
        let Front { gap, front_gap, statistics, .. } = *front;
        let _ = self.observer.progress(&Progress { outcomes, gap, front_gap, closed, statistics });
        self.log.finish(&logged(state, &|| front.open_regions.len()), self.observer);
    }
}
