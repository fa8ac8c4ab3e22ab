//! The LP of a node for one gap. It has the model's own rows, scaled by powers of two, so that its duals are multipliers for them.

use super::node::{Bound, Node};
use super::problem::{Gap, NO_SIDES, Problem, Sides};
use crate::lp::{self, BasisStatus, Checkpoint, Client, Entry, Matrix, Pace, Program, Simplex, Solved, power_of_two};
use crate::model::remove_marked;

/// The LP must pass a gap's limit by this share, or rounded multipliers would prove nothing.
const CLEARANCE: f64 = 1e-10;
/// A multiplier under this share of the largest is noise.
const NOISE: f64 = 1e-13;

#[derive(Clone)]
pub struct Relaxation {
    simplex: Simplex,
    /// For each column and then each row, the model's value over the LP's.
    units: Vec<f64>,
    /// The node's number of each row.
    rows: Vec<usize>,
    cost_unit: f64,
    /// The gap's limit on the cost.
    cutoff: f64,
}

impl Relaxation {
    pub fn new(problem: &Problem) -> Self {
        let mut columns = Matrix::default();
        problem.columns.iter().for_each(|line| columns.push_line(line.iter().copied()));
        let sides = problem.rows.iter().map(|row| if row.indicator.is_some() { NO_SIDES } else { row.sides });
        let (lower, upper) = problem.bounds.iter().copied().chain(sides).map(<(f64, f64)>::from).unzip();
        let mut program = Program { columns, lower, upper, costs: Vec::new() };
        let units = lp::scale(&mut program);
        Self { simplex: program.simplex(), units, rows: (0..problem.rows.len()).collect(), cost_unit: 1.0, cutoff: 0.0 }
    }

    fn set_bounds(&mut self, variable: usize, [lower, upper]: Sides) {
        self.simplex.set_bounds(variable, lower / self.units[variable], upper / self.units[variable]);
    }

    fn follow(&mut self, node: &mut Node) {
        let (problem, width) = (node.problem, self.simplex.width());
        while let Some(column) = node.changed.pop() {
            self.set_bounds(column, node.bounds[column]);
            problem.switched[column].iter().for_each(|&row| self.set_bounds(width + row, node.sides(row)));
        }
    }

    fn aim_at(&mut self, gap: &Gap, has_costs: bool) {
        let (width, count) = (self.simplex.width(), gap.corner.len());
        let costs = (0..count).map(|k| gap.weights[k] * self.units[width + k]);
        self.cost_unit = power_of_two(costs.fold(0.0, f64::max));
        for k in 0..count {
            let weight = if has_costs { gap.weights[k] } else { 0.0 };
            self.simplex.set_cost(width + k, weight * self.units[width + k] / self.cost_unit);
            let limit = if weight > 0.0 && gap.is_box() { f64::INFINITY } else { gap.corner[k] };
            self.set_bounds(width + k, [f64::NEG_INFINITY, limit]);
        }
        let ceiling = if has_costs { gap.ceiling(&gap.weights) / self.cost_unit } else { 0.0 };
        self.cutoff = ceiling + CLEARANCE * (1.0 + ceiling.abs());
    }

    /// Comes near the optimum for a gap that may be far from the last. A large LP is solved sooner with presolve.
    pub fn approach(&mut self, node: &mut Node, gap: usize, client: &mut impl Client<Point = Vec<f64>>) {
        let gap = &node.problem.gaps[gap];
        self.follow(node);
        self.aim_at(gap, true);
        if !gap.is_box() {
            // Under a segment or a facet the limits often leave no point, and the weights alone lead to the right place.
            (0..gap.corner.len()).for_each(|k| self.set_bounds(self.simplex.width() + k, NO_SIDES));
        }
        if lp::solve_if_easy(&mut self.simplex, client).is_none() {
            lp::start_from_presolved(&mut self.simplex, client);
        }
    }

    /// `Excluded` if the gap holds no point of the LP. With `stops_early`, the multipliers may prove no more than that.
    pub fn solve(&mut self, node: &mut Node, gap: usize, stops_early: bool, pace: &mut dyn Pace) -> Solved {
        self.follow(node);
        self.aim_at(&node.problem.gaps[gap], true);
        match self.simplex.solve(if stops_early { self.cutoff } else { f64::INFINITY }, pace) {
            Solved::Optimal if self.room() < 0.0 => Solved::Excluded,
            Solved::Unbounded => {
                // Any point of the gap will do.
                self.aim_at(&node.problem.gaps[gap], false);
                self.simplex.solve(f64::INFINITY, pace)
            }
            solved => solved,
        }
    }

    /// How far the cost may still rise within the gap.
    pub fn room(&self) -> f64 {
        (self.cutoff - self.simplex.objective()) * self.cost_unit
    }

    /// Notes the solved state that [`Relaxation::probe`] goes back to.
    pub fn save(&self, checkpoint: &mut Checkpoint) {
        self.simplex.checkpoint(checkpoint);
    }

    /// The room that is left with one more bound, as far as `pace` lets the solve go. None if the gap is ruled out.
    pub fn probe(&mut self, node: &Node, bound: Bound, checkpoint: &Checkpoint, pace: &mut dyn Pace) -> Option<f64> {
        let mut bounds = node.bounds[bound.column];
        bounds[bound.side] = bound.value;
        self.set_bounds(bound.column, bounds);
        let room = (self.simplex.solve(self.cutoff, pace) != Solved::Excluded).then(|| self.room());
        self.set_bounds(bound.column, node.bounds[bound.column]);
        self.simplex.rollback(checkpoint);
        room
    }

    pub fn value(&self, column: usize) -> f64 {
        self.simplex.values()[column] * self.units[column]
    }

    pub fn point(&self) -> Vec<f64> {
        (0..self.simplex.width()).map(|column| self.value(column)).collect()
    }

    pub fn refined_point(&mut self) -> Vec<f64> {
        self.simplex.refined_point().iter().zip(&self.units).map(|(value, unit)| value * unit).collect()
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.simplex.statuses()[column] == BasisStatus::Basic
    }

    /// The multipliers behind the last answer, as integers. Rounding them costs about the share `precision` of their terms.
    pub fn multipliers(&self, precision: f64) -> impl Iterator<Item = Entry> {
        let (simplex, width) = (&self.simplex, self.simplex.width());
        let (duals, has_costs) = simplex.proof_multipliers();
        let total: f64 = duals.iter().map(|dual| dual.1.abs()).sum();
        let duals =
            duals.iter().map(move |&(row, dual)| (width + row as usize, -dual)).filter(move |&(row, multiplier)| {
                let has_upper = simplex.upper()[row].is_finite() || (has_costs && simplex.costs()[row] > 0.0);
                multiplier.abs() > NOISE * total
                    && if multiplier > 0.0 { has_upper } else { simplex.lower()[row].is_finite() }
            });
        let scale = power_of_two(duals.clone().map(|dual| self.units[dual.0]).sum::<f64>() / (precision * total));
        duals.map(move |(row, multiplier)| {
            (self.rows[row - width] as u32, (scale * multiplier / self.units[row]).round())
        })
    }

    /// The multiples of the rows that add up to the tableau row of a basic column, in which that has the coefficient 1.
    pub fn tableau_row(&mut self, column: usize) -> Vec<Entry> {
        let (width, multipliers) = (self.simplex.width(), self.simplex.row_multipliers(column));
        let unscaled = |&(row, multiplier): &Entry| {
            (self.rows[row as usize] as u32, multiplier * self.units[column] / self.units[width + row as usize])
        };
        multipliers.iter().filter(|entry| entry.1.abs() > 100.0 * NOISE).map(unscaled).collect()
    }

    /// Adds the node's rows from this one on.
    pub fn add_cuts(&mut self, node: &Node, first: usize) {
        let mut cuts = Vec::new();
        for (index, row) in node.rows.iter().enumerate().skip(first) {
            let terms = row.terms.iter().map(|&(column, entry)| (column, entry * self.units[column as usize]));
            let unit = power_of_two(terms.clone().fold(0.0, |most, term| term.1.abs().max(most)));
            cuts.push((Vec::from_iter(terms.map(|(column, entry)| (column, entry / unit))), row.sides[1] / unit));
            self.units.push(unit);
            self.rows.push(index);
        }
        self.simplex.add_rows(cuts.iter().map(|(terms, side)| (&terms[..], f64::NEG_INFINITY, *side)));
    }

    /// Removes the cuts that the node no longer has.
    pub fn drop_lost_cuts(&mut self, node: &Node) {
        if self.rows.last().is_some_and(|&row| row >= node.rows.len()) {
            self.drop_cuts(node.rows.len());
        }
    }

    /// Removes the cuts from this row of the node on.
    pub fn drop_cuts(&mut self, first: usize) {
        self.remove_rows(&Vec::from_iter(self.rows.iter().map(|&row| row >= first)));
    }

    /// Removes the cuts from this row of the node on that are not tight.
    pub fn drop_slack_cuts(&mut self, first: usize) {
        let is_slack = |(place, &row): (usize, &usize)| row >= first && self.is_basic(self.simplex.width() + place);
        self.remove_rows(&Vec::from_iter(self.rows.iter().enumerate().map(is_slack)));
    }

    fn remove_rows(&mut self, is_removed: &[bool]) {
        self.simplex.remove_rows(|row| is_removed[row]);
        let mut units = self.units.split_off(self.simplex.width());
        remove_marked(&mut units, is_removed);
        self.units.extend(units);
        remove_marked(&mut self.rows, is_removed);
    }
}
