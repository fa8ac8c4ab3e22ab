//! One objective with its sense, constant and step taken out, and the way back.

use super::step::{self, EXACT, Step};
use crate::engine::tolerance::{CONTINUOUS_ERROR, fractionality};
use crate::engine::units::Units;
use crate::front::{Resolution, Solution};
use crate::lp::PreciseSum;
use crate::model::{Model, Objective};

/// A cost that is more than this many times the least may be a penalty that no solution pays, so it sets no resolution.
const WIDEST_TYPICAL_RATIO: f64 = 1e3;

#[derive(Clone, Debug)]
pub struct Scale {
    /// To minimise, and integers if the objective has a step.
    pub costs: Vec<f64>,
    pub resolution: Resolution,
    step: Option<Step>,
    /// The model's value, less its constant, of one unit.
    unit: f64,
    constant: f64,
}

impl Scale {
    /// For values alone. The resolution of a run comes from [`Scale::in_units`].
    pub fn new(model: &Model, objective: &Objective) -> Self {
        Self::in_units(model, objective, &Units::default())
    }

    pub(in crate::engine) fn in_units(model: &Model, objective: &Objective, units: &Units) -> Self {
        let sign = objective.sense.sign();
        let signed: Vec<f64> = objective.costs.iter().map(|cost| sign * cost + 0.0).collect();
        let is_continuous = model.columns.iter().zip(&signed).any(|(column, &cost)| cost != 0.0 && !column.integer);
        let constant = objective.constant;
        if let Some((step, costs)) = if is_continuous { None } else { Step::find(&signed) } {
            return Self { costs, resolution: Resolution::Step, step: Some(step), unit: sign * step.size(), constant };
        }
        let sizes = |integer: bool| {
            let counted = signed.iter().enumerate().filter(move |item| model.columns[item.0].integer == integer);
            counted.map(|(j, cost)| cost.abs() * units.column(j)).filter(|&size| size > 0.0)
        };
        let resolution = if is_continuous {
            let mut continuous: Vec<f64> = sizes(false).collect();
            let middle = (continuous.len() - 1) / 2;
            let median = *continuous.select_nth_unstable_by(middle, f64::total_cmp).1;
            let limits = sizes(false).map(|size| WIDEST_TYPICAL_RATIO * size).chain(sizes(true));
            Resolution::Continuous { typical_cost: limits.fold(median, f64::min), implied_step: 0.0 }
        } else {
            Resolution::Rounded { largest_cost: sizes(true).fold(0.0, f64::max) }
        };
        Self { costs: signed, resolution, step: None, unit: sign, constant }
    }

    /// Stands for the second objective of a plain solve.
    pub fn nothing(columns: usize) -> Self {
        Self { costs: vec![0.0; columns], resolution: Resolution::Step, step: None, unit: 1.0, constant: 0.0 }
    }

    /// The solution's value in units, as if summed with twice the precision.
    pub fn evaluate(&self, solution: &Solution) -> f64 {
        let mut sum = PreciseSum::default();
        let terms = solution.nonzeros().map(|(column, value)| (self.costs[column], value));
        match self.resolution {
            // Products that cancel, as in a thin margin on a large turnover, would leave only their rounding.
            Resolution::Continuous { .. } => terms.for_each(|(cost, value)| sum.add_product(cost, value)),
            Resolution::Step | Resolution::Rounded { .. } => terms.for_each(|(cost, value)| sum.add(cost * value)),
        }
        sum.total()
    }

    /// Whether a double still holds every step of this solution's value.
    pub fn is_exact_at(&self, solution: &Solution) -> bool {
        let terms = solution.nonzeros().map(|(column, value)| (self.costs[column] * value).abs());
        self.resolution != Resolution::Step || terms.sum::<f64>() <= 2.0 * EXACT
    }

    /// The mean size of a cost, in steps. The fewer steps, the more solutions tie.
    pub fn fineness(&self) -> f64 {
        let sizes = self.costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0);
        if self.resolution == Resolution::Step {
            sizes.clone().sum::<f64>() / sizes.count().max(1) as f64
        } else {
            f64::INFINITY
        }
    }

    /// How much the model's value changes with one unit. Negative for a maximised objective.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// Decimal costs give the decimal sum, rounded once.
    pub fn to_model(&self, units: f64) -> f64 {
        let exact = || {
            let Some(Step::Decimal { digits, exponent }) = self.step else { return None };
            let whole = (units.fract() == 0.0 && units.abs() <= 2.0 * EXACT).then_some(units * self.unit.signum())?;
            let constant = step::decimal(self.constant)?;
            let lowest = exponent.min(constant.1);
            let sum = step::rescaled((digits.checked_mul(whole as i128)?, exponent), lowest)?;
            Some(step::nearest(sum.checked_add(step::rescaled(constant, lowest)?)?, lowest))
        };
        exact().unwrap_or(units * self.unit + self.constant + 0.0)
    }

    /// The inverse of [`Scale::to_model`]. A value within rounding of a step lands on it.
    fn to_units(&self, value: f64) -> f64 {
        let units = (value - self.constant) / self.unit;
        let rounding = CONTINUOUS_ERROR + 4.0 * f64::EPSILON * (value.abs() + self.constant.abs()) / self.unit.abs();
        if self.resolution == Resolution::Step && fractionality(units) <= rounding { units.round() } else { units }
    }

    /// The least value, in units, that can be attained and is not better than the model's `value`.
    pub fn threshold(&self, value: f64) -> f64 {
        self.round_up(self.to_units(value))
    }

    /// The value, in units, that is 0 in the model. Where that is a whole step but for rounding, it is that step.
    pub fn zero(&self) -> f64 {
        let step = self.threshold(0.0);
        if self.to_model(step) == 0.0 { step } else { -self.to_model(0.0) / self.unit }
    }

    pub fn round_up(&self, units: f64) -> f64 {
        if self.resolution == Resolution::Step { units.ceil() } else { units }
    }

    pub fn value_of(&self, solution: &Solution) -> f64 {
        self.to_model(self.evaluate(solution))
    }
}
