//! Swapping the objectives or shifting the columns does not switch a technique off.

use counterpoint::{Front, Method, Model, Observer, Run, Sense, Status};
use fastrand::Rng;

use crate::models::{INFINITY, whole};
use crate::{settings, values};

#[derive(Default)]
struct Weights(Vec<Vec<f64>>);

impl Observer for Weights {
    fn subproblem(&mut self, weights: &[f64]) {
        self.0.push(weights.to_vec());
    }
}

/// A covering problem. Objective `k` counts the first 8 columns, through one more column if `has_total`. The other is a cost.
/// Every column takes the values `shift` and `shift + 1`.
fn covering(seed: u64, k: usize, has_total: bool, shift: f64) -> Model {
    let (random, mut model) = (&mut Rng::with_seed(seed), Model::new());
    (0..24).for_each(|_| _ = model.add_column("", shift, shift + 1.0, true, &[]).unwrap());
    for _ in 0..3 {
        let entries = Vec::from_iter((0..24).map(|j| (j, whole(random, 10, 40))));
        let least = 200.0 + shift * entries.iter().map(|entry| entry.1).sum::<f64>();
        model.add_row("", least, INFINITY, &entries).unwrap();
    }
    let costs = Vec::from_iter((0..24).map(|j| (j, whole(random, 1, 99) + if j < 8 { 0.0 } else { 100.0 })));
    let mut count = Vec::from_iter((0..8).map(|j| (j, 1.0)));
    if has_total {
        let total = model.add_column("", -INFINITY, INFINITY, true, &[]).unwrap();
        model.add_row("", -INFINITY, 0.0, &[&count[..], &[(total, -1.0)]].concat()).unwrap();
        count = vec![(total, 1.0)];
    }
    for objective in if k == 0 { [&count, &costs] } else { [&costs, &count] } {
        model.add_objective("", Sense::Minimise, objective).unwrap();
    }
    model
}

fn solve_with_weights(model: &Model, method: Method) -> (Front, Vec<Vec<f64>>) {
    let mut weights = Weights::default();
    (Run::new(model, &settings(method)).observer(&mut weights).solve().unwrap(), weights.0)
}

#[test]
fn an_objective_with_few_values_is_taken_value_by_value_in_either_place() {
    for seed in 0..30 {
        let [first, second] = [0, 1].map(|k| {
            let (front, weights) = solve_with_weights(&covering(seed, k, true, 0.0), Method::Triangles);
            assert!(front.status == Status::Complete && front.outcomes.len() > 3, "seed {seed}");
            assert!(weights.iter().all(|weights| weights.contains(&0.0)), "seed {seed}, place {k}: {weights:?}");
            values(&front)
        });
        assert_eq!(first, Vec::from_iter(second.iter().rev().map(|&[cost, count]| [count, cost])), "seed {seed}");
    }
}

#[test]
fn a_count_is_first_tried_at_its_least_value_wherever_that_is() {
    for (seed, shift) in (0..10).flat_map(|seed| [0.0, 3.0, -2.0].map(|shift| (seed, shift))) {
        let (front, _) = solve_with_weights(&covering(seed, 0, false, shift), Method::Lexicographic);
        assert_eq!((front.status, front.outcomes[0].values[0]), (Status::Optimal, 8.0 * shift));
        // One subproblem, and no relaxation for the count.
        let (unshifted, _) = solve_with_weights(&covering(seed, 0, false, 0.0), Method::Lexicographic);
        let work = |front: &Front| (front.statistics.subproblems, front.statistics.root_iterations);
        assert_eq!(work(&front), work(&unshifted), "seed {seed}, shift {shift}");
    }
}
