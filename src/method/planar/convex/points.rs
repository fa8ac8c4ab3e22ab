//! Single Pareto outcomes of a linear program, from weighted sums alone. A dichotomic search (Aneja and Nair, 1979) closes in
//! on the place where the front crosses a line.

use crate::engine::{End, LinearProgram, LinearSolver, Meter, Support};
use crate::front::{OpenRegion, Pair, Point, Span, dot};
use crate::method::planar::methods::spread::{self, is_covered};
use crate::method::planar::state::PlanarState;
use crate::model::Method;

/// A vertex will do as the middle of a region if its shares of the two sides differ by no more than this.
const NEAR_THE_MIDDLE: f64 = 0.3;

pub struct Points<'a, 'm, 'c> {
    state: &'a PlanarState<'a>,
    solver: LinearSolver<'a>,
    meter: &'m mut Meter<'c>,
    /// The Pareto vertices found so far, from the best first objective to the worst.
    vertices: Vec<Point>,
}

fn undecided() -> End {
    End::Failed("the weighted sums do not decide where the front lies".into())
}

impl<'a, 'm, 'c> Points<'a, 'm, 'c> {
    pub fn new(state: &'a PlanarState, program: &'a LinearProgram, meter: &'m mut Meter<'c>) -> Self {
        Self { state, solver: LinearSolver::new(state.run.shared, program), meter, vertices: Vec::new() }
    }

    fn vertex(&mut self, weights: Pair) -> Result<Support, End> {
        self.state.run.announce(&weights);
        let support = self.solver.pareto_optimum(&weights, self.meter)?;
        let place = self.vertices.partition_point(|known| known.at[0] < support.point.at[0]);
        self.vertices.insert(place, support.point.clone());
        Ok(support)
    }

    fn ends(&mut self) -> Result<[Point; 2], End> {
        let ends = [self.vertex([1.0, 0.0])?.point, self.vertex([0.0, 1.0])?.point];
        self.state.run.announce_utopia(&[ends[0].at[0], ends[1].at[1]]);
        Ok(ends)
    }

    /// The outcome at which `side` is zero, or a vertex at which it is within `slack` of that. It is linear, and rises along
    /// the front, whose ends must be known.
    fn crossing(&mut self, side: impl Fn(Pair) -> f64, slack: f64) -> Result<Point, End> {
        let (shared, resolutions) = (self.state.run.shared, self.state.resolutions());
        loop {
            let after = self.vertices.partition_point(|known| side(known.at) < 0.0);
            let [left, right] =
                [after.saturating_sub(1), after.min(self.vertices.len() - 1)].map(|at| self.vertices[at].clone());
            let (chord, [below, above]) = (Span { from: left.at, to: right.at }, [side(left.at), side(right.at)]);
            if above.min(-below) <= slack || chord.is_tiny(resolutions) {
                return Ok(if -below < above { left } else { right });
            }
            let (weights, share) = (chord.normal().map(|weight| weight.max(0.0)), below / (below - above));
            let Support { point, level } = self.vertex(weights)?;
            if dot(weights, resolutions.better(chord.at(share))) <= level {
                let mix = shared.problem.check_within_tolerance(left.solution.towards(&right.solution, share));
                return mix.inspect(|mix| shared.record(mix)).map_err(|_| undecided());
            } else if !(below < side(point.at) && side(point.at) < above) {
                return Err(undecided());
            }
        }
    }

    /// For the methods that return one outcome, with their weights in the solver's units.
    pub fn one_outcome(&mut self, weights: Pair) -> Result<Point, End> {
        if self.state.run.settings.method != Method::WeightedChebyshev || weights.contains(&0.0) {
            return Ok(self.vertex(weights)?.point);
        }
        let [left, right] = self.ends()?;
        self.crossing(|at| weights[0] * (at[0] - left.at[0]) - weights[1] * (at[1] - right.at[1]), 0.0)
    }

    /// Chooses the outcomes for `max_outcomes` and `coverage`: the ends, and then the middle of the largest region.
    pub fn spread(&mut self) -> Result<(), End> {
        let state = self.state;
        let [left, right] = self.ends()?;
        let between = OpenRegion::between(left.at, right.at, state.resolutions());
        state.regions().iter().for_each(|region| state.replace(region, &[region.intersect(&between)]));
        [left, right].iter().for_each(|end| self.choose(end));
        while !spread::has_enough(state) {
            let open = state.regions().into_iter().filter(|region| !is_covered(region, state));
            let Some(region) = open.max_by(|a, b| spread::size(a, state).total_cmp(&spread::size(b, state))) else {
                break;
            };
            let share = |at: Pair, k: usize| (at[k] - region.best[k]) / region.sides()[k];
            let middle = self.crossing(|at| share(at, 0) - share(at, 1), NEAR_THE_MIDDLE)?;
            self.choose(&middle);
            if state.regions().contains(&region) {
                return Err(undecided());
            }
        }
        Ok(())
    }

    fn choose(&self, point: &Point) {
        let (state, resolutions) = (self.state, self.state.resolutions());
        // Outcomes are only as accurate as the resolution, so one may turn out to dominate another.
        if !state.record().chosen.values().any(|other| resolutions.meet(other.at, point.at)) {
            state.record().chosen.retain(|_, other| !resolutions.meet(point.at, other.at));
            state.choose(point);
        }
        let around = |region: &OpenRegion| state.replace(region, &region.around(point.at, resolutions));
        state.regions().iter().for_each(around);
    }
}
