use super::{Presolve, Presolved};
use crate::lp::Program;
use crate::lp::matrix::dot;
use crate::lp::testing::{
    Counter, INFINITY, cost, is_close, is_feasible, optimal_duals, optimum, program, random_program,
};

const POSITIVE: [f64; 2] = [0.0, INFINITY];

/// Whether the multipliers hold each variable that has a slope at its bound, which proves the point optimal.
fn are_complementary(program: &Program, weights: &[f64], point: &[f64], duals: &[f64]) -> bool {
    let reduced =
        program.columns.lines().zip(program.weighted_costs(weights)).map(|(line, cost)| cost - dot(line, duals));
    reduced.chain(duals.iter().copied()).zip(program.with_activities(point)).enumerate().all(|(v, (slope, value))| {
        let bound = if slope > 0.0 { program.lower[v] } else { program.upper[v] };
        slope.abs() < 1e-7 || is_close(bound, value)
    })
}

/// Checks that optima and their duals survive presolve and postsolve. Returns the rows and columns that are left.
fn reduced_size(original: &Program) -> [usize; 2] {
    let presolved = Presolved::new(original.clone(), Presolve::PrimalAndDual, &mut Counter::default()).unwrap();
    for weights in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 7.0]] {
        let (wanted, (reduced, point)) = (optimum(original, &weights).0, optimum(&presolved.program, &weights));
        let restored = presolved.original_point(&point);
        let offset = weights[0] * presolved.offsets[0] + weights[1] * presolved.offsets[1];
        let duals = presolved.original_duals(&weights, &optimal_duals(&presolved.program, &weights)).unwrap();
        assert!(are_complementary(original, &weights, &restored, &duals), "{original:?} {weights:?} {duals:?}");
        assert!(is_feasible(original, &restored), "{original:?} {restored:?}");
        assert!(
            is_close(cost(original, &weights, &restored), wanted) && is_close(reduced + offset, wanted),
            "{original:?}"
        );
    }
    [presolved.program.height(), presolved.program.width()]
}

/// Three columns that trade the objectives, in two rows that nothing reduces, and a fourth column.
fn with_fourth(costs: [f64; 2], bounds: [f64; 2], entries: [f64; 2], more: &[(&[f64], [f64; 2])]) -> [usize; 2] {
    let rows = [[1.0, 2.0, 3.0, entries[0]], [3.0, 1.0, 2.0, entries[1]]];
    let rows = [&[(&rows[0][..], [4.0, INFINITY]), (&rows[1][..], [5.0, INFINITY])], more].concat();
    let costs = [[1.0, 2.0, 4.0, costs[0]], [4.0, 2.0, 1.0, costs[1]]];
    reduced_size(&program(&[&costs[0], &costs[1]], &[POSITIVE, POSITIVE, POSITIVE, bounds], &rows))
}

#[test]
fn singleton_redundant_and_parallel_rows_go() {
    for row in [[0.0, 0.0, 0.0, 2.0], [-1.0, -1.0, 0.0, 0.0], [-2.0, -4.0, -6.0, -2.0]] {
        assert_eq!(with_fourth([1.0, 1.0], POSITIVE, [1.0, 1.0], &[(&row, [-INFINITY, 1.0])]), [2, 4]);
    }
}

#[test]
fn a_forcing_row_fixes_its_columns() {
    assert_eq!(with_fourth([1.0, 1.0], [0.0, 2.0], [1.0, 1.0], &[(&[1.0, 0.0, 0.0, -1.0], [-INFINITY, -2.0])]), [2, 2]);
}

#[test]
fn a_column_is_fixed_only_if_all_objectives_agree() {
    assert_eq!(with_fourth([1.0, 2.0], [0.0, 3.0], [-1.0, -1.0], &[]), [2, 3]);
    assert_eq!(with_fourth([1.0, -9.0], [0.0, 3.0], [-1.0, -1.0], &[]), [2, 4]);
}

#[test]
fn a_column_without_cost_takes_away_the_rows_that_it_can_satisfy() {
    assert_eq!(with_fourth([0.0, 0.0], POSITIVE, [1.0, 2.0], &[]), [0, 0]);
}

#[test]
fn slack_doubleton_and_implied_free_columns_are_substituted() {
    assert_eq!(with_fourth([0.0, 0.0], [0.0, 3.0], [0.0; 2], &[(&[1.0, 1.0, 1.0, 1.0], [4.0; 2])]), [3, 3]);
    assert_eq!(with_fourth([1.0, 3.0], [0.0, 3.0], [1.0, 0.0], &[(&[1.0, 0.0, 0.0, 2.0], [3.0; 2])]), [2, 3]);
    assert_eq!(with_fourth([1.0, 3.0], POSITIVE, [1.0, 0.0], &[(&[1.0, 1.0, 1.0, -1.0], [0.0; 2])]), [2, 3]);
}

#[test]
fn a_parallel_column_is_merged_or_dominated_only_in_all_objectives() {
    assert_eq!(with_fourth([2.0, 8.0], [0.0, 1.0], [2.0, 6.0], &[]), [2, 3]);
    assert_eq!(with_fourth([3.0, 9.0], POSITIVE, [2.0, 6.0], &[]), [2, 3]);
    assert_eq!(with_fourth([3.0, 7.0], POSITIVE, [2.0, 6.0], &[]), [2, 4]);
}

#[test]
fn rows_that_contradict_each_other_give_no_program() {
    let rows: [(&[f64], _); 2] = [(&[1.0, 1.0], [3.0, INFINITY]), (&[2.0, 2.0], [-INFINITY, 5.0])];
    let original = program(&[&[1.0, -1.0], &[-1.0, 1.0]], &[POSITIVE; 2], &rows);
    assert!(Presolved::new(original, Presolve::Primal, &mut Counter::default()).is_none());
}

#[test]
fn seeded_programs_keep_their_optima() {
    let (random, mut left, mut given) = (&mut fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..3000 {
        let (width, height) = (random.usize(1..16), random.usize(1..12));
        left += reduced_size(&random_program(random, width, height, 4)).iter().sum::<usize>();
        given += width + height;
    }
    assert!(2 * left < given, "{left} of {given}");
}
