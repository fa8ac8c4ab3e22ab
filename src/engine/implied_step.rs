//! The step of an objective with continuous columns, where these form a network, as flows and start times do.
//!
//! Such a matrix is totally unimodular (Hoffman and Kruskal, 1956). Whatever the integer columns are, the continuous ones then
//! have a best point at multiples of any step that the sides, the bounds and the integer columns' entries share.

use super::objective::Step;
use super::reading::Reading;
use crate::model::{Column, effective_bound};

/// Each round drops the rows and columns with one entry, which cannot spoil a network.
const PEELING_ROUNDS: usize = 4;

/// An entry of 1 or -1.
#[derive(Clone, Copy)]
struct Unit {
    /// Its row and its column.
    at: [usize; 2],
    is_negative: bool,
}

/// Every best value under these costs, for fixed integer columns, is a multiple of it. None if no step is proven.
pub fn implied_step(reading: &Reading, costs: &[f64]) -> Option<f64> {
    let (row_sizes, units) = continuous_part(reading)?;
    if !is_network(units, [reading.sides.len(), reading.columns.len()]) {
        return None;
    }
    let in_rows = |(row, number): (usize, f64)| (row_sizes[row] > 0.0).then(|| number / row_sizes[row]);
    let sides = reading.sides.iter().enumerate().flat_map(|(row, sides)| sides.map(|side| (row, side)));
    let mut numbers: Vec<f64> = sides.filter(|side| side.1.is_finite()).filter_map(in_rows).collect();
    for column in reading.columns.iter() {
        match stride(column) {
            Some(stride) => {
                numbers.extend(column.entries.iter().filter_map(|&(row, entry)| in_rows((row, entry * stride))))
            }
            None => numbers.extend([column.lower, column.upper].map(effective_bound).iter().filter(|b| b.is_finite())),
        }
    }
    let step = common_step(numbers)?;
    common_step(reading.columns.iter().zip(costs).map(|(column, cost)| cost * stride(column).unwrap_or(step)).collect())
}

fn common_step(mut numbers: Vec<f64>) -> Option<f64> {
    numbers.retain(|&number| number != 0.0);
    numbers.dedup();
    Some(Step::find(&numbers)?.0.size()).filter(|step| step.is_normal())
}

/// What the values of an integer or a fixed column are multiples of. None for a continuous column that can move.
fn stride(column: &Column) -> Option<f64> {
    if column.integer { Some(1.0) } else { (column.lower == column.upper).then_some(column.lower) }
}

/// The size that each row's continuous entries share, or 0 if it has none, and their signs. None if sizes differ.
fn continuous_part(reading: &Reading) -> Option<(Vec<f64>, Vec<Unit>)> {
    let (mut row_sizes, mut units) = (vec![0.0; reading.sides.len()], Vec::new());
    for (j, column) in reading.columns.iter().enumerate().filter(|item| stride(item.1).is_none()) {
        for &(row, entry) in &column.entries {
            if entry == 0.0 || reading.sides[row].iter().all(|side| side.is_infinite()) {
                continue;
            } else if ![0.0, entry.abs()].contains(&std::mem::replace(&mut row_sizes[row], entry.abs())) {
                return None;
            }
            units.push(Unit { at: [row, j], is_negative: entry < 0.0 });
        }
    }
    Some((row_sizes, units))
}

/// Whether the columns, as for flows, or else the rows, as for start times, are the arcs of a graph.
fn is_network(mut units: Vec<Unit>, shape: [usize; 2]) -> bool {
    for _ in 0..PEELING_ROUNDS {
        let mut counts = shape.map(|length| vec![0_u32; length]);
        units.iter().for_each(|unit| (0..2).for_each(|axis| counts[axis][unit.at[axis]] += 1));
        units.retain(|unit| (0..2).all(|axis| counts[axis][unit.at[axis]] > 1));
    }
    (0..2).any(|axis| are_arcs(&units, axis, shape))
}

/// Whether each line of `axis` has at most two entries, which get opposite signs once some lines of the other axis are negated
/// (Heller and Tompkins, 1956).
fn are_arcs(units: &[Unit], axis: usize, shape: [usize; 2]) -> bool {
    // Node `2 n` stands for line `n` as it is, and the next for its negative. Those in one set go together.
    let mut parents: Vec<usize> = (0..2 * shape[1 - axis]).collect();
    let (mut tails, mut counts) = (vec![0; shape[axis]], vec![0_u8; shape[axis]]);
    for unit in units {
        let (arc, node) = (unit.at[axis], 2 * unit.at[1 - axis] + usize::from(unit.is_negative));
        counts[arc] += 1;
        match counts[arc] {
            1 => tails[arc] = node,
            2 => {
                for (tail, head) in [(tails[arc], node ^ 1), (tails[arc] ^ 1, node)] {
                    let [tail, head] = [tail, head].map(|node| root(&mut parents, node));
                    parents[tail] = head;
                }
            }
            _ => return false,
        }
    }
    (0..shape[1 - axis]).all(|line| root(&mut parents, 2 * line) != root(&mut parents, 2 * line + 1))
}

fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    /// The last column is integer. Each row has its side after its entries.
    fn step_of(costs: &[f64], upper: f64, rows: &[&[f64]]) -> Option<f64> {
        let mut model = Model::new();
        (1..=costs.len()).for_each(|j| _ = model.add_column("", 0.0, upper, j == costs.len(), &[]).unwrap());
        for (side, entries) in rows.iter().filter_map(|row| row.split_last()) {
            let entries = Vec::from_iter(entries.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
            model.add_row("", *side, f64::INFINITY, &entries).unwrap();
        }
        implied_step(&Reading::new(&model), costs)
    }

    #[test]
    fn start_times_take_the_step_of_the_durations() {
        let rows: [&[f64]; 4] = [
            &[1.0, -1.0, 0.0, 100.0, 2.5],
            &[0.0, 2.0, -2.0, 0.0, 3.0],
            &[-1.0, 0.0, 1.0, -100.0, -99.0],
            &[-1.0, 1.0, 0.0, -100.0, -97.0],
        ];
        assert_eq!(step_of(&[6.0, 0.0, 12.0, 9.0], 50.0, &rows), Some(3.0));
        assert_eq!(step_of(&[6.0, 0.0, 12.0, 9.0], 50.25, &rows), Some(1.5));
        assert_eq!(step_of(&[6.0, 0.0, 12.0, 1.0], 50.0, &rows), Some(1.0));
    }

    #[test]
    fn flows_may_meet_in_any_number() {
        let rows: [&[f64]; 2] = [&[1.0, 1.0, 1.0, 0.0, 10.0], &[-1.0, -1.0, -1.0, 30.0, 0.0]];
        assert_eq!(step_of(&[1.0, 2.0, 3.0, 40.0], 20.0, &rows), Some(10.0));
    }

    fn determinant(matrix: &[[i8; 5]; 5], rows: u8, columns: u8) -> i32 {
        let Some(row) = rows.checked_ilog2() else { return 1 };
        let term = |(place, j): (usize, usize)| {
            let minor = determinant(matrix, rows & !(1 << row), columns & !(1 << j));
            [1, -1][place % 2] * i32::from(matrix[row as usize][j]) * minor
        };
        (0..5).filter(|j| columns >> j & 1 == 1).enumerate().map(term).sum()
    }

    #[test]
    fn every_network_is_totally_unimodular() {
        let (mut random, mut networks) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..2000 {
            let matrix = [[0; 5]; 5].map(|row| row.map(|_| [1, -1, 0, 0, 0][random.usize(..5)]));
            let places = (0..25).map(|at| [at / 5, at % 5]).filter(|&[i, j]| matrix[i][j] != 0);
            if is_network(places.map(|at| Unit { at, is_negative: matrix[at[0]][at[1]] < 0 }).collect(), [5, 5]) {
                let mut squares = (0..1024).map(|bits: u16| [bits / 32, bits % 32].map(|lines| lines as u8));
                let is_unit = |[rows, columns]: [u8; 2]| {
                    rows.count_ones() != columns.count_ones() || determinant(&matrix, rows, columns).abs() <= 1
                };
                assert!(squares.all(is_unit), "{matrix:?}");
                networks += 1;
            }
        }
        assert!((500..1500).contains(&networks), "{networks}");
    }

    #[test]
    fn an_odd_cycle_or_a_gain_proves_nothing() {
        let cycle: [&[f64]; 3] = [&[1.0, 1.0, 0.0, 0.0, 1.0], &[0.0, 1.0, 1.0, 0.0, 1.0], &[1.0, 0.0, 1.0, 0.0, 1.0]];
        assert_eq!(step_of(&[1.0; 4], 1.0, &cycle), None);
        assert_eq!(step_of(&[1.0; 4], 1.0, &cycle[..2]), Some(1.0));
        assert_eq!(step_of(&[1.0; 3], 1.0, &[&[1.0, 2.0, 0.0, 1.0]]), None);
    }
}
