//! The big-M values of a reformulation: bounds that the model implies, by propagation or else by its LP relaxation.

use super::propagation::{MARGIN, Ranges, implied_by_row, narrower, propagate};
use super::{Refusal, SolveRelaxation};
use crate::front::Status;
use crate::model::{Model, Sense};

/// Beyond this, a big-M leaves the simplex too few digits to tell a small value from zero.
const LARGEST_BOUND: f64 = 1e9;
/// Far more than the error of an LP's optimum, relative to `max(1, |optimum|)`.
const LP_MARGIN: f64 = 1e-3;
/// After this many LPs that find no bound, the rest are not tried: a model's conditions are mostly of one kind.
const MOST_FAILURES: usize = 8;
/// A longer row is not read again for each case.
const LONGEST_ROW: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn sign(self) -> f64 {
        if self == Self::Lower { -1.0 } else { 1.0 }
    }

    pub fn of(self, range: [f64; 2]) -> f64 {
        range[self as usize]
    }

    /// The bound of a column at which a term with this coefficient is extreme on this side.
    pub fn through(self, coefficient: f64) -> Self {
        if self.sign() * coefficient < 0.0 { Self::Lower } else { Self::Upper }
    }
}

/// Bounds on some columns that hold whenever a big-M is in use, as when the other members of a set are zero.
pub type Case = Vec<(usize, [f64; 2])>;

pub struct ImpliedBounds<'a> {
    model: &'a Model,
    by_row: Vec<Vec<(usize, f64)>>,
    ranges: Ranges,
    relaxation: Model,
    solve: SolveRelaxation<'a>,
    /// How many LPs have found no bound.
    failures: usize,
}

/// A short number, at least `value` and at least 0. The engine would take a long one for a rounded fraction.
fn rounded_up(value: f64) -> f64 {
    match value {
        ..=0.0 => 0.0,
        1.0.. => value.ceil(),
        _ => value.log2().ceil().max(-40.0).exp2(),
    }
}

impl<'a> ImpliedBounds<'a> {
    /// `relaxation` has the linear part of `model`.
    pub fn new(model: &'a Model, mut relaxation: Model, solve: SolveRelaxation<'a>) -> Self {
        let by_row = model.entries_by_row();
        relaxation.objectives.clear();
        Self { model, ranges: propagate(model, &by_row), by_row, relaxation, solve, failures: 0 }
    }

    /// The bounds that these rows imply.
    pub fn case_of(&self, rows: &[usize]) -> Case {
        rows.iter().flat_map(|&row| self.implied_by(row)).collect()
    }

    fn implied_by(&self, row: usize) -> Case {
        implied_by_row(&self.by_row[row], &self.model.rows[row], &self.ranges)
    }

    /// A bound on one side of a column, extended to include 0. It may be infinite.
    pub fn of_column(&mut self, column: usize, side: Side, case: &dyn Fn(&Self) -> Case) -> Result<f64, Refusal> {
        let own = side.of(self.model.columns[column].range());
        if own.abs() <= LARGEST_BOUND && own == side.of(self.ranges[column]) {
            return Ok(own);
        }
        let bound = self.reach_beyond(&[(column, 1.0)], side, 0.0, case)?;
        Ok(if own.abs() <= bound.abs().min(LARGEST_BOUND) { own } else { bound })
    }

    /// The big-M: how far the sum of `terms` can exceed `limit` on this side: negative on the lower, 0 if it cannot, and infinite
    /// if no bound is found.
    pub fn reach_beyond(
        &mut self,
        terms: &[(usize, f64)],
        side: Side,
        limit: f64,
        case: &dyn Fn(&Self) -> Case,
    ) -> Result<f64, Refusal> {
        let extreme = match self.excess_by_ranges(terms, side, limit) {
            Some(excess) => excess,
            None => {
                let mut before = Case::new();
                self.narrow(case(self), &mut before);
                let excess = self.excess_in_case(terms, side, limit, &mut before);
                before.into_iter().rev().for_each(|(column, range)| self.ranges[column] = range);
                excess?
            }
        };
        Ok(side.sign() * rounded_up(extreme))
    }

    /// Notes the ranges that it replaces in `before`.
    fn narrow(&mut self, case: Case, before: &mut Case) {
        for (column, range) in case {
            let range = narrower(self.ranges[column], range);
            // Crossed bounds mean that the case never arises, which is for the engine to say.
            if range[0] <= range[1] && range != self.ranges[column] {
                before.push((column, std::mem::replace(&mut self.ranges[column], range)));
            }
        }
    }

    fn excess_in_case(
        &mut self,
        terms: &[(usize, f64)],
        side: Side,
        limit: f64,
        before: &mut Case,
    ) -> Result<f64, Refusal> {
        let model = self.model;
        let rows = terms.iter().flat_map(|term| &model.columns[term.0].entries).map(|entry| entry.0);
        for row in rows.filter(|&row| model.rows[row].indicator.is_none()) {
            if self.by_row[row].len() <= LONGEST_ROW {
                self.narrow(self.implied_by(row), before);
            }
        }
        match self.excess_by_ranges(terms, side, limit) {
            Some(excess) => Ok(excess),
            None if self.failures < MOST_FAILURES => {
                let extreme = self.maximise(terms, side)?;
                self.failures += usize::from(extreme.is_infinite());
                Ok(extreme - side.sign() * limit)
            }
            None => Ok(f64::INFINITY),
        }
    }

    fn excess_by_ranges(&self, terms: &[(usize, f64)], side: Side, limit: f64) -> Option<f64> {
        let bound = |&(column, value): &(usize, f64)| side.through(value).of(self.ranges[column]);
        terms.iter().all(|term| bound(term).abs() <= LARGEST_BOUND).then(|| {
            let products = || terms.iter().map(|term| term.1 * bound(term)).chain([-limit]);
            let is_exact = products().all(|product| product.fract() == 0.0 && product.abs() < 1e12);
            let margin = if is_exact { 0.0 } else { MARGIN * products().map(f64::abs).sum::<f64>() };
            side.sign() * products().sum::<f64>() + margin
        })
    }

    /// An upper bound on `side.sign() * sum of terms`, from the LP relaxation. Infinite if it is too large.
    fn maximise(&mut self, terms: &[(usize, f64)], side: Side) -> Result<f64, Refusal> {
        let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        let costs: Vec<_> = terms.iter().map(|&(column, value)| (column, side.sign() * value / largest)).collect();
        for (column, range) in self.relaxation.columns.iter_mut().zip(&self.ranges) {
            (column.lower, column.upper, column.integer) = (range[0], range[1], false);
        }
        self.relaxation.objectives.clear();
        self.relaxation.add_objective("", Sense::Maximise, &costs)?;
        let solved = (self.solve)(&self.relaxation)?;
        Ok(match (solved.status, solved.outcomes.first().map(|best| best.values[0])) {
            // With no solution to lose, any bound will do.
            (Status::Infeasible, _) => 0.0,
            (Status::Optimal, Some(value)) if value <= LARGEST_BOUND => {
                largest * (value + LP_MARGIN * value.abs().max(1.0))
            }
            (Status::TimeLimit | Status::MemoryLimit | Status::Cancelled, _) => {
                return Err(Refusal::Stopped(solved.status));
            }
            _ => f64::INFINITY,
        })
    }
}
