//! The cuts in an LP relaxation, and bases that outlast changes to them.

use std::collections::HashSet;
use std::sync::Arc;

use foldhash::fast::FixedState;

use super::cut::Cut;
use super::lp::LpRelaxation;
use crate::engine::objective::Limits;
use crate::lp::{BasisStatus, Matrix};

#[derive(Clone, Debug, Default)]
pub struct Basis {
    /// Of the columns and of the rows that are no cuts.
    pub statuses: Vec<BasisStatus>,
    binding_cuts: Vec<Arc<Cut>>,
}

impl Basis {
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.statuses.len() + size_of_val(&self.binding_cuts[..])
    }

    /// Drops the cuts that do not hold under `limit`.
    pub fn under(&self, limit: &Limits) -> Basis {
        let binding_cuts = self.binding_cuts.iter().filter(|cut| cut.holds_under(limit)).cloned().collect();
        Basis { statuses: self.statuses.clone(), binding_cuts }
    }
}

impl LpRelaxation {
    pub fn cut(&self, index: usize) -> &Cut {
        &self.cuts[index]
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }

    /// The LP's row is this times the problem's.
    pub fn scale_of_row(&self, row: usize) -> f64 {
        row.checked_sub(self.first_cut()).map_or_else(|| self.row_scale[row], |cut| self.cuts[cut].scale())
    }

    fn cut_statuses(&self) -> &[BasisStatus] {
        &self.simplex.statuses()[self.simplex.width() + self.first_cut()..]
    }

    pub fn binding_cuts(&self) -> impl Iterator<Item = &Arc<Cut>> {
        self.cuts.iter().zip(self.cut_statuses()).filter(|item| *item.1 != BasisStatus::Basic).map(|item| item.0)
    }

    pub fn add_cuts(&mut self, cuts: &[Arc<Cut>]) {
        let mut rows = Matrix::default();
        for cut in cuts {
            let scale = cut.scale();
            rows.push_line(cut.entries.iter().map(|&(j, entry)| (j, entry * scale * self.column_scale[j as usize])));
        }
        self.simplex
            .add_rows(rows.lines().zip(cuts).map(|(row, cut)| (row, f64::NEG_INFINITY, cut.upper * cut.scale())));
        self.cuts.extend_from_slice(cuts);
        self.edition += 1;
    }

    /// `is_removed` gets each cut, and whether it binds.
    pub fn remove_cuts(&mut self, is_removed: impl Fn(&Cut, bool) -> bool) {
        let flags = self
            .cuts
            .iter()
            .zip(self.cut_statuses())
            .map(|(cut, &status)| is_removed(cut, status != BasisStatus::Basic));
        let (flags, first): (Vec<bool>, usize) = (flags.collect(), self.first_cut());
        if flags.contains(&true) {
            self.simplex.remove_rows(|row| row >= first && flags[row - first]);
            let mut flags = flags.into_iter();
            self.cuts.retain(|_| flags.next() == Some(false));
            self.edition += 1;
        }
    }

    pub fn save_basis(&self, basis: &mut Basis) {
        self.simplex.statuses()[..self.simplex.width() + self.first_cut()].clone_into(&mut basis.statuses);
        basis.binding_cuts.clear();
        basis.binding_cuts.extend(self.binding_cuts().cloned());
    }

    pub fn basis(&self) -> Basis {
        let mut basis = Basis::default();
        self.save_basis(&mut basis);
        basis
    }

    /// Brings back the cuts that bound it, if they have been removed since.
    pub fn set_basis(&mut self, basis: &Basis) {
        if self.cuts.is_empty() && basis.binding_cuts.is_empty() {
            return self.simplex.set_statuses(&basis.statuses);
        }
        let mut wanted: HashSet<*const Cut, FixedState> = basis.binding_cuts.iter().map(Arc::as_ptr).collect();
        let status =
            |cut: &Arc<Cut>| if wanted.remove(&Arc::as_ptr(cut)) { BasisStatus::Upper } else { BasisStatus::Basic };
        let mut statuses: Vec<BasisStatus> =
            basis.statuses.iter().copied().chain(self.cuts.iter().map(status)).collect();
        if !wanted.is_empty() {
            let missing = basis.binding_cuts.iter().filter(|&cut| wanted.contains(&Arc::as_ptr(cut)));
            self.add_cuts(&missing.cloned().collect::<Vec<_>>());
            statuses.resize(self.simplex.statuses().len(), BasisStatus::Upper);
        }
        self.simplex.set_statuses(&statuses);
    }
}
