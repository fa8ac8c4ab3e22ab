//! The driver: one run from start to finish, for any number of objectives.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use super::anytime::Interludes;
use super::faces::Faces;
use super::general::General;
use super::plan::Plan;
use super::planar::{Planar, Wrap};
use super::run::convert::{UNCHECKED, may_derive};
use super::run::schedule::Pool;
use super::run::{Frontier, Reporter, RunState};
use super::start;
use crate::engine::{
    Control, DebugFront, LinearProgram, MemoryCeiling, Meter, ModelSize, Prepared, Problem, Shared, Slice,
};
use crate::front::{Cancel, Front, Observer, Region, Solution, Start, Status, WarmStart};
use crate::model::{Error, Model, Settings};
use crate::reformulation::{Reformulation, Refusal, Relay};

const LOOSENED: &str = "the rows conflict as written, so those with long numbers are widened by the tolerance of 1e-6";

/// Solves `model`. Short for `Run::new(model, settings).solve()`.
pub fn solve(model: &Model, settings: &Settings) -> Result<Front, Error> {
    Run::new(model, settings).solve()
}

/// A solve, with its observer and what it starts from.
#[must_use]
pub struct Run<'a> {
    model: &'a Model,
    settings: &'a Settings,
    observer: Option<&'a mut dyn Observer>,
    cancel: Cancel,
    warm_start: Option<&'a WarmStart>,
    starts: &'a [Start],
    resume: Option<&'a Front>,
    within: Option<&'a Region>,
    debug_front: Option<&'a [Solution]>,
    is_strict: bool,
    slice: Option<Arc<Slice>>,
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
        if let Some(lack) = ModelSize::of(self.model).lack_of_memory(self.settings.memory_limit) {
            let plan = Plan::new(self.model, self.settings)?;
            return Ok(Front { message: Some(lack), ..self.stopped_before_the_search(plan, Status::MemoryLimit) });
        }
        if self.model.is_linear() { self.solve_with(&|solver| solver) } else { self.solve_reformulated() }
    }

    /// Solves the linear reformulation of the model, and removes its helper columns from all that is reported.
    fn solve_reformulated(self) -> Result<Front, Error> {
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
        let mut relay = self.observer.map(|observer| Relay { form: &form, observer });
        let run = Run {
            model: &form.linear,
            settings: &settings,
            observer: relay.as_mut().map(|relay| relay as &mut dyn Observer),
            cancel: self.cancel,
            warm_start: warm_start.as_ref(),
            starts: &starts,
            resume: resume.as_ref(),
            within: self.within,
            debug_front: known.as_deref(),
            is_strict: self.is_strict,
            slice: self.slice,
        };
        let mut front = form.project_front(run.solve()?);
        front.statistics.seconds += preparation.as_secs_f64();
        Ok(front)
    }

    /// The result of a run that has stopped while it checked the front that it resumes. None of its solutions is lost.
    fn unchecked(&self, earlier: &Front, status: Status, control: &Control) -> Front {
        let mut front = earlier.clone();
        if front.open_regions.is_empty() {
            // Only a run that has checked every solution may call a front complete.
            let Front { outcomes, segments, .. } = &mut front;
            outcomes.iter_mut().for_each(|outcome| outcome.proven = false);
            segments.iter_mut().for_each(|segment| segment.proven = false);
            (front.open_regions, front.gap, front.front_gap) = (vec![self.everything()], 1.0, None);
        }
        Front { status, message: Some(UNCHECKED.into()), statistics: control.statistics(), ..front }
    }

    fn everything(&self) -> Region {
        let side = |far: f64| self.model.objectives.iter().map(|objective| objective.sense.sign() * far).collect();
        Region { best: side(f64::NEG_INFINITY), worst: side(f64::INFINITY), floor: None }
    }

    fn stopped_before_the_search(&self, plan: Plan, status: Status) -> Front {
        let open_regions = Vec::from_iter((plan != Plan::Plain).then(|| self.everything()));
        match self.resume {
            Some(earlier) if !earlier.open_regions.is_empty() => Front { status, ..earlier.clone() },
            _ => Front { status, gap: 1.0, open_regions, ..Front::default() },
        }
    }

    pub(super) fn solve_with(mut self, wrap: Wrap) -> Result<Front, Error> {
        let (settings, plan) = (self.settings, Plan::new(self.model, self.settings)?);
        let size = ModelSize::of(self.model);
        let threads = plan.threads(settings).min(size.most_threads(settings.memory_limit));
        let pool = Some(threads).filter(|&threads| threads > 1).and_then(Pool::new);
        let control = Control::new(settings, self.cancel.clone(), pool.as_ref().map_or(1, Pool::threads));
        let control = control.for_model(size).in_slices(self.slice.clone());
        let (model, primary) = (self.model, Some(settings.primary_objective));
        let read = || if plan == Plan::Plain { Problem::new(model, [primary, None]) } else { Problem::whole(model) };
        let mut problem = read();
        if self.is_strict {
            problem.reading.make_strict();
        }
        let may_loosen = problem.reading.can_loosen && self.resume.is_none() && self.within.is_none();
        let mut changes = problem.reading.fractions.map(|fractions| fractions.warning(model));
        let mut front = self.solve_problem(problem, plan, &control, pool.as_ref(), wrap)?;
        if front.status == Status::Infeasible && may_loosen && settings.cutoff.is_none() {
            front = self.solve_problem(read().loosened(), plan, &control, pool.as_ref(), wrap)?;
            changes = (front.status != Status::Infeasible).then(|| LOOSENED.into());
        }
        add_warning(&mut front, changes);
        Ok(front)
    }

    fn solve_problem(
        &mut self,
        problem: Problem,
        plan: Plan,
        control: &Control,
        pool: Option<&Pool>,
        wrap: Wrap,
    ) -> Result<Front, Error> {
        let (settings, mut shared) = (self.settings, Shared::new(problem));
        shared.debug_front = self.debug_front.map(|solutions| DebugFront::new(&shared.problem, solutions));
        let run = &RunState::new(&shared, control, settings, plan, self.observer.is_some());
        let warm_start = self.warm_start.filter(|_| settings.warm_start);
        let frontier = &*match (self.open(run, warm_start, wrap), control.stopped().zip(self.resume)) {
            (Err(Error::Mismatch(cause)), Some((status, earlier))) if cause == UNCHECKED => {
                return Ok(self.unchecked(earlier, status, control));
            }
            (frontier, _) => frontier?,
        };
        let reporter =
            RefCell::new(self.observer.as_deref_mut().map(|observer| Reporter::new(observer, run, frontier)));
        let report = || {
            control.expect_result(|| shared.result_size(frontier.open_count()));
            reporter.borrow_mut().iter_mut().for_each(Reporter::tick);
        };
        report();
        if !self.starts.is_empty() {
            let verdicts = start::take(self.starts, run, &report, solve_derived);
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.observer.starts(&verdicts));
        }
        let interludes = Interludes::new(run, frontier);
        let work = |report: Option<&dyn Fn()>| {
            search(run, frontier, warm_start, &mut Meter::new(control, report).with(Some(&interludes)))
        };
        control.task_starts();
        let result = pool.map_or_else(|| work(Some(&report)), |pool| pool.run(|| work(None), &report));
        control.task_ends();
        check_debug_front(run, result.as_ref().map_or(Status::Unproven, |front| front.status))?;
        let mut front = Front { statistics: control.statistics(), ..result? };
        let warning = run.problem.coarse_value(front.solutions());
        add_warning(&mut front, warning);
        reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.finish(&front));
        Ok(front)
    }

    /// Fills the archive with the known solutions, and opens the regions that the run starts with.
    fn open<'r>(
        &self,
        run: &'r RunState<'r>,
        warm_start: Option<&WarmStart>,
        wrap: Wrap<'r>,
    ) -> Result<Box<dyn Frontier + 'r>, Error> {
        if self.within.is_some() && run.plan != Plan::Whole {
            return Err(Error::Setting("only a search for the whole front can be kept within a region".into()));
        }
        let wants_faces = run.settings.faces && run.has_faces();
        // A search for one outcome takes only the solutions of an earlier front, and no proofs. Nor do proofs that rest on
        // faces hold for the outcomes alone.
        let loses_faces = !wants_faces && self.resume.is_some_and(|front| !front.faces.is_empty());
        let (resume, hints) =
            if run.plan.seeks_one_outcome() || loses_faces { (None, self.resume) } else { (self.resume, None) };
        let hints = hints.iter().flat_map(|front| &front.outcomes).map(|outcome| &outcome.solution);
        let solutions = warm_start.iter().flat_map(|start| &start.solutions).chain(hints);
        solutions
            .take_while(|solution| may_derive(solution, Some(run.control)).is_ok())
            .filter_map(|solution| run.problem.check(solution.clone()))
            .for_each(|point| run.shared.record(&point));
        Ok(match run.problem.has_many_objectives() {
            false => Box::new(Planar::open(run, resume, self.within, wrap)?),
            true if wants_faces => Box::new(Faces::open(run, resume, self.within)?),
            true => Box::new(General::open(run, resume, self.within)?),
        })
    }
}

fn add_warning(front: &mut Front, warning: Option<String>) {
    front.message =
        [front.message.take(), warning].into_iter().flatten().reduce(|cause, more| format!("{cause}; {more}"));
}

fn solve_derived(model: &Model, settings: &Settings, observer: &mut dyn Observer) -> Result<Front, Error> {
    Run::new(model, settings).observer(observer).solve()
}

/// Presolves, and runs the method.
fn search(
    run: &RunState,
    frontier: &dyn Frontier,
    start: Option<&WarmStart>,
    meter: &mut Meter,
) -> Result<Front, Error> {
    let program = frontier.suits_linear().then(|| {
        let meter = &mut meter.aside(None);
        let program = LinearProgram::new(run.shared, run.settings, start, meter)?;
        Some((frontier.search_linear(&program, meter)?, program))
    });
    let mut front = if let Some((mut front, program)) = program.flatten() {
        program.export(run.problem, &mut front.warm_start);
        front
    } else {
        let prepared = run.prepared.get_or_init(|| Prepared::new(run.shared, start, meter));
        let mut front = match frontier.unbounded_objective(meter) {
            Some(objective) => conclude_unbounded(run, frontier, objective, meter),
            None => frontier.search(meter)?,
        };
        prepared.export(run.problem, &mut front.warm_start);
        front
    };
    if front.status.stopped_early() {
        front.message = run.failure.get().cloned().or(front.message);
    }
    if run.plan != Plan::Plain {
        front.warm_start.solutions = front.outcomes.iter().map(|outcome| outcome.solution.clone()).collect();
    }
    Ok(front)
}

/// If the relaxation is unbounded, the model is unbounded or infeasible, and any solution decides which.
fn conclude_unbounded(run: &RunState, frontier: &dyn Frontier, objective: usize, meter: &mut Meter) -> Front {
    meter.interlude = None;
    match if run.shared.has_solution() { Ok(true) } else { frontier.is_feasible(meter) } {
        Ok(false) => Front { status: Status::Infeasible, ..Front::default() },
        Err(end) if !run.shared.has_solution() => {
            run.fall_short(end);
            Front { gap: 1.0, ..frontier.snapshot(run.shortfall()) }
        }
        _ => unbounded(if run.plan == Plan::Plain { run.settings.primary_objective } else { objective }),
    }
}

fn unbounded(objective: usize) -> Front {
    let message = Some(format!("objective {} can improve without limit", objective + 1));
    Front { status: Status::Unbounded, message, ..Front::default() }
}

/// Fails if the engine has wrongly removed a solution of the debug front.
fn check_debug_front(run: &RunState, status: Status) -> Result<(), Error> {
    let Some(known) = &run.shared.debug_front else { return Ok(()) };
    let is_exact = run.settings.front_gap.is_none() && !run.has_faces();
    let claims_all = run.plan == Plan::Whole && !status.stopped_early() && (is_exact || status == Status::Complete);
    known
        .fault(run.problem, |outcome| claims_all && run.shared.lacks(outcome))
        .map_or(Ok(()), |fault| Err(Error::Mismatch(fault)))
}
