//! The native engine as the methods for three objectives or more see it.

use super::relaxation::{CostMap, LpRelaxation};
use super::search::{Prepared, Searcher, Task};
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::objective::{BoxGoal, BoxQuery, Criterion, Goal, RelaxedOutcome, unpacked};
use crate::engine::shared::Shared;
use crate::engine::solver::End;
use crate::engine::tolerance::ARITHMETIC_NOISE;
use crate::front::general::{Plane, Vector};
use crate::lp::Solved;

/// The first objective row holds the weighted sum and the second is empty. With a cost on both, the domain takes a cutoff
/// for one on the LP's cost, and not for a limit on a row whose entries it knows.
const SUM: Criterion = Criterion::Sum { weights: [1.0; 2] };

/// One thread's engine.
pub struct BoxSolver<'a> {
    shared: &'a Shared<'a>,
    /// None if the model is infeasible.
    pub(super) searcher: Option<Searcher<'a>>,
}

/// A solved relaxation.
pub struct Relaxed {
    pub outcome: Vector,
    /// It holds for every outcome.
    pub floor: Plane,
}

impl<'a> BoxSolver<'a> {
    pub fn new(shared: &'a Shared<'a>, prepared: &'a Prepared) -> Self {
        Self { shared, searcher: Searcher::new(shared, prepared, true) }
    }

    /// Minimises a weighted sum in the relaxation. An infeasible one ends as proved.
    pub fn relax(&mut self, weights: &Vector, meter: &mut Meter) -> Result<Relaxed, End> {
        let searcher =
            self.searcher.as_mut().ok_or_else(|| Searcher::answer_without(meter).0.unwrap_or(End::Stopped))?;
        searcher.lp().weigh_objective_columns(weights);
        let (solved, cost_map) = searcher.solve_root(&SUM, meter);
        let lp = searcher.lp();
        match solved {
            Solved::Optimal => {}
            Solved::Excluded => return Err(End::Proved),
            Solved::Unbounded => return Err(End::Unbounded),
            Solved::Doubt | Solved::Stopped => return Err(End::Stopped),
        }
        let outcome = unpacked(&read(lp, &cost_map).values, weights.len());
        let level = cost_map.least_score(lp.simplex.bound());
        let rounding = ARITHMETIC_NOISE * weights.score(&outcome.map(f64::abs));
        Ok(Relaxed { outcome, floor: Plane { weights: *weights, level: level - rounding } })
    }

    /// The weights under which the relaxation's front is level where a line from `point` along `direction` meets it. An
    /// objective in which the point is infinite gets none.
    pub fn weights_near(&mut self, point: &Vector, direction: &Vector, meter: &mut Meter) -> Option<Vector> {
        let lp = self.searcher.as_mut()?.lp();
        let (columns, began) = (lp.objective_columns.clone(), meter.begin());
        let (distance, first_row) = (columns.first + columns.len(), lp.first_cut() - columns.len());
        let steps = direction.zip(&columns.units(), |length, unit| length / unit);
        let longest = steps.iter().fold(0.0, |most, step| step.max(most));
        columns.lift_limits(&mut lp.simplex);
        for k in 0..columns.len() {
            let own = lp.simplex.column(columns.first + k).iter().find(|entry| entry.0 as usize == first_row + k)?.1;
            let entry = own * (steps[k] / longest).max(1e-4);
            // A change costs the factors.
            if !lp.simplex.column(distance).contains(&((first_row + k) as u32, entry)) {
                lp.simplex.set_entry(first_row + k, distance, entry);
            }
        }
        // A cut may rest on the distance being zero.
        lp.remove_cuts(|cut, _| cut.entries.iter().any(|entry| entry.0 as usize >= columns.first));
        lp.set_costs([0.0; 2]);
        columns.set_limit(&mut lp.simplex, point);
        lp.simplex.set_bounds(distance, f64::NEG_INFINITY, f64::INFINITY);
        lp.simplex.set_cost(distance, 1.0);
        let solved = lp.simplex.solve(f64::INFINITY, meter);
        let weights = unpacked(&read(lp, &CostMap { unit: 1.0, ..CostMap::default() }).slopes, columns.len());
        lp.simplex.set_bounds(distance, 0.0, 0.0);
        lp.simplex.set_cost(distance, 0.0);
        meter.end(super::part::ROOT_LP, began, 0);
        (solved == Solved::Optimal && weights.iter().any(|&weight| weight > 0.0)).then_some(weights)
    }

    /// Gives up once the meter's work passes `allowance`. Returns how it ended, none if it paused, and the score under which
    /// nothing wanted is left.
    pub fn search(&mut self, query: &BoxQuery, allowance: u64, meter: &mut Meter) -> (Option<End>, f64) {
        let task = Task { criterion: SUM, floor: f64::NEG_INFINITY, allowance, is_dive: false };
        meter.control.add(Count::Subproblems, 1);
        let Some(searcher) = &mut self.searcher else { return Searcher::answer_without(meter) };
        let lp = searcher.lp();
        lp.weigh_objective_columns(&query.weights);
        lp.objective_columns.set_limit(&mut lp.simplex, &query.limit());
        let (units, has_faces) = (lp.objective_columns.units(), self.shared.problem.may_have_segments());
        let goal = BoxGoal::new(query, self.shared.general(), &units, has_faces);
        searcher.search(Goal::Boxes(Box::new(goal)), &task, meter, &mut |_| {})
    }
}

fn read(lp: &LpRelaxation, cost_map: &CostMap) -> RelaxedOutcome {
    let mut outcome = RelaxedOutcome::default();
    lp.objective_columns.read_from(&lp.simplex, cost_map, &mut outcome);
    outcome
}
