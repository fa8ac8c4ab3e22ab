//! Conflicts and rays.

use counterpoint::{Cancel, Conflict, Constraint, Diagnosis, Model, Sense, Settings, Status, diagnose};
use fastrand::Rng;

use crate::enumerate::{cases, draw, is_feasible};
use crate::{read, solve};

const INFINITY: f64 = f64::INFINITY;

fn diagnosis(model: &Model, settings: &Settings) -> Option<Diagnosis> {
    diagnose(model, &counterpoint::solve(model, settings).unwrap(), settings, &Cancel::new())
}

fn conflict(model: &Model, settings: &Settings) -> Conflict {
    match diagnosis(model, settings) {
        Some(Diagnosis::Conflict(conflict)) => conflict,
        other => panic!("{other:?}"),
    }
}

/// The model with no other constraints than `members`, and no costs.
fn only(model: &Model, members: &[Constraint]) -> Model {
    let (mut part, has) = (Model::new(), |member| members.contains(&member));
    for (index, row) in model.rows().iter().enumerate() {
        let (lower, upper) = if has(Constraint::Row(index)) { (row.lower, row.upper) } else { (-INFINITY, INFINITY) };
        part.add_row("", lower, upper, &[]).unwrap();
    }
    for (index, column) in model.columns().iter().enumerate() {
        let is_semi = has(Constraint::SemiContinuous(index));
        let lower = if is_semi || has(Constraint::Lower(index)) { column.lower } else { -INFINITY };
        let upper = if is_semi || has(Constraint::Upper(index)) { column.upper } else { INFINITY };
        part.add_column("", lower, upper, column.integer, &column.entries).unwrap();
        part.set_semi_continuous(index, is_semi).unwrap();
    }
    for (index, row) in model.rows().iter().enumerate().filter(|item| has(Constraint::Row(item.0))) {
        let Some(given) = row.indicator else { continue };
        let column = &part.columns()[given.column];
        part.set_column_bounds(given.column, column.lower.max(0.0), column.upper.min(1.0)).unwrap();
        part.set_indicator(index, Some((given.column, given.value))).unwrap();
    }
    for set in model.sets().iter().filter(|_| has(Constraint::Set(0))) {
        part.add_sos("", set.kind, &set.members).unwrap();
    }
    part.add_objective("", Sense::Minimise, &[]).unwrap();
    part
}

/// Any plan that it finds is checked here, by arithmetic alone.
fn has_plan(model: &Model) -> bool {
    let boxed = |case: &Model| {
        let mut case = case.clone();
        for (index, column) in case.clone().columns().iter().enumerate() {
            case.set_column_bounds(index, column.lower.max(-1e4), column.upper.min(1e4)).unwrap();
        }
        case
    };
    let plan = cases(model).iter().find_map(|case| solve(&boxed(case)).outcomes.pop());
    plan.inspect(|plan| assert!(is_feasible(model, &plan.solution.to_dense(5)))).is_some()
}

#[test]
fn each_of_500_conflicts_is_infeasible_and_feasible_without_any_one_member() {
    let drawn = (0..).map(|seed| (seed, draw(&mut Rng::with_seed(seed), 4, seed % 2 == 0, seed % 5 == 0)));
    let (mut sizes, mut unproven) = (0, 0);
    for (seed, model) in drawn.filter(|(_, model)| solve(model).status == Status::Infeasible).take(500) {
        let Conflict { members, minimal, .. } = conflict(&model, &Settings::default());
        assert!(!has_plan(&only(&model, &members)), "seed {seed}");
        for left_out in (0..members.len()).filter(|_| minimal) {
            let rest = [&members[..left_out], &members[left_out + 1..]].concat();
            assert!(has_plan(&only(&model, &rest)), "seed {seed}: {members:?}");
        }
        assert!(minimal, "seed {seed}: {}", diagnosis(&model, &Settings::default()).unwrap().explain(&model));
        (sizes, unproven) = (sizes + members.len(), unproven + usize::from(!minimal));
    }
    assert!(sizes > 1200 && unproven == 0, "{sizes} {unproven}");
}

#[test]
fn a_small_conflict_is_found_among_thousands_of_rows() {
    let mut model = Model::new();
    (0..3000).for_each(|_| _ = model.add_column("", 0.0, 10.0, true, &[]).unwrap());
    for at in 0..2999 {
        let least = if (1500..1503).contains(&at) { 4.0 } else { -5.0 };
        model.add_row("", least, INFINITY, &[(at + 1, 1.0), (at, -1.0)]).unwrap();
    }
    model.add_objective("", Sense::Minimise, &[(0, 1.0)]).unwrap();
    let rows = (1500..1503).map(Constraint::Row);
    let found = conflict(&model, &Settings::default());
    assert_eq!(found.members, Vec::from_iter(rows.chain([Constraint::Lower(1500), Constraint::Upper(1503)])));
    assert!(found.minimal);
}

#[test]
fn with_no_time_left_the_conflict_is_true_and_not_minimal() {
    let (model, mut settings) = (read("min\n x\nst\n a: x + y <= 1\n b: x >= 2\n c: y <= 9\nend"), Settings::default());
    let front = solve(&model);
    settings.time_limit = Some(0.0);
    let found = diagnose(&model, &front, &settings, &Cancel::new()).unwrap();
    assert!(matches!(&found, Diagnosis::Conflict(conflict) if conflict.members.len() == 5 && !conflict.minimal));
    assert!(found.explain(&model).contains("not proven minimal"));
}

#[test]
fn a_cutoff_is_no_conflict() {
    let mut settings = Settings::default();
    settings.cutoff = Some(1.0);
    assert_eq!(diagnosis(&read("min\n x\nst\n x >= 2\nend"), &settings), None);
    assert_eq!(conflict(&read("min\n x\nst\n x <= -2\nend"), &settings).members.len(), 2);
}

#[test]
fn a_ray_keeps_a_plan_feasible_and_improves_its_objective() {
    let mut rays = 0;
    for seed in 0..300 {
        let mut model = draw(&mut Rng::with_seed(seed), 2, seed % 2 == 0, false);
        let Some(plan) = solve(&model).outcomes.pop().map(|outcome| outcome.solution.to_dense(5)) else { continue };
        (2..5).for_each(|column| model.set_column_bounds(column, -INFINITY, INFINITY).unwrap());
        model.set_sense(1, Sense::Maximise).unwrap();
        let mut settings = Settings::default();
        settings.node_limit = Some(1000);
        let front = counterpoint::solve(&model, &settings).unwrap();
        if front.status != Status::Unbounded {
            continue;
        }
        let Some(Diagnosis::Ray(ray)) = diagnose(&model, &front, &settings, &Cancel::new()) else { panic!("{seed}") };
        let (objective, mut moved) = (&model.objectives()[ray.objective], plan);
        let gain: f64 = ray.direction.iter().map(|&(column, rate)| objective.costs[column] * rate).sum();
        ray.direction.iter().for_each(|&(column, rate)| moved[column] += 1e4 * rate);
        (2..5).for_each(|column| model.set_integer(column, false).unwrap());
        assert!(
            gain * model.objectives()[ray.objective].sense.sign() < 0.0 && is_feasible(&model, &moved),
            "seed {seed}"
        );
        rays += 1;
    }
    assert!(rays > 50, "{rays}");
}
