//! Whether a front dominates a point, for any number of objectives.

use super::mixes::best_mix;
use super::pieces::{Piece, minimised};
use super::staircase::{Staircase, better};
use crate::front::general::{NdTree, Vector};
use crate::model::Model;

/// A mix of vertices comes from an LP, so it must be better by this share of an objective's size.
const CLEAR_GAIN: f64 = 1e-6;

pub struct Attained<'a> {
    model: &'a Model,
    index: Index,
}

enum Index {
    Planar(Staircase),
    General(Box<NdTree<()>>),
    /// The vertices of a front with faces.
    Convex(Vec<Vector>),
}

impl<'a> Attained<'a> {
    pub fn new(model: &'a Model, pieces: &[Piece], has_faces: bool) -> Self {
        if model.objectives().len() == 2 {
            return Self { model, index: Index::Planar(Staircase::new(model, pieces)) };
        } else if has_faces {
            let vertices = pieces.iter().map(|piece| minimised(model, piece.first().values));
            return Self { model, index: Index::Convex(vertices.collect()) };
        }
        let mut tree = NdTree::new(model.objectives().len());
        pieces.iter().for_each(|piece| tree.insert(&minimised(model, piece.first().values), ()));
        Self { model, index: Index::General(Box::new(tree)) }
    }

    /// Whether some point of the front is as good as `values` in every objective, and better in one.
    pub fn dominates(&self, values: &[f64]) -> bool {
        match &self.index {
            Index::Planar(staircase) => staircase.dominates(values),
            Index::General(tree) => {
                let point = minimised(self.model, values);
                (0..point.len()).any(|k| tree.find_at_most(&point.with(k, better(point[k]))).is_some())
            }
            Index::Convex(vertices) => {
                let point = minimised(self.model, values);
                let sizes = vertices.iter().fold(point.map(f64::abs), |sizes, at| sizes.zip(at, |a, b| a.max(b.abs())));
                let weights = sizes.map(|size| if size > 0.0 { 1.0 / size } else { 0.0 });
                let gain = |&(own, share): &(usize, f64)| share * (weights.dot(&point) - weights.dot(&vertices[own]));
                best_mix(vertices, &point, &[weights]).is_some_and(|mix| mix.iter().map(gain).sum::<f64>() > CLEAR_GAIN)
            }
        }
    }
}
