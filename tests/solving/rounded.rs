//! Rows whose coefficients were rounded when the model was written.

use counterpoint::{Method, Model, Sense, Status, solve};
use fastrand::Rng;

use crate::models::{INFINITY, add_objectives, whole};
use crate::numbers::assert_exact_by_every_method;
use crate::{mixed, settings, values};

fn rounded(number: f64, places: usize) -> f64 {
    format!("{number:.places$}").parse().unwrap()
}

/// Rows of fractions that a planted point meets but for the rounding.
pub fn integer_model(seed: u64) -> Model {
    let (mut model, random) = (Model::new(), &mut Rng::with_seed(seed));
    let planted: Vec<f64> = (0..random.usize(2..6)).map(|_| whole(random, 0, 4)).collect();
    planted.iter().for_each(|_| _ = model.add_column("", 0.0, 4.0, true, &[]).unwrap());
    for _ in 0..random.usize(1..3) {
        let (denominator, places) = ([3.0, 6.0, 7.0, 9.0][random.usize(..4)], random.usize(8..13));
        let counts: Vec<f64> = planted.iter().map(|_| whole(random, -3, 9)).collect();
        let side = rounded(counts.iter().zip(&planted).map(|(a, x)| a * x).sum::<f64>() / denominator, places);
        let entries: Vec<_> = counts.iter().map(|count| rounded(count / denominator, places)).enumerate().collect();
        let [lower, upper] = [[side, side], [side, side], [side, INFINITY], [-INFINITY, side]][random.usize(..4)];
        model.add_row("", lower, upper, &entries).unwrap();
    }
    add_objectives(&mut model, [Sense::Minimise, Sense::Maximise], |_, _| whole(random, -9, 9));
    model
}

#[test]
fn rows_of_integer_columns_hold_to_the_tolerance() {
    for seed in 0..400 {
        let model = integer_model(seed);
        assert_eq!(solve(&model, &settings(Method::Triangles)).unwrap().status, Status::Complete, "seed {seed}");
        assert_exact_by_every_method(&model, seed);
    }
}

/// Dividing the rows of a mixed model, and rounding them, leaves its front as it was.
pub fn assert_as_if_exact(seed: u64) {
    let (exact, mut model) = (mixed::model(seed), Model::new());
    let divided = |number: f64| rounded(number / [3.0, 7.0][seed as usize / 10 % 2], 8);
    exact.rows().iter().for_each(|row| _ = model.add_row("", divided(row.lower), divided(row.upper), &[]).unwrap());
    for column in exact.columns() {
        let entries: Vec<_> = column.entries.iter().map(|&(row, entry)| (row, divided(entry))).collect();
        model.add_column("", column.lower, column.upper, column.integer, &entries).unwrap();
    }
    add_objectives(&mut model, [Sense::Minimise; 2], |k, j| exact.objectives()[k].costs[j]);
    mixed::assert_complete(&exact, &solve(&model, &settings(Method::Triangles)).unwrap(), seed);
}

#[test]
fn fractions_beside_continuous_columns_are_read_as_meant() {
    (0..400).for_each(assert_as_if_exact);
}

#[test]
fn shares_that_miss_their_total_by_rounding_are_feasible() {
    for (last, status) in [(0.370_370_37, Status::Optimal), (0.370_360_37, Status::Infeasible)] {
        let mut model = Model::new();
        let total = model.add_row("", 1.0, 1.0, &[]).unwrap();
        for share in [0.123_456_71, 0.506_172_91, last] {
            let row = model.add_row("", share, share, &[]).unwrap();
            model.add_column("", 0.0, INFINITY, false, &[(total, 1.0), (row, 1.0)]).unwrap();
        }
        model.add_objective("", Sense::Minimise, &[(0, 1.0)]).unwrap();
        let front = solve(&model, &settings(Method::Single)).unwrap();
        assert_eq!(front.status, status);
        assert!(front.outcomes.iter().all(|outcome| (outcome.values[0] - 0.123_456_71).abs() < 1e-7));
    }
}

#[test]
fn the_scale_of_a_row_does_not_change_its_meaning() {
    for scale in [1e-9, 1.0, 1e6] {
        let mut model = Model::new();
        let row = model.add_row("", -INFINITY, 7.0 * scale, &[]).unwrap();
        model.add_column("", 0.0, 9.0, true, &[(row, 2.0 * scale)]).unwrap();
        model.add_column("", 0.0, 0.999_999_9, true, &[(row, 3.0 * scale)]).unwrap();
        add_objectives(&mut model, [Sense::Maximise; 2], |k, j| f64::from(k == j));
        assert_eq!(values(&solve(&model, &settings(Method::Triangles)).unwrap()), [[3.0, 0.0], [2.0, 1.0]]);
    }
}

#[test]
fn a_plain_solve_ends_although_very_many_plans_tie() {
    // Each worker takes one task, at a cost that is the sum of a term for each. So all assignments tie, but for rounding.
    let (mut model, random, size) = (Model::new(), &mut Rng::with_seed(1), 14);
    let terms = Vec::from_iter((0..2 * size).map(|_| 1.0 + random.f64()));
    (0..2 * size).for_each(|_| _ = model.add_row("", 1.0, 1.0, &[]).unwrap());
    let pairs = (0..size).flat_map(|worker| (size..2 * size).map(move |task| (worker, task)));
    let costs = Vec::from_iter(pairs.map(|(worker, task)| {
        let column = model.add_column("", 0.0, 1.0, true, &[(worker, 1.0), (task, 1.0)]).unwrap();
        (column, terms[worker] + terms[task])
    }));
    model.add_objective("", Sense::Minimise, &costs).unwrap();
    let front = solve(&model, &settings(Method::Single)).unwrap();
    assert_eq!(front.status, Status::Optimal);
    assert!((front.outcomes[0].values[0] - terms.iter().sum::<f64>()).abs() < 1e-12);
    assert!(front.message.as_ref().is_some_and(|warning| warning.contains("many plans tie")), "{:?}", front.message);
}
