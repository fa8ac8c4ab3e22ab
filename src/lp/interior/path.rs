//! Follows the central path for one vector of costs.

use super::Interior;
use super::iterate::Iterate;
use super::newton::Newton;
use super::vectors::{fold, inner, largest, sweep};
use crate::lp::{Pace, Solved, larger, with_widest_vectors};

/// Added to each `1 / theta`, as a share of a typical term of the cost. Without it, a ray that costs nothing would lead the
/// iterates so far that they lose the rows' last digits.
const REGULARISATION: f64 = 3e-13;
/// A free variable x is held back as if it had a bound `FREE_ROOM * (|x| + ORDINARY_VALUE)` away.
const FREE_ROOM: f64 = 10.0;
const ORDINARY_VALUE: f64 = 16.0;
/// A step goes at least this share of the way to the nearest bound, and a long one up to the second.
const STEP_SHARES: [f64; 2] = [0.9, 0.9995];
const MOST_CORRECTORS: usize = 6;
/// A corrector brings each product to within this factor of the mean that is aimed at.
const SPREAD: f64 = 10.0;

pub struct Path<'a> {
    pub(super) interior: &'a Interior,
    pub(super) newton: Newton<'a>,
    pub(super) costs: Vec<f64>,
    pub(super) point: Iterate,
    pub(super) direction: Iterate,
    trial: Iterate,
    /// `b - A x`, and `c - A' y`.
    pub(super) primal_residual: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
    /// The complementarity of the iterate.
    gap: f64,
    /// What the products of distances and multipliers should become, for the lower bounds and the upper ones.
    targets: [Vec<f64>; 2],
    /// What was added to each `1 / theta`.
    pub(super) regularisation: f64,
    /// Whether the factors are not those of an iterate.
    pub(super) needs_factors: bool,
    pub(super) work: usize,
}

/// How near an iterate is to an optimum.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    /// The duality gap, with what the residuals could add to it.
    pub gap: f64,
    /// The largest residual of a row, and of a dual row, as a share of the largest value and of the largest cost.
    pub residuals: [f64; 2],
}

impl<'a> Path<'a> {
    pub fn new(interior: &'a Interior) -> Self {
        let point = Iterate::zero(&interior.standard);
        Self {
            interior,
            newton: Newton::new(&interior.columns, &interior.analysis),
            costs: point.x.clone(),
            direction: point.clone(),
            trial: point.clone(),
            primal_residual: point.y.clone(),
            reduced_costs: point.x.clone(),
            targets: [point.z.clone(), point.w.clone()],
            point,
            gap: 0.0,
            regularisation: 0.0,
            needs_factors: true,
            work: 0,
        }
    }

    pub fn iteration_work(&self) -> usize {
        self.interior.iteration_work()
    }

    pub fn iterate(&self) -> &Iterate {
        &self.point
    }

    /// `costs` are for the program's columns. A start must follow.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.costs.iter_mut().zip(&self.interior.standard.origins).for_each(|(own, origin)| *own = origin.cost(costs));
    }

    /// The value of each of the program's objectives at the iterate.
    pub fn outcome(&self) -> Vec<f64> {
        self.interior
            .standard
            .objectives
            .iter()
            .map(|(costs, constant)| constant + inner(costs, &self.point.x))
            .collect()
    }

    pub(super) fn compute_residuals(&mut self) {
        let Interior { standard, columns, .. } = self.interior;
        columns.primal_residual(&standard.sides, &self.point.x, &mut self.primal_residual);
        columns.reduced_costs(&self.costs, &self.point.y, &mut self.reduced_costs);
        self.gap = self.point.complementarity();
    }

    pub fn standing(&mut self) -> Standing {
        let Iterate { x, y, z, w, .. } = &self.point;
        let (residual, reduced) = (&mut self.trial.x, &self.reduced_costs);
        residual.iter_mut().zip(reduced).zip(z).for_each(|((residual, reduced), z)| *residual = reduced - z);
        residual[z.len()..].copy_from_slice(&reduced[z.len()..]);
        residual.iter_mut().zip(w).for_each(|(residual, w)| *residual += w);
        let gap = self.gap + inner(residual, x).abs() + inner(&self.primal_residual, y).abs();
        let residuals = [
            largest(&self.primal_residual) / (1.0 + largest(&self.interior.standard.sides)),
            largest(residual) / (1.0 + largest(&self.costs)),
        ];
        Standing { gap, residuals }
    }

    /// One iteration. `Optimal` only says that it went well.
    pub fn step(&mut self, pace: &mut dyn Pace) -> Solved {
        let is_sound = with_widest_vectors(
            #[inline(always)]
            || self.predict_and_correct(),
        );
        match pace.iterate(std::mem::take(&mut self.work)) {
            false => Solved::Stopped,
            true if is_sound => Solved::Optimal,
            true => Solved::Doubt,
        }
    }

    #[inline(always)]
    pub(super) fn factor(&mut self) {
        let (pairs, turnover) =
            (self.point.pair_count(), fold([&self.costs, &self.point.x], |[c, x]| (c * x).abs(), |a, b| a + b));
        let (mu, rho) = (self.gap / pairs, REGULARISATION * self.gap.max(turnover) / pairs);
        (self.regularisation, self.needs_factors) = (rho, false);
        let (Iterate { x, s, z, w, .. }, theta) = (&self.point, &mut self.newton.theta);
        let (boxed, bounded) = (s.len(), z.len());
        for ((((theta, x), z), s), w) in theta.iter_mut().zip(x).zip(z).zip(s).zip(w) {
            *theta = 1.0 / (z / x + w / s + rho);
        }
        for ((theta, x), z) in theta[boxed..].iter_mut().zip(&x[boxed..]).zip(&z[boxed..]) {
            *theta = x / (z + rho * x);
        }
        for (theta, x) in theta[bounded..].iter_mut().zip(&x[bounded..]) {
            *theta = 1.0 / (mu / (FREE_ROOM * (x.abs() + ORDINARY_VALUE)).powi(2) + rho);
        }
        self.work += self.interior.analysis.factor_work;
        self.newton.factor();
    }

    /// Sets each target from its old value, the distance, the multiplier, and their changes along `direction`. Then fills
    /// `trial` with the Newton direction to the targets, and returns its longest steps.
    #[inline(always)]
    fn solve_for_targets(&mut self, target: impl Fn([f64; 5]) -> f64) -> [f64; 2] {
        let (Iterate { x, s, z, w, .. }, [lower, upper], last) = (&self.point, &mut self.targets, &self.direction);
        let Iterate { x: dx, s: ds, y: dy, z: dz, w: dw } = &mut self.trial;
        let all = dx.iter_mut().zip(&self.reduced_costs).zip(&mut *lower).zip(x).zip(z).zip(&last.x).zip(&last.z);
        for ((((((h, reduced), own), &x), &z), &dx), &dz) in all {
            *own = target([*own, x, z, dx, dz]);
            *h = reduced - *own / x;
        }
        for (((((h, own), &s), &w), &ds), &dw) in dx.iter_mut().zip(&mut *upper).zip(s).zip(w).zip(&last.s).zip(&last.w)
        {
            *own = target([*own, s, w, ds, dw]);
            *h += *own / s;
        }
        dx[z.len()..].copy_from_slice(&self.reduced_costs[z.len()..]);
        dy.copy_from_slice(&self.primal_residual);
        self.newton.solve(dx, dy);
        ds.iter_mut().zip(&*dx).for_each(|(ds, dx)| *ds = -dx);
        let follow = |dz: &mut f64, [target, x, z, dx]: [f64; 4]| {
            let reciprocal = 1.0 / x;
            *dz = (target - z * dx) * reciprocal - z;
            [-dx * reciprocal, -*dz / z]
        };
        let rates = [sweep(dz, [lower, x, z, dx], follow, larger), sweep(dw, [upper, s, w, ds], follow, larger)];
        self.work += self.interior.analysis.solve_work;
        [0, 1].map(|side| 1.0 / larger(rates[0][side], rates[1][side]))
    }

    #[inline(always)]
    fn predict_and_correct(&mut self) -> bool {
        let (gap, mu) = (self.gap, self.gap / self.point.pair_count());
        self.factor();
        let affine = self.solve_for_targets(|_| 0.0).map(|step| step.min(1.0));
        std::mem::swap(&mut self.direction, &mut self.trial);
        let shrinkage = self.point.complementarity_after(&self.direction, affine) / gap;
        let centre = mu * shrinkage.powi(3).clamp(1e-6, 0.9);
        // After a short predictor step, its full second-order term is far from the truth.
        let weight = (10.0 * affine[0].min(affine[1])).min(1.0);
        let steps = self.solve_for_targets(|[_, _, _, dx, dz]| centre - weight * dx * dz);
        std::mem::swap(&mut self.direction, &mut self.trial);
        let steps = self.correct_centrality(steps, centre);
        let steps = steps.map(|step| (step * step.clamp(STEP_SHARES[0], STEP_SHARES[1])).min(1.0));
        self.point.advance(&self.direction, steps);
        self.compute_residuals();
        self.gap.is_finite()
    }

    /// Aims at longer steps, and moves the products that they would leave far from `centre`. The more a factorisation costs
    /// beside a solve, the more often. Returns the longest steps of the direction that it leaves.
    #[inline(always)]
    fn correct_centrality(&mut self, mut steps: [f64; 2], centre: f64) -> [f64; 2] {
        let (analysis, low, high) = (&self.interior.analysis, centre / SPREAD, centre * SPREAD);
        let count = 1 + (analysis.factor_work / analysis.solve_work.max(1)).max(1).ilog2() as usize;
        for _ in 0..count.min(MOST_CORRECTORS) {
            let now = steps.map(|step| step.min(1.0));
            if now[0].min(now[1]) > STEP_SHARES[0] {
                break;
            }
            let [primal, dual] = now.map(|step| (1.5 * step + 0.2).min(1.0));
            let longer = self.solve_for_targets(|[old, x, z, dx, dz]| {
                let product = (x + primal * dx) * (z + dual * dz);
                old + larger(low - product, 0.0) - larger(product - high, 0.0) + larger(product - 2.0 * high, 0.0)
            });
            let gain = longer[0].min(1.0) + longer[1].min(1.0) - now[0] - now[1];
            if gain > 0.0 {
                steps = longer;
                std::mem::swap(&mut self.direction, &mut self.trial);
            }
            if gain < 0.02 || gain.is_nan() {
                break;
            }
        }
        steps
    }
}
