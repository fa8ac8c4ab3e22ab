//! The front gap: asked for, shown, saved and checked.

use serde_json::{Value, json};

use crate::{Desk, values};

#[test]
fn the_gap_is_stated_rounded_up_and_shown_again() {
    let desk = Desk::new();
    let out = desk.run("solve small.lp --method supported --output part.json --report part.html", 0).out;
    assert!(out.contains("3 outcomes; front gap 33.4%.\n") && out.contains("at most 33.4% better"), "{out}");
    assert_eq!(desk.run("show part.json", 0).out, out);
    assert!(desk.read("part.html").contains("at most 33.4% better"));
    assert_eq!(desk.run("solve small.lp --format json", 0).json()["front_gap"], 0);
    let stopped = desk.run("solve examples/energy.lp --time-limit 0 --format json", 3);
    assert!(stopped.json().get("front_gap") == Some(&Value::Null) && stopped.err.contains("front gap unknown"));
}

#[test]
fn the_stated_gap_is_a_share_of_the_plan_that_was_found() {
    let desk = Desk::new();
    let whole = values(&desk.run("solve examples/energy.lp --format json", 0).json());
    let out = desk.run("solve examples/energy.lp --max-outcomes 2 --output ends.json", 0).out;
    let (said, _) = out.split_once("% better, in each objective, than one that was found").unwrap();
    let share = said.rsplit(' ').next().unwrap().parse::<f64>().unwrap() / 100.0;
    let mut ends: Value = serde_json::from_str(&desk.read("ends.json")).unwrap();
    let is_near = |missing: &[f64], found: &[f64]| missing.iter().zip(found).all(|(z, y)| *z >= (1.0 - share) * y);
    assert!(whole.iter().all(|missing| values(&ends).iter().any(|found| is_near(missing, found))));
    for gap in [0.9999, 1.0, 7.5] {
        ends["front_gap"] = json!(gap);
        desk.write("wide.json", &ends.to_string());
        let out = desk.run("show wide.json --report wide.html", 0).out;
        assert!(out.contains("no useful bound yet") && !out.contains("at most"), "{out}");
        assert!(desk.read("wide.html").contains("no useful bound yet"));
    }
}

#[test]
fn check_refuses_a_gap_that_the_regions_do_not_prove() {
    let desk = Desk::new();
    let mut front = desk.run("solve small.lp --method supported --format json", 0).json();
    let mut checked = |gap: Value, code| {
        front["front_gap"] = gap;
        desk.write("front.json", &front.to_string());
        desk.run("check small.lp front.json", code).out
    };
    assert!(checked(json!(0.333_333_334), 0).contains("front gap: ok, 33.4%"));
    assert!(checked(json!(0.3), 1).contains("stated as 30%, but the open regions prove only 33.4%"));
    assert!(checked(json!(0), 1).contains("front gap: WRONG"));
    assert!(!checked(Value::Null, 0).contains("front gap"));
    desk.write("one.lp", "min\n a: x\n b: x\ngen\n x\nend");
    desk.run("solve one.lp --method supported --output one.json", 0);
    desk.run("check one.lp one.json", 0);
}

#[test]
fn the_flag_takes_a_share_or_a_percentage_for_the_whole_front() {
    let desk = Desk::new();
    for gap in ["0.05", "5%"] {
        let front = desk.run(&format!("solve examples/energy.lp --front-gap {gap} --format json --output f.json"), 0);
        assert!(front.json()["front_gap"].as_f64().unwrap() <= 0.05);
        desk.run("check examples/energy.lp f.json", 0);
    }
    desk.assert_refused("solve small.lp --front-gap 5", "--front-gap must be from 0 to under 1, such as 0.01 or 1%");
    desk.assert_refused("solve small.lp --front-gap 1% --objectives profit", "gap_limit");
    desk.assert_refused("solve small.lp --front-gap 1% --max-outcomes 3", "max_outcomes");
    assert!(desk.run("solve small.lp --gap-limit 0.01", 0).err.contains("--front-gap"));
}

#[test]
fn regions_side_by_side_are_drawn_as_one_band() {
    let desk = Desk::new();
    let mut front = desk.run("solve small.lp --format json", 0).json();
    let side = |step: i32| 12.0 - f64::from(step) / 50.0;
    let strip = |step| json!({"best": [side(step), -13], "worst": [side(step + 1), "Infinity"], "floor": null});
    (front["status"], front["open_regions"]) = (json!("time_limit"), (0..300).map(strip).collect());
    desk.write("strips.json", &front.to_string());
    desk.run("show strips.json --plot band.svg", 0);
    let svg = desk.read("band.svg");
    let band = svg.lines().find(|line| line.contains("class=\"open-region\"")).unwrap();
    assert!(band.matches('M').count() == 1 && band.matches('L').count() < 20, "{band}");
}
