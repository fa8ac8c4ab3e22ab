//! How a caller follows a run, and stops it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{Front, Outcome, StartReport, Statistics};

/// Follows a run. Every call comes on the thread that started the run.
pub trait Observer {
    /// Called at the start, at the end, and about twenty times a second between. `Break` stops the run.
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called once for each isolated outcome, when it is proven. Its `supported` is false where that is not yet known,
    /// and it has no weight range yet. `Break` stops the run.
    fn outcome(&mut self, _outcome: &Outcome) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called for each subproblem of a search for a front, with its weights on the objectives, which sum to 1.
    /// With two objectives, the ends come first, as (1, 0) and (0, 1).
    fn subproblem(&mut self, _weights: &[f64]) {}

    /// Called before the search, if the run was given starts, with what became of them.
    fn starts(&mut self, _report: &StartReport) {}

    /// Called once, when the best value of each objective on its own is known.
    fn utopia(&mut self, _values: &[f64]) {}

    /// Called with each line of the search log, under the setting `verbose`, and of the table of parts, under
    /// `statistics`. The lines are for people, and their form may change.
    fn log(&mut self, _line: &str) {}

    /// How often [`Observer::checkpoint`] is wanted. Asked once.
    fn checkpoint_interval(&self) -> Option<Duration> {
        None
    }

    /// Receives the state of the run, from which another can resume. `Break` stops the run.
    fn checkpoint(&mut self, _front: &Front) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Outcomes and segments held, proven or not.
    pub outcomes: usize,
    /// See [`Front::gap`].
    pub gap: f64,
    /// See [`Front::front_gap`].
    pub front_gap: Option<f64>,
    /// How much of the front is closed, from 0 to 1: mostly by width, partly by area. It moves more evenly than `gap`.
    pub closed: f64,
    /// The work so far.
    pub statistics: Statistics,
}

/// Stops a run from another thread or a signal handler. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises the flag.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lowers the flag, for another run.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the flag is raised.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
