//! Zero-half cuts, by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).

use super::accumulator::Accumulator;
use super::knapsack::{KnapsackSet, cut_knapsack};
use super::round::{CutVariable, Round, Separator};
use crate::engine::tolerance::INTEGRALITY;

const MOST_ROWS: usize = 1024;
const MOST_COLUMNS: usize = 512;
const MOST_CUTS: usize = 50;
/// A zero-half cut is violated by `(1 - slack) / 2`, for the total slack of its rows and bounds.
const MOST_SLACK: f64 = 0.9;

pub struct ZeroHalf;

/// A sum of rows modulo 2, with every variable measured from its nearest bound.
#[derive(Clone)]
struct Parity {
    /// The columns with an odd coefficient, by their place in the list of those not at a bound.
    columns: [u64; MOST_COLUMNS / 64],
    /// The rows in the sum, by their place in the list of candidates.
    rows: [u64; MOST_ROWS / 64],
    is_odd: bool,
}

fn members(bits: &[u64]) -> impl Iterator<Item = usize> {
    bits.iter().enumerate().flat_map(|(word, &bits)| {
        let rests = std::iter::successors(Some(bits), |&rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * word + rest.trailing_zeros() as usize)
    })
}

fn is_odd_at_nearest_bound(variable: &CutVariable) -> bool {
    let bound = if variable.value - variable.lower <= variable.upper - variable.value {
        variable.lower
    } else {
        variable.upper
    };
    bound as i64 % 2 != 0
}

impl Separator for ZeroHalf {
    fn name(&self) -> &'static str {
        "zero-half"
    }

    /// Its cuts are dense by nature, and only the short ones pay.
    fn longest_cut(&self, width: usize) -> usize {
        10 + width / 100
    }

    fn is_expensive(&self) -> bool {
        true
    }

    fn separate(&self, round: &mut Round) {
        let distance = |j: usize| round.variables[j].distance_to_bound();
        let mut columns: Vec<usize> = (0..round.mip.integers).filter(|&j| distance(j) > INTEGRALITY).collect();
        columns.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        columns.truncate(MOST_COLUMNS);
        let slack = |row: usize| round.activity(row).distance_to_bound();
        let mut rows: Vec<usize> = (0..round.lp.simplex.height())
            .filter(|&row| round.activity(row).is_integer && slack(row) < MOST_SLACK)
            .collect();
        rows.sort_by(|&a, &b| slack(a).total_cmp(&slack(b)));
        let distances: Vec<f64> = columns.iter().map(|&j| distance(j)).collect();
        let mut sums = parities(&mut rows, &columns, round);
        let slacks: Vec<f64> = rows.iter().map(|&row| round.activity(row).distance_to_bound()).collect();
        let weight = |sum: &Parity| {
            members(&sum.rows).map(|at| slacks[at]).sum::<f64>()
                + members(&sum.columns).map(|at| distances[at]).sum::<f64>()
        };
        for column in 0..columns.len() {
            let has = |sum: &Parity| sum.columns[column / 64] >> (column % 64) & 1 == 1;
            round.work += 4 * sums.len() as u64;
            let Some(pivot) = sums.iter().position(has).map(|at| sums.remove(at)) else { continue };
            for sum in sums.iter_mut().filter(|sum| has(sum)) {
                sum.columns.iter_mut().zip(pivot.columns).for_each(|(own, other)| *own ^= other);
                sum.rows.iter_mut().zip(pivot.rows).for_each(|(own, other)| *own ^= other);
                sum.is_odd ^= pivot.is_odd;
                round.work += 30;
            }
        }
        sums.retain(|sum| sum.is_odd && weight(sum) < MOST_SLACK);
        sums.sort_by_cached_key(|sum| members(&sum.rows).count());
        let mut half = Accumulator::default();
        for sum in sums.iter().take(MOST_CUTS) {
            for row in members(&sum.rows).map(|at| rows[at]) {
                let CutVariable { lower, upper, value, .. } = *round.activity(row);
                round.add_row(&mut half, row, if value - lower < upper - value { -0.5 } else { 0.5 });
            }
            KnapsackSet::new(&half, 1.0, round).map(|set| cut_knapsack(&set, round));
            half.clear();
            if round.is_spent() {
                return;
            }
        }
    }
}

/// Keeps the rows that have an odd coefficient on one of `columns`.
fn parities(rows: &mut Vec<usize>, columns: &[usize], round: &mut Round) -> Vec<Parity> {
    let mut places = vec![usize::MAX; round.mip.integers];
    columns.iter().enumerate().for_each(|(place, &j)| places[j] = place);
    let mut sums: Vec<Parity> = Vec::new();
    rows.retain(|&row| {
        let is_odd = is_odd_at_nearest_bound(round.activity(row));
        let mut sum = Parity { columns: [0; _], rows: [0; _], is_odd };
        round.work += 50 + 10 * round.row(row).len() as u64;
        for j in round.row(row).iter().filter(|entry| entry.1 as i64 % 2 != 0).map(|entry| entry.0 as usize) {
            sum.is_odd ^= is_odd_at_nearest_bound(&round.variables[j]);
            sum.columns.get_mut(places[j] / 64).into_iter().for_each(|word| *word |= 1 << (places[j] % 64));
        }
        let is_kept = sums.len() < MOST_ROWS && sum.columns.iter().any(|&word| word != 0);
        if is_kept {
            sum.rows[sums.len() / 64] = 1 << (sums.len() % 64);
            sums.push(sum);
        }
        is_kept
    });
    sums
}
