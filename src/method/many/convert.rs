//! Boxes and their floors between the model's terms and the solver's.

use std::sync::Arc;

use super::cover::Cover;
use crate::engine::{ARITHMETIC_NOISE, Problem};
use crate::front::general::{OpenBox, OpenBoxes, Plane, Vector};
use crate::front::{Floor, Front, Region, Status};
use crate::method::run::convert::{model_weights, values};
use crate::model::Error;

/// What rounding may do to a floor's level, when it is moved between units at the corners of this region.
fn rounding(problem: &Problem, floor: &Floor, sides: [&[f64]; 2]) -> f64 {
    let size = |side: f64| if side.is_finite() { side.abs() } else { 0.0 };
    let terms = problem
        .all_scales()
        .enumerate()
        .map(|(k, scale)| floor.weights[k].abs() * (scale.to_model(0.0).abs() + size(sides[0][k]) + size(sides[1][k])));
    ARITHMETIC_NOISE * (floor.level.abs() + terms.sum::<f64>())
}

fn constants(problem: &Problem, weights: &[f64]) -> f64 {
    problem.all_scales().zip(weights).map(|(scale, weight)| weight * scale.to_model(0.0)).sum()
}

pub fn to_model_region(problem: &Problem, ideal: &[f64], corner: &[f64], floor: Option<&Plane>) -> Region {
    let (best, worst) = (values(problem, ideal), values(problem, corner));
    let floor = floor.map(|plane| {
        let (weights, divisor) = model_weights(problem, &plane.weights);
        let weights = Vec::from_iter(
            problem.all_scales().zip(&*weights).map(|(scale, weight)| weight.copysign(scale.unit()) + 0.0),
        );
        let floor = Floor { level: plane.level / divisor + constants(problem, &weights), weights };
        Floor { level: floor.level - rounding(problem, &floor, [&best, &worst]), ..floor }
    });
    Region { best, worst, floor: floor.filter(|floor| floor.level.is_finite()) }
}

pub fn from_model_corner(problem: &Problem, sides: &[f64]) -> Result<Vector, Error> {
    let count = problem.objective_count();
    if sides.len() != count || sides.iter().any(|side| side.is_nan()) {
        return Err(Error::Mismatch(format!("a region needs one number for each of {count} objectives")));
    }
    Ok(problem.all_scales().zip(sides).map(|(scale, &side)| scale.threshold(side)).collect())
}

/// A floor is only a shortcut, so one that makes no sense is left out.
fn from_model_floor(problem: &Problem, region: &Region) -> Option<Plane> {
    let floor = region.floor.as_ref().filter(|floor| floor.weights.len() == problem.objective_count())?;
    let weights: Vector =
        problem.all_scales().zip(&floor.weights).map(|(scale, weight)| weight * scale.unit()).collect();
    let level =
        floor.level - constants(problem, &floor.weights) - rounding(problem, floor, [&region.best, &region.worst]);
    (level.is_finite() && weights.iter().all(|weight| (0.0..f64::INFINITY).contains(weight)))
        .then_some(Plane { weights, level })
}

/// Gives a new cover what the front leaves open, and what it has closed.
pub fn adopt_regions(problem: &Problem, front: &Front, cover: &mut Cover) -> Result<(), Error> {
    if front.open_regions.is_empty() && front.status != Status::Complete {
        // Such a result, as of a plain solve, says nothing about where outcomes may be.
        return Ok(());
    }
    let (mut boxes, mut ideal) = (Vec::new(), Vector::endless(cover.width()));
    for region in &front.open_regions {
        let corner = from_model_corner(problem, &region.worst)?;
        ideal = ideal.zip(&from_model_corner(problem, &region.best)?, f64::min);
        let gap = front.front_gap.filter(|gap| (0.0..1.0).contains(gap)).unwrap_or(f64::INFINITY);
        boxes.push((
            corner,
            OpenBox { floor: from_model_floor(problem, region).map(Arc::new), gap, ..OpenBox::UNKNOWN },
        ));
    }
    if !boxes.is_empty() {
        cover.gaps.ideal = cover.gaps.ideal.zip(&ideal, f64::max);
    }
    cover.open = OpenBoxes::new(ideal.len(), boxes);
    front
        .closed_regions
        .iter()
        .try_for_each(|sides| from_model_corner(problem, sides).map(|corner| cover.closed.extend([&corner])))
}
