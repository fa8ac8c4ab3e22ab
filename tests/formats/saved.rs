//! Fronts as JSON.

use counterpoint::format::{FileError, FileErrorKind, SavedFront, write_front};
use counterpoint::{
    Floor, Front, Model, Outcome, Region, Run, Segment, Sense, Settings, Solution, Status, WeightRange,
};

use crate::{INFINITY, read};

fn model() -> Model {
    read("Minimize\n cost: x + 0.1 \"y\"\n größe: - x + z\nSubject To\n x + z >= 1\nGenerals\n x\nEnd")
}

/// Has every part that the format can hold.
fn front() -> Front {
    let (mut range, mut outcome) = (WeightRange::default(), Outcome::default());
    (range.low, range.high) = (0.25, 1.0);
    (outcome.values, outcome.solution) = (vec![0.1 + 0.2, -1e-300], Solution::from_dense(&[0.0, 3.0, 1.0 / 3.0]));
    (outcome.proven, outcome.weight_range) = (true, Some(range));
    let mut segment = Segment::default();
    (segment.from, segment.to, segment.to_open) = (vec![1.0, -1.0], vec![2e22, -2.5], true);
    segment.to_solution = Solution::from_dense(&[-2.0]);
    let (mut floor, mut region) = (Floor::default(), Region::default());
    (floor.weights, floor.level) = (vec![1.0, 0.5], -7.0);
    (region.best, region.worst, region.floor) = (vec![3.0, -INFINITY], vec![INFINITY, -2.5], Some(floor));
    let mut front = Front::default();
    (front.outcomes, front.segments, front.open_regions) = (vec![outcome], vec![segment], vec![region]);
    (front.status, front.message, front.gap) = (Status::TimeLimit, Some("a \"reason\"".into()), 0.125);
    (front.bound, front.statistics.nodes) = (Some(-4.0), 12);
    front
}

fn written() -> String {
    let mut bytes = Vec::new();
    write_front(&model(), &front(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn load(text: &str, model: &Model) -> Result<Front, FileError> {
    SavedFront::parse(text.as_bytes())?.into_front(model)
}

#[test]
fn a_front_comes_back_whole_even_if_the_json_is_laid_out_anew() {
    assert_eq!(load(&written(), &model()), Ok(front()));
    let value: serde_json::Value = serde_json::from_str(&written()).unwrap();
    assert_eq!(load(&format!("{value:#}"), &model()), Ok(front()));
}

#[test]
fn the_stored_sample_of_version_1_still_opens() {
    assert_eq!(load(include_str!("front-v1.json"), &model()), Ok(front()));
}

/// A stopped run, with regions both open and closed.
const VERSION_2: &str = include_str!("front-v2.json");

fn model_of_three() -> Model {
    read(include_str!("front-v2.lp"))
}

#[test]
fn the_stored_sample_of_version_2_still_opens_and_resumes() {
    let (model, settings, mut bytes) = (model_of_three(), Settings::default(), Vec::new());
    let stopped = load(VERSION_2, &model).unwrap();
    write_front(&model, &stopped, &mut bytes).unwrap();
    assert_eq!(String::from_utf8(bytes).unwrap(), VERSION_2);
    let values = |front: Front| Vec::from_iter(front.outcomes.into_iter().map(|outcome| outcome.values));
    let resumed = Run::new(&model, &settings).resume(&stopped).solve().unwrap();
    assert_eq!(values(resumed), values(counterpoint::solve(&model, &settings).unwrap()));
}

#[test]
fn the_checksum_of_version_2_covers_the_front_gap_and_the_closed_regions() {
    for (place, value) in
        [("/front_gap", 0.001.into()), ("/closed_regions/0/worst/0", 77.into()), ("/version", 1.into())]
    {
        let mut document: serde_json::Value = serde_json::from_str(VERSION_2).unwrap();
        *document.pointer_mut(place).unwrap() = value;
        assert!(load(&document.to_string(), &model_of_three()).unwrap_err().message.contains("checksum"), "{place}");
    }
}

/// A stopped run with faces.
const VERSION_3: &str = include_str!("front-v3.json");

#[test]
fn the_stored_sample_of_version_3_still_opens_and_resumes_and_its_checksum_covers_the_faces() {
    let (model, mut settings, mut bytes) = (read(include_str!("front-v3.lp")), Settings::default(), Vec::new());
    let stopped = load(VERSION_3, &model).unwrap();
    write_front(&model, &stopped, &mut bytes).unwrap();
    assert_eq!(String::from_utf8(bytes).unwrap(), VERSION_3);
    settings.faces = true;
    let resumed = Run::new(&model, &settings).resume(&stopped).solve().unwrap();
    assert_eq!(
        (resumed.status, resumed.faces),
        (Status::Complete, counterpoint::solve(&model, &settings).unwrap().faces)
    );
    for (place, value) in [("/faces/0/vertices", [0, 4].into()), ("/floors/0/level", 77.into()), ("/version", 2.into())]
    {
        let mut document: serde_json::Value = serde_json::from_str(VERSION_3).unwrap();
        *document.pointer_mut(place).unwrap() = value;
        assert!(load(&document.to_string(), &model).unwrap_err().message.contains("checksum"), "{place}");
    }
}

/// A whole front that keeps all but its first vertex as bases.
const VERSION_4: &str = include_str!("front-v4.json");

#[test]
fn the_stored_sample_of_version_4_still_opens_with_its_solutions() {
    let (model, mut bytes) = (read(include_str!("front-v4.lp")), Vec::new());
    let (front, solved) =
        (load(VERSION_4, &model).unwrap(), counterpoint::solve(&model, &Settings::default()).unwrap());
    write_front(&model, &front, &mut bytes).unwrap();
    assert_eq!(String::from_utf8(bytes).unwrap(), VERSION_4);
    assert!(front.segments.len() > 2 && front.segments.len() == solved.segments.len());
    for (ours, theirs) in front.segments.iter().zip(&solved.segments) {
        let [ours, theirs] = [ours, theirs].map(|segment| segment.to_solution.to_dense(model.columns().len()));
        assert!(ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-9), "{ours:?} {theirs:?}");
    }
    assert_eq!(Run::new(&model, &Settings::default()).resume(&front).solve().unwrap().status, Status::Complete);
}

/// Within limits, and with lazy rows.
const VERSION_5: &str = include_str!("front-v5.json");

#[test]
fn the_stored_sample_of_version_5_still_says_what_it_is_the_front_of() {
    let (model, mut bytes) =
        (read("min\n f1: -3 x - 2 y\n f2: x - 4 y\nst\n 2 x + y <= 7\ngen\n x y\nend"), Vec::new());
    let front = load(VERSION_5, &model).unwrap();
    let limits = Vec::from_iter(front.limits().iter().map(|limit| (limit.objective, limit.worst, limit.share)));
    assert_eq!((front.outcomes.len(), limits), (3, vec![(0, -5.5, Some(0.5)), (1, -6.0, None)]));
    write_front(&model, &front, &mut bytes).unwrap();
    assert_eq!(String::from_utf8(bytes).unwrap(), VERSION_5);
    for (stated, changed) in
        [("\"lazy_rows\": true", "\"lazy_rows\": false"), ("-5.5", "-1"), ("\"objective\": 1", "\"objective\": 2")]
    {
        assert!(load(&VERSION_5.replace(stated, changed), &model).unwrap_err().message.contains("damaged"));
    }
}

/// The places of all numbers and lists in a JSON value.
fn places(value: &serde_json::Value, place: String) -> Vec<String> {
    let fields = value.as_object().into_iter().flatten().map(|(key, inner)| (key.clone(), inner));
    let items = value.as_array().into_iter().flatten().enumerate().map(|(index, inner)| (index.to_string(), inner));
    let inner = fields.chain(items).flat_map(|(key, inner)| places(inner, format!("{place}/{key}")));
    inner
        .chain((value.is_number() || value.as_array().is_some_and(|items| !items.is_empty())).then(|| place.clone()))
        .collect()
}

#[test]
fn any_change_to_compact_solutions_is_refused_and_none_makes_reading_them_fail() {
    let (model, document) =
        (read(include_str!("front-v4.lp")), serde_json::from_str::<serde_json::Value>(VERSION_4).unwrap());
    for place in places(&document["compact"], "/compact".into()) {
        for value in [serde_json::json!(0), 3.into(), 4_000_000_000_u64.into(), (-1e300).into(), serde_json::json!([])]
        {
            let mut changed = document.clone();
            let old = std::mem::replace(changed.pointer_mut(&place).unwrap(), value.clone());
            let is_same = old.is_number() && old.as_f64() == value.as_f64();
            assert_eq!(load(&changed.to_string(), &model).is_ok(), is_same, "{place} {value}");
            if let Ok((outline, front)) =
                SavedFront::parse(changed.to_string().as_bytes()).and_then(SavedFront::into_outline)
            {
                let mut entries = front.segments.iter().flat_map(|segment| segment.to_solution.nonzeros());
                assert!(entries.all(|entry| entry.0 < outline.columns().len()), "{place} {value}");
            }
        }
    }
}

#[test]
fn segments_that_share_a_solution_each_have_it_in_full() {
    let mut front = front();
    let mut next = front.segments[0].clone();
    std::mem::swap(&mut next.from_solution, &mut next.to_solution);
    front.segments.push(next);
    let mut bytes = Vec::new();
    write_front(&model(), &front, &mut bytes).unwrap();
    assert_eq!(load(&String::from_utf8(bytes).unwrap(), &model()), Ok(front));
}

#[test]
fn another_model_is_refused() {
    let edits: [fn(&mut Model) -> _; 6] = [
        |model| model.set_cost(1, 0, -1.0000001),
        |model| model.set_sense(0, Sense::Maximise),
        |model| model.set_constant(0, 1.0),
        |model| model.set_row_bounds(0, 2.0, INFINITY),
        |model| model.set_column_bounds(2, 0.0, 9.0),
        |model| model.set_integer(0, false),
    ];
    for edit in edits {
        let mut other = model();
        edit(&mut other).unwrap();
        assert_eq!(load(&written(), &other).unwrap_err().kind, FileErrorKind::Mismatch);
    }
}

#[test]
fn damage_and_newer_versions_are_refused() {
    let cases = [
        ("\"version\": 1", "\"version\": 6", "newer"),
        ("counterpoint-front", "other", "not a saved front"),
        ("time_limit", "complete", "checksum"),
        ("-2.5", "-2.6", "checksum"),
        ("\"x\": -2", "\"x\": -3", "checksum"),
        ("\"x\": -2", "\"x\": -2, \"x\": -2", "twice"),
        ("[1, -1]", "[1]", "1 values"),
    ];
    let text = written();
    for (from, to, cause) in cases {
        let error = load(&text.replace(from, to), &model()).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
    }
    assert!((0..text.len() - 1).all(|length| SavedFront::parse(&text.as_bytes()[..length]).is_err()));
}
