//! The point of any basis of a presolved program.

use std::sync::Arc;

use super::{BasisStatus, Presolved, Simplex};

pub struct Vertices {
    pub(super) presolved: Arc<Presolved>,
    /// It has never solved anything.
    pub(super) simplex: Simplex,
}

impl Vertices {
    /// The original columns' values. They depend on nothing but the basis, down to the last bit.
    pub fn original_point(&self, basis: &[BasisStatus]) -> Vec<f64> {
        let mut simplex = self.simplex.clone();
        simplex.move_to_basis(basis);
        self.presolved.original_point(&simplex.refined_point())
    }
}
