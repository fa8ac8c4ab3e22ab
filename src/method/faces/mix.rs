//! Finds a point of the hull that is better than a given one in every objective.

use super::packing::{Column, pack};
use super::sandwich::{Bounds, Sandwich};
use crate::front::Solution;
use crate::front::general::Vector;
use crate::method::hull::Facet;

/// The mix y of known solutions with the largest t such that `y <= corner - t sizes`, if t is positive. Sides of
/// `corner` may be infinite.
pub fn deepest_mix(sandwich: &Sandwich, corner: &Vector, sizes: &Vector) -> Option<Solution> {
    let depth = |facet: &Facet<Bounds>| {
        let Bounds { weights, top, .. } = &facet.known;
        (weights.score(corner) - top) / weights.score(sizes)
    };
    let depths = sandwich.hull()?.facets().iter().map(|facet| (depth(facet), facet)).filter(|item| item.0.is_finite());
    let (_, facet) = depths.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|item| item.0 > 0.0)?;
    // A matrix game on the vertices of that facet, which a shift turns into a packing LP.
    let (points, sides) = (Vec::from_iter(facet.outcomes().map(|own| &sandwich.points[own])), 0..corner.len());
    let gain = |at: &Vector, k: usize| (corner[k] - at[k]) / sizes[k];
    let gains = points.iter().map(|point| sides.clone().filter(|&k| corner[k].is_finite()).map(|k| gain(&point.at, k)));
    let shift = 1.0 + gains.flatten().fold(0.0, f64::max);
    let column = |at: &Vector| {
        let entries = Vector::from_fn(at.len(), |k| if corner[k].is_finite() { shift - gain(at, k) } else { 0.0 });
        let largest = entries.iter().fold(0.0, |most, entry| entry.max(most));
        Column { entries: entries.map(|entry| entry / largest), profit: 1.0 / largest }
    };
    let columns = Vec::from_iter(points.iter().map(|point| column(&point.at)));
    let shares =
        pack(&columns).into_iter().map(|(own, share)| (points[own].solution.clone(), share * columns[own].profit));
    shares
        .reduce(|(mix, sum), (other, share)| (mix.towards(&other, share / (sum + share)), sum + share))
        .map(|mix| mix.0)
}
