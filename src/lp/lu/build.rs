//! Factorisation in four stages: logical (slack) columns, column singletons, row singletons, and the remaining kernel.

use super::kernel::Kernel;
use super::triangle::Triangle;
use super::{NONE, Triangles};
use crate::lp::tolerance::SINGULAR;
use crate::lp::{Entry, Matrix};

/// Workspace, kept for its allocations. A clone starts empty.
#[derive(Debug, Default)]
pub struct Builder {
    structural: Vec<u32>,
    /// The structural columns over the rows that no logical one covers, and the transpose of that.
    by_column: Matrix,
    by_row: Matrix,
    /// Entries left in each of those columns and rows, or `NONE` once it has been pivoted.
    column_counts: Vec<u32>,
    row_counts: Vec<u32>,
    ready: Vec<u32>,
    pub kernel: Kernel,
}

impl Clone for Builder {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Builder {
    pub(super) fn build(
        &mut self,
        columns: &Matrix,
        rows: usize,
        basis: &mut Vec<u32>,
        triangles: &mut Triangles,
        reciprocals: &mut Vec<f64>,
    ) {
        let Self { structural, by_column, by_row, column_counts, row_counts, ready, kernel } = self;
        let first_logical = (columns.len() - rows) as u32;
        structural.clear();
        structural.extend(basis.iter().filter(|&&j| j < first_logical));
        basis.retain(|&j| j >= first_logical);
        triangles.start(rows, basis.iter().map(|&j| j - first_logical));
        reciprocals.clear();
        reciprocals.resize(basis.len(), -1.0);

        by_column.clear();
        for &j in structural.iter() {
            by_column.push_line_where(columns.line(j as usize), |row| triangles.is_open(row));
        }
        by_column.transpose_into(rows, by_row);
        for (counts, matrix) in [(&mut *column_counts, &*by_column), (&mut *row_counts, &*by_row)] {
            counts.clear();
            counts.extend(matrix.lines().map(|line| line.len() as u32));
        }
        let mut take = |column: usize, row: usize, pivot: f64| {
            triangles.push_singleton(columns.line(structural[column] as usize), row, pivot);
            reciprocals.push(1.0 / pivot);
            basis.push(structural[column]);
        };
        peel([by_column, by_row], column_counts, row_counts, ready, &mut take);
        peel([by_row, by_column], row_counts, column_counts, ready, |row, column, pivot| take(column, row, pivot));

        let (peeled, mut kernel_work) = (basis.len() as u32, 0);
        if column_counts.iter().any(|&count| count != NONE) {
            kernel.load(by_column, column_counts, row_counts);
            while let Some((column, row, pivot)) = kernel.eliminate_next() {
                let line = columns.line(structural[column] as usize);
                let outer = line.iter().filter(|entry| triangles.slot_of_row[entry.0 as usize] < peeled);
                for &(row, value) in outer.chain(kernel.upper(column)) {
                    triangles.upper.columns.push_entry(triangles.slot_of_row[row as usize] as usize, value);
                }
                triangles.push_pivot(row, kernel.lower());
                reciprocals.push(1.0 / pivot);
                basis.push(structural[column]);
            }
            kernel_work = kernel.work;
        }
        for row in 0..rows {
            if basis.len() < rows && triangles.is_open(row) {
                triangles.push_pivot(row, &[]);
                reciprocals.push(-1.0);
                basis.push(first_logical + row as u32);
            }
        }
        triangles.finish();
        let entries = triangles.lower.columns.nonzeros() + triangles.upper.columns.nonzeros() + by_column.nonzeros();
        triangles.work = 600 + 24 * rows + 100 * structural.len() + 18 * entries + kernel_work;
    }
}

impl Triangles {
    fn start(&mut self, rows: usize, logical_rows: impl Iterator<Item = u32>) {
        self.row_of_slot.clear();
        self.row_of_slot.extend(logical_rows);
        self.logicals = self.row_of_slot.len();
        self.slot_of_row.clear();
        self.slot_of_row.resize(rows, NONE);
        (0..).zip(&self.row_of_slot).for_each(|(slot, &row)| self.slot_of_row[row as usize] = slot);
        self.lower.columns.reset(self.logicals);
        self.upper.columns.reset(self.logicals);
        self.lower_columns.clear();
        self.lower_columns.resize(rows.div_ceil(64), 0);
    }

    #[inline(always)]
    fn is_open(&self, row: usize) -> bool {
        self.slot_of_row[row] == NONE
    }

    /// Ends a column of L and of U. The entries of L are indexed by row, not yet by slot.
    #[inline(always)]
    fn push_pivot(&mut self, row: usize, lower: &[Entry]) {
        let slot = self.row_of_slot.len();
        self.slot_of_row[row] = slot as u32;
        self.row_of_slot.push(row as u32);
        self.upper.columns.push_line([]);
        self.lower.columns.push_line(lower.iter().copied());
        self.lower_columns[slot / 64] |= u64::from(!self.lower.columns.line(slot).is_empty()) << (slot % 64);
    }

    /// Adds a column that no earlier one changes.
    fn push_singleton(&mut self, column: &[Entry], row: usize, pivot: f64) {
        for &(other, value) in column {
            match self.slot_of_row[other as usize] {
                NONE if other as usize == row => {}
                NONE => self.lower.columns.push_entry(other as usize, value / pivot),
                slot => self.upper.columns.push_entry(slot as usize, value),
            }
        }
        self.push_pivot(row, &[]);
    }

    fn finish(&mut self) {
        let rows = self.slot_of_row.len();
        debug_assert_eq!(self.row_of_slot.len(), rows);
        self.lower.columns.renumber(&self.slot_of_row);
        self.lower.columns.transpose_into(rows, &mut self.lower_by_row);
        self.inner.columns.reset(self.logicals);
        (self.logicals..rows).for_each(|slot| {
            self.inner.columns.push_line_where(self.upper.columns.line(slot), |row| row >= self.logicals)
        });
        self.upper.columns.transpose_into(rows, &mut self.upper_by_row);
        [&mut self.lower, &mut self.upper, &mut self.inner].into_iter().for_each(Triangle::finish);
    }
}

/// Repeatedly pivots on singleton lines, removing the line that crosses each at its entry.
fn peel(
    [lines, crossing]: [&Matrix; 2],
    counts: &mut [u32],
    cross: &mut [u32],
    ready: &mut Vec<u32>,
    mut take: impl FnMut(usize, usize, f64),
) {
    ready.extend((0..counts.len() as u32).filter(|&line| counts[line as usize] == 1));
    while let Some(line) = ready.pop() {
        let left = lines.line(line as usize).iter().find(|entry| cross[entry.0 as usize] != NONE);
        let Some(&(partner, pivot)) = left.filter(|entry| entry.1.abs() > SINGULAR) else { continue };
        (counts[line as usize], cross[partner as usize]) = (NONE, NONE);
        take(line as usize, partner as usize, pivot);
        for &(other, _) in crossing.line(partner as usize) {
            let count = &mut counts[other as usize];
            *count -= u32::from(*count != NONE);
            if *count == 1 {
                ready.push(other);
            }
        }
    }
}
