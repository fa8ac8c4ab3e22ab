//! The rows of a problem in the form that propagation reads.

use super::bound::Signed;
use crate::engine::native::mip::Mip;
use crate::engine::tolerance::{CONTINUOUS_ERROR, SUM_ROUNDING};
use crate::lp::{Entry, Matrix};

/// Each reads `sum of weight * signed column <= side`, with positive weights. The first ones say that each objective is at
/// most a variable of its own, which stands after the columns.
pub struct Inequalities {
    pub terms: Matrix,
    pub sides: Vec<f64>,
    /// By how much each may be passed: a tolerance, and a share of the size of its terms.
    pub errors: Vec<[f64; 2]>,
    /// For each signed column, the inequalities that it is in.
    pub occurrences: Matrix,
}

impl Inequalities {
    pub fn new(mip: &Mip, variables: usize) -> Self {
        let (mut terms, mut sides, mut errors) = (Matrix::default(), Vec::new(), Vec::new());
        let mut push = |entries: &[Entry], sign: f64, side: f64, tolerance: f64| {
            terms.push_line(
                entries.iter().map(|&(j, entry)| (Signed::new(j as usize, sign * entry < 0.0).0, entry.abs())),
            );
            sides.push(sign * side);
            let is_mixed = entries.last().is_some_and(|entry| entry.0 as usize >= mip.integers);
            errors.push([tolerance, if is_mixed { CONTINUOUS_ERROR } else { 4.0 * SUM_ROUNDING }]);
        };
        for k in 0..mip.objective_count() {
            push(&Vec::from_iter(mip.objective_entries(k).chain([((mip.width() + k) as u32, -1.0)])), 1.0, 0.0, 0.0);
        }
        for row in &mip.rows {
            for (sign, side) in [(1.0, row.upper), (-1.0, row.lower)] {
                if side.is_finite() {
                    push(&row.entries, sign, side, mip.tolerance_of(row));
                }
            }
        }
        Self { occurrences: terms.transposed(2 * variables), terms, sides, errors }
    }
}
