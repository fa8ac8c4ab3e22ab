//! Fronts and regions between the model's terms and the solver's.

use crate::engine::{CONTINUOUS_ERROR, Problem, Scale, Shared};
use crate::front::general::Vector;
use crate::front::{Floor, Front, Line, OpenRegion, Pair, Piece, Point, Region, Solution, Status, dot};
use crate::model::Error;

pub fn values(problem: &Problem, at: &[f64]) -> Vec<f64> {
    problem.all_scales().zip(at).map(|(scale, &value)| scale.to_model(value)).collect()
}

/// Weights on the model's objectives, minimised, that sum to 1. Also returns what they were divided by.
pub fn model_weights(problem: &Problem, weights: &[f64]) -> (Vector, f64) {
    let weights: Vector =
        problem.all_scales().zip(weights).map(|(scale, weight)| weight / scale.unit().abs()).collect();
    let sum = weights.iter().sum();
    (weights.map(|weight| weight / sum), sum)
}

/// The level of a floor in other terms, lowered by what the change may round off at any of `corners`.
fn level_through(point: Pair, weights: Pair, corners: [Pair; 3]) -> f64 {
    let size = |k: usize| corners.iter().fold(point[k].abs(), |size, corner| size + finite(corner[k]).abs());
    dot(weights, point) - 8.0 * f64::EPSILON * dot(weights.map(f64::abs), [size(0), size(1)])
}

fn finite(side: f64) -> f64 {
    if side.is_finite() { side } else { 0.0 }
}

/// A point with `weights . point = level`, in line with the corner `best` as far as that is finite.
fn point_on(weights: Pair, level: f64, best: Pair) -> Pair {
    let (mut point, k) = (best.map(finite), usize::from(weights[1] != 0.0));
    point[k] = (level - weights[1 - k] * point[1 - k]) / weights[k];
    point
}

pub fn to_model_region(problem: &Problem, region: &OpenRegion) -> Region {
    let floor = region.floor.filter(|floor| floor.level.is_finite()).map(|floor| {
        let weights = model_weights(problem, &floor.weights).0;
        let weights = [0, 1].map(|k| weights[k].copysign(problem.scales[k].unit()));
        let on_floor = point_on(floor.weights, floor.level, region.best);
        let [point, corners @ ..] =
            [on_floor, [0.0; 2], region.best, region.worst].map(|at| [0, 1].map(|k| problem.scales[k].to_model(at[k])));
        Floor { weights: weights.into(), level: level_through(point, weights, corners) }
    });
    Region { best: values(problem, &region.best), worst: values(problem, &region.worst), floor }
}

pub fn from_model_region(problem: &Problem, given: &Region) -> Result<OpenRegion, Error> {
    let pair = |numbers: &[f64]| {
        let pair = Pair::try_from(numbers).ok().filter(|pair| !pair.iter().any(|number| number.is_nan()));
        pair.ok_or_else(|| Error::Mismatch("a region needs one number for each of two objectives".into()))
    };
    let (scales, best, worst) = (&problem.scales, pair(&given.best)?, pair(&given.worst)?);
    let [ours_best, ours_worst] = [best, worst].map(|side| [0, 1].map(|k| scales[k].threshold(side[k])));
    let mut region = OpenRegion::new(ours_best, ours_worst);
    if let Some(floor) = &given.floor {
        let theirs = pair(&floor.weights)?;
        let weights = [0, 1].map(|k| theirs[k] * scales[k].unit());
        let on_floor = point_on(theirs, floor.level, best);
        let in_units = |at: Pair| [0, 1].map(|k| (at[k] - scales[k].to_model(0.0)) / scales[k].unit());
        let level = level_through(in_units(on_floor), weights, [[0.0; 2], best, worst].map(in_units));
        // A floor is only a shortcut, so one that makes no sense is left out.
        let is_usable = level.is_finite() && weights.iter().all(|&weight| weight >= 0.0);
        region.floor = is_usable.then_some(Line { weights, level });
    }
    Ok(region)
}

/// The solution's point, if it satisfies the model and has the stated values.
fn check(problem: &Problem, solution: &Solution, stated: &[f64]) -> Result<Point, Error> {
    let agrees = |(scale, theirs): (&Scale, &f64)| {
        let ours = scale.value_of(solution);
        ours.is_finite() && (ours - theirs).abs() <= CONTINUOUS_ERROR * ours.abs().max(theirs.abs()).max(1.0)
    };
    let point = problem.check_saved(solution.clone());
    let point =
        point.filter(|_| stated.len() == problem.objective_count() && problem.all_scales().zip(stated).all(agrees));
    point.ok_or_else(|| Error::Mismatch(format!("the front's solution for {stated:?} does not fit this model")))
}

/// Checks a front's outcomes into the archive.
pub fn adopt_outcomes(shared: &Shared, front: &Front) -> Result<(), Error> {
    for outcome in &front.outcomes {
        shared.record(&check(&shared.problem, &outcome.solution, &outcome.values)?);
    }
    Ok(())
}

/// Puts a front's outcomes and segments into the archive, and returns what it leaves open.
pub fn adopt(shared: &Shared, front: &Front) -> Result<Vec<OpenRegion>, Error> {
    let problem = &shared.problem;
    adopt_outcomes(shared, front)?;
    for segment in &front.segments {
        let (from, to) = (
            check(problem, &segment.from_solution, &segment.from)?,
            check(problem, &segment.to_solution, &segment.to)?,
        );
        if !(from.at[0] <= to.at[0]
            && from.at[1] >= to.at[1]
            && problem.agree_in_integers(&from.solution, &to.solution))
        {
            return Err(Error::Mismatch(format!(
                "the front's segment from {:?} does not fit this model",
                segment.from
            )));
        }
        shared.planar().record(Piece::edge(&from, &to));
    }
    if front.open_regions.is_empty() && front.status != Status::Complete {
        // Such a result, as of a plain solve, says nothing about where outcomes may be.
        return Ok(vec![OpenRegion::EVERYTHING]);
    }
    let mut regions =
        front.open_regions.iter().map(|region| from_model_region(problem, region)).collect::<Result<Vec<_>, _>>()?;
    regions.retain(|region| !region.is_empty());
    if regions.windows(2).any(|pair| pair[0].worst[0] > pair[1].best[0]) {
        return Err(Error::Mismatch("the front's open regions overlap, or are out of order".into()));
    }
    Ok(regions)
}
