//! One solve by the interior point method, to the accuracy that is asked for and no further.

use super::starts::{Neighbour, Start, iterates_to_mix};
use super::{Answer, Client, Costs, Request, WeightedSums};
use crate::lp::Solved;
use crate::lp::interior::{Path, inner};

/// The relative gap from which a crossover starts, and the widest from which it is still worth a try.
const CROSSOVER_GAPS: [f64; 2] = [1e-9, 1e-3];
/// The largest relative residual that projections can be expected to remove.
const SMALL_RESIDUAL: f64 = 1e-5;
/// The method has stalled if this many iterations have not halved the gap or a residual: far from an optimum, and near one.
const PATIENCE: [usize; 2] = [25, 4];
/// An iterate is kept for later starts if its gap is under this share of the last one kept.
const KEPT_SHARE: f64 = 0.3;

pub enum End<T> {
    Answer(Answer<T>),
    /// A nearly optimal point and its multipliers, which the simplex has to finish.
    Near {
        point: Vec<f64>,
        duals: Vec<f64>,
    },
    Lost,
}

struct Barrier<'a, 'p> {
    sums: &'a WeightedSums,
    request: &'a Request<'a>,
    costs: &'a Costs,
    path: &'a mut Path<'p>,
    /// The best so far.
    level: f64,
}

/// Leaves some of its iterates in `start`. The only error is `Stopped`.
pub fn solve<C: Client>(
    sums: &WeightedSums,
    path: &mut Path,
    request: &Request,
    costs: &Costs,
    neighbours: &[Neighbour],
    start: &mut Start,
    client: &mut C,
) -> Result<End<C::Point>, Solved> {
    path.set_costs(&costs.columns);
    let mut barrier = Barrier { sums, request, costs, path, level: sums.least_sum(request.weights) };
    if let Some(parts) = iterates_to_mix(neighbours, costs.unit) {
        barrier.path.start_from(&parts);
        match barrier.follow(start, client)? {
            End::Lost => start.iterates.clear(),
            end => return Ok(end),
        }
    }
    if !client.can_afford(0, barrier.path.iteration_work()) {
        return Ok(End::Lost);
    }
    barrier.path.start_cold();
    barrier.follow(start, client)
}

impl Barrier<'_, '_> {
    /// For each objective, its value with its constant, its weight and its zero.
    fn terms(&self, values: impl IntoIterator<Item = f64>) -> impl Iterator<Item = ((f64, &f64), &f64)> {
        let outcome = values.into_iter().zip(&self.sums.presolved.offsets).map(|(value, offset)| value + offset);
        outcome.zip(self.request.weights).zip(self.request.zero)
    }

    /// The weighted sum of the objectives' values, and what a gap there is relative to.
    fn sum_and_size(&self, values: impl IntoIterator<Item = f64>) -> [f64; 2] {
        let terms = self.terms(values);
        terms.fold([0.0; 2], |[sum, size], ((y, weight), zero)| [sum + weight * y, size + weight * (y - zero).abs()])
    }

    fn follow<C: Client>(&mut self, start: &mut Start, client: &mut C) -> Result<End<C::Point>, Solved> {
        let (program, mut best, mut idle, mut near) = (&self.sums.presolved.program, [f64::INFINITY; 3], 0, None);
        while client.can_afford(0, self.path.iteration_work()) {
            match self.path.step(client) {
                Solved::Optimal => {}
                Solved::Stopped => return Err(Solved::Stopped),
                _ => break,
            }
            let standing = self.path.standing();
            let ([sum, size], gap) = (self.sum_and_size(self.path.outcome()), standing.gap * self.costs.unit);
            let is_nearly_feasible = standing.residuals[0].max(standing.residuals[1]) < SMALL_RESIDUAL;
            let relative = gap / size.max(self.costs.unit);
            if self.request.gap > 0.0
                && relative < KEPT_SHARE * start.iterates.last().map_or(f64::INFINITY, |last| last.0)
            {
                start.iterates.retain(|kept| kept.0 < 1.0);
                start.iterates.push((relative, self.path.iterate().kept()));
            }
            let is_close = gap <= self.request.gap * size || sum - self.level <= 2.0 * gap;
            let may_end = is_nearly_feasible && self.request.gap > 0.0 && (is_close || sum - gap > self.request.enough);
            if let Some(answer) = may_end.then(|| self.conclude(is_close, gap, client)).flatten() {
                return Ok(End::Answer(answer));
            }
            let errors = [standing.gap, standing.residuals[0], standing.residuals[1]];
            let is_near = is_nearly_feasible && relative < CROSSOVER_GAPS[1];
            if is_near && errors[0] < best[0] {
                near = Some(End::Near { point: self.path.point(program), duals: self.path.duals() });
            }
            idle += 1;
            for (best, error) in best.iter_mut().zip(errors).filter(|(best, error)| *error < 0.5 * **best) {
                (*best, idle) = (error, if error > 1e-9 { 0 } else { idle });
            }
            let is_done = is_near && relative < CROSSOVER_GAPS[0];
            if is_done || idle > PATIENCE[usize::from(is_near && relative < 1e-6)] {
                break;
            }
        }
        Ok(near.unwrap_or(End::Lost))
    }

    /// The answer, if the iterate's projections prove enough. `gap` is the iterate's own.
    fn conclude<C: Client>(&mut self, wants_point: bool, gap: f64, client: &mut C) -> Option<Answer<C::Point>> {
        let (presolved, program) = (&self.sums.presolved, &self.sums.presolved.program);
        let (rough, duals) = (self.path.point(program), self.path.feasible_duals());
        self.level = self.level.max(self.costs.level(program.dual_bound(&self.costs.columns, &duals, &rough)));
        if self.level > self.request.enough {
            return Some(Answer { point: None, level: self.level, is_vertex: false });
        } else if !wants_point || self.level.is_infinite() {
            return None;
        }
        let mut accept = |barrier: &Self, point: Vec<f64>| {
            let [sum, size] = barrier.sum_and_size(program.costs.iter().map(|costs| inner(costs, &point)));
            let rounding = 1e-12 * (sum.abs() + barrier.costs.offset.abs());
            let is_close = sum - barrier.level <= barrier.request.gap * size + rounding;
            let point = is_close.then(|| client.accept(presolved.original_point(&point))).flatten()?;
            Some(Answer { point: Some(point), level: barrier.level, is_vertex: false })
        };
        let vanishing = self.vanishing_costs(gap);
        let pinned = vanishing.and_then(|costs| self.path.pinned_point(program, &costs));
        pinned.and_then(|point| accept(self, point)).or_else(|| {
            let point = self.path.feasible_point(program);
            accept(self, point)
        })
    }

    /// An interior point never quite reaches an outcome such as zero emissions, where a relative gap allows no error at all.
    /// These are the weighted costs of the objectives that are no further from zero than the duality gap, if any are.
    fn vanishing_costs(&self, gap: f64) -> Option<Vec<f64>> {
        let terms = self.terms(self.path.outcome());
        let weight = |((y, &weight), zero): ((f64, &f64), &f64)| {
            if weight * (y - zero).abs() <= 2.0 * gap { weight / self.costs.unit } else { 0.0 }
        };
        let weights = Vec::from_iter(terms.map(weight));
        weights.iter().any(|&weight| weight > 0.0).then(|| self.sums.presolved.program.weighted_costs(&weights))
    }
}
