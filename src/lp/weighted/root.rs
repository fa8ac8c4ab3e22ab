//! Gives a simplex that is solving some other LP, such as the root of a tree, the same choice of methods.

use super::{ANALYSIS_WORK, CREDIT, Client, Methods, Request, VERTEX_CREDIT, WeightedSolver, WeightedSums, allowance};
use crate::lp::matrix::dot;
use crate::lp::{Matrix, Pace, Presolve, Presolved, Program, Simplex, Solved};

/// A root may be one of many, so the simplex goes on for at least this much work before an analysis.
const LEAST_WORK: usize = 200_000_000;
const OPTIMAL_VERTEX: Request = Request { weights: &[1.0], gap: 0.0, zero: &[0.0], enough: f64::INFINITY };

fn program_of(simplex: &Simplex) -> Program {
    let (width, mut columns) = (simplex.width(), Matrix::default());
    (0..width).for_each(|j| columns.push_line(simplex.column(j).iter().copied()));
    let costs =
        columns.lines().zip(simplex.costs()).map(|(line, cost)| cost + dot(line, &simplex.costs()[width..])).collect();
    Program { columns, lower: simplex.lower().into(), upper: simplex.upper().into(), costs: vec![costs] }
}

/// Solves with no cutoff. None once that has cost as much as preparing for another method would.
pub fn solve_if_easy(simplex: &mut Simplex, pace: &mut impl Pace) -> Option<Solved> {
    let credit = LEAST_WORK + ANALYSIS_WORK * (0..simplex.width()).map(|j| simplex.column(j).len()).sum::<usize>();
    allowance::solve(simplex, credit, |_| credit, pace).0
}

/// Moves to a basis that is optimal or nearly so, by way of the presolved LP. None if that has no optimum, or is stopped.
pub fn start_from_presolved<C: Client<Point = Vec<f64>>>(simplex: &mut Simplex, client: &mut C) -> Option<()> {
    let presolved = Presolved::new(program_of(simplex), Presolve::PrimalAndDual, client)?;
    let sums = WeightedSums::new(presolved, Methods { simplex: true, interior: true, warm_starts: false }, 0);
    let mut solver = WeightedSolver::new(&sums);
    let point = solver.minimise(&OPTIMAL_VERTEX, client).ok()?.point?;
    // The program has the rows' costs in those of its columns.
    let duals = solver.original_duals(&[1.0])?.into_iter().zip(&simplex.costs()[simplex.width()..]);
    let duals = Vec::from_iter(duals.map(|(dual, cost)| dual - cost));
    simplex.cross_over(&point, &duals, client);
    Some(())
}

/// Solves with no cutoff. If the simplex runs out of credit, an interior point solve and a crossover give it a new basis.
pub fn solve_by_either_method<C: Client>(simplex: &mut Simplex, client: &mut C) -> Solved {
    if let Some(solved) = solve_if_easy(simplex, client) {
        return solved;
    }
    let methods = Methods { simplex: false, interior: true, warm_starts: false };
    let sums =
        Presolved::new(program_of(simplex), Presolve::Off, client).map(|scaled| WeightedSums::new(scaled, methods, 0));
    if let Some((sums, interior)) = sums.as_ref().and_then(|sums| Some((sums, sums.interior(client)?))) {
        let credit = (CREDIT + VERTEX_CREDIT) * interior.iteration_work();
        if let (Some(solved), _) = allowance::solve(simplex, credit, |_| credit, client) {
            return solved;
        }
        if WeightedSolver::new(sums).minimise(&OPTIMAL_VERTEX, client).is_err_and(|solved| solved == Solved::Stopped) {
            return Solved::Stopped;
        }
        sums.first_basis().iter().for_each(|basis| simplex.set_statuses(basis));
    }
    simplex.solve(f64::INFINITY, client)
}
