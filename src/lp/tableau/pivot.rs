//! The pivot: exchanges a basic and a nonbasic variable.

use super::{Extent, FIRST_ROW, Lane, MAGNITUDE, RANGE, Tableau, Variable};
use crate::lp::tolerance::DROP;
use crate::lp::tolerance::tableau::SAFE_PIVOT;

/// In lines of fewer lanes, skipping zeros saves less than finding them costs.
const LEAST_SPARSE_STRIDE: usize = 8;
/// Rows per 64-bit mask.
const BLOCK: usize = u64::BITS as usize;

/// The move of the entering column.
#[derive(Clone, Copy)]
struct Entering {
    column: usize,
    length: f64,
    /// What a row's magnitude gains for each unit of its entry in the column.
    size: f64,
}

impl Entering {
    /// Updates a basic variable whose row has `factor` in the column.
    #[inline(always)]
    fn follow(self, basic: &mut Variable, factor: f64) {
        basic.value += self.length * factor;
        basic.magnitude += self.size * factor.abs();
    }
}

impl Tableau {
    /// Makes `column` basic in place of a variable that `may_leave`, which goes to its lower bound. The result may be neither
    /// feasible nor optimal. None if that cannot be done safely.
    #[inline(always)]
    pub fn exchange_for(
        &mut self,
        column: usize,
        may_leave: impl Fn(&Variable) -> bool,
        extents: &[Extent],
        scratch: &mut [Lane],
    ) -> Option<()> {
        let (mut best, mut largest) = (None, SAFE_PIVOT);
        for slot in self.width..self.variables.len() {
            let size = Lane::get(self.row(slot), column).abs();
            if size > largest && may_leave(&self.variables[slot]) {
                (best, largest) = (Some(slot), size);
            }
        }
        self.pivot(best?, column, false, extents, scratch);
        Some(())
    }

    /// Makes `column` basic, and puts the variable in `slot` on a bound.
    #[inline(always)]
    pub(super) fn pivot(
        &mut self,
        slot: usize,
        column: usize,
        to_upper: bool,
        extents: &[Extent],
        scratch: &mut [Lane],
    ) {
        let (mut leaving, mut entering) = (self.variables[slot], self.variables[column]);
        let (line, stride) = (self.line_of(slot), self.stride);
        let target = if to_upper { leaving.upper } else { leaving.lower };
        let reciprocal = 1.0 / *self.cell(line, column);
        let step = (target - leaving.value) * reciprocal;
        (leaving.value, leaving.at_upper) = (target, to_upper);

        let range = leaving.range_within(extents[leaving.id as usize]);
        *self.cell(line, column) = 0.0;

        // The entering variable in terms of the new columns. Noise entries are dropped. Every row takes over that loss, so it
        // counts as a shift of the leaving variable, whose row they came from.
        let (scratch, mut sizes) = (&mut scratch[..stride], [Lane::ZERO; 2]);
        for ((new, &old), &range) in scratch.iter_mut().zip(self.line(line)).zip(self.ranges()) {
            let entry = old * Lane::splat(-reciprocal);
            *new = entry.where_greater(entry.abs(), Lane::splat(DROP));
            sizes = [sizes[0] + new.abs() * range, sizes[1] + (entry - *new).abs() * range];
        }
        // Subtract 1 from its own entry, so that adding a multiple of this line also replaces the old entry.
        let own = leaving.direction() * reciprocal;
        *Lane::at(scratch, column) = own - 1.0;
        self.operations += 1.0;
        let (size, per_error) = (sizes[0].sum() + step.abs() + (own.abs() + 1.0) * range, 1.0 / self.rounding());
        let reduced = eliminate(&mut self.cells[..stride], column, scratch);
        self.objective += step * reduced;
        self.cost_magnitude += reduced.abs() * size;
        leaving.magnitude += (self.skipped + sizes[1].sum() / reciprocal.abs()) * per_error;
        self.skipped += DROP * size;
        let step = Entering { column, length: step, size };
        if stride < LEAST_SPARSE_STRIDE {
            self.eliminate_all(step, scratch);
        } else {
            self.eliminate_nonzeros(step, scratch);
        }
        *Lane::at(scratch, column) = own;
        let direction = Lane::splat(entering.direction());
        let row = &mut self.cells[line * stride..][..stride];
        for (cell, &lane) in row.iter_mut().zip(scratch.iter()) {
            *cell = direction * lane;
        }

        entering.value += entering.direction() * step.length;
        entering.magnitude += size + entering.value.abs();
        (self.variables[slot], self.variables[column]) = (entering, leaving);
        *self.cell(RANGE, column) = range;
        *self.cell(MAGNITUDE, column) = leaving.magnitude;
        self.watched.place(&entering, slot);
        self.watched.place(&leaving, column);
    }

    /// Substitutes `line` for the entering column in every row, and updates the basic values by `step`.
    #[inline(always)]
    fn eliminate_all(&mut self, step: Entering, line: &[Lane]) {
        let stride = line.len();
        let mut rows = &mut self.cells[FIRST_ROW * stride..];
        for basics in self.variables[self.width..].chunks_mut(BLOCK) {
            let mut touched = rows_with_entries(basics.len(), rows, stride, step.column);
            self.eliminated += u64::from(touched.count_ones()) * stride as u64;
            while touched != 0 {
                let row = take_row(&mut touched);
                step.follow(&mut basics[row], eliminate(&mut rows[row * stride..][..stride], step.column, line));
            }
            rows = &mut rows[basics.len() * stride..];
        }
    }

    /// The same in only the lanes where `line` has an entry for a column that can move or has a shift. No other entry is
    /// used again.
    #[inline(always)]
    fn eliminate_nonzeros(&mut self, step: Entering, line: &[Lane]) {
        let (stride, mut count) = (line.len(), 0);
        let (head, mut rows) = self.cells.split_at_mut(FIRST_ROW * stride);
        self.lanes.resize(stride, 0);
        let columns = head[RANGE * stride..].iter().zip(&head[MAGNITUDE * stride..]);
        for (lane, (&entry, (&range, &magnitude))) in line.iter().zip(columns).enumerate() {
            self.lanes[count] = lane as u32;
            count += usize::from((entry.abs() * (range + magnitude)).greater_bits(Lane::ZERO) != 0);
        }
        let lanes = &self.lanes[..count];
        for basics in self.variables[self.width..].chunks_mut(BLOCK) {
            let mut touched = rows_with_entries(basics.len(), rows, stride, step.column);
            self.eliminated += u64::from(touched.count_ones()) * count as u64;
            for _ in 0..touched.count_ones() / 4 {
                eliminate_in::<4>(rows, basics, &mut touched, step, line, lanes);
            }
            while touched != 0 {
                eliminate_in::<1>(rows, basics, &mut touched, step, line, lanes);
            }
            rows = &mut rows[basics.len() * stride..];
        }
    }
}

/// A bit for each of the first `count` rows whose entry in `column` is more than noise. The rows are visited later, since a
/// branch on each entry could not be predicted.
#[inline(always)]
fn rows_with_entries(count: usize, rows: &[Lane], stride: usize, column: usize) -> u64 {
    let (mut touched, mut index) = (0, count * stride * Lane::WIDTH + column);
    for _ in 0..count {
        index -= stride * Lane::WIDTH;
        touched = 2 * touched + u64::from(Lane::get(rows, index).abs() > DROP);
    }
    touched
}

/// Clears the first bit, and returns its row.
#[inline(always)]
fn take_row(touched: &mut u64) -> usize {
    let row = touched.trailing_zeros() as usize;
    *touched &= *touched - 1;
    row
}

/// [`eliminate`] in these `lanes` of the next `N` rows, which share the loads of `line`.
#[inline(always)]
fn eliminate_in<const N: usize>(
    mut rows: &mut [Lane],
    basics: &mut [Variable],
    touched: &mut u64,
    step: Entering,
    line: &[Lane],
    lanes: &[u32],
) {
    let (mut taken, mut factors) = ([(); N].map(|()| <&mut [Lane]>::default()), [Lane::ZERO; N]);
    let mut passed = 0;
    for k in 0..N {
        let row = take_row(touched);
        (taken[k], rows) = rows[(row - passed) * line.len()..].split_at_mut(line.len());
        (factors[k], passed) = (Lane::splat(Lane::get(taken[k], step.column)), row + 1);
        step.follow(&mut basics[row], factors[k].0[0]);
    }
    for &lane in lanes {
        let entry = line[lane as usize];
        for k in 0..N {
            taken[k][lane as usize] = taken[k][lane as usize] + factors[k] * entry;
        }
    }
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
