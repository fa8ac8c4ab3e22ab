//! Between outcomes and scores on one side, and the LP's objective rows and costs on the other.

use crate::engine::objective::RelaxedOutcome;
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY, PRODUCT_ROUNDING, SUM_ROUNDING};
use crate::front::Resolution;
use crate::front::general::Vector;
use crate::lp::Lane;
use crate::model::Model;

/// How one objective maps to its row: `value = offset + unit * row`.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// Powers of two, and each other's inverse.
    pub scale: f64,
    pub unit: f64,
    /// The part of the objective that the relaxation's columns do not carry.
    pub offset: f64,
    pub resolution: Resolution,
}

impl Axis {
    #[inline(always)]
    pub fn value(&self, row: f64) -> f64 {
        row * self.unit + self.offset
    }

    /// How far the sum that gives an outcome's `value` may round away from the relaxation's.
    #[inline(always)]
    fn noise(&self, value: f64) -> f64 {
        if matches!(self.resolution, Resolution::Rounded { .. }) { 0.25 * self.resolution.at(value) } else { 0.0 }
    }

    /// The best that a solution with this row may be evaluated to.
    #[inline(always)]
    pub fn least_value(&self, row: f64) -> f64 {
        self.value(row) - self.noise(self.value(row))
    }

    #[inline(always)]
    pub fn row_limit(&self, limit: f64) -> f64 {
        (limit + self.noise(limit) - self.offset) * self.scale
    }
}

/// An objective's row in a solved relaxation, in the LP's units.
pub struct RowState {
    pub value: f64,
    /// A known error in the value, beyond the simplex's tolerances.
    pub error: f64,
    pub limit: f64,
    /// What it costs to lower the limit by 1.
    pub dual: f64,
    /// How far the row can fall at most: for each unit of cost, and in all.
    pub leverage: f64,
    pub reach: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Axes {
    count: usize,
    all: [Axis; Model::MOST_OBJECTIVES],
}

impl Axes {
    pub fn new(scales: &[f64], offsets: &[f64], resolutions: &[Resolution]) -> Self {
        let (count, axis) = (offsets.len(), |k: usize| Axis {
            scale: scales[k],
            unit: 1.0 / scales[k],
            offset: offsets[k],
            resolution: resolutions[k],
        });
        debug_assert!(resolutions.len() == count && scales[..count].iter().all(|scale| scale.log2().fract() == 0.0));
        Self { count, all: std::array::from_fn(|k| axis(k.min(count - 1))) }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn each(&self, number: impl Fn(&Axis) -> f64) -> Vector {
        self.all[..self.count].iter().map(number).collect()
    }

    pub fn set_offsets(&mut self, offsets: impl Iterator<Item = f64>) {
        self.all.iter_mut().zip(offsets).for_each(|(axis, offset)| axis.offset = offset);
    }

    /// For a weighted sum whose largest cost is 1.
    pub fn cost_map(&self, weights: &[f64]) -> CostMap {
        let largest = weights.iter().zip(&self.all).fold(0.0, |most, (weight, axis)| (weight * axis.unit).max(most));
        let base = weights.iter().zip(&self.all).map(|(weight, axis)| weight * axis.offset).sum();
        CostMap { unit: if largest > 0.0 { largest } else { 1.0 }, base }
    }

    /// The costs on the objective rows that stand for `weights`.
    pub fn costs(&self, weights: &[f64], cost_map: &CostMap) -> Vector {
        weights.iter().zip(&self.all).map(|(weight, axis)| weight * axis.unit / cost_map.unit).collect()
    }

    /// Fills in objective `k`.
    #[inline(always)]
    pub fn read(&self, k: usize, cost_map: &CostMap, row: RowState, outcome: &mut RelaxedOutcome) {
        let (axis @ Axis { unit, offset, .. }, binds) = (self[k], row.dual > 0.0 && row.limit < f64::INFINITY);
        let error = 10.0 * INTEGRALITY + 1e2 * CONTINUOUS_ERROR * row.value.abs() + row.error;
        *Lane::at(&mut outcome.values, k) = axis.value(row.value);
        *Lane::at(&mut outcome.errors, k) = unit * error + SUM_ROUNDING * offset.abs();
        *Lane::at(&mut outcome.limits, k) = if binds { axis.value(row.limit) } else { 0.0 };
        *Lane::at(&mut outcome.slopes, k) = if binds { row.dual * cost_map.unit * axis.scale } else { 0.0 };
        *Lane::at(&mut outcome.leverage, k) = row.leverage * unit / cost_map.unit;
        *Lane::at(&mut outcome.reach, k) = row.reach * unit;
    }
}

impl std::ops::Index<usize> for Axes {
    type Output = Axis;

    #[inline(always)]
    fn index(&self, k: usize) -> &Axis {
        debug_assert!(k < self.count);
        &self.all[k]
    }
}

/// How the relaxation's cost stands for a score: `score = base + unit * cost`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CostMap {
    pub unit: f64,
    pub base: f64,
}

impl CostMap {
    #[inline(always)]
    pub fn score(&self, cost: f64) -> f64 {
        self.base + self.unit * cost
    }

    /// The score of a bound on the cost, less what the conversion may round up.
    #[inline(always)]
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
