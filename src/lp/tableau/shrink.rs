//! Removes fixed columns and redundant rows.

use super::{Extent, FIRST_ROW, Lane, Tableau, Variable};
use crate::lp::tolerance::tableau::SAFE_PIVOT;

impl Tableau {
    /// Copies `other` without its fixed columns, and without the rows whose slots `is_spent` names. Each variable left
    /// out goes to `dropped`.
    #[inline(always)]
    pub fn shrink_from(
        &mut self,
        other: &mut Tableau,
        live: &mut Vec<u32>,
        is_spent: impl Fn(usize) -> bool,
        mut dropped: impl FnMut(&Variable),
    ) {
        other.pass_on_shifts(live, &is_spent);
        #[cfg(debug_assertions)]
        self.history.clone_from(&other.history);
        self.skipped = other.skipped;
        self.variables.clear();
        live.clear();
        self.watched = other.watched;
        for (slot, variable) in other.variables.iter().enumerate() {
            let is_idle = if slot < other.width { variable.lower == variable.upper } else { is_spent(slot) };
            if is_idle && !other.watched.contains(variable) {
                dropped(variable);
                #[cfg(debug_assertions)]
                self.history.dropped.push(*variable);
                continue;
            }
            self.watched.place(variable, self.variables.len());
            self.variables.push(*variable);
            live.push(slot as u32);
        }
        self.width = live.partition_point(|&slot| (slot as usize) < other.width);
        self.stride = self.width.div_ceil(Lane::WIDTH).max(1);
        (self.objective, self.cost_magnitude, self.operations) =
            (other.objective, other.cost_magnitude, other.operations);
        let (columns, rows) = live.split_at(self.width);
        let (full, rest) = columns.as_chunks::<{ Lane::WIDTH }>();
        self.cells.resize((FIRST_ROW + rows.len()) * self.stride, Lane::ZERO);
        let mut targets = &mut self.cells[..];
        for line in 0..FIRST_ROW + rows.len() {
            let source =
                other.line(if line < FIRST_ROW { line } else { other.line_of(rows[line - FIRST_ROW] as usize) });
            let target;
            (target, targets) = targets.split_at_mut(self.stride);
            target[self.stride - 1] = Lane::ZERO;
            for (lane, chunk) in target.iter_mut().zip(full) {
                for (cell, &column) in lane.0.iter_mut().zip(chunk) {
                    *cell = Lane::get(source, column as usize);
                }
            }
            for (cell, &column) in target[self.stride - 1].0.iter_mut().zip(rest) {
                *cell = Lane::get(source, column as usize);
            }
        }
    }

    /// Pivots a fixed basic variable out, so that its column can be dropped. The solution does not change.
    #[inline(always)]
    pub fn retire(&mut self, slot: usize, extents: &[Extent], scratch: &mut [Lane]) -> bool {
        let (scratch, mut best, mut largest) = (&mut scratch[..self.stride], None, 0.0);
        for sign in [1.0, -1.0] {
            self.fill_inverse_ratios(slot, sign, scratch);
            let Some(column) = Self::choose_entering(scratch) else { continue };
            if Lane::get(self.row(slot), column).abs() > SAFE_PIVOT && Lane::get(scratch, column) > largest {
                (best, largest) = (Some(column), Lane::get(scratch, column));
            }
        }
        let Some(column) = best else { return false };
        self.pivot(slot, column, false, extents, scratch);
        true
    }
}
