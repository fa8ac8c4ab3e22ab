//! Tiny problems for the unit tests of every part.

use super::mip::{Constraint, Mip};
use crate::engine::control::Control;
use crate::engine::meter::Meter;
use crate::front::Cancel;
use crate::front::general::Vector;
use crate::model::Settings;

pub const INFINITY: f64 = f64::INFINITY;

/// The first `integers` columns are integer. Rows are dense, between their two sides. Nothing has a cost.
pub fn mip(integers: usize, bounds: &[[f64; 2]], rows: &[(f64, &[f64], f64)]) -> Mip {
    let constraint = |(index, &(lower, dense, upper)): (usize, &(f64, &[f64], f64))| Constraint {
        entries: (0..).zip(dense.iter().copied()).filter(|entry| entry.1 != 0.0).collect(),
        lower,
        upper,
        origin: Some(index),
    };
    Mip {
        gates: Vec::new(),
        tolerance: 0.0,
        integers,
        lower: bounds.iter().map(|bounds| bounds[0]).collect(),
        upper: bounds.iter().map(|bounds| bounds[1]).collect(),
        costs: vec![vec![0.0; bounds.len()]; 2],
        rows: rows.iter().enumerate().map(constraint).collect(),
        offset: Vector::splat(2, 0.0),
    }
}

pub fn with_meter<T>(test: impl FnOnce(&mut Meter) -> T) -> T {
    test(&mut Meter::new(&Control::new(&Settings::default(), Cancel::new(), 1), None))
}
