//! A solve from start to finish.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use super::anytime::{Anytime, Models};
use super::opening::Opening;
use super::plan::Plan;
use super::report::Reporter;
use super::result::{Snapshot, conclude};
use super::run::convert::{adopt, from_model_region};
use super::run::pool::Pool;
use super::run::state::RunState;
use super::run::worker::{Solvers, Worker};
use super::run::{schedule, survey};
use super::scalar::{one_outcome, plain};
use super::two::within_gap::WithinGap;
use super::{many, start};
use crate::engine::{
    Control, Criterion, DebugFront, MemoryCeiling, Meter, ModelSize, Prepared, Problem, Shared, Slice, Solver, solver,
};
use crate::front::{Cancel, Front, NO_LIMIT, Observer, OpenRegion, Piece, Region, Solution, Start, Status, WarmStart};
use crate::model::{Error, Method, Model, Settings};
use crate::reformulation::{Reformulation, Refusal, Relay};

const LOOSENED: &str = "the rows conflict as written, so those with long numbers are widened by the tolerance of 1e-6";

/// Solves `model`. Short for `Run::new(model, settings).solve()`.
pub fn solve(model: &Model, settings: &Settings) -> Result<Front, Error> {
    Run::new(model, settings).solve()
}

/// A solve, with whatever follows it or starts it.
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
    is_patient: bool,
    slice: Option<Arc<Slice>>,
}

/// Lets a test stand between the methods and their engines.
pub(super) type Wrap<'w> = &'w (dyn for<'s> Fn(Box<dyn Solver + 's>) -> Box<dyn Solver + 's> + Sync);

impl<'a> Run<'a> {
    /// A run from nothing, that nobody follows.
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
            is_patient: true,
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

    /// For our own tests, and no part of the released interface: every search is treated as a long one, so that cuts, conflict
    /// analysis and the node queue act on models that are small enough for an oracle.
    #[doc(hidden)]
    pub fn without_patience(self) -> Self {
        Self { is_patient: false, ..self }
    }

    /// For a model with rows that are meant to the last digit, such as limits on its objectives.
    pub(crate) fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// For a plain solve: whenever `slice` is over, the observer gets a checkpoint, and is to hold the run in it.
    pub(crate) fn in_slices(self, slice: Arc<Slice>) -> Self {
        Self { slice: Some(slice), ..self }
    }

    /// Runs it. A limit is no error: the front says what is proven and what is open.
    pub fn solve(self) -> Result<Front, Error> {
        if let Some(lack) = ModelSize::of(self.model).lack_of_memory(self.settings.memory_limit) {
            let plan = Plan::new(self.model, self.settings)?;
            return Ok(Front { message: Some(lack), ..self.stopped_before_the_search(plan, Status::MemoryLimit) });
        }
        if self.model.is_linear() { self.solve_with(&|solver| solver) } else { self.solve_reformulated() }
    }

    /// Runs on the linear form of the model, whose helper columns nothing outside this function sees.
    fn solve_reformulated(self) -> Result<Front, Error> {
        let (began, plan) = (Instant::now(), Plan::new(self.model, self.settings)?);
        let time_left = || self.settings.time_limit.map(|limit| (limit - began.elapsed().as_secs_f64()).max(0.0));
        let ceiling = MemoryCeiling::new(self.settings.memory_limit);
        let memory_left = || ceiling.map(MemoryCeiling::megabytes_left);
        let solve_relaxation = |relaxation: &Model| {
            let settings = Settings { time_limit: time_left(), memory_limit: memory_left(), ..Settings::default() };
            Run::new(relaxation, &settings).cancel(&self.cancel).solve()
        };
        let form = match Reformulation::new(self.model, &solve_relaxation) {
            Ok(form) => form,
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
            is_patient: self.is_patient,
            slice: self.slice,
        };
        let mut front = form.project_front(run.solve()?);
        front.statistics.seconds += preparation.as_secs_f64();
        Ok(front)
    }

    fn stopped_before_the_search(&self, plan: Plan, status: Status) -> Front {
        let side = |far: f64| self.model.objectives.iter().map(|objective| objective.sense.sign() * far).collect();
        let everything = Region { best: side(f64::NEG_INFINITY), worst: side(f64::INFINITY), floor: None };
        let open_regions = Vec::from_iter((plan != Plan::Plain).then_some(everything));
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
        let mut control = control.for_model(size).in_slices(self.slice.clone());
        control.is_patient = self.is_patient;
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
        front.message = [front.message, changes].into_iter().flatten().reduce(|cause, more| format!("{cause}; {more}"));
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
        if problem.has_many_objectives() {
            let Self { settings, starts, resume, within, .. } = *self;
            let (observer, warm_start) =
                (self.observer.as_deref_mut(), self.warm_start.filter(|_| settings.warm_start));
            let is_tested = self.debug_front.is_some();
            let given = many::Given {
                settings,
                plan,
                control,
                pool,
                observer,
                warm_start,
                starts,
                solve_derived,
                resume,
                within,
                is_tested,
            };
            return given.solve(problem);
        }
        let (settings, mut shared) = (self.settings, Shared::new(problem));
        shared.debug_front = self.debug_front.map(|solutions| DebugFront::new(&shared.problem, solutions));
        let Opening { regions: all, strip, bounds } = self.open(&shared, plan)?;
        let ours: Vec<_> = all.iter().filter(|region| !region.intersect(&strip).is_empty()).copied().collect();
        let state = RunState::new(&shared, control, settings, &all, bounds, self.observer.is_some());
        if plan == Plan::Approximation {
            let snapshot = Snapshot::take(&state);
            let proven = snapshot.pieces.iter().zip(survey::proven(&snapshot.spans(), &all)).filter(|item| item.1);
            proven.for_each(|(piece, _)| state.choose(&piece.first()));
        }
        let reporter = RefCell::new(self.observer.as_deref_mut().map(|observer| Reporter::new(observer, plan)));
        let report = || {
            control.expect_result(|| shared.result_size(0));
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.tick(&state));
        };
        report();
        if !self.starts.is_empty() {
            let verdicts = start::take(
                self.starts,
                start::Context { shared: &shared, control, settings, plan },
                &report,
                solve_derived,
            );
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.observer.starts(&verdicts));
        }
        let warm_start = self.warm_start.filter(|_| settings.warm_start);
        let models = Models::default();
        let anytime = Anytime::new(&state, &models, plan, strip);
        let work = |meter: &mut Meter| {
            let prepared = models.prepared.get_or_init(|| Prepared::new(&shared, warm_start, meter));
            conduct(&state, plan, &ours, prepared, wrap, meter)
        };
        control.task_starts();
        let mut front = match pool {
            None => work(&mut Meter::new(control, Some(&report)).with(Some(&anytime))),
            Some(pool) => pool.run(|| work(&mut Meter::new(control, None).with(Some(&anytime))), &report),
        };
        control.task_ends();
        let is_whole = plan == Plan::Whole
            && !front.status.stopped_early()
            && (settings.front_gap.is_none() || front.status == Status::Complete);
        let fault = |known: &DebugFront| known.fault(&shared.problem, is_whole.then_some(&*shared.archive()));
        if let Some(fault) = shared.debug_front.as_ref().and_then(fault) {
            return Err(Error::Mismatch(fault));
        } else if state.record().met_segment {
            let method = settings.get("method")?;
            return Err(Error::Unsupported(format!(
                "continuous columns make this front a continuum, and the {method} method cannot give segments; the \
                 triangles method can, and supported, max_outcomes or coverage give points on it"
            )));
        }
        front.statistics = control.statistics();
        reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.finish(&state, &front));
        Ok(front)
    }

    /// Fills the archive with what is known.
    fn open(&self, shared: &Shared, plan: Plan) -> Result<Opening, Error> {
        let mut hints: Vec<_> =
            self.warm_start.iter().filter(|_| self.settings.warm_start).flat_map(|start| &start.solutions).collect();
        let open = match self.resume {
            Some(front) if !matches!(plan, Plan::Plain | Plan::One) => adopt(shared, front)?,
            front => {
                hints.extend(front.iter().flat_map(|front| &front.outcomes).map(|outcome| &outcome.solution));
                vec![OpenRegion::EVERYTHING]
            }
        };
        let still_feasible = hints.into_iter().filter_map(|solution| shared.problem.check(solution.clone()));
        still_feasible.for_each(|point| shared.planar().record(Piece::point(&point)));
        if self.within.is_some() && plan != Plan::Whole {
            return Err(Error::Setting("only a search for the whole front can be kept within a region".into()));
        }
        let within = self.within.map(|region| from_model_region(&shared.problem, region)).transpose()?;
        Ok(Opening::new(&shared.problem, plan, open, within.unwrap_or(OpenRegion::EVERYTHING)))
    }
}

fn solve_derived(model: &Model, settings: &Settings, observer: &mut dyn Observer) -> Result<Front, Error> {
    Run::new(model, settings).observer(observer).solve()
}

fn conduct(
    state: &RunState,
    plan: Plan,
    regions: &[OpenRegion],
    prepared: &Prepared,
    wrap: Wrap,
    meter: &mut Meter,
) -> Front {
    let (shared, settings) = (state.shared, state.settings);
    let make = || wrap(solver(shared, prepared, settings));
    let solvers = Solvers::new(&make);
    let mut front = match plan {
        _ if !prepared.unbounded.is_empty() => {
            solvers.lend(state, meter, |worker| conclude_unbounded(worker, &prepared.unbounded))
        }
        Plan::Plain => solvers.lend(state, meter, plain::solve),
        Plan::One => solvers.lend(state, meter, conclude_one),
        Plan::Whole | Plan::Supported | Plan::Approximation => {
            let method = plan.strategy(settings);
            let within_gap = settings.front_gap.map(|gap| WithinGap { method, gap });
            schedule::run(within_gap.as_ref().map_or(method, |strategy| strategy), regions, state, &solvers, meter);
            conclude(state, plan)
        }
    };
    if plan != Plan::Plain {
        front.warm_start.solutions = front.outcomes.iter().map(|outcome| outcome.solution.clone()).collect();
    }
    prepared.export(&shared.problem, &mut front.warm_start);
    front
}

/// With an unbounded relaxation, one solution is enough to make the model unbounded.
fn conclude_unbounded(worker: &mut Worker, objectives: &[usize]) -> Front {
    let state = worker.state;
    let status = match worker.minimise(Criterion::Sum { weights: [0.0; 2] }, NO_LIMIT, None) {
        Ok(Some(_)) => Status::Unbounded,
        Ok(None) => Status::Infeasible,
        Err(end) => {
            state.fall_short(end);
            return Front { gap: 1.0, ..conclude(state, Plan::Whole) };
        }
    };
    let is_plain = state.settings.method == Method::Single;
    let index = if is_plain { state.settings.primary_objective } else { objectives[0] };
    let message = (status == Status::Unbounded).then(|| format!("objective {} can improve without limit", index + 1));
    Front { status, message, ..Front::default() }
}

fn conclude_one(worker: &mut Worker) -> Front {
    let (state, problem) = (worker.state, &worker.state.shared.problem);
    let mut front = match one_outcome::solve(worker) {
        Ok(Some(point)) => {
            let regions = OpenRegion::EVERYTHING.around(point.at, problem.resolutions).into();
            let mut front =
                Snapshot { pieces: vec![Piece::point(&point)], regions }.into_front(problem, Status::Optimal);
            front.outcomes[0].supported = state.settings.method != Method::WeightedChebyshev;
            Front { gap: 0.0, ..front }
        }
        Ok(None) => Front { status: Status::Infeasible, ..Front::default() },
        Err(end) => {
            state.fall_short(end);
            conclude(state, Plan::Whole)
        }
    };
    front.outcomes.iter_mut().for_each(|outcome| outcome.weight_range = None);
    front
}
