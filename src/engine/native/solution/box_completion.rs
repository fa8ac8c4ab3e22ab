//! The continuous columns' values for three objectives or more.

use super::completion::{Completion, Rejection};
use crate::engine::meter::Meter;
use crate::engine::objective::{BoxGoal, Limits, Wanted, exclude};
use crate::front::general::Vector;
use crate::front::{Point, Resolution};

impl Completion<'_> {
    /// The best point by the goal's weights, and in the box of the tree's last integral point if it can be.
    pub fn best_for_boxes(&mut self, goal: &BoxGoal, meter: &mut Meter) -> Result<Point, Rejection> {
        let (weights, has_faces) = (&goal.query.weights, self.shared.problem.may_have_segments());
        if goal.query.wanted == Wanted::Any {
            return self.best_anywhere(&Vector::splat(goal.width(), 0.0), meter);
        } else if !has_faces {
            return self.best_anywhere(&self.even_weights(), meter);
        }
        // Nothing rests on there being no point in the box.
        let is_guess = std::mem::replace(&mut self.is_guess, true);
        let in_box = goal.last_box.map(|corner| self.best_under(weights, &corner, meter));
        self.is_guess = is_guess;
        match in_box {
            None | Some(Err(Rejection::Infeasible)) => {
                self.best_anywhere(weights, meter).map(|point| self.undominated(point, weights, meter))
            }
            Some(result) => result,
        }
    }

    /// Records points until the assignment has none left that the goal wants, or the goal is crowded.
    pub fn cover_boxes(&mut self, goal: &mut BoxGoal, meter: &mut Meter) -> Result<(), Rejection> {
        let (query, mut corners) = (goal.query, goal.corners());
        if query.wanted == Wanted::Any {
            self.shared.record(&self.best_anywhere(&Vector::splat(goal.width(), 0.0), meter)?);
        }
        goal.refresh();
        while let Some(corner) = corners.pop() {
            // A face may take very many points, and the run must see them meanwhile.
            if goal.is_crowded() || !meter.spend(50 * corners.len()) {
                return Err(Rejection::Stopped);
            }
            let point = match self.best_under(&query.weights, &corner, meter) {
                _ if goal.cap == f64::NEG_INFINITY => return Ok(()),
                Err(Rejection::Infeasible) => None,
                result => Some(self.shared.problem.with_all_values(result?).ok_or(Rejection::Doubt)?),
            };
            let Some(point) = point.filter(|point| query.weights.score(&point.at) <= goal.cap) else { continue };
            let better = query.margin.better(&point.at);
            self.shared.general().record(point);
            goal.refresh();
            if matches!(query.wanted, Wanted::Best | Wanted::Any) {
                continue;
            }
            corners.push(corner);
            if !exclude(&mut corners, &better) || corners.contains(&corner) {
                return Err(Rejection::Doubt);
            }
        }
        Ok(())
    }

    /// Each objective counts as much as its row's scale.
    fn even_weights(&self) -> Vector {
        self.lp.axes.each(|axis| axis.scale)
    }

    /// Whether continuous columns have a say in objective `k`.
    fn moves(&self, k: usize) -> bool {
        !self.lp.simplex.row(k).is_empty()
    }

    fn least_within(&mut self, weights: &Vector, limits: &Limits, meter: &mut Meter) -> Result<Point, Rejection> {
        let weights = Vector::from_fn(weights.len(), |k| if self.moves(k) { weights[k] } else { 0.0 });
        let by_simplex = |own: &mut Self, meter: &mut Meter| {
            own.lp.aim(&weights);
            own.solve_giving_way(limits, meter)
        };
        self.by_either_way(&weights, limits, by_simplex, meter)
    }

    pub fn best_anywhere(&mut self, weights: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        self.least_within(weights, &Limits::NONE, meter)
    }

    fn best_under(&mut self, weights: &Vector, limit: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        self.least_under(weights, limit, meter).map(|point| self.undominated(point, weights, meter))
    }

    fn least_under(&mut self, weights: &Vector, limit: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        let mut limits = Limits::NONE;
        for (k, axis) in (0..limit.len()).map(|k| (k, &self.lp.axes[k])) {
            if matches!(axis.resolution, Resolution::Continuous { .. }) && self.moves(k) {
                limits[k] = limit[k];
            } else if !axis.resolution.meets(axis.offset, limit[k]) {
                return Err(Rejection::Infeasible);
            }
        }
        self.least_within(weights, &limits, meter)
    }

    /// An objective without weight may be left worse than it need be.
    fn undominated(&mut self, point: Point, weights: &Vector, meter: &mut Meter) -> Point {
        let limit = weights.contains(&0.0).then(|| self.shared.problem.with_all_values(point.clone())).flatten();
        limit.and_then(|limit| self.least_under(&self.even_weights(), &limit.at, meter).ok()).unwrap_or(point)
    }
}
