//! A running bound on all that rounding has done to the tableau, by backward error analysis (Wilkinson, 1963).
//!
//! An error in a row counts as a small shift of that row's basic variable. So for every true point there is a shifted one
//! that meets the stored tableau exactly, and a pivot only adds to the shifts, however small its entry. Each variable's
//! shift is at most [`Tableau::rounding`] times its `magnitude`. For a basic variable, the magnitude is also at least
//! `|value| + sum of |entry| * range`, which bounds what the next operation on its row can round off.

use super::{FIRST_ROW, Lane, MAGNITUDE, Tableau, Variable};
use crate::lp::Simplex;
use crate::lp::tolerance::tableau::{LOOSE, NOISE};

/// The operations that a new tableau counts as having behind it. They cover the few roundings of a single use.
const FIRST_OPERATIONS: f64 = 8.0;

/// What the point and the columns of a new tableau miss one row of the program by.
#[derive(Clone, Copy, Default)]
struct Residual {
    at_point: f64,
    /// The size of the terms behind it and behind the columns' residuals, and how many they are.
    size: f64,
    terms: f64,
}

impl Tableau {
    /// The share of a magnitude that may be error. Each operation on a row rounds twice, by half an epsilon at most.
    #[inline(always)]
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * self.operations
    }

    /// How far a true point may be from what the row in `slot` says of it, when its entries up to `NOISE` count as zero.
    #[inline(always)]
    pub fn error(&self, slot: usize) -> f64 {
        let (mut shifts, mut noise) = (Lane::ZERO, Lane::ZERO);
        for ((&entry, &magnitude), &range) in self.row(slot).iter().zip(self.line(MAGNITUDE)).zip(self.ranges()) {
            let size = entry.abs();
            shifts = shifts + size * magnitude;
            noise = noise + (size * range).where_greater(Lane::splat(2.0 * NOISE), size);
        }
        self.rounding() * (self.variables[slot].magnitude + shifts.sum()) + noise.sum()
    }

    /// How far the cost of a true point may be under what the reduced costs say of it.
    #[inline(always)]
    pub fn cost_error(&self) -> f64 {
        self.rounding() * (self.cost_magnitude + weighted_size(self.reduced_costs(), self.line(MAGNITUDE)))
    }

    /// What the variable in `slot` adds to the magnitude of a new line, for each unit of its coefficient.
    #[inline(always)]
    pub(super) fn magnitude_as_term(&self, slot: usize) -> f64 {
        let Variable { magnitude, value, .. } = self.variables[slot];
        if slot < self.width { magnitude + value.abs() + Lane::get(self.ranges(), slot) } else { magnitude }
    }

    /// Sets the magnitudes of a new tableau. Nothing is assumed of the factors that filled it: what it misses a row of the
    /// program by is measured, and counts as a shift of that row's logical variable. False if the errors are large already.
    pub(super) fn measure_errors(&mut self, simplex: &mut Simplex, row_of: &[Option<usize>]) -> bool {
        self.operations = FIRST_OPERATIONS;
        for slot in self.width..self.variables.len() {
            self.variables[slot].magnitude =
                self.variables[slot].value.abs() + weighted_size(self.row(slot), self.ranges());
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
        let reduced = self.reduced_costs();
        self.cost_magnitude =
            self.objective.abs() + weighted_size(reduced, self.ranges()) + weighted_size(reduced, self.line(MAGNITUDE));
        self.variables.iter().all(|variable| self.rounding() * variable.magnitude <= LOOSE)
            && self.is_tight(self.bound())
    }

    /// For each row of the program, as a magnitude. Zero for a slack row that the tableau has left out.
    fn residuals(&self, simplex: &Simplex, row_of: &[Option<usize>]) -> Vec<f64> {
        let (width, mut places) = (simplex.width(), vec![Some(0); simplex.height()]);
        for (&basic, _) in simplex.basis().iter().zip(row_of).filter(|item| item.1.is_none()) {
            places[basic as usize - width] = None;
        }
        let count = places.iter_mut().flatten().enumerate().map(|(place, own)| *own = place).count();
        let (mut residuals, mut lines) = (vec![Residual::default(); count], vec![Lane::ZERO; count * self.stride]);
        let entries = |id: usize| simplex.column(id).iter().filter_map(|&(row, a)| Some((places[row as usize]?, a)));
        for (id, &value) in simplex.values().iter().enumerate().filter(|item| *item.1 != 0.0) {
            for (place, entry) in entries(id) {
                let Residual { at_point, size, terms } = &mut residuals[place];
                (*at_point, *size, *terms) = (*at_point + entry * value, *size + (entry * value).abs(), *terms + 1.0);
            }
        }
        for (slot, variable) in self.variables.iter().enumerate() {
            for (place, entry) in entries(variable.id as usize) {
                let (line, residual) = (&mut lines[place * self.stride..][..self.stride], &mut residuals[place]);
                if slot < self.width {
                    *Lane::at(line, slot) += entry * variable.direction();
                    residual.size += entry.abs() * Lane::get(self.ranges(), slot);
                    continue;
                }
                line.iter_mut().zip(self.row(slot)).for_each(|(sum, &lane)| *sum = *sum + Lane::splat(entry) * lane);
                (residual.size, residual.terms) =
                    (residual.size + entry.abs() * variable.magnitude, residual.terms + 1.0);
            }
        }
        let magnitude = |place: usize| {
            let Residual { at_point, size, terms } = residuals[place];
            let along_columns = weighted_size(&lines[place * self.stride..][..self.stride], self.ranges());
            (at_point.abs() + along_columns + 0.5 * f64::EPSILON * (terms + 1.0) * size) / self.rounding()
        };
        places.iter().map(|place| place.map_or(0.0, magnitude)).collect()
    }

    /// Before the fixed columns are dropped: their shifts go to the variables that they move. `shifted` is room to work in.
    #[inline(always)]
    pub(super) fn pass_on_shifts(&mut self, shifted: &mut Vec<u32>) {
        shifted.clear();
        for (lane, (&magnitude, &range)) in self.line(MAGNITUDE).iter().zip(self.ranges()).enumerate() {
            let mut columns = magnitude.greater_bits(Lane::ZERO) & !range.greater_bits(Lane::ZERO);
            while columns != 0 {
                shifted.push((lane * Lane::WIDTH) as u32 + columns.trailing_zeros());
                columns &= columns - 1;
            }
        }
        let (head, rows) = self.cells.split_at(FIRST_ROW * self.stride);
        let (columns, basics) = self.variables.split_at_mut(self.width);
        let moved = |line: &[Lane]| -> f64 {
            shifted.iter().map(|&at| Lane::get(line, at as usize).abs() * columns[at as usize].magnitude).sum()
        };
        self.cost_magnitude += moved(head);
        for (basic, row) in basics.iter_mut().zip(rows.chunks_exact(self.stride)) {
            basic.magnitude += moved(row);
        }
    }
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
