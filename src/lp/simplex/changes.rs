//! Changes to bounds, costs and statuses between solves, and how a solve catches up with them at a cost that follows their
//! number.

use super::{BasisStatus, FREE, Simplex};
use crate::lp::lu::NONE;
use crate::lp::tolerance::{EXCHANGE_THRESHOLD, MOST_DRIFT, WIDEST_FLIP};

/// The variables whose bounds or status have been set since the last solve, each with the bounds that it had then.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    list: Vec<(usize, [f64; 2])>,
    is_listed: Vec<bool>,
}

impl Changes {
    pub fn resize(&mut self, variables: usize) {
        debug_assert!(self.list.is_empty());
        self.is_listed.resize(variables, false);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.clear();
        self.resize(other.is_listed.len());
        other.list.iter().for_each(|&(variable, bounds)| self.note(variable, bounds));
    }

    #[inline(always)]
    fn note(&mut self, variable: usize, bounds: [f64; 2]) {
        if !std::mem::replace(&mut self.is_listed[variable], true) {
            self.list.push((variable, bounds));
        }
    }

    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|change| self.is_listed[change.0] = false);
    }
}

impl Simplex {
    pub fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let old = [self.lower[variable], self.upper[variable]];
        self.crossed = self.crossed + usize::from(lower > upper) - usize::from(old[0] > old[1]);
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        self.note_bounds(variable, old);
    }

    /// Notes that a variable had these bounds, if they differ from its present ones.
    #[inline(always)]
    pub(super) fn note_bounds(&mut self, variable: usize, old: [f64; 2]) {
        if old == [self.lower[variable], self.upper[variable]] {
            return;
        }
        self.changes.note(variable, old);
        if variable < self.width() && (old == [0.0; 2]) == self.is_live(variable) {
            self.live.set(variable, self.columns.line(variable).len(), self.is_live(variable));
        }
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        if self.cost[variable] == cost {
            return;
        } else if self.cost[variable] == 0.0 {
            self.costed.push(variable as u32);
        }
        (self.cost[variable], self.working_cost[variable]) = (cost, cost);
        (self.is_solved, self.has_new_costs) = (false, true);
        self.cost_edition += 1;
    }

    /// Starts the next solve from these statuses. They need not form a basis.
    pub fn set_statuses(&mut self, statuses: &[BasisStatus]) {
        const BLOCK: usize = 32;
        assert_eq!(statuses.len(), self.status.len());
        for (block, new) in statuses.chunks(BLOCK).enumerate() {
            let old = &mut self.status[block * BLOCK..][..new.len()];
            if old.iter().zip(new).fold(false, |differs, (old, new)| differs | (old != new)) {
                for (j, _) in (block * BLOCK..).zip(old.iter().zip(new)).filter(|(_, (old, new))| old != new) {
                    self.changes.note(j, [self.lower[j], self.upper[j]]);
                }
                old.copy_from_slice(new);
                (self.is_solved, self.has_new_statuses) = (false, true);
            }
        }
    }

    /// Computes the point of a basis, with no solve.
    pub fn move_to_basis(&mut self, statuses: &[BasisStatus]) {
        self.set_statuses(statuses);
        self.catch_up();
    }

    pub fn forget_basis(&mut self) {
        let width = self.width();
        self.status[..width].fill(BasisStatus::Lower);
        self.status[width..].fill(BasisStatus::Basic);
        self.weight.fill(1.0);
        self.value.fill(0.0);
        self.has_new_costs = true;
        self.invalidate();
    }

    /// Makes the next solve compute everything afresh from the statuses.
    pub(super) fn invalidate(&mut self) {
        self.changes.clear();
        (self.is_solved, self.is_factored) = (false, false);
    }

    /// Whether the last solve's optimum still holds, since all bounds are back where they were.
    pub(super) fn is_still_solved(&self) -> bool {
        self.is_solved && self.changes.list.iter().all(|&(j, old)| old == [self.lower[j], self.upper[j]])
    }

    /// Brings the factors, the reduced costs and the values up to date. Where only bounds or statuses have changed, it also
    /// restores dual feasibility.
    pub(super) fn catch_up(&mut self) {
        let had_new_statuses = std::mem::take(&mut self.has_new_statuses);
        if had_new_statuses && self.is_factored {
            self.is_factored = self.pivot_to_statuses();
        }
        let was_factored = self.is_factored;
        if !was_factored {
            self.refactor();
            (0..self.status.len()).for_each(|j| _ = self.settle(j));
        }
        let has_new_costs = std::mem::take(&mut self.has_new_costs);
        if has_new_costs {
            self.costed.retain(|&j| self.cost[j as usize] != 0.0);
            self.costed.sort_unstable();
            self.costed.dedup();
            self.restore_costs();
        }
        let has_duals = was_factored && !has_new_costs;
        if !has_duals {
            self.compute_reduced_costs();
        }
        self.is_dual_feasible &= has_duals && !had_new_statuses;
        let is_incremental = was_factored && self.drift <= MOST_DRIFT;
        for index in 0..self.changes.list.len() {
            let (j, old) = self.changes.list[index];
            if old == [self.lower[j], self.upper[j]] && !had_new_statuses {
                continue;
            }
            let mut step = self.settle(j);
            if self.sense[j] != 0 {
                if has_duals && j < self.width() && (old[0] == old[1] || had_new_statuses) {
                    self.reduced[j] = self.price_column(j);
                }
                if !has_new_costs && self.dual_violation(j) != 0.0 {
                    if self.upper[j] - self.lower[j] < WIDEST_FLIP {
                        step += self.flip(j);
                    } else {
                        self.is_dual_feasible = false;
                    }
                }
            }
            if is_incremental {
                self.load_step(j, step);
                self.rescore(j);
            }
        }
        self.work += 30 * self.changes.list.len();
        self.changes.clear();
        if is_incremental {
            self.follow_steps();
        }
        if !is_incremental || self.drift > MOST_DRIFT {
            self.compute_values();
        }
        debug_assert!((0..self.status.len()).all(|j| self.is_up_to_date(j)));
    }

    /// What holds for each variable between iterations.
    fn is_up_to_date(&self, j: usize) -> bool {
        let is_placed = if self.is_basic(j) {
            let slot = self.slot[j] as usize;
            self.owner[slot] as usize == j
                && self.basis[self.position[slot] as usize] as usize == j
                && self.sense[j] == 0
        } else {
            let is_fixed = self.lower[j] == self.upper[j];
            self.slot[j] == NONE && (self.sense[j] == 0) == is_fixed && (self.sense[j] == FREE || self.is_settled(j))
        };
        // A proof that missed a live column would be wrong.
        is_placed && (j >= self.width() || !self.is_live(j) || self.live.has(j))
    }

    /// Updates the factors to the basis that the statuses name. False if factoring afresh is cheaper or safer.
    fn pivot_to_statuses(&mut self) -> bool {
        let changed = self.changes.list.iter().map(|change| change.0);
        let (entering, leaving): (Vec<usize>, Vec<usize>) =
            changed.filter(|&j| self.is_basic(j) == (self.slot[j] == NONE)).partition(|&j| self.is_basic(j));
        if entering.len() != leaving.len()
            || entering.len() * self.mean_iteration() > self.factor.rebuild_work() + self.refresh_work()
        {
            entering.into_iter().for_each(|j| self.weight[j] = 1.0);
            return false;
        }
        // Until its pivot, each variable keeps the status that the factors know it by.
        let wanted: Vec<BasisStatus> = leaving.iter().map(|&j| self.status[j]).collect();
        leaving.iter().for_each(|&j| self.status[j] = BasisStatus::Basic);
        entering.iter().for_each(|&j| self.status[j] = BasisStatus::Lower);
        let mut waiting = leaving.clone();
        waiting.sort_unstable();
        let is_done = entering.iter().all(|&j| self.pivot_in(j, &waiting).is_some());
        leaving.iter().zip(wanted).for_each(|(&j, status)| self.status[j] = status);
        entering.iter().for_each(|&j| self.status[j] = BasisStatus::Basic);
        is_done
    }

    /// Makes a variable basic in place of one of `waiting`, which is sorted. The point does not move.
    fn pivot_in(&mut self, entering: usize, waiting: &[usize]) -> Option<()> {
        self.compute_pivot_column(entering);
        let (mut best, mut pivot, mut largest) = (None, 0.0_f64, 0.0_f64);
        for &(slot, entry) in &self.pivot_column {
            let j = self.owner[slot as usize] as usize;
            largest = largest.max(entry.abs());
            if entry.abs() > pivot.abs() && waiting.binary_search(&j).is_ok() {
                (best, pivot) = (Some(j), entry);
            }
        }
        let leaving = best.filter(|_| pivot.abs() >= EXCHANGE_THRESHOLD * largest.max(1.0) && !self.needs_rebuild)?;
        self.compute_inverse_row(leaving);
        self.compute_pivot_row();
        self.reduced[entering] = self.price_column(entering);
        self.update_edge_weights(leaving, entering, pivot, 0.0, usize::MAX);
        self.exchange(leaving, entering, pivot, BasisStatus::Lower);
        Some(())
    }
}
