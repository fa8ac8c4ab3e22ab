//! From an interior optimum to an optimal basis (Megiddo, 1991; Bixby and Saltzman, 1994).
//!
//! The variables that lie between their bounds make a first basis. Dual pushes then bring the reduced costs of its other
//! members to zero, and primal pushes move each variable that it has left out to a bound. Neither loses optimality.

use super::{BasisStatus, FREE, Pace, Simplex};
use crate::lp::matrix::dot;
use crate::lp::tolerance::{INDEPENDENT, OPTIMALITY, PUSH_PIVOT};

impl Simplex {
    /// Moves to a basis that is optimal or nearly so, from the columns' values and the rows' multipliers. It proves nothing:
    /// a solve must follow.
    pub fn cross_over(&mut self, point: &[f64], duals: &[f64], pace: &mut dyn Pace) {
        self.restore_costs();
        self.invalidate();
        self.weight.fill(1.0);
        self.has_new_costs = true;
        let values = [point, &Vec::from_iter(self.rows.lines().map(|line| dot(line, point)))].concat();
        for (j, &value) in values.iter().enumerate() {
            let reduced = self.cost[j] - dot(self.columns.line(j), duals);
            let rooms = [value - self.lower[j], self.upper[j] - value];
            let is_between = self.lower[j] < self.upper[j] && rooms[0].min(rooms[1]) > reduced.abs();
            let nearer = if rooms[0] <= rooms[1] { BasisStatus::Lower } else { BasisStatus::Upper };
            (self.status[j], self.value[j]) = (if is_between { BasisStatus::Basic } else { nearer }, value);
            self.settle(j);
            self.reduced[j] = if is_between || reduced * f64::from(self.sense[j]) < 0.0 { 0.0 } else { reduced };
        }
        let between = Vec::from_iter((0..values.len()).filter(|&j| self.is_basic(j)));
        self.factor.set_least_pivot(INDEPENDENT);
        self.refactor();
        self.factor.set_least_pivot(0.0);
        for &j in &between {
            if !self.is_basic(j) {
                (self.value[j], self.sense[j]) = (values[j], FREE);
            }
        }
        if self.basis.clone().into_iter().all(|j| self.push_dual(j as usize, pace)) {
            between.iter().all(|&j| self.push_primal(j, pace));
        }
        self.invalidate();
    }

    fn push_dual(&mut self, leaving: usize, pace: &mut dyn Pace) -> bool {
        let (wanted, began) = (self.reduced[leaving], self.gather_work());
        if !self.is_basic(leaving) || wanted.abs() <= OPTIMALITY {
            return true;
        }
        self.compute_inverse_row(leaving);
        self.compute_pivot_row();
        // Each is a variable, the rate at which its reduced cost nears the wrong sign, and how far it has to go.
        let blockers = self.pivot_row.iter().filter_map(|&(j, entry)| {
            let (j, sense, entry) = (j as usize, self.sense[j as usize], entry * wanted.signum());
            let direction = if sense == FREE { entry.signum() } else { f64::from(sense) };
            (direction * entry > PUSH_PIVOT).then(|| (j, entry.abs(), (direction * self.reduced[j]).max(0.0)))
        });
        let limit = blockers.clone().fold(wanted.abs(), |limit, (_, rate, room)| limit.min((room + OPTIMALITY) / rate));
        let within = blockers.filter(|&(_, rate, room)| limit < wanted.abs() && room <= limit * rate);
        self.work += 10 * self.pivot_row.len();
        if let Some((entering, ..)) = within.max_by(|a, b| a.1.total_cmp(&b.1)) {
            self.compute_pivot_column(entering);
            let pivot = self.pivot_of(leaving);
            if pivot.abs() > 0.5 * PUSH_PIVOT {
                let is_at_upper = self.upper[leaving] - self.value[leaving] < self.value[leaving] - self.lower[leaving];
                self.exchange(
                    leaving,
                    entering,
                    pivot,
                    if is_at_upper { BasisStatus::Upper } else { BasisStatus::Lower },
                );
                self.settle(leaving);
                self.reduced[leaving] += wanted;
            }
        } else {
            self.pivot_row.iter().for_each(|&(j, entry)| self.reduced[j as usize] -= wanted * entry);
            self.reduced[leaving] = 0.0;
        }
        self.end_push(began, pace)
    }

    fn push_primal(&mut self, j: usize, pace: &mut dyn Pace) -> bool {
        if self.sense[j] != FREE {
            return true;
        }
        let (value, began) = (self.value[j], self.gather_work());
        let is_upper_nearer = self.upper[j] - value < value - self.lower[j];
        let target =
            Some(if is_upper_nearer { self.upper[j] } else { self.lower[j] }).filter(|bound| bound.is_finite());
        let distance = target.unwrap_or(0.0) - value;
        self.compute_pivot_column(j);
        let blocked = self.blocking_row(distance.signum()).filter(|&(_, step)| step < distance.abs());
        self.move_along_edge(j, blocked.map_or(distance, |(_, step)| step.copysign(distance)));
        if let Some((leaving, _)) = blocked {
            self.reduced[j] = 0.0;
            self.compute_inverse_row(leaving);
            self.pivot_at_bound(leaving, j, distance.signum());
        } else {
            self.status[j] = if is_upper_nearer { BasisStatus::Upper } else { BasisStatus::Lower };
            self.settle(j);
        }
        self.end_push(began, pace)
    }

    fn end_push(&mut self, began: usize, pace: &mut dyn Pace) -> bool {
        if self.needs_rebuild {
            self.refactor();
        }
        self.end_iteration(began, pace)
    }
}
