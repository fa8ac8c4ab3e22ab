//! Dominance, support and gaps in a front of three objectives or more, by its points.

use super::Finding;
use crate::front::general::{NdTree, Vector};
use crate::present::pieces::{Piece, minimised, shortfall};
use crate::{Model, Sense, Settings, solve};

/// A weighted sum of shortfalls may be off by this much, after an LP has chosen the weights.
const SUPPORT_TOLERANCE: f64 = 1e-5;

pub fn points(model: &Model, pieces: &[Piece]) -> Vec<Vector> {
    pieces.iter().map(|piece| minimised(model, piece.first().values)).collect()
}

fn indexed(points: &[Vector], width: usize) -> NdTree<usize> {
    let mut tree = NdTree::new(width);
    points.iter().enumerate().for_each(|(index, point)| tree.insert(point, index));
    tree
}

pub(super) fn dominance(model: &Model, pieces: &[Piece]) -> Finding {
    let (points, width, mut faults) = (points(model, pieces), model.objectives().len(), Vec::new());
    let tree = indexed(&points, width);
    for (index, point) in points.iter().enumerate() {
        tree.visit_at_least(point, |_, &other| {
            faults.extend((other != index).then(|| format!("#{} dominates or repeats #{}", index + 1, other + 1)));
            other == index
        });
    }
    let shortfall = shortfall(model, pieces);
    let scaled = Vec::from_iter(pieces.iter().map(|p| Vector::from_fn(width, |k| shortfall(p.first().values, k))));
    let tree = indexed(&scaled, width);
    for (index, piece) in pieces.iter().enumerate() {
        if matches!(piece, Piece::Point(outcome) if outcome.supported)
            && is_unsupported(&scaled[index], &tree) == Some(true)
        {
            faults.push(format!("#{}: it is marked supported, and is not", index + 1));
        }
    }
    Finding::new("dominance", "no part of the front dominates another", faults)
}

/// A test of whether a mix of the points is clearly better than a given one in every objective that varies.
pub(super) fn is_above_hull(points: &[Vector]) -> impl Fn(&Vector) -> bool {
    let [best, worst] = [f64::min, f64::max].map(|of| points.iter().fold(points[0], |side, at| side.zip(at, of)));
    let varying = Vec::from_iter((0..best.len()).filter(|&k| worst[k] > best[k]));
    let scaled =
        move |at: &Vector| Vector::from_iter(varying.iter().map(|&k| (at[k] - best[k]) / (worst[k] - best[k])));
    let width = scaled(&best).len();
    let tree = (width > 0).then(|| indexed(&Vec::from_iter(points.iter().map(&scaled)), width));
    move |at| tree.as_ref().is_some_and(|tree| is_unsupported(&scaled(at), tree) == Some(true))
}

/// Whether some other point is clearly better under any weights. By row generation: an LP finds the weights under which
/// `point` leads by most, and each point that beats it there becomes a row. None if the LP cannot tell.
fn is_unsupported(point: &Vector, front: &NdTree<usize>) -> Option<bool> {
    let (width, mut lp, mut rivals) = (point.len(), Model::new(), Vec::new());
    let sum = lp.add_row("", 1.0, 1.0, &[]).ok()?;
    (0..width).try_for_each(|_| lp.add_column("", 0.0, 1.0, false, &[(sum, 1.0)]).map(drop)).ok()?;
    let lead = lp.add_column("", -1.0, 1.0, false, &[]).ok()?;
    lp.add_objective("", Sense::Maximise, &[(lead, 1.0)]).ok()?;
    let mut weights = Vector::splat(width, 1.0 / width as f64);
    loop {
        let &(least, rival, &index) = front.least(1, |ideal, _| weights.score(ideal), |_, _| true).first()?;
        if least >= weights.score(point) - SUPPORT_TOLERANCE || rivals.contains(&index) {
            return Some(false);
        }
        rivals.push(index);
        let margins = (0..width).map(|k| (k, rival[k] - point[k])).chain([(lead, -1.0)]);
        lp.add_row("", 0.0, f64::INFINITY, &Vec::from_iter(margins)).ok()?;
        let best = solve(&lp, &Settings::default()).ok()?.outcomes.pop().filter(|best| best.proven)?.solution;
        if best.value(lead) < -SUPPORT_TOLERANCE {
            return Some(true);
        }
        weights = Vector::from_fn(width, |k| best.value(k).max(0.0));
    }
}

/// The local upper bounds: all that no point dominates or equals lies strictly below one of them. The solver uses a faster
/// algorithm, which this must not share if the check is to be independent.
pub fn corners(points: &[Vector], width: usize) -> Vec<Vector> {
    let mut tree = NdTree::new(width);
    tree.insert(&Vector::splat(width, f64::INFINITY), ());
    for point in points {
        let mut hit = Vec::new();
        tree.retain_at_least(point, |corner, ()| {
            let is_hit = corner.iter().zip(point.iter()).all(|(side, value)| side > value);
            hit.extend(is_hit.then(|| Vector::from(corner)));
            !is_hit
        });
        let mut parts = Vec::from_iter(hit.iter().flat_map(|corner| (0..width).map(|k| corner.with(k, point[k]))));
        // In this order, a part comes after any that contains it.
        parts.sort_by(|a, b| b.order(a));
        for part in parts {
            if tree.visit_at_least(&part, |_, ()| false) {
                tree.insert(&part, ());
            }
        }
    }
    let mut corners = Vec::new();
    tree.for_each(|corner, ()| corners.push(Vector::from(corner)));
    corners
}
