//! Is each solution feasible, and are its values as stated?

use super::Finding;
use super::exact::Sum;
use crate::format::{Shortest, column_labels, objective_labels};
use crate::present::pieces::{End, Piece};
use crate::present::text::{counted, printable, rounded};
use crate::{Model, Solution};

/// The solver's own feasibility tolerance. With continuous columns it is multiplied by `max(1, sum |a_j x_j|)`.
const FEASIBILITY: f64 = 1e-6;
/// The error allowed in a sum with fractional terms, relative to `sum |a_j x_j|`.
const FRACTION_TOLERANCE: f64 = 1e-9;
/// The same for a stated objective value, which is a sum of doubles.
const VALUE_TOLERANCE: f64 = 1e-13;

/// The bound that `sum` violates, and by how much.
fn violation(sum: &Sum, lower: f64, upper: f64) -> Option<(f64, f64)> {
    let effective = |bound: f64| if bound.abs() < Model::INFINITE_BOUND { bound } else { bound * f64::INFINITY };
    [(lower, -sum.minus(effective(lower))), (upper, sum.minus(effective(upper)))].into_iter().find(|side| side.1 > 0.0)
}

struct Checker<'a> {
    model: &'a Model,
    labels: Vec<String>,
    /// For each row, whether it has a continuous column.
    row_is_continuous: Vec<bool>,
    largest_violation: f64,
}

impl Checker<'_> {
    /// Describes a violation, unless it is within `allowed`.
    fn judge(&mut self, sum: &Sum, (lower, upper): (f64, f64), allowed: f64) -> Option<String> {
        let (bound, excess) = violation(sum, lower, upper)?;
        if excess <= allowed && allowed.is_finite() {
            self.largest_violation = self.largest_violation.max(excess);
            return None;
        }
        Some(format!("is {}, beyond its bound of {}", Shortest(sum.minus(0.0)), Shortest(bound)))
    }

    fn is_zero(&mut self, value: f64) -> bool {
        let is_zero = value.abs() <= FEASIBILITY;
        self.largest_violation = self.largest_violation.max(if is_zero { value.abs() } else { 0.0 });
        is_zero
    }

    /// A segment satisfies an SOS only if the nonzeros of both its ends together do.
    fn set_fault(&self, piece: Piece) -> Option<String> {
        let model = self.model;
        model.sets().iter().enumerate().find_map(|(index, set)| {
            let size = |column| piece.ends().map(|end| end.solution.value(column).abs()).fold(0.0, f64::max);
            let [first, last] = set.clash(|column| size(column) > FEASIBILITY)?.map(|column| &self.labels[column]);
            Some(format!("{} does not allow both {first} and {last} to be other than 0", model.set_called(index)))
        })
    }

    fn column_fault(&mut self, solution: &Solution) -> Option<String> {
        let columns = self.model.columns();
        columns.iter().zip(solution.to_dense(columns.len())).enumerate().find_map(|(index, (column, value))| {
            let fault = if column.integer && value.fract() != 0.0 {
                format!("is {}, not a whole number", Shortest(value))
            } else if (column.lower..=column.upper).contains(&value) || (column.semi_continuous && self.is_zero(value))
            {
                return None;
            } else {
                let mut sum = Sum::default();
                sum.add(1.0, value);
                let allowed = FEASIBILITY * if column.integer { 1.0 } else { sum.size.max(1.0) };
                self.judge(&sum, (column.lower, column.upper), allowed)?
            };
            Some(format!("column {} {fault}", self.labels[index]))
        })
    }

    fn row_fault(&mut self, solution: &Solution) -> Option<String> {
        let model = self.model;
        let mut sums = vec![Sum::default(); model.rows().len()];
        for (column, value) in solution.nonzeros() {
            model.columns()[column].entries.iter().for_each(|&(row, coefficient)| sums[row].add(coefficient, value));
        }
        model.rows().iter().zip(&sums).enumerate().find_map(|(index, (row, sum))| {
            if row.indicator.is_some_and(|given| solution.value(given.column) != f64::from(given.value)) {
                return None;
            }
            let allowed = match (self.row_is_continuous[index], sum.is_integral()) {
                (true, _) => FEASIBILITY * sum.size.max(1.0),
                (false, false) => FEASIBILITY + FRACTION_TOLERANCE * sum.size,
                // Only the bound can have been rounded.
                (false, true) => FEASIBILITY + FRACTION_TOLERANCE,
            };
            let fault = self.judge(sum, (row.lower, row.upper), allowed)?;
            let name = if row.name.is_empty() { index.to_string() } else { printable(&row.name) };
            Some(format!("row {name} {fault}"))
        })
    }

    fn value_fault(&self, end: End) -> Option<String> {
        self.model.objectives().iter().zip(end.values).enumerate().find_map(|(index, (objective, &stated))| {
            let mut sum = Sum::default();
            sum.add(objective.constant, 1.0);
            end.solution.nonzeros().for_each(|(column, value)| sum.add(objective.costs[column], value));
            let is_continuous = |(column, cost): (&crate::model::Column, &f64)| !column.integer && *cost != 0.0;
            let error = sum.minus(stated).abs();
            let allowed = || match self.model.columns().iter().zip(&objective.costs).any(is_continuous) {
                true => FRACTION_TOLERANCE * sum.size.max(1.0),
                false if sum.is_integral() => 0.0,
                false => VALUE_TOLERANCE * sum.size,
            };
            (error != 0.0 && !(error <= allowed() && error.is_finite())).then(|| {
                let label = printable(&objective_labels(self.model)[index]);
                format!(
                    "{label} is stated as {}, but the solution gives {}",
                    Shortest(stated),
                    Shortest(sum.minus(0.0))
                )
            })
        })
    }

    /// The points between a segment's ends are feasible only if its integer columns stay put.
    fn segment_fault(&self, piece: Piece) -> Option<String> {
        let (from, to) = (piece.first().solution, piece.last().solution);
        let moves = |&column: &usize| self.model.columns()[column].integer && from.value(column) != to.value(column);
        let used = || from.nonzeros().chain(to.nonzeros()).map(|entry| entry.0);
        if let Some(column) = used().find(moves) {
            return Some(format!("integer column {} differs between the segment's ends", self.labels[column]));
        }
        let crosses_gap = |&at: &usize| {
            let (column, is_off) = (&self.model.columns()[at], |end: &Solution| end.value(at).abs() <= FEASIBILITY);
            let has_gap = column.lower > FEASIBILITY || column.upper < -FEASIBILITY;
            column.semi_continuous && has_gap && is_off(from) != is_off(to)
        };
        let column = used().find(crosses_gap)?;
        Some(format!("semi-continuous column {} is 0 at only one of the segment's ends", self.labels[column]))
    }
}

pub(super) fn check(model: &Model, pieces: &[Piece]) -> Finding {
    let mut row_is_continuous = vec![false; model.rows().len()];
    for column in model.columns().iter().filter(|column| !column.integer) {
        column.entries.iter().for_each(|entry| row_is_continuous[entry.0] = true);
    }
    let labels = column_labels(model).iter().map(|label| printable(label)).collect();
    let mut checker = Checker { model, labels, row_is_continuous, largest_violation: 0.0 };
    let (mut faults, mut count) = (Vec::new(), 0);
    for (&piece, number) in pieces.iter().zip(1..) {
        let mut found = vec![checker.segment_fault(piece), checker.set_fault(piece)];
        for end in piece.ends() {
            found.extend([
                checker.column_fault(end.solution),
                checker.row_fault(end.solution),
                checker.value_fault(end),
            ]);
            count += 1;
        }
        faults.extend(found.into_iter().flatten().map(|fault| format!("#{number}: {fault}")));
    }
    let closeness = match checker.largest_violation {
        0.0 => "exactly feasible".into(),
        largest => format!("feasible to within {}", rounded(largest, 2)),
    };
    Finding::new("solutions", format!("{} {closeness}, with the values stated", counted(count, "solution")), faults)
}
