//! Fixed and slack columns, and those that no objective gains from moving one way.

use super::arithmetic::{cancelling_sum, times};
use super::duals::DualStep;
use super::postsolve::Step;
use super::reducer::Reducer;
use super::substitution;

pub fn reduce(reducer: &mut Reducer, column: usize) {
    let [lower, upper] = reducer.bounds(column);
    if lower == upper {
        return reducer.fix(column, lower);
    }
    let is_removed = [-1.0, 1.0].into_iter().any(|direction| push(reducer, column, direction));
    if !is_removed && !absorb_slack(reducer, column) {
        substitution::implied_free(reducer, column);
    }
}

/// If no objective gets worse in `direction`, the column goes that way until its bound or a row stops it. True if that has
/// removed it.
fn push(reducer: &mut Reducer, column: usize, direction: f64) -> bool {
    if reducer.costs.iter().any(|costs| direction * costs[column] > 0.0) {
        return false;
    }
    let (end, side) = (usize::from(direction > 0.0), |entry: f64| usize::from(direction * entry > 0.0));
    let locks = {
        let mut locks =
            reducer.matrix.column(column).filter(|&(row, entry)| reducer.sides(row)[side(entry)].is_finite());
        [locks.next(), locks.next()]
    };
    let bounds = reducer.bounds(column);
    match locks {
        [None, _] if reducer.matrix.column_length(column) == 0 && !reducer.has_cost(column) => {
            reducer.fix(column, 0.0_f64.max(bounds[0]).min(bounds[1]));
        }
        [None, _] if !reducer.has_cost(column) && bounds[end].is_infinite() => satisfy_rows(reducer, column),
        [None, _] if bounds[end].is_finite() => reducer.fix(column, bounds[end]),
        [Some((row, entry)), None] if !reducer.is_equation(row) => {
            if substitution::implies(reducer, row, column, entry)[end] {
                reducer.note_dual_step(row, DualStep::Equation { sign: -direction * entry.signum() });
                reducer.set_bounds(reducer.width + row, [reducer.sides(row)[side(entry)]; 2]);
            }
            return false;
        }
        _ => return false,
    }
    true
}

/// The column can go as far as all its rows need, at no cost.
fn satisfy_rows(reducer: &mut Reducer, column: usize) {
    let (mut rows, mut entries, bounds) = (Vec::new(), Vec::new(), reducer.bounds(column));
    reducer.take_column(column, &mut rows);
    for (row, entry) in rows {
        reducer.take_row(row as usize, &mut entries);
        let step = Step::Row { entry, sides: reducer.sides(row as usize), bounds };
        reducer.postsolve.push(column, step, entries.iter().copied());
    }
}

/// A column with one entry and no cost only widens its row.
fn absorb_slack(reducer: &mut Reducer, column: usize) -> bool {
    let only = reducer.matrix.column(column).next().filter(|_| reducer.matrix.column_length(column) == 1);
    let Some((row, entry)) = only.filter(|_| !reducer.has_cost(column)).filter(|only| reducer.may_read(only.0)) else {
        return false;
    };
    let (sides, bounds) = (reducer.sides(row), reducer.bounds(column));
    let [least, most] = times(bounds, entry);
    let others = reducer.matrix.row(row).filter(|other| other.0 != column).map(|(j, other)| (j as u32, other));
    reducer.postsolve.push(column, Step::Row { entry, sides, bounds }, others);
    reducer.drop_column(column);
    let widen = |side: f64, term: f64| if term.is_finite() { cancelling_sum(side, -term) } else { -term };
    reducer.set_bounds(reducer.width + row, [widen(sides[0], most), widen(sides[1], least)]);
    true
}
