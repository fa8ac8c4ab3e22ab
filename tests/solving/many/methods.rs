//! The methods that give a part of the front.

use counterpoint::{Front, Method, Model, Sense, Settings, Status, solve};
use fastrand::Rng;

use super::oracle::{Exact, Oracle};
use super::varied;
use crate::models::INFINITY;

/// By how much in all a mix of `others` can beat `outcome`. None if no mix is as good.
fn beaten_by(outcome: &Exact, others: &[&Exact]) -> Option<f64> {
    let mut model = Model::new();
    outcome.iter().for_each(|_| _ = model.add_row("", -INFINITY, 0.0, &[]).unwrap());
    model.add_row("", 1.0, 1.0, &[]).unwrap();
    model.add_objective("", Sense::Maximise, &[]).unwrap();
    for other in others {
        let losses = Vec::from_iter(other.iter().zip(outcome).map(|(a, b)| (a - b) as f64));
        let entries = Vec::from_iter(losses.iter().copied().chain([1.0]).enumerate());
        let share = model.add_column("", 0.0, 1.0, false, &entries).unwrap();
        model.set_cost(0, share, -losses.iter().sum::<f64>()).unwrap();
    }
    solve(&model, &Settings::default()).unwrap().outcomes.first().map(|best| best.values[0])
}

pub fn assert_supported(oracle: &Oracle, whole: &Front, seed: u64) {
    if oracle.front.len() > 30 || oracle.front.iter().flatten().any(|value| value.abs() > 100) {
        return;
    }
    let margin = |own: &Exact| beaten_by(own, &Vec::from_iter(oracle.front.iter().filter(|other| *other != own)));
    let margins = Vec::from_iter(oracle.front.iter().map(margin));
    for (outcome, margin) in whole.outcomes.iter().zip(&margins) {
        assert_eq!(outcome.supported, margin.is_none_or(|margin| margin < 1e-7), "seed {seed}: {outcome:?} {margin:?}");
    }
    let front = solve(&oracle.model, &varied(Method::Supported, seed)).unwrap();
    let extremes = oracle.front.iter().zip(margins).filter(|item| item.1.is_none()).map(|item| item.0.clone());
    assert_eq!(oracle.outcomes(&front), Vec::from_iter(extremes), "seed {seed}");
    assert_eq!(front.status, if oracle.front.is_empty() { Status::Infeasible } else { Status::Supported });
    oracle.assert_honest(&front, seed);
}

pub fn assert_one_outcome(oracle: &Oracle, seed: u64) {
    let (random, count) = (&mut Rng::with_seed(seed), oracle.units.len());
    for method in [Method::WeightedSum, Method::WeightedChebyshev, Method::Lexicographic] {
        let (mut settings, first) = (varied(method, seed), random.usize(..count));
        settings.weights =
            (0..count).map(|k| if k == first { 1.0 } else { [0.0, 0.3, 1.0, 7.0][random.usize(..4)] }).collect();
        settings.primary_objective = first;
        let front = solve(&oracle.model, &settings).unwrap();
        assert_eq!(
            front.status,
            if oracle.front.is_empty() { Status::Infeasible } else { Status::Optimal },
            "seed {seed}"
        );
        oracle.assert_honest(&front, seed);
        let Some(found) = oracle.outcomes(&front).pop() else { continue };
        let score = |outcome: &Exact| {
            let best = |k: usize| oracle.front.iter().map(|other| other[k]).min().unwrap();
            let terms = (0..count).map(|k| settings.weights[k] * oracle.units[k] * (outcome[k] - best(k)) as f64);
            if method == Method::WeightedSum { terms.sum() } else { terms.fold(0.0, f64::max) }
        };
        match method {
            Method::Lexicographic => {
                assert_eq!(Some(&found), oracle.front.iter().min_by_key(|own| (own[first], *own)), "seed {seed}")
            }
            _ => assert!(
                oracle.front.iter().all(|other| score(&found) <= score(other) * (1.0 + 1e-12)),
                "seed {seed}: {method:?}"
            ),
        }
        assert!(front.outcomes.len() == 1 && front.outcomes[0].proven);
    }
}

pub fn assert_one_by_one(oracle: &Oracle, seed: u64) {
    if oracle.front.len() < 20 {
        oracle.assert_complete(&solve(&oracle.model, &varied(Method::Chebyshev, seed)).unwrap(), seed);
    }
    let (mut settings, most) = (varied(Method::Triangles, seed), 1 + seed as usize % 11);
    settings.max_outcomes = Some(most);
    let front = solve(&oracle.model, &settings).unwrap();
    oracle.assert_honest(&front, seed);
    assert!(
        front.outcomes.len() == most.min(oracle.front.len()) && front.outcomes.iter().all(|own| own.proven),
        "seed {seed}"
    );
}
