//! Merges switches whose flows are zero together, as on two arcs in series: dual fixing inside a probe.
//!
//! A switch is a binary column that no objective and only one row down-locks. If that row holds with the switch at 0
//! whenever another switch is 0, this one can then be 0 too. Turning switches off only lowers columns, so every Pareto
//! outcome has a solution that meets all such implications at once.

use std::collections::BTreeSet;

use super::presolver::Presolver;
use super::row::Row;
use crate::lp::Matrix;

pub struct TwinSwitches {
    /// The switch that each row down-locks.
    switches: Vec<Option<usize>>,
    is_switch: Vec<bool>,
    /// The second of each pair can be 0 whenever the first is.
    implications: BTreeSet<[usize; 2]>,
}

impl TwinSwitches {
    pub fn new(presolver: &Presolver, columns: &Matrix) -> Self {
        let (mut switches, mut is_switch) = (vec![None; presolver.rows.len()], vec![false; presolver.width()]);
        for j in (0..presolver.width()).filter(|&j| presolver.is_binary(j) && !presolver.cost_locks(j)[0]) {
            let mut locks = columns.line(j).iter().filter(|&&(row, a)| presolver.rows[row as usize].locks(a)[0]);
            if let (Some(&(row, _)), None) = (locks.next(), locks.next()) {
                (switches[row as usize], is_switch[j]) = (Some(j), true);
            }
        }
        Self { switches, is_switch, implications: BTreeSet::new() }
    }

    /// Records that the probe `x_off = 0` narrowed the columns in `changed` to `bounds`. Returns the work.
    pub fn note_probe(
        &mut self,
        off: usize,
        changed: &[usize],
        bounds: impl Fn(usize) -> [f64; 2],
        columns: &Matrix,
        presolver: &Presolver,
    ) -> usize {
        if !self.is_switch[off] {
            return 0;
        }
        let rows = changed.iter().flat_map(|&j| columns.line(j)).map(|entry| entry.0 as usize);
        let (mut work, mut switched) = (rows.clone().count(), Vec::new());
        switched.extend(rows.filter_map(|row| Some((row, self.switches[row].filter(|&switch| switch != off)?))));
        switched.sort_unstable();
        switched.dedup();
        for (row, switch) in switched {
            work += 8 * presolver.rows[row].entries.len();
            let bounds = |j: usize| if j == switch { [0.0; 2] } else { bounds(j) };
            if is_redundant(&presolver.rows[row], bounds) {
                self.implications.insert([off, switch]);
            }
        }
        work
    }

    /// Adds an equation for each pair that imply each other.
    pub fn tie(self, presolver: &mut Presolver) {
        let mut is_tied = vec![false; presolver.width()];
        for &[first, second] in &self.implications {
            let are_twins = first < second && self.implications.contains(&[second, first]);
            if are_twins && !std::mem::replace(&mut is_tied[second], true) {
                presolver.add_row(Row::new(0.0, vec![(first as u32, 1.0), (second as u32, -1.0)], 0.0));
            }
        }
    }
}

/// Whether the row holds throughout `bounds`, with no tolerance.
fn is_redundant(row: &Row, bounds: impl Fn(usize) -> [f64; 2]) -> bool {
    let peak = |sign: f64, (j, a): (usize, f64)| sign * a * bounds(j)[usize::from(sign * a > 0.0)];
    row.sides().all(|(sign, side)| row.terms().map(|term| peak(sign, term)).sum::<f64>() <= side)
}

#[cfg(test)]
mod tests {
    use super::super::probing::Probing;
    use super::super::testing::*;

    fn are_tied(balance: &[f64], costs: [&[f64]; 2]) -> bool {
        let rows: Rows =
            &[(-INFINITY, &[-9.0, 0.0, 1.0], 0.0), (-INFINITY, &[0.0, -9.0, 0.0, 1.0], 0.0), (0.0, balance, 0.0)];
        let presolver = reduced(&Probing, 2, &[BINARY, BINARY, [0.0, 9.0], [0.0, 9.0], [0.0, 9.0]], rows, costs);
        dense(&presolver).contains(&(0.0, vec![1.0, -1.0, 0.0, 0.0, 0.0], 0.0))
    }

    #[test]
    fn two_arcs_in_a_row_share_a_switch() {
        assert!(are_tied(&[0.0, 0.0, 1.0, -1.0], [&[3.0, 2.0], &[0.0, 1.0]]));
    }

    #[test]
    fn a_third_arc_or_an_objective_keeps_them_apart() {
        assert!(!are_tied(&[0.0, 0.0, 1.0, -1.0, -1.0], [&[3.0, 2.0], &[0.0, 1.0]]));
        assert!(!are_tied(&[0.0, 0.0, 1.0, -1.0], [&[3.0, 2.0], &[0.0, -1.0]]));
    }
}
