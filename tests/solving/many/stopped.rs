//! Runs that are stopped, resumed or shared out.

use std::ops::ControlFlow;

use counterpoint::{
    Front, Method, Model, Observer, Outcome, Region, Run, Sense, Settings, Start, Status, merge, solve, split,
};
use fastrand::Rng;

use super::oracle::{Oracle, is_at_most};
use super::{knapsack, varied};

fn stopped(oracle: &Oracle, seed: u64) -> Front {
    let (random, mut settings) = (&mut Rng::with_seed(seed), varied(Method::Triangles, seed));
    settings.node_limit = Some(random.u64(..200) >> random.u8(..4));
    if random.u8(..3) == 0 {
        (settings.front_gap, settings.node_limit) = (Some([0.01, 0.1, 0.5][random.usize(..3)]), Some(u64::MAX));
    }
    let run = Run::new(&oracle.model, &settings);
    // With a debug front, the neighbourhood search and the bounds go first.
    let front = if random.bool() { run.debug_front(&oracle.solutions) } else { run }.solve().unwrap();
    oracle.assert_honest(&front, seed);
    if let Some(asked) = settings.front_gap.filter(|_| !oracle.front.is_empty()) {
        assert!(
            !front.status.stopped_early() && front.front_gap.is_some_and(|gap| gap <= asked),
            "seed {seed}: {front:?}"
        );
    }
    front
}

pub fn assert_honest_and_resumable(oracle: &Oracle, seed: u64) {
    let (first, mut settings) = (stopped(oracle, seed), Settings::default());
    settings.node_limit = Some(seed % 50);
    let second = Run::new(&oracle.model, &settings).resume(&first).solve().unwrap();
    let merged = merge(&oracle.model, &[&stopped(oracle, !seed), &second]).unwrap();
    [&second, &merged].into_iter().for_each(|front| oracle.assert_honest(front, seed));
    oracle.assert_complete(&Run::new(&oracle.model, &Settings::default()).resume(&merged).solve().unwrap(), seed);
}

/// Returns the merged front. In one case in three the jobs are stopped, and need only be honest.
fn assert_jobs_prove_a_gap(oracle: &Oracle, mut front: Front, seed: u64) -> Front {
    let (model, random, mut settings) = (&oracle.model, &mut Rng::with_seed(!seed), Settings::default());
    let asked = [0.01, 0.1, 0.5][random.usize(..3)];
    (settings.front_gap, settings.node_limit) = (Some(asked), (random.u8(..3) == 0).then(|| random.u64(..40)));
    for (job, region) in split(model, &front, None, random.usize(1..5)).unwrap() {
        let part = Run::new(model, &settings).resume(&job).within(&region).solve().unwrap();
        front = merge(model, &[&front, &part]).unwrap();
        [&part, &front].into_iter().for_each(|front| oracle.assert_honest(front, seed));
    }
    let is_excused = settings.node_limit.is_some() || oracle.front.is_empty();
    assert!(is_excused || front.front_gap.is_some_and(|gap| gap <= asked), "seed {seed}: {front:?}");
    front
}

#[test]
fn a_merge_keeps_the_gap_that_jobs_have_proven() {
    let (oracle, mut settings) = (Oracle::of_whole_costs(knapsack(3, 16, 3)), Settings::default());
    settings.node_limit = Some(20);
    let first = solve(&oracle.model, &settings).unwrap();
    for seed in 0..12 {
        let merged = assert_jobs_prove_a_gap(&oracle, first.clone(), seed);
        oracle.assert_complete(&Run::new(&oracle.model, &Settings::default()).resume(&merged).solve().unwrap(), seed);
    }
}

#[test]
fn an_open_box_gives_a_job_even_if_the_known_outcomes_close_it() {
    let (mut model, settings) = (Model::new(), Settings::default());
    model.add_column("", 1.0, 5.0, true, &[]).unwrap();
    (0..3).for_each(|_| _ = model.add_objective("", Sense::Minimise, &[(0, 1.0)]).unwrap());
    let mut front = solve(&model, &settings).unwrap();
    let mut open = Region::default();
    (open.best, open.worst) = (vec![1.0; 3], vec![4.0; 3]);
    (front.status, front.front_gap, front.open_regions) = (Status::Partial, None, vec![open]);
    for (job, region) in split(&model, &front, None, 4).unwrap() {
        let part = Run::new(&model, &settings).resume(&job).within(&region).solve().unwrap();
        front = merge(&model, &[&front, &part]).unwrap();
    }
    assert_eq!((front.status, front.outcomes.len()), (Status::Complete, 1));
}

pub fn assert_jobs_add_up(oracle: &Oracle, seed: u64) {
    let (model, settings, mut front) = (&oracle.model, Settings::default(), stopped(oracle, seed));
    if seed % 16 == 5 {
        front = assert_jobs_prove_a_gap(oracle, front, seed);
    }
    for (job, region) in split(model, &front, None, 1 + seed as usize % 5).unwrap() {
        let part = Run::new(model, &settings).resume(&job).within(&region).solve().unwrap();
        front = merge(model, &if seed.is_multiple_of(3) { [&part, &front] } else { [&front, &part] }).unwrap();
        [&job, &part, &front].into_iter().for_each(|front| oracle.assert_honest(front, seed));
    }
    front = merge(model, &[&front]).unwrap();
    assert_eq!(oracle.outcomes(&front), oracle.front, "seed {seed}");
    assert!(front.open_regions.is_empty(), "seed {seed}: {front:?}");
}

#[test]
fn a_stopped_run_on_a_large_knapsack_is_spread_and_bounded() {
    let (model, mut limited) = (knapsack(1, 150, 3), Settings::default());
    limited.node_limit = Some(200_000);
    let front = solve(&model, &limited).unwrap();
    assert!(
        front.status == Status::NodeLimit && front.front_gap.is_some_and(|gap| gap < 0.15),
        "{:?}",
        front.front_gap
    );
    assert!(
        front.outcomes.len() > 100
            && front.open_regions.iter().flat_map(|region| &region.best).all(|side| side.is_finite())
    );
}

#[test]
fn the_observer_hears_each_outcome_once_and_starts_are_taken() {
    struct Listener(Vec<Vec<f64>>);
    impl Observer for Listener {
        fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
            self.0.push(outcome.values.clone());
            ControlFlow::Continue(())
        }
    }
    let (model, mut listener, mut settings) = (knapsack(2, 35, 3), Listener(Vec::new()), Settings::default());
    let front = Run::new(&model, &settings).observer(&mut listener).solve().unwrap();
    listener.0.sort_by(|a, b| b.partial_cmp(a).unwrap());
    assert!(listener.0.iter().eq(front.outcomes.iter().map(|outcome| &outcome.values)));
    let known = &front.outcomes[front.outcomes.len() / 2];
    let starts = [Start::new("known", known.solution.nonzeros())];
    settings.node_limit = Some(0);
    let at_once = Run::new(&model, &settings).starts(&starts).solve().unwrap();
    assert!(at_once.outcomes.iter().any(|outcome| is_at_most(&known.values, &outcome.values)));
}
