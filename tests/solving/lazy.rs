//! Rows that a callback adds, against enumeration of the model that has them all.

use std::ops::ControlFlow;
use std::time::Duration;

use counterpoint::{
    Cancel, Engine, Error, Front, LazyRow, Method, Model, Observer, Run, Sense, Separation, Settings, Start,
    StartReport, Status, certify, check, solve, split,
};
use fastrand::Rng;

use crate::brute::Oracle;
use crate::front_gap::{assert_gap_holds, reloaded};
use crate::models::{self, INFINITY};
use crate::{approximations, many, mixed, numbers, settings, structured, supported};

/// A model with some of its rows known only to a callback.
struct Hidden {
    written: Model,
    rows: Vec<LazyRow>,
    /// The most rows in one answer.
    most: usize,
}

impl Hidden {
    fn new(whole: &Model, seed: u64) -> Self {
        let (random, mut written) = (&mut Rng::with_seed(!seed), whole.clone());
        let odds = [1, 2, 4][random.usize(..3)];
        let hidden = Vec::from_iter((0..whole.rows().len()).filter(|_| random.u8(..4) < odds));
        let row = |&index: &usize| {
            let entry = |(j, column): (usize, &counterpoint::Column)| {
                Some((j, column.entries.iter().find(|entry| entry.0 == index)?.1))
            };
            let sides = &whole.rows()[index];
            LazyRow::new(sides.lower, sides.upper, whole.columns().iter().enumerate().filter_map(entry))
        };
        written.delete_rows(&hidden).unwrap();
        Self { written, rows: hidden.iter().map(row).collect(), most: [1, usize::MAX][random.usize(..2)] }
    }

    fn broken(&self, values: &[f64]) -> Separation {
        assert_eq!(values.len(), self.written.columns().len());
        let is_broken = |row: &&LazyRow| {
            let sum: f64 = row.entries.iter().map(|&(j, entry)| entry * values[j]).sum();
            let size: f64 = row.entries.iter().map(|&(j, entry)| entry.abs() * (1.0 + values[j].abs())).sum();
            (row.lower - sum).max(sum - row.upper) > 3e-9 * size
        };
        Ok(self.rows.iter().filter(is_broken).take(self.most).cloned().collect())
    }

    fn try_solve(&self, settings: &Settings, earlier: Option<&Front>) -> Result<Front, Error> {
        let (mut rows, mut cuts) = (|x: &[f64]| self.broken(x), |x: &[f64]| self.broken(x));
        let mut run = Run::new(&self.written, settings).lazy_rows(&mut rows);
        if settings.seed == 1 {
            run = run.cuts(&mut cuts);
        }
        if let Some(front) = earlier {
            run = run.resume(front);
        }
        run.solve()
    }

    fn solve(&self, settings: &Settings) -> Front {
        self.try_solve(settings, None).unwrap()
    }
}

/// With each part of the search in turn left to do the work. A `seed` of 1 also has the callback for cuts.
fn varied(method: Method, seed: u64) -> Settings {
    let mut settings = settings(method);
    (settings.threads, settings.seed) = (if seed.is_multiple_of(7) { 3 } else { 1 }, seed % 3);
    let disabled = ["", "tableau", "presolve", "point-listing", "enumeration", "enumeration,point-listing,cuts"];
    settings.set("disable", disabled[seed as usize / 3 % disabled.len()]).unwrap();
    settings.tuning.set(["", crate::EARLY_CUTS, "long-search=0"][seed as usize / 18 % 3]).unwrap();
    settings
}

fn assert_exact_with_two_objectives(seed: u64) -> bool {
    let costs = seed as usize / 4 % numbers::COSTS.len();
    let model = if seed.is_multiple_of(4) { numbers::with_costs(costs, seed) } else { models::small(seed) };
    let (oracle, hidden) = (Oracle::new(&model), Hidden::new(&model, seed));
    oracle.assert_complete(&hidden.solve(&varied(Method::Triangles, seed)), seed);
    let method = [Method::Chebyshev, Method::Epsilon, Method::Supported, Method::Bisection, Method::Single];
    let method = method[seed as usize % method.len()];
    let front = hidden.solve(&varied(method, seed));
    match method {
        Method::Supported => supported::assert_extreme(&oracle, &front, seed),
        Method::Bisection => approximations::assert_approximate(&oracle, &front, seed),
        Method::Single => {
            let first = |outcomes: &[[i128; 2]]| outcomes.first().map(|outcome| outcome[0]);
            assert_eq!(first(&oracle.outcomes(&front)), first(&oracle.front), "seed {seed}");
        }
        _ => oracle.assert_complete(&front, seed),
    }
    let mut stopped = varied(Method::Triangles, seed);
    stopped.node_limit = Some(seed % 12);
    let part = reloaded(&hidden.written, &hidden.solve(&stopped));
    oracle.assert_honest(&part, seed);
    assert_gap_holds(&model, &oracle, &part, seed);
    oracle.assert_complete(&hidden.try_solve(&Settings::default(), Some(&part)).unwrap(), seed);
    Oracle::new(&hidden.written).front != oracle.front
}

/// `SOAK_MODELS=100000` sets how many; `SOAK_FIRST` where to start.
#[test]
fn soak_finds_the_front_of_the_whole_model() {
    let (mut changed, seeds) = (0, crate::soak::seeds());
    for seed in seeds.clone() {
        changed += usize::from(assert_exact_with_two_objectives(seed));
        let model = mixed::model(seed);
        mixed::assert_complete(&model, &Hidden::new(&model, seed).solve(&varied(Method::Triangles, seed)), seed);
        let oracle = many::oracle::Oracle::draw(seed);
        if oracle.front.len() < 40 {
            let (hidden, mut settings) = (Hidden::new(&oracle.model, seed), varied(Method::Triangles, seed));
            oracle.assert_complete(&hidden.solve(&settings), seed);
            settings.node_limit = Some(seed % 12);
            oracle.assert_honest(&hidden.solve(&settings), seed);
        }
    }
    assert!(4 * changed > seeds.count(), "the hidden rows seldom matter");
}

fn assert_same_front(ours: &Front, theirs: &Front, seed: u64) {
    let points = |front: &Front| {
        let ends = front.segments.iter().flat_map(|segment| [&segment.from, &segment.to]);
        Vec::from_iter(front.outcomes.iter().map(|outcome| &outcome.values).chain(ends).flatten().copied())
    };
    assert_eq!(ours.status, theirs.status, "seed {seed}: {:?}", ours.message);
    let (ours, theirs) = (points(ours), points(theirs));
    let agree = ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + a.abs()));
    assert!(ours.len() == theirs.len() && agree, "seed {seed}: {ours:?} for {theirs:?}");
}

/// These are the models that presolve reduces, in ways that lazy rows forbid.
#[test]
fn larger_and_structured_models_agree_with_their_written_form() {
    let medium = (0..36).map(|seed| (models::medium(seed), seed));
    for (model, seed) in medium.chain((0..400).map(|seed| (structured::model(seed), seed))) {
        let hidden = Hidden::new(&model, seed);
        match hidden.try_solve(&varied(Method::Triangles, seed), None) {
            Ok(front) => assert_same_front(&front, &solve(&model, &Settings::default()).unwrap(), seed),
            Err(error) => {
                let mut relaxed = hidden.written;
                (0..relaxed.columns().len()).for_each(|j| relaxed.set_integer(j, false).unwrap());
                assert_eq!(solve(&relaxed, &Settings::default()).unwrap().status, Status::Unbounded, "{error}");
            }
        }
    }
}

/// Assignments with side rows. These tableaux are wide enough to watch lazy rows, with and without continuous columns.
#[test]
fn wide_models_agree_with_their_written_form() {
    for seed in 0..24 {
        let (mut model, random, size) = (Model::new(), &mut Rng::with_seed(seed), 9);
        (0..2 * size).for_each(|_| _ = model.add_row("", 1.0, 1.0, &[]).unwrap());
        for j in 0..size * size {
            model.add_column("", 0.0, 1.0, true, &[(j / size, 1.0), (size + j % size, 1.0)]).unwrap();
        }
        let overtime = (seed % 2 == 1).then(|| model.add_column("", 0.0, 9.0, false, &[]).unwrap());
        let mut rows = Vec::new();
        for _ in 0..40 {
            let unit = [1.0, 1.0, 0.3][seed as usize % 3];
            let members = random.choose_multiple(0..size * size, 25).into_iter();
            let entries = members.map(|j| (j, unit * models::whole(random, 1, 3))).chain(overtime.map(|j| (j, -0.5)));
            rows.push(LazyRow::new(-INFINITY, 9.0 * unit, entries));
        }
        models::add_objectives(&mut model, [Sense::Minimise; 2], |k, j| match Some(j) == overtime {
            true => [0.0, 7.5][k],
            false => models::whole(random, 1, 40),
        });
        let hidden = Hidden { written: model.clone(), rows, most: 2 };
        hidden.rows.iter().for_each(|row| _ = model.add_row("", row.lower, row.upper, &row.entries).unwrap());
        let mut settings = varied(Method::Triangles, seed % 3 + 18 * (seed / 12));
        settings.threads = 1 + seed as usize / 6 % 2;
        assert_same_front(&hidden.solve(&settings), &solve(&model, &Settings::default()).unwrap(), seed);
    }
}

/// Minimises each coordinate over a ball, which the callback knows by its tangents.
#[test]
fn three_continuous_objectives_reach_their_gap() {
    let mut model = Model::new();
    for name in ["x", "y", "z"] {
        let column = model.add_column(name, 1.0, 3.0, false, &[]).unwrap();
        model.add_objective(name, Sense::Minimise, &[(column, 1.0)]).unwrap();
    }
    let distance = |x: &[f64]| x.iter().map(|value| (3.0 - value).powi(2)).sum::<f64>().sqrt();
    let mut tangent = |x: &[f64]| {
        let normal = Vec::from_iter(x.iter().map(|value| (3.0 - value) / distance(x)));
        let row = LazyRow::new(3.0 * normal.iter().sum::<f64>() - 1.5, INFINITY, normal.into_iter().enumerate());
        Ok(Vec::from_iter((distance(x) > 1.5 + 1e-5).then_some(row)))
    };
    let mut settings = Settings::default();
    settings.front_gap = Some(0.05);
    let front = Run::new(&model, &settings).lazy_rows(&mut tangent).solve().unwrap();
    assert_eq!(front.status, Status::Approximate, "{:?}", front.message);
    assert!(front.outcomes.iter().all(|outcome| distance(&outcome.values) <= 1.5 + 1e-5));
    let random = &mut Rng::with_seed(0);
    for _ in 0..500 {
        let direction = [(); 3].map(|()| random.f64());
        let pareto = direction.map(|share| 3.0 - 1.5 * share / distance(&direction.map(|share| 3.0 - share)));
        let covers = |values: &[f64]| values.iter().zip(pareto).all(|(ours, best)| 0.95 * ours <= best + 1e-5);
        assert!(front.outcomes.iter().any(|outcome| covers(&outcome.values)), "{pareto:?}");
    }
}

#[test]
fn a_callback_sees_the_columns_of_a_model_with_logical_constraints() {
    let mut model = models::textbook();
    model.set_column_bounds(0, 2.0, 10.0).unwrap();
    model.set_semi_continuous(0, true).unwrap();
    let hidden = (0..).map(|seed| Hidden::new(&model, seed)).find(|hidden| hidden.rows.len() == 2).unwrap();
    assert_same_front(&hidden.solve(&varied(Method::Triangles, 1)), &solve(&model, &Settings::default()).unwrap(), 0);
}

fn knapsack() -> (Model, Hidden) {
    let model = models::knapsack(3, 12, 3);
    let hidden = (0..).map(|seed| Hidden::new(&model, seed)).find(|hidden| hidden.rows.len() == 3).unwrap();
    (model, hidden)
}

#[test]
fn a_failure_at_any_call_keeps_a_true_front_that_can_be_resumed() {
    let (model, hidden) = knapsack();
    let (oracle, mut kept) = (Oracle::new(&model), 0);
    for last in 0.. {
        let (mut calls, settings) = (0, varied(Method::Triangles, 3 * last));
        let mut failing = |x: &[f64]| {
            calls += 1;
            if calls > last { Err("the disk is full".into()) } else { hidden.broken(x) }
        };
        let front = Run::new(&hidden.written, &settings).lazy_rows(&mut failing).solve().unwrap();
        if calls <= last {
            oracle.assert_complete(&front, last);
            break;
        }
        assert_eq!((front.status, calls), (Status::CallbackFailed, last + 1));
        assert_eq!(front.message.as_deref(), Some("the callback for lazy rows failed: the disk is full"));
        oracle.assert_honest(&front, last);
        kept += front.outcomes.len();
        let front = reloaded(&hidden.written, &front);
        oracle.assert_complete(&hidden.try_solve(&settings, Some(&front)).unwrap(), last);
    }
    assert!(kept > 10);
}

#[test]
fn a_wrong_answer_is_named() {
    let answers = [
        (LazyRow::new(-INFINITY, 99.0, [(0, 1.0)]), "a row that the candidate does not break (number 0)"),
        (LazyRow::new(1.0, 2.0, [(2, 1.0)]), "column 2 is out of range"),
        (LazyRow::new(50.0, INFINITY, [(0, 1.0), (0, 1.0)]), "column 0 is listed twice"),
        (LazyRow::new(f64::NAN, 2.0, [(0, 1.0)]), "not NaN"),
        (LazyRow::new(50.0, INFINITY, [(0, INFINITY)]), "a coefficient must be a finite number"),
    ];
    for (row, cause) in answers {
        let (model, settings) = (models::textbook(), Settings::default());
        let front = Run::new(&model, &settings).lazy_rows(&mut |_| Ok(vec![row.clone()])).solve().unwrap();
        assert_eq!((front.status, front.outcomes.len(), front.open_regions.len()), (Status::CallbackFailed, 0, 1));
        assert!(front.message.as_ref().unwrap().contains(cause), "{:?}", front.message);
    }
}

#[test]
fn a_row_that_no_point_meets_makes_the_model_infeasible() {
    for row in [LazyRow::new(1.0, 2.0, []), LazyRow::new(INFINITY, INFINITY, [(0, 1.0)])] {
        let (model, settings) = (models::textbook(), Settings::default());
        let front = Run::new(&model, &settings).lazy_rows(&mut |_| Ok(vec![row.clone()])).solve().unwrap();
        assert_eq!(front.status, Status::Infeasible);
        assert_eq!(counterpoint::diagnose(&model, &front, &settings, &Cancel::new()), None);
    }
}

#[test]
fn a_row_that_cuts_off_an_accepted_solution_leaves_nothing_proven() {
    let (model, settings, mut calls) = (models::textbook(), Settings::default(), 0);
    let mut fickle = |_: &[f64]| {
        calls += 1;
        Ok(Vec::from_iter((calls > 2).then(|| LazyRow::new(99.0, INFINITY, [(0, 1.0), (1, 1.0)]))))
    };
    let front = Run::new(&model, &settings).lazy_rows(&mut fickle).solve().unwrap();
    assert_eq!((front.status, front.front_gap), (Status::CallbackFailed, None));
    assert!(front.message.unwrap().contains("cuts off a solution which had been accepted"));
    assert!(front.outcomes.is_empty() && front.open_regions[0].worst == [INFINITY; 2]);
}

#[derive(Default)]
struct Keeper {
    starts: Option<StartReport>,
    checkpoint: Option<Front>,
}

impl Observer for Keeper {
    fn starts(&mut self, report: &StartReport) {
        self.starts = Some(report.clone());
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        Some(Duration::ZERO)
    }

    fn checkpoint(&mut self, front: &Front) -> ControlFlow<()> {
        self.checkpoint = Some(front.clone());
        ControlFlow::Continue(())
    }
}

#[test]
fn a_start_that_breaks_a_lazy_row_is_repaired() {
    let ((model, hidden), mut keeper, settings) = (knapsack(), Keeper::default(), Settings::default());
    let starts = [Start::new("all", Vec::from_iter((0..12).map(|j| (j, 1.0)))), Start::new("one", vec![(0, 1.0)])];
    let mut broken = |x: &[f64]| hidden.broken(x);
    let run = Run::new(&hidden.written, &settings).lazy_rows(&mut broken).starts(&starts).observer(&mut keeper);
    Oracle::new(&model).assert_complete(&run.solve().unwrap(), 0);
    let report = keeper.starts.unwrap();
    assert_eq!((report.taken, report.repaired), (1, vec!["all: it breaks a lazy row".to_string()]));
    let checkpoint = reloaded(&hidden.written, &keeper.checkpoint.unwrap());
    assert!(matches!(Run::new(&hidden.written, &settings).resume(&checkpoint).solve(), Err(Error::Mismatch(_))));
}

#[test]
fn what_needs_all_rows_is_refused_by_name() {
    let ((_, hidden), mut settings, cancel) = (knapsack(), Settings::default(), Cancel::new());
    let (model, front) = (&hidden.written, reloaded(&hidden.written, &hidden.solve(&settings)));
    let (findings, to) = (&mut String::new(), certify::Destinations::default());
    let mut refusals = vec![
        ("a cluster", split(model, &front, None, 2).unwrap_err().to_string()),
        ("a certificate", certify::certify(model, &front, &settings, to, &cancel, findings).err().unwrap().to_string()),
        ("a check", check::check(model, &front, Some(settings.clone()), &cancel, findings).err().unwrap().to_string()),
    ];
    assert!(check::check(model, &front, None, &cancel, findings).unwrap() == check::Verdict::Ok);
    assert!(findings.contains("only the written ones are checked"));
    (settings.engine, settings.method) = (Engine::Cbc, Method::Epsilon);
    refusals.push(("the Cbc engine", hidden.try_solve(&settings, None).unwrap_err().to_string()));
    for (user, refusal) in refusals {
        assert!(refusal.starts_with(user) && refusal.contains("lazy rows"), "{refusal}");
    }
    let relaxed = solve(model, &Settings::default()).unwrap();
    let refusal = hidden.try_solve(&Settings::default(), Some(&relaxed)).unwrap_err();
    assert!(refusal.to_string().ends_with("does not fit this model and its lazy rows"));
}

#[test]
fn an_objective_that_only_lazy_rows_bound_is_not_called_unbounded() {
    let (mut model, settings) = (Model::new(), Settings::default());
    model.add_column("x", 0.0, INFINITY, true, &[]).unwrap();
    model.add_objective("", Sense::Maximise, &[(0, 1.0)]).unwrap();
    let mut at_most_five = |x: &[f64]| Ok(Vec::from_iter((x[0] > 5.0).then(|| LazyRow::new(0.0, 5.0, [(0, 1.0)]))));
    let refusal = Run::new(&model, &settings).lazy_rows(&mut at_most_five).solve().unwrap_err();
    assert!(refusal.to_string().contains("under the written rows, which must bound it"), "{refusal}");
}
