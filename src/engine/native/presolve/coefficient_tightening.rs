//! In `a . x <= b`, an integer column needs no coefficient above `max activity - b` in size (Savelsbergh, 1994). This turns
//! the M of `x <= M y` into the bound that other rows put on `x`.
//!
//! The new row implies the old one, so it may use implied bounds.

use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::objective::EXACT;

/// No coefficient shrinks below this fraction of the row's smallest, where it would be lost in the tolerances.
const LEAST_SHARE: f64 = 1e-4;

pub struct CoefficientTightening;

impl Reduction for CoefficientTightening {
    fn name(&self) -> &'static str {
        "coefficient-tightening"
    }

    fn timing(&self) -> Timing {
        Timing::Always
    }

    fn apply(&self, presolver: &mut Presolver, _: &mut Meter) -> Result<(), Infeasible> {
        let mut rows = std::mem::take(&mut presolver.rows);
        presolver.changes += rows.iter_mut().filter_map(|row| tighten(row, presolver)).count();
        presolver.rows = rows;
        Ok(())
    }
}

fn tighten(row: &mut Row, presolver: &Presolver) -> Option<()> {
    let (sign, side) = row.only_side()?;
    let peak = |j: usize, coefficient: f64| {
        if sign * coefficient > 0.0 { presolver.implied_upper[j] } else { presolver.implied_lower[j] }
    };
    let terms = || row.terms().map(|(j, coefficient)| sign * coefficient * peak(j, coefficient));
    let (greatest, magnitude) = terms().fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    let mut excess = greatest - side;
    let is_shrunk =
        |j: usize, coefficient: f64, excess: f64| presolver.integer[j] && coefficient.abs() > excess * 1.001;
    if !(excess > 0.0 && row.terms().any(|(j, coefficient)| is_shrunk(j, coefficient, excess))) {
        return None;
    }
    if excess < LEAST_SHARE * row.terms().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min) {
        return None;
    }
    let is_exact = magnitude <= EXACT && side.fract() == 0.0 && terms().all(|term| term.fract() == 0.0);
    // A slightly larger coefficient keeps the row valid in spite of rounding.
    let rounding = if is_exact { 0.0 } else { 8.0 * f64::EPSILON * (magnitude + side.abs()) };
    excess += rounding;
    let (mut new_side, mut has_shrunk) = (side, false);
    for (j, coefficient) in row.entries.iter_mut().filter(|entry| is_shrunk(entry.0 as usize, entry.1, excess)) {
        let (shrunk, peak) = (excess.copysign(*coefficient), peak(*j as usize, *coefficient));
        new_side = (new_side - sign * *coefficient * peak) + sign * shrunk * peak;
        (*coefficient, has_shrunk) = (shrunk, true);
    }
    row.set_side(sign, new_side);
    (row.is_edited, row.noise) = (true, row.noise + rounding);
    has_shrunk.then_some(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::CoefficientTightening;

    #[test]
    fn a_big_m_shrinks_to_the_implied_bound() {
        let rows: Rows = &[(-INFINITY, &[-1e6, 1.0], 0.0), (-INFINITY, &[0.0, 1.0, 1.0], 40.0)];
        let mut presolver =
            reduced(&super::super::row_bounds::RowBounds, 1, &[BINARY, [0.0, INFINITY], [0.0, INFINITY]], rows, FREE);
        apply(&CoefficientTightening, &mut presolver);
        assert_eq!(dense(&presolver)[0], (-INFINITY, vec![-40.0, 1.0, 0.0], 0.0));
    }
}
