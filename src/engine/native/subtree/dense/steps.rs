//! The least distance that each variable can move from a bound, between solutions.
//!
//! The slack of a row over integer columns moves in integer steps as they do, so its reduced cost can fix it as well.

use super::workspace::Workspace;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::tolerance::{SUM_ROUNDING, fractionality};
use crate::lp::Simplex;

/// Fills in the workspace's steps, by variable. Zero stands for none.
pub fn fill_steps(lp: &LpRelaxation, space: &mut Workspace) {
    let (simplex, Workspace { steps, tableau, deferred, .. }) = (&lp.simplex, space);
    steps.resize(simplex.lower().len(), 0.0);
    steps.extend(&deferred.lazy_steps);
    let ids = tableau.variables().iter().chain(deferred.variables()).map(|variable| variable.id as usize);
    for id in ids.filter(|&id| id < simplex.lower().len()) {
        steps[id] = match id.checked_sub(simplex.width()) {
            None => f64::from(id < lp.integers),
            Some(row) if row < lp.first_constraint() => 0.0,
            Some(row) => slack_step(simplex, lp.integers, row).unwrap_or(0.0),
        };
    }
}

/// The row's least entry, if its columns are integer and its entries and sides are multiples of that.
fn slack_step(simplex: &Simplex, integers: usize, row: usize) -> Option<f64> {
    let (lower, upper, id) = (simplex.lower(), simplex.upper(), simplex.width() + row);
    let (mut least, mut most) = (f64::INFINITY, 0.0);
    for &(j, entry) in simplex.row(row) {
        if j as usize >= integers {
            return None;
        }
        let size = entry.abs();
        (least, most) = (if size < least { size } else { least }, if size > most { size } else { most });
    }
    let is_multiple = |number: f64| fractionality(number / least) <= SUM_ROUNDING;
    let has_whole_sides = [lower[id], upper[id]].into_iter().all(|side| side.is_infinite() || is_multiple(side));
    (least <= most && has_whole_sides && (least == most || simplex.row(row).iter().all(|entry| is_multiple(entry.1))))
        .then_some(least)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::Matrix;

    /// Of a row over two integer columns and a continuous one.
    fn step(entries: &[(u32, f64)], lower: f64, upper: f64) -> Option<f64> {
        let mut rows = Matrix::default();
        rows.push_line(entries.iter().copied());
        slack_step(&Simplex::new(&rows, 3, vec![0.0, 0.0, 0.0, lower], vec![9.0, 9.0, 9.0, upper]), 2, 0)
    }

    #[test]
    fn a_slack_has_steps_only_if_the_whole_row_does() {
        assert_eq!(step(&[(0, 0.5), (1, -1.5)], f64::NEG_INFINITY, 2.0), Some(0.5));
        assert_eq!(step(&[(0, 2.0), (1, 3.0)], f64::NEG_INFINITY, 6.0), None);
        assert_eq!(step(&[(0, 1.0), (1, 1.0)], 0.5, 2.0), None);
        assert_eq!(step(&[(0, 1.0), (1, 1.0)], 0.0, 2.000001), None);
        assert_eq!(step(&[(0, 1.0), (2, 1.0)], 0.0, 2.0), None);
        assert_eq!(step(&[], 0.0, 0.0), None);
    }
}
