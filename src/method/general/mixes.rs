//! Outcomes to a front gap for a linear program, without a tree. Weighted sums first give vertices and faces to a part of
//! the gap. Each box is then either settled by the bound under a facet, or split at a mix of that facet's vertices.

use super::cover::MOST_BOOKKEEPING;
use super::state::GeneralState;
use crate::engine::{LinearProgram, Meter};
use crate::front::general::{Plane, Vector};
use crate::method::faces::{Refiner, Sandwich, deepest_mix};

/// The share of the gap that lies between the faces and their bounds. Less takes more solves, and more takes more mixes.
const FACES_SHARE: f64 = 0.2;

/// False if it leaves boxes to the general engine.
pub fn cover_with_mixes(state: &GeneralState, program: &LinearProgram, meter: &mut Meter) -> bool {
    let (run, target) = (state.run, state.cover().target);
    let refiner = Refiner::new(run, FACES_SHARE * target);
    if !refiner.refine_linear(program, meter) {
        return false;
    }
    let sandwich = &*refiner.sandwich();
    let open_corners = || {
        let mut cover = state.cover();
        cover.gaps.ideal = cover.gaps.ideal.zip(&sandwich.floors.ideal, f64::max);
        cover.catch_up(run.shared.general(), usize::MAX);
        let mut boxes = cover.open.to_vec();
        boxes.sort_by(|a, b| b.1.gap.total_cmp(&a.1.gap));
        Vec::from_iter(boxes.into_iter().map(|own| own.0))
    };
    // In rounds, so that a stopped run has covered the front evenly. Even such a run gets the bounds of its first boxes.
    let mut corners = open_corners();
    corners.iter().take(sandwich.facets().count()).for_each(|corner| _ = bound(state, sandwich, corner));
    while !corners.is_empty() {
        let (version, ranges) = (run.shared.version(), ranges(state));
        for corner in &corners {
            if !meter.spend(5000 + 100 * sandwich.facets().count()) {
                return true;
            } else if bound(state, sandwich, corner) {
                split(state, sandwich, corner, &ranges, meter);
            }
        }
        run.note_change();
        corners = open_corners();
        if run.shared.version() == version {
            break;
        }
    }
    corners.is_empty()
}

/// Each objective's range over the archive.
fn ranges(state: &GeneralState) -> Vector {
    state.archive().extent().map_or(Vector::splat(state.width(), 1.0), |[best, worst]| worst.zip(&best, |a, b| a - b))
}

/// Gives the box the best of the facets' bounds. False if it needs no more search.
fn bound(state: &GeneralState, sandwich: &Sandwich, corner: &Vector) -> bool {
    let cover = &mut *state.cover();
    if cover.at(corner).is_none() {
        return false;
    }
    let planes = sandwich.facets().map(|facet| Plane { weights: facet.weights, level: facet.level });
    let planes = planes.filter(|plane| plane.weights.score(corner).is_finite() && plane.level.is_finite());
    let gaps = planes.clone().map(|plane| (cover.gaps.above(corner, &plane).unwrap_or(-1.0), plane));
    match gaps.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, plane)) => cover.offer(&[*corner], plane),
        None => cover.update(&[*corner], |_, _, _| true),
    }
    let margin = cover.margin();
    let (moved, mut planes) = (margin.better(corner), planes);
    if margin.least_sizes.is_some() && planes.any(|plane| plane.weights.score(&moved) < plane.level) {
        cover.update(&[*corner], |_, _, open| (open.is_coarse = true, true).1);
    }
    cover.at(corner).is_some()
}

/// Adds the mix that lies deepest in the box, by the measure of the gap.
fn split(state: &GeneralState, sandwich: &Sandwich, corner: &Vector, ranges: &Vector, meter: &mut Meter) {
    let (shared, margin) = (state.run.shared, state.cover().margin());
    // With twice the resolution, half of the way to the moved corner is still a gain.
    let (moved, noise) = (margin.better(corner), sandwich.noise(corner));
    let size = |k: usize| if corner[k].is_finite() { (corner[k] - moved[k]).max(2.0 * noise[k]) } else { 1.0 };
    let Some(mix) = deepest_mix(sandwich, corner, &Vector::from_fn(corner.len(), size)) else { return };
    meter.work += 100 * mix.nonzeros().len() as u64;
    shared.problem.check_within_tolerance(mix).iter().for_each(|point| shared.record(point));
    let mut cover = state.cover();
    meter.work += cover.catch_up(shared.general(), MOST_BOOKKEEPING) as u64;
    cover.near_zero.watch(&state.archive(), &margin, ranges);
}
