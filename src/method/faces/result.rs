//! The front that a sandwich has proven.

use super::lattice::Lattice;
use super::sandwich::{Bounds, Sandwich};

use crate::engine::Problem;
use crate::front::general::{ManyPoint, Plane, Vector};
use crate::front::{Face, Floor, Front, Region, Status};
use crate::method::hull::{Facet, Hull};
use crate::method::run::convert::{outcome, to_model_region};

/// A facet bounds an objective only if that has this share of its weighted resolutions.
const LEAST_WEIGHT: f64 = 0.02;

/// The share of the facets that are not closed.
pub fn open_share(sandwich: &Sandwich) -> f64 {
    match sandwich.facets().count() {
        0 => 1.0,
        all => sandwich.facets().filter(|facet| !facet.is_closed()).count() as f64 / all as f64,
    }
}

/// The box of all that is strictly better than some point of the facet.
fn region(problem: &Problem, sandwich: &Sandwich, facet: &Facet<Bounds>) -> Region {
    let Bounds { weights, level, .. } = facet.known;
    let far = weights.map(|weight| if weight == 0.0 { f64::INFINITY } else { f64::NEG_INFINITY });
    let worst = facet.outcomes().fold(far, |worst, own| worst.zip(&sandwich.points[own].at, f64::max));
    to_model_region(problem, &sandwich.floors.ideal, &worst, level.is_finite().then_some(&Plane { weights, level }))
}

/// For each outcome of the hull, whether it is Pareto. That holds once all its facets are closed, since the hull is then
/// exact around it. But an interior solution can close a facet with a tiny weight, and still be far from best there.
fn proven(sandwich: &Sandwich, hull: &Hull<Bounds>) -> Vec<bool> {
    let count = sandwich.points.len();
    if sandwich.is_exact() && sandwich.target == 0.0 {
        return vec![true; count];
    }
    let (mut is_closed, mut bounded) = (vec![true; count], vec![0_u32; count]);
    for (facet, own) in hull.facets().iter().flat_map(|facet| facet.outcomes().map(move |own| (&facet.known, own))) {
        let noise = sandwich.noise(&sandwich.points[own].at);
        let is_bounded = |&k: &usize| noise[k] == 0.0 || facet.weights[k] * noise[k] >= LEAST_WEIGHT * facet.noise;
        is_closed[own] &= facet.is_closed();
        bounded[own] |=
            (0..noise.len()).filter(is_bounded).filter(|&k| facet.weights[k] > 0.0).map(|k| 1 << k).sum::<u32>();
    }
    (0..count)
        .map(|own| is_closed[own] && bounded[own].count_ones() as usize == sandwich.points[own].at.len())
        .collect()
}

/// The vertices of the front, if all its facets are closed.
pub fn exact_vertices(sandwich: &Sandwich) -> Option<Vec<ManyPoint>> {
    sandwich
        .is_exact()
        .then(|| Lattice::of(sandwich).vertices.into_iter().map(|own| sandwich.points[own].clone()).collect())
}

/// `otherwise` is the status if the gap that is asked for is not proven.
pub fn front(problem: &Problem, sandwich: &Sandwich, otherwise: Status) -> Front {
    let Some(hull) = sandwich.hull() else {
        let (ideal, anywhere) = (&sandwich.floors.ideal, Vector::infinite(problem.objective_count()));
        let open_regions = vec![to_model_region(problem, ideal, &anywhere, None)];
        return Front { status: otherwise, gap: 1.0, open_regions, ..Front::default() };
    };
    let (Lattice { mut vertices, mut faces }, points) = (Lattice::of(sandwich), &sandwich.points);
    vertices.sort_by(|&a, &b| points[a].at.order(&points[b].at));
    let mut places = vec![0; points.len()];
    vertices.iter().enumerate().for_each(|(place, &own)| places[own] = place);
    for face in &mut faces {
        face.iter_mut().for_each(|own| *own = places[*own]);
        face.sort_unstable();
    }
    faces.sort_unstable();
    let (open, is_proven) = (hull.facets().iter().filter(|facet| !facet.known.is_closed()), proven(sandwich, hull));
    let vertex =
        |own: usize| outcome(problem, &points[own].at, points[own].solution.clone(), is_proven[own], is_proven[own]);
    let status = match sandwich.is_finished() {
        true if sandwich.is_exact() && vertices.iter().all(|&own| is_proven[own]) => Status::Complete,
        true => Status::Approximate,
        false => otherwise,
    };
    let has_floors = !faces.is_empty() && status != Status::Complete;
    Front {
        status,
        outcomes: vertices.into_iter().map(vertex).collect(),
        faces: faces.into_iter().map(|vertices| Face { vertices }).collect(),
        open_regions: open.map(|facet| region(problem, sandwich, facet)).collect(),
        floors: if has_floors { floors(problem, sandwich) } else { Vec::new() },
        gap: open_share(sandwich),
        front_gap: sandwich.gap(),
        ..Front::default()
    }
}

/// The outer approximation, in the model's units.
fn floors(problem: &Problem, sandwich: &Sandwich) -> Vec<Floor> {
    let (ideal, nowhere) = (&sandwich.floors.ideal, Vector::infinite(problem.objective_count()));
    let axis = |k: usize| Plane { weights: Vector::unit(ideal.len(), k), level: ideal[k] };
    let axes = Vec::from_iter((0..ideal.len()).filter(|&k| ideal[k].is_finite()).map(axis));
    let planes = axes.iter().chain(&sandwich.floors.planes);
    planes.filter_map(|plane| to_model_region(problem, &nowhere, &nowhere, Some(plane)).floor).collect()
}
