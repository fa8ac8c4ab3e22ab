//! Three objectives or more.

use serde_json::{Value, json};

use crate::{Desk, values};

/// Takes two of five items, whose values in `a`, `b` and `c` are these. The last objective is maximised.
const ITEMS: [[f64; 3]; 5] = [[1.0, 9.0, 2.0], [8.0, 1.0, 3.0], [9.0, 8.0, 9.0], [4.0, 4.0, 5.0], [6.0, 6.0, 6.0]];

fn desk() -> Desk {
    let column = |([a, b, c], j): (&[f64; 3], usize)| format!(" x{j} a {a} b {b}\n x{j} c {c} two 1\n");
    let columns = String::from_iter(ITEMS.iter().zip(1..).map(column));
    let rows = "ROWS\n N a\n N b\n N c 1 -1 0 0\n E two";
    let desk = Desk::new();
    desk.write(
        "m.mps",
        &format!(
            "NAME m\n{rows}\nCOLUMNS\n M 'MARKER' 'INTORG'\n{columns} M 'MARKER' 'INTEND'\nRHS\n R two 2\nENDATA\n"
        ),
    );
    desk
}

fn enumerated() -> Vec<Vec<f64>> {
    let pairs = (0..ITEMS.len()).flat_map(|i| (0..i).map(move |j| [0, 1, 2].map(|k| ITEMS[i][k] + ITEMS[j][k])));
    let is_dominated = |z: &[f64; 3]| pairs.clone().any(|y| y != *z && y[0] <= z[0] && y[1] <= z[1] && y[2] >= z[2]);
    let mut front = Vec::from_iter(pairs.clone().filter(|z| !is_dominated(z)).map(Vec::from));
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front
}

#[test]
fn every_format_gives_the_front_of_enumeration() {
    let desk = desk();
    for name in ["m.lp", "m.mof.json", "again.mps"] {
        desk.run(&format!("convert m.mps {name}"), 0);
        let front = desk.run(&format!("solve {name} --format json"), 0).json();
        assert_eq!((values(&front), &front["version"]), (enumerated(), &json!(2)), "{name}");
    }
    assert!(
        desk.run("solve m.mps --format csv", 0)
            .out
            .starts_with("a,b,c,supported,proven,weight_low,weight_high,segment,open\n5,13,7,true,true,,,,\n")
    );
    assert_eq!(desk.run("solve m.mps --objectives c,a --format json", 0).json()["version"], 1);
    let weighted = desk.run("solve m.mps --objectives c,b,a --method weighted-sum --weights 9,1,1 --format json", 0);
    assert_eq!(values(&weighted.json()), [[15.0, 14.0, 15.0]]);
    desk.assert_refused("solve m.mps --method epsilon", "only for two objectives");
}

#[test]
fn a_checkpoint_resumes() {
    let desk = desk();
    desk.run("solve m.mps --checkpoint run.json --max-outcomes 3", 0);
    assert_eq!(values(&desk.run("solve m.mps --checkpoint run.json --format json", 0).json()), enumerated());
}

#[test]
fn a_plan_is_picked_by_limits_on_several_objectives() {
    let desk = desk();
    desk.run("solve m.mps --output front.json", 0);
    let pick =
        |choice: &str| desk.run(&format!("show front.json --format json --pick {choice}"), 0).json()["values"].clone();
    assert_eq!(pick("a=13,b=12"), json!([13.0, 12.0, 14.0]));
    assert_eq!(pick("c=9,b=10,a=14"), json!([10.0, 10.0, 11.0]));
    assert_eq!(pick("a=9"), json!([9.0, 10.0, 5.0]));
    // Its shortfalls are 7/12, 0 and 7/10. Those of (10, 10, 11) sum to a little more.
    assert_eq!(pick("knee"), json!([12.0, 5.0, 8.0]));
    desk.assert_refused("show front.json --pick a=5,b=5", "no point");
    desk.assert_refused("show front.json --pick a=5,a=6", "two limits");
    desk.assert_refused("show front.json --pick a=5,d=6", "not 'd'");
    assert!(desk.run("solve small.lp --pick profit=7,waste=-6", 0).out.starts_with("#3: profit 7, waste -7"));
    desk.run("solve small.lp --pick profit=7,waste=-8", 1);
}

#[test]
fn check_finds_what_is_missing_dominated_or_wrongly_marked() {
    let desk = desk();
    let front = desk.run("solve m.mps --format json", 0).json();
    let check = |edit: &dyn Fn(&mut Vec<Value>), code| {
        let mut edited = front.clone();
        edit(edited["outcomes"].as_array_mut().unwrap());
        desk.write("front.json", &edited.to_string());
        desk.run("check m.mps front.json --complete", code).out
    };
    assert!(check(&|_| {}, 0).contains("completeness: ok"));
    for (index, point) in enumerated().iter().enumerate() {
        let missing = format!("misses a solution with a {}, b {}, c {}", point[0], point[1], point[2]);
        assert!(check(&|outcomes| drop(outcomes.remove(index)), 1).contains(&missing), "{missing}");
    }
    let repeated = check(&|outcomes| outcomes.insert(0, outcomes[0].clone()), 1);
    assert!(repeated.contains("#1 dominates or repeats #2"), "{repeated}");
    let marked = check(&|outcomes| outcomes.iter_mut().for_each(|outcome| outcome["supported"] = true.into()), 1);
    let unsupported = front["outcomes"].as_array().unwrap().iter().filter(|outcome| outcome["supported"] == false);
    assert_eq!(marked.matches("marked supported, and is not").count(), unsupported.count(), "{marked}");
}

#[test]
fn check_proves_a_front_gap_again() {
    let desk = desk();
    let mut front = desk.run("solve m.mps --format json", 0).json();
    // Without (5, 13, 7), the nearest in `a` is 7, which is 2/7 too much.
    front["outcomes"].as_array_mut().unwrap().remove(0);
    front["status"] = "time_limit".into();
    for (gap, verdict) in [(0.29, "front gap: ok"), (0.28, "front gap: WRONG")] {
        front["front_gap"] = gap.into();
        desk.write("front.json", &front.to_string());
        let out = desk.run("check m.mps front.json --complete", 1).out;
        assert!(out.contains(verdict), "{out}");
    }
    assert!(desk.run("check m.mps front.json", 0).out.contains("front gap: not checked"));
}

#[test]
fn fronts_are_overlaid_and_drawn() {
    let desk = desk();
    desk.run("solve m.mps --output all.json --plot all.svg", 0);
    let picture = desk.read("all.svg");
    assert_eq!(
        (picture.matches("class=\"cell\"").count(), picture.matches("<path d=").count()),
        (3, enumerated().len())
    );
    desk.write("worse.mps", &desk.read("m.mps").replace("x3 c 9", "x3 c 8.5"));
    desk.run("solve worse.mps --output worse.json", 0);
    let csv = desk.run("show all.json worse.json --format csv --plot both.svg", 0).out;
    assert!(csv.lines().any(|line| line.contains(",13,12,13.5,") && line.ends_with("true")), "{csv}");
    assert!(csv.lines().skip(1).all(|line| line.ends_with("true") == line.contains(".5,")), "{csv}");
    desk.run("solve m.mps --objectives b,a,c --output swapped.json", 0);
    desk.assert_refused("show all.json swapped.json", "same two objectives or more");
}

#[test]
fn names_stay_text_in_the_panels() {
    let desk = desk();
    desk.write("odd.mps", &desk.read("m.mps").replace(" b ", " =<b>\" ").replace(" b\n", " =<b>\"\n"));
    desk.run("solve odd.mps --plot odd.svg", 0);
    let picture = desk.read("odd.svg");
    assert!(picture.contains(">=&lt;b&gt;&quot; (min)<") && !picture.contains("<b>"));
}
