//! The continuous columns' values for three objectives or more, whose rows are the last of the completion's LP.

use super::completion::{Completion, Rejection};
use crate::engine::meter::Meter;
use crate::engine::objective::{BoxGoal, Criterion, Wanted, exclude};
use crate::front::general::Vector;
use crate::front::{NO_LIMIT, Point, Resolution};

impl Completion<'_> {
    /// The best point by the goal's weights, and in the box of the tree's last whole point if it can be.
    pub fn best_for_boxes(&mut self, goal: &BoxGoal, meter: &mut Meter) -> Result<Point, Rejection> {
        let (weights, has_faces) = (&goal.query.weights, self.shared.problem.may_have_segments());
        if goal.query.wanted == Wanted::Any {
            return self.best_anywhere(&Vector::splat(goal.width(), 0.0), meter);
        } else if !has_faces {
            return self.best_anywhere(&self.even_weights(), meter);
        }
        match goal.last_box.map(|corner| self.best_under(weights, &corner, meter)) {
            None | Some(Err(Rejection::Infeasible)) => {
                self.best_anywhere(weights, meter).map(|point| self.undominated(point, weights, meter))
            }
            Some(result) => result,
        }
    }

    /// Records points until the assignment has none left that the goal wants, or the goal is crowded.
    pub fn cover_boxes(&mut self, goal: &mut BoxGoal, meter: &mut Meter) -> Result<(), Rejection> {
        let (query, mut corners) = (goal.query, goal.corners());
        // This also lets the rows give way, if they must.
        let any = self.best_anywhere(&Vector::splat(goal.width(), 0.0), meter)?;
        if query.wanted == Wanted::Any {
            self.shared.record(&any);
        }
        goal.refresh();
        while let Some(corner) = corners.pop() {
            // A face may take very many points, and the run must see them meanwhile.
            if goal.is_crowded() {
                return Err(Rejection::Stopped);
            }
            meter.work += (50 * corners.len()) as u64;
            let point = match self.best_under(&query.weights, &corner, meter) {
                _ if goal.cap == f64::NEG_INFINITY => return Ok(()),
                Err(Rejection::Infeasible) => None,
                result => Some(self.shared.problem.with_all_values(result?).ok_or(Rejection::Doubt)?),
            };
            let Some(point) = point.filter(|point| query.weights.score(&point.at) <= goal.cap) else { continue };
            let better = query.margin.better(&point.at);
            self.shared.general().record(point);
            goal.refresh();
            corners.push(corner);
            if !exclude(&mut corners, &better) || corners.contains(&corner) {
                return Err(Rejection::Doubt);
            }
        }
        Ok(())
    }

    fn first_objective_row(&self) -> usize {
        self.lp.first_cut() - self.shared.problem.objective_count()
    }

    /// Each objective counts as much as its row's scale.
    fn even_weights(&self) -> Vector {
        self.lp.row_scale[self.first_objective_row()..].into()
    }

    fn weigh(&mut self, weights: &Vector) {
        let (first, costs) =
            (self.first_objective_row(), weights.zip(&self.even_weights(), |weight, scale| weight / scale));
        let is_moved = |k: usize| !self.lp.simplex.row(first + k).is_empty();
        let costs = Vector::from_fn(costs.len(), |k| if is_moved(k) { costs[k] } else { 0.0 });
        let largest = costs.iter().fold(f64::MIN_POSITIVE, |most, cost| cost.max(most));
        let variables = self.lp.simplex.width() + first..;
        variables.zip(&*costs).for_each(|(variable, cost)| self.lp.simplex.set_cost(variable, cost / largest));
    }

    fn best_anywhere(&mut self, weights: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        self.set_sides();
        self.weigh(weights);
        self.best(&Criterion::Sum { weights: [0.0; 2] }, NO_LIMIT, meter)
    }

    fn best_under(&mut self, weights: &Vector, limit: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        self.least_under(weights, limit, meter).map(|point| self.undominated(point, weights, meter))
    }

    fn least_under(&mut self, weights: &Vector, limit: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        let (given, first) = (self.given.clone().ok_or(Rejection::Infeasible)?, self.first_objective_row());
        for (k, scale) in self.shared.problem.all_scales().enumerate() {
            let (value, row) = (scale.evaluate(&given), first + k);
            if matches!(scale.resolution, Resolution::Continuous { .. }) && !self.lp.simplex.row(row).is_empty() {
                let upper = (limit[k] - value) * self.lp.row_scale[row];
                self.lp.simplex.set_bounds(self.lp.simplex.width() + row, f64::NEG_INFINITY, upper);
            } else if !scale.resolution.meets(value, limit[k]) {
                return Err(Rejection::Infeasible);
            }
        }
        self.weigh(weights);
        self.solve_within(NO_LIMIT, meter)
    }

    /// An objective without weight may be left worse than it need be.
    fn undominated(&mut self, point: Point, weights: &Vector, meter: &mut Meter) -> Point {
        let limit = weights.contains(&0.0).then(|| self.shared.problem.with_all_values(point.clone())).flatten();
        limit.and_then(|limit| self.least_under(&self.even_weights(), &limit.at, meter).ok()).unwrap_or(point)
    }
}
