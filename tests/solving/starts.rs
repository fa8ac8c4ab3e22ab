//! Known plans as a start.

use std::ops::ControlFlow;
use std::time::Instant;

use counterpoint::{
    Cancel, Front, Method, Model, Observer, Progress, Run, Sense, Settings, Start, StartReport, Status, solve,
};
use fastrand::Rng;

use crate::brute::Oracle;
use crate::models::{self, INFINITY};
use crate::{mixed, settings, values};

/// Keeps the report. It can end the run as soon as it has that, so that the front shows what the starts gave.
struct Listener {
    report: Option<StartReport>,
    cancel: Option<Cancel>,
}

impl Observer for Listener {
    fn starts(&mut self, report: &StartReport) {
        self.report = Some(report.clone());
        self.cancel.iter().for_each(|cancel| cancel.cancel());
    }
}

fn started(model: &Model, settings: &Settings, starts: &[Start], searches: bool) -> (Front, StartReport) {
    let cancel = Cancel::new();
    let mut listener = Listener { report: None, cancel: (!searches).then(|| cancel.clone()) };
    let front = Run::new(model, settings).starts(starts).cancel(&cancel).observer(&mut listener).solve().unwrap();
    (front, listener.report.unwrap_or_default())
}

fn plans(front: &Front) -> Vec<Start> {
    let ends = front.segments.iter().flat_map(|segment| [&segment.from_solution, &segment.to_solution]);
    let solutions = front.outcomes.iter().map(|outcome| &outcome.solution).chain(ends);
    solutions.map(|solution| Start::new("plan", solution.nonzeros())).collect()
}

#[test]
fn any_starts_leave_the_front_as_it_is() {
    for seed in 0..400 {
        let (model, random) = (models::small(seed), &mut Rng::with_seed(seed));
        let mut plan = |_| {
            let values = (0..model.columns().len()).map(|j| (j, f64::from(random.i8(-5..8)) / 2.0));
            Start::new("plan", values.filter(|entry| entry.1 != -2.5))
        };
        let (starts, oracle): (Vec<_>, _) = ((0..3).map(&mut plan).collect(), Oracle::new(&model));
        let method = [Method::Triangles, Method::Chebyshev, Method::Epsilon][seed as usize % 3];
        let (front, report) = started(&model, &settings(method), &starts, true);
        oracle.assert_complete(&front, seed);
        let usable = if oracle.front.is_empty() { 0 } else { 3 };
        assert_eq!((report.taken + report.repaired.len(), report.rejected.len()), (usable, 3 - usable), "seed {seed}");
    }
}

#[test]
fn an_earlier_front_comes_back_with_its_segments_and_survives_a_change() {
    for seed in 0..150 {
        let (mut model, settings) = (mixed::model(seed), Settings::default());
        let whole = solve(&model, &settings).unwrap();
        let (front, report) = started(&model, &settings, &plans(&whole), false);
        assert_eq!(report.taken, plans(&whole).len(), "seed {seed}");
        assert!(front.segments.len() >= whole.segments.len(), "seed {seed}");
        let row = model.rows()[0].clone();
        model.set_row_bounds(0, row.lower - 1.0, row.upper - 1.0).unwrap();
        let (front, report) = started(&model, &settings, &plans(&whole), true);
        mixed::assert_complete(&model, &front, seed);
        assert!(report.rejected.is_empty() || front.status == Status::Infeasible, "seed {seed}: {report}");
    }
}

/// Either of two sites can serve a demand of 5: the first is cheap and the second clean.
fn sites() -> Model {
    let mut model = Model::new();
    for name in ["open_a", "open_b", "flow_a", "flow_b"] {
        let is_site = name.starts_with("open");
        model.add_column(name, 0.0, if is_site { 1.0 } else { INFINITY }, is_site, &[]).unwrap();
    }
    model.add_row("demand", 5.0, 5.0, &[(2, 1.0), (3, 1.0)]).unwrap();
    (0..2).for_each(|site| _ = model.add_row("capacity", -INFINITY, 0.0, &[(site, -9.0), (site + 2, 1.0)]).unwrap());
    models::add_objectives(&mut model, [Sense::Minimise; 2], |k, j| {
        [[10.0, 20.0, 1.0, 2.0], [0.0, 0.0, 3.0, 1.0]][k][j]
    });
    model
}

#[test]
fn a_repair_keeps_the_integer_values_where_it_can() {
    let repaired = |entries: &[(usize, f64)], method| {
        let (front, report) = started(&sites(), &settings(method), &[Start::new("old", entries.to_vec())], false);
        (values(&front), report.repaired.concat())
    };
    let short = (vec![[30.0, 5.0]], "old: row 'demand' is 4, under its limit of 5".into());
    assert_eq!(repaired(&[(1, 1.0), (3, 4.0)], Method::Triangles), short);
    assert_eq!(repaired(&[(1, 1.0), (3, 4.0)], Method::Single), short);
    // The site that is not named is free.
    assert_eq!(repaired(&[(0, 0.0)], Method::Triangles).0, [[30.0, 5.0]]);
    let fraction = (vec![[30.0, 5.0]], "old: column 'open_b' is 0.6, not a whole number".into());
    assert_eq!(repaired(&[(1, 0.6), (3, 5.0)], Method::Triangles), fraction);
}

#[test]
fn otherwise_it_finds_the_nearest_plan() {
    let mut model = Model::new();
    (0..2).for_each(|_| _ = model.add_column("", 0.0, 100.0, true, &[]).unwrap());
    model.add_row("", 200.0, INFINITY, &[(0, 1.0), (1, 3.0)]).unwrap();
    model.add_row("", -INFINITY, 0.0, &[(0, 3.0), (1, -4.0)]).unwrap();
    models::add_objectives(&mut model, [Sense::Minimise; 2], |k, j| f64::from(k == j));
    let (front, _) = started(&model, &Settings::default(), &[Start::new("", [(0, 50.0), (1, 44.0)])], false);
    assert!(values(&front).contains(&[50.0, 50.0]), "{front:?}");
}

#[test]
fn a_malformed_start_is_rejected_by_name() {
    let starts =
        [vec![(9, 1.0)], vec![(0, 1.0), (0, 1.0)], vec![(2, f64::NAN)]].map(|values| Start::new("bad", values));
    let (front, report) = started(&sites(), &Settings::default(), &starts, true);
    let causes =
        ["bad: the model has no column 9", "bad: column 'open_a' is given twice", "bad: column 'flow_a' is NaN"];
    assert_eq!((front.status, report.rejected), (Status::Complete, causes.map(String::from).into()));
}

struct StopsAtSecondReport(bool);

impl Observer for StopsAtSecondReport {
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        if std::mem::replace(&mut self.0, true) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn repairs_end_with_the_time_limit_and_on_request() {
    let (model, random, mut settings) = (models::knapsack(1, 300, 20), &mut Rng::with_seed(1), Settings::default());
    let mut too_full = |_| Start::new("plan", (0..300).map(|j| (j, f64::from(random.u8(..10) > 0))));
    let (starts, began): (Vec<_>, _) = ((0..2000).map(&mut too_full).collect(), Instant::now());
    let front = Run::new(&model, &settings).starts(&starts).observer(&mut StopsAtSecondReport(false)).solve().unwrap();
    assert_eq!(front.status, Status::Cancelled);
    settings.time_limit = Some(0.5);
    let (front, report) = started(&model, &settings, &starts, true);
    assert!(front.status == Status::TimeLimit && began.elapsed().as_secs() < 15);
    assert!(report.rejected.iter().any(|cause| cause.contains("no time was left") || cause.contains("stopped")));
}
