//! Between outcomes and scores on one side, and the LP's objective rows and costs on the other.

use crate::engine::tolerance::PRODUCT_ROUNDING;
use crate::front::{Pair, Resolution, Resolutions};

/// How far the sum that gives an outcome's `value` may round away from the relaxation's.
#[inline(always)]
pub(super) fn noise(resolution: Resolution, value: f64) -> f64 {
    if matches!(resolution, Resolution::Rounded { .. }) { 0.25 * resolution.at(value) } else { 0.0 }
}

/// How outcomes map to the values of the objective rows.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub scale: Pair,
    /// The part of each objective that the relaxation's columns do not carry.
    pub offset: Pair,
    pub resolutions: Resolutions,
}

impl Axes {
    #[inline(always)]
    pub fn outcome(&self, rows: Pair) -> Pair {
        [0, 1].map(|k| rows[k] / self.scale[k] + self.offset[k])
    }

    /// The best that a solution with these rows may be evaluated to.
    pub fn least_outcome(&self, rows: Pair) -> Pair {
        let outcome = self.outcome(rows);
        [0, 1].map(|k| outcome[k] - noise(self.resolutions.0[k], outcome[k]))
    }

    #[inline(always)]
    pub fn row_limit(&self, k: usize, limit: f64) -> f64 {
        (limit + noise(self.resolutions.0[k], limit) - self.offset[k]) * self.scale[k]
    }

    /// The relaxation's cost for a weighted sum, with its largest weight 1.
    pub fn cost_map(&self, weights: Pair) -> CostMap {
        let largest = (weights[0] / self.scale[0]).max(weights[1] / self.scale[1]);
        self.cost_map_at(weights, if largest > 0.0 { largest } else { 1.0 }, [0.0; 2])
    }

    pub(super) fn cost_map_at(&self, weights: Pair, unit: f64, origin: Pair) -> CostMap {
        let base = (0..2).map(|k| weights[k] * (self.offset[k] - origin[k])).sum();
        CostMap { costs: [0, 1].map(|k| weights[k] / self.scale[k] / unit), unit, base }
    }
}

/// How the relaxation's cost stands for a score: `score = base + unit * cost`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CostMap {
    /// On the two objective rows.
    pub costs: Pair,
    pub unit: f64,
    pub base: f64,
}

impl CostMap {
    #[inline(always)]
    pub fn score(&self, cost: f64) -> f64 {
        self.base + self.unit * cost
    }

    /// The score of a bound on the cost, less what the conversion may round up.
    pub fn least_score(&self, bound: f64) -> f64 {
        self.score(bound) - PRODUCT_ROUNDING * ((self.unit * bound).abs() + self.base.abs())
    }

    /// The cost of a limit on the score, plus what the conversion may round down.
    #[inline(always)]
    pub fn greatest_cost(&self, score: f64) -> f64 {
        self.cost(score + PRODUCT_ROUNDING * (score.abs() + self.base.abs()))
    }

    #[inline(always)]
    pub fn cost(&self, score: f64) -> f64 {
        (score - self.base) / self.unit
    }
}
