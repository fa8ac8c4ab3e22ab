//! Converts outcomes and regions between the model's units and the solver's.

use crate::engine::{CONTINUOUS_ERROR, Control, Problem, Scale, Shared};
use crate::front::general::{Plane, Vector};
use crate::front::{Floor, Front, Outcome, Point, Region, Solution, Status};
use crate::model::Error;

pub const UNCHECKED: &str =
    "the run stopped before it had checked the earlier front, whose solutions are returned as they were";

pub fn values(problem: &Problem, at: &[f64]) -> Vec<f64> {
    problem.all_scales().zip(at).map(|(scale, &value)| scale.to_model(value)).collect()
}

pub fn outcome(problem: &Problem, at: &[f64], solution: Solution, proven: bool, supported: bool) -> Outcome {
    Outcome { values: values(problem, at), solution, supported, proven, weight_range: None }
}

/// The same weights on the model's objectives, taken as minimised, and scaled to sum to 1.
pub fn model_weights(problem: &Problem, weights: &[f64]) -> Vector {
    let weights: Vector =
        problem.all_scales().zip(weights).map(|(scale, weight)| weight / scale.unit().abs()).collect();
    let sum: f64 = weights.iter().sum();
    weights.map(|weight| weight / sum)
}

fn finite(side: f64) -> f64 {
    if side.is_finite() { side } else { 0.0 }
}

/// A point with `weights . point = level`, which differs from the finite part of `best` in one objective.
fn point_on(weights: &[f64], level: f64, best: &[f64]) -> Vector {
    let k = weights.iter().rposition(|&weight| weight != 0.0).unwrap_or(0);
    let point = Vector::from(best).map(finite).with(k, 0.0);
    point.with(k, (level - point.dot(weights)) / weights[k])
}

/// `weights . point`, lowered by the rounding error that a change of units can cause at any of `corners`.
fn level_through(point: &[f64], weights: &Vector, corners: [&[f64]; 3]) -> f64 {
    let size = |k: usize| corners.iter().fold(point[k].abs(), |size, corner| size + finite(corner[k]).abs());
    let error = 4.0 * point.len() as f64 * f64::EPSILON;
    weights.dot(point) - error * weights.map(f64::abs).dot(&Vector::from_fn(point.len(), size))
}

pub fn to_model_region(problem: &Problem, best: &[f64], worst: &[f64], floor: Option<&Plane>) -> Region {
    let region = Region { best: values(problem, best), worst: values(problem, worst), floor: None };
    let floor = floor.map(|Plane { weights, level }| {
        let [point, origin] = [point_on(weights, *level, best), weights.map(|_| 0.0)].map(|at| values(problem, &at));
        let signs: Vector = problem.all_scales().map(Scale::unit).collect();
        let weights = model_weights(problem, weights).zip(&signs, |weight, sign| weight.copysign(sign) + 0.0);
        Floor {
            level: level_through(&point, &weights, [&origin, &region.best, &region.worst]),
            weights: weights.to_vec(),
        }
    });
    Region { floor: floor.filter(|floor| floor.level.is_finite()), ..region }
}

/// Checks that there is one number for each objective, and converts each.
fn convert_each(problem: &Problem, numbers: &[f64], convert: impl Fn(&Scale, f64) -> f64) -> Result<Vector, Error> {
    let count = problem.objective_count();
    if numbers.len() != count || numbers.iter().any(|number| number.is_nan()) {
        return Err(Error::Mismatch(format!("a region needs one number for each of {count} objectives")));
    }
    Ok(problem.all_scales().zip(numbers).map(|(scale, &number)| convert(scale, number)).collect())
}

pub fn from_model_corner(problem: &Problem, sides: &[f64]) -> Result<Vector, Error> {
    convert_each(problem, sides, Scale::threshold)
}

/// The region's best corner, worst corner and floor.
pub fn from_model_region(problem: &Problem, region: &Region) -> Result<(Vector, Vector, Option<Plane>), Error> {
    let (best, worst) = (from_model_corner(problem, &region.best)?, from_model_corner(problem, &region.worst)?);
    let Some(floor) = &region.floor else { return Ok((best, worst, None)) };
    let weights = convert_each(problem, &floor.weights, |scale, weight| weight * scale.unit())?;
    let in_units = |at: &[f64]| -> Vector {
        problem.all_scales().zip(at).map(|(scale, value)| (value - scale.to_model(0.0)) / scale.unit()).collect()
    };
    let point = in_units(&point_on(&floor.weights, floor.level, &region.best));
    let corners = [&best.map(|_| 0.0)[..], &region.best, &region.worst].map(in_units);
    let level = level_through(&point, &weights, corners.each_ref().map(|corner| &corner[..]));
    // A floor only saves work, so an invalid one is dropped.
    let is_valid = level.is_finite() && weights.iter().all(|&weight| weight >= 0.0);
    Ok((best, worst, is_valid.then_some(Plane { weights, level })))
}

/// The solution's point, if it satisfies the model and has the stated values.
pub fn check(problem: &Problem, solution: &Solution, stated: &[f64]) -> Result<Point, Error> {
    let agrees = |(scale, theirs): (&Scale, &f64)| {
        let ours = scale.value_of(solution);
        ours.is_finite() && (ours - theirs).abs() <= CONTINUOUS_ERROR * ours.abs().max(theirs.abs()).max(1.0)
    };
    let point = problem.check_saved(solution.clone());
    let point =
        point.filter(|_| stated.len() == problem.objective_count() && problem.all_scales().zip(stated).all(agrees));
    let rows = if problem.lazy.is_some() { " and its lazy rows" } else { "" };
    point.ok_or_else(|| Error::Mismatch(format!("the front's solution for {stated:?} does not fit this model{rows}")))
}

/// A compact front's solutions each take a factorisation, so checking all may outlast the run. Fails once `control` has
/// stopped it.
pub fn may_derive(solution: &Solution, control: Option<&Control>) -> Result<(), Error> {
    match control {
        Some(control) if solution.derivation().is_some() && !control.may_go_on() => {
            Err(Error::Mismatch(UNCHECKED.into()))
        }
        _ => Ok(()),
    }
}

/// Checks a front's outcomes, and adds them to the archive.
pub fn adopt_outcomes(shared: &Shared, front: &Front, control: Option<&Control>) -> Result<(), Error> {
    for outcome in &front.outcomes {
        may_derive(&outcome.solution, control)?;
        shared.record(&check(&shared.problem, &outcome.solution, &outcome.values)?);
    }
    Ok(())
}

/// False for a result, such as that of a plain solve, which says nothing about where other outcomes may be.
pub fn lists_open_regions(front: &Front) -> bool {
    !front.open_regions.is_empty() || front.status == Status::Complete
}
