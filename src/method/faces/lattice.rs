//! The vertices and the maximal nondominated faces of the hull.
//!
//! Rounding error splits a flat face into triangles, and lifts a point of an edge into a vertex. So each facet is first
//! given every outcome and every axis that lies in it but for that error. A face is an intersection of facets, and is
//! nondominated if it holds no axis.

use foldhash::HashSet;

use super::sandwich::{Bounds, Sandwich, TIE};
use crate::front::general::Vector;
use crate::method::hull::{Facet, Hull, intersection, is_subset};

/// The resolution at 0 is about this share of a typical cost.
const RESOLUTION_SHARE: f64 = 1e-8;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Face {
    /// Sorted.
    outcomes: Vec<usize>,
    /// One bit for each objective along which it is unbounded.
    axes: u32,
}

/// Outcomes go by their places in the hull.
#[derive(Default)]
pub struct Lattice {
    pub vertices: Vec<usize>,
    /// Those of two vertices or more.
    pub faces: Vec<Vec<usize>>,
}

/// For each of `count` outcomes, the faces that hold it.
fn faces_at(faces: &[Face], count: usize) -> Vec<Vec<usize>> {
    let mut at = vec![Vec::new(); count];
    faces.iter().enumerate().for_each(|(index, face)| face.outcomes.iter().for_each(|&own| at[own].push(index)));
    at
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// The facets, each with all that lies in it but for rounding error.
fn widened_facets(sandwich: &Sandwich, hull: &Hull<Bounds>) -> Vec<Face> {
    let (outcomes, facets) = (hull.outcomes(), hull.facets());
    let exact = Vec::from_iter(facets.iter().map(|facet| Face { outcomes: facet.outcomes().collect(), axes: 0 }));
    let around = |own: &Vec<usize>| sorted(own.iter().flat_map(|&facet| facets[facet].outcomes()));
    let neighbours = Vec::from_iter(faces_at(&exact, outcomes.len()).iter().map(around));
    let typical = sandwich.noise(&outcomes[0].map(|_| 0.0)).map(|noise| noise / RESOLUTION_SHARE);
    let mut last_seen = vec![usize::MAX; outcomes.len()];
    let widen = |(index, facet): (usize, &Facet<Bounds>)| {
        let (Bounds { weights, noise, .. }, mut own) = (&facet.known, Vec::from_iter(facet.outcomes()));
        let sizes =
            own.iter().fold(typical, |sizes, &at| sizes.zip(&outcomes[at], |size, value| size.max(value.abs())));
        let is_level = |&k: &usize| weights[k] == 0.0 || weights[k] * sizes[k] < TIE * noise;
        // The sum at the smallest outcome has the least rounding error.
        let size = |at: &&Vector| weights.dot(&at.map(f64::abs));
        let smallest = own.iter().map(|&at| &outcomes[at]).min_by(|a, b| size(a).total_cmp(&size(b)));
        let level = smallest.map_or(f64::NEG_INFINITY, |at| weights.dot(at));
        let lies_on = |at: &Vector| weights.dot(at) - level <= TIE * weights.dot(&sandwich.noise(at));
        own.iter().for_each(|&at| last_seen[at] = index);
        let mut next = 0;
        while let Some(&from) = own.get(next) {
            let unseen = neighbours[from].iter().filter(|&&at| std::mem::replace(&mut last_seen[at], index) != index);
            own.extend(unseen.filter(|&&at| lies_on(&outcomes[at])));
            next += 1;
        }
        Face { outcomes: sorted(own), axes: (0..weights.len()).filter(is_level).map(|k| 1 << k).sum() }
    };
    without_tilted(sorted(facets.iter().enumerate().map(widen)), outcomes.len())
}

/// Rounding tilts a thin triangle of a facet that holds an axis, so that it seems nondominated. That facet still has all its
/// outcomes.
fn without_tilted(facets: Vec<Face>, count: usize) -> Vec<Face> {
    let at = faces_at(&facets, count);
    let is_tilted = |facet: &&Face| {
        let has_more_axes = |other: &&Face| other.axes != facet.axes && other.axes & facet.axes == facet.axes;
        let mut others = at[facet.outcomes[0]].iter().map(|&other| &facets[other]).filter(has_more_axes);
        others.any(|other| is_subset(&facet.outcomes, &other.outcomes))
    };
    facets.iter().filter(|facet| !is_tilted(facet)).cloned().collect()
}

/// Drops each face whose outcomes another has too.
fn maximal(mut faces: Vec<Face>) -> Vec<Face> {
    faces.sort_unstable_by_key(|face| (std::cmp::Reverse(face.outcomes.len()), face.axes.count_ones()));
    let (mut kept, mut at) = (Vec::<Face>::new(), foldhash::HashMap::<usize, Vec<usize>>::default());
    for face in faces {
        let others = face.outcomes.first().and_then(|first| at.get(first));
        if !others.into_iter().flatten().any(|&other| is_subset(&face.outcomes, &kept[other].outcomes)) {
            face.outcomes.iter().for_each(|&own| at.entry(own).or_default().push(kept.len()));
            kept.push(face);
        }
    }
    kept
}

/// The maximal faces that hold no axis. Each is reached from a facet, by cutting off one axis after another.
fn bounded_faces(facets: &[Face], count: usize) -> Vec<Face> {
    let (at, mut seen) = (faces_at(facets, count), HashSet::default());
    let (mut left, mut bounded) = (facets.to_vec(), Vec::new());
    while let Some(face) = left.pop() {
        if face.outcomes.len() < 2 || !seen.insert(face.clone()) {
            continue;
        } else if face.axes == 0 {
            bounded.push(face);
            continue;
        }
        let axis = 1 << face.axes.trailing_zeros();
        let touching = sorted(face.outcomes.iter().flat_map(|&own| &at[own]).filter(|&&f| facets[f].axes & axis == 0));
        let part = |other: &Face| Face {
            outcomes: intersection(&face.outcomes, &other.outcomes),
            axes: face.axes & other.axes,
        };
        left.extend(maximal(touching.into_iter().map(|&other| part(&facets[other])).collect()));
    }
    maximal(bounded)
}

/// Puts in each vertex's place a neighbour that dominates it to the resolution. Such a vertex is no optimum of a weighted
/// sum, but an interior solution of an earlier run, or a start.
fn without_dominated(sandwich: &Sandwich, mut faces: Vec<Face>, is_vertex: &mut [bool]) -> Vec<Face> {
    let (mut at, points) = (faces_at(&faces, is_vertex.len()), &sandwich.points);
    for own in 0..is_vertex.len() {
        let (values, noise) = (points[own].at, sandwich.noise(&points[own].at));
        let losses = |other: usize| {
            points[other].at.zip(&values, |a, b| a - b).zip(&noise, |loss, unit| loss / unit.max(f64::MIN_POSITIVE))
        };
        let dominates =
            |&other: &usize| losses(other).iter().all(|&loss| loss <= 2.0) && losses(other).iter().sum::<f64>() < 0.0;
        let Some(better) = at[own].iter().flat_map(|&face| faces[face].outcomes.iter().copied()).find(dominates) else {
            continue;
        };
        is_vertex[own] = false;
        for face in std::mem::take(&mut at[own]) {
            faces[face].outcomes =
                sorted(faces[face].outcomes.iter().map(|&one| if one == own { better } else { one }));
            at[better].push(face);
        }
    }
    faces.retain(|face| face.outcomes.len() > 1);
    maximal(faces)
}

impl Lattice {
    pub fn of(sandwich: &Sandwich) -> Self {
        let Some(hull) = sandwich.hull() else { return Self::default() };
        let (mut facets, mut is_vertex) = (widened_facets(sandwich, hull), hull.vertices());
        let at = faces_at(&facets, is_vertex.len());
        // Of two outcomes on the same facets, one is better along an axis, and it is the one that stays.
        let (outcomes, noise) = (hull.outcomes(), sandwich.noise(&hull.outcomes()[0]));
        let sum = |own: usize| {
            outcomes[own].iter().zip(&*noise).filter(|item| *item.1 > 0.0).map(|(a, b)| a / b).sum::<f64>()
        };
        let mut order = Vec::from_iter((0..is_vertex.len()).filter(|&own| is_vertex[own]));
        order.sort_by(|&a, &b| sum(b).total_cmp(&sum(a)));
        for own in order {
            let smallest = at[own].iter().map(|&facet| &facets[facet].outcomes).min_by_key(|outcomes| outcomes.len());
            let mut others = smallest.into_iter().flatten().filter(|&&other| other != own && is_vertex[other]);
            is_vertex[own] = !others.any(|&other| is_subset(&at[own], &at[other]));
        }
        facets.iter_mut().for_each(|facet| facet.outcomes.retain(|&own| is_vertex[own]));
        let mut faces = bounded_faces(&facets, is_vertex.len());
        if sandwich.is_exact() && sandwich.target == 0.0 {
            faces = without_dominated(sandwich, faces, &mut is_vertex);
        }
        let vertices = (0..is_vertex.len()).filter(|&own| is_vertex[own]).collect();
        Self { vertices, faces: faces.into_iter().map(|face| face.outcomes).collect() }
    }
}
