//! Rays of a linear form. With gates, its relaxation may have one that no solution can follow.

use super::{Reformulation, Refusal, SolveRelaxation};
use crate::front::{Front, Status};
use crate::model::{Error, Gate, Model, Objective, Sense, effective_bound};

/// A floor that turns out too high is moved this many times as far from the first solution.
const FLOOR_GROWTH: f64 = 8.0;

/// The directions that improve an objective by 1 or more, and in which a solution can go on for ever.
pub struct Cone {
    /// It has no objective. If there are gates, it starts with a copy of the linear form, whose switches gate the direction too.
    pub model: Model,
    /// For each way in which a column is unbounded: the cone's column, that column and the sign.
    pub moves: Vec<(usize, usize, f64)>,
}

impl Cone {
    /// None if the columns' bounds alone rule out such a direction.
    pub fn new(linear: &Model, objective: &Objective) -> Result<Option<Self>, Error> {
        let mut model = if linear.gates.is_empty() { Model::new() } else { without_objectives(linear) };
        let (first_row, mut moves) = (model.rows.len(), Vec::new());
        for row in &linear.rows {
            let [lower, upper] =
                [row.lower, row.upper].map(effective_bound).map(|side| if side.is_finite() { 0.0 } else { side });
            model.add_row("", lower, upper, &[])?;
        }
        for (index, column) in linear.columns.iter().enumerate() {
            for sign in column.range().into_iter().filter(|bound| bound.is_infinite()).map(f64::signum) {
                let entries =
                    Vec::from_iter(column.entries.iter().map(|&(row, value)| (first_row + row, sign * value)));
                moves.push((model.add_column("", 0.0, f64::INFINITY, false, &entries)?, index, sign));
            }
        }
        let move_of = |column: usize| moves[moves.partition_point(|known| known.1 < column)].0;
        model.gates.extend(linear.gates.iter().map(|gate| Gate { slack: move_of(gate.slack), ..*gate }));
        let costs =
            moves.iter().map(|&(own, index, sign)| (own, objective.sense.sign() * sign * objective.costs[index]));
        let Some(best_gain) = costs.clone().map(|cost| -cost.1).reduce(f64::max).filter(|&gain| gain > 0.0) else {
            return Ok(None);
        };
        model.add_row(
            "",
            f64::NEG_INFINITY,
            -1.0,
            &Vec::from_iter(costs.map(|(own, cost)| (own, cost / best_gain))),
        )?;
        Ok(Some(Self { model, moves }))
    }
}

fn without_objectives(model: &Model) -> Model {
    Model { objectives: Vec::new(), ..model.clone() }
}

/// None if the model is infeasible.
fn any_solution(mut model: Model, solve: SolveRelaxation) -> Result<Option<Front>, Refusal> {
    model.add_objective("", Sense::Minimise, &[])?;
    let front = solve(&model)?;
    match front.status {
        Status::Infeasible => Ok(None),
        _ if !front.outcomes.is_empty() => Ok(Some(front)),
        status => Err(Refusal::Stopped(status)),
    }
}

impl Reformulation {
    /// If the objective with this index is unbounded only in the relaxation, gives it a row that no solution breaks, since a tree
    /// needs finite bounds. False if it is unbounded in the model too.
    pub fn bound_objective(&mut self, index: usize, solve: SolveRelaxation) -> Result<bool, Refusal> {
        let linear = &mut self.linear;
        let Some(objective) = linear.objectives.get(index).filter(|_| !linear.gates.is_empty()).cloned() else {
            return Ok(true);
        };
        let has_ray = |model: &Model| match Cone::new(model, &objective)? {
            Some(cone) => any_solution(cone.model, solve).map(|found| found.is_some()),
            None => Ok(false),
        };
        if !has_ray(&Model { gates: Vec::new(), ..without_objectives(linear) })? {
            return Ok(true);
        } else if has_ray(linear)? {
            return Ok(false);
        }
        let costs = objective.costs.iter().map(|cost| objective.sense.sign() * cost).enumerate();
        let (costs, mut trial) = (Vec::from_iter(costs.filter(|cost| cost.1 != 0.0)), without_objectives(linear));
        let (row, mut floor, mut step) = (trial.add_row("", f64::NEG_INFINITY, f64::INFINITY, &costs)?, 0.0, 1.0_f64);
        while let Some(found) = any_solution(trial.clone(), solve)? {
            let value: f64 = costs.iter().map(|&(column, cost)| cost * found.outcomes[0].solution.value(column)).sum();
            step = FLOOR_GROWTH * step.max(value.abs() / FLOOR_GROWTH);
            floor = (value - step).floor();
            trial.set_row_bounds(row, f64::NEG_INFINITY, floor)?;
        }
        linear.add_row("", floor, f64::INFINITY, &costs)?;
        Ok(true)
    }
}
