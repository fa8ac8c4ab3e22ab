//! The primal method, for a feasible basis whose costs have changed: Devex pricing, a Harris ratio test, and bound
//! perturbation against stalling.

use super::shortlist::Shortlist;
use super::{Pace, Simplex};
use crate::lp::Solved;
use crate::lp::tolerance::{CANCELLED, FEASIBILITY, LEAST_PIVOT, NEGLIGIBLE, PERTURBATION, WEIGHTS};

/// Degenerate steps in a row before bounds are perturbed.
const STALL: usize = 25;

/// From this length of a pivot column, keeping the dual method's weights exact costs more than it saves.
const LONG_COLUMN: usize = 400;

/// What the method keeps while it runs.
struct Primal {
    improving: Shortlist,
    devex: Vec<f64>,
    /// Variables with their true bounds, while wider ones stand in.
    widened: Vec<(usize, f64, f64)>,
    /// Whether the reduced costs are magnified, so that some are only noise.
    is_magnified: bool,
}

impl Simplex {
    /// On `Optimal` the basis is dual feasible, but its point may pass a bound slightly.
    pub(super) fn run_primal(&mut self, wrong: &[usize], is_magnified: bool, pace: &mut dyn Pace) -> Solved {
        let total = self.status.len();
        let mut primal =
            Primal { improving: Shortlist::default(), devex: vec![1.0; total], widened: Vec::new(), is_magnified };
        primal.improving.resize(total);
        wrong.iter().for_each(|&j| self.list_if_improving(j, &mut primal));
        let solved = self.primal_iterations(&mut primal, pace);
        for (j, lower, upper) in primal.widened.into_iter().rev() {
            (self.lower[j], self.upper[j]) = (lower, upper);
            self.settle(j);
        }
        self.compute_values();
        solved
    }

    #[inline(always)]
    fn list_if_improving(&self, j: usize, primal: &mut Primal) {
        primal.improving.set(j, self.dual_violation(j), primal.devex[j]);
    }

    fn restart_primal(&mut self, primal: &mut Primal) {
        self.refresh();
        primal.improving.clear();
        self.dual_infeasibilities().into_iter().for_each(|j| self.list_if_improving(j, primal));
    }

    fn widen_basic_bounds(&mut self, primal: &mut Primal) {
        for position in 0..self.basis.len() {
            let j = self.basis[position] as usize;
            let (lower, upper, room) = (self.lower[j], self.upper[j], PERTURBATION * self.jitter());
            if lower < upper && (self.value[j] - lower).min(upper - self.value[j]) < 0.1 * PERTURBATION {
                primal.widened.push((j, lower, upper));
                (self.lower[j], self.upper[j]) = (lower - room, upper + room);
            }
        }
        self.work += 10 * self.basis.len();
    }

    fn primal_iterations(&mut self, primal: &mut Primal, pace: &mut dyn Pace) -> Solved {
        let mut stalled = 0;
        for _ in 0..self.iteration_limit() {
            if self.needs_rebuild {
                self.restart_primal(primal);
            }
            let Some(entering) = primal.improving.best() else { return Solved::Optimal };
            let (began, direction) = (self.gather_work(), -self.reduced[entering].signum());
            self.compute_pivot_column(entering);
            self.work += 200 + primal.improving.sample_size() + 16 * self.pivot_column.len();
            if primal.is_magnified && !self.is_descent(entering, direction) {
                self.shift(entering, 0.0);
                primal.improving.remove(entering);
                continue;
            }
            let range = self.upper[entering] - self.lower[entering];
            match self.blocking_row(direction).filter(|&(_, step)| step < range) {
                None if range.is_finite() => {
                    self.move_along_edge(entering, direction * range);
                    self.flip(entering);
                    primal.improving.remove(entering);
                }
                None if self.factor.is_fresh() => {
                    self.trouble = Some(entering);
                    return self.judge_ray(direction);
                }
                None => self.restart_primal(primal),
                Some((leaving, step)) => {
                    self.compute_inverse_row(leaving);
                    self.compute_pivot_row();
                    let entry = self.pivot_row.iter().find(|entry| entry.0 as usize == entering);
                    let pivot = self.pivot_of(leaving);
                    if entry.is_some_and(|entry| self.pivot_agrees(pivot, entry.1)) {
                        self.primal_pivot(leaving, entering, pivot, direction, step, primal);
                    } else if self.factor.is_fresh() {
                        return self.doubt(entering);
                    } else {
                        self.restart_primal(primal);
                    }
                    stalled = if step > NEGLIGIBLE { 0 } else { stalled + 1 };
                }
            }
            if stalled == STALL {
                self.widen_basic_bounds(primal);
                stalled = 0;
            }
            if !self.end_iteration(began, pace) {
                return Solved::Stopped;
            }
        }
        Solved::Doubt
    }

    /// The distance that the basic variable in `slot` can go at `rate`.
    #[inline(always)]
    fn room(&self, slot: u32, rate: f64) -> f64 {
        let j = self.owner[slot as usize] as usize;
        let rooms = [self.value[j] - self.lower[j], self.upper[j] - self.value[j]];
        rooms[usize::from(rate > 0.0)].max(0.0)
    }

    /// The variable that leaves, and the step at which it does.
    pub(super) fn blocking_row(&self, direction: f64) -> Option<(usize, f64)> {
        let mut limit = f64::INFINITY;
        for &(slot, entry) in &self.pivot_column {
            let room = self.room(slot, -direction * entry) + 0.5 * FEASIBILITY;
            if room < limit * entry.abs() && entry.abs() > LEAST_PIVOT {
                limit = room / entry.abs();
            }
        }
        let (mut best, mut largest) = (None, LEAST_PIVOT);
        for &(slot, entry) in &self.pivot_column {
            let step = self.room(slot, -direction * entry) / entry.abs();
            if step <= limit && entry.abs() > largest && step.is_finite() {
                (best, largest) = (Some((self.owner[slot as usize] as usize, step)), entry.abs());
            }
        }
        best
    }

    /// A ray counts only if even the entries too small to pivot on let it pass.
    fn judge_ray(&self, direction: f64) -> Solved {
        let blocks =
            |&(slot, entry): &(u32, f64)| entry.abs() > CANCELLED && self.room(slot, -direction * entry).is_finite();
        if self.pivot_column.iter().any(blocks) { Solved::Doubt } else { Solved::Unbounded }
    }

    fn primal_pivot(
        &mut self,
        leaving: usize,
        entering: usize,
        pivot: f64,
        direction: f64,
        step: f64,
        primal: &mut Primal,
    ) {
        // If bounds change, the dual method comes next, and is slow without its weights.
        let longest = if self.has_fixed_bounds { 0 } else { LONG_COLUMN };
        self.update_edge_weights(leaving, entering, pivot, direction * step, longest);
        self.pivot_at_bound(leaving, entering, direction);
        let reference = (primal.devex[entering] / (pivot * pivot)).min(WEIGHTS[1]);
        primal.devex[leaving] = reference.max(1.0);
        self.list_if_improving(leaving, primal);
        for &(j, entry) in &self.pivot_row {
            primal.devex[j as usize] = primal.devex[j as usize].max(reference * entry * entry);
            self.list_if_improving(j as usize, primal);
        }
        self.work += 12 * self.pivot_row.len();
    }
}
