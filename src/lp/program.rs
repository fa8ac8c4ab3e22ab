//! A linear program with several objectives, as presolve and the interior point method take it.

use super::tolerance::proof::ROUNDING;
use super::{Matrix, PreciseSum, Simplex};

/// Minimise each of `costs . x` over `lower <= (x, A x) <= upper`. Variables are numbered columns first, then rows.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub columns: Matrix,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// For each objective, a cost for each column.
    pub costs: Vec<Vec<f64>>,
}

impl Program {
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn height(&self) -> usize {
        self.lower.len() - self.width()
    }

    /// The columns' costs in a weighted sum of the objectives.
    pub fn weighted_costs(&self, weights: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.width()];
        for (costs, &weight) in self.costs.iter().zip(weights).filter(|item| *item.1 != 0.0) {
            sum.iter_mut().zip(costs).for_each(|(sum, cost)| *sum += weight * cost);
        }
        sum
    }

    /// The columns' values, followed by the rows' activities.
    pub fn with_activities(&self, point: &[f64]) -> Vec<f64> {
        let mut activities = vec![0.0; self.height()];
        for (line, value) in self.columns.lines().zip(point) {
            line.iter().for_each(|&(row, entry)| activities[row as usize] += entry * value);
        }
        [point, &activities].concat()
    }

    /// What the columns' bounds alone allow each objective.
    pub fn least_values(&self) -> Vec<f64> {
        let term = |(j, &cost): (usize, &f64)| cost * if cost > 0.0 { self.lower[j] } else { self.upper[j] };
        let least = |costs: &Vec<f64>| {
            let terms = costs.iter().enumerate().filter(|item| *item.1 != 0.0).map(term);
            let least = terms.map(|term| term - ROUNDING * term.abs()).collect::<PreciseSum>().total();
            if least.is_nan() { f64::NEG_INFINITY } else { least }
        };
        self.costs.iter().map(least).collect()
    }

    pub fn simplex(&self) -> Simplex {
        Simplex::new(&self.columns.transposed(self.height()), self.width(), self.lower.clone(), self.upper.clone())
    }
}
