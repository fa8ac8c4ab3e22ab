//! The driver: one run of a linear model from start to finish, for any number of objectives.

use std::cell::RefCell;

use super::anytime::Interludes;
use super::faces::Faces;
use super::general::General;
use super::plan::Plan;
use super::planar::{Planar, Wrap};
use super::run::convert::{UNCHECKED, may_derive};
use super::run::schedule::Pool;
use super::run::{Frontier, Reporter, RunState};
use super::solve::{Run, unbounded};
use super::start;
use crate::engine::{Control, DebugFront, LazyRows, LinearProgram, Meter, ModelSize, Prepared, Problem, Shared};
use crate::front::{Front, Observer, Status, WarmStart};
use crate::model::{Error, Model, Settings};

const LOOSENED: &str = "the rows conflict as written, so those with long numbers are widened by the tolerance of 1e-6";

impl Run<'_> {
    /// The result of a run that has stopped while it checked the front that it resumes. None of its solutions is lost.
    fn unchecked(&self, earlier: &Front, status: Status, control: &Control) -> Front {
        let mut front = earlier.clone();
        if front.open_regions.is_empty() {
            // Only a run that has checked every solution may call a front complete.
            front.forget_proofs(self.everything());
        }
        Front { status, message: Some(UNCHECKED.into()), is_unchecked: true, statistics: control.statistics(), ..front }
    }

    pub(super) fn solve_with(mut self, wrap: Wrap) -> Result<Front, Error> {
        let (settings, plan) = (self.settings, Plan::new(self.model, self.settings)?);
        let size = ModelSize::of(self.model);
        let threads = plan.threads(settings).min(size.most_threads(settings.memory_limit));
        let pool = Some(threads).filter(|&threads| threads > 1).and_then(Pool::new);
        let control = Control::new(settings, self.cancel.clone(), pool.as_ref().map_or(1, Pool::threads));
        let control = control.for_model(size).in_slices(self.slice.clone());
        let (model, primary, lazy) = (self.model, Some(settings.primary_objective), self.lazy);
        let read = || match plan {
            Plan::Plain => Problem::new(model, [primary, None]).with_lazy_rows(lazy),
            _ => Problem::whole(model).with_lazy_rows(lazy),
        };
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
        front.add_warning(changes);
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
        let reporter = RefCell::new(
            self.observer.as_deref_mut().map(|observer| Reporter::new(observer, run, frontier, &self.scope)),
        );
        let report = || {
            control.expect_result(|| shared.result_size(frontier.open_count()));
            reporter.borrow_mut().iter_mut().for_each(Reporter::tick);
        };
        report();
        if !self.starts.is_empty() {
            let verdicts = start::take(self.starts, run, &report, solve_derived);
            reporter.borrow_mut().iter_mut().for_each(|reporter| reporter.observer.starts(&verdicts));
        }
        if run.problem.lazy.and_then(LazyRows::failure).is_some() {
            control.stop(Status::CallbackFailed);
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
        front.add_warning(warning);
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

fn solve_derived(
    model: &Model,
    settings: &Settings,
    lazy: Option<&LazyRows>,
    observer: &mut dyn Observer,
) -> Result<Front, Error> {
    Run { lazy, ..Run::new(model, settings).observer(observer) }.solve_as_written()
}

/// Presolves, and runs the method.
fn search(
    run: &RunState,
    frontier: &dyn Frontier,
    start: Option<&WarmStart>,
    meter: &mut Meter,
) -> Result<Front, Error> {
    // The solvers for LPs presolve in full, and cannot add rows.
    let program = (frontier.suits_linear() && run.problem.lazy.is_none()).then(|| {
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

/// Fails if the engine has wrongly removed a solution of the debug front.
fn check_debug_front(run: &RunState, status: Status) -> Result<(), Error> {
    let Some(known) = &run.shared.debug_front else { return Ok(()) };
    let is_exact = run.settings.front_gap.is_none() && !run.has_faces();
    let claims_all = run.plan == Plan::Whole && !status.stopped_early() && (is_exact || status == Status::Complete);
    known
        .fault(run.problem, |outcome| claims_all && run.shared.lacks(outcome))
        .map_or(Ok(()), |fault| Err(Error::Mismatch(fault)))
}
