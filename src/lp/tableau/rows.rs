//! Removes rows from the tableau while they are slack, and adds them back.

use super::{Lane, Tableau, Variable, largest_size};
use crate::lp::tolerance::CANCELLED;
use crate::lp::{Entry, violation};

impl Tableau {
    /// Drops the rows whose variables `is_idle` names, which must not be watched. Other rows may change slots.
    #[inline(always)]
    pub fn remove_rows(&mut self, is_idle: impl Fn(&Variable) -> bool) {
        for slot in (self.width..self.variables.len()).rev() {
            if is_idle(&self.variables[slot]) {
                let (start, rest) = (self.line_of(slot) * self.stride, self.cells.len() - self.stride);
                self.watched.place(&self.variables[self.variables.len() - 1], slot);
                self.variables.swap_remove(slot);
                self.cells.copy_within(rest.., start);
                self.cells.truncate(rest);
            }
        }
    }

    /// Drops the last row if no column moves it and it is within its bounds.
    #[inline(always)]
    pub fn drop_last_row_if_idle(&mut self) {
        let (start, last) = (self.cells.len() - self.stride, self.variables[self.variables.len() - 1]);
        if largest_size(&self.cells[start..]) <= CANCELLED && violation(last.value, last.lower, last.upper) == 0.0 {
            self.variables.pop();
            self.cells.truncate(start);
        }
    }

    /// Adds a basic variable, the sum of `terms`. `find` gives each one's slot, or a constant's size and error.
    #[inline(always)]
    pub fn add_row(
        &mut self,
        mut variable: Variable,
        terms: &[Entry],
        find: impl Fn(u32, &[Variable]) -> Result<usize, [f64; 2]>,
    ) {
        let start = self.cells.len();
        self.cells.resize(start + self.stride, Lane::ZERO);
        self.operations = self.operations.max(terms.len() as f64 + 2.0);
        for &(id, coefficient) in terms {
            let slot = find(id, &self.variables);
            variable.magnitude += coefficient.abs()
                * slot.map_or_else(|[size, error]| size + error / self.rounding(), |slot| self.magnitude_as_term(slot));
            let Ok(slot) = slot else { continue };
            if slot < self.width {
                *Lane::at(&mut self.cells[start..], slot) += coefficient * self.variables[slot].direction();
                continue;
            }
            let source = self.line_of(slot) * self.stride;
            let (old, new) = self.cells.split_at_mut(start);
            for (cell, &lane) in new.iter_mut().zip(&old[source..]) {
                *cell = *cell + Lane::splat(coefficient) * lane;
            }
        }
        self.variables.push(variable);
    }
}
