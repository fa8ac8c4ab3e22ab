//! A ray of an unbounded model: the recession direction of least 1-norm that improves an objective by 1, which is sparse.

use super::Ray;
use super::limits::Limits;
use crate::model::{Method, Model, Objective, Sense, Settings, effective_bound};
use crate::reformulation::Reformulation;

/// A component below this fraction of the largest is the simplex's noise.
const NOISE: f64 = 1e-11;

pub fn find(model: &Model, settings: &Settings, limits: &Limits) -> Option<Ray> {
    if limits.is_spent() {
        return None;
    }
    // Helper columns are bounded, so no ray moves them.
    let form = Reformulation::new(model, &|relaxation| limits.solve(relaxation, None)).ok()?;
    let is_solved_for = |index: &usize| settings.method != Method::Single || *index == settings.primary_objective;
    (0..model.objectives.len()).filter(is_solved_for).find_map(|objective| {
        Some(Ray { objective, direction: direction(&form.linear, &form.linear.objectives[objective], limits)? })
    })
}

fn direction(model: &Model, objective: &Objective, limits: &Limits) -> Option<Vec<(usize, f64)>> {
    let mut cone = Model::new();
    for row in &model.rows {
        let [lower, upper] =
            [row.lower, row.upper].map(effective_bound).map(|side| if side.is_finite() { 0.0 } else { side });
        cone.add_row("", lower, upper, &[]).ok()?;
    }
    // The cone has a column for each way in which one of the model's is unbounded.
    let mut moves = Vec::new();
    for (index, column) in model.columns.iter().enumerate() {
        for sign in column.range().into_iter().filter(|bound| bound.is_infinite()).map(f64::signum) {
            let entries: Vec<_> = column.entries.iter().map(|&(row, value)| (row, sign * value)).collect();
            cone.add_column("", 0.0, f64::INFINITY, false, &entries).ok()?;
            moves.push((index, sign));
        }
    }
    let costs = moves.iter().map(|&(index, sign)| objective.sense.sign() * sign * objective.costs[index]);
    let best_gain = costs.clone().map(|cost| -cost).reduce(f64::max).filter(|&gain| gain > 0.0)?;
    cone.add_row("", f64::NEG_INFINITY, -1.0, &Vec::from_iter(costs.map(|cost| cost / best_gain).enumerate())).ok()?;
    cone.add_objective("", Sense::Minimise, &Vec::from_iter((0..moves.len()).map(|at| (at, 1.0)))).ok()?;
    let shortest = limits.solve(&cone, None).ok()?.outcomes.pop()?.solution;
    let greatest = shortest.nonzeros().map(|entry| entry.1).reduce(f64::max)?;
    let rates = shortest.nonzeros().filter(|entry| entry.1 > NOISE * greatest);
    Some(rates.map(|(at, rate)| (moves[at].0, moves[at].1 * rate / greatest)).collect())
}
