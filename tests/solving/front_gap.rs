//! Runs stopped at random points, whose open regions and front gap must hold against enumeration.

use std::ops::ControlFlow;

use counterpoint::check::check;
use counterpoint::format::{SavedFront, write_front};
use counterpoint::{
    Cancel, Error, Floor, Front, Method, Model, Observer, Outcome, Progress, Run, Sense, Settings, Status, merge, solve,
};
use fastrand::Rng;

use crate::brute::Oracle;
use crate::mixed::{self, Edge};
use crate::models::{self, INFINITY};
use crate::{settings, values};

/// Cancels at some outcome or subproblem, and keeps every front gap that it is told.
#[derive(Default)]
struct Impatient {
    events_left: u32,
    gaps: Vec<Option<f64>>,
    cancel: Cancel,
}

impl Observer for Impatient {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.gaps.push(progress.front_gap);
        ControlFlow::Continue(())
    }

    fn outcome(&mut self, _: &Outcome) -> ControlFlow<()> {
        self.subproblem(&[]);
        ControlFlow::Continue(())
    }

    fn subproblem(&mut self, _: &[f64]) {
        self.events_left = self.events_left.saturating_sub(1);
        if self.events_left == 0 {
            self.cancel.cancel();
        }
    }
}

/// Stops by a node limit, a cancel or an asked gap.
fn stopped(model: &Model, method: Method, seed: u64) -> Front {
    let (random, mut settings) = (&mut Rng::with_seed(seed), settings(method));
    let mut observer = Impatient { events_left: u32::MAX, ..Impatient::default() };
    // Under a node limit the observer has its turn at every node.
    settings.node_limit = Some(u64::MAX);
    match random.u8(..4) {
        0 => observer.events_left = random.u32(1..10),
        1 if method != Method::Supported => settings.front_gap = Some([0.01, 0.1, 0.5][random.usize(..3)]),
        _ => settings.node_limit = Some(random.u64(..40)),
    }
    let cancel = observer.cancel.clone();
    let run = Run::new(model, &settings).cancel(&cancel).observer(&mut observer);
    // With a debug front, the neighbourhood search and the bounds go first.
    let front = if random.bool() { run.debug_front(&[]) } else { run }.solve().unwrap();
    assert_eq!(observer.gaps.last(), Some(&front.front_gap), "seed {seed}");
    if let Some(asked) = settings.front_gap.filter(|_| matches!(front.status, Status::Approximate | Status::Complete)) {
        assert!(front.front_gap.is_some_and(|gap| gap <= asked), "seed {seed}: {front:?}");
    }
    front
}

fn minimised(model: &Model, values: &[f64]) -> [f64; 2] {
    [0, 1].map(|k| model.objectives()[k].sense.sign() * values[k])
}

/// Whether a returned point is within the front gap of `outcome`. An improved segment bends at 0.
fn is_within_gap(model: &Model, front: &Front, outcome: [f64; 2], slack: [f64; 2]) -> bool {
    let Some(gap) = front.front_gap else { return true };
    let improved = |values: &[f64]| minimised(model, values).map(|value| value - gap * value.abs());
    let mut edges: Vec<Edge> = front.outcomes.iter().map(|outcome| [improved(&outcome.values); 2]).collect();
    for segment in &front.segments {
        let (from, to) = (&segment.from, &segment.to);
        let mut shares =
            [0.0, from[0] / (from[0] - to[0]), from[1] / (from[1] - to[1]), 1.0].map(|s| s.clamp(0.0, 1.0));
        shares.sort_by(f64::total_cmp);
        let bends = shares.map(|share| improved(&[0, 1].map(|k| from[k] + share * (to[k] - from[k]))));
        edges.extend(bends.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    mixed::least(&edges, 1, outcome[0] + slack[0]) <= outcome[1] + slack[1]
}

pub fn reloaded(model: &Model, front: &Front) -> Front {
    let mut text = Vec::new();
    write_front(model, front, &mut text).unwrap();
    SavedFront::parse(&text).unwrap().into_front(model).unwrap()
}

pub fn assert_gap_holds(model: &Model, oracle: &Oracle, front: &Front, seed: u64) {
    for &exact in &oracle.front {
        let outcome = minimised(model, &oracle.values(exact));
        let slack = [0, 1].map(|k| 1e-13 * outcome[k].abs() + 1e-6 * oracle.unit(k) + rounding(model, k));
        assert!(is_within_gap(model, front, outcome, slack), "seed {seed}: {front:?}");
    }
}

pub fn assert_honest_when_stopped(model: &Model, oracle: &Oracle, seed: u64) -> Front {
    let method = [Method::Triangles, Method::Triangles, Method::Chebyshev, Method::Epsilon, Method::Supported];
    let front = stopped(model, method[seed as usize / 10 % 5], seed);
    oracle.assert_honest(&front, seed);
    let again = merge(model, &[&reloaded(model, &front)]).unwrap();
    [&front, &again].into_iter().for_each(|front| assert_gap_holds(model, oracle, front, seed));
    let mut findings = String::new();
    check(model, &reloaded(model, &front), None, &Cancel::new(), &mut findings).unwrap();
    assert!(
        !findings.contains("front gap: WRONG") || front.open_regions.is_empty(),
        "seed {seed}: {findings}{front:?}"
    );
    front
}

/// What doubles may lose of objective `k`.
fn rounding(model: &Model, k: usize) -> f64 {
    let objective = &model.objectives()[k];
    1e-13 * objective.costs.iter().fold(objective.constant.abs(), |size, cost| size + cost.abs())
}

pub fn assert_honest_with_segments(model: &Model, seed: u64) -> Front {
    const SLACK: f64 = 1e-5;
    let (front, all) = (stopped(model, Method::Triangles, seed), mixed::attainable(model));
    let mut exact = front.clone();
    exact.front_gap = Some(0.0);
    let middles = all.iter().map(|[a, b]| [0, 1].map(|k| 0.4 * a[k] + 0.6 * b[k]));
    for outcome in all.iter().map(|edge| edge[0]).chain(middles) {
        let is_open = front.open_regions.iter().any(|region| {
            let top = [0, 1].map(|k| (outcome[k] + SLACK).min(region.worst[k]));
            let above = |floor: &Floor| floor.weights[0] * top[0] + floor.weights[1] * top[1] >= floor.level;
            (0..2).all(|k| top[k] >= region.best[k]) && region.floor.as_ref().is_none_or(above)
        });
        assert!(is_open || is_within_gap(model, &exact, outcome, [SLACK; 2]), "seed {seed}: {outcome:?} in {front:?}");
        assert!(is_within_gap(model, &front, outcome, [SLACK; 2]), "seed {seed}: {outcome:?} in {front:?}");
    }
    front
}

#[test]
fn a_run_stopped_anywhere_states_a_gap_that_holds() {
    let is_open_and_bounded = |front: &Front| front.front_gap.is_some_and(|gap| gap > 0.0);
    let whole = (0..2000).map(|seed| {
        let mut model = models::small(seed);
        // Far from zero, most gaps are under 100%, where they are at their tightest.
        (0..2).filter(|_| seed % 2 == 0).for_each(|k| model.set_constant(k, [300.0, -700.0][k]).unwrap());
        assert_honest_when_stopped(&model, &Oracle::new(&model), seed)
    });
    assert!(whole.filter(is_open_and_bounded).count() > 100);
    let with_segments = (0..600).map(|seed| assert_honest_with_segments(&mixed::model(seed), seed));
    assert!(with_segments.filter(is_open_and_bounded).count() > 10);
}

#[test]
fn the_gap_is_in_the_models_units_and_counts_only_whole_steps() {
    let (mut model, supported) = (models::textbook(), settings(Method::Supported));
    // The worst case on or above the chord from (-10, -6) to (-6, -12) is (-8, -9).
    let front = solve(&model, &supported).unwrap();
    assert_eq!(values(&front), [[-11.0, -1.0], [-10.0, -6.0], [-6.0, -12.0]]);
    assert_eq!(front.front_gap, Some(0.333_333_334));
    (0..2).for_each(|k| model.set_constant(k, 110.0).unwrap());
    assert_eq!(solve(&model, &supported).unwrap().front_gap, Some(0.019_230_77));
    assert_eq!(solve(&model, &Settings::default()).unwrap().front_gap, Some(0.0));
    assert_eq!(solve(&model, &settings(Method::Single)).unwrap().front_gap, None);
}

#[test]
fn a_floor_on_an_endless_region_survives_saving_and_merging() {
    let model = models::textbook();
    let mut front = solve(&model, &settings(Method::Supported)).unwrap();
    front.open_regions.drain(..front.open_regions.len() - 1);
    let region = &mut front.open_regions[0];
    (region.best, region.worst) = (vec![-40.0; 2], vec![INFINITY; 2]);
    let with_floor = merge(&model, &[&reloaded(&model, &front)]).unwrap();
    let [before, after] = [&front, &with_floor].map(|front| front.open_regions[0].floor.clone().unwrap());
    assert!(before.weights == after.weights && (0.0..1e-12).contains(&(before.level - after.level)), "{after:?}");
    assert_eq!(with_floor.front_gap, Some(2.636_363_637));
}

#[test]
fn the_setting_is_a_share_or_a_percentage_for_the_whole_front() {
    let mut asked = Settings::default();
    for (text, share) in [("0.01", 0.01), ("1%", 0.01), (" 0.7 %", 0.007), ("0", 0.0)] {
        asked.set("front_gap", text).unwrap();
        assert_eq!(asked.front_gap, Some(share));
    }
    for text in ["5", "1", "100%", "-1%", "nan", "nan%", "1%%", "%", "1,5%"] {
        assert!(matches!(asked.set("front_gap", text), Err(Error::Setting(cause)) if cause.contains("front_gap")));
    }
    let conflicts = [("method", "single"), ("method", "supported"), ("method", "weighted-sum"), ("max_outcomes", "3")];
    for (name, value) in conflicts.into_iter().chain([("merge_tolerance", "1")]) {
        let mut both = asked.clone();
        both.set(name, value).unwrap();
        assert!(matches!(solve(&models::textbook(), &both), Err(Error::Setting(cause)) if cause.contains("front_gap")));
    }
}

#[test]
fn a_stopped_run_on_a_large_knapsack_is_dense_and_tightly_bounded() {
    let (model, mut limited) = (models::knapsack(1, 250, 5), Settings::default());
    limited.node_limit = Some(300_000);
    let front = solve(&model, &limited).unwrap();
    assert_eq!(front.status, Status::NodeLimit);
    assert!(front.outcomes.len() > 30 && front.front_gap.is_some_and(|gap| gap < 0.05), "{:?}", front.front_gap);
    assert!(front.open_regions.iter().all(|region| region.best.iter().all(|side| side.is_finite())));
}

#[test]
fn an_asked_gap_holds_against_the_whole_front_and_saves_nodes() {
    for seed in 0..4 {
        let (model, mut asked) = (models::knapsack(seed, 100, 1), Settings::default());
        asked.front_gap = Some(0.01);
        let [whole, near] = [&Settings::default(), &asked].map(|settings| solve(&model, settings).unwrap());
        assert!(near.status == Status::Approximate && near.statistics.nodes < whole.statistics.nodes / 2);
        let is_covered = |outcome: &Outcome| is_within_gap(&model, &near, minimised(&model, &outcome.values), [0.0; 2]);
        assert!(near.front_gap.is_some_and(|gap| gap <= 0.01) && whole.outcomes.iter().all(is_covered));
    }
}

/// Opens a few sites, and serves each place from one. The objectives are the total cost and the longest distance, which is
/// one column. For an odd seed that column is negated and maximised.
fn centres(seed: u64, places: usize) -> Model {
    let (mut model, random, sign) = (Model::new(), &mut Rng::with_seed(seed), if seed % 2 == 1 { -1.0 } else { 1.0 });
    let spots = Vec::from_iter((0..places).map(|_| [100.0 * random.f64(), 100.0 * random.f64()]));
    let radius = model.add_column("", 75.0 * (sign - 1.0), 75.0 * (sign + 1.0), true, &[]).unwrap();
    let sites = Vec::from_iter((0..places).map(|_| (model.add_column("", 0.0, 1.0, true, &[]).unwrap(), 1.0)));
    model.add_row("", -INFINITY, 3.0, &sites).unwrap();
    let mut costs = Vec::new();
    for [x, y] in &spots {
        let (demand, mut choices, mut distances) = (models::whole(random, 1, 30), Vec::new(), vec![(radius, -sign)]);
        for (&(site, _), spot) in sites.iter().zip(&spots) {
            let (serves, distance) =
                (model.add_column("", 0.0, 1.0, true, &[]).unwrap(), (x - spot[0]).hypot(y - spot[1]));
            model.add_row("", -INFINITY, 0.0, &[(serves, 1.0), (site, -1.0)]).unwrap();
            choices.push((serves, 1.0));
            distances.push((serves, distance.ceil()));
            costs.push((serves, demand * distance.ceil()));
        }
        model.add_row("", 1.0, 1.0, &choices).unwrap();
        model.add_row("", -INFINITY, 0.0, &distances).unwrap();
    }
    let sense = if sign > 0.0 { Sense::Minimise } else { Sense::Maximise };
    let mut objectives = [(Sense::Minimise, costs), (sense, vec![(radius, 1.0)])];
    objectives.rotate_left(seed as usize / 2 % 2);
    objectives.iter().for_each(|(sense, costs)| _ = model.add_objective("", *sense, costs).unwrap());
    model
}

#[test]
fn soak_finds_no_false_bound_under_a_limit_on_a_single_column() {
    for seed in crate::soak::seeds().step_by(23) {
        let (model, mut limited) = (centres(seed, 8 + seed as usize % 11), Settings::default());
        let whole = solve(&model, &limited).unwrap();
        let solutions = Vec::from_iter(whole.outcomes.iter().map(|outcome| outcome.solution.clone()));
        (limited.node_limit, limited.seed) = (Some(2 << (seed / 4 % 8)), seed);
        let front = Run::new(&model, &limited).debug_front(&solutions).solve().unwrap();
        let is_covered =
            |outcome: &Outcome| is_within_gap(&model, &front, minimised(&model, &outcome.values), [1e-9; 2]);
        assert!(whole.outcomes.iter().all(is_covered), "seed {seed}: {front:?}");
        let resumed = Run::new(&model, &Settings::default()).resume(&front).solve().unwrap();
        assert_eq!(values(&resumed), values(&whole), "seed {seed}");
    }
}

#[test]
fn a_limit_on_a_single_column_is_presolved_and_narrows_the_gap() {
    let gaps = |tuning: &str| {
        let mut limited = Settings::default();
        limited.tuning.set(tuning).unwrap();
        (limited.node_limit, limited.threads) = (Some(30), 1);
        let gap = |seed| Run::new(&centres(seed, 45), &limited).debug_front(&[]).solve().unwrap().front_gap;
        (0..4).map(|seed| gap(seed).unwrap_or(1.0).min(1.0)).sum::<f64>()
    };
    let (with, without) = (gaps(""), gaps("few-values-of-a-column=0"));
    assert!(with < 0.5 * without, "{with} against {without}");
}
