//! The LP that is left of a mixed model once its integer columns are given, presolved for that one assignment. Units that are
//! off take their flows with them, so little of a large model is left.

use super::program::{LinearProgram, original};
use super::solver::Checker;
use crate::engine::meter::Meter;
use crate::engine::problem::Problem;
use crate::front::{Point, Solution, WarmStart};
use crate::lp::{Matrix, Methods, Presolve, Presolved, Program, Request, WeightedSolver, WeightedSums};

pub struct FixedProgram(WeightedSums);

fn add_limits(program: &mut Program, limits: &[f64]) {
    let limited = Vec::from_iter(program.costs.iter().zip(limits).filter(|item| item.1.is_finite()));
    if limited.is_empty() {
        return;
    }
    let (height, mut columns) = (program.height() as u32, Matrix::default());
    for (j, line) in program.columns.lines().enumerate() {
        let costs = (height..).zip(&limited).map(|(row, (costs, _))| (row, costs[j]));
        columns.push_line(line.iter().copied().chain(costs.filter(|entry| entry.1 != 0.0)));
    }
    program.lower.extend(limited.iter().map(|_| f64::NEG_INFINITY));
    program.upper.extend(limited.iter().map(|item| item.1));
    program.columns = columns;
}

impl FixedProgram {
    /// All but the `free` columns have their values in `given`, and the objectives are at most `limits`. None if presolve finds no solution, or if the run has stopped.
    pub fn new(
        problem: &Problem,
        given: &Solution,
        free: &[usize],
        limits: &[f64],
        start: &WarmStart,
        meter: &mut Meter,
    ) -> Option<Self> {
        let (mut program, values) = (original(problem), given.to_dense(problem.model.columns.len()));
        let mut free = free.iter().peekable();
        for (j, &value) in values.iter().enumerate().filter(|item| free.next_if_eq(&&item.0).is_none()) {
            (program.lower[j], program.upper[j]) = (value, value);
        }
        problem
            .model
            .gates
            .iter()
            .filter(|gate| values[gate.switch] == 0.0)
            .for_each(|gate| program.upper[gate.slack] = 0.0);
        add_limits(&mut program, limits);
        meter.work += 100 * program.columns.nonzeros() as u64;
        let methods = Methods { simplex: true, interior: true, warm_starts: true };
        let mut sums = WeightedSums::new(Presolved::new(program, Presolve::Primal, meter)?, methods, 0);
        LinearProgram::start_from(&mut sums, problem, start);
        Some(Self(sums))
    }

    /// A checked vertex that is optimal for `weights`. None if the solve fails in any way.
    pub fn minimise(&self, problem: &Problem, weights: &[f64], meter: &mut Meter) -> Option<Point> {
        let request = Request { weights, gap: 0.0, zero: &vec![0.0; weights.len()], enough: f64::INFINITY };
        WeightedSolver::new(&self.0).minimise(&request, &mut Checker { problem, meter }).ok()?.point
    }

    /// Writes a basis from which another assignment's LP can start.
    pub fn export(&self, problem: &Problem, start: &mut WarmStart) {
        LinearProgram::write_basis(&self.0, problem, start);
    }
}
