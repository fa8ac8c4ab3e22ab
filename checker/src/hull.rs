//! The facets of all that the convex hull of some points dominates, by the double description method (Motzkin and others, 1953).
//!
//! The half-spaces `weights . y >= level` that hold this set form a cone, with one constraint for the sign of each weight and one
//! for each point. Its extreme rays are the facets, and the trivial `0 >= -1`.

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;

use crate::gaps::{Gap, common_denominator};

struct Ray {
    /// The weights, and then minus the level.
    numbers: Vec<IBig>,
    /// The constraints that it meets with equality, in ascending order. Those of the points come after those of the weights.
    tight: Vec<usize>,
}

/// An outcome outside the set reaches a facet when it is moved up in all objectives, so it lies under that facet.
pub(crate) fn gaps(points: &[Vec<RBig>]) -> Vec<Gap> {
    let (width, unit) = (points[0].len(), common_denominator(points.iter().flatten()));
    let integers =
        |point: &[RBig]| Vec::from_iter(point.iter().chain([&RBig::ONE]).map(|value| (value * &unit).floor()));
    let first = integers(&points[0]);
    let axis = |k: usize| {
        let mut numbers = vec![IBig::ZERO; width + 1];
        numbers[width] = -&first[k];
        numbers[k] = first[width].clone();
        Ray { numbers, tight: (0..=width).filter(|&other| other != k).collect() }
    };
    let mut rays = Vec::from_iter((0..=width).map(axis));
    (width..).zip(points).skip(1).for_each(|(constraint, point)| cut_off(&mut rays, constraint, &integers(point)));
    let gap = |ray: &Ray| {
        let vertex =
            |point: &Vec<RBig>| (0..width).map(|k| (!ray.numbers[k].is_zero()).then(|| point[k].clone())).collect();
        let mut vertices =
            Vec::from_iter(ray.tight.iter().filter_map(|at| Some(vertex(&points[at.checked_sub(width)?]))));
        vertices.sort();
        vertices.dedup();
        Gap { vertices, normal: ray.numbers[..width].iter().cloned().map(RBig::from).collect() }
    };
    let mut gaps = Vec::from_iter(rays.iter().map(gap).filter(|gap| !gap.vertices.is_empty()));
    gaps.sort();
    gaps
}

/// Adds the constraint `numbers . point >= 0`.
fn cut_off(rays: &mut Vec<Ray>, constraint: usize, point: &[IBig]) {
    let slack = |ray: &Ray| ray.numbers.iter().zip(point).map(|(a, b)| a * b).sum::<IBig>();
    let (slacks, mut new) = (Vec::from_iter(rays.iter().map(slack)), Vec::new());
    let has = |ray: &Ray, constraint: &usize| ray.tight.binary_search(constraint).is_ok();
    for (outside, deficit) in rays.iter().zip(&slacks).filter(|item| *item.1 < IBig::ZERO) {
        for (inside, surplus) in rays.iter().zip(&slacks).filter(|item| *item.1 > IBig::ZERO) {
            let shared = outside.tight.iter().copied().filter(|at| has(inside, at));
            // Two rays are adjacent if no third is tight wherever both are.
            let is_as_tight = |ray: &&Ray| shared.clone().all(|at| has(ray, &at));
            if shared.clone().count() + 2 >= point.len() && rays.iter().filter(is_as_tight).count() == 2 {
                let mix =
                    Vec::from_iter(outside.numbers.iter().zip(&inside.numbers).map(|(a, b)| surplus * a - deficit * b));
                let divisor =
                    mix.iter().filter(|own| !own.is_zero()).fold(IBig::ZERO, |all, own| (&all).gcd(own).into());
                let tight = shared.chain([constraint]).collect();
                new.push(Ray { numbers: mix.iter().map(|own| own / &divisor).collect(), tight });
            }
        }
    }
    for (mut ray, slack) in std::mem::take(rays).into_iter().zip(slacks).filter(|item| item.1 >= IBig::ZERO) {
        ray.tight.extend(slack.is_zero().then_some(constraint));
        rays.push(ray);
    }
    rays.extend(new);
}
