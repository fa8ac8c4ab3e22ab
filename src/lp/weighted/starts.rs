//! What earlier solves leave for later ones to start from.

use std::sync::Arc;

use crate::lp::interior::KeptIterate;
use crate::lp::{BasisStatus, Matrix, Pace, Simplex, Solved};

/// The starts together hold at most this many bytes, or those of `LEAST_KEPT` solves. Beyond that, the oldest are dropped.
const MOST_BYTES: usize = 256 << 20;
const LEAST_KEPT: usize = 20;
/// Finding the neighbours takes time that grows with the number of starts.
const MOST_KEPT: usize = 400;
const EARLY_SHARE: f64 = 0.2;

pub struct Start {
    weights: Vec<f64>,
    /// What the weighted costs were divided by.
    unit: f64,
    pub basis: Option<Box<[BasisStatus]>>,
    /// Each with its relative duality gap, which falls along the list.
    pub iterates: Vec<(f64, KeptIterate)>,
}

/// A start, with its factor in a combination of weights, and its share of the whole.
pub struct Neighbour {
    start: Arc<Start>,
    factor: f64,
    share: f64,
}

#[derive(Default)]
pub struct Starts(Vec<Arc<Start>>);

struct Unhurried;

impl Pace for Unhurried {
    fn iterate(&mut self, _: usize) -> bool {
        true
    }
}

impl Start {
    pub fn new(weights: &[f64], unit: f64) -> Self {
        Self { weights: weights.into(), unit, basis: None, iterates: Vec::new() }
    }

    fn bytes(&self) -> usize {
        self.basis.as_ref().map_or(0, |basis| basis.len())
            + self.iterates.iter().map(|item| item.1.bytes()).sum::<usize>()
    }
}

impl Starts {
    pub fn add(&mut self, start: Start) {
        self.0.push(Arc::new(start));
        let is_full = |all: &[Arc<Start>]| {
            all.len() > MOST_KEPT || all.iter().map(|start| start.bytes()).sum::<usize>() > MOST_BYTES
        };
        while self.0.len() > LEAST_KEPT && is_full(&self.0) {
            // The first solves are at the ends of the front, and span all the others.
            self.0.remove(LEAST_KEPT / 2);
        }
    }

    pub fn first_basis(&self) -> Option<Vec<BasisStatus>> {
        let share = |start: &Start| start.weights[0] / start.weights.iter().sum::<f64>();
        let with_basis = self.0.iter().filter(|start| start.basis.is_some());
        Some(with_basis.max_by(|a, b| share(a).total_cmp(&share(b)))?.basis.as_ref()?.to_vec())
    }

    /// The nearest starts of whose weights these are a combination: the corners of their cell in a Delaunay triangulation,
    /// which a small LP finds. If there are none, the nearest start alone, with a factor of 0.
    pub fn around(&self, weights: &[f64]) -> Vec<Neighbour> {
        // As multiples of the wanted weights, which makes the objectives' units drop out.
        let relative = |start: &Start| {
            let ratios =
                start.weights.iter().zip(weights).map(|(own, wanted)| if *own == 0.0 { 0.0 } else { own / wanted });
            let ratios = Vec::from_iter(ratios);
            let sum: f64 = ratios.iter().sum();
            sum.is_finite().then(|| (Vec::from_iter(ratios.iter().map(|ratio| ratio / sum)), sum))
        };
        let placed = Vec::from_iter(self.0.iter().filter_map(|start| Some((start, relative(start)?))));
        let count = weights.iter().filter(|&&weight| weight > 0.0).count() as f64;
        let centre = Vec::from_iter(weights.iter().map(|&weight| if weight > 0.0 { 1.0 / count } else { 0.0 }));
        let distance = |at: &[f64]| at.iter().zip(&centre).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
        let mut rows = Matrix::default();
        for k in 0..weights.len() {
            rows.push_line((0..).zip(&placed).map(|(j, (_, (at, _)))| (j, at[k])).filter(|entry| entry.1 > 1e-9));
        }
        let bounds = [0.0, 1.0].map(|bound| [vec![bound; placed.len()], centre.clone()].concat());
        let [lower, upper] = bounds;
        let mut simplex = Simplex::new(&rows, placed.len(), lower, upper);
        placed.iter().enumerate().for_each(|(j, (_, (at, _)))| simplex.set_cost(j, distance(at)));
        if simplex.solve(f64::INFINITY, &mut Unhurried) == Solved::Optimal {
            let used = placed.iter().zip(simplex.values()).filter(|item| *item.1 > 1e-9);
            return Vec::from_iter(used.map(|(&(start, (_, sum)), &share)| Neighbour {
                start: start.clone(),
                factor: count * share / sum,
                share,
            }));
        }
        let nearest =
            placed.iter().rev().min_by(|a, b| distance(&a.1.0).total_cmp(&distance(&b.1.0))).map(|item| item.0);
        Vec::from_iter(nearest.or(self.0.last()).map(|start| Neighbour {
            start: start.clone(),
            factor: 0.0,
            share: 1.0,
        }))
    }
}

/// Whether the weights are a combination of the neighbours'.
pub fn surround(neighbours: &[Neighbour]) -> bool {
    neighbours.first().is_some_and(|neighbour| neighbour.factor > 0.0)
}

pub fn nearest_basis(neighbours: &[Neighbour]) -> Option<&[BasisStatus]> {
    let with_basis = neighbours.iter().filter(|neighbour| neighbour.start.basis.is_some());
    with_basis.max_by(|a, b| a.share.total_cmp(&b.share))?.start.basis.as_deref()
}

/// A mix of the neighbours' iterates is feasible for the new costs, primal and dual. Their last ones would be too close to the
/// boundary, so it takes those whose own gap is at least `EARLY_SHARE` of the gap of the mix.
/// Each comes with its primal and its dual factor.
pub fn iterates_to_mix(neighbours: &[Neighbour], unit: f64) -> Option<Vec<(&KeptIterate, [f64; 2])>> {
    if !surround(neighbours) || neighbours.iter().any(|neighbour| neighbour.start.iterates.is_empty()) {
        return None;
    }
    let parts = |least_gap: f64| {
        Vec::from_iter(neighbours.iter().map(|Neighbour { start, factor, .. }| {
            let early = start.iterates.iter().rev().find(|item| item.0 >= least_gap).unwrap_or(&start.iterates[0]);
            (&early.1, [1.0 / neighbours.len() as f64, factor * start.unit / unit])
        }))
    };
    let last = parts(0.0);
    let gaps = last.iter().flat_map(|a| last.iter().map(move |b| a.1[0] * b.1[1] * a.0.gap_to(b.0)));
    let sizes = neighbours.iter().filter_map(|Neighbour { start, factor, .. }| {
        start.iterates.last().map(|(gap, last)| factor * start.unit / unit * last.complementarity / gap)
    });
    Some(parts(EARLY_SHARE * gaps.sum::<f64>() / sizes.sum::<f64>()))
}
