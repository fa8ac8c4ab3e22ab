//! Gomory mixed-integer cuts. A tableau row only supplies multipliers: the equation is aggregated afresh from the matrix,
//! and rounded like any other aggregation.

use super::accumulator::Accumulator;
use super::knapsack::{KnapsackSet, cut_knapsack};
use super::round::{Round, Separator};
use crate::engine::tolerance::{CONTINUOUS_ERROR, WIDEST_CUT_RATIO};

/// As a rule, and in an aggressive round.
const MOST_SOURCES: [usize; 2] = [40, 200];
/// Skip an aggregation whose rows have over this many times the nonzeros that a cut may have: too few will cancel.
const MOST_CANCELLED: usize = 40;
const LEAST_FRACTIONALITY: f64 = 0.01;

pub struct Gomory;

impl Separator for Gomory {
    fn name(&self) -> &'static str {
        "gomory"
    }

    /// Its cuts are dense by nature, and only the short ones pay.
    fn longest_cut(&self, width: usize) -> usize {
        10 + width / 100
    }

    fn is_expensive(&self) -> bool {
        true
    }

    fn separate(&self, round: &mut Round) {
        let basic = round.lp.simplex.basis().iter().map(|&j| j as usize).filter(|&j| j < round.mip.integers);
        let mut sources: Vec<(f64, usize)> = basic.map(|j| (round.variables[j].fractionality(), j)).collect();
        sources.retain(|source| source.0 > LEAST_FRACTIONALITY);
        sources.iter_mut().for_each(|source| source.0 *= 1.0 + round.structure.random.f64());
        sources.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut sum = Accumulator::default();
        for (_, source) in sources.into_iter().take(MOST_SOURCES[usize::from(round.is_aggressive)]) {
            if round.is_spent() {
                return;
            }
            let mut multipliers = round.lp.simplex.row_multipliers(source);
            round.work += 500 + 40 * multipliers.len() as u64;
            multipliers.retain(|&(row, multiplier)| {
                multiplier.abs() > CONTINUOUS_ERROR && round.activity(row as usize).distance_to_bound().is_finite()
            });
            let entries: usize = multipliers.iter().map(|entry| round.row(entry.0 as usize).len()).sum();
            let size: f64 = multipliers.iter().map(|entry| entry.1.abs()).sum();
            if size > WIDEST_CUT_RATIO || entries > MOST_CANCELLED * round.longest {
                continue;
            }
            for (row, multiplier) in multipliers {
                round.add_row(&mut sum, row as usize, multiplier * round.lp.scale_of_row(row as usize));
            }
            for sign in [1.0, -1.0] {
                if KnapsackSet::new(&sum, sign, round).is_some_and(|set| cut_knapsack(&set, round)) {
                    break;
                }
            }
            sum.clear();
        }
    }
}
