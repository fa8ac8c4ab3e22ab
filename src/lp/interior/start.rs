//! The first iterate: from scratch, or from the iterates of solves with other costs.

use super::Interior;
use super::iterate::{Iterate, KeptIterate};
use super::path::Path;
use super::vectors::inner;

/// In a warm start, as a share of the mean product of a distance and its multiplier.
const LEAST_PRODUCT: f64 = 0.1;

impl Path<'_> {
    /// The least-norm solutions of the primal and the dual rows, moved well inside the bounds (Mehrotra, 1992).
    pub fn start_cold(&mut self) {
        let Interior { standard, columns, analysis } = self.interior;
        self.newton.theta.fill(1.0);
        self.work += analysis.factor_work + 2 * analysis.solve_work;
        self.newton.factor();
        let Iterate { x, s, y, z, w } = &mut self.point;
        x.fill(0.0);
        y.copy_from_slice(&standard.sides);
        self.newton.solve(x, y);
        y.fill(0.0);
        self.direction.x.copy_from_slice(&self.costs);
        self.newton.solve(&mut self.direction.x, y);
        columns.reduced_costs(&self.costs, y, &mut self.reduced_costs);
        z.iter_mut().zip(&self.reduced_costs).for_each(|(z, reduced)| *z = *reduced);
        let count = z.len().max(1) as f64;
        let x = &mut x[..z.len()];
        let size = |values: &[f64]| (inner(values, values) / count).sqrt();
        let worst = |values: &[f64]| values.iter().fold(0.0_f64, |worst, value| worst.max(-value));
        let primal = 1.0 + size(x) + worst(x);
        let dual = 1e-2 + size(z);
        for (j, (x, z)) in x.iter_mut().zip(z).enumerate() {
            let reduced = *z;
            if let Some(&upper) = standard.upper.get(j) {
                let room = primal.min(0.5 * upper);
                *x = x.clamp(room, upper - room);
                s[j] = upper - *x;
                w[j] = (-reduced).max(0.0) + dual * primal / s[j];
                *z = reduced.max(0.0) + dual * primal / *x;
            } else {
                *x = x.max(0.0) + primal;
                *z = reduced.max(0.0) + dual;
            }
        }
        self.compute_residuals();
    }

    /// Starts from a mix of iterates, each with its primal and its dual factor. Products far below the mean would block the
    /// first steps, so their smaller factor is raised.
    pub fn start_from(&mut self, parts: &[(&KeptIterate, [f64; 2])]) {
        self.point.become_mix(parts, &self.interior.standard.upper);
        let least = LEAST_PRODUCT * self.point.complementarity() / self.point.pair_count();
        let Iterate { x, s, z, w, .. } = &mut self.point;
        let upper = &self.interior.standard.upper;
        // The mean of the bits of doubles is about their geometric mean, and needs no logarithm.
        let bits = x.iter().zip(&*z).map(|(x, z)| u128::from((x / z).to_bits())).sum::<u128>();
        let even = (least * f64::from_bits((bits / z.len().max(1) as u128) as u64)).sqrt();
        for j in 0..z.len() {
            let lift = |x: &mut f64, z: &mut f64, most: f64| {
                if *x * *z < least {
                    *x = x.max((least / *z).min(even).min(most));
                    *z = least / *x;
                }
            };
            let half = upper.get(j).map_or(f64::INFINITY, |upper| 0.5 * upper);
            let before = x[j];
            lift(&mut x[j], &mut z[j], half);
            if j < s.len() {
                s[j] -= x[j] - before;
                let before = s[j];
                lift(&mut s[j], &mut w[j], half);
                x[j] -= s[j] - before;
            }
        }
        self.compute_residuals();
    }
}
