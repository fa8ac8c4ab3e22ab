//! Programs for the tests of presolve and of the solvers.

use fastrand::Rng;

use super::{Matrix, Pace, Program, Simplex, Solved};

pub const INFINITY: f64 = f64::INFINITY;

/// Counts iterations.
#[derive(Default)]
pub struct Counter(pub usize);

impl Pace for Counter {
    fn iterate(&mut self, _: usize) -> bool {
        self.0 += 1;
        true
    }
}

pub fn program(costs: &[&[f64]], bounds: &[[f64; 2]], rows: &[(&[f64], [f64; 2])]) -> Program {
    let mut columns = Matrix::default();
    for j in 0..bounds.len() {
        columns.push_line((0..).zip(rows).map(|(i, row)| (i, row.0[j])).filter(|entry| entry.1 != 0.0));
    }
    let (lower, upper) = bounds.iter().chain(rows.iter().map(|row| &row.1)).map(|both| (both[0], both[1])).unzip();
    Program { columns, lower, upper, costs: costs.iter().map(|costs| costs.to_vec()).collect() }
}

/// Feasible, and bounded in both objectives. It is degenerate, and has free variables, equations and parallel lines.
pub fn random_program(random: &mut Rng, width: usize, height: usize, most_entries: usize) -> Program {
    let mut lines: Vec<Vec<(u32, f64)>> = Vec::new();
    for j in 0..width {
        let mut rows = Vec::from_iter((0..random.usize(..=most_entries)).map(|_| random.u32(..height as u32)));
        rows.sort_unstable();
        rows.dedup();
        let fresh = rows.into_iter().map(|row| (row, [1.0, -1.0, 2.0, -0.5, 3.0][random.usize(..5)])).collect();
        let is_multiple = j > 0 && random.u8(..8) == 0;
        lines.push(if is_multiple {
            lines[j - 1].iter().map(|entry| (entry.0, -2.0 * entry.1)).collect()
        } else {
            fresh
        });
    }
    let mut program = Program { lower: vec![0.0; width + height], ..Program::default() };
    lines.into_iter().for_each(|line| program.columns.push_line(line));
    let values = program.with_activities(&Vec::from_iter((0..width).map(|_| f64::from(random.i8(-2..6).max(0)))));
    let mut room = || [0.0, 0.0, 1.0, 4.0, INFINITY, INFINITY][random.usize(..6)];
    (program.lower, program.upper) = values.iter().map(|value| (value - room(), value + room())).unzip();
    for _ in 0..2 {
        // Reduced costs whose signs suit the bounds keep the objective bounded.
        let mut slope = |v: usize| match f64::from(random.i8(-3..=3)) {
            slope if (if slope > 0.0 { program.lower[v] } else { program.upper[v] }).is_finite() => slope,
            _ => 0.0,
        };
        let slopes = Vec::from_iter((0..width + height).map(&mut slope));
        let cost = |j: usize| slopes[j] + super::matrix::dot(program.columns.line(j), &slopes[width..]);
        program.costs.push((0..width).map(cost).collect());
    }
    program
}

/// By the simplex alone, on the program as it stands.
fn solved(program: &Program, weights: &[f64]) -> Simplex {
    let mut simplex = program.simplex();
    program.weighted_costs(weights).into_iter().enumerate().for_each(|(j, cost)| simplex.set_cost(j, cost));
    assert_eq!(simplex.solve(INFINITY, &mut Counter::default()), Solved::Optimal);
    simplex
}

pub fn optimum(program: &Program, weights: &[f64]) -> (f64, Vec<f64>) {
    let mut simplex = solved(program, weights);
    (simplex.objective(), simplex.refined_point())
}

pub fn optimal_duals(program: &Program, weights: &[f64]) -> Vec<f64> {
    solved(program, weights).dense_duals()
}

pub fn cost(program: &Program, weights: &[f64], point: &[f64]) -> f64 {
    program.weighted_costs(weights).iter().zip(point).map(|(cost, value)| cost * value).sum()
}

pub fn is_feasible(program: &Program, point: &[f64]) -> bool {
    let (values, slack) = (program.with_activities(point), 1e-9 * point.iter().fold(1.0, |most, x| x.abs().max(most)));
    values.iter().enumerate().all(|(v, value)| (program.lower[v] - slack..=program.upper[v] + slack).contains(value))
}

pub fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * (1.0 + b.abs())
}
