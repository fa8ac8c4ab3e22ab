//! Passes what a run reports to the caller's callbacks, the checkpoint file and the printed report.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Checkpoint, OnPoint};
use crate::front::{Front, Observer, Outcome, Progress, StartReport};
use crate::model::Model;

type OnProgress = dyn Fn(&Progress) -> ControlFlow<()>;
/// Takes an outcome's values and its dense solution.
type OnOutcome = dyn Fn(&[f64], &[f64]) -> ControlFlow<()>;
type OnLog = dyn Fn(&str);

/// The caller's callbacks. They are never shared between handles, which may be on different threads.
#[derive(Default)]
pub struct Listeners {
    pub progress: Option<Box<OnProgress>>,
    pub outcome: Option<Box<OnOutcome>>,
    pub log: Option<Box<OnLog>>,
    pub lazy_rows: Option<Box<OnPoint>>,
    pub cuts: Option<Box<OnPoint>>,
}

impl Listeners {
    pub fn is_empty(&self) -> bool {
        self.progress.is_none()
            && self.outcome.is_none()
            && self.log.is_none()
            && self.lazy_rows.is_none()
            && self.cuts.is_none()
    }
}

/// A copy of a handle starts with none.
impl Clone for Listeners {
    fn clone(&self) -> Self {
        Self::default()
    }
}

pub(super) struct Follower<'a> {
    pub model: &'a Model,
    pub listeners: &'a Listeners,
    pub checkpoint: Option<&'a Checkpoint>,
    pub resumed: Option<&'a Front>,
    pub report: Option<&'a mut dyn Observer>,
    pub start_report: Option<StartReport>,
}

impl Observer for Follower<'_> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.listeners.progress.as_ref().map_or(ControlFlow::Continue(()), |listener| listener(progress))
    }

    fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        if let Some(report) = &mut self.report {
            report.outcome(outcome)?;
        }
        match &self.listeners.outcome {
            Some(listener) => listener(&outcome.values, &outcome.solution.to_dense(self.model.columns().len())),
            None => ControlFlow::Continue(()),
        }
    }

    fn subproblem(&mut self, weights: &[f64]) {
        self.report.iter_mut().for_each(|report| report.subproblem(weights));
    }

    fn starts(&mut self, report: &StartReport) {
        self.start_report = Some(report.clone());
    }

    fn utopia(&mut self, values: &[f64]) {
        self.report.iter_mut().for_each(|report| report.utopia(values));
    }

    fn log(&mut self, line: &str) {
        self.listeners.log.iter().for_each(|listener| listener(line));
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        self.checkpoint.map(|checkpoint| checkpoint.interval)
    }

    fn checkpoint(&mut self, front: &Front) -> ControlFlow<()> {
        if let Some(checkpoint) = self.checkpoint {
            // A disk that is full for a while should not end the run. The save at its end reports a lasting fault.
            let _ = checkpoint.save(self.model, front, self.resumed);
        }
        ControlFlow::Continue(())
    }
}
