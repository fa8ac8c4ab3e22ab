//! Rows, or columns, that are multiples of each other. They are found by hashing (Bixby and Wagner, 1987).

use super::arithmetic::{cancelling_sum, over, times};
use super::duals::DualStep;
use super::postsolve::Step;
use super::reducer::{Halt, Reducer};
use crate::lp::tolerance::presolve::CANCELLED;

/// A line is compared with at most this many others that have its hash.
const MOST_RIVALS: usize = 8;

/// A hash that depends neither on the order of the entries nor on a common factor, and the entry that stands for that factor.
fn signature(line: impl Iterator<Item = (usize, f64)> + Clone) -> Option<(u64, f64)> {
    let (_, lead) = line.clone().min_by_key(|entry| entry.0)?;
    let hash = |(position, entry): (usize, f64)| {
        let key = (position as u64) << 32 | u64::from(((entry / lead) as f32).to_bits());
        let mixed = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
    };
    Some((line.map(hash).fold(0, u64::wrapping_add), lead))
}

/// Pairs of variables with one hash, each with the ratio of the second's entries to the first's.
fn candidates(mut lines: Vec<(u64, usize, f64)>) -> Vec<(usize, usize, f64)> {
    lines.sort_unstable_by_key(|line| (line.0, line.1));
    let mut pairs = Vec::new();
    for group in lines.chunk_by(|a, b| a.0 == b.0) {
        for (index, second) in group.iter().enumerate() {
            pairs.extend(group[..index.min(MOST_RIVALS)].iter().map(|first| (first.1, second.1, second.2 / first.2)));
        }
    }
    pairs
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= CANCELLED * b.abs()
}

/// One row takes the tighter sides of both.
pub fn merge_rows(reducer: &mut Reducer) -> Result<(), Halt> {
    let width = reducer.width;
    let rows = reducer.remaining().filter_map(|variable| variable.checked_sub(width));
    let lines = rows.filter_map(|row| signature(reducer.matrix.row(row)).map(|(hash, lead)| (hash, row, lead)));
    for (kept, row, ratio) in candidates(lines.collect()) {
        let (matrix, length) = (&reducer.matrix, reducer.matrix.row_length(row));
        let is_multiple = |(j, entry): (usize, f64)| is_close(ratio * matrix.get(kept, j), entry);
        if length > 0 && length == matrix.row_length(kept) && matrix.row(row).all(is_multiple) {
            reducer.moved[kept] += reducer.moved[row] / ratio.abs();
            let ends = reducer.narrow(width + kept, over(reducer.sides(row), ratio), reducer.side_error(kept))?;
            reducer.note_dual_step(row, DualStep::Parallel { kept: width + kept, ratio, ends });
            reducer.drop_row(row);
        }
    }
    Ok(())
}

/// With costs in the same ratio, one column stands for both. Otherwise one may dominate the other.
pub fn merge_columns(reducer: &mut Reducer) {
    let columns = reducer.remaining().take_while(|&variable| variable < reducer.width);
    let lines = columns.filter_map(|j| signature(reducer.matrix.column(j)).map(|(hash, lead)| (hash, j, lead)));
    for (kept, column, ratio) in candidates(lines.collect()) {
        let (matrix, length) = (&reducer.matrix, reducer.matrix.column_length(column));
        let is_multiple = |(row, entry): (usize, f64)| is_close(ratio * matrix.get(row, kept), entry);
        if length > 0 && length == matrix.column_length(kept) && matrix.column(column).all(is_multiple) {
            merge_pair(reducer, kept, column, ratio);
        }
    }
}

fn merge_pair(reducer: &mut Reducer, kept: usize, column: usize, ratio: f64) {
    // What each objective gains or loses when `column` rises by one, and `kept` makes up for it.
    let changes = Vec::from_iter(reducer.costs.iter().map(|costs| cancelling_sum(costs[column], -ratio * costs[kept])));
    let bounds = [column, kept].map(|j| reducer.bounds(j));
    for (end, direction) in [(0, -1.0), (1, 1.0)] {
        if changes.iter().all(|change| direction * change <= 0.0) {
            match [bounds[0][end], bounds[1][usize::from(direction * ratio < 0.0)]] {
                [own, other] if own.is_finite() && other.is_infinite() => return reducer.fix(column, own),
                [own, other] if own.is_infinite() && other.is_finite() => return reducer.fix(kept, other),
                _ => {}
            }
        }
    }
    if changes.iter().all(|&change| change == 0.0) {
        let [least, most] = times(bounds[0], ratio);
        reducer.drop_column(column);
        reducer.set_bounds(kept, [bounds[1][0] + least, bounds[1][1] + most]);
        reducer.postsolve.push(column, Step::Merged { kept, ratio, bounds }, []);
    }
}
