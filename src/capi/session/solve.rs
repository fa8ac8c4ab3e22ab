//! Running a solve, and keeping what it leaves.

use super::follow::Follower;
use super::{Point, Session, Stage};
use crate::capi::fault::{Kind, Result};
use crate::front::{Front, Observer, Region, Status, WarmStart};
use crate::method::Run;
use crate::model::Settings;

/// What a solve starts from.
pub enum Outset<'a> {
    Cold,
    /// The handle's basis and solutions.
    Warm,
    /// The handle's front.
    Resume,
    Job(&'a Front, &'a Region),
}

impl Session {
    pub fn solve(&mut self, settings: &Settings, outset: Outset, report: Option<&mut dyn Observer>) -> Result<()> {
        self.whole_model()?;
        let (resumed, within) = match outset {
            Outset::Cold | Outset::Warm => (None, None),
            Outset::Resume => (Some(self.front()?), self.within.as_ref()),
            Outset::Job(front, region) => (Some(front), Some(region)),
        };
        let warm_start = self.warm_start_for(settings, &outset);

        let report = report.map(|report| report as &mut dyn Observer);
        let checkpoint = self.checkpoint.as_ref();
        let mut follower = Follower {
            model: &self.model,
            listeners: &self.listeners,
            checkpoint,
            resumed,
            report,
            start_report: None,
        };
        self.cancel.reset();
        let (mut lazy_rows, mut cuts) = (self.listeners.lazy_rows.as_deref(), self.listeners.cuts.as_deref());
        let mut run = Run::new(&self.model, settings).observer(&mut follower).cancel(&self.cancel).starts(&self.starts);
        if warm_start != WarmStart::default() {
            run = run.warm_start(&warm_start);
        }
        if let Some(front) = resumed {
            run = run.resume(front);
        }
        if let Some(region) = within {
            run = run.within(region);
        }
        if let Some(callback) = &mut lazy_rows {
            run = run.lazy_rows(callback);
        }
        if let Some(callback) = &mut cuts {
            run = run.cuts(callback);
        }
        let front = run.solve()?;
        let failure = front.message.clone().filter(|_| front.status == Status::CallbackFailed);
        let saved = checkpoint.map_or(Ok(()), |checkpoint| checkpoint.save(&self.model, &front, resumed));
        let within = within.cloned();
        (self.start_report, self.starts) = (follower.start_report, Vec::new());
        self.accept(front);
        (self.within, self.hint) = (within, None);
        failure.map_or(saved, |failure| Err(Kind::Callback.because(failure)))
    }

    pub(super) fn warm_start_for(&self, settings: &Settings, outset: &Outset) -> WarmStart {
        let kept = self.warm_start.as_ref().filter(|_| settings.warm_start && !matches!(outset, Outset::Cold));
        let mut warm_start = kept.cloned().unwrap_or_default();
        if matches!(outset, Outset::Job(..)) {
            // Those of earlier jobs lie elsewhere on the front, and would pile up in every result.
            warm_start.solutions.clear();
        }
        warm_start.solutions.extend(self.hint.clone());
        warm_start
    }

    /// Runs `work` while the first objective's constant is greater by `offset`.
    pub fn with_offset<T>(&mut self, offset: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let constant = self.first_objective().constant;
        self.model.objectives[0].constant += offset;
        let result = work(self);
        self.model.objectives[0].constant = constant;
        self.pool = self.pool.iter().map(|point| self.point(&point.solution)).collect();
        self.incumbent = self.incumbent.as_ref().map(|point| self.point(&point.solution));
        result
    }

    /// Makes `front` the handle's result.
    pub(super) fn accept(&mut self, front: Front) {
        let sign = self.first_objective().sense.sign();
        let worst_first = |a: &Point, b: &Point| (sign * b.value).total_cmp(&(sign * a.value));
        let first_outcome = front.outcomes.first().map(|outcome| &outcome.solution);
        let firsts = first_outcome.into_iter().chain(front.segments.first().map(|segment| &segment.from_solution));
        self.incumbent = firsts.map(|solution| self.point(solution)).max_by(worst_first);
        self.pool.clear();
        if let Some(best) = &self.incumbent {
            let others = front.warm_start.solutions.iter().filter(|solution| **solution != best.solution);
            let mut pool: Vec<_> = others.map(|solution| self.point(solution)).collect();
            pool.sort_by(worst_first);
            pool.push(best.clone());
            self.pool = pool;
        }
        // A run that learnt nothing, such as one stopped at once, does not cost the handle what it knew.
        if self.warm_start.is_none() || front.warm_start != WarmStart::default() {
            self.warm_start = Some(front.warm_start.clone());
        }
        self.diagnosis.take();
        (self.stage, self.front, self.within) = (Stage::Solved(front.status), Some(front), None);
    }

    /// Drops the last result before a solve, so that it cannot pass for the new one's if that ends in an error.
    pub fn mark_failed(&mut self) {
        (self.stage, self.front, self.within, self.incumbent) = (Stage::Failed, None, None, None);
        self.pool.clear();
    }
}
