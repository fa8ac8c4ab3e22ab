//! Cuts from single rows, and from aggregations that cancel continuous columns strictly between their bounds (Marchand and
//! Wolsey, 2001). Over inventory balances an aggregation is a path; in a network, a set of nodes.

use super::accumulator::Accumulator;
use super::knapsack::{KnapsackSet, cut_knapsack, mix};
use super::round::{Round, Separator};
use crate::engine::native::domain::Signed;
use crate::engine::tolerance::{INTEGRALITY, WIDEST_CUT_RATIO};

const MOST_ROWS: usize = 8;
const LONGEST_SUM: usize = 500;

pub struct Aggregation;

impl Separator for Aggregation {
    fn name(&self) -> &'static str {
        "aggregation"
    }

    fn is_expensive(&self) -> bool {
        true
    }

    fn separate(&self, round: &mut Round) {
        let mut sum = Accumulator::default();
        let mut starts: Vec<usize> = (0..round.lp.first_constraint() + round.mip.rows.len()).collect();
        round.structure.random.shuffle(&mut starts);
        for row in starts {
            let activity = *round.activity(row);
            if round.is_spent() {
                return;
            } else if !is_promising(row, round) {
                continue;
            }
            for (sign, slack) in [(1.0, activity.upper - activity.value), (-1.0, activity.value - activity.lower)] {
                if slack <= INTEGRALITY
                    || (round.is_aggressive && activity.distance_to_bound().is_finite())
                    || (slack.is_finite() && activity.is_integer && slack <= activity.distance_to_bound())
                {
                    round.add_row(&mut sum, row, sign);
                    follow_path(&mut sum, round);
                    sum.clear();
                }
            }
        }
    }
}

/// Rounding gains nothing on a variable bound, or on a row of integer columns whose coefficients are all 1 or -1.
fn is_promising(row: usize, round: &mut Round) -> bool {
    round.work += 10 + 2 * round.row(row).len() as u64;
    let (entries, is_integer) = (round.row(row), |j: u32| (j as usize) < round.mip.integers);
    match entries {
        [] => false,
        [first, second] if is_integer(first.0) && !is_integer(second.0) => !round.mip.is_binary(first.0 as usize),
        _ if round.activity(row).is_integer => {
            entries.iter().any(|entry| entry.1.abs() != 1.0)
                && entries.iter().any(|entry| round.variables[entry.0 as usize].fractionality() > INTEGRALITY)
        }
        _ => true,
    }
}

fn follow_path(sum: &mut Accumulator, round: &mut Round) {
    let (mut path, mut found) = (Vec::new(), 0);
    for _ in 0..MOST_ROWS {
        if let Some(set) = KnapsackSet::new(sum, 1.0, round) {
            found += usize::from((found < 2 || round.is_aggressive) && cut_knapsack(&set, round));
            path.push(set);
        }
        let Some((row, multiplier)) = next_row(sum, round) else { break };
        round.add_row(sum, row, multiplier);
    }
    if let Some(cut) = mix(&path, &mut round.work) {
        cut.offer(round);
    }
}

/// A tight row, with its multiplier, that cancels a continuous column far from its bounds. Outflows of the path come first.
fn next_row(sum: &Accumulator, round: &mut Round) -> Option<(usize, f64)> {
    let (mip, mut best, mut best_rank) = (round.mip, None, (false, 0.0));
    let continuous = sum.entries().iter().filter(|entry| (mip.integers..mip.width()).contains(&(entry.0 as usize)));
    for &(j, coefficient) in continuous.filter(|_| sum.entries().len() < LONGEST_SUM) {
        let [below, above] = [false, true].map(|is_negated| round.nearest_bound(Signed::new(j as usize, is_negated)).0);
        let rank = (coefficient > 0.0, below.min(above) * coefficient.abs());
        round.work += 20;
        if rank.1 <= INTEGRALITY || rank <= best_rank {
            continue;
        }
        let mut shortest = f64::INFINITY;
        for &(row, entry) in round.structure.columns.line(j as usize) {
            let (row, multiplier) = (round.lp.first_constraint() + row as usize, -coefficient / entry);
            let is_usable = round.activity(row).distance_to_bound() <= INTEGRALITY
                && !sum.contains(mip.width() + row)
                && (1.0 / WIDEST_CUT_RATIO..WIDEST_CUT_RATIO).contains(&multiplier.abs());
            // Prefer equations and short rows, with a random factor so that later rounds try other paths.
            let is_equation = round.activity(row).lower == round.activity(row).upper;
            let length = round.row(row).len() as f64
                * (1.0 + round.structure.random.f64())
                * if is_equation { 1.0 } else { 4.0 };
            round.work += 20;
            if is_usable && length < shortest {
                (best, best_rank, shortest) = (Some((row, multiplier)), rank, length);
            }
        }
    }
    best
}
