//! A run as the caller sets it up. `lazy.rs`, `limits.rs` and the reformulation each turn it into a plainer one, for `driver.rs`.

use std::sync::Arc;
use std::time::Instant;

use super::plan::Plan;
use crate::engine::{LazyRows, MemoryCeiling, ModelSize, Slice};
use crate::front::{Cancel, Front, Observer, Region, Scope, Separation, Solution, Start, Status, WarmStart};
use crate::model::{Error, Model, Settings};
use crate::reformulation::{Reformulation, Refusal, Relay};

type Separator<'a> = &'a mut (dyn FnMut(&[f64]) -> Separation + Send);

/// Solves `model`. Short for `Run::new(model, settings).solve()`.
pub fn solve(model: &Model, settings: &Settings) -> Result<Front, Error> {
    Run::new(model, settings).solve()
}

/// A solve, with its observer and what it starts from.
#[must_use]
pub struct Run<'a> {
    pub(super) model: &'a Model,
    pub(super) settings: &'a Settings,
    pub(super) observer: Option<&'a mut dyn Observer>,
    pub(super) cancel: Cancel,
    pub(super) warm_start: Option<&'a WarmStart>,
    pub(super) starts: &'a [Start],
    pub(super) resume: Option<&'a Front>,
    pub(super) within: Option<&'a Region>,
    pub(super) debug_front: Option<&'a [Solution]>,
    pub(super) is_strict: bool,
    pub(super) slice: Option<Arc<Slice>>,
    pub(super) rows: Option<Separator<'a>>,
    pub(super) cuts: Option<Separator<'a>>,
    /// Those two, once the run has begun.
    pub(super) lazy: Option<&'a LazyRows<'a>>,
    /// For every front that it reports.
    pub(super) scope: Scope,
}

impl<'a> Run<'a> {
    /// A run with no starting point and no observer.
    pub fn new(model: &'a Model, settings: &'a Settings) -> Self {
        Self {
            model,
            settings,
            observer: None,
            cancel: Cancel::new(),
            warm_start: None,
            starts: &[],
            resume: None,
            within: None,
            debug_front: None,
            is_strict: false,
            slice: None,
            rows: None,
            cuts: None,
            lazy: None,
            scope: Scope::default(),
        }
    }

    /// Reports to `observer`.
    pub fn observer(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Stops when `cancel` is raised.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Starts from an earlier run's basis and solutions. The answer is the same as without.
    pub fn warm_start(self, warm_start: &'a WarmStart) -> Self {
        Self { warm_start: Some(warm_start), ..self }
    }

    /// Starts from known plans. One that is not feasible keeps its integer values if it can, and is otherwise replaced
    /// by the nearest plan that a short search finds. [`Observer::starts`] hears what became of them.
    pub fn starts(self, starts: &'a [Start]) -> Self {
        Self { starts, ..self }
    }

    /// Goes on from `front`, which must come from this same model: what it has closed is trusted and not searched again.
    pub fn resume(self, front: &'a Front) -> Self {
        Self { resume: Some(front), ..self }
    }

    /// Searches only the values of the first objective that `region` spans, and leaves the rest open.
    /// See [`split`](crate::split).
    pub fn within(self, region: &'a Region) -> Self {
        Self { within: Some(region), ..self }
    }

    /// Gives the model more rows than are written. `callback` sees the values of each candidate solution, and returns rows that
    /// those break, or none to accept it. Calls come one at a time, on any thread of the run.
    ///
    /// ```
    /// use counterpoint::{LazyRow, Model, Run, Sense, Settings};
    ///
    /// let mut model = Model::new();
    /// for name in ["x", "y"] {
    ///     let column = model.add_column(name, 0.0, 3.0, true, &[])?;
    ///     model.add_objective(name, Sense::Maximise, &[(column, 1.0)])?;
    /// }
    /// let share = LazyRow::new(0.0, 4.0, [(0, 1.0), (1, 1.0)]);
    /// let mut broken = |x: &[f64]| Ok(Vec::from_iter((x[0] + x[1] > 4.0).then(|| share.clone())));
    /// let front = Run::new(&model, &Settings::default()).lazy_rows(&mut broken).solve()?;
    /// assert_eq!(front.outcomes.len(), 3);
    /// # Ok::<(), counterpoint::Error>(())
    /// ```
    pub fn lazy_rows(self, callback: &'a mut (dyn FnMut(&[f64]) -> Separation + Send)) -> Self {
        Self { rows: Some(callback), ..self }
    }

    /// The same for the fractional points of a search. The rows must hold for every solution of the whole model, and those that
    /// the point does not break are dropped. They only save time: not every point is shown.
    pub fn cuts(self, callback: &'a mut (dyn FnMut(&[f64]) -> Separation + Send)) -> Self {
        Self { cuts: Some(callback), ..self }
    }

    /// For our own tests, and no part of the released interface: the run fails, and names the culprit, if the engine
    /// wrongly removes one of these Pareto solutions.
    #[doc(hidden)]
    pub fn debug_front(self, solutions: &'a [Solution]) -> Self {
        Self { debug_front: Some(solutions), ..self }
    }

    /// For a model whose rows must hold exactly as written, such as limits on its objectives.
    pub(crate) fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// For a plain solve: whenever `slice` ends, the observer gets a checkpoint, in which it may pause the run.
    pub(crate) fn in_slices(self, slice: Arc<Slice>) -> Self {
        Self { slice: Some(slice), ..self }
    }

    /// Runs it. Reaching a limit is no error: the front says what is proven and what is open.
    pub fn solve(self) -> Result<Front, Error> {
        self.solve_with_callbacks()
    }

    /// The same run on another model, with no callbacks but those that are `lazy` already.
    pub(super) fn on<'b>(self, model: &'b Model, settings: &'b Settings) -> Run<'b>
    where
        'a: 'b,
    {
        let Self { cancel, warm_start, starts, resume, within, debug_front, is_strict, slice, lazy, scope, .. } = self;
        let (observer, rows, cuts) = (self.observer.map(|observer| observer as &mut dyn Observer), None, None);
        Run {
            model,
            settings,
            observer,
            cancel,
            warm_start,
            starts,
            resume,
            within,
            debug_front,
            is_strict,
            slice,
            rows,
            cuts,
            lazy,
            scope,
        }
    }

    /// With the limits among the model's rows.
    pub(super) fn solve_as_written(self) -> Result<Front, Error> {
        let scope = self.scope.clone();
        let front = if let Some(lack) = ModelSize::of(self.model).lack_of_memory(self.settings.memory_limit) {
            let plan = Plan::new(self.model, self.settings)?;
            Front { message: Some(lack), ..self.stopped_before_the_search(plan, Status::MemoryLimit) }
        } else if self.model.is_linear() {
            self.solve_with(&|solver| solver)?
        } else {
            self.solve_reformulated()?
        };
        Ok(front.of(scope))
    }

    /// Solves the linear reformulation of the model, and removes its helper columns from all that is reported.
    fn solve_reformulated(mut self) -> Result<Front, Error> {
        let (began, plan) = (Instant::now(), Plan::new(self.model, self.settings)?);
        let time_left = || self.settings.time_limit.map(|limit| (limit - began.elapsed().as_secs_f64()).max(0.0));
        let ceiling = MemoryCeiling::new(self.settings.memory_limit);
        let memory_left = || ceiling.map(MemoryCeiling::megabytes_left);
        let solve_relaxation = |relaxation: &Model| {
            let settings = Settings { time_limit: time_left(), memory_limit: memory_left(), ..Settings::default() };
            Run::new(relaxation, &settings).cancel(&self.cancel).solve()
        };
        let prepare = || {
            let mut form = Reformulation::new(self.model, &solve_relaxation)?;
            let is_solved_for = |&index: &usize| plan != Plan::Plain || index == self.settings.primary_objective;
            for index in (0..self.model.objectives.len()).filter(is_solved_for) {
                if !form.bound_objective(index, &solve_relaxation)? {
                    return Ok(Err(unbounded(index)));
                }
            }
            Ok(Ok(form))
        };
        let form = match prepare() {
            Ok(Ok(form)) => form,
            Ok(Err(unbounded)) => return Ok(unbounded),
            Err(Refusal::Error(error)) => return Err(error),
            Err(Refusal::Stopped(status)) => return Ok(self.stopped_before_the_search(plan, status)),
        };
        let settings = Settings { time_limit: time_left(), memory_limit: memory_left(), ..self.settings.clone() };
        let preparation = began.elapsed();
        let warm_start = self.warm_start.map(|warm_start| form.lift_warm_start(warm_start));
        let starts: Vec<_> = self.starts.iter().map(|start| form.lift_start(start)).collect();
        let resume = self.resume.map(|front| form.lift_front(front));
        let known: Option<Vec<_>> = self.debug_front.map(|known| known.iter().map(|one| form.lift(one)).collect());
        let mut relay = self.observer.take().map(|observer| Relay { form: &form, observer });
        let run = Run {
            observer: relay.as_mut().map(|relay| relay as &mut dyn Observer),
            warm_start: warm_start.as_ref(),
            starts: &starts,
            resume: resume.as_ref(),
            debug_front: known.as_deref(),
            ..self.on(&form.linear, &settings)
        };
        let mut front = form.project_front(run.solve_as_written()?);
        front.statistics.seconds += preparation.as_secs_f64();
        Ok(front)
    }

    pub(super) fn everything(&self) -> Region {
        let side = |far: f64| self.model.objectives.iter().map(|objective| objective.sense.sign() * far).collect();
        Region { best: side(f64::NEG_INFINITY), worst: side(f64::INFINITY), floor: None }
    }

    pub(super) fn stopped_before_the_search(&self, plan: Plan, status: Status) -> Front {
        let open_regions = Vec::from_iter((plan != Plan::Plain).then(|| self.everything()));
        match self.resume {
            Some(earlier) if !earlier.open_regions.is_empty() => Front { status, ..earlier.clone() },
            _ => Front { status, gap: 1.0, open_regions, ..Front::default() },
        }
    }
}

pub(super) fn unbounded(objective: usize) -> Front {
    let message = Some(format!("objective {} can improve without limit", objective + 1));
    Front { status: Status::Unbounded, message, ..Front::default() }
}
