//! Rows that conflict by less than the feasibility tolerance, as two printed totals of the same sum do.
//!
//! The LP's proof of infeasibility names those rows, and says by how much they conflict. One of them gives way by just that, so
//! the outcome moves no more than it must.

use foldhash::HashMap;

use super::completion::{Completion, Rejection};
use crate::engine::meter::Meter;
use crate::engine::objective::Limits;
use crate::engine::tolerance::SUM_ROUNDING;
use crate::lp::Entry;

impl Completion<'_> {
    /// After the LP has proved infeasible with no limit on an objective: widens rows until it is not.
    pub(super) fn give_way(&mut self, meter: &mut Meter) -> Result<(), Rejection> {
        let mut given_way = HashMap::<usize, f64>::default();
        loop {
            let simplex = &self.lp.simplex;
            let room = |&(row, multiplier): &Entry| {
                let (row, size) = (row as usize, self.size_of(row as usize)?);
                let origin = self.part.mip.rows[row - self.lp.first_constraint()].origin?;
                let allowance = self.shared.problem.allowance(origin, size) * self.lp.row_scale[row];
                Some((row, multiplier, allowance - given_way.get(&row).unwrap_or(&0.0), size))
            };
            let rooms = simplex.proof_multipliers().0.iter().filter_map(room);
            let widest = rooms.max_by(|a, b| (a.1.abs() * a.2).total_cmp(&(b.1.abs() * b.2)));
            let (row, multiplier, room, size) = widest.ok_or(Rejection::Infeasible)?;
            let needed = simplex.infeasibility() / multiplier.abs();
            if needed.is_nan() || needed > room || room <= 0.0 {
                return Err(Rejection::Infeasible);
            }
            // The proof understates the conflict by its own rounding. Doubling ends a run of ever smaller ones.
            let before = given_way.entry(row).or_default();
            let step = (needed + SUM_ROUNDING * size * self.lp.row_scale[row]).max(*before).min(room);
            *before += step;
            let variable = simplex.width() + row;
            let [lower, upper] = [simplex.lower()[variable], simplex.upper()[variable]];
            let [lower, upper] = if multiplier > 0.0 { [lower - step, upper] } else { [lower, upper + step] };
            self.lp.simplex.set_bounds(variable, lower, upper);
            match self.solve_within(&Limits::NONE, meter) {
                Err(Rejection::Infeasible) => {}
                result => return result.map(|_| ()),
            }
        }
    }

    /// The size of the terms of one of the LP's rows at its last point, in the model's units. None unless it is the model's.
    fn size_of(&self, row: usize) -> Option<f64> {
        let constraint = self.part.mip.rows.get(row.checked_sub(self.lp.first_constraint())?)?;
        let term = |&(j, entry): &Entry| {
            (entry * self.lp.simplex.values()[j as usize] * self.lp.column_scale[j as usize]).abs()
        };
        // The point may be far from meeting the row, and the terms of one that does are at least as large as its side.
        let variable = self.lp.simplex.width() + row;
        let side = self.lp.simplex.lower()[variable].max(-self.lp.simplex.upper()[variable]) / self.lp.row_scale[row];
        Some(self.part.given_size(constraint.origin?) + constraint.entries.iter().map(term).sum::<f64>().max(side))
    }
}
