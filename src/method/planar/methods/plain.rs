//! A plain MILP solve of one objective.

use crate::engine::{Answer, Criterion, End, LinearProgram, LinearSolver, Meter, RESTART, Scale, Subproblem, Support};
use crate::front::{Front, Outcome, Pair, Point, Resolution, Status};
use crate::method::planar::state::PlanarState;
use crate::method::planar::worker::Worker;

/// The relative gap that a bound on real costs can be relied on to close, and the least work for what is left of it.
const TIE_GAP: f64 = 1e-11;
const LEAST_TIE_WORK: u64 = 1_000_000_000;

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
        // A debug front follows one presolve only.
        may_restart: state.run.control.is_on(RESTART) && state.run.shared.debug_front.is_none(),
        ..Subproblem::new(criterion)
    };
    let may_stall = matches!(scale.resolution, Resolution::Rounded { .. }) && subproblem.gap == 0.0;
    let (answer, message) = if may_stall {
        minimise_among_ties(subproblem, worker)
    } else {
        (worker.solver.minimise(&subproblem, worker.meter), None)
    };
    let mut found: Vec<_> = start.into_iter().chain(answer.found).collect();
    // A stopped search may not have seen the last solution of LNS.
    found.extend(worker.best_known(&criterion, limit, found.last().map(|point| point.at)));
    Front { message, ..conclude(state, Answer { found, ..answer }) }
}

/// With real costs on integer columns, the resolution is finer than the rounding of a bound. No node is then pruned that holds a
/// tie, and there may be very many. If the last digits take a quarter as long as all before, they are left, with a warning.
fn minimise_among_ties(subproblem: Subproblem, worker: &mut Worker) -> (Answer, Option<String>) {
    let began = worker.meter.work;
    let mut answer = worker.solver.minimise(&Subproblem { gap: TIE_GAP, ..subproblem }, worker.meter);
    if answer.end != End::Content {
        return (answer, None);
    }
    let (rest, work) = (answer.rest_of(&subproblem), worker.meter.work);
    let last =
        worker.solver.native().minimise_until(&rest, work + LEAST_TIE_WORK.max((work - began) / 4), worker.meter);
    answer.found.extend(last.found);
    let warning = format!("many plans tie, so the optimum is proven only to {TIE_GAP:e} of its value");
    (Answer { end: End::Proved, bound: last.bound, ..answer }, (last.end != End::Proved).then_some(warning))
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
