//! A ray of an unbounded model: the recession direction of least 1-norm that improves an objective by 1, which is sparse.

use super::Ray;
use super::limits::Limits;
use crate::model::{Method, Model, Sense, Settings};
use crate::reformulation::{Cone, Reformulation};

/// A component below this fraction of the largest is the simplex's noise.
const NOISE: f64 = 1e-11;

pub fn find(model: &Model, settings: &Settings, limits: &Limits) -> Option<Ray> {
    if limits.is_spent() {
        return None;
    }
    let form = Reformulation::new(model, &|relaxation| limits.solve(relaxation, None)).ok()?;
    let is_solved_for = |index: &usize| settings.method != Method::Single || *index == settings.primary_objective;
    (0..model.objectives.len()).filter(is_solved_for).find_map(|objective| {
        let cone = Cone::new(&form.linear, &form.linear.objectives[objective]).ok()??;
        let mut direction = shortest_direction(cone, limits)?;
        direction.retain(|rate| rate.0 < model.columns.len());
        let greatest = direction.iter().map(|rate| rate.1.abs()).reduce(f64::max)?;
        direction.retain(|rate| rate.1.abs() > NOISE * greatest);
        Some(Ray { objective, direction: direction.into_iter().map(|(j, rate)| (j, rate / greatest)).collect() })
    })
}

fn shortest_direction(Cone { mut model, moves }: Cone, limits: &Limits) -> Option<Vec<(usize, f64)>> {
    model.add_objective("", Sense::Minimise, &Vec::from_iter(moves.iter().map(|own| (own.0, 1.0)))).ok()?;
    let shortest = limits.solve(&model, None).ok()?.outcomes.pop()?.solution;
    Some(moves.into_iter().map(|(own, column, sign)| (column, sign * shortest.value(own))).collect())
}
