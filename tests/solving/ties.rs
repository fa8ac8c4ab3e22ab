//! Models in which very many assignments tie in a continuous objective, by less than a relaxation's tolerances.

use std::collections::BTreeSet;

use counterpoint::{Front, Method, Model, Sense, Status, solve};
use fastrand::Rng;

use crate::models::{INFINITY, whole};
use crate::{settings, values};

/// Listing the ties of these models would take far more.
const MOST_NODES: u64 = 200_000;

type Costs = [Vec<(usize, f64)>; 2];

fn column(model: &mut Model, upper: f64, is_integer: bool) -> usize {
    model.add_column("", 0.0, upper, is_integer, &[]).unwrap()
}

fn minimising(mut model: Model, costs: Costs) -> Model {
    costs.iter().for_each(|costs| _ = model.add_objective("", Sense::Minimise, costs).unwrap());
    model
}

/// Tardiness against express delivery, on three machines. All but four jobs are due so late that their order hardly matters.
fn job_shop(seed: u64, jobs: usize, has_whole_tardiness: bool) -> Model {
    let (random, mut model, mut costs) = (&mut Rng::with_seed(seed), Model::new(), Costs::default());
    let (big, mut machines) = ([200.0, 1000.0, 20_000.0][seed as usize % 3], [Vec::new(), Vec::new(), Vec::new()]);
    for job in 0..jobs {
        let (mut route, mut last) = ([0, 1, 2], None);
        random.shuffle(&mut route);
        for machine in route {
            let (start, length) = (column(&mut model, INFINITY, false), whole(random, 2, 9));
            if let Some((before, gap)) = last.replace((start, length)) {
                model.add_row("", gap, INFINITY, &[(start, 1.0), (before, -1.0)]).unwrap();
            }
            for &(other, gap) in &machines[machine] {
                let is_first = column(&mut model, 1.0, true);
                model.add_row("", gap, big - length, &[(start, 1.0), (other, -1.0), (is_first, big)]).unwrap();
            }
            machines[machine].push((start, length));
        }
        let ((start, length), most) = (last.unwrap(), 12 * jobs as i64);
        let due = if job < 4 { whole(random, 12, 22) } else { whole(random, 2 * most / 3, most) };
        let (late, express) = (column(&mut model, big, has_whole_tardiness), column(&mut model, 1.0, true));
        model
            .add_row("", length - due, INFINITY, &[(late, 1.0), (start, -1.0), (express, whole(random, 3, 8))])
            .unwrap();
        costs[0].push((late, whole(random, 1, 3)));
        costs[1].push((express, whole(random, 1, 4)));
    }
    minimising(model, costs)
}

/// Running costs less sales, against starts, for three reservoirs in a row. The water's values cancel in every balance.
fn hydro_cascade(seed: u64, hours: usize) -> Model {
    let (random, mut model, mut costs) = (&mut Rng::with_seed(seed), Model::new(), Costs::default());
    let prices = Vec::from_iter((0..hours).map(|hour| (40.0 + 25.0 * (0.26 * hour as f64).sin()).round()));
    let prices = Vec::from_iter(prices.into_iter().map(|price| price + whole(random, -10, 10)));
    let mut arriving = vec![Vec::new(); hours];
    for stage in [0.0, 1.0, 2.0] {
        let (mut last, mut leaving) = (None, vec![Vec::new()]);
        for (price, upstream) in prices.iter().zip(&arriving) {
            let [flow, spill, level] = [INFINITY, INFINITY, 300.0].map(|upper| column(&mut model, upper, false));
            let [on, start] = [0; 2].map(|_| column(&mut model, 1.0, true));
            model.add_row("", -INFINITY, 0.0, &[(flow, 1.0), (on, -50.0 - 10.0 * stage)]).unwrap();
            model.add_row("", 0.0, INFINITY, &[(flow, 1.0), (on, -25.0)]).unwrap();
            let (mut switching, mut balance) =
                (vec![(start, 1.0), (on, -1.0)], vec![(level, 1.0), (flow, 1.0), (spill, 1.0)]);
            let mut rain = (whole(random, 5, 25) / (1.0 + stage)).floor();
            match last.replace((on, level)) {
                Some((was_on, old_level)) => {
                    switching.push((was_on, 1.0));
                    balance.push((old_level, -1.0));
                }
                None => rain += 150.0,
            }
            balance.extend(upstream);
            model.add_row("", 0.0, INFINITY, &switching).unwrap();
            model.add_row("", rain, rain, &balance).unwrap();
            leaving.push(vec![(flow, -1.0), (spill, -1.0)]);
            costs[0].extend([(flow, -price * (3.0 + stage) / 4.0), (on, 60.0)]);
            costs[1].push((start, 1.0));
        }
        model.add_row("", 150.0, INFINITY, &[(last.unwrap().1, 1.0)]).unwrap();
        arriving = leaving;
    }
    minimising(model, costs)
}

/// With a row that always holds, but after which the continuous columns are no network, so that no step is implied.
fn without_step(mut model: Model) -> Model {
    model.add_row("", -1.0, INFINITY, &[(0, 1.0), (1, 2.0)]).unwrap();
    assert!(model.columns()[..2].iter().all(|column| !column.integer));
    model
}

fn finished(model: &Model, method: Method, disable: &str, seed: u64) -> Front {
    let mut settings = settings(method);
    (settings.threads, settings.node_limit) = (1, Some(MOST_NODES));
    settings.set("engine", "native").unwrap();
    settings.set("disable", &format!("neighbourhood-search,front-bounds,{disable}")).unwrap();
    let front = solve(model, &settings).unwrap();
    assert!(matches!(front.status, Status::Complete | Status::Optimal), "seed {seed}, {method:?}: {:?}", front.status);
    front
}

fn assert_same(found: &[[f64; 2]], wanted: &[[f64; 2]], seed: u64) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-4;
    let are_same = found.len() == wanted.len() && found.iter().flatten().zip(wanted.iter().flatten()).all(is_near);
    assert!(are_same, "seed {seed}: {found:?} for {wanted:?}");
}

/// The data are whole, so whole tardiness loses nothing, and gives the objective a step that no tolerance hides.
fn assert_shop_is_exact(seed: u64, jobs: usize, methods: &[Method], disable: &str) {
    let wanted = values(&finished(&job_shop(seed, jobs, true), Method::Triangles, "", seed));
    for model in [job_shop(seed, jobs, false), without_step(job_shop(seed, jobs, false))] {
        for &method in methods {
            assert_same(&values(&finished(&model, method, disable, seed)), &wanted, seed);
        }
    }
}

/// The third objective prices the order of some pairs of jobs.
fn assert_shop_is_exact_with_three_objectives(seed: u64, jobs: usize, method: Method, disable: &str) {
    let shop = |has_whole_tardiness: bool| job_shop(seed, jobs, has_whole_tardiness);
    let shops = [(shop(true), ""), (shop(false), disable), (without_step(shop(false)), disable)];
    let [wanted, found @ ..] = shops.map(|(mut model, disable)| {
        let binaries = (0..model.columns().len()).filter(|&j| model.columns()[j].upper == 1.0);
        let costs = Vec::from_iter(binaries.step_by(jobs).map(|j| (j, (1 + j % 3) as f64)));
        model.add_objective("", Sense::Minimise, &costs).unwrap();
        let outcomes = finished(&model, method, disable, seed).outcomes;
        let rounded = outcomes.iter().map(|outcome| outcome.values.iter().map(|value| (1e4 * value).round() as i64));
        BTreeSet::from_iter(rounded.map(Vec::from_iter))
    });
    found.iter().for_each(|found| assert_eq!(*found, wanted, "seed {seed}"));
}

const METHODS: [Method; 3] = [Method::Triangles, Method::Chebyshev, Method::Epsilon];

#[test]
fn the_order_of_jobs_that_are_on_time_is_not_listed() {
    // In every third model, the big M alone makes the search long.
    for seed in (0..8).filter(|seed| seed % 3 < 2) {
        assert_shop_is_exact(seed, 9, &METHODS, "");
        assert_shop_is_exact_with_three_objectives(seed, 8, Method::Triangles, "");
    }
}

#[test]
fn soak_agrees_with_whole_tardiness() {
    for seed in crate::soak::seeds().step_by(50) {
        let turn = seed as usize / 150;
        let disable = ["presolve", "tableau", "cuts", "cutoff-schedule"][turn % 4];
        assert_shop_is_exact(seed, 5, &[METHODS[turn % 3]], disable);
        let method = [Method::Triangles, Method::Chebyshev, Method::Lexicographic][turn % 3];
        // The largest big M alone can take more nodes than are allowed.
        assert_shop_is_exact_with_three_objectives(seed - u64::from(seed % 3 == 2), 4, method, disable);
    }
}

#[test]
fn starts_that_cost_nothing_are_not_listed_beside_a_profit() {
    for seed in 0..8 {
        let model = hydro_cascade(seed, 24);
        let wanted = values(&finished(&model, Method::Lexicographic, "", seed));
        let model = without_step(model);
        for part in ["cuts", "tableau"] {
            assert_same(&values(&finished(&model, Method::Lexicographic, part, seed)), &wanted, seed);
        }
    }
}
