//! The function of the objectives that one search minimises.

use super::criterion::Criterion;
use crate::front::general::Vector;

/// A weighted sum of any number of objectives, or the Chebyshev norm of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scalarisation {
    pub weights: Vector,
    pub norm: Option<Criterion>,
}

impl Scalarisation {
    pub fn score(&self, outcome: &[f64]) -> f64 {
        self.norm.map_or_else(|| self.weights.score(outcome), |norm| norm.score([outcome[0], outcome[1]]))
    }
}

impl From<&Criterion> for Scalarisation {
    fn from(criterion: &Criterion) -> Self {
        let norm = matches!(criterion, Criterion::Norm { .. }).then_some(*criterion);
        Self { weights: criterion.weights()[..].into(), norm }
    }
}

impl From<&Vector> for Scalarisation {
    fn from(weights: &Vector) -> Self {
        Self { weights: *weights, norm: None }
    }
}

/// The objective that has all of the weight, if one does.
pub fn sole_objective(weights: &[f64]) -> Option<usize> {
    let mut weighted = (0..weights.len()).filter(|&k| weights[k] > 0.0);
    weighted.next().filter(|_| weighted.next().is_none())
}
