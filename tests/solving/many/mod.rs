//! Three objectives and more, against enumeration.

mod continuous;
mod faces;
mod methods;
pub mod oracle;
mod stopped;

use counterpoint::{Error, Method, Model, Run, Sense, Settings, Status, solve};
use fastrand::Rng;

use crate::models::{self, INFINITY, whole};
use crate::settings;
use oracle::Oracle;

/// A front with more outcomes than this, times the square of its objectives, is solved only once.
const MOST_SIZE: usize = 500;

/// With each part of the search in turn left to do the work, and at times on three threads.
fn varied(method: Method, seed: u64) -> Settings {
    let mut settings = settings(method);
    settings.threads = if seed.is_multiple_of(17) { 3 } else { 1 };
    settings
        .set("disable", ["", "point-listing", "tableau", "presolve", "presolve,tableau,cuts"][seed as usize / 7 % 5])
        .unwrap();
    settings.disable.extend((!seed.is_multiple_of(3)).then(|| "enumeration".into()));
    settings.tuning.set(["", crate::EARLY_CUTS, "long-search=0"][seed as usize / 35 % 3]).unwrap();
    settings.tuning.set(if seed % 13 < 3 { "completion-credit=0" } else { "" }).unwrap();
    settings.tuning.set(if matches!(seed % 11, 0 | 6) { "batch-work=1" } else { "" }).unwrap();
    settings
}

fn assert_exact(seed: u64) {
    let oracle = Oracle::draw(seed);
    if oracle.front.len() * oracle.units.len().pow(2) > MOST_SIZE {
        return oracle.assert_complete(&oracle.solve(&Settings::default(), seed), seed);
    }
    let front = oracle.solve(&varied(Method::Triangles, seed), seed);
    oracle.assert_complete(&front, seed);
    match seed % 8 {
        0 => methods::assert_supported(&oracle, &front, seed),
        1 => methods::assert_one_outcome(&oracle, seed),
        2 => methods::assert_one_by_one(&oracle, seed),
        3 | 4 => stopped::assert_honest_and_resumable(&oracle, seed),
        5 => stopped::assert_jobs_add_up(&oracle, seed),
        _ if seed % 32 == 6 => continuous::assert_exact_or_covered(seed),
        _ => {}
    }
}

/// `SOAK_MODELS=100000` sets how many; `SOAK_FIRST` where to start.
#[test]
fn soak_finds_no_wrong_front() {
    crate::soak::seeds().for_each(assert_exact);
}

#[test]
fn seeds_that_once_failed() {
    [1_000_069, 1_000_166, 1_000_212, 1_003_533, 1_006_428, 1_069_702, 3_004_277, 3_009_707]
        .into_iter()
        .for_each(assert_exact);
}

fn knapsack(seed: u64, columns: usize, objectives: usize) -> Model {
    let (mut model, random) = (models::knapsack(seed, columns, 1), &mut Rng::with_seed(!seed));
    for _ in 2..objectives {
        let costs = Vec::from_iter((0..columns).map(|j| (j, whole(random, 1, 100))));
        model.add_objective("", Sense::Maximise, &costs).unwrap();
    }
    model
}

#[test]
fn knapsacks_with_up_to_twelve_objectives_match_enumeration() {
    for (columns, objectives) in [(16, 3), (15, 4), (14, 6), (12, 10), (11, Model::MOST_OBJECTIVES)] {
        let oracle = Oracle::of_whole_costs(knapsack(1, columns, objectives));
        for threads in [1, 3] {
            let mut settings = Settings::default();
            settings.threads = threads;
            oracle.assert_complete(&solve(&oracle.model, &settings).unwrap(), objectives as u64);
        }
    }
}

#[test]
fn a_third_objective_that_repeats_the_first_changes_no_front() {
    for seed in 0..24 {
        let mut model = models::medium(seed);
        let two = crate::values(&solve(&model, &Settings::default()).unwrap());
        let first = model.objectives()[0].clone();
        if model.columns().iter().all(|column| column.integer) {
            model.add_objective("", first.sense, &Vec::from_iter(first.costs.into_iter().enumerate())).unwrap();
        } else {
            model.add_objective("", first.sense, &[]).unwrap();
        }
        let front = solve(&model, &Settings::default()).unwrap();
        let three = crate::values(&front);
        assert!(front.status == Status::Complete && two.len() == three.len(), "seed {seed}");
        assert!(two.iter().flatten().zip(three.iter().flatten()).all(|(a, b)| (a - b).abs() < 1e-6), "seed {seed}");
    }
}

#[test]
fn what_is_only_for_two_objectives_says_so() {
    for (name, value) in [("method", "epsilon"), ("method", "bisection"), ("coverage", "0.1"), ("merge_tolerance", "1")]
    {
        let mut settings = Settings::default();
        settings.set(name, value).unwrap();
        let result = solve(&knapsack(0, 5, 3), &settings);
        assert!(
            matches!(result, Err(Error::Unsupported(cause)) if cause.contains("only for two objectives")),
            "{name}"
        );
    }
    let too_many = solve(&knapsack(0, 5, Model::MOST_OBJECTIVES + 1), &Settings::default());
    assert!(matches!(too_many, Err(Error::Model(cause)) if cause.contains("at most 12")));
}

#[test]
fn an_endless_objective_is_named_unless_there_is_no_solution() {
    for is_integer in [true, false] {
        let mut model = knapsack(0, 4, 3);
        let endless = model.add_column("", 0.0, INFINITY, is_integer, &[]).unwrap();
        model.set_cost(2, endless, 1.0).unwrap();
        let front = solve(&model, &Settings::default()).unwrap();
        assert!(front.status == Status::Unbounded && front.message.unwrap().contains("objective 3"));
        model.add_row("", 1.0, 1.0, &[(0, 2.0), (1, 2.0), (2, -2.0)]).unwrap();
        assert_eq!(solve(&model, &varied(Method::Triangles, 22)).unwrap().status, Status::Infeasible);
    }
}

#[test]
fn every_outcome_of_a_flat_front_is_supported() {
    let mut model = Model::new();
    for k in 0..2 {
        model.add_column("", 0.0, 59.0, true, &[]).unwrap();
        model.add_objective("", Sense::Minimise, &[(k, 1.0)]).unwrap();
    }
    model.add_objective("", Sense::Maximise, &[(0, 1.0), (1, 1.0)]).unwrap();
    let front = solve(&model, &Settings::default()).unwrap();
    assert!(front.outcomes.len() == 3600 && front.outcomes.iter().all(|outcome| outcome.supported));
}

#[test]
fn conflicts_and_cuts_serve_three_objectives() {
    let (oracle, mut settings) = (Oracle::of_whole_costs(knapsack(2, 18, 3)), Settings::default());
    settings.set("disable", "tableau,enumeration").unwrap();
    settings.statistics = true;
    let mut successes = crate::unkind::Successes::default();
    let run = Run::new(&oracle.model, &settings).debug_front(&oracle.solutions).observer(&mut successes);
    oracle.assert_complete(&run.solve().unwrap(), 0);
    assert!(["conflict-analysis", "cuts"].iter().all(|part| successes.0.iter().any(|name| name == part)));
}

#[test]
fn a_warm_start_carries_the_root_basis_of_three_objectives() {
    let (model, settings) = (knapsack(2, 12, 3), Settings::default());
    let cold = solve(&model, &settings).unwrap();
    assert_eq!((cold.warm_start.columns.len(), cold.warm_start.rows.len()), (12, 1));
    let warm = Run::new(&model, &settings).warm_start(&cold.warm_start).solve().unwrap();
    assert_eq!(crate::values(&warm), crate::values(&cold));
}
