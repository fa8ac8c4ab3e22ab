//! The model as engines see it: objectives to minimise, and the one check of whether a solution counts.

use std::sync::OnceLock;

use super::implied_step::implied_step;
use super::lazy::LazyRows;
use super::meter::Meter;
use super::objective::{ManyMargin, Margin, Scale};
use super::reading::{Place, Reading};
use super::tolerance::{
    CONTINUOUS_ERROR, FEASIBILITY, FEASIBILITY_SHARE, LEAST_IMPLIED_STEP, PRINTING_ERROR, PRODUCT_ROUNDING,
    SUM_ROUNDING,
};
use crate::front::general::{ManyPoint, Vector};
use crate::front::{Pair, Point, Resolution, Resolutions, Solution};
use crate::model::{Gate, Model, effective_bound};

pub struct Problem<'a> {
    pub model: &'a Model,
    pub reading: Reading<'a>,
    /// The rows that the model does not list.
    pub lazy: Option<&'a LazyRows<'a>>,
    /// At least two. One that the model lacks costs nothing.
    pub scales: Vec<Scale>,
    /// Of the first two.
    pub resolutions: Resolutions,
    /// Of every objective.
    pub all_resolutions: Vec<Resolution>,
    /// The columns that cannot be 0, so that a check need not visit the others.
    nonzero_columns: OnceLock<Vec<usize>>,
}

/// The sums that checking one row needs.
#[derive(Clone, Copy, Default)]
struct Activity {
    sum: f64,
    magnitude: f64,
    /// Over the continuous columns that are not zero: the size of each term, or of one unit of it if that is more.
    continuous: f64,
}

/// What a solution may miss the rows by.
#[derive(Clone, Copy, PartialEq)]
enum Slack {
    /// The error of arithmetic.
    Errors,
    /// That, and the tolerance.
    Tolerance,
    /// Both, with errors as large as they are without the engine's units. Saved fronts may have those.
    Saved,
}

impl<'a> Problem<'a> {
    /// `objectives` are indices into the model's; none, or one that the model lacks, costs nothing.
    pub fn new(model: &'a Model, objectives: impl IntoIterator<Item = Option<usize>>) -> Self {
        let reading = Reading::new(model);
        let scale = |index: Option<usize>| match index.and_then(|index| model.objectives.get(index)) {
            Some(objective) => Scale::in_units(model, objective, &reading.units),
            None => Scale::nothing(model.columns.len()),
        };
        let scales = objectives.into_iter().map(scale).collect();
        Self::with(model, reading, scales)
    }

    /// With all of the model's objectives.
    pub fn whole(model: &'a Model) -> Self {
        Self::new(model, (0..model.objectives.len().max(2)).map(Some))
    }

    fn with(model: &'a Model, reading: Reading<'a>, mut scales: Vec<Scale>) -> Self {
        let is_continuous = |scale: &&mut Scale| matches!(scale.resolution, Resolution::Continuous { .. });
        // With two such objectives, Pareto outcomes also lie between the vertices.
        if let [scale] = &mut Vec::from_iter(scales.iter_mut().filter(is_continuous))[..]
            && let Resolution::Continuous { implied_step: step, typical_cost } = &mut scale.resolution
        {
            *step = implied_step(&reading, &scale.costs)
                .filter(|&step| step >= LEAST_IMPLIED_STEP * *typical_cost)
                .unwrap_or(0.0);
        }
        Self {
            model,
            reading,
            lazy: None,
            resolutions: Resolutions([scales[0].resolution, scales[1].resolution]),
            all_resolutions: scales.iter().map(|scale| scale.resolution).collect(),
            scales,
            nonzero_columns: OnceLock::new(),
        }
    }

    pub fn with_lazy_rows(mut self, lazy: Option<&'a LazyRows<'a>>) -> Self {
        for scale in self.scales.iter_mut().filter(|_| lazy.is_some()) {
            // It follows from the whole matrix.
            if let Resolution::Continuous { implied_step, .. } = &mut scale.resolution {
                *implied_step = 0.0;
            }
        }
        self.all_resolutions = self.all_scales().map(|scale| scale.resolution).collect();
        Self { resolutions: Resolutions([self.all_resolutions[0], self.all_resolutions[1]]), lazy, ..self }
    }

    /// What the engine's rows with continuous columns may give way by, in its own units.
    pub fn tolerance(&self) -> f64 {
        if self.reading.tolerances.iter().any(|&tolerance| tolerance > 0.0) { FEASIBILITY } else { 0.0 }
    }

    pub fn objective_count(&self) -> usize {
        self.all_resolutions.len()
    }

    pub fn has_many_objectives(&self) -> bool {
        self.scales.len() > 2
    }

    pub fn all_scales(&self) -> impl Iterator<Item = &Scale> + Clone {
        self.scales.iter()
    }

    pub fn margin(&self, gap: f64) -> ManyMargin<'_> {
        ManyMargin {
            resolutions: &self.all_resolutions,
            gap,
            zero: self.all_scales().map(Scale::zero).collect(),
            least_sizes: None,
        }
    }

    /// The same for the first two objectives.
    pub fn planar_margin(&self, gap: f64) -> Margin {
        Margin { resolutions: self.resolutions, gap, zero: self.planar_zero() }
    }

    /// Where each of the first two objectives is 0 in the model.
    pub fn planar_zero(&self) -> Pair {
        [0, 1].map(|k| self.scales[k].zero())
    }

    /// What a gap at `point` is relative to.
    pub fn size_at(&self, point: Pair) -> Pair {
        let zero = self.planar_zero();
        [0, 1].map(|k| (point[k] - zero[k]).abs())
    }

    /// See [`Reading::loosen`].
    pub fn loosened(self) -> Self {
        Self::with(self.model, Reading::loosen(self.model), self.scales).with_lazy_rows(self.lazy)
    }

    /// The same problem, in which only the objectives that `is_kept` cost anything.
    pub fn projected(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let scale =
            |k: usize| if is_kept(k) { self.scales[k].clone() } else { Scale::nothing(self.model.columns.len()) };
        Self::with(self.model, self.reading.clone(), (0..self.scales.len()).map(scale).collect())
            .with_lazy_rows(self.lazy)
    }

    /// A column's bounds, integral if it is integer.
    pub fn bounds(&self, column: usize) -> [f64; 2] {
        let column = &self.reading.columns[column];
        let [lower, upper] = [column.lower, column.upper].map(effective_bound);
        if column.integer {
            [(lower - FEASIBILITY).ceil() + 0.0, (upper + FEASIBILITY).floor()]
        } else {
            [lower, upper]
        }
    }

    /// The range of objective `k`, if it is one integer column. Such an objective is mostly a largest value, like a makespan:
    /// its relaxation is weak, but a limit on it propagates.
    pub fn range_of_single_column(&self, k: usize) -> Option<[f64; 2]> {
        let (j, cost) = self.single_column(k)?;
        let [lower, upper] = self.bounds(j).map(|bound| cost * bound);
        Some([lower.min(upper), lower.max(upper)])
    }

    /// That column, and the bounds that keep the objective at most `limit`.
    pub fn single_column_under(&self, k: usize, limit: f64) -> Option<(usize, [f64; 2])> {
        let (j, cost) = self.single_column(k)?;
        Some((j, if cost > 0.0 { [f64::NEG_INFINITY, limit / cost] } else { [limit / cost, f64::INFINITY] }))
    }

    fn single_column(&self, k: usize) -> Option<(usize, f64)> {
        let mut costs = self.scales[k].costs.iter().enumerate().filter(|item| *item.1 != 0.0);
        let ((j, &cost), None) = (costs.next()?, costs.next()) else { return None };
        (self.scales[k].resolution == Resolution::Step).then_some((j, cost))
    }

    /// What the columns' bounds alone allow objective `k`.
    pub fn least_value(&self, k: usize) -> f64 {
        let scale = &self.scales[k];
        let costs = scale.costs.iter().enumerate().filter(|item| *item.1 != 0.0);
        let terms = costs.map(|(j, &cost)| cost * self.bounds(j)[usize::from(cost < 0.0)]);
        scale.round_up(terms.map(|term| term - SUM_ROUNDING * term.abs()).sum())
    }

    /// Whether continuous columns have costs in two objectives or more, so that the front may have segments or faces.
    pub fn may_have_segments(&self) -> bool {
        self.all_resolutions.iter().filter(|resolution| matches!(resolution, Resolution::Continuous { .. })).count() > 1
    }

    pub fn evaluate(&self, solution: &Solution) -> Pair {
        [0, 1].map(|k| self.scales[k].evaluate(solution))
    }

    pub fn is_exact_at(&self, solution: &Solution) -> bool {
        self.all_scales().all(|scale| scale.is_exact_at(solution))
    }

    /// A warning if one of these solutions has a continuous value so large that its rounding exceeds the tolerance of a row.
    /// That happens where a bound such as 1e11, which stands for infinity, is reached.
    pub fn coarse_value<'s>(&self, solutions: impl Iterator<Item = &'s Solution>) -> Option<String> {
        let mut values = solutions.filter(|solution| solution.derivation().is_none()).flat_map(Solution::nonzeros);
        let (column, value) = values.find(|&(j, value)| {
            !self.model.columns[j].integer
                && f64::EPSILON * value.abs() > FEASIBILITY * self.reading.units.column(j).max(1.0)
        })?;
        Some(format!(
            "{} is {value:.0e} in a plan, so values that share a row or an objective with it are accurate only to about \
             {:.0e}; give it a tighter bound",
            self.model.column_called(column),
            f64::EPSILON * value.abs()
        ))
    }

    pub fn agree_in_integers(&self, a: &Solution, b: &Solution) -> bool {
        let is_integer = |entry: &(usize, f64)| self.model.columns[entry.0].integer;
        a.nonzeros().filter(is_integer).eq(b.nonzeros().filter(is_integer))
    }

    /// The solution with its outcome, if it satisfies the model. Rows with continuous columns do not give way, so that a
    /// solution from elsewhere cannot gain by leaning on their tolerance.
    pub fn check(&self, solution: Solution) -> Option<Point> {
        self.point_if(self.broken_row(&solution, Slack::Errors).is_none(), solution)
    }

    /// The same for one that has passed those rows no further than it had to. On failure, a row that it breaks, if any.
    pub fn check_within_tolerance(&self, solution: Solution) -> Result<Point, Option<Place>> {
        let broken = self.broken_row(&solution, Slack::Tolerance);
        self.point_if(broken.is_none(), solution).ok_or(broken.map(Place::Row))
    }

    /// The same for one that an earlier run has returned.
    pub fn check_saved(&self, solution: Solution) -> Option<Point> {
        self.point_if(self.broken_row(&solution, Slack::Saved).is_none(), solution)
    }

    /// Does `work`, which may ask for lazy rows. None if the run must then stop, and so cannot trust a rejection.
    pub fn asking<T>(&self, meter: &mut Meter, work: impl FnOnce(&mut Meter) -> T) -> Option<T> {
        let (calls, result) = (self.lazy.map_or(0, LazyRows::calls), work(meter));
        self.lazy.is_none_or(|lazy| lazy.may_go_on(calls, meter)).then_some(result)
    }

    /// About the work of making and checking this solution.
    pub fn check_work(&self, solution: &Solution) -> u64 {
        (6 * self.model.rows.len() + 100 * solution.nonzeros().len()) as u64
    }

    fn point_if(&self, meets_rows: bool, solution: Solution) -> Option<Point> {
        let at = (meets_rows && self.meets_columns(&solution)).then(|| self.evaluate(&solution))?;
        let is_admitted = || self.lazy.is_none_or(|lazy| lazy.admit(&solution, &self.reading.units));
        (at.iter().all(|value| value.is_finite()) && is_admitted()).then_some(Point { at, solution })
    }

    /// How far a row whose terms have this size may give way, where there is no solution otherwise. One with no terms
    /// cannot, so a switch that is off opens nothing.
    pub fn allowance(&self, row: usize, size: f64) -> f64 {
        let tolerance = self.reading.tolerances[row];
        tolerance.min(FEASIBILITY_SHARE * size) + size * if tolerance > 0.0 { PRINTING_ERROR } else { SUM_ROUNDING }
    }

    /// A checked point with the values of all objectives, if they are finite.
    pub fn with_all_values(&self, Point { at, solution }: Point) -> Option<ManyPoint> {
        let at: Vector = at.into_iter().chain(self.scales[2..].iter().map(|scale| scale.evaluate(&solution))).collect();
        at.iter().all(|value| value.is_finite()).then_some(ManyPoint { at, solution })
    }

    fn noise(&self, column: usize) -> f64 {
        CONTINUOUS_ERROR * self.reading.units.column(column).min(1.0)
    }

    fn admits(&self, column: usize, value: f64) -> bool {
        let slack = self.noise(column) + PRODUCT_ROUNDING * value.abs();
        let [lower, upper] = self.bounds(column);
        let is_within = value >= lower - slack && value <= upper + slack;
        is_within && value.is_finite() && (!self.model.columns[column].integer || value.fract() == 0.0)
    }

    fn meets_columns(&self, solution: &Solution) -> bool {
        let width = self.model.columns.len();
        let needed = self.nonzero_columns.get_or_init(|| (0..width).filter(|&j| !self.admits(j, 0.0)).collect());
        let (mut needed, mut next) = (needed.iter().peekable(), 0);
        let are_admitted = solution.nonzeros().all(|(j, value)| {
            needed.next_if_eq(&&j);
            // A column that comes twice would count twice in the rows.
            (std::mem::replace(&mut next, j + 1)..width).contains(&j) && self.admits(j, value)
        });
        let holds =
            |gate: &Gate| solution.value(gate.switch) != 0.0 || solution.value(gate.slack) <= self.noise(gate.slack);
        are_admitted && needed.peek().is_none() && self.model.gates.iter().all(holds)
    }

    fn broken_row(&self, solution: &Solution, slack: Slack) -> Option<usize> {
        let mut activities = vec![Activity::default(); self.model.rows.len()];
        for (index, value) in solution.nonzeros().filter(|entry| entry.0 < self.reading.columns.len()) {
            let column = &self.reading.columns[index];
            let unit = if slack == Slack::Saved { 1.0 } else { self.reading.units.column(index).min(1.0) };
            for &(row, coefficient) in &column.entries {
                let activity = &mut activities[row];
                activity.sum += coefficient * value;
                activity.magnitude += (coefficient * value).abs();
                if !column.integer {
                    activity.continuous += coefficient.abs() * value.abs().max(unit);
                }
            }
        }
        self.reading.sides.iter().zip(activities).enumerate().position(|(row, ([lower, upper], activity))| {
            let own = if slack == Slack::Errors {
                SUM_ROUNDING * activity.magnitude
            } else {
                self.allowance(row, activity.magnitude)
            };
            let slack = own + 2.0 * CONTINUOUS_ERROR * activity.continuous;
            !(activity.sum >= lower - slack && activity.sum <= upper + slack)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solution_must_meet_the_bounds_of_the_columns_that_it_leaves_out() {
        let mut model = Model::new();
        for lower in [0.0, 1.0, 0.0] {
            model.add_column("", lower, 2.0, true, &[]).unwrap();
        }
        let problem = Problem::new(&model, [None; 2]);
        let counts = |values: &[f64]| problem.check(Solution::from_dense(values)).is_some();
        assert!(counts(&[0.0, 1.0, 0.0]) && counts(&[2.0, 2.0, 1.0]));
        assert!(!counts(&[1.0, 0.0, 1.0]) && !counts(&[0.0; 3]) && !counts(&[0.0, 1.0, 3.0]));
        assert!(!counts(&[0.0, 1.5, 0.0]) && !counts(&[0.0, 1.0, 0.0, 1.0]));
    }
}
