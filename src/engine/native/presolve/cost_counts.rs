//! Where many columns share a few costs, as shifts share wages, branching on one of them only moves the fraction to
//! another. Branching on a *count*, a new integer column equal to the sum of all those with one cost, moves the bound.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::presolved::PresolvedProblem;
use super::presolver::WIDE;
use crate::engine::native::mip::{Constraint, Mip};

/// The number of distinct costs in an objective. With only one, rounding to the objective's step does as much.
const COSTS: RangeInclusive<usize> = 2..=8;
/// The most counts over all objectives, as each adds a long row.
const MOST_COUNTS: usize = 12;
/// The least number of columns per cost: on average, and in each count.
const MEAN_MEMBERS: usize = 4;
const LEAST_MEMBERS: usize = 3;
/// A problem with at most this many rows is like a knapsack, and gains from counts however many columns it has.
const FEW_ROWS: usize = 8;
/// Sums of bounds up to this are exact.
const LARGEST_BOUND: f64 = 1e6;

/// Appends the counts as the last columns, and the equations that define them as the last rows.
pub fn add_counts(problem: &mut PresolvedProblem) {
    let PresolvedProblem { mip, origins, counts, .. } = problem;
    // Counts slow the cuts of a mixed problem, and the reduced-cost fixing of one with many columns per row.
    if !mip.is_pure() || (mip.rows.len() > FEW_ROWS && mip.width() > WIDE * mip.rows.len()) {
        return;
    }
    let mut partitions = Vec::from_iter(mip.costs.iter().map(|costs| columns_by_cost(mip, costs)));
    partitions.sort_by_key(Vec::len);
    for mut sets in partitions {
        sets.retain(|members| !counts.contains(members));
        if counts.len() + sets.len() <= MOST_COUNTS {
            counts.append(&mut sets);
        }
    }
    for members in counts.iter() {
        let entries = members.iter().map(|&j| (j as u32, 1.0)).chain([(mip.integers as u32, -1.0)]).collect();
        mip.rows.push(Constraint { entries, lower: 0.0, upper: 0.0, origin: None });
        for bounds in [&mut mip.lower, &mut mip.upper] {
            bounds.push(members.iter().map(|&j| bounds[j]).sum());
        }
        mip.costs.iter_mut().for_each(|costs| costs.push(0.0));
        mip.integers += 1;
        origins.push(usize::MAX);
    }
}

/// The columns grouped by cost. Empty unless a few large groups make up the objective.
fn columns_by_cost(mip: &Mip, costs: &[f64]) -> Vec<Vec<usize>> {
    let mut sets: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for j in (0..mip.integers).filter(|&j| costs[j] != 0.0) {
        sets.entry(costs[j].to_bits()).or_default().push(j);
        if sets.len() > *COSTS.end() {
            return Vec::new();
        }
    }
    if !COSTS.contains(&sets.len()) || sets.values().map(Vec::len).sum::<usize>() < MEAN_MEMBERS * sets.len() {
        return Vec::new();
    }
    let adds_exactly = |&j: &usize| {
        [mip.lower[j], mip.upper[j]].iter().all(|bound| bound.abs() <= LARGEST_BOUND || bound.is_infinite())
    };
    sets.into_values().filter(|members| members.len() >= LEAST_MEMBERS && members.iter().all(adds_exactly)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::testing::{INFINITY, mip};
    use crate::front::Solution;

    const WAGES: [f64; 9] = [5.0, 5.0, 5.0, 7.0, 7.0, 7.0, 7.0, 7.0, 0.0];

    fn counted(integers: usize, costs: [[f64; 9]; 2]) -> PresolvedProblem {
        let mut bounds = [[0.0, 2.0]; 9];
        (bounds[0], bounds[3]) = ([-1.0, 1.0], [0.0, INFINITY]);
        let mip = Mip { costs: costs.map(Vec::from).into(), ..mip(integers, &bounds, &[(3.0, &[1.0; 9], INFINITY)]) };
        let mut problem = PresolvedProblem { mip, origins: (0..9).collect(), ..PresolvedProblem::default() };
        add_counts(&mut problem);
        problem
    }

    #[test]
    fn objectives_share_a_count_for_each_cost() {
        let PresolvedProblem { mip, counts, .. } = counted(9, [WAGES, WAGES.map(|wage| 2.0 * wage)]);
        assert_eq!(counts, [vec![0, 1, 2], vec![3, 4, 5, 6, 7]]);
        assert_eq!((mip.integers, &mip.lower[9..], &mip.upper[9..]), (11, &[-1.0, 0.0][..], &[5.0, INFINITY][..]));
        assert_eq!(mip.rows[1].entries, [(0, 1.0), (1, 1.0), (2, 1.0), (9, -1.0)]);
    }

    #[test]
    fn a_solution_gains_its_counts_and_loses_them_again() {
        let problem = counted(9, [WAGES, [0.0; 9]]);
        let solution = Solution::from_dense(&[1.0, 0.0, 2.0, 4.0, 0.0, 0.0, 0.0, 1.0, 2.0]);
        let values = problem.assignment_of(&solution);
        assert_eq!(values[9..], [3.0, 5.0]);
        assert_eq!(problem.restore(&Vec::from_iter((0..).zip(values).filter(|entry| entry.1 != 0.0)), 9), solution);
    }

    #[test]
    fn one_cost_many_costs_or_a_continuous_column_bring_no_count() {
        assert!(counted(9, [[1.0; 9], std::array::from_fn(|j| (j / 2) as f64)]).counts.is_empty());
        assert!(counted(8, [WAGES; 2]).counts.is_empty());
    }
}
