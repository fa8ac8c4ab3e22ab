//! The exchange of a row and a column.

use std::ops::Range;

use super::{FIRST_ROW, Lane, RANGE, Tableau, Variable, largest_size};
use crate::lp::tolerance::DROP;
use crate::lp::tolerance::tableau::SAFE_PIVOT;

/// In lines of fewer lanes, skipping zeros saves less than finding them costs.
const LEAST_SPARSE_STRIDE: usize = 8;
/// Rows that one word has a bit for.
const BLOCK: usize = u64::BITS as usize;

impl Tableau {
    /// Makes `column` basic in place of a variable that `may_leave`, which goes to its lower bound. The result may be neither
    /// feasible nor optimal. None if that cannot be done safely.
    #[inline(always)]
    pub fn exchange_for(
        &mut self,
        column: usize,
        may_leave: impl Fn(&Variable) -> bool,
        scratch: &mut [Lane],
    ) -> Option<()> {
        let (mut best, mut largest) = (None, SAFE_PIVOT);
        for slot in self.width..self.variables.len() {
            let size = Lane::get(self.row(slot), column).abs();
            if size > largest && may_leave(&self.variables[slot]) {
                (best, largest) = (Some(slot), size);
            }
        }
        self.pivot(best?, column, false, scratch);
        self.is_sound().then_some(())
    }

    /// Makes `column` basic, and puts the variable in `slot` on a bound.
    #[inline(always)]
    pub(super) fn pivot(&mut self, slot: usize, column: usize, to_upper: bool, scratch: &mut [Lane]) {
        let (mut leaving, mut entering) = (self.variables[slot], self.variables[column]);
        let (line, stride) = (self.line_of(slot), self.stride);
        let target = if to_upper { leaving.upper } else { leaving.lower };
        let reciprocal = 1.0 / *self.cell(line, column);
        let step = (target - leaving.value) * reciprocal;
        (leaving.value, leaving.at_upper) = (target, to_upper);

        // The entering distance in terms of the new columns. One is taken off its own entry, so that adding a multiple
        // of this line also replaces the old entry.
        let scratch = &mut scratch[..stride];
        for (new, &old) in scratch.iter_mut().zip(self.line(line)) {
            *new = old * Lane::splat(-reciprocal);
        }
        let own = leaving.direction() * reciprocal;
        *Lane::at(scratch, column) = own - 1.0;
        self.objective += step * eliminate(&mut self.cells[..stride], column, scratch);
        let largest_factor = if stride < LEAST_SPARSE_STRIDE {
            self.eliminate_all(column, step, scratch)
        } else {
            self.eliminate_nonzeros(column, step, scratch)
        };
        self.wear += step.abs() * (largest_factor + 10.0);
        let growth = largest_factor * largest_size(scratch);
        self.growth = if growth > self.growth { growth } else { self.growth };
        *Lane::at(scratch, column) = own;
        let direction = Lane::splat(entering.direction());
        let row = &mut self.cells[line * stride..][..stride];
        for (cell, &lane) in row.iter_mut().zip(scratch.iter()) {
            *cell = direction * lane;
        }

        entering.value += entering.direction() * step;
        (self.variables[slot], self.variables[column]) = (entering, leaving);
        *self.cell(RANGE, column) = leaving.range();
        for at in &mut self.watched {
            *at = if *at == slot {
                column
            } else if *at == column {
                slot
            } else {
                *at
            };
        }
    }

    /// Puts `line` in the place of `column` in every row, and follows its `step`. Returns its largest entry, or 1.
    #[inline(always)]
    fn eliminate_all(&mut self, column: usize, step: f64, line: &[Lane]) -> f64 {
        let (stride, mut largest) = (line.len(), 1.0);
        let mut rows = &mut self.cells[FIRST_ROW * stride..];
        for basics in self.variables[self.width..].chunks_mut(BLOCK) {
            let mut touched = follow_column(basics, rows, stride, column, step);
            self.eliminated += u64::from(touched.count_ones()) * stride as u64;
            while touched != 0 {
                let factor = eliminate(&mut rows[take_row(&mut touched, stride)], column, line).abs();
                largest = if factor > largest { factor } else { largest };
            }
            rows = &mut rows[basics.len() * stride..];
        }
        largest
    }

    /// The same in only the lanes where `line` has an entry for a column that can move. No other entry is used again.
    #[inline(always)]
    fn eliminate_nonzeros(&mut self, column: usize, step: f64, line: &[Lane]) -> f64 {
        let (stride, mut largest, mut count) = (line.len(), 1.0, 0);
        let (head, mut rows) = self.cells.split_at_mut(FIRST_ROW * stride);
        self.lanes.resize(stride, 0);
        for (lane, (&entry, &range)) in line.iter().zip(&head[RANGE * stride..]).enumerate() {
            self.lanes[count] = lane as u32;
            count += usize::from(entry.abs().where_greater(range, Lane::ZERO).greater_bits(Lane::splat(DROP)) != 0);
        }
        let lanes = &self.lanes[..count];
        for basics in self.variables[self.width..].chunks_mut(BLOCK) {
            let mut touched = follow_column(basics, rows, stride, column, step);
            self.eliminated += u64::from(touched.count_ones()) * count as u64;
            let mut note = |factor: f64| largest = if factor > largest { factor } else { largest };
            for _ in 0..touched.count_ones() / 4 {
                note(eliminate_in::<4>(rows, &mut touched, column, line, lanes));
            }
            while touched != 0 {
                note(eliminate_in::<1>(rows, &mut touched, column, line, lanes));
            }
            rows = &mut rows[basics.len() * stride..];
        }
        largest
    }
}

/// Moves the basic variables by `step` along `column`, and returns a bit for each row with an entry there. The rows are
/// visited later, since a branch on each entry could not be predicted.
#[inline(always)]
fn follow_column(basics: &mut [Variable], rows: &[Lane], stride: usize, column: usize, step: f64) -> u64 {
    let (mut touched, mut index) = (0, basics.len() * stride * Lane::WIDTH + column);
    for basic in basics.iter_mut().rev() {
        index -= stride * Lane::WIDTH;
        let factor = Lane::get(rows, index);
        basic.value += step * factor;
        touched = 2 * touched + u64::from(factor.abs() > DROP);
    }
    touched
}

/// Clears the first bit, and returns the lanes of its row.
#[inline(always)]
fn take_row(touched: &mut u64, stride: usize) -> Range<usize> {
    let start = touched.trailing_zeros() as usize * stride;
    *touched &= *touched - 1;
    start..start + stride
}

/// [`eliminate`] in these `lanes` of the next `N` rows, which share the loads of `line`. Returns the largest entry's size.
#[inline(always)]
fn eliminate_in<const N: usize>(
    mut rows: &mut [Lane],
    touched: &mut u64,
    column: usize,
    line: &[Lane],
    lanes: &[u32],
) -> f64 {
    let (mut taken, mut factors) = ([(); N].map(|()| <&mut [Lane]>::default()), [Lane::ZERO; N]);
    let (mut passed, mut largest) = (0, Lane::ZERO);
    for k in 0..N {
        let row = take_row(touched, line.len());
        (taken[k], rows) = rows[row.start - passed..].split_at_mut(line.len());
        (factors[k], passed) = (Lane::splat(Lane::get(taken[k], column)), row.end);
        largest = largest.max(factors[k].abs());
    }
    for &lane in lanes {
        let entry = line[lane as usize];
        for k in 0..N {
            taken[k][lane as usize] = taken[k][lane as usize] + factors[k] * entry;
        }
    }
    largest.0[0]
}

/// Adds `line` times the row's entry in `column` to the row, and returns that entry.
#[inline(always)]
fn eliminate(row: &mut [Lane], column: usize, line: &[Lane]) -> f64 {
    let factor = Lane::get(row, column);
    for (cell, &lane) in row.iter_mut().zip(line) {
        *cell = *cell + Lane::splat(factor) * lane;
    }
    factor
}
