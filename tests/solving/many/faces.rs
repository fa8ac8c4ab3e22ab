//! Stopped runs on fronts with faces, where planes bound the boxes and mixes of solutions fill them.

use counterpoint::check::{Verdict, check};
use counterpoint::{Cancel, Front, Model, Run, Sense, Settings, solve};
use fastrand::Rng;

use crate::dispatch;
use crate::models::whole;

/// In one case in three, the third objective has costs only on the integer columns.
fn model(seed: u64) -> Model {
    let (mut model, random) = (dispatch::model(seed), &mut Rng::with_seed(!seed));
    let cost = |is_integer: bool| match is_integer {
        true => whole(random, 1, 20),
        false => f64::from(!seed.is_multiple_of(3)) * random.f64(),
    };
    let costs = Vec::from_iter(model.columns().iter().map(|column| column.integer).map(cost).enumerate());
    model.add_objective("", Sense::Minimise, &costs).unwrap();
    model
}

/// With a debug front and a node limit, bounding starts at once.
fn bounded(model: &Model, nodes: u64, seed: u64, change: impl FnOnce(&mut Settings)) -> Front {
    let mut settings = Settings::default();
    (settings.node_limit, settings.seed, settings.threads) = (Some(nodes), seed, 1);
    change(&mut settings);
    Run::new(model, &settings).debug_front(&[]).solve().unwrap()
}

/// The outcomes of a run without bounding must lie within the gap of one with it, and in its regions unless they are beaten.
fn assert_gap_holds(seed: u64) {
    let (model, mut plain) = (model(seed), Settings::default());
    plain.set("disable", "front-bounds,neighbourhood-search").unwrap();
    (plain.front_gap, plain.threads) = (Some(0.02), 1);
    let front = bounded(&model, 10 << (seed / 3 % 9), seed, |settings| {
        settings.threads = if seed.is_multiple_of(7) { 2 } else { 1 };
        settings.tuning.set(["", crate::EARLY_CUTS, "completion-credit=0", ""][seed as usize % 4]).unwrap();
    });
    for outcome in solve(&model, &plain).unwrap().outcomes {
        let at = Vec::from_iter(outcome.values.iter().map(|value| value + 1e-4));
        let is_within = |gap: f64| {
            let reaches = |(value, at): (&f64, &f64)| value - gap * value.abs() <= *at;
            front.outcomes.iter().any(|own| own.values.iter().zip(&at).all(reaches))
        };
        let is_open = front.open_regions.iter().any(|region| {
            let score = |weights: &[f64]| weights.iter().zip(&at).map(|(weight, at)| weight * at).sum::<f64>();
            (0..3).all(|k| region.best[k] <= at[k] && outcome.values[k] < region.worst[k])
                && region.floor.as_ref().is_none_or(|floor| score(&floor.weights) >= floor.level)
        });
        assert!(front.front_gap.is_none_or(is_within) && (is_open || is_within(0.0)), "seed {seed}: {at:?}");
    }
    let mut findings = String::new();
    let verdict = check(&model, &front, None, &Cancel::new(), &mut findings).unwrap();
    assert!(verdict == Verdict::Ok, "seed {seed}: {findings}");
}

#[test]
fn soak_finds_no_false_gap() {
    crate::soak::seeds().step_by(23).for_each(assert_gap_holds);
}

#[test]
fn bounding_narrows_the_gap_of_a_stopped_run() {
    let gaps = |disabled: &str| {
        let run = |seed| bounded(&model(seed), 1000, 0, |settings| settings.set("disable", disabled).unwrap());
        [1, 2, 4, 5, 7, 8].map(|seed| run(seed).front_gap.unwrap_or(1.0).min(1.0)).iter().sum::<f64>()
    };
    let (with, without) = (gaps("neighbourhood-search"), gaps("neighbourhood-search,front-bounds"));
    assert!(with < 0.5 * without, "{with} against {without}");
}
