//! Empty, singleton, redundant and forcing rows.

use super::arithmetic::over;
use super::duals::DualStep;
use super::reducer::{Halt, Reducer};
use super::substitution;
use crate::lp::tolerance::presolve::{CANCELLED, ROUNDING};

pub fn reduce(reducer: &mut Reducer, row: usize) -> Result<(), Halt> {
    match reducer.matrix.row_length(row) {
        1 => singleton(reducer, row),
        length => {
            by_activity(reducer, row)?;
            let is_doubleton = length == 2 && !reducer.is_removed(reducer.width + row) && reducer.is_equation(row);
            if is_doubleton { substitution::doubleton(reducer, row) } else { Ok(()) }
        }
    }
}

/// A row with one entry is a bound.
fn singleton(reducer: &mut Reducer, row: usize) -> Result<(), Halt> {
    let Some((column, entry)) = reducer.matrix.row(row).next() else { return Ok(()) };
    let ends = reducer.narrow(column, over(reducer.sides(row), entry), reducer.side_error(row) / entry.abs())?;
    reducer.note_dual_step(row, DualStep::Tightened { column, entry, ends });
    reducer.drop_row(row);
    Ok(())
}

/// Drops a row that the columns' bounds keep within its sides. If they only just reach a side, they are all fixed.
fn by_activity(reducer: &mut Reducer, row: usize) -> Result<(), Halt> {
    let Some(activity) = reducer.activity(row) else { return Ok(()) };
    let (sides, mut is_redundant) = (reducer.sides(row), [false; 2]);
    for (end, outwards) in [(0, -1.0), (1, 1.0)] {
        is_redundant[end] = sides[end].is_infinite();
        if activity.infinite[end] == 0 {
            let (extreme, size) = (activity.sums[end], activity.sizes[end] + reducer.moved[row]);
            let room = outwards * (extreme - sides[1 - end]);
            if room < -ROUNDING * size {
                return Err(Halt);
            } else if room <= CANCELLED * size {
                force(reducer, row, outwards);
                return Ok(());
            }
            is_redundant[end] |= outwards * (extreme - sides[end]) <= CANCELLED * size;
        }
    }
    if is_redundant == [true; 2] {
        reducer.drop_row(row);
    } else if is_redundant.contains(&true) && !reducer.is_equation(row) {
        let side = |end: usize, none: f64| if is_redundant[end] { none } else { sides[end] };
        reducer.set_bounds(reducer.width + row, [side(0, f64::NEG_INFINITY), side(1, f64::INFINITY)]);
    }
    Ok(())
}

fn force(reducer: &mut Reducer, row: usize, outwards: f64) {
    let mut entries = Vec::new();
    reducer.note_dual_step(row, DualStep::Forcing { sign: outwards });
    reducer.take_row(row, &mut entries);
    for (column, entry) in entries {
        reducer.fix(column as usize, reducer.bounds(column as usize)[usize::from(outwards * entry > 0.0)]);
    }
}
