//! A model's numbers, and the bound that row multipliers give on them (Neumaier and Shcherbina, 2004).

use super::leaf::Branch;
use crate::engine::{Problem, SUM_ROUNDING};
use crate::lp::{Entry, PreciseSum};
use crate::model::{Model, effective_bound};

/// The one unproven assumption: towards an infinite bound, a reduced cost below this fraction of its terms counts as zero.
const CANCELLED: f64 = 1e-11;

pub struct Program<'a> {
    pub model: &'a Model,
    pub costs: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    pub sides: Vec<[f64; 2]>,
}

/// The simplex recognises an empty range only by `lower > upper`, so one such as `[inf, inf]` is replaced.
fn crossed_if_empty(range: [f64; 2]) -> [f64; 2] {
    if range[0] == f64::INFINITY || range[1] == f64::NEG_INFINITY { [1.0, 0.0] } else { range }
}

impl<'a> Program<'a> {
    /// Its rows are relaxed, to admit all that a solve may accept within its tolerances.
    pub fn new(model: &'a Model) -> Self {
        let (problem, objective) = (Problem::new(model, [None; 2]).loosened(), &model.objectives[0]);
        let mut integral = vec![true; model.rows.len()];
        for column in &model.columns {
            let nonzeros = column.entries.iter().filter(|entry| entry.1 != 0.0);
            nonzeros.for_each(|&(row, entry)| integral[row] &= column.integer && entry.fract() == 0.0);
        }
        // An integral activity cannot use the tolerance, which would only make every vertex fractional.
        let sides = model.rows.iter().zip(&problem.reading.sides).zip(integral).map(|((row, &[low, high]), exact)| {
            let [lower, upper] = [row.lower, row.upper].map(effective_bound);
            if exact { [lower.min(low.ceil()), upper.max(high.floor())] } else { [low, high] }
        });
        Self {
            model,
            costs: objective.costs.iter().map(|cost| objective.sense.sign() * cost).collect(),
            bounds: (0..model.columns.len()).map(|column| problem.bounds(column)).map(crossed_if_empty).collect(),
            sides: sides.map(crossed_if_empty).collect(),
        }
    }

    /// The columns' bounds in a leaf. Branches on a column that is no longer integer would lose values, so they go.
    pub fn bounds_within(&self, branches: &[Branch]) -> Vec<[f64; 2]> {
        let mut bounds = self.bounds.clone();
        for branch in branches.iter().filter(|branch| self.model.columns[branch.column].integer) {
            let [lower, upper] = bounds[branch.column];
            bounds[branch.column] = [lower.max(branch.range[0]), upper.min(branch.range[1])];
        }
        bounds
    }

    /// Whether the row's side that this multiplier's sign selects is finite. Otherwise the bound would be infinite.
    pub fn has_side_for(&self, &(row, multiplier): &Entry) -> bool {
        self.sides[row as usize][usize::from(multiplier < 0.0)].is_finite()
    }

    /// A lower bound on the cost of every feasible point within `bounds`.
    pub fn dual_bound(&self, duals: &[Entry], bounds: &[[f64; 2]]) -> f64 {
        self.lagrangian(duals, bounds, 1.0)
    }

    /// If this is positive, no point lies within `bounds`.
    pub fn infeasibility(&self, ray: &[Entry], bounds: &[[f64; 2]]) -> f64 {
        self.lagrangian(ray, bounds, 0.0)
    }

    /// The least of `(cost_weight c - y A) x + y r`, for `x` in `bounds` and `r` in the sides, less its rounding.
    fn lagrangian(&self, multipliers: &[Entry], bounds: &[[f64; 2]], cost_weight: f64) -> f64 {
        if bounds.iter().any(|[lower, upper]| lower > upper) {
            return f64::INFINITY;
        }
        let (mut least, mut magnitude, mut dense) = (PreciseSum::default(), 0.0, vec![0.0; self.sides.len()]);
        for &(row, multiplier) in multipliers.iter().filter(|entry| self.has_side_for(entry)) {
            let term = multiplier * self.sides[row as usize][usize::from(multiplier < 0.0)];
            dense[row as usize] = multiplier;
            least.add(term);
            magnitude += term.abs();
        }
        for ((column, cost), range) in self.model.columns.iter().zip(&self.costs).zip(bounds) {
            let (mut reduced, mut size) = (PreciseSum::default(), 0.0);
            for term in column.entries.iter().map(|&(row, entry)| -dense[row] * entry).chain([cost_weight * cost]) {
                reduced.add(term);
                size += term.abs();
            }
            let reduced = reduced.total();
            // Rounding may have changed the sign, so both ends of the error interval are tried.
            let at_best = |reduced: f64| match range[usize::from(reduced < 0.0)] {
                bound if bound.is_finite() => reduced * bound,
                _ if reduced.abs() <= CANCELLED * size => reduced * 0.0_f64.clamp(range[0], range[1]),
                _ => f64::NEG_INFINITY,
            };
            let term = at_best(reduced - SUM_ROUNDING * size).min(at_best(reduced + SUM_ROUNDING * size));
            least.add(term);
            magnitude += term.abs();
        }
        let bound = least.total() - SUM_ROUNDING * magnitude;
        if bound.is_nan() { f64::NEG_INFINITY } else { bound }
    }
}
