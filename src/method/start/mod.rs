//! Starting solutions: each is checked against the model, and then taken, repaired or rejected.

mod fault;
mod repair;

use std::time::Duration;

use super::plan::Plan;
use super::run::RunState;
use crate::engine::{Problem, Shared, fractionality};
use crate::front::{Piece, Point, Solution, Start, StartReport};
use crate::model::Method;
use repair::{Repairer, Solve};

/// The integrality tolerance of the solvers that write such solutions.
const INTEGRALITY: f64 = 1e-5;
/// Checks go on for this long after a limit, so that even a run with no time returns its starts.
const GRACE: Duration = Duration::from_millis(250);

/// Adds the feasible and the repaired starts to the archive. `tick` reports to the observer meanwhile.
pub fn take(starts: &[Start], run: &RunState, tick: &dyn Fn(), solve: Solve) -> StartReport {
    let (problem, control) = (run.problem, run.control);
    let keeps_segments =
        run.plan == Plan::Whole && run.settings.method == Method::Triangles && !problem.has_many_objectives();
    let mut recorder = Recorder { shared: run.shared, keeps_segments, last: None };
    let (mut report, mut infeasible, mut deadline) = (StartReport::default(), Vec::new(), None);
    for start in starts {
        tick();
        if !control.may_go_on() && control.elapsed() > *deadline.get_or_insert(control.elapsed() + GRACE) {
            report.rejected.push(format!("{}: the run stopped before it was checked", start.name));
        } else if let Some(fault) = fault::malformed(problem.model, start) {
            report.rejected.push(format!("{}: {fault}", start.name));
        } else {
            let solution = as_given(problem, start);
            if recorder.offer(solution.clone()) {
                report.taken += 1;
            } else {
                infeasible.push((start, format!("{}: {}", start.name, fault::first_violation(problem, &solution))));
            }
        }
    }
    // In bit-reversed order, so that the repairs are spread over an earlier front even if time runs out.
    let mut order: Vec<usize> = (0..infeasible.len()).collect();
    order.sort_by_key(|place| place.reverse_bits());
    let (mut repairer, mut results) = (Repairer::new(run, tick, solve), vec![Ok(()); order.len()]);
    for place in order {
        results[place] = repairer.repair(infeasible[place].0, &mut |solution| recorder.offer(solution));
    }
    for ((_, fault), result) in infeasible.into_iter().zip(results) {
        match result {
            Ok(()) => report.repaired.push(fault),
            Err(cause) => report.rejected.push(format!("{fault}; {cause}")),
        }
    }
    report
}

fn as_given(problem: &Problem, start: &Start) -> Solution {
    Solution::from_nonzeros(start.values.iter().map(|&(column, value)| {
        let is_integral = problem.model.columns[column].integer && fractionality(value) <= INTEGRALITY;
        (column, if is_integral { value.round() } else { value })
    }))
}

/// Checks solutions and adds them to the archive. Two in a row with the same integer values also give the segment
/// between them.
struct Recorder<'a> {
    shared: &'a Shared<'a>,
    keeps_segments: bool,
    last: Option<Point>,
}

impl Recorder<'_> {
    /// Whether `solution` is feasible.
    fn offer(&mut self, solution: Solution) -> bool {
        let shared = self.shared;
        let Some(point) = shared.problem.check(solution) else { return false };
        let leads_here = |last: &Point| {
            let resolutions = shared.problem.resolutions;
            let trades_off = !resolutions.meet(last.at, point.at) && !resolutions.meet(point.at, last.at);
            trades_off && last.at[0] < point.at[0] && shared.problem.agree_in_integers(&last.solution, &point.solution)
        };
        match self.last.take().filter(|last| self.keeps_segments && leads_here(last)) {
            Some(from) => shared.planar().record(Piece::edge(&from, &point)),
            None => shared.record(&point),
        }
        self.last = Some(point);
        true
    }
}
