//! A plain MILP solve of one objective.

use crate::engine::{Answer, Criterion, End, LinearProgram, LinearSolver, Meter, Scale, Subproblem, Support};
use crate::front::{Front, Outcome, Pair, Point, Status};
use crate::method::planar::state::PlanarState;
use crate::method::planar::worker::Worker;

/// The worst values that the cutoff admits.
fn limit(state: &PlanarState) -> Pair {
    let scale = &state.run.problem.scales[0];
    let admitted = |cutoff: f64| scale.resolution.better(scale.threshold(cutoff));
    [state.run.settings.cutoff.map_or(f64::INFINITY, admitted), f64::INFINITY]
}

/// None if the LP has no proven optimum within the cutoff.
pub fn solve_linear(state: &PlanarState, program: &LinearProgram, meter: &mut Meter) -> Option<Front> {
    let (shared, limit) = (state.run.shared, limit(state));
    let (end, bound) = match LinearSolver::new(shared, program).minimise(&[1.0, 0.0], meter) {
        Ok(Support { point, level }) => {
            shared.record(&point);
            let is_proven = state.resolutions().0[0].better(point.at[0]) <= level && point.at[0] <= limit[0];
            let answer = Answer { bound: point.at[0], found: vec![point], end: End::Proved, has_broken_ties: false };
            return is_proven.then(|| conclude(state, answer));
        }
        Err(End::Stopped) => (End::Stopped, f64::NEG_INFINITY),
        Err(_) => return None,
    };
    let found = Vec::from_iter(shared.planar().best(&Criterion::only(0), limit, None, 1));
    Some(conclude(state, Answer { found, bound, end, has_broken_ties: false }))
}

pub fn solve(worker: &mut Worker) -> Front {
    let (state, settings) = (worker.state, worker.state.run.settings);
    let (scale, criterion, limit) = (&state.run.problem.scales[0], Criterion::only(0), limit(state));
    let start = worker.best_known(&criterion, limit, None);
    let subproblem = Subproblem {
        limit,
        cutoff: start.as_ref().map(|point| point.at),
        gap: if settings.first_feasible { f64::INFINITY } else { settings.gap_limit.unwrap_or(0.0) },
        gap_offset: scale.to_model(0.0) / scale.unit(),
        ..Subproblem::new(criterion)
    };
    let answer = worker.solver.minimise(&subproblem, worker.meter);
    let mut found: Vec<_> = start.into_iter().chain(answer.found).collect();
    // A stopped search may not have seen the last solution of LNS.
    found.extend(worker.best_known(&criterion, limit, found.last().map(|point| point.at)));
    conclude(state, Answer { found, ..answer })
}

fn conclude(state: &PlanarState, answer: Answer) -> Front {
    let (settings, scale, found) = (state.run.settings, &state.run.problem.scales[0], answer.found);
    let best = found.last();
    let status = match answer.end {
        End::Proved if best.is_some() => Status::Optimal,
        End::Proved => Status::Infeasible,
        End::Content if settings.first_feasible => Status::FirstFeasible,
        End::Content => Status::GapLimit,
        end => {
            state.run.fall_short(end);
            state.run.shortfall()
        }
    };
    let bound = best.map_or(answer.bound, |best| answer.bound.min(best.at[0]));
    let bound = bound.is_finite().then(|| scale.to_model(scale.round_up(bound)));
    let gap = match (best.map(|best| scale.to_model(best.at[0])), bound) {
        _ if matches!(status, Status::Optimal | Status::Infeasible) => 0.0,
        (Some(value), Some(bound)) if value == bound => 0.0,
        (Some(value), Some(bound)) => ((value - bound) / value).abs().min(1.0),
        _ => 1.0,
    };
    let outcome = best.map(|best| outcome(state, best, status == Status::Optimal));
    let mut front = Front { status, outcomes: outcome.into_iter().collect(), gap, bound, ..Front::default() };
    front.warm_start.solutions = found.into_iter().map(|point| point.solution).collect();
    front
}

/// The best solution so far, from which another run can resume.
pub fn checkpoint(state: &PlanarState) -> Front {
    let best = state.archive().iter().next().map(|piece| piece.first());
    Front { outcomes: best.iter().map(|best| outcome(state, best, false)).collect(), gap: 1.0, ..Front::default() }
}

fn outcome(state: &PlanarState, point: &Point, proven: bool) -> Outcome {
    let problem = state.run.problem;
    let value = |(index, objective)| match index == state.run.settings.primary_objective {
        true => problem.scales[0].to_model(point.at[0]),
        false => Scale::new(problem.model, objective).value_of(&point.solution),
    };
    let values = problem.model.objectives.iter().enumerate().map(value).collect();
    Outcome { values, solution: point.solution.clone(), supported: proven, proven, weight_range: None }
}
