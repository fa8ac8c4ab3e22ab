//! What a front attains: for each limit on the first objective, its best second.

use super::pieces::Piece;
use crate::model::Model;

/// A minimised value that is better by more than rounding.
pub fn better(value: f64) -> f64 {
    /// A share of the value's size, or of 1.
    const DISTINCT: f64 = 1e-11;
    value - DISTINCT * value.abs().max(1.0)
}

pub struct Staircase {
    pub signs: [f64; 2],
    /// The two ends of each piece, minimised.
    steps: Vec<[[f64; 2]; 2]>,
}

impl Staircase {
    pub fn new(model: &Model, pieces: &[Piece]) -> Self {
        let signs = [0, 1].map(|k| model.objectives()[k].sense.sign());
        let ends = |piece: &Piece| [piece.first(), piece.last()].map(|end| [0, 1].map(|k| signs[k] * end.values[k]));
        Self { signs, steps: pieces.iter().map(ends).collect() }
    }

    /// The least second objective with the first at most `first`, both minimised.
    pub fn least(&self, first: f64) -> f64 {
        match self.steps[..self.steps.partition_point(|ends| ends[0][0] <= first)].last() {
            None => f64::INFINITY,
            Some([_, to]) if first >= to[0] => to[1],
            Some([from, to]) => from[1] + (first - from[0]) / (to[0] - from[0]) * (to[1] - from[1]),
        }
    }

    /// Whether some point of the front is as good as `values` in both objectives, and better in one.
    pub fn dominates(&self, values: &[f64]) -> bool {
        let [first, second] = [0, 1].map(|k| self.signs[k] * values[k]);
        self.least(first) < better(second) || self.least(better(first)) <= second
    }
}
