//! The LP of a leaf, with the model's own rows and columns.

use super::program::Program;
use crate::lp::{BasisStatus, Entry, Matrix, Pace, Simplex, Solved};

/// A smaller multiplier of a scaled row is rounding noise, which would give a column without bounds a reduced cost.
const NOISE: f64 = 1e-12;

pub struct Relaxation {
    simplex: Simplex,
    row_scales: Vec<f64>,
    cost_scale: f64,
}

/// The power of two that puts the least and the greatest size equally far from 1.
fn scale_for(numbers: impl Iterator<Item = f64> + Clone) -> f64 {
    let exponents = numbers.filter(|number| number.is_normal()).map(|number| number.abs().log2());
    let ends = exponents.clone().reduce(f64::min).zip(exponents.reduce(f64::max));
    ends.map_or(1.0, |(least, greatest)| (-0.5 * (least + greatest)).round().exp2())
}

impl Relaxation {
    pub fn new(program: &Program) -> Self {
        let (width, mut columns) = (program.bounds.len(), Matrix::default());
        for column in &program.model.columns {
            columns.push_line(column.entries.iter().filter(|entry| entry.1 != 0.0).map(|&(row, a)| (row as u32, a)));
        }
        let mut rows = columns.transposed(program.sides.len());
        let row_scales: Vec<_> = rows.lines().map(|row| scale_for(row.iter().map(|entry| entry.1))).collect();
        for (row, scale) in row_scales.iter().enumerate() {
            rows.line_mut(row).iter_mut().for_each(|entry| entry.1 *= scale);
        }
        let sides = program.sides.iter().zip(&row_scales).map(|(sides, scale)| sides.map(|side| side * scale));
        let (lower, upper) = program.bounds.iter().copied().chain(sides).map(<(f64, f64)>::from).unzip();
        let (mut simplex, cost_scale) =
            (Simplex::new(&rows, width, lower, upper), scale_for(program.costs.iter().copied()));
        program.costs.iter().enumerate().for_each(|(column, cost)| simplex.set_cost(column, cost * cost_scale));
        Self { simplex, row_scales, cost_scale }
    }

    /// Starts from `basis` if that fits the program.
    pub fn solve(&mut self, bounds: &[[f64; 2]], basis: &[BasisStatus], pace: &mut dyn Pace) -> Solved {
        bounds.iter().enumerate().for_each(|(column, &[lower, upper])| self.simplex.set_bounds(column, lower, upper));
        if basis.len() == self.basis().len() {
            self.simplex.set_statuses(basis);
        }
        self.simplex.solve(f64::INFINITY, pace)
    }

    /// The dual bound after a solve that ended with this status.
    pub fn bound(&self, solved: Solved) -> f64 {
        match solved {
            Solved::Optimal | Solved::Stopped => self.simplex.bound() / self.cost_scale,
            Solved::Excluded => f64::INFINITY,
            Solved::Unbounded | Solved::Doubt => f64::NEG_INFINITY,
        }
    }

    pub fn values(&self) -> &[f64] {
        &self.simplex.values()[..self.simplex.width()]
    }

    pub fn basis(&self) -> &[BasisStatus] {
        self.simplex.statuses()
    }

    /// The last solve's duals, or its Farkas ray if it was infeasible, for the unscaled rows.
    pub fn multipliers(&self) -> impl Iterator<Item = Entry> {
        let multipliers = self.simplex.proof_multipliers().0.iter().filter(|entry| entry.1.abs() > NOISE);
        multipliers.map(|&(row, multiplier)| (row, multiplier * self.row_scales[row as usize] / self.cost_scale))
    }
}
