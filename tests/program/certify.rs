//! `certify`, and `check --certificate`.

use serde_json::Value;

use crate::Desk;

/// As the first release with certificates wrote it. Every later one must accept it.
const SAMPLE: &str = include_str!("../../examples/knapsack.proof");

fn desk_with_front() -> Desk {
    let desk = Desk::new();
    desk.run("solve small.lp --output front.json", 0);
    desk
}

#[test]
fn a_certificate_is_made_and_checked_plain_or_compressed() {
    let desk = desk_with_front();
    for name in ["front.proof", "front.proof.gz", "front.proof.bz2"] {
        desk.run(&format!("certify small.lp front.json --output {name}"), 0);
        let checked = desk.run(&format!("check small.lp front.json --certificate {name}"), 0).out;
        assert!(checked.ends_with("certificate: ok, no solution is beyond the front; 5 gaps proven\n"), "{checked}");
    }
    desk.write("windows.proof", &format!("\u{feff}{}\r\n", desk.read("front.proof").replace('\n', "\r\n")));
    desk.run("check small.lp front.json --certificate windows.proof", 0);
}

#[test]
fn the_sample_of_version_1_is_accepted() {
    let desk = Desk::new();
    desk.run("solve examples/knapsack.lp --output front.json", 0);
    desk.run("check examples/knapsack.lp front.json --certificate examples/knapsack.proof", 0);
    desk.write("later.proof", &SAMPLE.replace("certificate 1", "certificate 2"));
    assert!(
        desk.run("check examples/knapsack.lp front.json --certificate later.proof", 1).out.contains("newer checker")
    );
}

#[test]
fn a_missed_solution_is_printed_and_the_other_gaps_are_certified() {
    let desk = desk_with_front();
    let mut front: Value = serde_json::from_str(&desk.read("front.json")).unwrap();
    front["outcomes"].as_array_mut().unwrap().remove(2);
    desk.write("part.json", &front.to_string());
    let out = desk.run("certify small.lp part.json --output part.proof --vipr vipr", 1).out;
    assert!(
        out.contains("gap 2 (profit >= 7, waste <= -7): the front misses a solution with profit 7, waste -7"),
        "{out}"
    );
    assert!(
        out.contains("certified: 3 of 4 gaps") && out.contains("Missed: profit 7, waste -7\n\nx  1\ny  2\n"),
        "{out}"
    );
    assert!(desk.path("vipr/gap-3.vipr").exists() && !desk.path("vipr/gap-2.vipr").exists());
    desk.run("check small.lp part.json --certificate part.proof", 3);
}

#[test]
fn a_time_limit_leaves_gaps_undecided() {
    let desk = desk_with_front();
    let out = desk.run("certify small.lp front.json --output front.proof --time-limit 0", 3).out;
    assert!(out.contains("gap 0 (profit >= 12): the time ran out"), "{out}");
    desk.run("check small.lp front.json --certificate front.proof", 3);
}

#[test]
fn a_certificate_for_less_than_the_front_claims_is_wrong() {
    let desk = Desk::new();
    desk.run("solve mixed.lp --output front.json", 0);
    assert!(
        desk.run("certify mixed.lp front.json -o front.proof", 0)
            .out
            .contains("by more than 4e-6 + 1e-6 of its value in a")
    );
    for (old, new, cause) in [
        ("row -inf 6", "row -inf 5", "other constraints"),
        ("continuous", "integer", "other columns"),
        ("minimise 10", "minimise 11", "other objectives"),
        ("segment-to", "point", "another front"),
        ("front 0", "front 0.5", "larger front gap"),
        ("margin 4e-6", "margin 1", "too wide a margin"),
    ] {
        desk.write("changed.proof", &desk.read("front.proof").replacen(old, new, 1));
        assert!(desk.run("check mixed.lp front.json --certificate changed.proof", 1).out.contains(cause), "{cause}");
    }
}

#[test]
fn what_cannot_be_certified_is_refused_by_name() {
    let desk = desk_with_front();
    desk.run("solve small.lp --method lexicographic --output one.json", 0);
    desk.run("solve small.lp --time-limit 0 --output none.json", 3);
    desk.write("semi.lp", "Minimize\n x\nSubject To\n x >= 1\nBounds\n 2 <= x <= 5\nSemi-continuous\n x\nEnd\n");
    desk.run("solve semi.lp --output semi.json", 0);
    for (arguments, code, cause) in [
        ("certify small.lp one.json", 2, "pick one objective"),
        ("certify small.lp none.json", 2, "stopped before"),
        ("certify semi.lp semi.json --vipr vipr", 2, "VIPR cannot state semi-continuous columns"),
        ("certify small.lp front.json --output front.json", 2, "would overwrite"),
        ("certify small.lp front.json --output absent/front.proof", 1, "cannot write"),
        ("check small.lp front.json --certificate absent.proof", 2, "absent.proof"),
    ] {
        assert!(desk.run(arguments, code).err.contains(cause), "{arguments}");
    }
    desk.run("certify semi.lp semi.json", 0);
}
