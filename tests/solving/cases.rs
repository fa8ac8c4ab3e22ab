//! Ordinary corner cases, on every method that gives a whole front.

use counterpoint::{Engine, Error, Method, Model, Sense, Status, solve};

use crate::models::{self, INFINITY, add_objectives};
use crate::{engines, settings, values};

/// Columns are (lower, upper, integer); rows are (lower, coefficients, upper). Both objectives are minimised.
fn model(columns: &[(f64, f64, bool)], rows: &[(f64, &[f64], f64)], costs: [&[f64]; 2]) -> Model {
    let mut model = Model::new();
    columns.iter().for_each(|&(lower, upper, integer)| _ = model.add_column("", lower, upper, integer, &[]).unwrap());
    for &(lower, entries, upper) in rows {
        model.add_row("", lower, upper, &entries.iter().copied().enumerate().collect::<Vec<_>>()).unwrap();
    }
    add_objectives(&mut model, [Sense::Minimise; 2], |k, j| costs[k][j]);
    model
}

#[track_caller]
fn assert_front(model: &Model, status: Status, expected: &[[f64; 2]]) {
    let others = engines().into_iter().flat_map(|engine| [(Method::Chebyshev, engine), (Method::Epsilon, engine)]);
    for (method, engine) in others.chain([(Method::Triangles, Engine::Auto)]) {
        let mut settings = settings(method);
        settings.engine = engine;
        let front = solve(model, &settings).unwrap();
        assert_eq!((front.status, &values(&front)[..]), (status, expected), "{method:?} on {engine:?}");
    }
}

const DIGIT: (f64, f64, bool) = (0.0, 3.0, true);
const NATURAL: (f64, f64, bool) = (0.0, INFINITY, true);
const FREE: (f64, f64, bool) = (-INFINITY, INFINITY, true);

#[test]
fn equal_opposed_and_zero_objectives() {
    let row = [(1.0, &[1.0, 1.0][..], 2.0)];
    assert_front(&model(&[DIGIT; 2], &row, [&[2.0, 3.0], &[2.0, 3.0]]), Status::Complete, &[[2.0, 2.0]]);
    assert_front(
        &model(&[DIGIT; 2], &row, [&[1.0, 1.0], &[-1.0, -1.0]]),
        Status::Complete,
        &[[1.0, -1.0], [2.0, -2.0]],
    );
    assert_front(&model(&[DIGIT; 2], &row, [&[0.0; 2], &[0.0; 2]]), Status::Complete, &[[0.0, 0.0]]);
    assert_front(&model(&[DIGIT; 2], &row, [&[0.0; 2], &[-1.0, 4.0]]), Status::Complete, &[[0.0, -2.0]]);
}

#[test]
fn no_rows_and_no_columns() {
    let front = [[-1.0, 0.1], [0.0, 0.0], [1.0, -0.1]];
    assert_front(&model(&[(-1.0, 1.0, true)], &[], [&[1.0], &[-0.1]]), Status::Complete, &front);
    assert_front(&model(&[], &[], [&[], &[]]), Status::Complete, &[[0.0, 0.0]]);
    assert_front(&model(&[], &[(1.0, &[], 2.0)], [&[], &[]]), Status::Infeasible, &[]);
}

#[test]
fn decimal_costs_tie_as_decimals_do() {
    let model = model(&[(0.0, 1.0, true); 3], &[(2.0, &[1.0, 1.0, 2.0], 2.0)], [&[0.1, 0.2, 0.3], &[1.0, 1.0, 3.0]]);
    assert_front(&model, Status::Complete, &[[0.3, 2.0]]);
}

#[test]
fn objectives_unbounded_only_in_their_bad_direction() {
    let front = [[0.0, 3.0], [1.0, 2.0], [2.0, 1.0], [3.0, 0.0]];
    assert_front(
        &model(&[NATURAL; 2], &[(2.5, &[1.0, 1.0], INFINITY)], [&[1.0, 0.0], &[0.0, 1.0]]),
        Status::Complete,
        &front,
    );
    let rows = [(0.0, &[1.0, -1.0][..], INFINITY), (0.0, &[1.0, 2.0], INFINITY), (3.0, &[2.0, 1.0], INFINITY)];
    assert_front(
        &model(&[FREE; 2], &rows, [&[1.0, -1.0], &[1.0, 2.0]]),
        Status::Complete,
        &[[0.0, 3.0], [2.0, 2.0], [3.0, 0.0]],
    );
}

#[test]
fn free_integer_columns_that_cost_nothing() {
    let (row, costs): (_, [&[f64]; 2]) =
        ((1.0, &[6.0, 10.0, 15.0, -1.0][..], 1.0), [&[0.0, 0.0, 0.0, 1.0], &[0.0, 0.0, 0.0, -1.0]]);
    let front = solve(&model(&[FREE, FREE, FREE, DIGIT], &[row], costs), &settings(Method::Triangles)).unwrap();
    assert_eq!((front.status, values(&front)), (Status::Complete, [0.0, 1.0, 2.0, 3.0].map(|x| [x, -x]).into()));
}

#[test]
fn infeasible_and_unbounded_are_told_apart() {
    let costs: [&[f64]; 2] = [&[1.0, 0.0], &[0.0, -1.0]];
    assert_front(&model(&[NATURAL; 2], &[(0.0, &[1.0, -1.0], 0.0)], costs), Status::Unbounded, &[]);
    assert_front(
        &model(&[DIGIT, (0.0, INFINITY, false)], &[(1.5, &[1.0, 1.0], INFINITY)], costs),
        Status::Unbounded,
        &[],
    );
    assert_front(&model(&[NATURAL; 2], &[(1.0, &[2.0, -2.0], 1.0)], costs), Status::Infeasible, &[]);
    assert_front(&model(&[(0.2, 0.8, true), NATURAL], &[], costs), Status::Infeasible, &[]);
    assert_front(&model(&[DIGIT; 2], &[(7.0, &[1.0, 1.0], 9.0)], costs), Status::Infeasible, &[]);
}

#[test]
fn continuous_columns_in_one_objective_leave_points() {
    let columns = [DIGIT, (0.0, INFINITY, false), (-INFINITY, INFINITY, false)];
    let rows = [(5.0, &[2.0, 1.0, 0.0][..], INFINITY), (0.0, &[0.0, 1.0, -4.0], 0.0)];
    let front = [[0.0, 3.0], [0.25, 2.0], [0.75, 1.0], [1.25, 0.0]];
    assert_front(&model(&columns, &rows, [&[0.0, 0.0, 1.0], &[1.0, 0.0, 0.0]]), Status::Complete, &front);
}

#[test]
fn settings_that_do_not_go_together_are_refused() {
    let refusal = |model: &Model, pairs: &[(&str, &str)]| {
        let mut settings = settings(Method::Triangles);
        pairs.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
        solve(model, &settings).unwrap_err()
    };
    let mut model = models::textbook();
    assert!(refusal(&model, &[("method", "weighted-sum"), ("weights", "1,2,3")]).to_string().contains("weights"));
    assert!(refusal(&model, &[("primary_objective", "2")]).to_string().contains("primary_objective"));
    assert!(refusal(&model, &[("method", "supported"), ("coverage", "0.1")]).to_string().contains("supported"));
    assert!(refusal(&model, &[("engine", "cbc")]).to_string().contains("Cbc"));
    model.add_objective("", Sense::Minimise, &[]).unwrap();
    let only_for_two = refusal(&model, &[("method", "epsilon")]);
    assert!(matches!(only_for_two, Error::Unsupported(message) if message.contains("has 3")));
}
