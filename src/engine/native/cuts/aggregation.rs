//! Cuts from single rows, and from aggregations that cancel continuous columns strictly between their bounds (Marchand and
//! Wolsey, 2001). Over inventory balances an aggregation is a path; in a network, a set of nodes.

use super::accumulator::Accumulator;
use super::knapsack::{KnapsackSet, cut_knapsack, mix};
use super::round::{Round, Separator};
use crate::engine::native::domain::Signed;
use crate::engine::tolerance::{INTEGRALITY, LARGEST_DERIVED_BOUND, WIDEST_CUT_RATIO};
use crate::lp::Entry;

/// In a path, and in a sum whose rows are chosen greedily. A long search tries the second from half of its starts.
const MOST_ROWS: [usize; 2] = [8, 30];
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
        let distances = Vec::from_iter((0..round.mip.width()).map(|j| distance(j, round)));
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
                    follow_path(&mut sum, &distances, round);
                    sum.clear();
                }
            }
        }
    }
}

/// How far a continuous column is from its nearest simple or variable bound. A cut loses that much of its violation for each
/// unit of the column's coefficient.
fn distance(j: usize, round: &Round) -> f64 {
    if j < round.mip.integers {
        return 0.0;
    }
    let [below, above] = [false, true].map(|is_negated| round.nearest_bound(Signed::new(j, is_negated)).0);
    below.min(above).clamp(0.0, LARGEST_DERIVED_BOUND)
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

fn follow_path(sum: &mut Accumulator, distances: &[f64], round: &mut Round) {
    let (mut path, mut found) = (Vec::new(), 0);
    let is_greedy = round.is_aggressive && round.structure.random.bool();
    for _ in 0..MOST_ROWS[usize::from(is_greedy)] {
        if let Some(set) = KnapsackSet::new(sum, 1.0, round) {
            found += usize::from((found < 2 || round.is_aggressive) && cut_knapsack(&set, round));
            path.push(set);
        }
        let next = if is_greedy { best_row(sum, distances, round) } else { next_row(sum, distances, round) };
        let Some((row, multiplier)) = next else { break };
        round.add_row(sum, row, multiplier);
    }
    if let Some(cut) = mix(&path, &mut round.work) {
        cut.offer(round);
    }
}

/// Of the rows that cancel the continuous column that loses most, the one that leaves the least loss. Chance breaks near ties.
fn best_row(sum: &Accumulator, distances: &[f64], round: &mut Round) -> Option<(usize, f64)> {
    let loss = |&(j, coefficient): &Entry| coefficient.abs() * distances.get(j as usize).unwrap_or(&0.0);
    let mut columns = Vec::from_iter(sum.entries().iter().filter(|entry| loss(entry) > INTEGRALITY));
    round.work += 10 * sum.entries().len() as u64;
    columns.sort_unstable_by(|a, b| loss(b).total_cmp(&loss(a)));
    columns.into_iter().take_while(|_| sum.entries().len() < 2 * LONGEST_SUM).find_map(|column| {
        let (mut best, mut least) = (None, f64::INFINITY);
        for &(row, entry) in round.structure.columns.line(column.0 as usize) {
            let (row, multiplier) = (round.lp.first_constraint() + row as usize, -column.1 / entry);
            let slack = round.activity(row).distance_to_bound() * multiplier.abs();
            round.work += 20;
            if slack >= loss(column) || !may_add(sum, row, multiplier, round) {
                continue;
            }
            let change = |&(j, entry): &Entry| {
                let old = sum.get(j as usize);
                loss(&(j, old + multiplier * entry)) - loss(&(j, old))
            };
            let change = slack + round.row(row).iter().map(change).sum::<f64>();
            let change = change + 0.5 * loss(column) * round.structure.random.f64();
            round.work += 4 * round.row(row).len() as u64;
            if change < least {
                (best, least) = (Some((row, multiplier)), change);
            }
        }
        best
    })
}

fn may_add(sum: &Accumulator, row: usize, multiplier: f64, round: &Round) -> bool {
    !sum.contains(round.mip.width() + row) && (1.0 / WIDEST_CUT_RATIO..WIDEST_CUT_RATIO).contains(&multiplier.abs())
}

/// A tight row, with its multiplier, that cancels a continuous column far from its bounds. Outflows of the path come first.
fn next_row(sum: &Accumulator, distances: &[f64], round: &mut Round) -> Option<(usize, f64)> {
    let (mip, mut best, mut best_rank) = (round.mip, None, (false, 0.0));
    let continuous = sum.entries().iter().filter(|entry| (mip.integers..mip.width()).contains(&(entry.0 as usize)));
    for &(j, coefficient) in continuous.filter(|_| sum.entries().len() < LONGEST_SUM) {
        let rank = (coefficient > 0.0, distances[j as usize] * coefficient.abs());
        round.work += 20;
        if rank.1 <= INTEGRALITY || rank <= best_rank {
            continue;
        }
        let mut shortest = f64::INFINITY;
        for &(row, entry) in round.structure.columns.line(j as usize) {
            let (row, multiplier) = (round.lp.first_constraint() + row as usize, -coefficient / entry);
            let is_usable =
                round.activity(row).distance_to_bound() <= INTEGRALITY && may_add(sum, row, multiplier, round);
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
