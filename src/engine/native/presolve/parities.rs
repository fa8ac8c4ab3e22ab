//! Gaussian elimination modulo 2 on the equations that state a parity, such as `x + y + z - 2 k = 1`. Their relaxation says next
//! to nothing, yet together they may fix a binary column, tie two, or leave no solution.

use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;

const WORK_PER_NONZERO: usize = 5_000;
/// In the whole system, which is dense.
const MOST_BITS: usize = 1 << 28;
/// Larger numbers may have lost their last digit in a substitution.
const LARGEST_NUMBER: f64 = 1e9;

pub struct Parities;

/// One bit for each column with an odd coefficient, and a last one for an odd side.
#[derive(Clone)]
struct Parity(Vec<u64>);

impl Parity {
    fn flip(&mut self, bit: usize) {
        self.0[bit / 64] ^= 1 << (bit % 64);
    }

    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }
}

fn is_odd(number: f64) -> bool {
    number % 2.0 != 0.0
}

fn states_parity(row: &Row, presolver: &Presolver) -> bool {
    row.is_equation()
        && row.noise == 0.0
        && row.terms().any(|(j, coefficient)| coefficient.abs() == 2.0 && presolver.is_live(j))
        && row.terms().any(|(j, coefficient)| is_odd(coefficient) && presolver.is_binary(j))
        && row.terms().map(|term| term.1).chain([row.upper]).all(|number| number.abs() < LARGEST_NUMBER)
        && presolver.is_integral(row)
}

impl Reduction for Parities {
    fn name(&self) -> &'static str {
        "parities"
    }

    fn timing(&self) -> Timing {
        Timing::Once
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let rows = Vec::from_iter(presolver.rows.iter().filter(|row| states_parity(row, presolver)));
        let odd_columns = |row: &Row| Vec::from_iter(row.terms().filter(|term| is_odd(term.1)).map(|term| term.0));
        // Binary columns come last, so that the others are eliminated first.
        let rank = |&j: &usize| (presolver.is_binary(j), j);
        let mut columns = Vec::from_iter(rows.iter().flat_map(|row| odd_columns(row)));
        columns.sort_unstable_by_key(rank);
        columns.dedup();
        if rows.len() < 2 || rows.len() * columns.len() > MOST_BITS {
            return Ok(());
        }
        let (side, words) = (columns.len(), columns.len() / 64 + 1);
        let parity = |row: &&Row| {
            let mut parity = Parity(vec![0; words]);
            let bits = odd_columns(row).into_iter().map(|j| columns.partition_point(|other| rank(other) < rank(&j)));
            bits.chain(is_odd(row.upper).then_some(side)).for_each(|bit| parity.flip(bit));
            parity
        };
        let mut sums = Vec::from_iter(rows.iter().map(parity));
        let work_limit = WorkLimit::new(WORK_PER_NONZERO, rows.iter().map(|row| row.entries.len()).sum(), meter);
        eliminate(&mut sums, side, &work_limit, meter);
        for sum in sums {
            let value = f64::from(sum.has(side));
            let left = Vec::from_iter((0..side).filter(|&bit| sum.has(bit)).map(|bit| columns[bit]).take(3));
            match left[..] {
                [] if sum.has(side) => return Err(Infeasible),
                _ if !left.iter().all(|&j| presolver.is_binary(j)) => {}
                [j] => presolver.restrict(j, [value; 2])?,
                [i, j] => {
                    presolver.add_row(Row::new(value, vec![(i as u32, 1.0), (j as u32, 2.0 * value - 1.0)], value))
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// Brings the sums to reduced row echelon form, or as near to it as the limit allows.
fn eliminate(sums: &mut [Parity], columns: usize, work_limit: &WorkLimit, meter: &mut Meter) {
    let mut rank = 0;
    for bit in 0..columns {
        let mut work = 4 * sums.len();
        if let Some(at) = (rank..sums.len()).find(|&at| sums[at].has(bit)) {
            sums.swap(rank, at);
            let pivot = sums[rank].clone();
            for (_, sum) in sums.iter_mut().enumerate().filter(|(at, sum)| *at != rank && sum.has(bit)) {
                sum.0.iter_mut().zip(&pivot.0).for_each(|(own, other)| *own ^= other);
                work += pivot.0.len();
            }
            rank += 1;
        }
        if !work_limit.spend(work, meter) {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::Parities;

    #[test]
    fn a_sum_of_parities_fixes_one_column_and_ties_two() {
        // Each of the last three columns counts the pairs in its row.
        let bounds = [&[BINARY; 4][..], &[[0.0, 2.0]; 3]].concat();
        let rows: Rows = &[
            (1.0, &[1.0, 1.0, 1.0, 0.0, -2.0], 1.0),
            (0.0, &[1.0, 1.0, 1.0, 1.0, 0.0, -2.0], 0.0),
            (0.0, &[3.0, 0.0, 1.0, 1.0, 0.0, 0.0, -2.0], 0.0),
        ];
        let presolver = reduced(&Parities, 7, &bounds, rows, FREE);
        assert_eq!([presolver.bounds(1), presolver.bounds(3)], [[0.0; 2], [1.0; 2]]);
        assert_eq!(dense(&presolver)[3..], [(1.0, vec![1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0], 1.0)]);
    }
}
