//! A problem's linear relaxation, scaled, with both objectives as rows that can be limited and weighted.
//!
//! Its rows are the two objectives, then the constraints, then the two rows of the Chebyshev norm if it has one, then
//! cuts. Integer columns are never scaled.

use std::sync::Arc;

use super::axes::{Axes, CostMap};
use super::cut::Cut;
use super::objective_columns::ObjectiveColumns;
use super::scaling::{FIRST_CONSTRAINT, extremes, power_of_two, scales};
use crate::engine::native::domain::Bound;
use crate::engine::native::mip::Mip;
use crate::engine::objective::Criterion;
use crate::engine::tolerance::STEP_MARGIN;
use crate::front::general::Vector;
use crate::front::{Pair, Resolution, Resolutions};
use crate::lp::{Matrix, Simplex};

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
    pub objective_columns: ObjectiveColumns,
    pub(super) cuts: Vec<Arc<Cut>>,
    /// Counts the changes to them.
    pub(super) edition: u64,
}

impl LpRelaxation {
    /// Over the problem's columns from `first` on, and the listed constraints. Values are `zoom` times larger than scaling
    /// alone would make them, which tightens the tolerances; it is 1 if there are integer columns.
    pub fn new(
        mip: &Mip,
        first: usize,
        constraints: &[usize],
        zoom: f64,
        resolutions: Resolutions,
        has_norm: bool,
    ) -> Self {
        let width = mip.width() - first;
        let mut rows = Matrix::default();
        let push_objectives = |rows: &mut Matrix, with_norm: bool| {
            for costs in &mip.costs {
                let entries = costs[first..].iter().enumerate().map(|(j, &cost)| (j as u32, cost));
                rows.push_line(entries.filter(|entry| entry.1 != 0.0).chain(with_norm.then_some((width as u32, -1.0))));
            }
        };
        push_objectives(&mut rows, false);
        for &row in constraints {
            let ours = mip.rows[row].entries.iter().filter(|entry| entry.0 as usize >= first);
            rows.push_line(ours.map(|&(j, coefficient)| (j - first as u32, coefficient)));
        }
        let integers = mip.integers.saturating_sub(first);
        let (mut column_scale, mut row_scale) = scales(&rows, width, integers);
        column_scale.iter_mut().for_each(|scale| *scale /= zoom);
        row_scale.iter_mut().for_each(|scale| *scale *= zoom);
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) = (0..width)
            .map(|j| (mip.lower[first + j] / column_scale[j], mip.upper[first + j] / column_scale[j]))
            .unzip();
        if has_norm {
            push_objectives(&mut rows, true);
            row_scale.extend_from_within(..2);
            column_scale.push(1.0);
            lower.push(0.0);
            upper.push(f64::INFINITY);
        }
        let mut spread = 1.0_f64;
        for (row, &scale) in row_scale.iter().enumerate() {
            rows.line_mut(row).iter_mut().for_each(|entry| entry.1 *= scale * column_scale[entry.0 as usize]);
            let (least, most) = extremes(rows.line(row).iter().filter(|e| (e.0 as usize) < width).map(|e| e.1.abs()));
            spread = spread.max(most / least);
            let constraint = row.checked_sub(FIRST_CONSTRAINT).and_then(|at| constraints.get(at));
            lower.push(constraint.map_or(f64::NEG_INFINITY, |&row| mip.rows[row].lower * scale));
            upper.push(constraint.map_or(f64::INFINITY, |&row| mip.rows[row].upper * scale));
        }
        let axes = Axes { scale: [row_scale[0], row_scale[1]], offset: mip.offset, resolutions };
        let mut simplex = Simplex::new(&rows, column_scale.len(), lower, upper);
        simplex.set_integers(integers);
        let tolerance = |(row, scale): (usize, &f64)| {
            let Some(index) = row.checked_sub(FIRST_CONSTRAINT) else {
                // Only a continuous objective has limits that lie within a tolerance of known outcomes.
                return (!mip.has_continuous_cost(row)).then_some(0.0);
            };
            let constraint = &mip.rows[*constraints.get(index)?];
            // A mixed row of the engine's own making may define an objective.
            Some(mip.tolerance_of(constraint) * scale).filter(|&own| own == 0.0 || constraint.origin.is_some())
        };
        let has_tolerance = mip.tolerance > 0.0 && !mip.is_pure();
        if has_tolerance {
            simplex.set_row_tolerances(row_scale.iter().enumerate().map(tolerance).collect());
        }
        Self {
            simplex,
            axes,
            column_scale,
            row_scale,
            spread,
            tolerance: if has_tolerance { mip.tolerance } else { 0.0 },
            has_norm,
            integers,
            objective_columns: ObjectiveColumns::default(),
            cuts: Vec::new(),
            edition: 0,
        }
    }

    pub fn whole(mip: &Mip, resolutions: Resolutions, has_norm: bool) -> Self {
        Self::new(mip, 0, &(0..mip.rows.len()).collect::<Vec<_>>(), 1.0, resolutions, has_norm)
    }

    /// The variables of the two objective rows.
    pub fn objectives(&self) -> [usize; 2] {
        [self.simplex.width(), self.simplex.width() + 1]
    }

    /// The variable of the row that stands at `index` in the list of constraints.
    pub fn constraint(&self, index: usize) -> usize {
        self.simplex.width() + FIRST_CONSTRAINT + index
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
    }

    /// The columns' values, in the problem's units.
    pub fn point(&self) -> Vec<f64> {
        self.column_scale.iter().zip(self.simplex.values()).map(|(scale, value)| scale * value).collect()
    }

    /// The upper bounds of the objective rows.
    pub fn row_limits(&self) -> Pair {
        self.objectives().map(|variable| self.simplex.upper()[variable])
    }

    pub fn set_row_limits(&mut self, limits: Pair) {
        for (variable, limit) in self.objectives().into_iter().zip(limits) {
            self.simplex.set_bounds(variable, f64::NEG_INFINITY, limit);
        }
    }

    /// The same in the problem's units, without the offsets.
    pub fn limit(&self) -> Pair {
        [0, 1].map(|k| self.row_limits()[k] / self.axes.scale[k])
    }

    pub fn outcome(&self) -> Pair {
        self.axes.outcome(self.objectives().map(|variable| self.simplex.values()[variable]))
    }

    pub fn set_limit(&mut self, limit: Pair) {
        self.set_row_limits([0, 1].map(|k| self.axes.row_limit(k, limit[k])));
    }

    pub fn set_costs(&mut self, costs: Pair) {
        self.objectives().into_iter().zip(costs).for_each(|(variable, cost)| self.simplex.set_cost(variable, cost));
    }

    /// On the norm's column, if there is one. A tree has one only when it minimises the norm, at a cost of 1.
    pub(super) fn set_norm_cost(&mut self, cost: f64) {
        if self.has_norm {
            self.simplex.set_cost(self.simplex.width() - 1, cost);
        }
    }

    /// Makes the first objective row the sum of the objective columns under `weights`, and lifts their limits.
    pub fn weigh_objective_columns(&mut self, weights: &Vector) {
        let (columns, first) = (&self.objective_columns, self.objective_columns.first);
        columns.lift_limits(&mut self.simplex);
        let entries = weights.zip(&columns.units(), |weight, unit| weight * unit);
        let scale = 1.0 / power_of_two(entries.iter().fold(0.0, |most, entry| entry.max(most)));
        (self.axes.scale, self.axes.offset) = ([scale; 2], [weights.score(&columns.offsets()), 0.0]);
        self.row_scale[..2].fill(scale);
        for (j, entry) in (first..).zip(entries.iter().map(|entry| entry * scale)) {
            // A change costs the factors.
            if !self.simplex.row(0).contains(&(j as u32, entry)) {
                self.simplex.set_entry(0, j, entry);
            }
        }
    }

    /// Makes the cost stand for `criterion`. A norm needs a relaxation that has one.
    pub fn aim(&mut self, criterion: &Criterion) -> CostMap {
        let (width, height, axes) = (self.simplex.width(), self.first_cut(), self.axes);
        let cost_map = match *criterion {
            Criterion::Sum { weights } => {
                let mut cost_map = axes.cost_map(weights);
                // Rows that conflict within their tolerance lift the bound on a whole objective just past a solution's value.
                let is_whole = |k: usize| weights[1 - k] == 0.0 && axes.resolutions.0[k] == Resolution::Step;
                if let Some(k) = (0..2).find(|&k| self.tolerance > 0.0 && is_whole(k)) {
                    cost_map.base -= STEP_MARGIN * weights[k];
                }
                cost_map
            }
            Criterion::Norm { weights, origin, rho } => {
                let slopes = [0, 1].map(|k| weights[k] / axes.scale[k]);
                let unit = (slopes[0] * slopes[1]).sqrt();
                // No outcome has a greater norm. The bound gives the norm's rows a range, which proofs need.
                let greatest =
                    |k: usize| (self.simplex.greatest_activity(k) - axes.row_limit(k, origin[k])) * slopes[k];
                self.simplex.set_bounds(width - 1, 0.0, 1.0 + 2.0 * greatest(0).max(greatest(1)).max(0.0) / unit);
                for k in 0..2 {
                    self.simplex.set_entry(height - 2 + k, width - 1, -unit / slopes[k]);
                    self.simplex.set_bounds(width + height - 2 + k, f64::NEG_INFINITY, axes.row_limit(k, origin[k]));
                }
                axes.cost_map_at([rho; 2], unit, origin)
            }
        };
        self.set_norm_cost(f64::from(matches!(criterion, Criterion::Norm { .. })));
        self.set_costs(cost_map.costs);
        cost_map
    }
}
