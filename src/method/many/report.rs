//! Tells the caller's observer what a run is doing. It lives on the caller's thread.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Duration;

use super::result::{outcome, proven, snapshot};
use super::state::State;
use crate::engine::lock;
use crate::front::{Front, Key, Observer, Outcome, Progress, Status};
use crate::method::log::{Log, Logged};
use crate::method::plan::Plan;
use crate::method::report::Timetable;
use crate::method::run::convert::{model_weights, values};

pub struct Reporter<'a> {
    pub observer: &'a mut dyn Observer,
    plan: Plan,
    log: Log,
    timetable: Timetable,
    has_told_utopia: bool,
    /// The values of the outcomes told so far.
    told: BTreeSet<Vec<Key>>,
    next_survey: Duration,
}

impl<'a> Reporter<'a> {
    pub fn new(observer: &'a mut dyn Observer, plan: Plan) -> Self {
        let timetable = Timetable::new(observer);
        Self {
            observer,
            plan,
            log: Log::default(),
            timetable,
            has_told_utopia: false,
            told: BTreeSet::new(),
            next_survey: Duration::ZERO,
        }
    }

    pub fn tick(&mut self, state: &State) {
        self.log.tick(&logged(state, &|| state.cover().open.tree.len()), self.observer);
        if self.report(state).is_break() {
            state.control.stop(Status::Cancelled);
        }
    }

    fn report(&mut self, state: &State) -> ControlFlow<()> {
        let (control, now) = (state.control, state.control.elapsed());
        self.relay_events(state);
        if self.timetable.is_progress_due(now) {
            let (gap, closed, front_gap) = {
                let cover = state.cover();
                (cover.open_share(), cover.progress(), cover.front_gap(state.shared.general()))
            };
            let (outcomes, statistics) = (state.shared.general().lock().len(), control.statistics());
            self.timetable.note_progress(now, control.elapsed());
            self.observer.progress(&Progress { outcomes, gap, front_gap, closed, statistics })?;
        }
        if now >= self.next_survey && control.stopped().is_none() {
            let found = self.proven(state);
            self.next_survey = now + Duration::from_millis(10).max(30 * (control.elapsed() - now));
            found.iter().try_for_each(|outcome| self.tell(outcome))?;
        }
        if self.timetable.is_checkpoint_due(now) {
            let front = snapshot(state.shared, &mut state.cover(), Status::Partial);
            let flow = self.observer.checkpoint(&Front { statistics: control.statistics(), ..front });
            self.timetable.note_checkpoint(now, control.elapsed());
            flow?;
        }
        ControlFlow::Continue(())
    }

    fn relay_events(&mut self, state: &State) {
        let (problem, subproblems) = (&state.shared.problem, lock(&state.subproblems).as_mut().map(std::mem::take));
        for weights in subproblems.iter().flatten().filter(|weights| weights.iter().any(|&weight| weight > 0.0)) {
            self.observer.subproblem(&model_weights(problem, weights).0);
        }
        if let Some(utopia) = state.utopia.get().filter(|_| !self.has_told_utopia) {
            self.has_told_utopia = true;
            self.observer.utopia(&values(problem, utopia));
        }
    }

    /// Those of the run's result that are proven by now.
    fn proven(&self, state: &State) -> Vec<Outcome> {
        let mut points = lock(&state.chosen).clone();
        if self.plan == Plan::Whole {
            let (cover, all) = (state.cover(), state.shared.general().lock().points());
            points.extend(proven(&all, &cover).into_iter().zip(all).filter(|item| item.0).map(|item| item.1));
        }
        points.iter().map(|point| outcome(&state.shared.problem, point, true, self.plan == Plan::Supported)).collect()
    }

    fn tell(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        let is_new = outcome.proven && self.told.insert(outcome.values.iter().copied().map(Key::new).collect());
        if is_new { self.observer.outcome(outcome) } else { ControlFlow::Continue(()) }
    }

    /// The run is over, so a request to stop only ends the list of outcomes.
    pub fn finish(&mut self, state: &State, front: &Front) {
        self.relay_events(state);
        let _ = front.outcomes.iter().try_for_each(|outcome| self.tell(outcome));
        let closed = if front.status.stopped_early() { state.cover().progress() } else { 1.0 };
        let Front { gap, front_gap, statistics, .. } = *front;
        let _ =
            self.observer.progress(&Progress { outcomes: front.outcomes.len(), gap, front_gap, closed, statistics });
        self.log.finish(&logged(state, &|| front.open_regions.len()), self.observer);
    }
}

fn logged<'a>(state: &'a State, open_regions: &'a dyn Fn() -> usize) -> Logged<'a> {
    Logged { shared: state.shared, control: state.control, settings: state.settings, open_regions }
}
