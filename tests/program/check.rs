//! The `check` command.

use serde_json::{Value, json};

use crate::Desk;

/// Solves `model`, edits the front, and gives what `check` prints.
#[track_caller]
fn checked(model: &str, edit: impl FnOnce(&mut Value), flags: &str, code: i32) -> String {
    let desk = Desk::new();
    let mut front = desk.run(&format!("solve {model} --format json"), 0).json();
    edit(&mut front);
    desk.write("front.json", &front.to_string());
    desk.run(format!("check {model} front.json {flags}").trim_end(), code).out
}

fn remove(list: &mut Value, index: usize) {
    list.as_array_mut().unwrap().remove(index);
}

#[test]
fn a_true_front_passes() {
    for model in ["small.lp", "mixed.lp", "examples/energy.lp", "examples/freight.lp"] {
        for flags in ["--complete", "--complete --engine native"] {
            assert_eq!(checked(model, |_| {}, flags, 0).matches(": ok").count(), 4, "{model}");
        }
    }
}

#[test]
#[cfg(feature = "cbc")]
fn each_engine_is_credited_with_its_own_proofs() {
    assert!(checked("examples/energy.lp", |_| {}, "--complete", 0).contains("ok, Cbc "));
    // Cbc is not trusted with costs of this size.
    let desk = Desk::new();
    desk.write("huge.lp", "min\n a: 1000000001 x + 2 y\n b: 2 x + 1000000001 y\nst\n x + y = 2\ngen\n x y\nend");
    desk.run("solve huge.lp --output front.json", 0);
    let out = desk.run("check huge.lp front.json --complete --engine cbc", 0).out;
    assert!(out.contains("the native engine finds nothing in 4 gaps") && !out.contains("Cbc"), "{out}");
}

#[test]
fn a_removed_outcome_is_found_by_the_search_of_the_gaps() {
    for (index, missing) in ["profit 11, waste -1", "profit 10, waste -6", "profit 7", "profit 6"].iter().enumerate() {
        let out = checked("small.lp", |front| remove(&mut front["outcomes"], index), "--complete", 1);
        assert!(out.contains(&format!("misses a solution with {missing}")), "{out}");
    }
    assert!(checked("small.lp", |front| remove(&mut front["outcomes"], 2), "", 0).contains("not checked"));
}

#[test]
fn a_removed_outcome_is_found_among_huge_values_that_differ_by_one() {
    let desk = Desk::new();
    let objectives = "min\n a: 1000000001 x + 1000000002 y\n b: 1000000002 x + 1000000001 y";
    desk.write("huge.lp", &format!("{objectives}\nst\n x + y = 2\ngen\n x y\nend"));
    let mut front = desk.run("solve huge.lp --format json --output whole.json", 0).json();
    remove(&mut front["outcomes"], 1);
    desk.write("front.json", &front.to_string());
    assert!(desk.run("check huge.lp front.json --complete", 1).out.contains("a 2000000003, b 2000000003"));
    desk.run("check huge.lp whole.json --complete", 0);
}

#[test]
fn a_removed_or_shortened_segment_is_found() {
    assert!(checked("mixed.lp", |front| remove(&mut front["segments"], 0), "--complete", 1).contains("misses"));
    let shorten = |front: &mut Value| {
        front["segments"][0]["to"] = json!([3, 7]);
        front["segments"][0]["to_solution"] = json!({"x": 3});
    };
    assert!(checked("mixed.lp", shorten, "--complete", 1).contains("between #1 and #2"));
}

#[test]
fn a_falsified_outcome_is_caught() {
    let cases = [
        (json!([10, -7]), json!({"x": 2, "y": 2}), "waste is stated as -7, but the solution gives -6"),
        (json!([9, -11]), json!({"x": 1, "y": 3}), "row stock is 10, beyond its bound of 9"),
        (json!([8.5, -6.5]), json!({"x": 1.5, "y": 2}), "column x is 1.5, not a whole number"),
        (json!([3, -13]), json!({"x": -1, "y": 3}), "column x is -1, beyond its bound of 0"),
        (json!([8, -2]), json!({"x": 2, "y": 1}), "dominates"),
        (json!([10, -6]), json!({"x": 2, "y": 2}), "repeats"),
    ];
    for (values, solution, fault) in cases {
        let falsify = |front: &mut Value| {
            front["outcomes"][2]["values"] = values;
            front["outcomes"][2]["solution"] = solution;
        };
        let out = checked("small.lp", falsify, "", 1);
        assert!(out.contains(fault), "{out}");
    }
}

#[test]
fn a_false_mark_is_caught() {
    assert!(checked("small.lp", |front| front["outcomes"][2]["supported"] = true.into(), "", 1).contains("supported"));
    assert!(checked("small.lp", |front| front["status"] = "infeasible".into(), "", 1).contains("there are outcomes"));
    assert!(checked("mixed.lp", |front| front["segments"][0]["to_open"] = false.into(), "", 1).contains("dominates"));
}

#[test]
fn a_search_that_runs_out_of_time_decides_nothing() {
    assert!(checked("examples/energy.lp", |_| {}, "--complete --time-limit 0", 3).contains("UNDECIDED"));
}

#[test]
fn the_front_of_another_model_is_refused() {
    let desk = Desk::new();
    desk.run("solve small.lp --output front.json", 0);
    desk.assert_refused("check mixed.lp front.json", "another model");
    assert!(desk.run("check small.lp front.json --sense max", 1).err.contains("--sense"));
}

#[test]
fn sets_indicators_and_semi_continuous_columns_are_checked() {
    let desk = Desk::new();
    let model = |rows: &str, rest: &str| {
        format!("max\n a: x + z\n b: y\nst\n x + y <= 4\n{rows}\nbounds\n x <= 3\n y <= 3\n{rest}\nbin\n z\nend")
    };
    desk.write("plain.lp", &model("", ""));
    desk.run("solve plain.lp --output plain.json", 0);
    let cases = [
        (model("", "sos\n s: S1:: x:1 y:2"), "set 's' does not allow both x and y"),
        (model(" on: z = 1 -> y <= 2", ""), "row on is 3"),
        (model("", " x >= 2\nsemi\n x"), "column x is 1"),
    ];
    for (text, fault) in cases {
        desk.write("m.lp", &text);
        assert!(desk.run("check m.lp plain.json", 1).out.contains(fault), "{text}");
        desk.run("solve m.lp --checkpoint own.json", 0);
        desk.run("solve m.lp --checkpoint own.json --method supported", 0);
        assert!(desk.run("check m.lp own.json --complete", 0).out.contains("status: ok, complete"));
        desk.assert_refused("solve plain.lp --checkpoint own.json", "another model");
        desk.write("own.json", "");
    }
}

#[test]
fn a_row_with_no_name_has_the_index_that_a_conflict_gives_it() {
    let falsify = |front: &mut Value| front["outcomes"][0]["solution"] = json!({"x": 1, "z": 1});
    let out = checked("mixed.lp", falsify, "", 1);
    assert!(out.contains("row 0 is 7"), "{out}");
}

#[test]
fn a_penalty_that_is_not_paid_hides_no_missing_segment() {
    let desk = Desk::new();
    let costs = "min\n a: 0.002 coal + 0.003 wind + 1e9 unmet\n b: 5 coal + wind";
    desk.write("penalty.lp", &format!("{costs}\nst\n coal + wind + unmet >= 100\nbounds\n wind <= 60\nend"));
    let mut front = desk.run("solve penalty.lp --format json --output whole.json", 0).json();
    remove(&mut front["segments"], 0);
    desk.write("front.json", &front.to_string());
    assert!(desk.run("check penalty.lp front.json --complete", 1).out.contains("the front misses a solution"));
    desk.run("check penalty.lp whole.json --complete", 0);
}

#[test]
fn solve_check_and_describe_say_when_a_number_is_read_as_a_fraction() {
    let (desk, warning) = (Desk::new(), "0.1428571 in row 'week' is read as 1/7");
    desk.write("week.lp", "min\n a: x + on\n b: - on\nst\n week: 0.1428571 x >= 5000\nbin\n on\nend");
    assert!(desk.run("solve week.lp", 0).out.contains(warning));
    assert!(desk.run("solve week.lp --format csv", 0).err.contains(warning));
    desk.run("solve week.lp --output front.json", 0);
    assert!(desk.run("check week.lp front.json", 0).out.contains(warning));
    assert!(desk.run("describe week.lp", 0).out.contains(warning));
}
