//! The rows of L, or the columns of U, that Forrest-Tomlin updates append. A *line* is a row or a column.

use super::vector::Vector;
use crate::lp::tolerance::DROP;
use crate::lp::{Entry, Matrix};

/// Line `k` belongs to the slot that update `k` made, and has entries in earlier slots only.
#[derive(Clone, Debug, Default)]
pub struct Border {
    lines: Matrix,
    /// For each slot, bit `k % 64` is set if line `k` has an entry there. It lets a sparse solve skip most lines.
    readers: Vec<u64>,
}

impl Border {
    pub fn reset(&mut self, slots: usize) {
        self.lines.clear();
        self.readers.clear();
        self.readers.resize(slots, 0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.lines.copy_from(&other.lines);
        self.readers.clone_from(&other.readers);
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn nonzeros(&self) -> usize {
        self.lines.nonzeros()
    }

    #[inline(always)]
    pub fn line(&self, update: usize) -> &[Entry] {
        self.lines.line(update)
    }

    #[inline(always)]
    pub fn readers(&self, slot: usize) -> u64 {
        self.readers[slot]
    }

    pub fn push(&mut self, line: &[Entry]) {
        let bit = 1 << (self.len() % 64);
        line.iter().for_each(|entry| self.readers[entry.0 as usize] |= bit);
        self.lines.push_line(line.iter().copied());
        self.readers.push(0);
    }

    /// Forward substitution over the `wanted` lines and those that depend on them. Subtracts each line's product with
    /// `rhs` from its own slot, which `finish` then turns into its final value. Returns the entries and lines read.
    #[inline(always)]
    pub fn substitute(&self, rhs: &mut Vector, mut wanted: u64, mut finish: impl FnMut(usize, f64) -> f64) -> usize {
        let (first, mut read) = (self.readers.len() - self.len(), 0);
        for block in (0..self.len()).step_by(64) {
            let mut left = u64::MAX >> (block + 64).saturating_sub(self.len());
            while wanted & left != 0 {
                let bit = (wanted & left).trailing_zeros() as usize;
                left &= !1 << bit;
                let (slot, line) = (first + block + bit, self.line(block + bit));
                let value = rhs.take(slot) - rhs.dot(line);
                read += 6 + line.len();
                if value.abs() > DROP {
                    rhs.set(slot, finish(slot, value));
                    wanted |= self.readers[slot];
                }
            }
        }
        read
    }
}
