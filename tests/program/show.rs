//! Seeing a front, and picking a plan from it.

use serde_json::json;

use crate::Desk;

fn solved(model: &str) -> Desk {
    let desk = Desk::new();
    desk.run(&format!("solve {model} --output front.json --plot first.svg --report first.html"), 0);
    desk
}

#[test]
fn a_saved_front_is_shown_as_the_run_showed_it() {
    for model in ["small.lp", "examples/freight.lp"] {
        let desk = solved(model);
        let shown = desk.run("show front.json --format csv --plot second.svg --report second.html", 0);
        assert_eq!(shown.out, desk.run(&format!("solve {model} --format csv"), 0).out);
        assert_eq!(desk.read("second.svg"), desk.read("first.svg"));
        assert_eq!(desk.read("second.html"), desk.read("first.html"));
        assert_eq!(
            desk.run("show front.json --solutions", 0).out,
            desk.run(&format!("solve {model} --solutions"), 0).out
        );
    }
}

#[test]
fn a_plan_is_picked_by_its_value_as_shown() {
    let desk = Desk::new();
    desk.write("m.lp", "min\n cost: 0.1 x + 0.2 y\n risk: - x - 2 y\nbounds\n x <= 1\n y <= 0.3333333333333333\nend");
    assert!(desk.run("solve m.lp", 0).out.contains("-1.666666666667"));
    assert!(desk.run("solve m.lp --pick risk=-1.666666666667", 0).out.contains("cost 0.1666666666667"));
}

#[test]
fn the_plot_has_a_mark_for_each_outcome_and_end() {
    let marks = |svg: &str, class: &str| {
        let path = svg.lines().find(|line| line.starts_with(&format!("<path class=\"{class}\"")));
        path.map_or(0, |path| path.matches('M').count())
    };
    let svg = solved("small.lp").read("first.svg");
    assert_eq!(["supported", "unsupported", "knee", "segment"].map(|class| marks(&svg, class)), [3, 1, 1, 0]);
    let svg = solved("mixed.lp").read("first.svg");
    assert_eq!(["segment", "closed-end", "open-end"].map(|class| marks(&svg, class)), [1, 1, 1]);
    let desk = Desk::new();
    desk.run("solve examples/energy.lp --max-outcomes 3 --plot part.svg", 0);
    assert!(marks(&desk.read("part.svg"), "open-region") > 0);
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert_eq!(solved("examples/energy.lp").read("first.svg"), include_str!("../../docs/front.svg"));
}

#[test]
fn a_plan_is_picked_by_knee_number_or_limit() {
    let desk = solved("small.lp");
    for choice in ["knee", "2", "profit=8", "waste=-6", "2=-1.5"] {
        assert_eq!(
            desk.run(&format!("show front.json --pick {choice}"), 0).out,
            "#2: profit 10, waste -6\n\nx  2\ny  2\n"
        );
    }
    assert_eq!(desk.run("show front.json --pick 4 --format csv", 0).out, "name,value\nprofit,6\nwaste,-12\ny,3\n");
    desk.assert_refused("show front.json --pick 5", "up to 4");
    desk.assert_refused("show front.json --pick profit=12", "no point");
    desk.assert_refused("show front.json --pick price=1", "profit, waste");
}

#[test]
fn solve_picks_what_show_would_and_still_saves_the_front() {
    let desk = Desk::new();
    for (model, choice) in [("small.lp", "knee"), ("small.lp", "waste=-7 --format csv"), ("mixed.lp", "a=1 -f json")] {
        let picked = desk.run(&format!("solve {model} --output front.json --pick {choice}"), 0);
        assert_eq!(picked.out, desk.run(&format!("show front.json --pick {choice}"), 0).out);
    }
    desk.assert_refused("solve small.lp --pick price=3", "(profit, waste)");
    let ended = desk.run("solve small.lp --pick profit=12", 1);
    assert!(ended.out.contains("4 outcomes") && ended.err.contains("no point of the front is that good"));
}

#[test]
fn a_plan_can_lie_inside_a_segment() {
    let desk = solved("mixed.lp");
    let pick = |choice| {
        let plan = desk.run(&format!("show front.json --format json --pick {choice}"), 0).json();
        json!([plan["values"], plan["solution"]])
    };
    assert_eq!(pick("a=1"), json!([[1.0, 9.0], {"x": 1.0}]));
    assert_eq!(pick("b=7"), json!([[3.0, 7.0], {"x": 3.0}]));
    assert_eq!([pick("a=4"), pick("b=6")], [0; 2].map(|_| json!([[4.0, 2.0], {"z": 1.0}])));
}

#[test]
fn a_model_and_a_front_are_not_mistaken_for_each_other() {
    let desk = solved("small.lp");
    desk.assert_refused("solve front.json", "counterpoint show");
    desk.assert_refused("show small.lp", "not a saved front");
}
