//! A solve from start to finish.

use std::cell::RefCell;
use std::sync::OnceLock;

use super::anytime::Anytime;
use super::convert::{adopt_regions, from_model_corner};
use super::cores::close_cores;
use super::cover::Cover;
use super::jobs::keep_within;
use super::near_zero::NEAR_ZERO_MESSAGE;
use super::report::Reporter;
use super::result::{of_chosen, snapshot};
use super::scalar::Worker;
use super::state::{DEFAULT_GAP_OF_FACES, State};
use super::support::flag_supported;
use super::{one_by_one, schedule, supported};
use crate::engine::{BoxSolver, Control, DebugFront, End, Meter, Prepared, Problem, Shared, Wanted, lock};
use crate::front::general::Vector;
use crate::front::{Front, Observer, Region, Start, Status, WarmStart};
use crate::method::plan::Plan;
use crate::method::run::convert::adopt_outcomes;
use crate::method::run::pool::Pool;
use crate::method::start::{self, Solve};
use crate::model::{Error, Method, Settings};

/// What a run is given, besides its model.
pub struct Given<'a, 'o> {
    pub settings: &'a Settings,
    pub plan: Plan,
    pub control: &'a Control,
    pub pool: Option<&'a Pool>,
    pub observer: Option<&'a mut (dyn Observer + 'o)>,
    pub warm_start: Option<&'a WarmStart>,
    pub starts: &'a [Start],
    pub solve_derived: Solve,
    pub resume: Option<&'a Front>,
    pub within: Option<&'a Region>,
    pub is_tested: bool,
}

impl Given<'_, '_> {
    pub fn solve(mut self, problem: Problem) -> Result<Front, Error> {
        let (Self { settings, plan, control, .. }, mut shared) = (&self, Shared::new(problem));
        let (settings, plan, control) = (*settings, *plan, *control);
        shared.debug_front = self.is_tested.then(|| DebugFront::new(&shared.problem, &[]));
        let state = State::new(&shared, control, settings, self.open(&shared)?, self.observer.is_some());
        let reporter = RefCell::new(self.observer.take().map(|observer| Reporter::new(observer, plan)));
        let report = || {
            control.expect_result(|| shared.result_size(state.cover().unclosed_count()));
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.tick(&state));
        };
        report();
        if !self.starts.is_empty() {
            let run = start::Context { shared: &shared, control, settings, plan };
            let verdicts = start::take(self.starts, run, &report, self.solve_derived);
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.observer.starts(&verdicts));
        }
        let neighbourhoods = OnceLock::new();
        let anytime = (plan == Plan::Whole).then(|| Anytime::new(&state, &neighbourhoods));
        let work = |report: Option<&dyn Fn()>| {
            conduct(
                &state,
                plan,
                anytime.as_ref(),
                &mut Meter::new(control, report).with(anytime.as_ref().map(|own| own as _)),
            )
        };
        control.task_starts();
        let mut front = self.pool.map_or_else(|| work(Some(&report)), |pool| pool.run(|| work(None), &report));
        control.task_ends();
        front.warm_start.solutions = front.outcomes.iter().map(|outcome| outcome.solution.clone()).collect();
        front.statistics = control.statistics();
        reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.finish(&state, &front));
        Ok(front)
    }

    /// Fills the archive with what is known.
    fn open<'s>(&self, shared: &'s Shared) -> Result<Cover<'s>, Error> {
        let (problem, settings) = (&shared.problem, self.settings);
        let has_faces = problem.may_have_segments() && self.plan == Plan::Whole;
        if has_faces && (settings.method != Method::Triangles || settings.front_gap == Some(0.0)) {
            return Err(Error::Unsupported(
                "continuous columns in two objectives or more give this front faces, which no list of outcomes covers; the \
                 default method gives points to a front_gap above 0, and supported or max_outcomes give points on it".into(),
            ));
        } else if self.within.is_some() && (self.plan, settings.method) != (Plan::Whole, Method::Triangles) {
            return Err(Error::Setting(
                "only the default search for the whole front can be kept within a region".into(),
            ));
        }
        let mut cover =
            Cover::new(problem, settings.front_gap.unwrap_or(if has_faces { DEFAULT_GAP_OF_FACES } else { 0.0 }));
        if let Some(front) = self.resume {
            adopt_outcomes(shared, front)?;
            if self.plan == Plan::Whole {
                adopt_regions(problem, front, &mut cover)?;
            }
        }
        if let Some(region) = self.within {
            keep_within(&mut cover, &from_model_corner(problem, &region.worst)?);
        }
        let hints = self.warm_start.iter().flat_map(|start| &start.solutions);
        hints.filter_map(|solution| problem.check(solution.clone())).for_each(|point| shared.record(&point));
        Ok(cover)
    }
}

fn conduct<'a>(state: &State<'a>, plan: Plan, anytime: Option<&Anytime<'a>>, meter: &mut Meter) -> Front {
    let (shared, settings, prepared) = (state.shared, state.settings, Prepared::for_boxes(state.shared, meter));
    let mut solver = BoxSolver::new(shared, &prepared);
    let mut worker = Worker { state, solver: &mut solver, meter };
    let result = match (survey(&mut worker), plan) {
        (Err(end), _) => Err(end),
        (Ok(Some(k)), _) => return conclude_unbounded(k, &mut worker),
        (_, Plan::One) => worker.one_outcome().map(|point| lock(&state.chosen).extend(point)),
        (_, Plan::Supported) => supported::choose(&mut worker),
        _ if plan == Plan::Approximation || settings.method == Method::Chebyshev => {
            one_by_one::choose(settings.max_outcomes, &mut worker)
        }
        _ => {
            schedule::run(state, anytime, &prepared, solver, meter);
            Ok(())
        }
    };
    let (is_done, chosen) = (result.map_err(|end| state.fall_short(end)).is_ok(), lock(&state.chosen).clone());
    let mut cover = state.cover();
    let mut front = match plan {
        Plan::Whole => {
            if is_done && settings.method == Method::Chebyshev {
                cover.close(&[Vector::endless(state.width())]);
            }
            whole_front(state, &mut cover)
        }
        _ if is_done && chosen.is_empty() => Front { status: Status::Infeasible, ..Front::default() },
        Plan::One if is_done => Front {
            gap: 0.0,
            ..of_chosen(shared, chosen, &cover, Status::Optimal, settings.method != Method::WeightedChebyshev)
        },
        Plan::Supported if is_done => of_chosen(shared, chosen, &cover, Status::Supported, true),
        _ if is_done => of_chosen(shared, chosen, &cover, Status::Approximate, false),
        Plan::Approximation if !chosen.is_empty() => of_chosen(shared, chosen, &cover, state.shortfall(), false),
        _ => snapshot(shared, &mut cover, state.shortfall()),
    };
    drop(cover);
    flag_supported(&mut front, shared, &mut meter.aside(None));
    if front.status == Status::Complete {
        shared.general().lock().extent().into_iter().for_each(|[best, _]| _ = state.utopia.set(best));
    }
    Front { message: state.failure.get().filter(|_| front.status.stopped_early()).cloned().or(front.message), ..front }
}

/// The result of a search for the whole front.
fn whole_front(state: &State, cover: &mut Cover) -> Front {
    if cover.is_shared_out {
        close_cores(cover, &state.shared.general().lock());
    }
    let target = cover.target;
    let is_coarse = !cover.settled.all(|open| open.gap <= target || !open.is_coarse);
    let status = match cover.open.tree.len() > 0 || state.failure.get().is_some() {
        true => state.shortfall(),
        // What is left is other jobs'.
        _ if target == 0.0 || !cover.settled.all(|open| open.gap <= target || open.is_coarse) => Status::Partial,
        _ if is_coarse && state.settings.front_gap.is_some() => Status::Unproven,
        _ => Status::Approximate,
    };
    Front { message: is_coarse.then(|| NEAR_ZERO_MESSAGE.into()), ..snapshot(state.shared, cover, status) }
}

/// Bounds each objective by the relaxation. Returns one that falls without limit there, if any does.
fn survey(worker: &mut Worker) -> Result<Option<usize>, End> {
    let (state, mut optima) = (worker.state, Vec::new());
    let (problem, width) = (&state.shared.problem, state.width());
    for (k, scale) in problem.all_scales().enumerate() {
        match worker.solver.relax(&Vector::unit(width, k), worker.meter) {
            Ok(relaxed) => {
                let ideal = &mut state.cover().gaps.ideal[k];
                *ideal = ideal.max(scale.round_up(relaxed.floor.level));
                optima.push(relaxed.outcome);
            }
            Err(End::Unbounded) => return Ok(Some(k)),
            Err(_) if !worker.meter.poll() => return Err(End::Stopped),
            Err(_) => {}
        }
    }
    let range = |k: usize| {
        let values = optima.iter().map(|outcome| outcome[k]);
        let (least, most) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max));
        let costs = problem
            .all_scales()
            .nth(k)
            .map_or(0.0, |scale| scale.costs.iter().fold(0.0, |most, cost| cost.abs().max(most)));
        (most - least).max(if costs > 0.0 { 0.1 * costs } else { 1.0 })
    };
    state.relaxed_ranges.get_or_init(|| Vector::from_fn(width, range));
    state.cover().update(&[Vector::endless(width)], |_, _, _| true);
    Ok(None)
}

/// With an unbounded relaxation, one solution is enough to make the model unbounded.
fn conclude_unbounded(objective: usize, worker: &mut Worker) -> Front {
    let (state, nothing) = (worker.state, Vector::splat(worker.state.width(), 0.0));
    worker.meter.interlude = None;
    match worker.search(&nothing, &Vector::endless(state.width()), Wanted::Any) {
        _ if state.shared.has_solution() => {
            let message = Some(format!("objective {} can improve without limit", objective + 1));
            Front { status: Status::Unbounded, message, ..Front::default() }
        }
        Ok(()) => Front { status: Status::Infeasible, ..Front::default() },
        Err(end) => {
            state.fall_short(end);
            Front {
                message: state.failure.get().cloned(),
                ..snapshot(state.shared, &mut state.cover(), state.shortfall())
            }
        }
    }
}
