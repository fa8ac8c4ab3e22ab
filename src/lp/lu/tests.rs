//! Solves against dense arithmetic.

use fastrand::Rng;

use super::Factor;
use crate::lp::matrix::dot;
use crate::lp::{Entry, Matrix};

/// Structural columns and then logical ones. The first two rows are dense.
fn columns(random: &mut Rng, width: usize, height: usize) -> Matrix {
    let (mut columns, per_column) = (Matrix::default(), random.usize(1..6));
    for _ in 0..width {
        let entries = (0..height as u32).filter_map(|row| {
            let value = [-3.0, -1.0, -1.0, 0.5, 1.0, 1.0, 2.0][random.usize(..7)];
            (row < 2 || random.usize(..height) < per_column).then_some((row, value))
        });
        columns.push_line(entries);
    }
    (0..height as u32).for_each(|row| columns.push_line([(row, -1.0)]));
    columns
}

/// `owners` has the column in each slot, or none if the slot is retired.
fn assert_solves(factor: &mut Factor, columns: &Matrix, owners: &[Option<usize>], random: &mut Rng) {
    let (height, side) = (owners.iter().flatten().count(), columns.line(random.usize(..columns.len())));
    let (mut solution, mut residual, mut size) = (Vec::<Entry>::new(), vec![0.0; height], 1.0);
    factor.load(side, 1.0);
    factor.solve(|slot, value| solution.push((slot as u32, value)));
    side.iter().for_each(|&(row, entry)| residual[row as usize] = entry);
    for &(slot, value) in &solution {
        let column = columns.line(owners[slot as usize].unwrap());
        column.iter().for_each(|&(row, entry)| residual[row as usize] -= value * entry);
        size += value.abs();
    }
    assert!(residual.iter().all(|left| left.abs() < 1e-9 * size));

    let mut some = Vec::new();
    factor.load(side, 1.0);
    factor.solve_at(&solution, &mut some);
    assert!(solution.iter().zip(some).all(|(all, some)| some.is_none_or(|some| (all.1 - some).abs() < 1e-9 * size)));

    let costs = Vec::from_iter(owners.iter().map(|owner| f64::from(owner.is_some() && random.u8(..8) == 0)));
    let mut duals = vec![0.0; height];
    factor.solve_transposed(costs.iter().copied().enumerate().filter(|cost| cost.1 != 0.0), |row, y| duals[row] = y);
    let size = 1.0 + duals.iter().map(|dual| dual.abs()).sum::<f64>();
    for (owner, cost) in owners.iter().zip(costs) {
        assert!(owner.is_none_or(|j| (dot(columns.line(j), &duals) - cost).abs() < 1e-9 * size));
    }
}

#[test]
fn any_columns_give_factors_that_solve_before_and_after_updates() {
    let mut most_updates = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let height = random.usize(2..150);
        let (columns, share) = (columns(random, 2 * height, height), random.u8(1..7));
        let mut basis = Vec::from_iter((0..columns.len() as u32).filter(|_| random.u8(..10) < share));
        let mut factor = Factor::default();
        factor.rebuild(&columns, height, &mut basis);
        assert_eq!(basis.len(), height);
        let mut owners = Vec::from_iter(basis.iter().map(|&j| Some(j as usize)));
        let (mut copy, first_owners, mut solved) = (factor.clone(), owners.clone(), Vec::new());
        for _ in 0..140 {
            assert_solves(&mut factor, &columns, &owners, random);
            let entering = random.usize(..columns.len());
            factor.solve_entering(columns.line(entering), &mut solved);
            let &(slot, pivot) = solved.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap();
            factor.solve_leaving(slot as usize, |_, _| {});
            assert_eq!(factor.update(slot as usize, pivot), owners.len());
            owners[slot as usize] = None;
            owners.push(Some(entering));
            if factor.is_inaccurate {
                break;
            }
        }
        most_updates += usize::from(owners.len() == height + 140);
        assert_solves(&mut copy, &columns, &first_owners, random);
        copy.copy_from(&factor);
        assert_solves(&mut copy, &columns, &owners, random);
    }
    assert!(most_updates > 280);
}

#[test]
fn a_dependent_column_gives_way_to_a_logical_one() {
    let mut columns = Matrix::default();
    for column in [[1.0, 2.0, 1.0], [1.0, 1.0, 3.0], [2.0, 3.0, 4.0]] {
        columns.push_line((0..).zip(column));
    }
    (0..3).for_each(|row| columns.push_line([(row, -1.0)]));
    let mut basis = vec![0, 1, 2];
    Factor::default().rebuild(&columns, 3, &mut basis);
    assert_eq!(basis.iter().filter(|&&j| j < 3).count(), 2);
    assert_eq!(basis.len(), 3);
}

#[test]
fn a_dense_row_causes_little_fill() {
    // A path, whose columns all meet in the first row, with entries there that threshold pivoting would favour.
    let (height, mut columns) = (500, Matrix::default());
    for j in 0..height {
        let path = [(j, 1.0), (j + 1, -1.0)].into_iter().filter(|entry| (1..height).contains(&entry.0));
        columns.push_line([(0, 20.0 + f64::from(j % 7))].into_iter().chain(path));
    }
    let entries = columns.nonzeros();
    (0..height).for_each(|row| columns.push_line([(row, -1.0)]));
    let (mut factor, mut basis) = (Factor::default(), Vec::from_iter(0..height));
    factor.rebuild(&columns, height as usize, &mut basis);
    assert!(basis.iter().all(|&j| j < height));
    assert!(factor.size() < 2 * entries);
}
