//! The presolved problem, and its postsolve.
//!
//! Postsolve restores only the integer columns, in exact arithmetic. The continuous ones then come from an LP over the
//! model's own rows, so that no error of a reduction reaches a solution.

use std::ops::Range;

use crate::engine::native::mip::Mip;
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::front::Solution;
use crate::front::general::Vector;
use crate::lp::Entry;

/// A solution of the debug front, in the presolved columns.
#[derive(Clone)]
pub struct Witness {
    pub values: Vec<f64>,
    pub outcome: Vector,
}

/// `column = constant + terms`, in the model's columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Substitution {
    pub column: usize,
    pub constant: f64,
    pub terms: Vec<Entry>,
}

impl Substitution {
    /// The largest absolute value among its constant and coefficients.
    pub fn size(&self) -> f64 {
        self.terms.iter().fold(self.constant.abs(), |size, term| size.max(term.1.abs()))
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.terms.iter().fold(self.constant, |sum, &(j, factor)| sum + factor * values[j as usize])
    }
}

#[derive(Clone, Default)]
pub struct PresolvedProblem {
    pub mip: Mip,
    /// The model's index of each presolved column. That of a count is past the model's last.
    pub origins: Vec<usize>,
    /// For each continuous column: the model's value is this times the presolved one.
    pub units: Vec<f64>,
    /// The last integer columns are counts (see `cost_counts.rs`): each is the sum of the listed columns.
    pub counts: Vec<Vec<usize>>,
    /// The model's fixed columns that are not zero, with their values.
    pub fixed: Vec<(usize, f64)>,
    /// The fixed columns whose values postsolve computes again, with about what they are.
    pub derived: Vec<(usize, f64)>,
    /// Those of integer columns, in the order in which they were made. Their terms are integer columns too.
    pub substitutions: Vec<Substitution>,
    /// The model's columns to which [`PresolvedProblem::restore`] gives no value.
    pub continuous: Vec<usize>,
    /// Empty except in tests.
    pub witnesses: Vec<Witness>,
}

impl PresolvedProblem {
    /// A fixed value that is neither integral nor one of the model's bounds carries presolve's rounding error, which an
    /// equation can pass on to a far smaller column. So postsolve solves for it again, with the other continuous columns.
    pub(super) fn leave_derived_values_open(&mut self, problem: &Problem) {
        let is_derived =
            |&mut (j, value): &mut (usize, f64)| value.fract() != 0.0 && !problem.bounds(j).contains(&value);
        self.derived = self.fixed.extract_if(.., is_derived).collect();
        self.continuous.extend(self.derived.iter().map(|entry| entry.0));
        self.continuous.sort_unstable();
    }

    pub(super) fn with_witnesses(mut self, shared: &Shared, bounds: &[(usize, [f64; 2])]) -> Self {
        let is_within = |solution: &Solution| bounds.iter().all(|&(j, [a, b])| (a..=b).contains(&solution.value(j)));
        let points = shared.debug_front.iter().flat_map(|front| front.remaining());
        let points = points.filter(|point| is_within(&point.solution));
        self.witnesses =
            points.map(|point| Witness { values: self.values_of(&point.solution), outcome: point.at }).collect();
        self
    }

    pub fn unit(&self, column: usize) -> f64 {
        column.checked_sub(self.mip.integers).and_then(|at| self.units.get(at)).copied().unwrap_or(1.0)
    }

    pub fn count_columns(&self) -> Range<usize> {
        self.mip.integers - self.counts.len()..self.mip.integers
    }

    /// The values of the presolved integer columns in a solution of the model.
    pub fn assignment_of(&self, solution: &Solution) -> Vec<f64> {
        let own = &self.origins[..self.count_columns().start];
        let mut values = Vec::from_iter(own.iter().map(|&origin| solution.value(origin).round()));
        for members in &self.counts {
            values.push(members.iter().map(|&j| values[j]).sum());
        }
        values
    }

    fn values_of(&self, solution: &Solution) -> Vec<f64> {
        let continuous =
            (self.mip.integers..self.origins.len()).map(|j| solution.value(self.origins[j]) / self.unit(j));
        self.assignment_of(solution).into_iter().chain(continuous).collect()
    }

    /// The fixed and the integer columns of a model with `width` columns, from the nonzeros of the presolved integer ones.
    pub fn restore(&self, assignment: &[Entry], width: usize) -> Solution {
        let ours = assignment.iter().map(|&(j, value)| (self.origins[j as usize], value));
        let known = ours.filter(|entry| entry.0 < width).chain(self.fixed.iter().copied());
        if self.substitutions.is_empty() {
            return Solution::from_nonzeros(known);
        }
        let mut values = vec![0.0; width];
        known.for_each(|(j, value)| values[j] = value);
        for substitution in self.substitutions.iter().rev() {
            values[substitution.column] = substitution.value(&values);
        }
        Solution::from_dense(&values)
    }
}
