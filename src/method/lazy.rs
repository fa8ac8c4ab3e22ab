//! A run whose model has more rows than are written, which the caller's callbacks add on demand.

use std::sync::Mutex;

use super::solve::Run;
use crate::engine::{Callback, LazyRows, lock};
use crate::front::{Front, Scope, Status};
use crate::model::{Engine, Error};

const CONTRADICTION: &str = "a callback returned a row that cuts off a solution which had been accepted";

impl Run<'_> {
    pub(super) fn solve_with_callbacks(mut self) -> Result<Front, Error> {
        let separators = [(Callback::Rows, self.rows.take()), (Callback::Cuts, self.cuts.take())];
        let separators = Vec::from_iter(separators.into_iter().filter_map(|(kind, own)| Some((kind, own?))));
        if separators.is_empty() {
            if self.resume.is_some_and(|front| front.scope.has_lazy_rows) {
                let fault = "the front was found with lazy rows, so only a run with its callbacks can go on from it";
                return Err(Error::Mismatch(fault.into()));
            }
            return self.solve_within_limits();
        }
        self.refuse_what_needs_all_rows()?;
        let (kinds, separators) = (separators.iter().map(|own| own.0).collect(), Mutex::new(separators));
        let ask = |kind: Callback, values: &[f64]| {
            lock(&separators).iter_mut().find(|own| own.0 == kind).map_or(Ok(Vec::new()), |own| own.1(values))
        };
        let (model, settings, everything) = (self.model, self.settings, self.everything());
        let lazy = LazyRows::new(model, &ask, kinds);
        let mut run = self.on(model, settings);
        (run.lazy, run.scope.has_lazy_rows) = (Some(&lazy), true);
        let mut front = match (run.solve_within_limits(), lazy.failure()) {
            // The callback failed before it had accepted the front that the run resumes.
            (Err(Error::Mismatch(_)), Some(failure)) => return Err(Error::Mismatch(failure.into())),
            (front, _) => front?,
        };
        if front.status == Status::Unbounded {
            let cause = front.message.unwrap_or_default();
            let fault = format!("{cause} under the written rows, which must bound it; lazy rows cannot");
            return Err(Error::Unsupported(fault));
        }
        let failure = if front.solutions().any(|solution| lazy.contradicts(solution)) {
            // Proofs have rested on those solutions.
            front.outcomes.retain(|outcome| !lazy.contradicts(&outcome.solution));
            front.segments.retain(|own| !lazy.contradicts(&own.from_solution) && !lazy.contradicts(&own.to_solution));
            front.warm_start.solutions.retain(|solution| !lazy.contradicts(solution));
            front.forget_proofs(everything);
            Some(CONTRADICTION)
        } else {
            None
        };
        if let Some(failure) = lazy.failure().or(failure) {
            (front.status, front.message) = (Status::CallbackFailed, Some(failure.into()));
        }
        Ok(front)
    }

    fn refuse_what_needs_all_rows(&self) -> Result<(), Error> {
        let users = [
            (self.within.is_some(), "a job of a cluster"),
            (self.settings.engine == Engine::Cbc, "the Cbc engine"),
            (self.settings.faces && self.model.objectives.len() > 2, "faces"),
        ];
        let scope = Scope { has_lazy_rows: true, ..Default::default() };
        users.iter().filter(|user| user.0).try_for_each(|user| scope.require_written_rows(user.1))
    }
}
