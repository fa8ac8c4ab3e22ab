//! The planar [`Frontier`].

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::bounder::Bounder;
use super::convert::{adopt, from_model_region};
use super::convex::{Convex, Points};
use super::front_gap::FrontGap;
use super::methods::{self, one_outcome, plain, within_gap::WithinGap};
use super::opening::Opening;
use super::result::{Snapshot, conclude};
use super::state::PlanarState;
use super::worker::{Solvers, Wrap};
use super::{queue, survey};
use crate::engine::{Criterion, End, Improver, LinearProgram, Meter, Spares};
use crate::front::{Front, Key, NO_LIMIT, OpenRegion, Outcome, Piece, Point, Region, Status};
use crate::method::plan::Plan;
use crate::method::run::convert::outcome;
use crate::method::run::{Frontier, RunState};
use crate::model::{Error, Method};

pub struct Planar<'a> {
    run: &'a RunState<'a>,
    state: PlanarState<'a>,
    /// The part of objective space that this run searches.
    strip: OpenRegion,
    solvers: Solvers<'a>,
    improvers: Spares<Improver<'a>>,
    bounder: Mutex<Option<Bounder<'a>>>,
    /// See [`Bounder::is_diving`].
    is_diving: AtomicBool,
}

impl<'a> Planar<'a> {
    pub fn open(
        run: &'a RunState,
        resume: Option<&Front>,
        within: Option<&Region>,
        wrap: Wrap<'a>,
    ) -> Result<Self, Error> {
        let open =
            resume.map_or(Ok(vec![OpenRegion::EVERYTHING]), |front| adopt(run.shared, front, Some(run.control)))?;
        let within = within.map_or(Ok(OpenRegion::EVERYTHING), |region| from_model_region(run.problem, region))?;
        let Opening { regions, strip, bounds } = Opening::new(run.problem, run.plan, open, within);
        let state = PlanarState::new(run, &regions, bounds);
        if run.plan == Plan::Approximation {
            Snapshot::take(&state).proven_pieces().for_each(|piece| state.choose(&piece.first()));
        }
        let solvers = Solvers { run, wrap, idle: Spares::default() };
        Ok(Self {
            run,
            state,
            strip,
            solvers,
            improvers: Spares::default(),
            bounder: Mutex::default(),
            is_diving: true.into(),
        })
    }

    /// Those of `regions` that this run searches.
    fn own(&self, mut regions: Vec<OpenRegion>) -> Vec<OpenRegion> {
        regions.retain(|region| !region.intersect(&self.strip).is_empty());
        regions
    }

    fn is_within_gap(&self, region: &OpenRegion) -> bool {
        self.run.settings.front_gap.is_some_and(|gap| self.state.is_within(region, gap))
    }
}

impl Frontier for Planar<'_> {
    fn suits_linear(&self) -> bool {
        let RunState { problem, settings, plan, .. } = *self.run;
        let is_served = match plan {
            Plan::Whole => settings.method == Method::Triangles,
            _ => settings.method != Method::Bisection,
        };
        plan == Plan::Plain || (is_served && problem.may_have_segments())
    }

    fn search_linear(&self, program: &LinearProgram, meter: &mut Meter) -> Option<Front> {
        let Self { run, state, .. } = self;
        let is_proven = match run.plan {
            Plan::Plain => return plain::solve_linear(state, program, meter),
            Plan::One => match Points::new(state, program, meter).one_outcome([0, 1].map(|k| run.weights()[k])) {
                Ok(point) => return Some(conclude_one(state, Ok(Some(point)))),
                Err(_) => return run.control.stopped().map(|_| conclude_one(state, Err(End::Stopped))),
            },
            Plan::Approximation => Points::new(state, program, meter).spread().is_ok(),
            Plan::Whole | Plan::Supported => Convex::new(state, self.strip, program).search(meter),
        };
        if !is_proven {
            run.control.stopped()?;
            run.fall_short(End::Stopped);
        } else if state.bounded_regions().is_empty() {
            state.announce_utopia();
        }
        Some(conclude(state, run.plan))
    }

    fn unbounded_objective(&self, _: &mut Meter) -> Option<usize> {
        self.run.prepared().unbounded.first().copied()
    }

    fn is_feasible(&self, meter: &mut Meter) -> Result<bool, End> {
        let any = Criterion::Sum { weights: [0.0; 2] };
        Ok(self.solvers.lend(&self.state, meter, |worker| worker.minimise(any, NO_LIMIT, None))?.is_some())
    }

    fn search(&self, meter: &mut Meter) -> Result<Front, Error> {
        let Self { run, state, solvers, .. } = self;
        match run.plan {
            Plan::Plain => return Ok(solvers.lend(state, meter, plain::solve)),
            Plan::One => return Ok(conclude_one(state, solvers.lend(state, meter, one_outcome::solve))),
            _ => {}
        }
        let method = methods::strategy(run);
        let within_gap = run.settings.front_gap.map(|gap| WithinGap { method, gap });
        let strategy = within_gap.as_ref().map_or(method, |strategy| strategy);
        queue::run(strategy, &self.own(state.regions()), state, solvers, meter);
        if state.record().met_segment {
            let method = run.settings.get("method")?;
            return Err(Error::Unsupported(format!(
                "continuous columns make this front a continuum, and the {method} method cannot give segments; the \
                 triangles method can, and supported, max_outcomes or coverage give points on it"
            )));
        }
        Ok(conclude(state, run.plan))
    }

    fn open_count(&self) -> usize {
        self.state.record().open.len()
    }

    fn gap_and_closed(&self) -> (f64, f64) {
        survey::gap_and_closed(self.state.extent(), &self.state.regions())
    }

    fn front_gap(&self) -> Option<f64> {
        let regions = self.state.bounded_regions();
        FrontGap::new(self.run.problem).of(&self.run.shared.planar().spans()[..], &regions)
    }

    fn proven(&self) -> Vec<Outcome> {
        let RunState { problem, settings, plan, .. } = *self.run;
        // Until the end, a point may turn out to be the end of a segment, or be merged with another.
        let makes_segments = plan == Plan::Whole || (plan == Plan::Supported && self.state.has_bounds());
        if (problem.may_have_segments() && makes_segments) || settings.merge_tolerance.is_some() {
            return Vec::new();
        }
        let mut snapshot = Snapshot::take(&self.state);
        if plan == Plan::Supported {
            snapshot.pieces = snapshot.extreme_points(problem);
        }
        let is_chosen = |piece: &Piece| self.state.record().chosen.contains_key(&Key::new(piece.span.from[0]));
        let points =
            snapshot.proven_pieces().filter(|piece| plan != Plan::Approximation || is_chosen(piece)).map(Piece::first);
        points.map(|point| outcome(problem, &point.at, point.solution, true, plan == Plan::Supported)).collect()
    }

    fn snapshot(&self, status: Status) -> Front {
        match self.run.plan {
            Plan::Plain => Front { status, ..plain::checkpoint(&self.state) },
            _ => Snapshot::take(&self.state).into_front(self.run.problem, status),
        }
    }

    fn finished_share(&self) -> f64 {
        let mut regions = self.state.regions();
        regions.retain(|region| !self.is_within_gap(region));
        survey::gap_and_closed(self.state.extent(), &regions).1
    }

    /// LNS and bounding may find segments, which only the default method can return.
    fn may_improve(&self) -> bool {
        !self.run.problem.may_have_segments()
            || (self.run.plan, self.run.settings.method) == (Plan::Whole, Method::Triangles)
    }

    fn improve(&self, seed: u64, meter: &mut Meter) -> Option<f64> {
        let (neighbourhoods, regions) = (self.run.neighbourhoods(meter)?, self.own(self.state.regions()));
        let make = || Improver::new(self.run.shared, neighbourhoods, seed);
        Some(self.improvers.lend(make, |improver| improver.step_in_plane(&regions, meter)))
    }

    fn bound(&self, meter: &mut Meter) -> bool {
        let is_ready = self.run.prepared.get().is_some_and(|prepared| prepared.unbounded.is_empty());
        let (true, Ok(mut bounder)) = (is_ready && self.may_improve(), self.bounder.try_lock()) else { return false };
        let bounder = bounder.get_or_insert_with(|| Bounder::new(self.run));
        let has_stepped = bounder.step(&self.state, &self.strip, meter);
        self.is_diving.store(bounder.is_diving(), Relaxed);
        self.run.shared.planar().announce();
        has_stepped
    }

    fn is_diving(&self) -> bool {
        self.is_diving.load(Relaxed)
    }

    fn stop_if_finished(&self) {
        let is_finished = || self.own(self.state.bounded_regions()).iter().all(|region| self.is_within_gap(region));
        if self.run.plan == Plan::Whole && self.run.shared.has_solution() && is_finished() {
            self.run.control.stop(if self.run.settings.front_gap.is_some() {
                Status::Approximate
            } else {
                Status::Partial
            });
        }
    }
}

fn conclude_one(state: &PlanarState, found: Result<Option<Point>, End>) -> Front {
    let problem = state.run.problem;
    let mut front = match found {
        Ok(Some(point)) => {
            let regions = OpenRegion::EVERYTHING.around(point.at, problem.resolutions).into();
            let mut front =
                Snapshot { pieces: vec![Piece::point(&point)], regions }.into_front(problem, Status::Optimal);
            front.outcomes[0].supported = state.run.settings.method != Method::WeightedChebyshev;
            Front { gap: 0.0, ..front }
        }
        Ok(None) => Front { status: Status::Infeasible, ..Front::default() },
        Err(end) => {
            state.run.fall_short(end);
            conclude(state, Plan::Whole)
        }
    };
    front.outcomes.iter_mut().for_each(|outcome| outcome.weight_range = None);
    front
}
