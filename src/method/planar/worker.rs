//! One thread's engine, and the subproblems that all methods are built from.

use super::state::PlanarState;
use crate::engine::{Criterion, End, Meter, Solver, Spares, Subproblem, solver};
use crate::front::{Pair, Point, Span, Status};
use crate::method::run::RunState;

/// How many pieces of the archive are scanned for a first incumbent.
const START_CANDIDATES: usize = 128;
/// An objective is coarse, and has many ties, if its mean cost is fewer steps than this.
const COARSE: f64 = 10.0;
const MOST_SLICES: usize = 16;
/// The work that trying slices may take, about 50 milliseconds.
const SLICES_WORK: u64 = 100_000_000;

/// Lets a test intercept the calls of an engine.
pub type Wrap<'w> = &'w (dyn for<'s> Fn(Box<dyn Solver<'s> + 's>) -> Box<dyn Solver<'s> + 's> + Sync);

/// The engines of a run. They are reused, since each keeps its bases, cuts and pseudo-costs.
pub struct Solvers<'a> {
    pub run: &'a RunState<'a>,
    pub wrap: Wrap<'a>,
    pub idle: Spares<Box<dyn Solver<'a> + 'a>>,
}

impl Solvers<'_> {
    pub fn lend<T>(&self, state: &PlanarState, meter: &mut Meter, work: impl FnOnce(&mut Worker) -> T) -> T {
        let make = || (self.wrap)(solver(self.run.shared, self.run.prepared(), self.run.settings));
        self.idle.lend(make, |solver| work(&mut Worker { state, solver: solver.as_mut(), meter }))
    }
}

pub struct Worker<'w, 'a, 'm> {
    pub state: &'w PlanarState<'w>,
    pub solver: &'w mut dyn Solver<'a>,
    pub meter: &'w mut Meter<'m>,
}

impl Worker<'_, '_, '_> {
    /// The best outcome at most `limit` that beats `cutoff`, or none if it is proven that there is none.
    pub fn minimise(&mut self, criterion: Criterion, limit: Pair, cutoff: Option<Pair>) -> Result<Option<Point>, End> {
        Ok(self.solve(Subproblem { limit, cutoff, ..Subproblem::new(criterion) })?.0)
    }

    /// Also returns whether ties were broken.
    fn solve(&mut self, mut subproblem: Subproblem) -> Result<(Option<Point>, bool), End> {
        let start = self.best_known(&subproblem.criterion, subproblem.limit, subproblem.cutoff);
        subproblem.cutoff = start.as_ref().map(|point| point.at).or(subproblem.cutoff);
        let mut answer = self.solver.minimise(&subproblem, self.meter);
        if answer.end == End::Proved {
            Ok((answer.found.pop().or(start), answer.has_broken_ties))
        } else {
            self.state.add_answer(&subproblem, &answer);
            Err(answer.end)
        }
    }

    pub fn best_known(&self, criterion: &Criterion, limit: Pair, cutoff: Option<Pair>) -> Option<Point> {
        self.state.run.shared.planar().best(criterion, limit, cutoff, START_CANDIDATES)
    }

    /// The lexicographic optimum at most `limit`: best in objective `first`, and then in the other.
    ///
    /// Bounds on a coarse objective mostly tie, so a tree should minimise the finer one. If `first` is finer, one tree
    /// also breaks its few ties. If it is coarse, it is held at single values while the other is minimised.
    pub fn lexicographic(&mut self, first: usize, mut limit: Pair) -> Result<Option<Point>, End> {
        self.state.run.announce(&Criterion::only(first).weights());
        let (second, scales) = (1 - first, &self.state.run.problem.scales);
        let mut subproblem = Subproblem { limit, ..Subproblem::new(Criterion::only(first)) };
        let mut weights = Criterion::only(second).weights();
        if scales[first].fineness() < scales[second].fineness().min(COARSE) {
            if limit[second] == f64::INFINITY
                && self.state.resolutions().are_steps()
                && !self.solver.native().prunes_by_limits(self.meter)
            {
                // Objective `first` will be held at its optimum, so a weight on it changes only the pruning.
                weights[first] = (2.0 * scales[second].fineness() / scales[first].fineness().max(1.0)).round();
            } else if let Some(point) = self.try_slices(first, &mut subproblem)? {
                return Ok(Some(point));
            }
        } else if !self.solver.native().makes_chains() {
            subproblem.tie_breaker = Some(second);
        }
        let (point, has_broken_ties) = self.solve(subproblem)?;
        let Some(point) = point.as_ref().filter(|_| !has_broken_ties) else { return Ok(point) };
        limit[first] = point.at[first];
        Ok(self.minimise(Criterion::Sum { weights }, limit, Some(point.at))?.or_else(|| Some(point.clone())))
    }

    /// Holds a coarse objective at single values, and searches each slice briefly. Returns the lexicographic optimum if
    /// that settles it. Otherwise raises the subproblem's floor above the values that are infeasible.
    fn try_slices(&mut self, coarse: usize, subproblem: &mut Subproblem) -> Result<Option<Point>, End> {
        let Subproblem { criterion, limit, .. } = *subproblem;
        let lone = self.state.run.problem.range_of_single_column(coarse).filter(|range| range[0].is_finite());
        if lone.is_some() && self.best_known(&criterion, limit, None).is_none() {
            // Any outcome will do as the upper end of the bisection. If none is found, the next solve reports why.
            let any = Subproblem {
                limit,
                gap: f64::INFINITY,
                patience: SLICES_WORK,
                ..Subproblem::new(Criterion::only(1 - coarse))
            };
            self.solver.minimise(&any, self.meter);
        }
        let mut known = self.best_known(&criterion, limit, None).map_or(f64::INFINITY, |point| point.at[coarse]);
        let lone = lone.filter(|_| known.is_finite());
        let relaxed = || self.solver.native().relaxed_bound(criterion.weights(), limit, self.meter);
        let Some(bound) = lone.map(|range| range[0]).or_else(relaxed) else { return Ok(None) };
        subproblem.floor = bound.ceil();
        let until = self.meter.work + SLICES_WORK;
        for _ in 0..MOST_SLICES {
            // The LP bound is often attained. A single column's own bound is weak, so there the values are bisected.
            let value = if lone.is_some() { (0.5 * (subproblem.floor + known)).floor() } else { subproblem.floor };
            let mut slice =
                Subproblem { limit, patience: until - self.meter.work, ..Subproblem::new(Criterion::only(1 - coarse)) };
            slice.limit[coarse] = limit[coarse].min(value);
            match self.solve(slice) {
                Ok((None, _)) => subproblem.floor = value + 1.0,
                Ok((Some(point), _)) if point.at[coarse] <= subproblem.floor => return Ok(Some(point)),
                Ok((Some(point), _)) => known = point.at[coarse],
                Err(End::Content) => break,
                Err(end) => return Err(end),
            }
            if self.meter.work >= until || subproblem.floor > limit[coarse] {
                break;
            }
        }
        Ok(None)
    }

    /// Stops the run if a segment passes through `point`: a method that lists points would never finish it.
    pub fn refuse_segment(&mut self, point: &Point) -> Result<(), End> {
        if !self.solver.native().makes_chains() {
            return Ok(());
        }
        self.solver.native().record_chain(point, self.meter);
        let resolutions = self.state.resolutions();
        let touches =
            |span: &Span| !span.is_tiny(resolutions) && Span::point(point.at).left_by(span, resolutions)[0].is_none();
        let end = resolutions.0[0].worse(point.at[0]);
        if self.state.archive().before(end).take(2).any(|piece| touches(&piece.span)) {
            self.state.record().met_segment = true;
            self.state.run.control.stop(Status::Unproven);
            return Err(End::Stopped);
        }
        Ok(())
    }
}
