//! The big-M values of a reformulation: bounds that the model implies, by propagation or else by its LP relaxation.

use super::propagation::{MARGIN, Ranges, propagate};
use super::{Refusal, SolveRelaxation};
use crate::front::Status;
use crate::model::{Error, Model, Sense};

/// Beyond this, a big-M leaves the simplex too few digits to tell a small value from zero.
const LARGEST_BOUND: f64 = 1e9;
/// Far more than the error of an LP's optimum, relative to `max(1, |optimum|)`.
const LP_MARGIN: f64 = 1e-3;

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
    fn through(self, coefficient: f64) -> Self {
        if self.sign() * coefficient < 0.0 { Self::Lower } else { Self::Upper }
    }
}

pub struct ImpliedBounds<'a> {
    model: &'a Model,
    ranges: Ranges,
    relaxation: Model,
    solve: SolveRelaxation<'a>,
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
        let ranges = propagate(model);
        relaxation.objectives.clear();
        for (column, range) in relaxation.columns.iter_mut().zip(&ranges) {
            (column.lower, column.upper, column.integer) = (range[0], range[1], false);
        }
        Self { model, ranges, relaxation, solve }
    }

    /// A bound on one side of a column, extended to include 0. `user` names the constraint that needs it, for errors.
    pub fn of_column(&mut self, column: usize, side: Side, user: &str) -> Result<f64, Refusal> {
        let own = side.of(self.model.columns[column].range());
        if own.abs() <= LARGEST_BOUND && own == side.of(self.ranges[column]) {
            return Ok(own);
        }
        let bound = self.reach_beyond(&[(column, 1.0)], side, 0.0, user)?;
        Ok(if bound.abs() < own.abs() { bound } else { own })
    }

    /// The big-M: how far the sum of `terms` can exceed `limit` on this side: negative on the lower, 0 if it cannot.
    pub fn reach_beyond(&mut self, terms: &[(usize, f64)], side: Side, limit: f64, user: &str) -> Result<f64, Refusal> {
        let bound = |&(column, value): &(usize, f64)| side.through(value).of(self.ranges[column]);
        let extreme = match terms.iter().find(|term| bound(term).abs() > LARGEST_BOUND) {
            None => {
                let products = || terms.iter().map(|term| term.1 * bound(term)).chain([-limit]);
                let is_exact = products().all(|product| product.fract() == 0.0 && product.abs() < 1e12);
                let margin = if is_exact { 0.0 } else { MARGIN * products().map(f64::abs).sum::<f64>() };
                side.sign() * products().sum::<f64>() + margin
            }
            Some(_) => self.extreme_of_relaxation(terms, side, user)? - side.sign() * limit,
        };
        Ok(side.sign() * rounded_up(extreme))
    }

    /// An upper bound on `side.sign() * sum of terms`, from the LP relaxation.
    fn extreme_of_relaxation(&mut self, terms: &[(usize, f64)], side: Side, user: &str) -> Result<f64, Refusal> {
        let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        match self.maximise(terms, side, largest)? {
            Some(extreme) => Ok(extreme),
            None => Err(self.missing_bound(terms, side, user)?.into()),
        }
    }

    /// None if it is too large. `largest` is the greatest magnitude among the coefficients.
    fn maximise(&mut self, terms: &[(usize, f64)], side: Side, largest: f64) -> Result<Option<f64>, Refusal> {
        let costs: Vec<_> = terms.iter().map(|&(column, value)| (column, side.sign() * value / largest)).collect();
        self.relaxation.objectives.clear();
        self.relaxation.add_objective("", Sense::Maximise, &costs)?;
        let solved = (self.solve)(&self.relaxation)?;
        Ok(match (solved.status, solved.outcomes.first().map(|best| best.values[0])) {
            // With no solution to lose, any bound will do.
            (Status::Infeasible, _) => Some(0.0),
            (Status::Optimal, Some(value)) if value <= LARGEST_BOUND => {
                Some(largest * (value + LP_MARGIN * value.abs().max(1.0)))
            }
            (Status::TimeLimit | Status::MemoryLimit | Status::Cancelled, _) => {
                return Err(Refusal::Stopped(solved.status));
            }
            _ => None,
        })
    }

    /// Names a column that is to blame.
    fn missing_bound(&mut self, terms: &[(usize, f64)], side: Side, user: &str) -> Result<Error, Refusal> {
        let mut suspects: Vec<_> = terms.iter().map(|&(column, value)| (column, side.through(value))).collect();
        suspects.retain(|&(column, side)| side.of(self.ranges[column]).abs() > LARGEST_BOUND);
        let mut blamed = suspects[0];
        for &(column, side) in suspects.iter().filter(|_| terms.len() > 1) {
            if self.maximise(&[(column, 1.0)], side, 1.0)?.is_none() {
                blamed = (column, side);
                break;
            }
        }
        let bound =
            if blamed.1 == Side::Lower { "a lower bound of at least -1e9" } else { "an upper bound of at most 1e9" };
        let column = self.model.column_called(blamed.0);
        Ok(Error::Model(format!("{column} needs {bound} for {user}, and the model implies none: give it one")))
    }
}
