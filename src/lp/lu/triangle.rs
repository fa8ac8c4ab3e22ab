//! A triangular factor by column, without its diagonal.

use crate::lp::Matrix;

/// A sparse solve mispredicts a branch at the end of each short column. With many nonzeros it is faster to stream through
/// all entries in one loop, so each entry also stores its column.
#[derive(Clone, Debug, Default)]
pub struct Triangle {
    pub columns: Matrix,
    column_of_entry: Vec<u32>,
    /// No entry has its row or column before this.
    pub first: usize,
}

impl Triangle {
    /// To be called once `columns` is complete.
    pub fn finish(&mut self) {
        self.columns.list_lines_of_entries(&mut self.column_of_entry);
        self.first = self.entries().map(|(row, column, _)| row.min(column)).min().unwrap_or(self.columns.len());
    }

    /// The row, column and value of each entry, column by column.
    #[inline(always)]
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (usize, usize, f64)> {
        let entries = self.columns.entries().iter().zip(&self.column_of_entry);
        entries.map(|(&(row, value), &column)| (row as usize, column as usize, value))
    }

    /// The work of a stream through the entries, and of finding the nonzeros afterwards.
    pub fn stream_work(&self) -> usize {
        3 * self.columns.nonzeros() / 2 + self.columns.len() - self.first
    }
}
