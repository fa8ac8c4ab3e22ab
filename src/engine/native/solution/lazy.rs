//! What becomes of a candidate that breaks a lazy row.

use std::sync::Arc;

use super::check::SolutionChecker;
use super::completion::{Completion, Rejection, ZOOM};
use crate::engine::native::relaxation::Role;
use crate::front::Solution;

impl Completion<'_> {
    /// After the LP's point has failed the check: gives the LP the lazy rows that the point breaks. False if it has them all.
    pub(super) fn add_lazy_rows(&mut self, work: &mut u64) -> Result<bool, Rejection> {
        let (Some(lazy), Some(given)) = (self.shared.problem.lazy, &self.given) else { return Ok(false) };
        let (continuous, point) = (&self.problem.continuous, self.lp.point());
        let role = |j: usize| match continuous.binary_search(&j) {
            Ok(ours) => Role::Column { column: ours as u32, unit: 1.0 },
            Err(_) => Role::Fixed(given.value(j)),
        };
        let nonzeros = given.nonzeros().chain(continuous.iter().copied().zip(point));
        let mut cuts = Vec::new();
        for row in lazy.passed_by(nonzeros, work).iter().filter(|row| !self.lp.has_lazy_row(row)) {
            let mut cut = self.lp.lazy_cut(row, role);
            // This scales it like the LP's own rows.
            cut.norm *= ZOOM;
            match cut.entries.is_empty() {
                true if cut.upper < 0.0 => return Err(Rejection::Infeasible),
                true => {}
                false => cuts.push(Arc::new(cut)),
            }
        }
        if !cuts.is_empty() {
            self.lp.add_lazy_cuts(&cuts);
        }
        Ok(!cuts.is_empty())
    }
}

impl SolutionChecker<'_> {
    /// If these values of the integer columns break a known lazy row whatever the continuous ones are: the columns that could
    /// mend it, sorted. A node in which they are all fixed has no solution.
    pub fn columns_to_mend(&self, values: &[f64]) -> Option<Vec<usize>> {
        let (problem, mip, lazy) = (&self.shared.problem, &self.problem.mip, self.shared.problem.lazy?);
        let rounded =
            Vec::from_iter((0..).zip(values).map(|(j, value)| (j, value.round())).filter(|entry| entry.1 != 0.0));
        let given: Solution = self.problem.restore(&rounded, problem.model.columns.len());
        let integers = &self.problem.origins[..mip.integers];
        let can_mend = |&(j, coefficient): &(usize, f64)| {
            let ours = integers.binary_search(&j).ok()?;
            let best = if coefficient > 0.0 { mip.lower[ours] } else { mip.upper[ours] };
            (values[ours].round() != best).then_some(ours)
        };
        let is_given = |entry: &(usize, f64)| self.problem.continuous.binary_search(&entry.0).is_err();
        let broken = lazy.broken_by(&given, &problem.reading.units).filter(|row| row.entries.iter().all(is_given));
        let mut fewest =
            broken.map(|row| Vec::from_iter(row.entries.iter().filter_map(can_mend))).min_by_key(Vec::len)?;
        fewest.sort_unstable();
        Some(fewest)
    }
}
