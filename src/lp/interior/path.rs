//! Follows the central path for one vector of costs.

use super::Interior;
use super::iterate::{Iterate, add_multiple, fold, inner, larger, largest};
use super::newton::Newton;
use crate::lp::matrix::dot;
use crate::lp::{Pace, Solved, with_widest_vectors};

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
    /// `costs` are for the program's first variables. The others cost nothing.
    pub fn new(interior: &'a Interior, costs: &[f64]) -> Self {
        let standard = &interior.standard;
        let (point, cost) = (Iterate::zero(standard), |variable: usize| costs.get(variable).copied().unwrap_or(0.0));
        Self {
            interior,
            newton: Newton::new(standard, &interior.analysis),
            costs: standard.origins.iter().map(|origin| origin.sign * cost(origin.variable)).collect(),
            direction: point.clone(),
            trial: point.clone(),
            primal_residual: point.y.clone(),
            reduced_costs: point.x.clone(),
            targets: [point.z.clone(), point.w.clone()],
            point,
            regularisation: 0.0,
            needs_factors: true,
            work: 0,
        }
    }

    pub fn iterate(&self) -> &Iterate {
        &self.point
    }

    #[inline(always)]
    pub(super) fn compute_residuals(&mut self) {
        let standard = &self.interior.standard;
        standard.primal_residual(&self.point.x, &mut self.primal_residual);
        for ((reduced, line), cost) in self.reduced_costs.iter_mut().zip(standard.columns.lines()).zip(&self.costs) {
            *reduced = cost - dot(line, &self.point.y);
        }
    }

    pub fn standing(&mut self) -> Standing {
        let Iterate { x, y, z, w, .. } = &self.point;
        let dual_residual = &mut self.trial.x;
        dual_residual.copy_from_slice(&self.reduced_costs);
        add_multiple(dual_residual, -1.0, z);
        add_multiple(dual_residual, 1.0, w);
        let gap = self.point.complementarity() + inner(dual_residual, x).abs() + inner(&self.primal_residual, y).abs();
        let residuals = [
            largest(&self.primal_residual) / (1.0 + largest(&self.interior.standard.sides)),
            largest(dual_residual) / (1.0 + largest(&self.costs)),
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
        let [mu, turnover] =
            [self.point.complementarity(), fold([&self.costs, &self.point.x], |[c, x]| (c * x).abs(), |a, b| a + b)]
                .map(|total| total / self.point.pair_count());
        (self.regularisation, self.needs_factors) = (REGULARISATION * mu.max(turnover), false);
        let (Iterate { x, s, z, w, .. }, theta) = (&self.point, &mut self.newton.theta);
        let (bounded, free) = theta.split_at_mut(z.len());
        bounded.iter_mut().zip(x).zip(z).for_each(|((theta, x), z)| *theta = z / x);
        bounded.iter_mut().zip(s).zip(w).for_each(|((theta, s), w)| *theta += w / s);
        let distances = x[z.len()..].iter().map(|x| FREE_ROOM * (x.abs() + ORDINARY_VALUE));
        free.iter_mut().zip(distances).for_each(|(theta, distance)| *theta = mu / (distance * distance));
        let rho = self.regularisation;
        theta.iter_mut().for_each(|theta| *theta = 1.0 / (*theta + rho));
        self.work += self.interior.analysis.factor_work;
        self.newton.factor();
    }

    /// Fills `trial` with the Newton direction to the targets. Returns its longest steps.
    #[inline(always)]
    fn solve_for_targets(&mut self) -> [f64; 2] {
        let (Iterate { x, s, z, w, .. }, [lower, upper]) = (&self.point, &self.targets);
        let Iterate { x: dx, s: ds, y: dy, z: dz, w: dw } = &mut self.trial;
        dx.copy_from_slice(&self.reduced_costs);
        dx.iter_mut().zip(lower).zip(x).for_each(|((h, target), x)| *h -= target / x);
        dx.iter_mut().zip(upper).zip(s).for_each(|((h, target), s)| *h += target / s);
        dy.copy_from_slice(&self.primal_residual);
        self.newton.solve(dx, dy);
        ds.iter_mut().zip(&*dx).for_each(|(ds, dx)| *ds = -dx);
        for (dz, targets, x, z, dx) in [(dz, lower, x, z, &*dx), (dw, upper, s, w, &*ds)] {
            let all = dz.iter_mut().zip(targets).zip(x).zip(z).zip(dx);
            all.for_each(|((((dz, target), x), z), dx)| *dz = (target - z * dx) / x - z);
        }
        self.work += self.interior.analysis.solve_work;
        self.point.longest_steps(&self.trial)
    }

    /// Sets each target from its old value, the distance, the multiplier, and their changes along `direction`.
    #[inline(always)]
    fn set_targets(&mut self, target: impl Fn([f64; 5]) -> f64) {
        for ((targets, [x, z]), [dx, dz]) in self.targets.iter_mut().zip(self.point.pairs()).zip(self.direction.pairs())
        {
            let all = targets.iter_mut().zip(x).zip(z).zip(dx).zip(dz);
            all.for_each(|((((old, &x), &z), &dx), &dz)| *old = target([*old, x, z, dx, dz]));
        }
    }

    #[inline(always)]
    fn predict_and_correct(&mut self) -> bool {
        let gap = self.point.complementarity();
        let mu = gap / self.point.pair_count();
        self.factor();
        self.targets.iter_mut().for_each(|targets| targets.fill(0.0));
        let affine = self.solve_for_targets().map(|step| step.min(1.0));
        std::mem::swap(&mut self.direction, &mut self.trial);
        let shrinkage = self.point.complementarity_after(&self.direction, affine) / gap;
        let centre = mu * shrinkage.powi(3).clamp(1e-6, 0.9);
        // After a short predictor step, its full second-order term is far from the truth.
        let weight = (10.0 * affine[0].min(affine[1])).min(1.0);
        self.set_targets(|[_, _, _, dx, dz]| centre - weight * dx * dz);
        let steps = self.solve_for_targets();
        std::mem::swap(&mut self.direction, &mut self.trial);
        let steps = self.correct_centrality(steps, centre);
        let steps = steps.map(|step| (step * step.clamp(STEP_SHARES[0], STEP_SHARES[1])).min(1.0));
        self.point.advance(&self.direction, steps);
        self.compute_residuals();
        self.point.complementarity().is_finite()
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
            self.set_targets(|[old, x, z, dx, dz]| {
                let product = (x + primal * dx) * (z + dual * dz);
                old + larger(low - product, 0.0) - larger(product - high, 0.0) + larger(product - 2.0 * high, 0.0)
            });
            let longer = self.solve_for_targets();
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
