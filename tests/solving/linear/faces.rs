//! The setting `faces` beside other settings, limits and jobs.

use counterpoint::{Error, Front, Method, Model, Run, Sense, Settings, Status, merge, solve};

use super::claims::Judge;
use super::{models, oracle, saved_and_read, stopped};

fn with_faces() -> Settings {
    let mut settings = Settings::default();
    settings.set("faces", "true").unwrap();
    settings
}

/// The first seeded model with three objectives, many vertices and no huge values.
fn curved() -> Model {
    let is_curved =
        |exact: oracle::Exact| exact.vertices.len() > 15 && exact.vertices.concat().iter().all(|v| v.abs() < 1e4);
    (0..).map(|seed| models::model(seed, 3)).find(|model| oracle::exact(model).is_ok_and(is_curved)).unwrap()
}

#[test]
fn it_changes_nothing_with_two_objectives() {
    for model in (0..20).map(|seed| models::model(seed, 2)) {
        let [with, without] = [with_faces(), Settings::default()].map(|settings| solve(&model, &settings).unwrap());
        assert_eq!((with.status, with.outcomes, with.segments), (without.status, without.outcomes, without.segments));
    }
}

#[test]
fn it_is_refused_where_there_are_no_faces_to_give() {
    let is_refused = |result: Result<Front, Error>, why: &str| matches!(result, Err(Error::Unsupported(cause)) if cause.contains("faces") && cause.contains(why));
    let (mut model, mut settings) = (curved(), with_faces());
    settings.method = Method::Supported;
    assert!(is_refused(solve(&model, &settings), "default method"));
    model.set_integer(0, true).unwrap();
    assert!(is_refused(solve(&model, &with_faces()), "integer columns"));
}

#[test]
fn a_resumed_or_merged_front_keeps_its_proofs() {
    let (model, settings) = (&curved(), with_faces());
    let judge = Judge { model, exact: &oracle::exact(model).unwrap() };
    let whole = solve(model, &settings).unwrap();
    let half = whole.statistics.subproblems as usize / 2;
    let [early, late] = [6, half].map(|count| saved_and_read(model, &stopped(model, &settings, count)));
    assert!(late.status == Status::Cancelled && !late.faces.is_empty());
    let merged = merge(model, &[&early, &late]).unwrap();
    assert_eq!((judge.is_honest(&merged), merged.outcomes.len()), (Ok(()), late.outcomes.len()));
    assert_eq!(judge.is_finished(&merge(model, &[&early, &whole]).unwrap(), None), Ok(()));
    for (earlier, most) in [(&merged, whole.statistics.subproblems * 3 / 4), (&whole, 0)] {
        let resumed = Run::new(model, &settings).resume(earlier).solve().unwrap();
        assert_eq!(judge.is_finished(&resumed, None), Ok(()));
        assert!(resumed.statistics.subproblems <= most, "{:?}", resumed.statistics);
    }
}

#[test]
fn jobs_leave_little_to_do_after_their_merge() {
    let model = &curved();
    let [jobs, rest] =
        Judge { model, exact: &oracle::exact(model).unwrap() }.finishes_in_jobs(&with_faces(), 10).unwrap();
    assert!(jobs > 10 && 4 * rest < jobs, "{jobs} {rest}");
}

#[test]
fn outcomes_alone_do_not_rest_on_the_faces_of_a_resumed_front() {
    let (model, mut settings) = (&curved(), Settings::default());
    settings.front_gap = Some(0.1);
    let points = Run::new(model, &settings).resume(&solve(model, &with_faces()).unwrap()).solve().unwrap();
    assert!(points.faces.is_empty() && points.status != Status::Complete);
    assert_eq!(Judge { model, exact: &oracle::exact(model).unwrap() }.is_finished(&points, Some(0.1)), Ok(()));
}

#[test]
fn a_model_that_proves_unbounded_after_its_first_plans_ends_at_once() {
    let mut unbounded = 0;
    for model in (9_000_000..9_001_000).map(|seed| models::model(seed, 3)) {
        let mut settings = with_faces();
        settings.time_limit = Some(20.0);
        if oracle::exact(&model).err() == Some(Status::Unbounded) {
            assert_eq!(solve(&model, &settings).unwrap().status, Status::Unbounded);
            unbounded += 1;
        }
    }
    assert!(unbounded > 20, "{unbounded}");
}

#[test]
fn a_simplex_of_twelve_objectives_is_one_face() {
    let mut model = Model::new();
    model.add_row("", 1.0, 1.0, &[]).unwrap();
    for k in 0..Model::MOST_OBJECTIVES {
        model.add_column("", 0.0, 1.0, false, &[(0, 1.0)]).unwrap();
        model.add_objective("", Sense::Minimise, &[(k, 0.1 + k as f64)]).unwrap();
    }
    let front = solve(&model, &with_faces()).unwrap();
    assert_eq!((front.status, front.faces.len(), front.faces[0].vertices.len()), (Status::Complete, 1, 12));
}
