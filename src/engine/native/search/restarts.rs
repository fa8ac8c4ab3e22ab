//! When a search stops its tree to give the root more cuts. Each tree gets four times the work of the last, so restarts
//! waste at most a third, and a short search never pays for a cut.

use super::experience::Experience;
use super::root::RootSolver;
use crate::engine::meter::Meter;
use crate::engine::native::cuts::{CutLoop, Emphasis};
use crate::engine::native::part;
use crate::engine::native::relaxation::{CostMap, LpRelaxation};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::tree::has_risen;
use crate::lp::Solved;

/// The first tree gets the work of this many simplex iterations at least.
const LEAST_ITERATIONS: u64 = 200;
/// With fewer integer columns the whole tree is small, and gets twice the patience for every three less.
const FEW_INTEGERS: usize = 32;
/// Dense cuts are tried early if a tree of this much work has left the bound where it was.
const PLATEAU_PATIENCE: u64 = 30_000_000;
/// A poor incumbent would hide what cuts have done, so the gap counts as no more than this share of the bound.
const WIDEST_GAP: f64 = 0.02;

pub struct Restarts {
    /// The meter's work at which the next is due.
    pub due: u64,
    /// The work that a tree has before that.
    pub patience: u64,
    /// Whether the root has cuts of this search.
    pub has_cuts: bool,
    /// The work spent on cuts. None before the first restart.
    pub work: Option<u64>,
    /// Whether cuts that were dropped have been called back.
    is_reconsidered: bool,
    /// Whether aggressive cuts have raised the bound each time that they were tried, and at any time.
    may_be_aggressive: bool,
    has_left_plateau: bool,
    /// Whether the root has aggressive cuts.
    pub has_dense_cuts: bool,
    experience: Experience,
    first_patience: u64,
    cost_map: CostMap,
    /// The root's bound at the start, and with cuts.
    bounds: [f64; 2],
}

/// Whether a tree without cuts is worth waiting for.
fn has_quick_trees(meter: &Meter) -> bool {
    meter.control.is_on(part::TABLEAU) && meter.control.tuning.work_before_cuts > 0
}

impl Restarts {
    pub fn new(lp: &LpRelaxation, cost_map: CostMap, experience: Experience, meter: &Meter) -> Self {
        let mut least =
            meter.control.tuning.work_before_cuts.max(LEAST_ITERATIONS * lp.simplex.iteration_work() as u64);
        let is_eager = experience.cuts_pay && (experience.tree_work > 2 * least || !experience.keeps_cuts);
        if !experience.cuts_pay {
            least <<= FEW_INTEGERS.saturating_sub(lp.integers).min(18) / 3;
        }
        let patience = experience.patience(least);
        let due = match meter.control.is_on(part::CUTS) {
            true if is_eager || !has_quick_trees(meter) => meter.work,
            true => meter.work + patience,
            false => u64::MAX,
        };
        let bounds = [cost_map.least_score(lp.simplex.bound()); 2];
        Self {
            due,
            patience,
            has_cuts: false,
            work: None,
            is_reconsidered: false,
            may_be_aggressive: true,
            has_left_plateau: false,
            has_dense_cuts: false,
            experience,
            first_patience: patience,
            cost_map,
            bounds,
        }
    }

    /// Adds cuts, and keeps them if they pay. No score above `ceiling` is wanted. Also returns the bound that they gave.
    /// On a plateau, where the last tree has not moved the bound, any rise pays.
    pub fn add_cuts(
        &mut self,
        roots: &mut RootSolver,
        cut_loop: &mut CutLoop,
        ceiling: &mut dyn FnMut() -> f64,
        is_on_plateau: bool,
        checker: &SolutionChecker,
        meter: &mut Meter,
    ) -> (Solved, f64) {
        let (start, patience) = (meter.work, self.patience.max(self.experience.tree_work / 8));
        let is_long = self.work.is_some() && patience >= meter.control.tuning.work_before_dense_cuts;
        let is_aggressive = self.may_be_aggressive && (is_long || (is_on_plateau && patience > PLATEAU_PATIENCE));
        let effort = match self.work {
            _ if is_aggressive => 2.0,
            None if self.experience.keeps_cuts => 0.5,
            _ => 1.0,
        };
        let effort = (effort * meter.control.tuning.cut_effort * patience as f64) as u64;
        let emphasis = if is_aggressive { Emphasis::Aggressive } else { Emphasis::Fast };
        let cutoff = &mut || self.cost_map.cost(ceiling());
        let (solved, is_stalled) = roots.add_cuts(cut_loop, cutoff, start + effort, emphasis, checker, meter);
        let bound = self.cost_map.least_score(roots.lp.simplex.bound());
        if is_aggressive {
            self.may_be_aggressive = has_risen(self.bounds[1], bound);
            self.has_left_plateau |= self.may_be_aggressive && is_on_plateau;
        }
        self.bounds[1] = self.bounds[1].max(bound);
        self.has_cuts = self.has_left_plateau
            || self.cuts_pay(ceiling(), meter)
            || self.experience.cuts_pay
            || !has_quick_trees(meter);
        self.has_dense_cuts = self.has_cuts && (self.has_dense_cuts || is_aggressive);
        if self.has_cuts {
            roots.remember(solved);
        } else {
            roots.lp.remove_cuts(|cut, _| cut.lazy_row.is_none());
            roots.solve_again(meter);
        }
        (self.work, self.patience) = (Some(self.work.unwrap_or(0) + meter.work - start), 4 * patience);
        let is_over = is_stalled || !self.has_cuts;
        if is_over {
            // Sparse cuts have done what they can, and dense ones pay only in a long search.
            self.patience = self.patience.max(meter.control.tuning.work_before_dense_cuts);
        }
        self.due =
            if is_over && (is_aggressive || !self.may_be_aggressive) { u64::MAX } else { meter.work + self.patience };
        (solved, bound)
    }

    fn cuts_pay(&self, ceiling: f64, meter: &Meter) -> bool {
        let [first, bound] = self.bounds;
        (bound - first) / (ceiling - first).min(WIDEST_GAP * bound.abs()) > meter.control.tuning.paying_cut_share
    }

    /// Calls for a restart if cuts that were dropped prove to pay, now that the ceiling is this low.
    pub fn reconsider(&mut self, ceiling: f64, meter: &Meter) {
        if self.work.is_some() && !self.has_cuts && !self.is_reconsidered && self.cuts_pay(ceiling, meter) {
            (self.due, self.patience, self.is_reconsidered) = (meter.work, self.patience / 4, true);
        }
    }

    /// After a search that took this much work in all, and ended with this ceiling.
    pub fn pass_on(&self, experience: &mut Experience, work: u64, ceiling: Option<f64>, meter: &Meter) {
        experience.note_tree(work - self.work.unwrap_or(0));
        if let Some(ceiling) = self.work.and(ceiling).filter(|ceiling| ceiling.is_finite()) {
            let closed_share = (self.bounds[1] - self.bounds[0]) / (ceiling - self.bounds[0]);
            experience.note_cuts(closed_share, self.first_patience.min(work), &meter.control.tuning);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::relaxation::Distance;
    use crate::engine::native::testing::{mip, with_meter};
    use crate::front::Resolution;

    #[test]
    fn dropped_cuts_come_back_once_a_solution_shows_how_much_they_closed() {
        with_meter(|meter| {
            let lp = LpRelaxation::new(&mip(1, &[[0.0, 1.0]], &[]), &[Resolution::Step; 2], Distance::None);
            let mut restarts = Restarts::new(&lp, CostMap::default(), Experience::default(), meter);
            (restarts.bounds, restarts.work, restarts.due) = ([1000.0, 1002.0], Some(1), u64::MAX);
            restarts.reconsider(1500.0, meter);
            assert_eq!(restarts.due, u64::MAX);
            restarts.reconsider(1003.0, meter);
            assert_eq!(restarts.due, meter.work);
        });
    }
}
