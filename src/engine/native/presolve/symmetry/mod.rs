//! Static symmetry breaking. A symmetry is a permutation of the columns that preserves the rows, the bounds and every
//! objective. Fixings and new rows on integer columns cut off many symmetric copies of a solution, and keep at least one.
//!
//! Each step uses only symmetries that preserve what the earlier ones added, so that the steps cannot conflict.

mod graph;
mod orbitope;

use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use graph::{Colours, Graph};
use orbitope::Orbitope;

pub struct Symmetry;

impl Reduction for Symmetry {
    fn name(&self) -> &'static str {
        "symmetry"
    }

    fn timing(&self) -> Timing {
        Timing::Once
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let Some(mut graph) = Graph::new(presolver, meter) else { return Ok(()) };
        let mut columns = None;
        while let Some(colours) = graph.colours(meter)
            && let Some(cell) = graph.cells(&colours).pop()
        {
            meter.work += 50 * graph.width as u64;
            let columns = columns.get_or_insert_with(|| presolver.columns(meter));
            if let Some(orbitope) = Orbitope::find(&mut graph, &colours, presolver, meter) {
                orbitope.order(presolver, columns)?.into_iter().for_each(|j| graph.set_apart(&[j]));
                continue;
            }
            // A Schreier-Sims cut (Liberti and Ostrowski, 2014): one column is the largest of its orbit.
            let followers = orbit(&cell, &mut graph, &colours, meter);
            if followers.is_empty() {
                break;
            }
            for &follower in &followers {
                presolver.add_row(Row::new(f64::NEG_INFINITY, vec![(follower, 1.0), (cell[0], -1.0)], 0.0));
            }
            graph.set_apart(&cell[..1]);
            graph.set_apart(&followers);
        }
        Ok(())
    }
}

/// The rest of the orbit of the first column of `cell`, under the automorphisms that are found.
fn orbit(cell: &[u32], graph: &mut Graph, colours: &Colours, meter: &mut Meter) -> Vec<u32> {
    let Some(from) = graph.individualised(colours, cell[0], meter) else { return Vec::new() };
    let (mut orbit, mut generators, mut is_reached) = (vec![cell[0]], Vec::new(), vec![false; graph.width]);
    is_reached[cell[0] as usize] = true;
    for &target in cell {
        if is_reached[target as usize] {
            continue;
        }
        let Some(generator) = graph.automorphism(colours, &from, target, meter) else { break };
        generators.push(generator);
        let mut next = 0;
        while let Some(&column) = orbit.get(next) {
            let images = generators.iter().map(|generator| graph::image(generator, column));
            orbit.extend(images.filter(|&image| !std::mem::replace(&mut is_reached[image as usize], true)));
            meter.work += 20 * generators.len() as u64;
            next += 1;
        }
    }
    orbit.split_off(1)
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::Symmetry;

    /// Three bins, each with a column for its use and for two items, of which the second is larger.
    fn bins(second_costs: &[f64]) -> super::Presolver {
        let rows: Rows = &[
            (1.0, &[0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0], 1.0),
            (1.0, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0], 1.0),
            (-INFINITY, &[-6.0, 2.0, 3.0], 0.0),
            (-INFINITY, &[0.0, 0.0, 0.0, -6.0, 2.0, 3.0], 0.0),
            (-INFINITY, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -6.0, 2.0, 3.0], 0.0),
        ];
        reduced(&Symmetry, 9, &[BINARY; 9], rows, [&[1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0], second_costs])
    }

    #[test]
    fn the_largest_item_goes_into_the_first_bin() {
        let presolver = bins(&[]);
        assert_eq!(presolver.upper, [1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0]);
        assert_eq!(
            [&presolver.rows[5].entries, &presolver.rows[6].entries],
            [&[(0, -1.0), (3, 1.0)], &[(3, -1.0), (6, 1.0)]]
        );
    }

    #[test]
    fn the_second_objective_can_tell_bins_apart() {
        assert_eq!(bins(&[0.0, 1.0, 0.0, 0.0, 2.0]).changes, 0);
    }

    #[test]
    fn a_ring_gets_a_leader() {
        let rows: Rows =
            &[(1.0, &[1.0, 2.0], INFINITY), (1.0, &[0.0, 1.0, 2.0], INFINITY), (1.0, &[2.0, 0.0, 1.0], INFINITY)];
        let rows = dense(&reduced(&Symmetry, 3, &[BINARY; 3], rows, FREE));
        assert_eq!(rows[3..], [(-INFINITY, vec![-1.0, 1.0, 0.0], 0.0), (-INFINITY, vec![-1.0, 0.0, 1.0], 0.0)]);
    }
}
