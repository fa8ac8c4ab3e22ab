//! With three objectives or more, each is a continuous column of the relaxation, so that a limit on it is a bound. The first
//! objective row then holds their weighted sum, and the second is empty.

use super::axes::{CostMap, noise};
use super::scaling::power_of_two;
use crate::engine::native::domain::Activity;
use crate::engine::native::mip::Constraint;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::objective::{FAR, RelaxedOutcome};
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY, SUM_ROUNDING, WIDEST_TRUSTED_RATIO};
use crate::front::Resolution;
use crate::front::general::Vector;
use crate::lp::{BasisStatus, Lane, Simplex};

#[derive(Clone, Copy, Debug)]
struct Axis {
    /// The objective's value is `offset + unit * column`.
    unit: f64,
    offset: f64,
    resolution: Resolution,
    /// The column's bounds without a limit. They are too wide to bind, but spare a proof from trusting that it stays near.
    bounds: [f64; 2],
}

impl Axis {
    /// Of the objective, where its column has this value.
    #[inline(always)]
    fn error(&self, value: f64) -> f64 {
        let Self { unit, offset, .. } = *self;
        10.0 * INTEGRALITY * unit + 1e2 * CONTINUOUS_ERROR * (unit * value).abs() + SUM_ROUNDING * offset.abs()
    }
}

/// Empty where there are two objectives.
#[derive(Clone, Debug, Default)]
pub struct ObjectiveColumns {
    pub first: usize,
    axes: Vec<Axis>,
}

impl ObjectiveColumns {
    /// Gives `problem` the columns and the rows that define them. One more column after them, which is fixed at zero, is
    /// taken off every objective: set free, it measures the distance from the limits.
    pub fn append_to(problem: &mut PresolvedProblem, resolutions: &[Resolution]) -> Self {
        let (mip, count) = (&mut problem.mip, resolutions.len());
        let (first, mut axes) = (mip.width(), Vec::new());
        let own = std::mem::take(&mut mip.costs).into_iter().zip(std::mem::take(&mut mip.offset));
        for (k, (costs, offset)) in own.chain(problem.further.iter().cloned()).enumerate() {
            let unit = power_of_two(costs.iter().fold(0.0, |most, cost| cost.abs().max(most)));
            let mut entries = Vec::from_iter((0..).zip(costs).filter(|entry| entry.1 != 0.0));
            let activity = Activity::of(&entries, &mip.lower, &mip.upper);
            let size = 1.0 + 2.0 * activity.least().abs().max(activity.greatest().abs()) / unit;
            let size = if size < WIDEST_TRUSTED_RATIO { size } else { f64::INFINITY };
            entries.extend([first + k, first + count].map(|j| (j as u32, -unit)));
            mip.rows.push(Constraint { entries, lower: 0.0, upper: 0.0, origin: None });
            axes.push(Axis { unit, offset, resolution: resolutions[k], bounds: [-size, size] });
        }
        mip.lower.extend(axes.iter().map(|axis| axis.bounds[0]).chain([0.0]));
        mip.upper.extend(axes.iter().map(|axis| axis.bounds[1]).chain([0.0]));
        mip.costs = [vec![0.0; mip.width()], vec![0.0; mip.width()]];
        mip.costs[0][first..first + count].fill(1.0);
        Self { first, axes }
    }

    /// The same in an LP whose columns have these scales.
    pub fn scaled(&self, column_scale: &[f64]) -> Self {
        let axes = self.axes.iter().zip(&column_scale[self.first..]);
        Self {
            first: self.first,
            axes: axes
                .map(|(axis, scale)| Axis {
                    unit: axis.unit * scale,
                    bounds: axis.bounds.map(|bound| bound / scale),
                    ..*axis
                })
                .collect(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.axes.len()
    }

    /// The objective that a variable stands for.
    #[inline(always)]
    pub fn objective_of(&self, variable: usize) -> Option<usize> {
        Some(variable.wrapping_sub(self.first)).filter(|&k| k < self.len())
    }

    pub fn units(&self) -> Vector {
        self.axes.iter().map(|axis| axis.unit).collect()
    }

    pub fn offsets(&self) -> Vector {
        self.axes.iter().map(|axis| axis.offset).collect()
    }

    /// The column's upper bound for a limit on objective `k`.
    #[inline(always)]
    pub fn upper(&self, k: usize, limit: f64) -> f64 {
        let Axis { unit, offset, resolution, bounds: [lowest, highest] } = self.axes[k];
        let noise = noise(resolution, limit);
        // Well under every value, a limit rules out no more, and must leave the column a range.
        if limit < FAR { ((limit + noise - offset) / unit).max(0.75 * lowest).min(highest) } else { highest }
    }

    /// The best that objective `k` may be evaluated to, where its column has this value.
    pub fn least_value(&self, k: usize, value: f64) -> f64 {
        let axis = &self.axes[k];
        let own = axis.offset + axis.unit * value;
        own - axis.error(value) - noise(axis.resolution, own)
    }

    /// Fills in objective `k`: from its column's value, a known error in that, its upper bound and the cost of going under
    /// it, and from how far the column can fall for each unit of cost and in all.
    #[inline(always)]
    pub fn read(
        &self,
        k: usize,
        cost_map: &CostMap,
        [value, error, upper, cost]: [f64; 4],
        [leverage, reach]: [f64; 2],
        outcome: &mut RelaxedOutcome,
    ) {
        let (Axis { unit, offset, .. }, binds) = (self.axes[k], cost > 0.0 && upper < f64::INFINITY);
        *Lane::at(&mut outcome.values, k) = offset + unit * value;
        *Lane::at(&mut outcome.errors, k) = self.axes[k].error(value) + unit * error;
        *Lane::at(&mut outcome.limits, k) = if binds { offset + unit * upper } else { 0.0 };
        *Lane::at(&mut outcome.slopes, k) = if binds { cost * cost_map.unit / unit } else { 0.0 };
        *Lane::at(&mut outcome.leverage, k) = leverage * unit / cost_map.unit;
        *Lane::at(&mut outcome.reach, k) = reach * unit;
    }

    pub fn read_from(&self, simplex: &Simplex, cost_map: &CostMap, outcome: &mut RelaxedOutcome) {
        for (k, j) in (self.first..).take(self.len()).enumerate() {
            let cost = if simplex.statuses()[j] == BasisStatus::Upper { -simplex.reduced_costs()[j] } else { 0.0 };
            self.read(k, cost_map, [simplex.values()[j], 0.0, simplex.upper()[j], cost], [f64::INFINITY; 2], outcome);
        }
    }

    pub fn uppers<'s>(&self, simplex: &'s Simplex) -> &'s [f64] {
        &simplex.upper()[self.first..][..self.len()]
    }

    pub fn set_uppers(&self, simplex: &mut Simplex, uppers: impl Iterator<Item = f64>) {
        (self.first..).zip(uppers).for_each(|(j, upper)| simplex.set_bounds(j, simplex.lower()[j], upper));
    }

    /// A row's entries may change only while its columns are at their widest.
    pub fn lift_limits(&self, simplex: &mut Simplex) {
        self.set_uppers(simplex, self.axes.iter().map(|axis| axis.bounds[1]));
    }

    pub fn set_limit(&self, simplex: &mut Simplex, limit: &[f64]) {
        self.set_uppers(simplex, (0..self.len()).map(|k| self.upper(k, limit[k])));
    }
}
