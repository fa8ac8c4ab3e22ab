//! The native engine as the methods for three objectives or more see it.

use super::relaxation::CostMap;
use super::search::{Searcher, Task};
use super::solver::Native;
use crate::engine::answer::End;
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::objective::{BoxGoal, BoxQuery, Goal, Limits, RelaxedOutcome, unpacked};
use crate::engine::tolerance::ARITHMETIC_NOISE;
use crate::front::Solution;
use crate::front::general::{ManyPoint, Plane, Vector};
use crate::lp::Solved;

/// A solved relaxation.
pub struct Relaxed {
    pub outcome: Vector,
    /// It holds for every outcome.
    pub floor: Plane,
}

impl Native<'_> {
    /// About how many assignments of the integer columns an enumeration would meet. Infinite if that is over `most`.
    pub fn estimate_assignments(&mut self, most: f64, meter: &mut Meter) -> f64 {
        self.searcher.as_mut().map_or(0.0, |searcher| searcher.estimate_leaves(most, meter))
    }

    /// Minimises a weighted sum in the relaxation. An infeasible one ends as proved.
    pub fn relax(&mut self, weights: &Vector, meter: &mut Meter) -> Result<Relaxed, End> {
        let searcher =
            self.searcher.as_mut().ok_or_else(|| Searcher::answer_without(meter).0.unwrap_or(End::Stopped))?;
        let (solved, cost_map) = searcher.solve_root(weights, meter);
        let lp = searcher.lp();
        match solved {
            Solved::Optimal => {}
            Solved::Excluded => return Err(End::Proved),
            Solved::Unbounded => return Err(End::Unbounded),
            Solved::Doubt | Solved::Stopped => return Err(End::Stopped),
        }
        let outcome = lp.outcome();
        let level = cost_map.least_score(lp.simplex.bound());
        let rounding = ARITHMETIC_NOISE * weights.score(&outcome.map(f64::abs));
        Ok(Relaxed { outcome, floor: Plane { weights: *weights, level: level - rounding } })
    }

    /// Only the level of that plane, with cuts if they pay. None if the relaxation has no optimum.
    pub fn relaxed_level(&mut self, weights: &Vector, meter: &mut Meter) -> Option<f64> {
        let searcher = self.searcher.as_mut()?;
        let level = searcher.relaxed_bound(&weights.into(), &Limits::NONE, meter)?;
        Some(level - ARITHMETIC_NOISE * weights.score(&searcher.relaxed_outcome().map(f64::abs)))
    }

    /// The weights under which the relaxation's front is level where a line from `point` along `direction` meets it. An
    /// objective in which the point is infinite gets none.
    pub fn weights_near(&mut self, point: &Vector, direction: &Vector, meter: &mut Meter) -> Option<Vector> {
        let lp = self.searcher.as_mut()?.lp();
        let (distance, began) = (lp.simplex.width() - 1, meter.begin());
        let steps = lp.axes.each(|axis| axis.scale).zip(direction, |scale, length| scale * length);
        let longest = steps.iter().fold(0.0, |most, step| step.max(most));
        for (k, entry) in steps.map(|step| -(step / longest).max(1e-4)).iter().copied().enumerate() {
            // A change costs the factors.
            if !lp.simplex.column(distance).contains(&(k as u32, entry)) {
                lp.simplex.set_entry(k, distance, entry);
            }
        }
        // With a distance above zero, the objectives pass their limits.
        lp.remove_cuts(|cut, _| !cut.holds_under(&Limits::NONE));
        lp.set_costs(&Vector::splat(point.len(), 0.0));
        lp.set_limits(&Limits::of(point));
        lp.simplex.set_bounds(distance, f64::NEG_INFINITY, f64::INFINITY);
        lp.simplex.set_cost(distance, 1.0);
        let solved = lp.simplex.solve(f64::INFINITY, meter);
        let mut outcome = RelaxedOutcome::default();
        lp.read_objectives(&CostMap { unit: 1.0, base: 0.0 }, &mut outcome);
        let weights = unpacked(&outcome.slopes, point.len());
        lp.simplex.set_bounds(distance, 0.0, 0.0);
        lp.simplex.set_cost(distance, 0.0);
        meter.end(super::part::ROOT_LP, began, 0);
        (solved == Solved::Optimal && weights.iter().any(|&weight| weight > 0.0)).then_some(weights)
    }

    /// Gives up once the meter's work passes `allowance`. Returns how it ended, none if it paused, and the score under which
    /// nothing wanted is left.
    pub fn search_boxes(&mut self, query: &BoxQuery, allowance: u64, meter: &mut Meter) -> (Option<End>, f64) {
        self.answer_query(query, allowance, false, meter)
    }

    /// Records the best outcome by `weights` that shares its integer columns with `solution`, and returns it.
    pub fn complete(&mut self, solution: &Solution, weights: &Vector, meter: &mut Meter) -> Option<ManyPoint> {
        let checker = &mut self.searcher.as_mut()?.checker;
        let point = checker.best_completion(&checker.problem.assignment_of(solution), weights, meter).ok()?;
        self.shared.problem.with_all_values(point)
    }

    /// Runs the heuristics once.
    pub fn dive_into_boxes(&mut self, query: &BoxQuery, allowance: u64, meter: &mut Meter) {
        self.answer_query(query, allowance, true, meter);
    }

    fn answer_query(
        &mut self,
        query: &BoxQuery,
        allowance: u64,
        is_dive: bool,
        meter: &mut Meter,
    ) -> (Option<End>, f64) {
        let task = Task { scalarisation: (&query.weights).into(), floor: f64::NEG_INFINITY, allowance, is_dive };
        meter.control.add(Count::Subproblems, 1);
        let Some(searcher) = &mut self.searcher else { return Searcher::answer_without(meter) };
        let (units, has_faces) = (searcher.lp().axes.each(|axis| axis.unit), self.shared.problem.may_have_segments());
        let mut goal = BoxGoal::new(query, self.shared.general(), &units, has_faces);
        // A rounded point should be completed in the box too.
        goal.last_box = is_dive.then(|| query.limit());
        searcher.search(Goal::in_boxes(goal), &task, meter, &mut |_| {})
    }
}
