//! Continuous columns: in one objective the front is finite, and in more it has faces.

use counterpoint::{Error, Method, Model, Sense, Settings, Status, solve};
use fastrand::Rng;

use super::oracle::is_at_most;
use super::varied;
use crate::brute::assignments;
use crate::models::whole;
use crate::{settings, structured};

/// The model with a third objective, and with costs on continuous columns in only so many.
fn model(seed: u64, continuous: usize) -> Model {
    let (mut model, random) = (structured::model(2 * seed + 1), &mut Rng::with_seed(seed));
    model.add_objective("", Sense::Minimise, &[]).unwrap();
    for (j, column) in model.columns().to_vec().into_iter().enumerate() {
        // A column without a bound must not gain by running off.
        let sign = if column.lower.is_infinite() { -1.0 } else { 1.0 };
        model.set_cost(2, j, sign * whole(random, if column.integer { -3 } else { 0 }, 5)).unwrap();
        (continuous..3).filter(|_| !column.integer).for_each(|k| model.set_cost(2 - k, j, 0.0).unwrap());
    }
    model
}

/// For each assignment, the best outcome under some weights.
fn samples(model: &Model, random: &mut Rng) -> Vec<Vec<f64>> {
    let ranges =
        model.columns().iter().map(|own| if own.integer { (own.lower as i128, own.upper as i128) } else { (0, 0) });
    let sample = |assignment: Vec<i128>| {
        let (mut fixed, weights) = (model.clone(), [(); 3].map(|()| whole(random, 1, 9)));
        for (j, (column, value)) in model.columns().iter().zip(assignment).enumerate() {
            fixed.set_cost(0, j, (0..3).map(|k| weights[k] * model.objectives()[k].costs[j]).sum()).unwrap();
            if column.integer {
                fixed.set_column_bounds(j, value as f64, value as f64).unwrap();
            }
        }
        let best = solve(&fixed, &settings(Method::Single)).unwrap().outcomes.pop()?;
        Some(
            model
                .objectives()
                .iter()
                .map(|own| best.solution.nonzeros().map(|(j, value)| own.costs[j] * value).sum())
                .collect(),
        )
    };
    assignments(ranges.collect()).filter_map(sample).collect()
}

pub fn assert_exact_or_covered(seed: u64) {
    let (random, mut settings) = (&mut Rng::with_seed(!seed), varied(Method::Triangles, seed));
    let model = model(seed, random.usize(1..=3));
    let is_priced =
        |costs: &[f64]| model.columns().iter().zip(costs).any(|(column, &cost)| !column.integer && cost != 0.0);
    let has_faces = model.objectives().iter().filter(|own| is_priced(&own.costs)).count() > 1;
    settings.front_gap = has_faces.then_some(0.1);
    let (front, samples) = (solve(&model, &settings).unwrap(), samples(&model, random));
    let status = if has_faces { Status::Approximate } else { Status::Complete };
    assert_eq!(
        front.status,
        if samples.is_empty() { Status::Infeasible } else { status },
        "seed {seed}: {:?}\n{model:?}",
        front.message
    );
    let moved =
        |values: &[f64], gap: f64, by: f64| Vec::from_iter(values.iter().map(|value| value - gap * value.abs() + by));
    for sample in &samples {
        let gap = front.front_gap.filter(|&gap| gap <= 0.1).unwrap();
        assert!(
            front.outcomes.iter().any(|own| is_at_most(&moved(&own.values, gap, -1e-3), sample)),
            "seed {seed}: {sample:?}"
        );
        let beats = |values: &[f64]| is_at_most(sample, values) && !is_at_most(&moved(values, 0.0, -1e-3), sample);
        assert!(!front.outcomes.iter().any(|own| own.proven && beats(&own.values)), "seed {seed}: {sample:?}");
    }
    let supported = solve(&model, &varied(Method::Supported, seed)).unwrap();
    let least = |outcomes: &mut dyn Iterator<Item = &Vec<f64>>| {
        outcomes.map(|own| own[0] + 2.0 * own[1] + own[2]).fold(f64::INFINITY, f64::min)
    };
    assert!(
        least(&mut supported.outcomes.iter().map(|own| &own.values)) <= least(&mut samples.iter()) + 1e-3,
        "seed {seed}"
    );
    assert!(!supported.status.stopped_early(), "seed {seed}: {:?}", supported.message);
    for method in [Method::Lexicographic, Method::WeightedSum, Method::WeightedChebyshev]
        .into_iter()
        .filter(|_| !samples.is_empty())
    {
        let one = solve(&model, &varied(method, seed)).unwrap();
        assert_eq!(one.status, Status::Optimal, "seed {seed}: {method:?} {:?}", one.message);
        let score = |values: &[f64]| if method == Method::WeightedSum { values.iter().sum() } else { values[0] };
        let is_best = samples.iter().all(|sample| score(&one.outcomes[0].values) <= score(sample) + 1e-3);
        assert!(is_best || method == Method::WeightedChebyshev, "seed {seed}: {method:?}");
    }
}

#[test]
fn a_face_through_zero_ends_and_claims_no_gap_that_it_lacks() {
    let mut model = Model::new();
    model.add_row("", 0.0, 0.0, &[]).unwrap();
    for (k, [lower, upper]) in [[0.0, 1.0], [0.0, 1.0], [-1.0, 0.0]].into_iter().enumerate() {
        model.add_column("", lower, upper, false, &[(0, 1.0)]).unwrap();
        model.add_objective("", Sense::Minimise, &[(k, 1.0)]).unwrap();
    }
    for (asked, status) in [(None, Status::Approximate), (Some(0.02), Status::Unproven)] {
        let mut settings = Settings::default();
        settings.front_gap = asked;
        let front = solve(&model, &settings).unwrap();
        assert!(front.status == status && front.message.is_some_and(|message| message.contains("a tenth")));
        let is_covered = |at: [f64; 3], gap: f64, least: f64| {
            let reaches = |(value, at): (&f64, f64)| value - gap * value.abs().max(least) <= at + 1e-7;
            front.outcomes.iter().any(|outcome| outcome.values.iter().zip(at).all(reaches))
        };
        for (size, share) in (0..30).flat_map(|power| (0..=5).map(move |k| (0.7_f64.powi(power), f64::from(k) / 5.0))) {
            let at = [share * size, (1.0 - share) * size, -size];
            assert!(is_covered(at, asked.unwrap_or(0.01), 0.1), "{at:?}");
            assert!(front.front_gap.is_none_or(|gap| is_covered(at, gap, 0.0)), "{at:?}");
        }
    }
}

#[test]
fn a_face_is_covered_to_one_percent_and_never_called_complete() {
    let mut model = Model::new();
    model.add_row("", 4.0, 4.0, &[]).unwrap();
    for k in 0..3 {
        model.add_column("", 1.0, 2.0, false, &[(0, 1.0)]).unwrap();
        model.add_objective("", Sense::Minimise, &[(k, 1.0)]).unwrap();
    }
    let front = solve(&model, &Settings::default()).unwrap();
    assert!(front.status == Status::Approximate && front.front_gap.is_some_and(|gap| gap <= 0.01));
    for (a, b) in (0..=30).flat_map(|a| (0..=30 - a).map(move |b| (f64::from(a) / 30.0, f64::from(b) / 30.0))) {
        let reaches = |values: &[f64]| {
            is_at_most(
                &Vec::from_iter(values.iter().map(|value| 0.99 * value - 1e-7)),
                &[1.0 + a, 1.0 + b, 2.0 - a - b],
            )
        };
        assert!(front.outcomes.iter().any(|outcome| reaches(&outcome.values)));
    }
    assert_eq!(solve(&model, &settings(Method::Supported)).unwrap().outcomes.len(), 3);
    assert!(
        matches!(solve(&model, &settings(Method::Chebyshev)), Err(Error::Unsupported(cause)) if cause.contains("faces"))
    );
}
