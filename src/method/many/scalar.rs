//! One Pareto outcome: for a weighted sum, for a Chebyshev norm, or lexicographically.

use super::state::State;
use crate::engine::{BoxQuery, BoxSolver, End, Meter, Step, Wanted};
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Vector};
use crate::model::Method;

pub struct Worker<'w, 'a, 's, 'm> {
    pub state: &'w State<'a>,
    pub solver: &'w mut BoxSolver<'s>,
    pub meter: &'w mut Meter<'m>,
}

/// None if there is no outcome.
pub type Found = Result<Option<ManyPoint>, End>;

impl Worker<'_, '_, '_, '_> {
    /// Leaves an outcome at most `limit` in the archive that is as `wanted`, if there is one.
    pub fn search(&mut self, weights: &Vector, limit: &Vector, wanted: Wanted) -> Result<(), End> {
        let (shared, weights) = (self.state.shared, *weights);
        let query = BoxQuery {
            corners: vec![*limit],
            weights,
            margin: shared.problem.margin(0.0),
            wanted,
            version: shared.general().version(),
        };
        self.state.announce(&weights);
        match self.solver.search(&query, u64::MAX, self.meter).0 {
            Some(End::Proved) => Ok(()),
            end => Err(end.unwrap_or(End::Stopped)),
        }
    }

    /// It is Pareto if no weight is zero.
    pub fn minimise(&mut self, weights: &Vector, limit: &Vector) -> Found {
        self.search(weights, limit, Wanted::Best)?;
        Ok(self.state.shared.general().lock().best(1, weights, limit).pop())
    }

    /// Weights that count each objective about alike. They are whole on steps, which lets a tree prune ties.
    pub fn even_weights(&self) -> Vector {
        let ranges = self.state.ranges();
        let longest = ranges.iter().fold(0.0, |most, range| range.max(most));
        ranges.map(|range| (4.0 * longest / range).round())
    }

    /// A Pareto outcome that is as good as `point`.
    pub fn undominated(&mut self, point: ManyPoint) -> Result<ManyPoint, End> {
        Ok(self.minimise(&self.even_weights(), &point.at)?.unwrap_or(point))
    }

    /// Best in objective `first`, and then in the others in their order.
    pub fn lexicographic(&mut self, first: usize) -> Found {
        let (width, mut limit, mut best) = (self.state.width(), Vector::endless(self.state.width()), None);
        for k in [first].into_iter().chain((0..width).filter(|&k| k != first)) {
            let Some(point) = self.minimise(&Vector::unit(width, k), &limit)? else { break };
            (limit[k], best) = (point.at[k], Some(point));
        }
        Ok(best)
    }

    /// An outcome for each objective that is best in it, or none if the model is infeasible.
    pub fn ends(&mut self) -> Result<Vec<ManyPoint>, End> {
        let width = self.state.width();
        let ends = (0..width).map(|k| self.minimise(&Vector::unit(width, k), &Vector::endless(width)).transpose());
        let ends: Vec<ManyPoint> = ends.map_while(|end| end).collect::<Result<_, _>>()?;
        if ends.len() == width {
            self.state.utopia.get_or_init(|| Vector::from_fn(width, |k| ends[k].at[k]));
        }
        Ok(ends)
    }

    /// The Pareto outcome at most `limit` whose largest weighted distance from `origin` is least. It bisects on that distance,
    /// for at most so many `rounds`.
    pub fn nearest(&mut self, origin: &Vector, weights: &Vector, limit: &Vector, rounds: usize) -> Found {
        let (resolutions, even) = (&self.state.shared.problem.all_resolutions, self.even_weights());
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

    /// As the settings ask.
    pub fn one_outcome(&mut self) -> Found {
        let (settings, scales) = (self.state.settings, self.state.shared.problem.all_scales());
        let weights: Vector =
            scales.enumerate().map(|(k, scale)| settings.weights.get(k).unwrap_or(&1.0) * scale.unit().abs()).collect();
        match settings.method {
            Method::Lexicographic => self.lexicographic(settings.primary_objective),
            Method::WeightedSum => {
                let whole = Step::find(&weights).map_or(weights, |(_, counts)| counts[..].into());
                match self.minimise(&whole, &Vector::endless(self.state.width()))? {
                    Some(point) if weights.contains(&0.0) => self.undominated(point).map(Some),
                    found => Ok(found),
                }
            }
            _ => {
                self.ends()?;
                self.state.utopia.get().map_or(Ok(None), |utopia| {
                    self.nearest(utopia, &weights, &Vector::endless(self.state.width()), usize::MAX)
                })
            }
        }
    }
}
