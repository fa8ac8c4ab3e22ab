//! A running bound on the tableau's rounding errors, by backward error analysis (Wilkinson, 1963).
//!
//! An error in a row counts as a small *shift* of its basic variable. So every exact solution has a shifted one that
//! satisfies the stored tableau exactly, and a pivot only adds to the shifts, however small its entry. For each variable,
//! `|shift| <= rounding() * magnitude`. For a basic one, also `magnitude >= |value| + sum |entry| * range`, which bounds
//! the rounding error of the next operation on its row.

use super::{Extent, FIRST_ROW, Lane, MAGNITUDE, RANGE, Tableau, Variable};
use crate::lp::tolerance::tableau::{LOOSE, NOISE};
use crate::lp::{Matrix, Simplex};

/// The operation count of a new tableau. It covers the few roundings of a single use.
const FIRST_OPERATIONS: f64 = 8.0;

/// The residual of a new tableau's solution in one row of the LP.
#[derive(Clone, Copy, Default)]
struct Residual {
    at_point: f64,
    /// The absolute sum of the terms in it and in the columns' residuals, and their number.
    size: f64,
    terms: f64,
}

impl Tableau {
    /// The relative error bound. Each operation on a row rounds twice, by half an epsilon at most.
    #[inline(always)]
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * self.operations
    }

    /// A bound on the error of the basic variable in `slot`, when its row's entries up to `NOISE` count as zero.
    #[inline(always)]
    pub fn error(&self, slot: usize) -> f64 {
        let (mut shifts, mut noise) = (Lane::ZERO, Lane::ZERO);
        for ((&entry, &magnitude), &range) in self.row(slot).iter().zip(self.line(MAGNITUDE)).zip(self.ranges()) {
            let size = entry.abs();
            shifts = shifts + size * magnitude;
            noise = noise + (size * range).where_greater(Lane::splat(2.0 * NOISE), size);
        }
        self.rounding() * (self.variables[slot].magnitude + shifts.sum()) + noise.sum() + self.skipped
    }

    /// How far the exact cost of a solution may be below `objective + reduced . t`.
    #[inline(always)]
    pub fn cost_error(&self) -> f64 {
        self.rounding() * (self.cost_magnitude + weighted_size(self.reduced_costs(), self.line(MAGNITUDE)))
    }

    /// What the variable in `slot` adds to the magnitude of a new line, for each unit of its coefficient.
    #[inline(always)]
    pub(super) fn magnitude_as_term(&self, slot: usize) -> f64 {
        let Variable { magnitude, value, .. } = self.variables[slot];
        magnitude
            + if slot < self.width {
                value.abs() + Lane::get(self.ranges(), slot)
            } else {
                self.skipped / self.rounding()
            }
    }

    /// Sets the magnitudes of a new tableau, and the extents of its basic variables. The LU factors that filled it are not
    /// trusted: its residual in each row of the LP is measured, and counts as a shift of that row's logical variable. False
    /// if the errors are already large.
    #[inline(always)]
    pub(super) fn measure_errors(
        &mut self,
        simplex: &mut Simplex,
        row_of: &[Option<usize>],
        extents: &mut [Extent],
    ) -> bool {
        (self.operations, self.skipped) = (FIRST_OPERATIONS, 0.0);
        for slot in self.width..self.variables.len() {
            let (reach, basic) = (weighted_size(self.row(slot), self.ranges()), &mut self.variables[slot]);
            basic.magnitude = basic.value.abs() + reach;
            extents[basic.id as usize] = [basic.value - 2.0 * reach, basic.value + 2.0 * reach];
        }
        let mut shifts = self.residuals(simplex, row_of);
        for slot in 0..self.variables.len() {
            let Some(row) = (self.variables[slot].id as usize).checked_sub(simplex.width()) else { continue };
            self.variables[slot].magnitude += std::mem::take(&mut shifts[row]);
            if slot < self.width {
                *self.cell(MAGNITUDE, slot) = self.variables[slot].magnitude;
            }
        }
        // The logical variable of an equation has no column here, so its shift goes to the rows that it would move.
        for (row, &shift) in shifts.iter().enumerate().filter(|item| *item.1 != 0.0) {
            simplex.visit_column(simplex.width() + row, |position, entry| {
                if let Some(moved) = row_of[position] {
                    self.variables[self.width + moved].magnitude += entry.abs() * shift;
                }
            });
        }
        for slot in self.width..self.variables.len() {
            let (error, [least, greatest]) = (2.0 * self.error(slot), &mut extents[self.variables[slot].id as usize]);
            (*least, *greatest) = (*least - error, *greatest + error);
        }
        let reduced = self.reduced_costs();
        self.cost_magnitude =
            self.objective.abs() + weighted_size(reduced, self.ranges()) + weighted_size(reduced, self.line(MAGNITUDE));
        self.variables.iter().all(|variable| self.rounding() * variable.magnitude <= LOOSE)
            && self.is_tight(self.bound(), 0.0)
    }

    /// The residual in each row of the LP, as a magnitude. Zero for a slack row that the tableau has left out.
    #[inline(always)]
    fn residuals(&self, simplex: &Simplex, row_of: &[Option<usize>]) -> Vec<f64> {
        let mut residuals = vec![Residual::default(); simplex.height()];
        for (id, &value) in simplex.values().iter().enumerate().filter(|item| *item.1 != 0.0) {
            for &(row, entry) in simplex.column(id) {
                let Residual { at_point, size, terms } = &mut residuals[row as usize];
                (*at_point, *size, *terms) = (*at_point + entry * value, *size + (entry * value).abs(), *terms + 1.0);
            }
        }
        let mut is_left_out = vec![false; simplex.height()];
        for (&basic, _) in simplex.basis().iter().zip(row_of).filter(|item| item.1.is_none()) {
            is_left_out[basic as usize - simplex.width()] = true;
        }
        let mut by_slot = Matrix::default();
        for variable in &self.variables {
            by_slot.push_line(
                simplex.column(variable.id as usize).iter().copied().filter(|entry| !is_left_out[entry.0 as usize]),
            );
        }
        let (by_row, mut line) = (by_slot.transposed(simplex.height()), vec![Lane::ZERO; self.stride]);
        let mut magnitudes = vec![0.0; simplex.height()];
        for row in (0..simplex.height()).filter(|&row| !is_left_out[row]) {
            let Residual { at_point, mut size, mut terms } = residuals[row];
            for (slot, entry) in by_row.line(row).iter().map(|&(slot, entry)| (slot as usize, entry)) {
                if slot < self.width {
                    *Lane::at(&mut line, slot) += entry * self.variables[slot].direction();
                    size += entry.abs() * Lane::get(self.ranges(), slot);
                    continue;
                }
                for (sum, &lane) in line.iter_mut().zip(self.row(slot)) {
                    *sum = *sum + Lane::splat(entry) * lane;
                }
                (size, terms) = (size + entry.abs() * self.variables[slot].magnitude, terms + 1.0);
            }
            let missed = at_point.abs() + weighted_size(&line, self.ranges());
            magnitudes[row] = (missed + 0.5 * f64::EPSILON * (terms + 1.0) * size) / self.rounding();
            line.fill(Lane::ZERO);
        }
        magnitudes
    }

    /// Before the fixed columns are dropped: their shifts go to the variables that they move, unless those are dropped too.
    /// `lanes` is workspace.
    #[inline(always)]
    pub(super) fn pass_on_shifts(&mut self, lanes: &mut Vec<u32>, is_dropped: impl Fn(usize) -> bool) {
        let (stride, (head, rows)) = (self.stride, self.cells.split_at(FIRST_ROW * self.stride));
        let (ranges, magnitudes) = (&head[RANGE * stride..][..stride], &head[MAGNITUDE * stride..][..stride]);
        lanes.clear();
        for lane in 0..stride {
            if of_fixed(magnitudes[lane], ranges[lane]).greater_bits(Lane::ZERO) != 0 {
                lanes.push(lane as u32);
            }
        }
        self.cost_magnitude += moved(&head[..stride], lanes, magnitudes, ranges);
        for (slot, row) in (self.width..).zip(rows.chunks_exact(stride)) {
            if !is_dropped(slot) || self.watched.contains(&self.variables[slot]) {
                self.variables[slot].magnitude += moved(row, lanes, magnitudes, ranges);
            }
        }
    }
}

#[inline(always)]
fn of_fixed(magnitudes: Lane, ranges: Lane) -> Lane {
    magnitudes.where_greater(Lane::splat(f64::MIN_POSITIVE), ranges)
}

/// The magnitude that the fixed columns in these `lanes` pass on to a line.
#[inline(always)]
fn moved(line: &[Lane], lanes: &[u32], magnitudes: &[Lane], ranges: &[Lane]) -> f64 {
    let mut sum = Lane::ZERO;
    for lane in lanes.iter().map(|&lane| lane as usize) {
        sum = sum + line[lane].abs() * of_fixed(magnitudes[lane], ranges[lane]);
    }
    sum.sum()
}

/// The sum of `|entry| * weight`.
#[inline(always)]
pub(super) fn weighted_size(line: &[Lane], weights: &[Lane]) -> f64 {
    let mut sum = Lane::ZERO;
    for (&entry, &weight) in line.iter().zip(weights) {
        sum = sum + entry.abs() * weight;
    }
    sum.sum()
}
