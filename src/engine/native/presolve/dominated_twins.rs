//! Of two binary columns with equal coefficients in a set packing row, fixes to 0 one that is no cheaper in any objective.

use super::hash::{Map, bits, mix};
use super::presolver::{Presolver, Reduction, Timing};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;

pub struct DominatedTwins;

impl Reduction for DominatedTwins {
    fn name(&self) -> &'static str {
        "dominated-twins"
    }

    fn timing(&self) -> Timing {
        Timing::First
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let mut packed = vec![false; presolver.width()];
        for row in presolver.rows.iter().filter(|row| presolver.is_packing(row)) {
            row.terms().for_each(|(j, _)| packed[j] = true);
        }
        if !packed.contains(&true) {
            return Ok(());
        }
        let columns = presolver.columns(meter);
        let mut order: Vec<_> =
            (0..packed.len()).filter(|&j| packed[j]).map(|j| ([0, 1].map(|k| presolver.costs[k][j]), j)).collect();
        order.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mut kept: Map<u64, usize> = Map::with_capacity_and_hasher(order.len(), Default::default());
        for (_, j) in order {
            let hash = columns.line(j).iter().fold(0, |hash, entry| mix(hash ^ u64::from(entry.0), bits(entry.1)));
            let best = kept.entry(hash).or_insert(j);
            if *best != j
                && columns.line(*best) == columns.line(j)
                && presolver.costs.iter().all(|costs| costs[*best] <= costs[j])
            {
                presolver.restrict(j, [0.0; 2])?;
            } else {
                *best = j;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn a_twin_goes_only_if_it_is_no_better_in_both_objectives() {
        let costs: [&[f64]; 2] = [&[1.0, 2.0, 3.0], &[5.0, 6.0, 4.0]];
        let presolver = reduced(&super::DominatedTwins, 3, &[BINARY; 3], &[(1.0, &[1.0; 3], 1.0)], costs);
        assert_eq!(presolver.upper, [1.0, 0.0, 1.0]);
    }
}
