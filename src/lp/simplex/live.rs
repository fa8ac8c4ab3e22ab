//! The rows over only the live columns: those that are not fixed at zero. No other column matters to a pivot row or a proof.
//!
//! The rows are rebuilt only once that has paid for itself. Meanwhile they keep columns that have died, and columns that
//! have come to life are read one by one.

use std::sync::Arc;

use crate::lp::{Entry, Matrix};

#[derive(Clone, Debug, Default)]
pub struct Live {
    rows: Arc<Matrix>,
    /// The columns in `rows`, and then the late ones. Every live column is here.
    columns: Vec<u32>,
    first_late: usize,
    is_listed: Vec<bool>,
    /// Entries of the live columns, and of the late ones.
    entries: usize,
    late_entries: usize,
    /// Entries read in vain since the rows were built.
    waste: usize,
}

impl Live {
    /// Starts from all columns, sharing their rows.
    pub fn new(rows: &Arc<Matrix>, width: usize, live_entries: usize) -> Self {
        let (columns, is_listed) = ((0..width as u32).collect(), vec![true; width]);
        Self { rows: rows.clone(), columns, first_late: width, is_listed, entries: live_entries, ..Self::default() }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.rows.clone_from(&other.rows);
        self.columns.clone_from(&other.columns);
        self.is_listed.clone_from(&other.is_listed);
        (self.first_late, self.waste) = (other.first_late, other.waste);
        (self.entries, self.late_entries) = (other.entries, other.late_entries);
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Entry] {
        self.rows.line(row)
    }

    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// The columns that the rows have.
    pub fn early(&self) -> &[u32] {
        &self.columns[..self.first_late]
    }

    pub fn late(&self) -> &[u32] {
        &self.columns[self.first_late..]
    }

    pub fn has(&self, column: usize) -> bool {
        self.is_listed[column]
    }

    pub fn entries(&self) -> usize {
        self.entries
    }

    /// Notes that a column with `length` entries has come to life or died.
    pub fn set(&mut self, column: usize, length: usize, is_live: bool) {
        self.entries = if is_live { self.entries + length } else { self.entries - length };
        if is_live && !std::mem::replace(&mut self.is_listed[column], true) {
            self.columns.push(column as u32);
            self.late_entries += length + 6;
        }
    }

    /// Notes a pass over `read` entries of the rows, and over the late columns. Returns the entries of both.
    pub fn note_pass(&mut self, read: usize) -> usize {
        let dead = (self.rows.nonzeros() + self.late_entries).saturating_sub(self.entries + 6 * self.late().len());
        // A few dead columns are not worth the memory of a copy.
        let dead = if 8 * dead > self.entries { dead } else { 0 };
        self.waste += self.late_entries + read * dead / (self.rows.nonzeros() + self.late_entries + 1);
        read + self.late_entries
    }

    /// The entries that a rebuild would read or write.
    pub fn rebuild_cost(&self) -> usize {
        200 + 5 * self.entries + self.is_listed.len() + 2 * self.rows.len()
    }

    pub fn needs_rebuild(&self) -> bool {
        self.waste > self.rebuild_cost()
    }

    pub fn rebuild(&mut self, columns: &Matrix, is_live: impl Fn(usize) -> bool) {
        self.is_listed.iter_mut().enumerate().for_each(|(column, is_listed)| *is_listed = is_live(column));
        self.columns.clear();
        self.columns.extend((0..self.is_listed.len() as u32).filter(|&column| self.is_listed[column as usize]));
        let height = self.rows.len();
        if Arc::get_mut(&mut self.rows).is_none() {
            self.rows = Arc::default();
        }
        let lines = self.columns.iter().map(|&column| (column as usize, columns.line(column as usize)));
        Arc::make_mut(&mut self.rows).fill_transposed(lines, height);
        (self.first_late, self.late_entries, self.waste) = (self.columns.len(), 0, 0);
        debug_assert_eq!(self.entries, self.rows.nonzeros());
    }
}
