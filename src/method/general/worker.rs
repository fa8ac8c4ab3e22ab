//! One thread's engine, and its searches for one outcome: by a weighted sum, a Chebyshev norm, or lexicographically.

use super::cover::MOST_BOOKKEEPING;
use super::state::GeneralState;
use crate::engine::{End, Meter, Native, Step, Wanted};
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Vector};
use crate::model::Method;

pub struct Worker<'w, 'a, 'm> {
    pub state: &'w GeneralState<'a>,
    pub solver: &'w mut Native<'a>,
    pub meter: &'w mut Meter<'m>,
}

/// None if there is no outcome.
pub type Found = Result<Option<ManyPoint>, End>;

impl Worker<'_, '_, '_> {
    /// Bounds each objective by the relaxation, and estimates its range.
    pub fn relax_each_objective(&mut self) -> Result<(), End> {
        let (state, mut optima) = (self.state, Vec::new());
        for (k, scale) in state.run.problem.all_scales().enumerate() {
            match self.solver.relax(&Vector::unit(state.width(), k), self.meter) {
                Ok(relaxed) => {
                    let ideal = &mut state.cover().gaps.ideal[k];
                    *ideal = ideal.max(scale.round_up(relaxed.floor.level));
                    optima.push(relaxed.outcome);
                }
                Err(_) if !self.meter.poll() => return Err(End::Stopped),
                Err(_) => {}
            }
        }
        let ranges = state.run.problem.all_scales().enumerate().map(|(k, scale)| {
            let values = optima.iter().map(|outcome| outcome[k]);
            let range = values.clone().fold(f64::NEG_INFINITY, f64::max) - values.fold(f64::INFINITY, f64::min);
            let largest_cost = scale.costs.iter().fold(0.0, |most, cost| cost.abs().max(most));
            range.max(if largest_cost > 0.0 { 0.1 * largest_cost } else { 1.0 })
        });
        state.relaxed_ranges.get_or_init(|| ranges.collect());
        state.cover().update(&[state.anywhere()], |_, _, _| true);
        Ok(())
    }

    /// Splits the open boxes at the archive's new outcomes.
    pub fn catch_up(&mut self) {
        self.meter.work += 2000 + self.state.cover().catch_up(self.state.run.shared.general(), MOST_BOOKKEEPING) as u64;
    }

    /// Searches under `limit`. If there is a `wanted` outcome, it is in the archive afterwards.
    pub fn search(&mut self, weights: &Vector, limit: &Vector, wanted: Wanted) -> Result<(), End> {
        let query = self.state.run.shared.query(*weights, *limit, wanted);
        self.state.run.announce(weights);
        match self.solver.search_boxes(&query, u64::MAX, self.meter).0 {
            Some(End::Proved) => Ok(()),
            end => Err(end.unwrap_or(End::Stopped)),
        }
    }

    /// The best outcome at most `limit` by a weighted sum. It is Pareto if no weight is zero.
    pub fn minimise(&mut self, weights: &Vector, limit: &Vector) -> Found {
        self.search(weights, limit, Wanted::Best)?;
        Ok(self.state.archive().best(1, weights, limit).pop())
    }

    /// Weights about inverse to the ranges. They are integral, so that a tree can prune ties if the objectives have
    /// steps.
    pub fn even_weights(&self) -> Vector {
        let ranges = self.state.ranges();
        let longest = ranges.iter().fold(0.0, |most, range| range.max(most));
        ranges.map(|range| (4.0 * longest / range).round())
    }

    /// A Pareto outcome that is at least as good as `point` in every objective.
    pub fn undominated(&mut self, point: ManyPoint) -> Result<ManyPoint, End> {
        Ok(self.minimise(&self.even_weights(), &point.at)?.unwrap_or(point))
    }

    /// Best in objective `first`, and then in the others in their order.
    pub fn lexicographic(&mut self, first: usize) -> Found {
        let (width, mut limit, mut best) = (self.state.width(), self.state.anywhere(), None);
        for k in [first].into_iter().chain((0..width).filter(|&k| k != first)) {
            let Some(point) = self.minimise(&Vector::unit(width, k), &limit)? else { break };
            (limit[k], best) = (point.at[k], Some(point));
        }
        Ok(best)
    }

    /// The utopia point, and for each objective an outcome that attains it. None if the model is infeasible.
    pub fn ends(&mut self) -> Result<Option<(Vector, Vec<ManyPoint>)>, End> {
        let (width, mut ends) = (self.state.width(), Vec::new());
        for k in 0..width {
            let Some(end) = self.minimise(&Vector::unit(width, k), &self.state.anywhere())? else { return Ok(None) };
            ends.push(end);
        }
        let utopia = Vector::from_fn(width, |k| ends[k].at[k]);
        self.state.run.announce_utopia(&utopia);
        Ok(Some((utopia, ends)))
    }

    /// The Pareto outcome at most `limit` with the least weighted Chebyshev distance from `origin`, by at most `rounds`
    /// bisections of that distance.
    pub fn nearest(&mut self, origin: &Vector, weights: &Vector, limit: &Vector, rounds: usize) -> Found {
        let (resolutions, even) = (&self.state.run.problem.all_resolutions, self.even_weights());
        let distance = |k: usize, value: f64| weights[k] * (value - origin[k]);
        let norm =
            |point: &ManyPoint| point.at.iter().enumerate().map(|(k, &value)| distance(k, value)).fold(0.0, f64::max);
        let nearer_than = |norm: f64| {
            let side = |k: usize| match (origin[k] + norm / weights[k], resolutions[k]) {
                _ if weights[k] == 0.0 => f64::INFINITY,
                (side, Resolution::Step) => side.round() - f64::from(distance(k, side.round()) >= norm),
                (side, resolution) => resolution.attainable(resolution.better(side)),
            };
            Vector::from_fn(limit.len(), |k| side(k).min(limit[k]))
        };
        let Some(mut best) = self.minimise(&even, limit)? else { return Ok(None) };
        let mut low = 0.0;
        for _ in 0..rounds {
            let middle = f64::midpoint(low, norm(&best));
            match self.minimise(&even, &nearer_than(middle))? {
                Some(nearer) => best = nearer,
                None => low = middle,
            }
            match self.minimise(&even, &nearer_than(norm(&best)))? {
                Some(nearer) if norm(&nearer) < norm(&best) => best = nearer,
                _ => break,
            }
        }
        Ok(Some(best))
    }

    /// The one outcome that the settings ask for.
    pub fn one_outcome(&mut self) -> Found {
        let (settings, weights) = (self.state.run.settings, self.state.run.weights());
        match settings.method {
            Method::Lexicographic => self.lexicographic(settings.primary_objective),
            Method::WeightedSum => {
                let integral = Step::find(&weights).map_or(weights, |(_, counts)| counts[..].into());
                match self.minimise(&integral, &self.state.anywhere())? {
                    Some(point) if weights.contains(&0.0) => self.undominated(point).map(Some),
                    found => Ok(found),
                }
            }
            _ => {
                let Some((utopia, _)) = self.ends()? else { return Ok(None) };
                self.nearest(&utopia, &weights, &self.state.anywhere(), usize::MAX)
            }
        }
    }
}
