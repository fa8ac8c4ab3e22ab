//! The LU factors of a basis, with the updates of Forrest and Tomlin (1972).
//!
//! Each basic column has a slot, and slots are in pivot order, so a slot is an index into both triangles. An update
//! retires the leaving column's slot and appends one for the entering column. Nothing else changes, so the triangles are
//! shared between copies, and a copy costs only as much as the updates.

mod border;
mod buckets;
mod build;
mod kernel;
mod solve;
#[cfg(test)]
mod tests;
mod triangle;
mod vector;

use std::sync::Arc;

use super::tolerance::UPDATE_AGREEMENT;
use super::{Entry, Matrix};
use border::Border;
use build::Builder;
use triangle::Triangle;
use vector::Vector;

/// No slot, row or column.
pub const NONE: u32 = u32::MAX;

/// The result of a factorisation. Neither triangle stores its diagonal, and that of `lower` is 1.
#[derive(Clone, Debug, Default)]
struct Triangles {
    slot_of_row: Vec<u32>,
    row_of_slot: Vec<u32>,
    lower: Triangle,
    upper: Triangle,
    /// `upper` without the rows of logical columns.
    inner: Triangle,
    lower_by_row: Matrix,
    upper_by_row: Matrix,
    /// One bit for each column of `lower` that has entries.
    lower_columns: Vec<u64>,
    /// The first slots, which hold logical columns. Those have no entries in either triangle.
    logicals: usize,
    /// The work of computing it.
    work: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Factor {
    triangles: Arc<Triangles>,
    /// Of the diagonal of U. Zero in a retired slot, which drops whatever a solve puts there.
    reciprocals: Vec<f64>,
    /// The columns of U, and the rows of L, that updates have appended.
    spikes: Border,
    etas: Border,
    /// The work that solves have spent on the spikes and etas since the last factorisation.
    update_work: usize,
    /// Whether an update lost accuracy.
    is_inaccurate: bool,
    /// The right-hand side, by slot. Zero after each solve.
    rhs: Vector,
    /// The partial results of the last [`Factor::solve_entering`] and [`Factor::solve_leaving`], which an update needs.
    spike: Vec<Entry>,
    eta: Vec<Entry>,
    /// A solution by slot, which is zero between uses, and its nonzeros.
    dense: Vec<f64>,
    nonzeros: Vec<u32>,
    builder: Builder,
    /// Since [`Factor::take_work`].
    work: usize,
}

impl Factor {
    /// Factors the columns listed in `basis`, and puts the list in the order of the slots. Dependent columns are left out,
    /// and logical ones (the last of `columns`, one for each row) fill up what is missing.
    pub fn rebuild(&mut self, columns: &Matrix, rows: usize, basis: &mut Vec<u32>) {
        if Arc::get_mut(&mut self.triangles).is_none() {
            self.triangles = Arc::default();
        }
        self.builder.build(columns, rows, basis, Arc::make_mut(&mut self.triangles), &mut self.reciprocals);
        self.spikes.reset(rows);
        self.etas.reset(rows);
        self.rhs.resize(rows);
        (self.update_work, self.is_inaccurate) = (0, false);
        self.work += self.triangles.work;
    }

    /// Makes later factorisations leave out a column that has no larger pivot.
    pub fn set_least_pivot(&mut self, size: f64) {
        self.builder.kernel.least_pivot = size;
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.triangles.clone_from(&other.triangles);
        self.reciprocals.clone_from(&other.reciprocals);
        self.spikes.copy_from(&other.spikes);
        self.etas.copy_from(&other.etas);
        self.rhs.resize(other.slots());
        (self.update_work, self.is_inaccurate) = (other.update_work, other.is_inaccurate);
    }

    /// The number of slots, retired ones included.
    pub fn slots(&self) -> usize {
        self.reciprocals.len()
    }

    /// Replaces the column in `slot`, and returns the new column's slot. The last transposed solve must have been
    /// [`Factor::solve_leaving`] for that slot, and `pivot` is its entry in the last [`Factor::solve_entering`].
    pub fn update(&mut self, slot: usize, pivot: f64) -> usize {
        debug_assert!(self.rhs.is_zero() && self.eta[0] == (slot as u32, self.reciprocals[slot]));
        // This combination of the rows of U has no entry left but in the leaving column, and in the entering one.
        let old = 1.0 / std::mem::take(&mut self.reciprocals[slot]);
        self.eta.iter_mut().for_each(|entry| entry.1 *= -old);
        self.eta[0].1 = -1.0;
        let (mut diagonal, mut rest) = (0.0, self.eta.iter().peekable());
        self.spike.retain(|&(at, value)| {
            while let Some(entry) = rest.next_if(|entry| entry.0 <= at) {
                diagonal -= if entry.0 == at { entry.1 * value } else { 0.0 };
            }
            at as usize != slot
        });
        self.is_inaccurate |= (diagonal - old * pivot).abs() > UPDATE_AGREEMENT * diagonal.abs();
        self.reciprocals.push(1.0 / (old * pivot));
        self.etas.push(&self.eta);
        self.spikes.push(&self.spike);
        self.rhs.resize(self.slots());
        self.work += 60 + 8 * (self.eta.len() + self.spike.len());
        self.slots() - 1
    }

    pub fn is_fresh(&self) -> bool {
        self.etas.len() == 0
    }

    /// The entries of both triangles, updates included.
    pub fn size(&self) -> usize {
        let Triangles { lower, upper, .. } = &*self.triangles;
        lower.columns.nonzeros()
            + upper.columns.nonzeros()
            + self.spikes.nonzeros()
            + self.etas.nonzeros()
            + self.slots()
    }

    /// The work of the last factorisation.
    pub fn rebuild_work(&self) -> usize {
        self.triangles.work
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Whether to refactorise: mainly, if `1.5 * update_work` exceeds the work of a factorisation plus the caller's
    /// `overhead`. The 1.5 accounts for the fill-in that updates cause in the triangular solves.
    pub fn needs_rebuild(&self, overhead: usize) -> bool {
        self.is_inaccurate
            || 3 * self.update_work > 2 * (self.triangles.work + overhead)
            || self.etas.len() > 100 + self.triangles.row_of_slot.len() / 8
    }
}
