//! What both methods compute from the factored basis.

use super::{BasisStatus, FREE, Simplex};
use crate::lp::lu::NONE;
use crate::lp::tolerance::{FRESH_AGREEMENT, MOST_UPDATE_GROWTH, UPDATE_AGREEMENT, WEIGHTS};
use crate::lp::{Entry, PreciseSum, violation};

impl Simplex {
    pub(super) fn refactor(&mut self) {
        let total = self.status.len();
        self.basis.resize(total + 1, 0);
        let mut count = 0;
        for (j, &status) in self.status.iter().enumerate() {
            self.basis[count] = j as u32;
            count += usize::from(status == BasisStatus::Basic);
        }
        self.basis.truncate(count);
        self.owner.clone_from(&self.basis);
        self.factor.rebuild(&self.columns, self.rows.len(), &mut self.basis);
        self.slot.clear();
        self.slot.resize(total, NONE);
        for (slot, &j) in (0..).zip(&self.basis) {
            (self.status[j as usize], self.sense[j as usize], self.slot[j as usize]) = (BasisStatus::Basic, 0, slot);
        }
        for index in 0..count {
            let j = self.owner[index] as usize;
            if self.slot[j] == NONE {
                self.status[j] = BasisStatus::Lower;
                self.settle(j);
            }
        }
        self.owner.clone_from(&self.basis);
        self.position.clear();
        self.position.extend(0..self.basis.len() as u32);
        (self.is_factored, self.needs_rebuild) = (true, false);
        self.work += 2 * total + 6 * count;
    }

    /// Factors afresh and recomputes all that the iterations only update.
    pub(super) fn refresh(&mut self) {
        self.refactor();
        self.compute_reduced_costs();
        self.compute_values();
    }

    /// About what a refresh takes beside the factorisation.
    pub(super) fn refresh_work(&self) -> usize {
        3 * self.live.entries() + 20 * self.live.columns().len() + 40 * self.height()
    }

    /// Puts a variable outside the basis on the bound that its status names, or else on one that it has. Returns its step.
    #[inline(always)]
    pub(super) fn settle(&mut self, j: usize) -> f64 {
        let (lower, upper, old) = (self.lower[j], self.upper[j], self.value[j]);
        let can_move = i8::from(lower != upper);
        (self.status[j], self.value[j], self.sense[j]) = if self.is_basic(j) {
            (BasisStatus::Basic, old, 0)
        } else if upper.is_finite() && (self.status[j] == BasisStatus::Upper || lower.is_infinite()) {
            (BasisStatus::Upper, upper, -can_move)
        } else if lower.is_finite() {
            (BasisStatus::Lower, lower, can_move)
        } else {
            // A row that has lost its limit stays where it is, which keeps the point feasible.
            (BasisStatus::Lower, if j >= self.width() && old.is_finite() { old } else { 0.0 }, FREE)
        };
        self.value[j] - old
    }

    /// Moves a variable to its other bound. Returns its step.
    #[inline(always)]
    pub(super) fn flip(&mut self, j: usize) -> f64 {
        self.status[j] = if self.status[j] == BasisStatus::Upper { BasisStatus::Lower } else { BasisStatus::Upper };
        self.settle(j)
    }

    /// Notes the step of a variable outside the basis, for [`Simplex::follow_steps`].
    #[inline(always)]
    pub(super) fn load_step(&mut self, j: usize, step: f64) {
        if step != 0.0 {
            self.factor.load(self.columns.line(j), -step);
            self.drift += step.abs();
            self.has_steps = true;
        }
    }

    /// Moves the basic variables.
    pub(super) fn follow_steps(&mut self) {
        if !std::mem::take(&mut self.has_steps) {
            return;
        }
        let mut moves = std::mem::take(&mut self.moves);
        moves.clear();
        self.factor.solve(|slot, step| moves.push((self.owner[slot], step)));
        let mut largest = 0.0;
        for &(j, step) in &moves {
            self.value[j as usize] += step;
            largest = if step.abs() > largest { step.abs() } else { largest };
            self.rescore(j as usize);
        }
        self.drift += largest;
        self.work += 10 * moves.len();
        self.moves = moves;
    }

    /// Computes the basic variables from the others, and lists those that pass a bound.
    pub(super) fn compute_values(&mut self) {
        let logicals = self.width() as u32..self.status.len() as u32;
        self.basis.iter().for_each(|&j| self.value[j as usize] = 0.0);
        self.live.columns().iter().copied().chain(logicals).for_each(|j| {
            if self.value[j as usize] != 0.0 {
                self.factor.load(self.columns.line(j as usize), -self.value[j as usize]);
            }
        });
        self.factor.solve(|slot, value| self.value[self.owner[slot] as usize] = value);
        self.drift = 0.0;
        self.shortlist.clear();
        (0..self.basis.len()).for_each(|position| self.rescore(self.basis[position] as usize));
        self.work += 3 * self.live.columns().len() + 12 * self.height();
    }

    /// The columns' values after one step of iterative refinement (Wilkinson, 1963), with residuals in double-double. Updates
    /// leave errors that are small beside a large flow, but not beside the thin margin that it earns.
    pub fn refined_point(&mut self) -> Vec<f64> {
        let (width, mut point) = (self.width(), self.value[..self.width()].to_vec());
        for (row, entries) in self.rows.lines().enumerate() {
            if self.status[width + row] != BasisStatus::Basic {
                let mut residual = PreciseSum::default();
                residual.add(self.value[width + row]);
                entries.iter().for_each(|&(j, entry)| residual.add_product(-entry, point[j as usize]));
                if residual.total() != 0.0 {
                    self.factor.load(&[(row as u32, 1.0)], residual.total());
                }
            }
        }
        self.factor.solve(|slot, step| point.get_mut(self.owner[slot] as usize).into_iter().for_each(|x| *x += step));
        self.work += 4 * self.rows.nonzeros();
        point
    }

    /// Keeps a variable on the dual method's shortlist while it is basic and passes a bound.
    #[inline(always)]
    pub(super) fn rescore(&mut self, j: usize) {
        self.shortlist.set(j, self.primal_violation(j), self.weight[j]);
    }

    /// Fills `duals`, for the true costs or the working ones.
    pub(super) fn compute_duals(&mut self, true_costs: bool) {
        let (costs, shifted) = if true_costs { (&self.cost, &[][..]) } else { (&self.working_cost, &self.shifted[..]) };
        let basic = self.costed.iter().chain(shifted).map(|&j| j as usize).filter(|&j| self.slot[j] != NONE);
        let width = self.width();
        self.duals.clear();
        self.factor.solve_transposed(basic.map(|j| (self.slot[j] as usize, costs[j])), |row, dual| {
            // The dual of a row whose logical variable is basic is known exactly.
            let dual = if self.status[width + row] == BasisStatus::Basic { -costs[width + row] } else { dual };
            if dual != 0.0 {
                self.duals.push((row as u32, dual));
            }
        });
    }

    /// One step of iterative refinement of `duals`, for the true costs.
    pub(super) fn refine_duals(&mut self) {
        // The factors drop what is as small as a residual.
        const MAGNIFICATION: f64 = (1 << 30) as f64;
        let (width, mut duals) = (self.width(), self.dense_duals());
        let residual = |&j: &u32| {
            let mut sum = PreciseSum::default();
            sum.add(self.cost[j as usize]);
            self.columns.line(j as usize).iter().for_each(|&(row, entry)| sum.add_product(-entry, duals[row as usize]));
            (self.slot[j as usize] as usize, MAGNIFICATION * sum.total())
        };
        let residuals = Vec::from_iter(self.basis.iter().map(residual).filter(|entry| entry.1 != 0.0));
        self.factor.solve_transposed(residuals.into_iter(), |row, step| {
            let refined =
                duals[row] + if self.status[width + row] == BasisStatus::Basic { 0.0 } else { step / MAGNIFICATION };
            // A dual that was only noise becomes zero.
            duals[row] = if refined.abs() * MAGNIFICATION < duals[row].abs() { 0.0 } else { refined };
        });
        self.duals = (0..).zip(duals).filter(|entry| entry.1 != 0.0).collect();
        self.work += 4 * self.rows.nonzeros();
    }

    /// Fills `inverse_row` for a basic variable, and returns its squared norm.
    pub(super) fn compute_inverse_row(&mut self, variable: usize) -> f64 {
        let (width, mut norm) = (self.width(), 0.0);
        self.inverse_row.clear();
        self.factor.solve_leaving(self.slot[variable] as usize, |row, value| {
            // Noise in the row of another basic logical variable, a dense one perhaps, would spread to the pivot row.
            if self.status[width + row] != BasisStatus::Basic || width + row == variable {
                self.inverse_row.push((row as u32, value));
                norm += value * value;
            }
        });
        self.inverse_norm = norm;
        norm
    }

    pub(super) fn compute_pivot_column(&mut self, variable: usize) {
        self.factor.solve_entering(self.columns.line(variable), &mut self.pivot_column);
    }

    /// The pivot column's entry for a basic variable.
    pub(super) fn pivot_of(&self, variable: usize) -> f64 {
        self.pivot_column.iter().find(|entry| entry.0 == self.slot[variable]).map_or(0.0, |entry| entry.1)
    }

    /// Visits how each basic variable, by position, changes when `variable` rises by one.
    pub fn visit_column(&mut self, variable: usize, mut visit: impl FnMut(usize, f64)) {
        self.factor.load(self.columns.line(variable), -1.0);
        self.factor.solve(|slot, entry| visit(self.position[slot] as usize, entry));
        // The caller counts this work.
        self.factor.take_work();
    }

    /// The multiples of the rows that add up to the tableau row of a basic variable.
    pub fn row_multipliers(&mut self, variable: usize) -> Vec<Entry> {
        self.compute_inverse_row(variable);
        self.factor.take_work();
        let mut multipliers = self.inverse_row.clone();
        multipliers.sort_unstable_by_key(|entry| entry.0);
        multipliers
    }

    /// Updates the steepest-edge weights (Forrest and Goldfarb, 1992). In the same pass, moves the basic variables as the
    /// entering one takes `step`.
    /// With `longest` entries or more in the pivot column, the weights stay as they are.
    pub(super) fn update_edge_weights(
        &mut self,
        leaving: usize,
        entering: usize,
        pivot: f64,
        step: f64,
        longest: usize,
    ) {
        if self.pivot_column.len() < longest {
            self.factor.load(&self.inverse_row, 2.0);
            self.factor.solve_at(&self.pivot_column, &mut self.overlaps);
        } else {
            self.overlaps.clear();
            self.overlaps.resize(self.pivot_column.len(), None);
        }
        let (norm, reciprocal, mut largest) = (self.inverse_norm, 1.0 / pivot, 1.0);
        let clamp = |weight: f64| {
            if weight > WEIGHTS[0] { if weight < WEIGHTS[1] { weight } else { WEIGHTS[1] } } else { WEIGHTS[0] }
        };
        let total = self.value.len();
        let (values, weights) = (&mut self.value[..], &mut self.weight[..total]);
        let (lower, upper) = (&self.lower[..total], &self.upper[..total]);
        for (&(slot, entry), overlap) in self.pivot_column.iter().zip(&self.overlaps) {
            let (j, share) = (self.owner[slot as usize] as usize, entry * reciprocal);
            let weight = overlap.map_or(weights[j], |overlap| clamp(weights[j] + share * (share * norm - overlap)));
            (values[j], weights[j]) = (values[j] - step * entry, weight);
            largest = if entry.abs() > largest { entry.abs() } else { largest };
            self.shortlist.set(j, violation(values[j], lower[j], upper[j]), weight);
        }
        self.weight[entering] = clamp(norm * reciprocal * reciprocal);
        self.value[entering] += step;
        self.rescore(entering);
        self.shortlist.remove(leaving);
        self.drift += step.abs() * largest;
        self.needs_rebuild |= largest > MOST_UPDATE_GROWTH * pivot.abs().min(1.0);
        self.work += 16 * self.pivot_column.len();
    }

    /// Swaps two variables, once the pivot row and column are known and the values are moved.
    pub(super) fn exchange(&mut self, leaving: usize, entering: usize, pivot: f64, leaves_to: BasisStatus) {
        let (width, step) = (self.width(), self.reduced[entering] / pivot);
        if step != 0.0 {
            let (columns, logicals) = self.reduced.split_at_mut(width);
            self.pivot_row[..self.pivot_row_columns].iter().for_each(|&(j, entry)| columns[j as usize] -= step * entry);
            self.inverse_row.iter().for_each(|&(row, entry)| logicals[row as usize] += step * entry);
            self.work += 2 * (self.pivot_row_columns + self.inverse_row.len());
        }
        (self.reduced[entering], self.reduced[leaving]) = (0.0, -step);
        (self.status[entering], self.sense[entering], self.status[leaving]) = (BasisStatus::Basic, 0, leaves_to);
        let slot = std::mem::replace(&mut self.slot[leaving], NONE) as usize;
        self.slot[entering] = self.factor.update(slot, pivot) as u32;
        self.owner.push(entering as u32);
        self.position.push(self.position[slot]);
        self.basis[self.position[slot] as usize] = entering as u32;
        self.needs_rebuild |= self.factor.needs_rebuild(self.refresh_work());
    }

    /// Moves a variable whose pivot column is at hand, and the basic ones with it.
    pub(super) fn move_along_edge(&mut self, entering: usize, step: f64) {
        for &(slot, entry) in &self.pivot_column {
            self.value[self.owner[slot as usize] as usize] -= step * entry;
        }
        self.value[entering] += step;
        self.work += 16 * self.pivot_column.len();
    }

    /// Exchanges a variable that has moved in `direction` for the one that has stopped it.
    pub(super) fn pivot_at_bound(&mut self, leaving: usize, entering: usize, direction: f64) {
        let pivot = self.pivot_of(leaving);
        let status = if direction * pivot < 0.0 { BasisStatus::Upper } else { BasisStatus::Lower };
        self.exchange(leaving, entering, pivot, status);
        self.settle(leaving);
    }

    /// Whether the pivot, found once by column and once by row, is the same both ways.
    pub(super) fn pivot_agrees(&self, pivot: f64, entry: f64) -> bool {
        (pivot - entry).abs() <= entry.abs() * if self.factor.is_fresh() { FRESH_AGREEMENT } else { UPDATE_AGREEMENT }
    }
}
