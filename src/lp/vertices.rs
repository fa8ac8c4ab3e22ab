//! The point of any basis of a presolved program.

use std::sync::Arc;

use super::{BasisStatus, Postsolve, Simplex};

pub struct Vertices {
    pub postsolve: Arc<Postsolve>,
    /// For the reduced program. It has never solved anything.
    pub simplex: Simplex,
}

impl Vertices {
    /// The original columns' values. They depend on nothing but the basis, down to the last bit.
    pub fn original_point(&self, basis: &[BasisStatus]) -> Vec<f64> {
        let mut simplex = self.simplex.clone();
        simplex.move_to_basis(basis);
        self.postsolve.original_point(&simplex.refined_point(), [self.simplex.lower(), self.simplex.upper()])
    }
}
