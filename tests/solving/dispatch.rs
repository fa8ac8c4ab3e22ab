//! Plants that are built or not, and then run over some hours: a few integer columns beside a larger LP.

use counterpoint::check::{Verdict, check};
use counterpoint::{Cancel, Front, Model, Sense, Settings, Status, solve};
use fastrand::Rng;

use crate::mixed::{Edge, least};
use crate::models::{INFINITY, whole};

pub fn model(seed: u64) -> Model {
    let (mut model, random) = (Model::new(), &mut Rng::with_seed(seed));
    let (plants, hours) = (random.usize(3..7), random.usize(3..14));
    let (mut cost, mut emissions, mut supply) = (Vec::new(), Vec::new(), vec![Vec::new(); hours]);
    for _ in 0..plants {
        let built = model.add_column("", 0.0, whole(random, 1, 2), true, &[]).unwrap();
        let (size, dirt) = (whole(random, 20, 60), whole(random, 1, 9));
        cost.push((built, whole(random, 20, 300)));
        emissions.push((built, whole(random, 0, 30)));
        for sources in &mut supply {
            let output = model.add_column("", 0.0, INFINITY, false, &[]).unwrap();
            model.add_row("", -INFINITY, 0.0, &[(output, 1.0), (built, -size)]).unwrap();
            model.add_row("", 0.0, INFINITY, &[(output, 1.0), (built, -0.1 * size)]).unwrap();
            cost.push((output, 10.0 - dirt + 3.0 * random.f64()));
            emissions.push((output, dirt + random.f64()));
            sources.push((output, 1.0));
        }
    }
    for sources in &supply {
        let demand = whole(random, 30, 60);
        model.add_row("", demand, demand + 15.0, sources).unwrap();
    }
    for costs in [cost, emissions] {
        model.add_objective("", Sense::Minimise, &costs).unwrap();
    }
    model
}

fn edges(front: &Front) -> Vec<Edge> {
    let pair = |values: &[f64]| [values[0], values[1]];
    let points = front.outcomes.iter().map(|outcome| [pair(&outcome.values); 2]);
    points.chain(front.segments.iter().map(|segment| [pair(&segment.from), pair(&segment.to)])).collect()
}

fn assert_within(front: &Front, gap: f64, of: &Front, seed: u64) {
    let ours = edges(front);
    for [from, to] in edges(of) {
        for share in [0.0, 0.4, 1.0] {
            let limit = [0, 1].map(|k| (from[k] + share * (to[k] - from[k])) / (1.0 - gap) + 1e-4);
            assert!(least(&ours, 0, limit[1]) <= limit[0], "seed {seed}: {limit:?} is beyond the gap of {gap}");
        }
    }
}

/// With no credit, each assignment's LP is presolved.
fn tuned(has_credit: bool) -> Settings {
    let mut settings = Settings::default();
    settings.tuning.set(if has_credit { "" } else { "completion-credit=0" }).unwrap();
    settings.threads = 1;
    settings
}

/// The complete front is the same either way, and the gaps of approximate and stopped runs hold against it.
fn assert_gaps_hold(seed: u64) {
    let model = model(seed);
    let [whole, presolved] = [true, false].map(|has_credit| solve(&model, &tuned(has_credit)).unwrap());
    assert_eq!([whole.status, presolved.status], [Status::Complete; 2], "seed {seed}");
    assert_within(&whole, 0.0, &presolved, seed);
    assert_within(&presolved, 0.0, &whole, seed);
    for (round, asked) in [Some(0.05), Some(0.004), Some(1e-4), None, None].into_iter().enumerate() {
        let mut settings = tuned((seed + round as u64).is_multiple_of(2));
        settings.front_gap = asked;
        settings.node_limit = asked.is_none().then_some(1 + seed % (10 * round as u64).max(1));
        settings.threads = if seed.is_multiple_of(7) { 2 } else { 1 };
        let front = solve(&model, &settings).unwrap();
        assert!(asked.is_none() || front.front_gap.is_some_and(|gap| Some(gap) <= asked), "seed {seed}");
        if let Some(gap) = front.front_gap.filter(|&gap| gap < 1.0) {
            assert_within(&front, gap, &whole, seed);
        }
        let mut findings = String::new();
        let verdict = check(&model, &front, None, &Cancel::new(), &mut findings).unwrap();
        assert!(verdict == Verdict::Ok, "seed {seed}: {findings}");
    }
}

#[test]
fn soak_finds_no_false_gap() {
    crate::soak::seeds().step_by(10).for_each(assert_gaps_hold);
}

#[test]
fn a_coarse_gap_takes_far_fewer_segments() {
    let count = |gap| {
        let mut settings = tuned(true);
        settings.front_gap = gap;
        (0..10).map(|seed| solve(&model(seed), &settings).unwrap().segments.len()).sum::<usize>()
    };
    let (coarse, all) = (count(Some(0.02)), count(None));
    assert!(2 * coarse < all, "{coarse} of {all}");
}
