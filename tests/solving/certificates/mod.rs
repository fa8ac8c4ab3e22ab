//! Certificates: right fronts get them, and wrong fronts never do.

mod forged;
mod vipr;

use std::path::Path;

use counterpoint::certify::{Destinations, certify, verify};
use counterpoint::check::Verdict;
use counterpoint::{Cancel, Front, Model, Sense, Settings, Solution, Status, solve};
use fastrand::Rng;

use crate::many::oracle::Oracle;
use crate::{linear, mixed, models, numbers, rounded, soak, structured};

/// For a front in a soak, which may be beyond a plain tree.
const SOAK_SECONDS: f64 = 5.0;

/// At times on three threads.
fn attempt(model: &Model, front: &Front, to: Destinations, seconds: Option<f64>, seed: u64) -> (Verdict, String) {
    let (mut settings, mut findings) = (Settings::default(), String::new());
    (settings.threads, settings.time_limit) = (if seed.is_multiple_of(7) { 3 } else { 1 }, seconds);
    let verdict = certify(model, front, &settings, to, &Cancel::new(), &mut findings);
    (verdict.unwrap_or_else(|failure| panic!("seed {seed}: {failure}")), findings)
}

#[track_caller]
fn assert_verdict(model: &Model, front: &Front, expected: Verdict, seed: u64) -> String {
    let (verdict, findings) = attempt(model, front, Destinations::default(), None, seed);
    assert!(verdict == expected, "seed {seed}: {findings}");
    findings
}

/// The front must not turn out wrong.
pub fn is_certified_in_time(model: &Model, front: &Front, seed: u64) -> bool {
    let (verdict, findings) = attempt(model, front, Destinations::default(), Some(SOAK_SECONDS), seed);
    assert!(verdict != Verdict::Wrong, "seed {seed}: {findings}");
    verdict == Verdict::Ok
}

fn certificate(model: &Model, front: &Front, folder: &Path, seed: u64) -> String {
    let path = folder.join("front.proof");
    attempt(model, front, Destinations { certificate: Some(&path), vipr: None }, None, seed);
    std::fs::read_to_string(path).unwrap()
}

fn front_of(model: &Model) -> Front {
    let mut settings = Settings::default();
    settings.faces = model.objectives().len() > 2 && model.columns().iter().all(|column| !column.integer);
    solve(model, &settings).unwrap()
}

/// Every kind of front: with steps, decimals, segments, faces and many objectives, and empty ones.
fn model_of_any_kind(seed: u64) -> Model {
    match seed % 8 {
        0 => numbers::with_costs(seed as usize / 8 % numbers::COSTS.len(), seed),
        1 => structured::model(seed),
        2 => mixed::model(seed),
        3 => Oracle::draw(seed).model,
        4 => linear::models::model(seed, 1 + seed as usize / 8 % 4),
        5 => rounded::integer_model(seed),
        _ => models::small(seed),
    }
}

/// Returns how many of the models have a front, and how many are infeasible.
fn assert_certified(seeds: impl Iterator<Item = u64>) -> [usize; 2] {
    let mut counts = [0; 2];
    for seed in seeds {
        let model = model_of_any_kind(seed);
        let front = front_of(&model);
        if front.status == Status::Unproven {
            // What was beyond double precision in the solve may be so here too.
            is_certified_in_time(&model, &front, seed);
        } else if front.status != Status::Unbounded {
            let findings = assert_verdict(&model, &front, Verdict::Ok, seed);
            counts[usize::from(findings.contains("the model has no solution"))] += 1;
        }
    }
    counts
}

#[test]
fn soak_certifies_right_fronts_of_every_kind() {
    let ([fronts, infeasible], models) = (assert_certified(soak::seeds()), soak::seeds().count());
    assert!(2 * fronts > models && 200 * infeasible >= models, "{fronts} {infeasible}");
}

#[test]
fn a_vertex_at_a_bound_of_1e11_does_not_blur_the_gaps_beside_it() {
    for seed in [1228, 4788, 5468, 13_588, 13_940, 13_972, 14_220] {
        let model = model_of_any_kind(seed);
        assert_verdict(&model, &front_of(&model), Verdict::Ok, seed);
    }
}

#[test]
fn the_rounding_of_large_neighbours_does_not_make_an_outcome_unsupported() {
    assert_eq!(assert_certified([80, 784].into_iter()), [2, 0]);
}

/// A solution that the outcome at this place dominates, with its values.
fn worse_neighbour(model: &Model, front: &Front, place: usize) -> Option<(Vec<f64>, Solution)> {
    let (mut confined, outcome) = (model.clone(), &front.outcomes[place]);
    for (k, objective) in model.objectives().iter().enumerate() {
        let sign = objective.sense.sign();
        let terms = Vec::from_iter(objective.costs.iter().map(|cost| sign * cost).enumerate());
        let least = sign * (outcome.values[k] - objective.constant) + if k == 0 { 5e-4 } else { 0.0 };
        confined.add_row("", least, f64::INFINITY, &terms).unwrap();
    }
    front_of(&confined).outcomes.pop().map(|worse| (worse.values, worse.solution))
}

#[test]
fn a_front_with_an_outcome_removed_or_moved_is_never_certified() {
    let (mut tried, mut missed) = (0, [0; 2]);
    for seed in 0.. {
        let model = if seed % 4 == 0 { Oracle::draw(seed).model } else { models::small(seed) };
        let (whole, random) = (front_of(&model), &mut Rng::with_seed(seed));
        if whole.outcomes.is_empty() {
            continue;
        }
        let place = random.usize(..whole.outcomes.len());
        let (mut removed, mut shifted, mut replaced) = (whole.clone(), whole.clone(), whole.clone());
        removed.outcomes.remove(place);
        let value = &mut shifted.outcomes[place].values[0];
        *value += (1.0 + 1e-9 * value.abs()) * if random.bool() { 1.0 } else { -1.0 };
        missed[0] += usize::from(assert_verdict(&model, &removed, Verdict::Wrong, seed).contains("\nMissed: "));
        assert_verdict(&model, &shifted, Verdict::Wrong, seed);
        if let Some(worse) =
            worse_neighbour(&model, &whole, place).filter(|worse| worse.0 != whole.outcomes[place].values)
        {
            replaced.outcomes.iter_mut().for_each(|outcome| outcome.supported = false);
            (replaced.outcomes[place].values, replaced.outcomes[place].solution) = worse;
            missed[1] += usize::from(assert_verdict(&model, &replaced, Verdict::Wrong, seed).contains("\nMissed: "));
        }
        tried += 1;
        if tried == 1000 {
            break;
        }
    }
    // The others fail before any search: nothing is left, or one outcome dominates another.
    assert!(missed[0] > 600 && missed[1] > 200, "{missed:?}");
}

/// Whether a mix of the front's vertices, moved by its gap and the least margins, is as good as an outcome.
fn is_within_margins(model: &Model, front: &Front, outcome: &[f64]) -> bool {
    let moved = |values: &[f64], gap: f64, margin: f64| {
        let by_objective = model.objectives().iter().zip(values);
        Vec::from_iter(
            by_objective.map(|(own, y)| own.sense.sign() * y - gap * y.abs() - margin * (y - own.constant).abs()),
        )
    };
    let points = Vec::from_iter(front.outcomes.iter().map(|own| moved(&own.values, front.front_gap.unwrap(), 1e-6)));
    let points = Vec::from_iter(points.iter().map(Vec::as_slice));
    linear::simplex::has_mix(&points, &[f64::NEG_INFINITY; 3], &moved(outcome, 0.0, 0.0))
}

#[test]
fn a_front_without_one_of_its_segments_or_vertices_is_never_certified() {
    let mut counts = [0; 2];
    for seed in 0..300 {
        let has_faces = seed % 2 == 1;
        let model = if has_faces { linear::models::model(seed, 3) } else { mixed::model(seed) };
        let mut front = front_of(&model);
        if has_faces && front.faces.len() > 1 {
            let last = front.outcomes.len() - 1;
            let removed = front.outcomes.pop().unwrap();
            front.faces.retain(|face| !face.vertices.contains(&last));
            if !front.faces.is_empty() && is_within_margins(&model, &front, &removed.values) {
                assert_verdict(&model, &front, Verdict::Ok, seed);
                continue;
            }
        } else if front.segments.len() > 1 {
            front.segments.remove(seed as usize / 2 % front.segments.len());
        } else {
            continue;
        }
        counts[usize::from(has_faces)] +=
            usize::from(assert_verdict(&model, &front, Verdict::Wrong, seed).contains("\nMissed: "));
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_stated_front_gap_is_certified_and_half_of_the_true_one_is_not() {
    let mut refuted = 0;
    for seed in 0..60 {
        let (model, mut settings) = (models::knapsack(seed, 25, 2), Settings::default());
        let (name, value) = [("front_gap", "0.03"), ("max_outcomes", "3"), ("node_limit", "150")][seed as usize % 3];
        settings.set(name, value).unwrap();
        let mut front = solve(&model, &settings).unwrap();
        if !front.front_gap.is_some_and(|gap| gap > 0.0 && gap < 1.0) {
            continue;
        }
        assert!(assert_verdict(&model, &front, Verdict::Ok, seed).contains("beyond a front gap of"));
        let lead = |z: &[f64], y: &[f64]| (0..2).map(|k| (z[k] - y[k]) / y[k]).fold(0.0, f64::max);
        let least_lead = |z: &[f64]| front.outcomes.iter().map(|y| lead(z, &y.values)).fold(f64::INFINITY, f64::min);
        let true_gap = front_of(&model).outcomes.iter().map(|z| least_lead(&z.values)).fold(0.0, f64::max);
        if true_gap > 0.0 {
            front.front_gap = Some(true_gap * (1.0 + 1e-9));
            assert_verdict(&model, &front, Verdict::Ok, seed);
            front.front_gap = Some(true_gap * 0.5);
            assert_verdict(&model, &front, Verdict::Wrong, seed);
            refuted += 1;
        }
    }
    assert!(refuted > 20, "{refuted}");
}

#[test]
fn an_optimum_and_a_bound_are_certified() {
    for seed in 0..30 {
        let (both, mut model) = (models::knapsack(seed, 30, 3), Model::new());
        both.rows().iter().for_each(|row| _ = model.add_row("", row.lower, row.upper, &[]).unwrap());
        both.columns().iter().for_each(|own| _ = model.add_column("", 0.0, 1.0, true, &own.entries).unwrap());
        let costs = Vec::from_iter(both.objectives()[0].costs.iter().copied().enumerate());
        model.add_objective("", Sense::Maximise, &costs).unwrap();
        let best = front_of(&model);
        assert!(assert_verdict(&model, &best, Verdict::Ok, seed).contains("no solution is better;"));
        let mut stopped = best.clone();
        (stopped.outcomes[0].values, stopped.outcomes[0].solution) = (vec![0.0], Solution::default());
        assert_verdict(&model, &stopped, Verdict::Wrong, seed);
        (stopped.status, stopped.bound) = (Status::TimeLimit, Some(best.outcomes[0].values[0]));
        assert_verdict(&model, &stopped, Verdict::Ok, seed);
        stopped.bound = Some(best.outcomes[0].values[0] - 0.5);
        assert_verdict(&model, &stopped, Verdict::Wrong, seed);
    }
}

#[test]
fn a_solution_that_only_the_tolerance_admits_is_named() {
    let mut model = Model::new();
    let x = model.add_column("x", 0.0, 10.0, true, &[]).unwrap();
    model.add_row("", f64::NEG_INFINITY, 1.0, &[(x, 0.333_333_333_333_333_37)]).unwrap();
    model.add_objective("", Sense::Maximise, &[(x, 1.0)]).unwrap();
    let findings = assert_verdict(&model, &front_of(&model), Verdict::Ok, 1);
    assert!(
        findings.contains("not exactly feasible in the model's own decimals: 1 of the front's 1 solution"),
        "{findings}"
    );
}

#[test]
fn a_proof_that_is_stopped_at_any_moment_is_valid_for_the_gaps_that_it_finished() {
    let (model, folder) = (models::knapsack(1, 60, 3), tempfile::tempdir().unwrap());
    let (front, path) = (front_of(&model), folder.path().join("front.proof"));
    for (seconds, seed) in [0.0, 0.03, 0.06, 0.1].into_iter().flat_map(|seconds| [(seconds, 1), (seconds, 7)]) {
        let (made, _) =
            attempt(&model, &front, Destinations { certificate: Some(&path), vipr: None }, Some(seconds), seed);
        let checked = verify(&model, &front, &std::fs::read(&path).unwrap()[..], &mut String::new()).unwrap();
        assert!(made == checked && made != Verdict::Wrong && (seconds > 0.0 || made == Verdict::Undecided));
    }
}

#[test]
fn soak_certifies_fronts_that_are_too_large_to_enumerate() {
    let seeds = Vec::from_iter(soak::seeds().step_by(11));
    let is_certified = |&&seed: &&u64| {
        let model = models::medium(seed);
        is_certified_in_time(&model, &front_of(&model), seed)
    };
    let certified = seeds.iter().filter(is_certified).count();
    assert!(10 * certified >= 9 * seeds.len(), "{certified} of {}", seeds.len());
}
