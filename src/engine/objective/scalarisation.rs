//! The function of the objectives that one search minimises.

use super::criterion::Criterion;
use crate::front::Pair;
use crate::front::general::Vector;

/// A weighted sum of any number of objectives, or the Chebyshev norm of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scalarisation {
    pub weights: Vector,
    /// Its origin and `rho`: see [`Criterion::Norm`].
    pub norm: Option<(Pair, f64)>,
}

impl Scalarisation {
    pub fn score(&self, outcome: &[f64]) -> f64 {
        let Some((origin, rho)) = self.norm else { return self.weights.score(outcome) };
        Criterion::Norm { weights: [self.weights[0], self.weights[1]], origin, rho }.score([outcome[0], outcome[1]])
    }
}

impl From<&Criterion> for Scalarisation {
    fn from(criterion: &Criterion) -> Self {
        let norm = if let Criterion::Norm { origin, rho, .. } = *criterion { Some((origin, rho)) } else { None };
        Self { weights: criterion.weights()[..].into(), norm }
    }
}

impl From<&Vector> for Scalarisation {
    fn from(weights: &Vector) -> Self {
        Self { weights: *weights, norm: None }
    }
}
