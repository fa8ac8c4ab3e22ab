//! A mixed knapsack inequality over nonnegative variables: each is the distance of a column or a row from a bound.

use crate::engine::native::cuts::accumulator::{Accumulator, is_noise};
use crate::engine::native::cuts::round::{CutVariable, Round, VariableBound, finite_size};
use crate::engine::native::domain::Signed;
use crate::engine::objective::Limits;
use crate::engine::tolerance::{ARITHMETIC_NOISE, INTEGRALITY, LEAST_CUT_DEPTH, fractionality};

#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// A variable of the round, or its negative. The term is its distance above its lower bound.
    pub signed: Signed,
    /// Whether that lower bound is its variable bound.
    pub is_from_variable_bound: bool,
    pub is_integer: bool,
    pub coefficient: f64,
    pub value: f64,
    pub range: f64,
}

impl Term {
    /// Measures it from its other bound. Returns what that adds to the right-hand side.
    pub fn complement(&mut self) -> f64 {
        (self.signed, self.coefficient, self.value) =
            (self.signed.negated(), -self.coefficient, self.range - self.value);
        self.coefficient * self.range
    }

    pub fn is_inside(&self) -> bool {
        self.value > INTEGRALITY && self.value < self.range - INTEGRALITY
    }
}

/// `sum of terms <= side`. Continuous terms have negative coefficients: the others are dropped.
#[derive(Clone, Debug)]
pub struct KnapsackSet {
    pub terms: Vec<Term>,
    pub side: f64,
    /// The objective limits on which it depends.
    pub limit: Limits,
}

/// The lower bound of a signed variable, and its distance above it.
fn from_bound(variable: &CutVariable, is_negated: bool) -> (f64, f64) {
    if is_negated {
        (-variable.upper, variable.upper - variable.value)
    } else {
        (variable.lower, variable.value - variable.lower)
    }
}

impl Round<'_> {
    /// How far a signed continuous variable is above its nearest bound, and that bound if it is a variable one.
    pub fn nearest_bound(&self, signed: Signed) -> (f64, Option<VariableBound>) {
        let variable = &self.variables[signed.column()];
        let (least, distance) = from_bound(variable, signed.is_negated());
        let value = if signed.is_negated() { -variable.value } else { variable.value };
        match self.variable_bounds.get(signed.index()).copied().flatten() {
            Some(bound) if self.value_of(bound) >= least - INTEGRALITY => (value - self.value_of(bound), Some(bound)),
            _ => (distance, None),
        }
    }
}

impl KnapsackSet {
    /// From `sign * sum <= 0`, by bound substitution: each continuous variable is measured from its nearest simple or
    /// variable bound. None if a variable is free.
    pub fn new(sum: &Accumulator, sign: f64, round: &mut Round) -> Option<Self> {
        round.work += 100 + 40 * sum.entries().len() as u64;
        let mut integers = std::mem::take(&mut round.scratch);
        let set = Self::substitute(sum, sign, round, &mut integers);
        integers.clear();
        round.scratch = integers;
        set
    }

    fn substitute(sum: &Accumulator, sign: f64, round: &Round, integers: &mut Accumulator) -> Option<Self> {
        let (mut terms, mut side, mut magnitude) = (Vec::with_capacity(sum.entries().len()), 0.0, 0.0);
        for (&(j, coefficient), &size) in sum.entries().iter().zip(sum.sizes()) {
            let (j, coefficient, variable) = (j as usize, sign * coefficient, &round.variables[j as usize]);
            // A coefficient's rounding error counts over the variable's whole range. Like the simplex, this assumes that an
            // unbounded variable stays near its value.
            let range = variable.upper - variable.lower;
            let reach = finite_size(variable.lower, variable.upper).max(if range.is_finite() {
                0.0
            } else {
                variable.value.abs()
            });
            magnitude += reach * size;
            if is_noise(coefficient, size) {
                continue;
            } else if variable.lower == variable.upper {
                side -= coefficient * variable.lower;
                continue;
            } else if variable.is_integer {
                integers.add(j, coefficient);
                continue;
            }
            // If both bounds are equally near, take the one that lets the term be dropped.
            let dropped = Signed::new(j, coefficient < 0.0);
            let (own, other) = (round.nearest_bound(dropped), round.nearest_bound(dropped.negated()));
            let is_dropped = own.0 <= other.0 + INTEGRALITY;
            let (signed, (value, bound)) = if is_dropped { (dropped, own) } else { (dropped.negated(), other) };
            let coefficient = if is_dropped { coefficient.abs() } else { -coefficient.abs() };
            side -= coefficient * bound.map_or(from_bound(variable, signed.is_negated()).0, |bound| bound.constant);
            bound.iter().for_each(|bound| integers.add(bound.integer as usize, coefficient * bound.slope));
            if !is_dropped {
                let (is_from_variable_bound, value) = (bound.is_some(), value.max(0.0));
                terms.push(Term {
                    signed,
                    is_from_variable_bound,
                    is_integer: false,
                    coefficient,
                    value,
                    range: f64::INFINITY,
                });
            }
        }
        for (&(j, coefficient), &size) in integers.entries().iter().zip(integers.sizes()) {
            let variable = &round.variables[j as usize];
            magnitude += (size - coefficient.abs()) * finite_size(variable.lower, variable.upper);
            if coefficient == 0.0 {
                continue;
            }
            let is_negated = variable.lower.is_infinite();
            let ((least, value), coefficient) =
                (from_bound(variable, is_negated), if is_negated { -coefficient } else { coefficient });
            side -= coefficient * least;
            magnitude += (coefficient * least).abs();
            let (signed, range) = (Signed::new(j as usize, is_negated), variable.upper - variable.lower);
            terms.push(Term {
                signed,
                is_from_variable_bound: false,
                is_integer: true,
                coefficient,
                value: value.max(0.0).min(range),
                range,
            });
        }
        side += ARITHMETIC_NOISE * magnitude + round.tolerance_of(sum);
        side.is_finite().then(|| Self { terms, side, limit: round.limit_of(sum) })
    }

    /// False if the point is a mix of the set's solutions, which no cut removes. That is so if every rounding of its integer
    /// terms can be made up for by the slack and the continuous terms.
    pub fn may_be_cut(&self) -> bool {
        let (mut slack, mut continuous, mut rise, mut fall) = (self.side, 0.0, 0.0, 0.0);
        for &Term { is_integer, coefficient, value, .. } in &self.terms {
            slack -= coefficient * value;
            if !is_integer {
                continuous -= coefficient * value;
            } else if fractionality(value) > LEAST_CUT_DEPTH {
                let moves = [value.floor(), value.ceil()].map(|rounded| coefficient * (rounded - value));
                (rise, fall) = (rise + moves[0].max(moves[1]), fall - moves[0].min(moves[1]));
            }
        }
        rise > 0.0 && continuous / fall + slack / rise < 1.0
    }

    /// Its efficacy: the violation, divided by the norm over the terms that are not at a bound.
    pub fn depth(&self) -> f64 {
        let activity: f64 = self.terms.iter().map(|term| term.coefficient * term.value).sum();
        let norm: f64 = self.terms.iter().filter(|term| term.is_inside()).map(|term| term.coefficient.powi(2)).sum();
        (activity - self.side) / (norm.sqrt() + INTEGRALITY)
    }

    /// Transforms it back to the columns, and offers it to the round.
    pub fn offer(&self, round: &mut Round) -> bool {
        let (mut columns, mut upper, mut magnitude) = (std::mem::take(&mut round.scratch), self.side, 0.0);
        for &Term { signed, coefficient, is_from_variable_bound, .. } in
            self.terms.iter().filter(|term| term.coefficient != 0.0)
        {
            let bound = is_from_variable_bound.then(|| round.variable_bounds[signed.index()]).flatten();
            let least = bound
                .map_or(from_bound(&round.variables[signed.column()], signed.is_negated()).0, |bound| bound.constant);
            upper += coefficient * least;
            magnitude += (coefficient * least).abs();
            bound.iter().for_each(|bound| columns.add(bound.integer as usize, -coefficient * bound.slope));
            let factor = if signed.is_negated() { -coefficient } else { coefficient };
            match signed.column().checked_sub(round.mip.width()) {
                Some(row) => {
                    columns.add_line(round.row(row), factor);
                    round.work += 10 * round.row(row).len() as u64;
                }
                None => columns.add(signed.column(), factor),
            }
        }
        for (&(j, _), size) in columns.entries().iter().zip(columns.sizes()) {
            magnitude += size * finite_size(round.variables[j as usize].lower, round.variables[j as usize].upper);
        }
        columns.drop_noise();
        let is_taken = round.offer(columns.entries(), upper + ARITHMETIC_NOISE * magnitude, self.limit);
        columns.clear();
        round.scratch = columns;
        is_taken
    }
}
