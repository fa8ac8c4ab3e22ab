//! Whether a front dominates a point, for any number of objectives.

use super::pieces::{Piece, minimised};
use super::staircase::{Staircase, better};
use crate::front::general::NdTree;
use crate::model::Model;

pub struct Attained<'a> {
    model: &'a Model,
    index: Index,
}

enum Index {
    Planar(Staircase),
    General(Box<NdTree<()>>),
}

impl<'a> Attained<'a> {
    pub fn new(model: &'a Model, pieces: &[Piece]) -> Self {
        if model.objectives().len() == 2 {
            return Self { model, index: Index::Planar(Staircase::new(model, pieces)) };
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
        }
    }
}
