//! FTRAN and BTRAN. Each triangular solve is hypersparse, nonzero by nonzero, or *streams* through all entries if the
//! vector already has many.

use super::Factor;
use super::triangle::Triangle;
use super::vector::Vector;
use crate::lp::Entry;
use crate::lp::matrix::dot;
use crate::lp::tolerance::DROP;

/// The work of a solve for each slot that it visits, and for each entry that it reads.
const SLOT_WORK: usize = 14;
const ENTRY_WORK: usize = 2;
/// The expected work for each nonzero at the start of a solve, including the fill-in that it causes.
const NONZERO_WORK: usize = 32;

#[inline(always)]
fn is_worth_streaming(rhs: &Vector, triangle: &Triangle) -> bool {
    NONZERO_WORK * rhs.count(triangle.first) > triangle.stream_work()
}

/// One step of a solve with U, unless the value is noise or its slot is retired. Returns its work.
#[inline(always)]
fn eliminate(rhs: &mut Vector, value: f64, reciprocal: f64, column: &[Entry], visit: impl FnOnce(f64)) -> usize {
    if value.abs() <= DROP || reciprocal == 0.0 {
        return 0;
    }
    rhs.add_line(column, -value * reciprocal);
    visit(value * reciprocal);
    SLOT_WORK + ENTRY_WORK * column.len()
}

impl Factor {
    /// Adds `factor` times a column of the matrix to the right-hand side for [`Factor::solve`].
    #[inline]
    pub fn load(&mut self, column: &[Entry], factor: f64) {
        let slots = &self.triangles.slot_of_row[..];
        column.iter().for_each(|&(row, value)| self.rhs.add(slots[row as usize] as usize, factor * value));
        self.work += 2 * ENTRY_WORK * column.len();
    }

    /// Visits the nonzeros of the solution, by slot.
    #[inline]
    pub fn solve(&mut self, visit: impl FnMut(usize, f64)) {
        self.solve_lower();
        self.solve_upper::<false>(visit);
    }

    /// FTRAN for an entering column. Keeps its spike for the next update.
    pub fn solve_entering(&mut self, column: &[Entry], solution: &mut Vec<Entry>) {
        self.load(column, 1.0);
        self.solve_lower();
        self.spike.clear();
        self.rhs.for_each(|slot, value| {
            if value.abs() > DROP && self.reciprocals[slot] != 0.0 {
                self.spike.push((slot as u32, value));
            }
        });
        solution.clear();
        self.solve_upper::<false>(|slot, value| solution.push((slot as u32, value)));
    }

    /// Gives the solution at the slots of `wanted` only. Most slots of a large basis hold logical columns, on which no other
    /// depends, so those are computed row by row as wanted; or not at all, where a row is too long to be worth it.
    pub fn solve_at(&mut self, wanted: &[Entry], solution: &mut Vec<Option<f64>>) {
        let (mut dense, mut nonzeros) = (std::mem::take(&mut self.dense), std::mem::take(&mut self.nonzeros));
        dense.resize(self.slots(), 0.0);
        self.solve_lower();
        self.solve_upper::<true>(|slot, value| {
            dense[slot] = value;
            nonzeros.push(slot as u32);
        });
        let (triangles, longest, mut work) = (&*self.triangles, 64 + 4 * nonzeros.len(), 0);
        solution.clear();
        solution.extend(wanted.iter().map(|entry| entry.0 as usize).map(|slot| {
            let row = if slot < triangles.logicals { triangles.upper_by_row.line(slot) } else { &[] };
            (row.len() <= longest).then(|| {
                work += SLOT_WORK / 2 + row.len();
                dense[slot] + dot(row, &dense)
            })
        }));
        nonzeros.drain(..).for_each(|slot| dense[slot as usize] = 0.0);
        (self.dense, self.nonzeros) = (dense, nonzeros);
        self.work += work;
    }

    fn solve_lower(&mut self) {
        let (triangles, mut work) = (&*self.triangles, 3 * self.rhs.words());
        let lower = &triangles.lower;
        if is_worth_streaming(&self.rhs, lower) {
            self.rhs.stream(lower.first..lower.columns.len(), |values| {
                lower.entries().for_each(|(row, column, entry)| values[row] -= entry * values[column]);
            });
            work += lower.stream_work();
        } else {
            self.rhs.sweep_up(triangles.lower_columns.iter().copied(), |rhs, slot| {
                let (value, line) = (rhs.get(slot), lower.columns.line(slot));
                if value.abs() > DROP {
                    rhs.add_line(line, -value);
                    work += SLOT_WORK + ENTRY_WORK * line.len();
                }
            });
        }
        if !self.is_fresh() {
            let mut wanted = 0;
            self.rhs.for_each(|slot, _| wanted |= self.etas.readers(slot));
            let extra = ENTRY_WORK * self.etas.substitute(&mut self.rhs, wanted, |_, value| value);
            self.update_work += extra;
            work += extra;
        }
        self.work += work;
    }

    #[inline(always)]
    fn solve_upper<const INNER: bool>(&mut self, mut visit: impl FnMut(usize, f64)) {
        let Self { triangles, reciprocals, spikes, rhs, .. } = self;
        let (upper, reciprocals) = (if INNER { &triangles.inner } else { &triangles.upper }, &reciprocals[..]);
        let (rows, mut work, mut extra) = (upper.columns.len(), 3 * rhs.words(), 0);
        rhs.drain_down(rows, |rhs, slot, value| {
            extra += eliminate(rhs, value, reciprocals[slot], spikes.line(slot - rows), |value| visit(slot, value));
        });
        if is_worth_streaming(rhs, upper) {
            rhs.stream(upper.first..rows, |values| {
                let reciprocals = &reciprocals[..rows];
                let values = &mut values[..rows];
                for (row, column, entry) in upper.entries().rev() {
                    values[row] -= entry * reciprocals[column] * values[column];
                }
            });
            work += upper.stream_work();
        } else {
            rhs.drain_down(triangles.logicals, |rhs, slot, value| {
                work += eliminate(rhs, value, reciprocals[slot], upper.columns.line(slot), |value| visit(slot, value));
            });
        }
        rhs.drain(|slot, value| {
            work += SLOT_WORK / 3;
            if value.abs() > DROP && reciprocals[slot] != 0.0 {
                visit(slot, value * reciprocals[slot]);
            }
        });
        self.update_work += extra / 2;
        self.work += work + extra;
    }

    /// Solves with the transpose, for a solution that is likely to be dense. `rhs` is by slot, and the nonzeros of the
    /// solution are visited by row.
    #[inline]
    pub fn solve_transposed(&mut self, rhs: impl Iterator<Item = (usize, f64)>, visit: impl FnMut(usize, f64)) {
        debug_assert!(self.rhs.is_zero());
        rhs.for_each(|(slot, value)| self.rhs.set(slot, value));
        let (logicals, rows) = (self.triangles.logicals, self.triangles.row_of_slot.len());
        self.sweep_upper_transposed(logicals);
        let (inner, reciprocals) = (&self.triangles.inner, &self.reciprocals[..rows]);
        self.rhs.stream(inner.first..rows, |values| {
            inner.entries().for_each(|(row, column, entry)| values[column] -= entry * reciprocals[row] * values[row]);
            values[logicals..]
                .iter_mut()
                .zip(&reciprocals[logicals..])
                .for_each(|(value, reciprocal)| *value *= reciprocal);
        });
        self.work += inner.stream_work();
        self.solve_spikes_transposed(u64::MAX);
        self.solve_lower_transposed(visit);
    }

    /// BTRAN for a leaving slot: visits its row of the basis inverse, and keeps its eta for the next update.
    #[inline]
    pub fn solve_leaving(&mut self, slot: usize, visit: impl FnMut(usize, f64)) {
        debug_assert!(self.rhs.is_zero());
        self.rhs.set(slot, 1.0);
        let rows = self.triangles.row_of_slot.len();
        let wanted = self.sweep_upper_transposed(rows);
        self.solve_spikes_transposed(slot.checked_sub(rows).map_or(wanted, |update| 1 << (update % 64)));
        self.solve_lower_transposed(visit);
    }

    /// Solves for the slots before `end`. Returns a bit mask of the spikes that have entries in them.
    fn sweep_upper_transposed(&mut self, end: usize) -> u64 {
        let Self { triangles, reciprocals, spikes, rhs, eta, .. } = self;
        let (mut wanted, mut work) = (0, 2 * rhs.words());
        eta.clear();
        let filter = std::iter::repeat_n(u64::MAX, end / 64).chain([(1 << (end % 64)) - 1]);
        rhs.sweep_up(filter, |rhs, slot| {
            let value = rhs.take(slot);
            if value.abs() > DROP && reciprocals[slot] != 0.0 {
                let (value, line) = (value * reciprocals[slot], triangles.upper_by_row.line(slot));
                rhs.set(slot, value);
                rhs.add_line(line, -value);
                eta.push((slot as u32, value));
                wanted |= spikes.readers(slot);
                work += SLOT_WORK + ENTRY_WORK * line.len();
            }
        });
        self.work += work;
        wanted
    }

    fn solve_spikes_transposed(&mut self, wanted: u64) {
        let read = self.spikes.substitute(&mut self.rhs, wanted, |slot, value| {
            if self.reciprocals[slot] != 0.0 {
                self.eta.push((slot as u32, value * self.reciprocals[slot]));
            }
            value * self.reciprocals[slot]
        });
        self.update_work += ENTRY_WORK * read;
        self.work += ENTRY_WORK * read;
    }

    #[inline(always)]
    fn solve_lower_transposed(&mut self, mut visit: impl FnMut(usize, f64)) {
        let Self { triangles, etas, rhs, .. } = self;
        let (lower, rows, mut work, mut extra) = (&triangles.lower, triangles.row_of_slot.len(), 3 * rhs.words(), 0);
        rhs.drain_down(rows, |rhs, slot, value| {
            if value.abs() > DROP {
                rhs.add_line(etas.line(slot - rows), -value);
                extra += SLOT_WORK + ENTRY_WORK * etas.line(slot - rows).len();
            }
        });
        if is_worth_streaming(rhs, lower) {
            rhs.stream(lower.first..rows, |values| {
                lower.entries().rev().for_each(|(row, column, entry)| values[column] -= entry * values[row]);
            });
            work += lower.stream_work();
        } else {
            rhs.drain_down(lower.first, |rhs, slot, value| {
                if value.abs() > DROP {
                    rhs.add_line(triangles.lower_by_row.line(slot), -value);
                    work += SLOT_WORK + ENTRY_WORK * triangles.lower_by_row.line(slot).len();
                    visit(triangles.row_of_slot[slot] as usize, value);
                }
            });
        }
        rhs.drain(|slot, value| {
            work += SLOT_WORK / 3;
            if value.abs() > DROP {
                visit(triangles.row_of_slot[slot] as usize, value);
            }
        });
        self.update_work += extra;
        self.work += work + extra;
    }
}
