//! The dual method: steepest-edge pricing, and cost perturbation against stalling.

use super::ratio::Candidate;
use super::{BasisStatus, FREE, Pace, Simplex};
use crate::lp::Solved;
use crate::lp::tolerance::{NEGLIGIBLE, OPTIMALITY, PERTURBATION, PROGRESS, SLIGHT, WEIGHTS, WIDEST_FLIP};

/// Degenerate steps in a row after which every reduced cost of zero is perturbed, and then each new one that a ratio test
/// meets. Doing so at once costs iterations: it trades the largest pivot among ties for a random one.
const STALL: usize = 10;
/// The first of those perturbations are this many times the later ones, which then do not upset their order.
const TIE_FACTOR: f64 = 10.0;
/// With this many rows, a cold start perturbs all costs at once.
const LONG_WAY: usize = 1000;
/// A leaving variable is chosen anew if its weight proves to be under this share of the true one.
const WEIGHT_SHARE: f64 = 0.25;

impl Simplex {
    /// The variables whose reduced costs have the wrong sign.
    pub(super) fn dual_infeasibilities(&self) -> Vec<usize> {
        let logicals = self.width()..self.status.len();
        let all = self.live.columns().iter().map(|&j| j as usize).chain(logicals);
        let mut wrong = Vec::new();
        all.filter(|&j| self.dual_violation(j) != 0.0).for_each(|j| wrong.push(j));
        wrong
    }

    /// Whether the dual method would soon repair so many flips. If not, the primal one is better.
    pub(super) fn flips_are_cheap(&self, count: usize) -> bool {
        self.height() <= 12
            || count <= 2 + if self.shortlist.is_empty() { 0 } else { self.height() / 8 }
            || self.basis.iter().all(|&j| j as usize >= self.width())
    }

    /// Flips bounds if it may and can, and otherwise shifts costs, which the primal method undoes later.
    pub(super) fn make_dual_feasible(&mut self, wrong: &[usize], may_flip: bool) {
        for &j in wrong {
            if may_flip && self.upper[j] - self.lower[j] < WIDEST_FLIP {
                let step = self.flip(j);
                self.load_step(j, step);
            } else {
                self.perturb(j);
            }
        }
        self.follow_steps();
        self.is_dual_feasible = true;
    }

    /// Shifts a cost so that the reduced cost is small, and of the sign that the variable's status wants.
    pub(super) fn perturb(&mut self, j: usize) {
        let size = if self.sense[j] == FREE { 0.0 } else { PERTURBATION * self.jitter() };
        self.shift(j, size * f64::from(self.sense[j]));
    }

    /// A long way from the slack basis meets many ties, so all costs are perturbed before it begins (Koberstein, 2005).
    pub(super) fn perturb_cold_start(&mut self) {
        if self.height() >= LONG_WAY && self.basis.iter().all(|&j| j as usize >= self.width()) {
            for j in 0..self.width() {
                if self.sense[j].abs() == 1 {
                    let size = PERTURBATION * (1.0 + self.cost[j].abs()) * self.jitter();
                    self.shift(j, self.reduced[j] + size * f64::from(self.sense[j]));
                }
            }
        }
    }

    /// Leaves no reduced cost at zero. Perturbing only those that the ratio tests meet would take many more iterations.
    fn perturb_ties(&mut self) {
        for j in 0..self.status.len() {
            if self.sense[j].abs() == 1 && self.reduced[j].abs() < OPTIMALITY {
                let size = TIE_FACTOR * PERTURBATION * self.jitter();
                self.shift(j, size * f64::from(self.sense[j]));
            }
        }
        self.work += 2 * self.status.len();
    }

    pub(super) fn shift(&mut self, j: usize, reduced: f64) {
        if self.working_cost[j] == self.cost[j] {
            self.shifted.push(j as u32);
        }
        self.working_cost[j] += reduced - self.reduced[j];
        self.reduced[j] = reduced;
    }

    /// Undoes all shifts. The reduced costs are then out of date.
    pub(super) fn restore_costs(&mut self) {
        self.shifted.drain(..).for_each(|j| self.working_cost[j as usize] = self.cost[j as usize]);
    }

    pub(super) fn doubt(&mut self, variable: usize) -> Solved {
        self.trouble = Some(variable);
        Solved::Doubt
    }

    fn restart_dual(&mut self) {
        self.refresh();
        self.make_dual_feasible(&self.dual_infeasibilities(), false);
    }

    pub(super) fn run_dual(&mut self, mut cutoff: f64, pace: &mut dyn Pace) -> Solved {
        let mut stalled = 0;
        for iteration in 0..self.iteration_limit() {
            if self.needs_rebuild {
                self.restart_dual();
            }
            let Some(leaving) = self.shortlist.best() else { return Solved::Optimal };
            debug_assert!(self.is_basic(leaving) && self.primal_violation(leaving) != 0.0);
            if cutoff < f64::INFINITY && self.objective() > cutoff {
                if self.true_cost_exceeds(cutoff) {
                    return Solved::Excluded;
                }
                // Shifted costs mislead: wait for real progress before the next try.
                let objective = self.objective();
                cutoff = if iteration < 3 { cutoff } else { objective + PROGRESS * (1.0 + objective.abs()) };
            }
            let began = self.gather_work();
            self.work += 200 + self.shortlist.sample_size();
            let (excess, norm) = (self.primal_violation(leaving), self.compute_inverse_row(leaving).min(WEIGHTS[1]));
            if self.weight[leaving] < WEIGHT_SHARE * norm {
                self.weight[leaving] = norm;
                self.rescore(leaving);
                if self.shortlist.best() != Some(leaving) {
                    continue;
                }
            }
            if stalled == STALL {
                self.perturb_ties();
            }
            self.compute_pivot_row();
            let mut chosen = self.ratio_test(excess, NEGLIGIBLE, stalled >= STALL);
            let is_slight = excess.abs() < SLIGHT * (1.0 + self.value[leaving].abs());
            if chosen.is_none() {
                if self.row_proves_infeasible(excess.signum()) {
                    return Solved::Excluded;
                } else if !is_slight {
                    // The flips may just meet a large excess, as when capacities add up to a demand.
                    chosen = self.ratio_test(excess, SLIGHT * excess.abs(), false);
                }
            }
            let Some(chosen) = chosen else {
                if !self.factor.is_fresh() || self.drift > 0.0 && self.drift.is_finite() {
                    self.restart_dual();
                } else if is_slight {
                    self.value[leaving] -= excess;
                    self.shortlist.remove(leaving);
                    self.drift = f64::INFINITY;
                } else {
                    return self.doubt(leaving);
                }
                continue;
            };
            self.compute_pivot_column(chosen.variable);
            let pivot = self.pivot_of(leaving);
            if !self.pivot_agrees(pivot, chosen.entry) {
                if self.factor.is_fresh() {
                    return self.doubt(leaving);
                }
                self.restart_dual();
                continue;
            }
            self.dual_pivot(leaving, &chosen, pivot, excess > 0.0);
            stalled = if chosen.ratio <= NEGLIGIBLE || stalled >= STALL { stalled + 1 } else { 0 };
            if !self.end_iteration(began, pace) {
                return Solved::Stopped;
            }
        }
        Solved::Doubt
    }

    fn dual_pivot(&mut self, leaving: usize, chosen: &Candidate, pivot: f64, was_above: bool) {
        for index in 0..self.candidates.len() {
            let j = self.candidates[index].variable;
            let step = self.flip(j);
            self.load_step(j, step);
        }
        self.follow_steps();
        let (target, status) = if was_above {
            (self.upper[leaving], BasisStatus::Upper)
        } else {
            (self.lower[leaving], BasisStatus::Lower)
        };
        if chosen.ratio == 0.0 && self.reduced[chosen.variable] != 0.0 {
            // A reduced cost just on the wrong side would step backwards.
            self.shift(chosen.variable, 0.0);
        }
        self.update_edge_weights(leaving, chosen.variable, pivot, (self.value[leaving] - target) / pivot, usize::MAX);
        self.exchange(leaving, chosen.variable, pivot, status);
        self.settle(leaving);
    }
}
