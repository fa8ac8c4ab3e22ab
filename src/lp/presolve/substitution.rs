//! Uses an equation to substitute a column out of the program.

use super::arithmetic::{cancelling_sum, over, times};
use super::duals::DualStep;
use super::postsolve::Step;
use super::reducer::{Halt, Reducer};
use crate::lp::tolerance::presolve::CANCELLED;

/// The entries that a substitution may add, in each round. Those that add none go first, since they may make others cheap.
pub const FILL_BY_ROUND: [isize; 2] = [0, 3];
/// A pivot is at least this share of the largest entry in its row or in its column.
const PIVOT_SHARE: f64 = 0.01;
/// The fill of a substitution is counted exactly if it changes no more entries than this.
const MOST_COUNTED: usize = 200;
/// A cost of this many times the typical one is a penalty. Spread over other columns, it would drown their costs.
const PENALTY: f64 = 1e4;

/// Whether the row keeps the column within its lower bound, and within its upper one.
pub fn implies(reducer: &mut Reducer, row: usize, column: usize, entry: f64) -> [bool; 2] {
    let (bounds, sides) = (reducer.bounds(column), reducer.sides(row));
    let Some(activity) = reducer.activity(row) else { return bounds.map(f64::is_infinite) };
    let terms = times(bounds, entry);
    let [low, high] = [(0, -1.0), (1, 1.0)].map(|(end, outwards)| {
        // The term is at this end when all the others are at the opposite one.
        let own = terms[1 - end];
        if terms[end].is_infinite() || activity.infinite[1 - end] != u32::from(own.is_infinite()) {
            return terms[end].is_infinite();
        }
        let (mut rest, mut size) = (activity.sums[1 - end], activity.sizes[1 - end]);
        if own.is_finite() && 2.0 * own.abs() > size {
            // Taking a huge term out of the sum would leave only its rounding.
            let others = reducer.matrix.row(row).filter(|other| other.0 != column);
            let terms = others.map(|(j, other)| times(reducer.bounds(j), other)[1 - end]);
            (rest, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        } else if own.is_finite() {
            rest -= own;
        }
        outwards * (sides[end] - rest - terms[end]) <= CANCELLED * size
    });
    if entry > 0.0 { [low, high] } else { [high, low] }
}

fn largest(entries: impl Iterator<Item = (usize, f64)>) -> f64 {
    entries.fold(0.0, |most, entry| entry.1.abs().max(most))
}

/// Whether the substitution would turn a penalty into a difference of large terms.
fn spreads_penalty(reducer: &Reducer, row: usize, column: usize, entry: f64) -> bool {
    let is_penalty = |(costs, typical): (&Vec<f64>, &f64)| costs[column].abs() > PENALTY * typical;
    let is_positive_part = |(j, other): (usize, f64)| j == column || times(reducer.bounds(j), -other / entry)[0] >= 0.0;
    reducer.costs.iter().zip(&reducer.typical_costs).any(is_penalty)
        && !(reducer.sides(row)[0] / entry >= 0.0 && reducer.matrix.row(row).all(is_positive_part))
}

/// By how many entries the matrix would grow, or more.
fn fill(reducer: &Reducer, row: usize, column: usize) -> isize {
    let matrix = &reducer.matrix;
    let (length, height) = (matrix.row_length(row), matrix.column_length(column));
    let (mut added, removed) = ((length - 1) * (height - 1), length + height - 1);
    if added as isize > removed as isize + reducer.fill_allowed && added <= MOST_COUNTED {
        let absent = |i: usize| matrix.row(row).filter(|&(j, _)| matrix.get(i, j) == 0.0).count();
        added = matrix.column(column).filter(|other| other.0 != row).map(|(i, _)| absent(i)).sum();
    }
    added as isize - removed as isize
}

/// Substitutes a column whose rows imply its bounds, by the shortest equation that suits.
pub fn implied_free(reducer: &mut Reducer, column: usize) {
    if !reducer.matrix.column(column).any(|(row, _)| reducer.is_equation(row)) {
        return;
    }
    let (entries, mut is_implied) =
        (Vec::from_iter(reducer.matrix.column(column)), reducer.bounds(column).map(f64::is_infinite));
    for &(row, entry) in &entries {
        if is_implied != [true; 2] {
            let [lower, upper] = implies(reducer, row, column, entry);
            is_implied = [is_implied[0] | lower, is_implied[1] | upper];
        }
    }
    if is_implied != [true; 2] {
        return;
    }
    let in_column = largest(entries.iter().copied());
    let mut equations = Vec::from_iter(entries.into_iter().filter(|&(row, _)| reducer.is_equation(row)));
    equations.sort_by_key(|&(row, _)| reducer.matrix.row_length(row));
    let suits = |&(row, entry): &(usize, f64)| {
        fill(reducer, row, column) <= reducer.fill_allowed
            && (entry.abs() >= PIVOT_SHARE * in_column || entry.abs() >= PIVOT_SHARE * largest(reducer.matrix.row(row)))
            && !spreads_penalty(reducer, row, column, entry)
    };
    if let Some((row, _)) = equations.into_iter().take(3).find(suits) {
        substitute(reducer, row, column);
    }
}

/// An equation with two entries: one column takes over the other's bounds, and its place.
pub fn doubleton(reducer: &mut Reducer, row: usize) -> Result<(), Halt> {
    let mut entries = reducer.matrix.row(row);
    let (Some(a), Some(b), side) = (entries.next(), entries.next(), reducer.sides(row)[0]) else { return Ok(()) };
    drop(entries);
    let length = |entry: (usize, f64)| reducer.matrix.column_length(entry.0);
    // With a side, a small pivot would leave the column as the difference of two large numbers.
    let suits = |&[(column, entry), (_, other)]: &[(usize, f64); 2]| {
        (side == 0.0 || entry.abs() >= PIVOT_SHARE * other.abs()) && !spreads_penalty(reducer, row, column, entry)
    };
    let choices = if length(a) <= length(b) { [[a, b], [b, a]] } else { [[b, a], [a, b]] };
    let Some([(column, entry), (kept, other)]) = choices.into_iter().find(suits) else { return Ok(()) };
    let rest = times(reducer.bounds(column), -entry)
        .map(|term| if term.is_finite() { cancelling_sum(side, term) } else { term });
    let ends = reducer.narrow(kept, over(rest, other), reducer.side_error(row) / other.abs())?;
    reducer.note_dual_step(row, DualStep::Tightened { column: kept, entry: other, ends });
    substitute(reducer, row, column);
    Ok(())
}

fn substitute(reducer: &mut Reducer, row: usize, column: usize) {
    let (mut others, mut targets, sides) = (Vec::new(), Vec::new(), reducer.sides(row));
    let pivot = reducer.matrix.get(row, column);
    reducer.note_dual_step(row, DualStep::Pivot { column, entry: pivot });
    reducer.take_row(row, &mut others);
    reducer.take_column(column, &mut targets);
    others.retain(|entry| entry.0 as usize != column);
    for &(target, entry) in &targets {
        let (target, factor) = (target as usize, entry / pivot);
        for &(j, other) in &others {
            reducer.matrix.update(target, j as usize, |old| cancelling_sum(old, -factor * other));
        }
        reducer.moved[target] += factor.abs() * reducer.moved[row];
        reducer.move_to_sides(target, factor * sides[0]);
    }
    reducer.pay_for(column, sides[0] / pivot);
    for costs in reducer.costs.iter_mut().filter(|costs| costs[column] != 0.0) {
        let factor = costs[column] / pivot;
        others.iter().for_each(|&(j, other)| costs[j as usize] = cancelling_sum(costs[j as usize], -factor * other));
    }
    reducer.postsolve.push(column, Step::Row { entry: pivot, sides, bounds: reducer.bounds(column) }, others);
}
