//! The general [`Frontier`].

use std::sync::{Mutex, OnceLock};

use super::batches::Batches;
use super::bounder::Bounder;
use super::cores::close_cores;
use super::cover::{Cover, MOST_BOOKKEEPING};
use super::face_bounder::FaceBounder;
use super::metric::Metric;
use super::mixes::cover_with_mixes;
use super::near_zero::NEAR_ZERO_MESSAGE;
use super::result::{of_chosen, proven, snapshot};
use super::state::GeneralState;
use super::support::flag_supported;
use super::worker::Worker;
use super::{one_by_one, supported};
use crate::engine::{BoxQuery, End, Improver, LinearProgram, LinearSolver, Meter, Native, Spares, Wanted, lock};
use crate::front::general::Vector;
use crate::front::{Front, Outcome, Region, Status};
use crate::method::faces::{Refiner, exact_vertices};
use crate::method::plan::Plan;
use crate::method::run::convert::{adopt_outcomes, from_model_corner, outcome};
use crate::method::run::{Frontier, RunState, schedule};
use crate::model::{Error, Method};

/// A sub-MIP of LNS searches this many of the nearest open boxes, and stops after as many new outcomes.
const NEAR_BOXES: usize = 16;

enum Bounding {
    Points(Bounder),
    Faces(Box<FaceBounder>),
}

impl Bounding {
    fn new(run: &RunState) -> Self {
        let seed = run.control.seed;
        if run.has_faces() { Self::Faces(FaceBounder::new(seed).into()) } else { Self::Points(Bounder::new(seed)) }
    }
}

pub struct General<'a> {
    run: &'a RunState<'a>,
    state: GeneralState<'a>,
    solvers: Spares<Native<'a>>,
    improvers: Spares<Improver<'a>>,
    bounder: Mutex<Option<(Bounding, Native<'a>)>>,
}

impl<'a> General<'a> {
    pub fn open(run: &'a RunState, resume: Option<&Front>, within: Option<&Region>) -> Result<Self, Error> {
        let is_default = run.settings.method == Method::Triangles;
        if run.has_faces() && (!is_default || run.target_gap() == 0.0) {
            return Err(Error::Unsupported(
                "continuous columns in two objectives or more give this front faces, which no list of outcomes covers; the \
                 default method gives points to a front_gap above 0, and supported or max_outcomes give points on it".into(),
            ));
        } else if within.is_some() && !is_default {
            return Err(Error::Setting(
                "only the default search for the whole front can be kept within a region".into(),
            ));
        }
        let mut cover = Cover::new(run.problem, run.target_gap());
        if let Some(front) = resume {
            adopt_outcomes(run.shared, front, Some(run.control))?;
            if run.plan == Plan::Whole {
                cover.adopt(run.problem, front)?;
            }
        }
        if let Some(region) = within {
            cover.keep_within(&from_model_corner(run.problem, &region.worst)?);
        }
        let state =
            GeneralState { run, cover: cover.into(), chosen: Mutex::default(), relaxed_ranges: OnceLock::new() };
        Ok(Self { run, state, solvers: Spares::default(), improvers: Spares::default(), bounder: Mutex::default() })
    }

    fn new_solver(&self) -> Native<'a> {
        Native::new(self.run.shared, self.run.prepared(), self.run.settings.warm_start)
    }

    fn lend<T>(&self, meter: &mut Meter, work: impl FnOnce(&mut Worker) -> T) -> T {
        self.solvers.lend(|| self.new_solver(), |solver| work(&mut Worker { state: &self.state, solver, meter }))
    }

    fn run_method(&self, meter: &mut Meter) -> Result<(), End> {
        let Self { run, state, .. } = self;
        self.lend(meter, |worker| worker.relax_each_objective())?;
        match (run.plan, run.settings.method) {
            (Plan::One, _) => {
                self.lend(meter, |worker| worker.one_outcome())?.into_iter().for_each(|point| state.choose(point))
            }
            (Plan::Supported, _) => self.lend(meter, supported::choose)?,
            (Plan::Approximation, _) => self.lend(meter, one_by_one::choose)?,
            (_, Method::Chebyshev) => {
                self.lend(meter, one_by_one::choose)?;
                state.cover().close(&[state.anywhere()]);
            }
            _ => {
                let batches = Batches::new(run);
                let step = |meter: &mut Meter| {
                    let has_stepped = meter.poll() && self.lend(meter, |worker| batches.step(worker));
                    has_stepped.then(|| if run.control.has_idle_thread() { 2 } else { 1 })
                };
                schedule::run(&step, 1, run.control.threads > 1, meter);
            }
        }
        Ok(())
    }

    fn conclude(&self, is_done: bool, meter: &mut Meter) -> Front {
        let Self { run, state, .. } = self;
        let chosen = lock(&state.chosen).clone();
        let only_chosen = |status, supported| of_chosen(run.shared, &chosen, &state.cover(), status, supported);
        let mut front = match run.plan {
            Plan::Whole => self.whole_front(),
            _ if is_done && chosen.is_empty() => Front { status: Status::Infeasible, ..Front::default() },
            Plan::One if is_done => {
                Front { gap: 0.0, ..only_chosen(Status::Optimal, run.settings.method != Method::WeightedChebyshev) }
            }
            Plan::Supported if is_done => only_chosen(Status::Supported, true),
            _ if is_done => only_chosen(Status::Approximate, false),
            Plan::Approximation if !chosen.is_empty() => only_chosen(run.shortfall(), false),
            _ => self.snapshot(run.shortfall()),
        };
        flag_supported(&mut front, run.shared, &mut meter.aside(None));
        if front.status == Status::Complete {
            state.archive().extent().iter().for_each(|[best, _]| run.announce_utopia(best));
        }
        front
    }

    /// The result of a search for the whole front.
    fn whole_front(&self) -> Front {
        let (run, cover) = (self.run, &mut *self.state.cover());
        if cover.is_shared_out {
            close_cores(cover, &self.state.archive());
        }
        let target = cover.target;
        let is_coarse = !cover.settled.all(|open| open.gap <= target || !open.is_coarse);
        let status = match cover.open.tree.len() > 0 || run.failure.get().is_some() {
            true => run.shortfall(),
            // What is left belongs to other jobs.
            _ if target == 0.0 || !cover.settled.all(|open| open.gap <= target || open.is_coarse) => Status::Partial,
            _ if is_coarse && run.settings.front_gap.is_some() => Status::Unproven,
            _ => Status::Approximate,
        };
        Front { message: is_coarse.then(|| NEAR_ZERO_MESSAGE.into()), ..snapshot(run.shared, cover, status) }
    }

    fn boxes_near(&self, outcome: &Vector, weights: Vector) -> BoxQuery<'a> {
        let (metric, mut cover) = (Metric::new(&self.state), self.state.cover());
        cover.catch_up(self.run.shared.general(), MOST_BOOKKEEPING);
        let (margin, near) = (cover.margin(), metric.nearest(&cover, NEAR_BOXES, outcome, |_, _| true));
        let corners = near.iter().map(|corner| margin.attainable(corner)).collect();
        BoxQuery { corners, weights, margin, wanted: Wanted::All(NEAR_BOXES), version: cover.version, slack: 0.0 }
    }
}

impl Frontier for General<'_> {
    fn suits_linear(&self) -> bool {
        let RunState { problem, settings, .. } = self.run;
        let has_one_sum = matches!(settings.method, Method::WeightedSum | Method::Lexicographic);
        self.run.has_faces() || (problem.may_have_segments() && (has_one_sum || settings.method == Method::Supported))
    }

    fn search_linear(&self, program: &LinearProgram, meter: &mut Meter) -> Option<Front> {
        let Self { run, state, .. } = self;
        let chosen = match run.plan {
            Plan::Whole => return cover_with_mixes(state, program, meter).then(|| self.whole_front()),
            Plan::Supported => {
                let refiner = Refiner::new(run, 0.0);
                refiner.refine_linear(program, meter).then(|| exact_vertices(&refiner.sandwich())).flatten()
            }
            _ => {
                run.announce(&run.weights());
                let best = LinearSolver::new(run.shared, program).pareto_optimum(&run.weights(), meter).ok();
                best.and_then(|best| run.problem.with_all_values(best.point)).map(|point| vec![point])
            }
        };
        let is_done = chosen.is_some();
        if !is_done {
            run.control.stopped()?;
        }
        chosen.into_iter().flatten().for_each(|point| state.choose(point));
        Some(self.conclude(is_done, meter))
    }

    fn unbounded_objective(&self, _: &mut Meter) -> Option<usize> {
        self.run.prepared().unbounded.first().copied()
    }

    fn is_feasible(&self, meter: &mut Meter) -> Result<bool, End> {
        let anywhere = self.state.anywhere();
        self.lend(meter, |worker| worker.search(&anywhere.map(|_| 0.0), &anywhere, Wanted::Any))?;
        Ok(self.run.shared.has_solution())
    }

    fn search(&self, meter: &mut Meter) -> Result<Front, Error> {
        let is_done = self.run_method(meter).map_err(|end| self.run.fall_short(end)).is_ok();
        Ok(self.conclude(is_done, meter))
    }

    fn open_count(&self) -> usize {
        self.state.cover().unclosed_count()
    }

    fn gap_and_closed(&self) -> (f64, f64) {
        let cover = self.state.cover();
        (cover.open_share(), cover.progress())
    }

    fn front_gap(&self) -> Option<f64> {
        self.state.cover().front_gap(self.run.shared.general())
    }

    fn proven(&self) -> Vec<Outcome> {
        let (run, mut points) = (self.run, lock(&self.state.chosen).clone());
        if run.plan == Plan::Whole {
            let (cover, all) = (self.state.cover(), self.state.archive().points());
            points.extend(all.into_iter().filter(|point| proven(point, &cover, run.shared)));
        }
        let supported = run.plan == Plan::Supported;
        points.into_iter().map(|point| outcome(run.problem, &point.at, point.solution, true, supported)).collect()
    }

    fn snapshot(&self, status: Status) -> Front {
        snapshot(self.run.shared, &mut self.state.cover(), status)
    }

    fn finished_share(&self) -> f64 {
        self.state.cover().progress()
    }

    /// The methods for a part of the front keep no boxes, and so would never seem to be on course.
    fn may_improve(&self) -> bool {
        matches!(self.run.plan, Plan::Whole | Plan::One)
    }

    /// The gain is the share of the archive that is new, since the hypervolume is too expensive to compute.
    fn improve(&self, seed: u64, meter: &mut Meter) -> Option<f64> {
        let (shared, neighbourhoods) = (self.run.shared, self.run.neighbourhoods(meter)?);
        let (before, boxes_near) = (shared.version(), |outcome: &Vector, weights| self.boxes_near(outcome, weights));
        self.improvers.lend(
            || Improver::new(shared, neighbourhoods, seed),
            |improver| improver.step_in_boxes(&boxes_near, meter),
        );
        Some((shared.version() - before) as f64 / shared.outcome_count().max(1) as f64)
    }

    fn bound(&self, meter: &mut Meter) -> bool {
        let (false, Ok(mut bounder)) = (self.is_bounding(), self.bounder.try_lock()) else { return false };
        let (kind, solver) = bounder.get_or_insert_with(|| (Bounding::new(self.run), self.new_solver()));
        let worker = &mut Worker { state: &self.state, solver, meter };
        match kind {
            Bounding::Points(bounder) => bounder.step(worker),
            Bounding::Faces(bounder) => bounder.step(worker),
        }
    }

    /// On a front with faces, bounding finds more outcomes than LNS does.
    fn is_diving(&self) -> bool {
        self.run.has_faces()
    }

    fn is_bounding(&self) -> bool {
        self.state.relaxed_ranges.get().is_none()
    }
}
