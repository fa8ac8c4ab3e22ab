//! Finds a point of a convex hull that is better than a given one in every objective.

use super::packing::{Column, pack};
use super::sandwich::{Bounds, Sandwich};
use crate::front::Solution;
use crate::front::general::Vector;
use crate::method::hull::Facet;

/// A smaller share of the weights is rounding error.
const NOISE: f64 = 1e-9;

/// The convex combination y of some outcomes with the largest `depth` such that `y <= corner - depth * sizes`.
pub struct Mix {
    /// Each with the index of its outcome.
    shares: Vec<(usize, f64)>,
    pub depth: f64,
    /// Normal to the outcomes' hull at y, with `weights . sizes = 1`. They are 0 where the corner is infinite.
    pub weights: Vector,
}

impl Mix {
    /// None without an outcome, or without a finite side.
    pub fn deepest(outcomes: &[Vector], corner: &Vector, sizes: &Vector) -> Option<Self> {
        // A matrix game, which a shift turns into a packing LP.
        let sides = (0..corner.len()).filter(|&k| corner[k].is_finite());
        let gain = |at: &Vector, k: usize| (corner[k] - at[k]) / sizes[k];
        let shift = 1.0 + outcomes.iter().flat_map(|at| sides.clone().map(|k| gain(at, k))).fold(0.0, f64::max);
        let column = |at: &Vector| {
            let entries = Vector::from_fn(at.len(), |k| if corner[k].is_finite() { shift - gain(at, k) } else { 0.0 });
            let largest = entries.iter().fold(0.0, |most, entry| entry.max(most));
            Column { entries: entries.map(|entry| entry / largest), profit: 1.0 / largest }
        };
        let columns = Vec::from_iter(outcomes.iter().map(column));
        let (used, prices) = pack(&columns);
        let shares = Vec::from_iter(used.into_iter().map(|(own, share)| (own, share * columns[own].profit)));
        let depth = shift - 1.0 / shares.iter().map(|item| item.1).sum::<f64>();
        let prices = prices.zip(corner, |price, side| if side.is_finite() { price.max(0.0) } else { 0.0 });
        let sum: f64 = prices.iter().sum();
        let weights = prices.zip(sizes, |price, size| if price > NOISE * sum { price / (sum * size) } else { 0.0 });
        (depth.is_finite() && sum > 0.0).then_some(Self { shares, depth, weights })
    }

    /// The same combination of the outcomes' solutions.
    pub fn solution(&self, solution_of: impl Fn(usize) -> Solution) -> Option<Solution> {
        let shares = self.shares.iter().map(|&(own, share)| (solution_of(own), share));
        shares
            .reduce(|(mix, sum), (other, share)| (mix.towards(&other, share / (sum + share)), sum + share))
            .map(|mix| mix.0)
    }
}

/// The deepest [`Mix`] of known solutions, if its depth is positive. Sides of `corner` may be infinite.
pub fn deepest_mix(sandwich: &Sandwich, corner: &Vector, sizes: &Vector) -> Option<Solution> {
    let depth = |facet: &Facet<Bounds>| {
        let Bounds { weights, top, .. } = &facet.known;
        (weights.score(corner) - top) / weights.score(sizes)
    };
    let depths = sandwich.hull()?.facets().iter().map(|facet| (depth(facet), facet)).filter(|item| item.0.is_finite());
    let (_, facet) = depths.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|item| item.0 > 0.0)?;
    let points = Vec::from_iter(facet.outcomes().map(|own| &sandwich.points[own]));
    let outcomes = Vec::from_iter(points.iter().map(|point| point.at));
    Mix::deepest(&outcomes, corner, sizes)?.solution(|own| points[own].solution.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deepest_mix_comes_with_the_normal_of_the_hull() {
        let outcomes = [[0.0, 8.0, 9.0], [4.0, 0.0, 1.0], [4.0, 8.0, 0.0]].map(|at| Vector::from(&at[..]));
        let (corner, sizes) = ([4.0, 8.0, f64::INFINITY][..].into(), [4.0, 8.0, 1.0][..].into());
        let mix = Mix::deepest(&outcomes, &corner, &sizes).unwrap();
        let values = mix.solution(|own| Solution::from_dense(&outcomes[own])).unwrap().to_dense(3);
        let found = [&[mix.depth][..], &mix.weights, &values].concat();
        let expected = [0.5, 0.125, 0.0625, 0.0, 2.0, 4.0, 5.0];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }
}
