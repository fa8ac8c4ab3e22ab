//! Tiny models for the tests of each reduction.

use super::presolver::{Presolver, Reduction};
pub use crate::engine::native::testing::INFINITY;
use crate::engine::native::testing::with_meter;
use crate::engine::problem::Problem;
use crate::model::{Model, Sense};

/// Dense rows as (lower, coefficients, upper). Trailing zeros may be left out.
pub type Rows<'a> = &'a [(f64, &'a [f64], f64)];

pub const BINARY: [f64; 2] = [0.0, 1.0];
/// No costs.
pub const FREE: [&[f64]; 2] = [&[], &[]];

/// The model after one run of `reduction`. Its first `integers` columns are integer.
pub fn reduced(
    reduction: &dyn Reduction,
    integers: usize,
    bounds: &[[f64; 2]],
    rows: Rows,
    costs: [&[f64]; 2],
) -> Presolver {
    let mut model = Model::new();
    let sparse = |dense: &[f64]| Vec::from_iter(dense.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
    for (j, &[lower, upper]) in bounds.iter().enumerate() {
        model.add_column("", lower, upper, j < integers, &[]).unwrap();
    }
    rows.iter().for_each(|&(lower, dense, upper)| _ = model.add_row("", lower, upper, &sparse(dense)).unwrap());
    costs.iter().for_each(|costs| _ = model.add_objective("", Sense::Minimise, &sparse(costs)).unwrap());
    let mut presolver = Presolver::new(&Problem::new(&model, [Some(0), Some(1)])).unwrap();
    let mut rows = std::mem::take(&mut presolver.rows);
    // Removes the tolerance by which integral rows were relaxed.
    for row in rows.iter_mut().filter(|row| row.terms().all(|(j, a)| j < integers && a.fract() == 0.0)) {
        (row.lower, row.upper) = (row.lower.round(), row.upper.round());
    }
    presolver.rows = rows;
    apply(reduction, &mut presolver);
    presolver
}

pub fn apply(reduction: &dyn Reduction, presolver: &mut Presolver) {
    with_meter(|meter| reduction.apply(presolver, meter)).unwrap();
}

/// The rows that are left.
pub fn dense(presolver: &Presolver) -> Vec<(f64, Vec<f64>, f64)> {
    let left = presolver.rows.iter().filter(|row| !row.is_removed());
    left.map(|row| (row.lower, (0..presolver.width()).map(|j| row.coefficient(j)).collect(), row.upper)).collect()
}
