//! The model while it is being reduced.

use super::presolved::{PresolvedProblem, Substitution};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Activity, Infeasible, integral_bounds};
use crate::engine::native::mip::{Constraint, Mip};
use crate::engine::problem::Problem;
use crate::engine::reading::Reading;
use crate::engine::tolerance::{CONTINUOUS_ERROR, FEASIBILITY, PRESOLVE_ERROR, PRODUCT_ROUNDING};
use crate::engine::units::Units;
use crate::front::{Resolution, Solution};
use crate::lp::Matrix;
use crate::model::Gate;

/// A binary problem with more than this many columns per row is *wide*.
pub const WIDE: usize = 15;

/// When a reduction runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// After every change.
    Always,
    /// Once, on any problem.
    First,
    /// After a few changes. This and the timings below skip wide problems, where they cost more than they gain.
    Often,
    /// After many changes.
    Seldom,
    Once,
}

/// A reduction must keep a solution for every Pareto outcome. The continuous columns are solved again from the model's own
/// rows, where they can do at least as well as in the reduced problem.
pub trait Reduction: Sync {
    fn name(&self) -> &'static str;

    fn timing(&self) -> Timing;

    /// Counts its changes in `presolver.changes`.
    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible>;
}

/// Columns are numbered as in the model, and all numbers are in the engine's units.
pub struct Presolver {
    pub integer: Vec<bool>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// Bounds that every solution meets. For a continuous column they may be tighter than `lower` and `upper`. They are
    /// derived from the rows, so they cannot prove a row redundant.
    pub implied_lower: Vec<f64>,
    pub implied_upper: Vec<f64>,
    /// These three have an entry for each objective.
    pub costs: Vec<Vec<f64>>,
    pub offset: Vec<f64>,
    pub resolutions: Vec<Resolution>,
    pub rows: Vec<Row>,
    pub substitutions: Vec<Substitution>,
    pub is_substituted: Vec<bool>,
    pub changes: usize,
    pub units: Units,
    gates: Vec<Gate>,
    /// See [`Mip::tolerance`].
    tolerance: f64,
}

impl Presolver {
    pub fn new(problem: &Problem) -> Result<Self, Infeasible> {
        let Reading { columns, sides, tolerances, units, .. } = &problem.reading;
        let bounds = (0..columns.len()).map(|j| problem.bounds(j).map(|bound| bound / units.column(j)));
        let is_void = |[lower, upper]: [f64; 2]| lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY;
        if bounds.clone().chain(sides.iter().copied()).any(is_void) {
            return Err(Infeasible);
        }
        let (lower, upper): (Vec<f64>, Vec<f64>) = bounds.map(|[lower, upper]| (lower, upper)).unzip();
        let mut lengths = vec![0; sides.len()];
        columns.iter().flat_map(|column| &column.entries).for_each(|entry| lengths[entry.0] += 1);
        let row = |(index, &[lower, upper]): (usize, &[f64; 2])| Row {
            origin: Some(index),
            noise: tolerances[index] / units.row(index),
            ..Row::new(lower / units.row(index), Vec::with_capacity(lengths[index]), upper / units.row(index))
        };
        let mut rows: Vec<Row> = sides.iter().enumerate().map(row).collect();
        for (j, column) in columns.iter().enumerate() {
            let nonzeros = column.entries.iter().filter(|entry| entry.1 != 0.0);
            nonzeros.for_each(|&(row, a)| rows[row].entries.push((j as u32, a * units.column(j) / units.row(row))));
        }
        let in_units = |costs: &[f64]| costs.iter().enumerate().map(|(j, cost)| cost * units.column(j)).collect();
        Ok(Self {
            integer: columns.iter().map(|column| column.integer).collect(),
            implied_lower: lower.clone(),
            implied_upper: upper.clone(),
            lower,
            upper,
            costs: problem.all_scales().map(|scale| in_units(&scale.costs)).collect(),
            offset: vec![0.0; problem.objective_count()],
            resolutions: problem.all_resolutions.clone(),
            rows,
            substitutions: Vec::new(),
            is_substituted: vec![false; columns.len()],
            changes: 0,
            units: units.clone(),
            gates: problem.model.gates.clone(),
            tolerance: problem.tolerance(),
        })
    }

    pub fn width(&self) -> usize {
        self.lower.len()
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.entries.len()).sum()
    }

    pub fn bounds(&self, j: usize) -> [f64; 2] {
        [self.lower[j], self.upper[j]]
    }

    pub fn cost(&self, j: usize) -> impl Iterator<Item = f64> + Clone {
        self.costs.iter().map(move |costs| costs[j])
    }

    /// Whether lowering, and raising, a column worsens some objective.
    pub fn cost_locks(&self, j: usize) -> [bool; 2] {
        self.cost(j).fold([false; 2], |[down, up], cost| [down | (cost < 0.0), up | (cost > 0.0)])
    }

    /// Neither fixed nor substituted.
    pub fn is_live(&self, j: usize) -> bool {
        self.lower[j] < self.upper[j] && !self.is_substituted[j]
    }

    pub fn live_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.width()).filter(|&j| self.is_live(j))
    }

    pub fn is_binary(&self, j: usize) -> bool {
        self.integer[j] && self.lower[j] == 0.0 && self.upper[j] == 1.0 && !self.is_substituted[j]
    }

    pub fn is_wide(&self) -> bool {
        self.live_columns().all(|j| self.is_binary(j)) && self.live_columns().count() > WIDE * self.rows.len()
    }

    pub fn is_pure(&self, row: &Row) -> bool {
        row.terms().all(|(j, _)| self.integer[j])
    }

    /// Whether the row has only integer columns, integral coefficients and integral sides.
    pub fn is_integral(&self, row: &Row) -> bool {
        row.sides().all(|side| side.1.fract() == 0.0) && row.terms().all(|(j, a)| self.integer[j] && a.fract() == 0.0)
    }

    /// Whether the row is a set packing or partitioning row: at most one of its binary columns is 1.
    pub fn is_packing(&self, row: &Row) -> bool {
        row.upper == 1.0 && row.terms().all(|(j, coefficient)| coefficient == 1.0 && self.is_binary(j))
    }

    pub fn activity(&self, row: &Row) -> Activity {
        Activity::of(&row.entries, &self.lower, &self.upper)
    }

    /// Whether `implied`, which is rounded outwards, implies the lower and the upper bound of column `j`.
    pub fn implied_sides(&self, j: usize, implied: [f64; 2]) -> [bool; 2] {
        let slack = |bound: f64| PRESOLVE_ERROR * bound.abs().clamp(1.0, 1e6);
        let [lower, upper] = self.bounds(j);
        [implied[0] >= lower - slack(lower), implied[1] <= upper + slack(upper)]
    }

    /// The current matrix, by column.
    pub fn columns(&self, meter: &mut Meter) -> Matrix {
        let mut by_row = Matrix::default();
        self.rows.iter().for_each(|row| by_row.push_line(row.entries.iter().copied()));
        meter.work += 15 * by_row.nonzeros() as u64;
        by_row.transposed(self.width())
    }

    /// Intersects a column's bounds with these.
    pub fn restrict(&mut self, j: usize, bounds: [f64; 2]) -> Result<(), Infeasible> {
        let [lower, upper] = if self.integer[j] { integral_bounds(bounds) } else { bounds };
        let (mut lower, mut upper) = (lower.max(self.lower[j]), upper.min(self.upper[j]));
        if lower > upper + CONTINUOUS_ERROR * upper.abs().clamp(1.0, 1e8) {
            return Err(Infeasible);
        } else if lower > upper {
            lower = lower.min(self.upper[j]);
            upper = lower;
        }
        self.changes += usize::from([lower, upper] != self.bounds(j));
        (self.lower[j], self.upper[j]) = (lower, upper);
        self.implied_lower[j] = self.implied_lower[j].clamp(lower, upper);
        self.implied_upper[j] = self.implied_upper[j].clamp(lower, upper);
        Ok(())
    }

    pub fn add_row(&mut self, row: Row) {
        self.rows.push(row);
        self.changes += 1;
    }

    /// Moves the fixed columns' terms into the sides. Returns the sum of their absolute values.
    pub fn drop_fixed(&self, row: &mut Row) -> f64 {
        let is_fixed = |j: usize| self.lower[j] == self.upper[j];
        if !row.terms().any(|(j, _)| is_fixed(j)) {
            return 0.0;
        }
        let (mut entries, mut sum, mut magnitude) = (std::mem::take(&mut row.entries), 0.0, 0.0);
        entries.retain(|&(j, coefficient)| {
            let (j, value) = (j as usize, self.lower[j as usize]);
            if is_fixed(j) && value != 0.0 {
                sum += coefficient * value;
                magnitude += (coefficient * value).abs();
                if !self.integer[j] {
                    row.add_noise(coefficient, value);
                }
            }
            !is_fixed(j)
        });
        // What is left of a side after cancellation may be only rounding error.
        let less = |side: f64| if (side - sum).abs() <= PRODUCT_ROUNDING * magnitude { 0.0 } else { side - sum };
        (row.entries, row.lower, row.upper, row.is_edited) = (entries, less(row.lower), less(row.upper), true);
        magnitude
    }

    /// For the debug front: whether a solution of the model is still feasible.
    pub fn admits(&self, solution: &Solution) -> bool {
        let mut values = solution.to_dense(self.width());
        values.iter_mut().enumerate().for_each(|(j, value)| *value /= self.units.column(j));
        let is_within =
            |value: f64, [lower, upper]: [f64; 2]| (lower - FEASIBILITY..=upper + FEASIBILITY).contains(&value);
        let activity = |row: &Row| row.terms().map(|(j, coefficient)| coefficient * values[j]).sum();
        (0..values.len()).all(|j| is_within(values[j], self.bounds(j)))
            && self.rows.iter().all(|row| is_within(activity(row), [row.lower, row.upper]))
            && self.substitutions.iter().all(|known| is_within(values[known.column], [known.value(&values); 2]))
    }

    /// The problem over `rows` and `columns`, which must cover those rows. Puts the integer columns first.
    pub fn arrange(&self, columns: &mut [usize], rows: impl Iterator<Item = Row>) -> Mip {
        columns.sort_by_key(|&j| !self.integer[j]);
        let mut position = vec![0; self.width()];
        columns.iter().enumerate().for_each(|(new, &old)| position[old] = new as u32);
        let constraint = |row: Row| {
            // A continuous column has a tolerance of its own.
            let noise = if row.noise > 0.0 && self.is_pure(&row) { row.noise } else { 0.0 };
            let Row { mut entries, lower, upper, origin, .. } = row;
            entries.iter_mut().for_each(|entry| entry.0 = position[entry.0 as usize]);
            entries.sort_by_key(|entry| entry.0);
            Constraint { entries, lower: lower - noise, upper: upper + noise, origin }
        };
        let ours = |values: &[f64]| columns.iter().map(|&j| values[j]).collect::<Vec<_>>();
        Mip {
            integers: columns.partition_point(|&j| self.integer[j]),
            lower: ours(&self.implied_lower),
            upper: ours(&self.implied_upper),
            costs: self.costs.iter().map(|costs| ours(costs)).collect(),
            offset: self.offset[..].into(),
            rows: rows.filter(|row| !row.entries.is_empty() && !row.is_removed()).map(constraint).collect(),
            gates: Vec::new(),
            tolerance: self.tolerance,
        }
    }

    pub fn finish(mut self) -> Result<PresolvedProblem, Infeasible> {
        let (mut rows, gates) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.gates));
        for gate in &gates {
            if self.upper[gate.switch] == 0.0 {
                self.restrict(gate.slack, [0.0; 2])?;
            }
        }
        for row in &mut rows {
            self.drop_fixed(row);
            if row.entries.is_empty() && Activity::default().contradicts(row.lower - row.noise, row.upper + row.noise) {
                return Err(Infeasible);
            }
        }
        let is_fixed = |j: usize| self.lower[j] == self.upper[j];
        let fixed: Vec<_> =
            (0..self.width()).filter(|&j| is_fixed(j) && self.lower[j] != 0.0).map(|j| (j, self.lower[j])).collect();
        let continuous = (0..self.width()).filter(|&j| !self.integer[j] && !is_fixed(j)).collect();
        for (offset, costs) in self.offset.iter_mut().zip(&self.costs) {
            *offset += fixed.iter().map(|&(j, value)| costs[j] * value).sum::<f64>();
        }
        let mut origins: Vec<usize> = self.live_columns().collect();
        let mut mip = self.arrange(&mut origins, rows.into_iter());
        mip.take_gates(&gates, &origins);
        let mut substitutions = self.substitutions;
        substitutions.retain(|substitution| self.integer[substitution.column]);
        Ok(PresolvedProblem {
            units: origins[mip.integers..].iter().map(|&j| self.units.column(j)).collect(),
            mip,
            origins,
            fixed: fixed.into_iter().map(|(j, value)| (j, value * self.units.column(j))).collect(),
            derived: Vec::new(),
            substitutions,
            continuous,
            counts: Vec::new(),
            witnesses: Vec::new(),
        })
    }
}

/// Snaps a derived bound, which was rounded outwards, to four decimal places if it is that close.
pub fn tidied_bound(bound: f64) -> f64 {
    let short = (bound * 1e4).round() / 1e4;
    if bound.abs() < 1e6 && (short - bound).abs() <= 0.1 * PRESOLVE_ERROR * bound.abs().max(1.0) {
        short
    } else {
        bound
    }
}
