//! Pure integer models whose columns share a few costs, so that presolve adds a count for each cost.

use counterpoint::{Method, Model, Run, Sense, Settings, Status, solve};
use fastrand::Rng;

use crate::brute::Oracle;
use crate::models::{INFINITY, whole};
use crate::{front_gap, settings};

/// With rows of every kind that one point meets.
fn model(seed: u64, width: usize, objectives: usize) -> Model {
    let (random, mut model) = (&mut Rng::with_seed(seed), Model::new());
    let mut witness = Vec::new();
    for j in 0..width {
        let (lower, range) = (whole(random, -1, 1), if j % 6 == 0 { random.i64(1..=2) } else { 1 });
        model.add_column("", lower, lower + range as f64, true, &[]).unwrap();
        witness.push(lower + whole(random, 0, range));
    }
    for _ in 0..random.usize(2..width) {
        let [least, most] = [[0, 1], [-1, 1], [0, 9], [-3, 6]][random.usize(..4)];
        let entries = Vec::from_iter((0..width).map(|j| (j, whole(random, least, most) * f64::from(random.bool()))));
        let (level, room) = (entries.iter().map(|&(j, entry)| entry * witness[j]).sum::<f64>(), most as f64);
        let (lower, upper) = match random.u8(..6) {
            0 if most == 1 => (level, level),
            1 => (level - room, level + room),
            2 | 3 => (level - 1.0, INFINITY),
            _ => (-INFINITY, level + 1.0),
        };
        model.add_row("", lower, upper, &entries).unwrap();
    }
    for k in 0..objectives {
        let divisor = [1.0, 100.0][random.usize(..2)];
        let wages = Vec::from_iter((0..random.usize(2..=width / 4)).map(|_| whole(random, -4, 19) / divisor));
        let costs = Vec::from_iter((0..width).map(|j| (j, wages[random.usize(..wages.len())])));
        model.add_objective("", [Sense::Minimise, Sense::Maximise][k % 2], &costs).unwrap();
    }
    model
}

#[test]
fn soak_agrees_with_enumeration() {
    for seed in crate::soak::seeds().step_by(4) {
        let (model, turn) = (model(seed, 12, 2), seed as usize / 4);
        let oracle = Oracle::new(&model);
        let mut settings = settings([Method::Triangles, Method::Chebyshev, Method::Epsilon][turn % 3]);
        settings.set("disable", ["", "tableau", "point-listing", "tableau,cuts"][turn % 4]).unwrap();
        settings.threads = if turn % 7 == 0 { 3 } else { 1 };
        let front = oracle.solve(&settings, seed);
        oracle.assert_complete(&front, seed);
        oracle.assert_complete(&Run::new(&model, &settings).warm_start(&front.warm_start).solve().unwrap(), seed);
        front_gap::assert_honest_when_stopped(&model, &oracle, seed);
    }
}

/// The outcomes, and the nodes that they took.
fn front(model: &Model, disable: &str) -> (Vec<Vec<f64>>, u64) {
    let mut settings = Settings::default();
    settings.threads = 1;
    settings.set("disable", disable).unwrap();
    let front = solve(model, &settings).unwrap();
    assert_eq!(front.status, Status::Complete);
    (front.outcomes.into_iter().map(|outcome| outcome.values).collect(), front.statistics.nodes)
}

#[test]
fn soak_agrees_with_a_search_without_counts() {
    for seed in crate::soak::seeds().step_by(20) {
        let objectives = 2 + seed as usize / 20 % 3;
        let model = model(seed, 48 - 8 * objectives, objectives);
        assert_eq!(front(&model, "").0, front(&model, "cost-counts").0, "seed {seed}");
    }
}

/// Wages against shifts left unfilled, for two grades of staff who work at most three days in four.
fn shifts(days: usize) -> Model {
    let (random, mut model, mut costs) = (&mut Rng::with_seed(1), Model::new(), [Vec::new(), Vec::new()]);
    for _ in 0..days {
        let demand = model.add_row("", whole(random, 2, 5), INFINITY, &[]).unwrap();
        costs[1].push((model.add_column("", 0.0, 5.0, true, &[(demand, 1.0)]).unwrap(), whole(random, 1, 3)));
    }
    for wage in [10.0, 10.0, 10.0, 14.0, 14.0] {
        let works = Vec::from_iter((0..days).map(|day| model.add_column("", 0.0, 1.0, true, &[(day, 1.0)]).unwrap()));
        costs[0].extend(works.iter().enumerate().map(|(day, &j)| (j, wage + 5.0 * f64::from(day % 7 > 4))));
        for run in works.windows(4) {
            model.add_row("", -INFINITY, 3.0, &Vec::from_iter(run.iter().map(|&j| (j, 1.0)))).unwrap();
        }
    }
    costs.iter().for_each(|costs| _ = model.add_objective("", Sense::Minimise, costs).unwrap());
    model
}

#[test]
fn a_roster_with_few_wages_takes_few_nodes() {
    let (outcomes, nodes) = front(&shifts(28), "");
    assert!(outcomes.len() > 100 && nodes < 100 * outcomes.len() as u64, "{nodes} nodes");
    assert_eq!(front(&shifts(10), "").0, front(&shifts(10), "cost-counts").0);
}
