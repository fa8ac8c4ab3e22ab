//! One thread's solver of weighted sums. Each point that it returns is checked against the model.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::compact::Store;
use super::program::LinearProgram;
use super::{INTERIOR_POINT, PARAMETRIC_SIMPLEX, SIMPLEX};
use crate::engine::answer::End;
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::objective::Scale;
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::engine::tolerance::CONTINUOUS_ERROR;
use crate::front::general::Vector;
use crate::front::{BasisStatus, Line, Point, Solution};
use crate::lp::{Client, Pace, Request, Solved, Stride, Walk, WeightedSolver};

/// The work of restoring and checking a point, for each column of the model.
const CHECK_WORK: usize = 60;
/// An objective with less than this share of the weighted resolutions may be left far from its best at an optimal vertex.
const LEAST_WEIGHT: f64 = 1e-4;

/// A point, and a hyperplane that supports the front at it or nearly so.
pub struct Support {
    pub point: Point,
    /// `weights . y >= level` for every outcome y.
    pub level: f64,
}

/// The next vertex of a walk, and a line that no outcome is below. That is nearly the edge's own, unless its proof has failed.
pub struct Edge {
    pub end: Point,
    pub line: Line,
}

pub struct LinearSolver<'a> {
    shared: &'a Shared<'a>,
    solver: WeightedSolver<'a>,
    walk: Option<Walk>,
    store: &'a Arc<Store>,
    /// See [`Store::vertex`].
    base: Arc<[BasisStatus]>,
}

pub(super) struct Checker<'a, 'm> {
    pub problem: &'a Problem<'a>,
    pub meter: &'a mut Meter<'m>,
}

impl Pace for Checker<'_, '_> {
    fn iterate(&mut self, work: usize) -> bool {
        self.meter.iterate(work)
    }
}

impl Client for Checker<'_, '_> {
    type Point = Point;

    /// Values that are within noise of a bound are first tried on it, so that no penalty magnifies the noise.
    fn accept(&mut self, values: Vec<f64>) -> Option<Point> {
        let problem = self.problem;
        self.meter.work += (CHECK_WORK * values.len()) as u64;
        let cleaned = |noise: &dyn Fn(usize) -> f64| {
            let clean = |(j, &value): (usize, &f64)| {
                let [lower, upper] = problem.bounds(j);
                (j, [lower, upper, 0.0].into_iter().find(|at| (value - at).abs() <= noise(j)).unwrap_or(value))
            };
            problem.check(Solution::from_nonzeros(values.iter().enumerate().filter(|item| *item.1 != 0.0).map(clean)))
        };
        // A column with a small unit may still have the noise of the larger ones from which it was computed.
        cleaned(&|j| CONTINUOUS_ERROR * problem.reading.units.column(j).min(1.0))
            .or_else(|| cleaned(&|_| CONTINUOUS_ERROR))
            .or_else(|| cleaned(&|_| 0.0))
    }

    fn can_afford(&self, bytes: usize, work: usize) -> bool {
        self.meter.control.can_afford(bytes as f64, work as f64)
    }
}

fn end(solved: Solved) -> End {
    match solved {
        Solved::Stopped => End::Stopped,
        Solved::Unbounded => End::Unbounded,
        _ => End::Failed("the presolved LP has no optimum that the model's rows confirm".into()),
    }
}

/// See [`LinearSolver::minimise_until`].
fn solve(
    shared: &Shared,
    solver: &mut WeightedSolver,
    weights: &[f64],
    [gap, enough]: [f64; 2],
    meter: &mut Meter,
) -> Result<(Option<Point>, f64), End> {
    let (problem, began, iterations) = (&shared.problem, meter.begin(), meter.iterations);
    let zero = Vec::from_iter(problem.all_scales().map(Scale::zero));
    meter.control.add(Count::Subproblems, 1);
    if !meter.poll() {
        return Err(End::Stopped);
    }
    let answer = solver.minimise(&Request { weights, gap, zero: &zero, enough }, &mut Checker { problem, meter });
    meter.count_node();
    meter.control.add(Count::RootIterations, meter.iterations - iterations);
    let part = if answer.as_ref().is_ok_and(|answer| !answer.is_vertex) { INTERIOR_POINT } else { SIMPLEX };
    meter.end(part, began, usize::from(answer.is_ok()));
    *lock(&shared.finder) = Some(part);
    answer.map(|answer| (answer.point, answer.level)).map_err(end)
}

impl<'a> LinearSolver<'a> {
    pub fn new(shared: &'a Shared<'a>, program: &'a LinearProgram) -> Self {
        Self {
            shared,
            solver: WeightedSolver::new(&program.sums),
            walk: None,
            store: &program.store,
            base: Arc::default(),
        }
    }

    /// An optimal vertex. The point is not put into the archive.
    pub fn minimise(&mut self, weights: &[f64], meter: &mut Meter) -> Result<Support, End> {
        let (point, level) = self.minimise_until(weights, 0.0, f64::INFINITY, meter)?;
        Ok(Support { point: point.ok_or(end(Solved::Doubt))?, level })
    }

    /// Ends once `weights . y - level <= gap * weights . |y|`, where |y| is measured from the model's zero. A gap of 0 asks
    /// for an optimal vertex. It may end without a point once the level is above `enough`. The point is not put into the archive.
    pub fn minimise_until(
        &mut self,
        weights: &[f64],
        gap: f64,
        enough: f64,
        meter: &mut Meter,
    ) -> Result<(Option<Point>, f64), End> {
        self.walk = None;
        solve(self.shared, &mut self.solver, weights, [gap, enough], meter)
    }

    /// A Pareto outcome that is proven best by `weights`, to the resolution. Ties go to the objectives that have next to no
    /// weight, in their order. The point is put into the archive.
    pub fn pareto_optimum(&mut self, weights: &[f64], meter: &mut Meter) -> Result<Support, End> {
        let (shared, doubt, weights) = (self.shared, || end(Solved::Doubt), Vector::from(weights));
        let Support { mut point, level } = self.minimise(&weights, meter)?;
        let values =
            |point: &Point| shared.problem.with_all_values(point.clone()).map(|point| point.at).ok_or_else(doubt);
        let resolutions = |at: &Vector| Vector::from_fn(at.len(), |k| shared.problem.all_resolutions[k].at(at[k]));
        let noise = resolutions(&values(&point)?);
        let (mut levels, mut face) = (vec![(weights, level)], None);
        let mut slight =
            (0..weights.len()).filter(|&k| weights[k] * noise[k] < LEAST_WEIGHT * weights.dot(&noise)).peekable();
        if slight.peek().is_some() {
            face = self.solver.optimal_face(meter);
        }
        while let Some(k) = slight.next() {
            let Some(sums) = face.take() else {
                shared.record(&point);
                return Err(if meter.poll() { doubt() } else { End::Stopped });
            };
            let (mut solver, own) = (WeightedSolver::new(&sums), Vector::unit(weights.len(), k));
            let solved = solve(shared, &mut solver, &own, [0.0, f64::INFINITY], meter);
            let (better, level) = solved.inspect_err(|_| shared.record(&point))?;
            point = better.ok_or_else(doubt)?;
            levels.push((own, level));
            face = slight.peek().and_then(|_| solver.optimal_face(meter));
        }
        shared.record(&point);
        let at = values(&point)?;
        let is_proven =
            levels.iter().all(|(weights, level)| weights.dot(&at) - weights.dot(&resolutions(&at)) <= *level);
        is_proven.then_some(Support { point, level }).ok_or_else(doubt)
    }

    /// The multipliers of the model's rows at an optimum for `weights`, if the program keeps what they need.
    pub fn row_duals(&mut self, weights: &[f64], meter: &mut Meter) -> Option<Vec<f64>> {
        self.minimise(weights, meter).ok()?;
        self.solver.original_duals(weights)
    }

    /// Starts to walk along the front of two objectives, from a vertex that is optimal for the weights `[1, slope]`.
    pub fn begin_walk(&mut self, slope: f64, meter: &mut Meter) -> Result<Support, End> {
        let support = self.minimise(&[1.0, slope], meter)?;
        self.walk = self.solver.begin_walk(slope);
        Ok(support)
    }

    fn vertex(&mut self, checker: &mut Checker) -> Option<Point> {
        if self.store.has_room() {
            return self.solver.vertex(checker).inspect(|point| self.store.note_kept(&point.solution));
        }
        let basis = self.solver.basis();
        let values = self.store.vertices.original_point(basis);
        let Some(Point { at, solution }) = checker.accept(values.clone()) else { return self.solver.vertex(checker) };
        checker.meter.work += (2 * CHECK_WORK * basis.len()) as u64;
        let cleaned = (0..).zip(solution.to_dense(values.len())).filter(|&(j, value)| value != values[j as usize]);
        self.shared.compact_solutions.fetch_add(1, Relaxed);
        Some(Point { at, solution: self.store.vertex(basis, &mut self.base, cleaned.collect()).into() })
    }

    /// None at the end of the front.
    pub fn next_edge(&mut self, meter: &mut Meter) -> Result<Option<Edge>, End> {
        let (Some(walk), began) = (&mut self.walk, meter.begin()) else { return Ok(None) };
        let mut checker = Checker { problem: &self.shared.problem, meter };
        let edge = match self.solver.stride(walk, &mut checker) {
            Stride::Edge { slope, level } => {
                let vertex = self.vertex(&mut checker);
                vertex.map(|end| Some(Edge { end, line: Line { weights: [1.0, slope], level } })).ok_or(Solved::Doubt)
            }
            Stride::End => Ok(None),
            Stride::Broken(solved) => Err(solved),
        };
        meter.end(PARAMETRIC_SIMPLEX, began, 1);
        edge.map_err(end)
    }
}
