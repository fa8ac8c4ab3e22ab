//! A problem's linear relaxation, scaled, with each objective as a row that can be limited and given a cost.
//!
//! Its rows are the objectives, then the constraints, then the rows of the Chebyshev norm if it has one, then cuts. Integer
//! columns are never scaled.

use std::sync::Arc;

use super::axes::{Axes, CostMap, RowState};
use super::cut::Cut;
use super::scaling::{extremes, scales};
use crate::engine::native::domain::Bound;
use crate::engine::native::mip::Mip;
use crate::engine::objective::{Limits, RelaxedOutcome, Scalarisation, sole_objective};
use crate::engine::tolerance::STEP_MARGIN;
use crate::front::general::Vector;
use crate::front::{Pair, Resolution};
use crate::lp::{BasisStatus, Matrix, Simplex};
use crate::model::Gate;

/// Where the LP has a last column `t`, which measures a distance in objective space: `objective - weight * t <= origin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distance {
    None,
    /// In rows of its own, as the Chebyshev norm.
    Norm,
    /// In the objective rows. It is fixed at zero, except while it measures the distance from their limits.
    FromLimits,
}

#[derive(Clone, Debug)]
pub struct LpRelaxation {
    pub simplex: Simplex,
    pub axes: Axes,
    /// The problem's value of a column is this times ours.
    pub column_scale: Vec<f64>,
    /// Our row is this times the problem's.
    pub row_scale: Vec<f64>,
    /// The widest ratio between two entries of a scaled row.
    pub spread: f64,
    /// See [`Mip::tolerance`].
    pub tolerance: f64,
    pub has_norm: bool,
    pub integers: usize,
    /// Sorted.
    pub gates: Arc<[Gate]>,
    pub(super) cuts: Vec<Arc<Cut>>,
    /// Counts the changes to them.
    pub(super) edition: u64,
}

impl LpRelaxation {
    pub fn new(mip: &Mip, resolutions: &[Resolution], distance: Distance) -> Self {
        Self::zoomed(mip, resolutions, distance, 1.0)
    }

    /// Values are `zoom` times larger than scaling alone would make them, which tightens the tolerances. It is 1 if there are
    /// integer columns.
    pub fn zoomed(mip: &Mip, resolutions: &[Resolution], distance: Distance, zoom: f64) -> Self {
        debug_assert!(zoom == 1.0 || mip.integers == 0);
        let (width, objectives, has_norm) = (mip.width(), mip.objective_count(), distance == Distance::Norm);
        let (mut rows, last) = (Matrix::default(), |is_there: bool| is_there.then_some((width as u32, -1.0)));
        (0..objectives)
            .for_each(|k| rows.push_line(mip.objective_entries(k).chain(last(distance == Distance::FromLimits))));
        mip.rows.iter().for_each(|row| rows.push_line(row.entries.iter().copied()));
        let (mut column_scale, mut row_scale) = scales(mip);
        column_scale.iter_mut().for_each(|scale| *scale /= zoom);
        row_scale.iter_mut().for_each(|scale| *scale *= zoom);
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) =
            (0..width).map(|j| (mip.lower[j] / column_scale[j], mip.upper[j] / column_scale[j])).unzip();
        if has_norm {
            (0..objectives).for_each(|k| rows.push_line(mip.objective_entries(k).chain(last(true))));
            row_scale.extend_from_within(..objectives);
        }
        if distance != Distance::None {
            column_scale.push(1.0);
            lower.push(0.0);
            upper.push(if has_norm { f64::INFINITY } else { 0.0 });
        }
        let (mut spread, constraint) = (1.0_f64, |row: usize| mip.rows.get(row.checked_sub(objectives)?));
        for (row, &scale) in row_scale.iter().enumerate() {
            rows.line_mut(row).iter_mut().for_each(|entry| entry.1 *= scale * column_scale[entry.0 as usize]);
            let (least, most) = extremes(rows.line(row).iter().filter(|e| (e.0 as usize) < width).map(|e| e.1.abs()));
            spread = spread.max(most / least);
            lower.push(constraint(row).map_or(f64::NEG_INFINITY, |row| row.lower * scale));
            upper.push(constraint(row).map_or(f64::INFINITY, |row| row.upper * scale));
        }
        let mut simplex = Simplex::new(&rows, column_scale.len(), lower, upper);
        simplex.set_continuous(mip.integers..width);
        let tolerance = |(row, scale): (usize, &f64)| {
            if row < objectives {
                // Only a continuous objective has limits that lie within a tolerance of known outcomes.
                return (!mip.has_continuous_cost(row)).then_some(0.0);
            }
            Some(mip.tolerance_of(constraint(row)?) * scale)
        };
        let has_tolerance = mip.tolerance > 0.0 && !mip.is_pure();
        if has_tolerance {
            simplex.set_row_tolerances(row_scale.iter().enumerate().map(tolerance).collect());
        }
        Self {
            simplex,
            axes: Axes::new(&row_scale, &mip.offset, resolutions),
            column_scale,
            row_scale,
            spread,
            tolerance: if has_tolerance { mip.tolerance } else { 0.0 },
            has_norm,
            integers: mip.integers,
            gates: mip.gates[..].into(),
            cuts: Vec::new(),
            edition: 0,
        }
    }

    /// The variable of objective `k`'s row.
    #[inline(always)]
    pub fn objective(&self, k: usize) -> usize {
        self.simplex.width() + k
    }

    /// The variables of all objective rows.
    pub fn objectives(&self) -> std::ops::Range<usize> {
        self.objective(0)..self.constraint(0)
    }

    /// The row from which the problem's own follow.
    pub fn first_constraint(&self) -> usize {
        self.axes.count()
    }

    /// The variable of the problem's row `index`.
    pub fn constraint(&self, index: usize) -> usize {
        self.simplex.width() + self.first_constraint() + index
    }

    /// The ratio between the two entries of the norm's column, which its weights decide. 1 if there is no norm.
    pub fn norm_spread(&self) -> f64 {
        if !self.has_norm {
            return 1.0;
        }
        let (least, most) = extremes(self.simplex.column(self.simplex.width() - 1).iter().map(|entry| entry.1.abs()));
        most / least
    }

    /// The row from which all are cuts.
    pub fn first_cut(&self) -> usize {
        self.row_scale.len()
    }

    /// Sets a bound on an integer column, tighter or not.
    #[inline]
    pub fn set_bound(&mut self, bound: Bound) {
        let column = bound.signed.column();
        match bound.signed.is_negated() {
            true => self.simplex.set_bounds(column, self.simplex.lower()[column], 0.0 - bound.least),
            false => self.simplex.set_bounds(column, bound.least, self.simplex.upper()[column]),
        }
        if !self.gates.is_empty() {
            self.follow_switch(column);
        }
    }

    /// The columns' values, in the problem's units.
    pub fn point(&self) -> Vec<f64> {
        self.column_scale.iter().zip(self.simplex.values()).map(|(scale, value)| scale * value).collect()
    }

    /// The upper bounds of the objective rows.
    pub fn row_limits(&self) -> Limits {
        Limits::of(&self.simplex.upper()[self.objectives()])
    }

    pub fn set_row_limits(&mut self, limits: &Limits) {
        for (variable, &limit) in self.objectives().zip(limits.iter()) {
            self.simplex.set_bounds(variable, f64::NEG_INFINITY, limit);
        }
    }

    /// The same in the problem's units, without the offsets.
    pub fn limits(&self) -> Limits {
        Limits::from_fn(self.axes.count(), |k| self.simplex.upper()[self.objective(k)] * self.axes[k].unit)
    }

    pub fn set_limits(&mut self, limits: &Limits) {
        self.set_row_limits(&Limits::from_fn(self.axes.count(), |k| self.axes[k].row_limit(limits[k])));
    }

    pub fn outcome(&self) -> Vector {
        Vector::from_fn(self.axes.count(), |k| self.axes[k].value(self.simplex.values()[self.objective(k)]))
    }

    /// The same with the duals of the limits.
    pub fn read_objectives(&self, cost_map: &CostMap, outcome: &mut RelaxedOutcome) {
        let simplex = &self.simplex;
        for (k, j) in self.objectives().enumerate() {
            let dual = if simplex.statuses()[j] == BasisStatus::Upper { -simplex.reduced_costs()[j] } else { 0.0 };
            let (value, limit, [leverage, reach]) = (simplex.values()[j], simplex.upper()[j], [f64::INFINITY; 2]);
            self.axes.read(k, cost_map, RowState { value, error: 0.0, limit, dual, leverage, reach }, outcome);
        }
    }

    /// On the objective rows.
    pub fn costs(&self) -> Vector {
        self.simplex.costs()[self.objectives()].into()
    }

    pub fn set_costs(&mut self, costs: &[f64]) {
        debug_assert!(costs.len() == self.axes.count() && costs.iter().all(|cost| cost.is_finite() && *cost >= 0.0));
        self.objectives().zip(costs).for_each(|(variable, &cost)| self.simplex.set_cost(variable, cost));
    }

    /// On the norm's column, if there is one. A tree has one only when it minimises the norm, at a cost of 1.
    pub(super) fn set_norm_cost(&mut self, cost: f64) {
        if self.has_norm {
            self.simplex.set_cost(self.simplex.width() - 1, cost);
        }
    }

    /// Makes the cost stand for this function. A norm needs a relaxation that has one.
    pub fn aim(&mut self, scalarisation: impl Into<Scalarisation>) -> CostMap {
        let Scalarisation { weights, norm } = scalarisation.into();
        debug_assert!(self.has_norm || norm.is_none());
        self.set_norm_cost(f64::from(norm.is_some()));
        if let Some((origin, rho)) = norm {
            return self.aim_at_norm(&weights, origin, rho);
        }
        let mut cost_map = self.axes.cost_map(&weights);
        self.set_costs(&self.axes.costs(&weights, &cost_map));
        // Rows that conflict within their tolerance lift the bound on an integral objective just past a solution's value.
        if let Some(k) = sole_objective(&weights)
            && (self.tolerance > 0.0 && self.axes[k].resolution == Resolution::Step)
        {
            cost_map.base -= STEP_MARGIN * weights[k];
        }
        cost_map
    }

    fn aim_at_norm(&mut self, weights: &[f64], origin: Pair, rho: f64) -> CostMap {
        let (width, height, axes) = (self.simplex.width(), self.first_cut(), self.axes);
        let (slopes, sides) = ([0, 1].map(|k| weights[k] * axes[k].unit), [0, 1].map(|k| axes[k].row_limit(origin[k])));
        let unit = (slopes[0] * slopes[1]).sqrt();
        // No outcome has a greater norm. The bound gives the norm's rows a range, which proofs need.
        let greatest = |k: usize| (self.simplex.greatest_activity(k) - sides[k]) * slopes[k];
        self.simplex.set_bounds(width - 1, 0.0, 1.0 + 2.0 * greatest(0).max(greatest(1)).max(0.0) / unit);
        for k in 0..2 {
            self.simplex.set_entry(height - 2 + k, width - 1, -unit / slopes[k]);
            self.simplex.set_bounds(width + height - 2 + k, f64::NEG_INFINITY, sides[k]);
        }
        let cost_map = CostMap { unit, base: (0..2).map(|k| rho * (axes[k].offset - origin[k])).sum() };
        self.set_costs(&axes.costs(&[rho; 2], &cost_map));
        cost_map
    }
}
