//! What `solve` prints, and how it exits.

use serde_json::json;

use crate::{Desk, Ended, SMALL, values};

#[test]
fn the_table_marks_each_outcome_and_ends_with_the_status() {
    let ended = Desk::new().run("solve small.lp --solutions", 0);
    let expected = "\
#  profit (max)  waste (min)  kind             solution
1            11           -1  supported        x=3 y=1
2            10           -6  supported, knee  x=2 y=2
3             7           -7  unsupported      x=1 y=2
4             6          -12  supported        y=3

The front is complete: 4 outcomes.
";
    assert_eq!((&*ended.out, &*ended.err), (expected, ""));
}

#[test]
fn csv_has_the_objectives_first_in_digits_that_read_back() {
    let desk = Desk::new();
    desk.write("real.lp", "min\n a: 0.1234567890123456 x\n b: -1e-9 x\nbin\n x\nend");
    let out = desk.run("solve real.lp --format csv --solutions --threads 1", 0).out;
    let lines: Vec<Vec<_>> = out.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(lines[0], ["a", "b", "supported", "proven", "weight_low", "weight_high", "segment", "open", "x"]);
    assert_eq!((lines.len(), &lines[1][..4], lines[1][8]), (3, &["0", "0", "true", "true"][..], "0"));
    assert_eq!((&lines[2][..2], lines[2][8]), (&["0.1234567890123456", "-1e-9"][..], "1"));
}

#[test]
fn json_has_the_solutions_by_name() {
    let front = Desk::new().run("solve small.lp --format json", 0).json();
    assert_eq!(values(&front), [[11.0, -1.0], [10.0, -6.0], [7.0, -7.0], [6.0, -12.0]]);
    assert_eq!(json!([front["version"], front["status"], front["gap"]]), json!([1, "complete", 0]));
    assert_eq!(json!([front["segments"], front["open_regions"]]), json!([[], []]));
    let [third, fourth] = [2, 3].map(|index| &front["outcomes"][index]);
    assert_eq!(json!([third["supported"], third["proven"], fourth["solution"]]), json!([false, true, {"y": 3}]));
    assert_eq!(third["weight_range"][0], fourth["weight_range"][1]);
    assert!(front["statistics"]["subproblems"].as_u64() > Some(0));
}

#[test]
fn segments_are_in_every_format() {
    let desk = Desk::new();
    let front = desk.run("solve mixed.lp --format json", 0).json();
    assert_eq!(values(&front), [[4.0, 2.0]]);
    let segment = json!({
        "from": [0, 10], "to": [4, 6], "from_open": false, "to_open": true, "proven": true,
        "from_solution": {}, "to_solution": {"x": 4},
    });
    assert_eq!(front["segments"], json!([segment]));
    assert!(
        desk.run("solve mixed.lp --format csv", 0).out.contains("\n0,10,,true,,,1,false\n4,6,,true,,,1,true\n4,2,")
    );
    assert!(desk.run("solve mixed.lp", 0).out.contains("6  segment to, open\n"));
}

#[test]
fn names_stay_text() {
    let desk = Desk::new();
    desk.write("names.mps", "ROWS\n N =1+1\n N a,\"b\nCOLUMNS\n @x\\ =1+1 1 a,\"b -1\nBOUNDS\n BV @x\\\nENDATA");
    let csv = desk.run("solve names.mps --format csv --solutions", 0).out;
    assert!(csv.starts_with("\"'=1+1\",\"a,\"\"b\",supported") && csv.contains(",\"'@x\\\"\n"), "{csv}");
    assert_eq!(desk.run("solve names.mps --format json", 0).json()["outcomes"][1]["solution"], json!({"@x\\": 1}));
}

#[test]
fn objectives_and_senses_can_be_chosen() {
    let desk = Desk::new();
    let solve = |flags| desk.run(&format!("solve small.lp --format json {flags}"), 0).json();
    assert_eq!(values(&solve("--objectives stock,1 --sense min,max"))[..2], [[0.0, 0.0], [1.0, 3.0]]);
    let single = solve("--objectives waste");
    assert_eq!((values(&single), &single["status"]), (vec![vec![-12.0]], &json!("optimal")));
    desk.write("wide.lp", &format!("min\n{}end", String::from_iter(('a'..='m').map(|name| format!(" {name}: x\n")))));
    desk.assert_refused("solve wide.lp", "up to 12 with --objectives A,B,C\n  1  a\n  2  b\n  3  c");
}

#[test]
fn a_model_may_come_compressed_on_standard_input() {
    let desk = Desk::new();
    let piped = desk.shell("counterpoint convert small.lp small.mps.gz && counterpoint solve - < small.mps.gz");
    assert_eq!(piped.with_code(0).out, desk.run("solve small.lp", 0).out);
}

#[test]
fn a_model_with_no_front_exits_4() {
    let desk = Desk::new();
    for (constraint, status) in [("x <= -1", "infeasible"), ("x >= 1", "unbounded")] {
        desk.write("none.lp", &format!("min\n a: x\n b: -x\nst\n {constraint}\ngen\n x\nend"));
        let ended = desk.run("solve none.lp --format json", 4);
        assert!(ended.json()["status"] == status && ended.err.contains(status), "{ended:?}");
    }
}

#[test]
fn bad_usage_or_input_exits_2_with_the_cause() {
    let desk = Desk::new();
    desk.write("comma.lp", &SMALL.replace("<= 7", "<= 7,5"));
    desk.assert_refused("solve comma.lp", "comma.lp:7: '7,5' has a decimal comma");
    desk.assert_refused("solve missing.lp", "missing.lp: cannot read");
    desk.assert_refused("solve examples", "examples: cannot read");
    desk.assert_refused("solve -", "standard input: the file is empty");
    desk.assert_refused("solve small.lp --time-limit -1", "--time-limit must be 0 or more");
    desk.assert_refused("solve small.lp --threads two", "--threads must be a whole number");
    desk.assert_refused("solve small.lp --weights 1,2", "--method weighted-sum");
    desk.assert_refused("solve small.lp --method magic", "triangles");
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let (desk, (reader, writer)) = (Desk::new(), std::io::pipe().unwrap());
    drop(reader);
    let ended = Ended::from(desk.command("solve small.lp").stdout(writer).output().unwrap());
    assert_eq!(ended.with_code(0).err, "");
}

#[test]
fn a_name_that_promises_other_content_is_refused_before_the_solve() {
    let desk = Desk::new();
    let cases = [
        ("solve small.lp --output", "x.xlsx x.html x.PNG x.pdf x.csv.xz x.xls.gz"),
        ("solve small.lp --plot", "x.png x.pdf x.html"),
        ("solve small.lp --report", "x.pdf x.svg"),
        ("solve small.lp --checkpoint", "x.csv"),
        ("convert small.lp --to lp", "x.json x.lp.zip"),
    ];
    for (command, names) in cases {
        for name in names.split(' ') {
            desk.assert_refused(&format!("{command} {name}"), "end the name in");
            assert!(!desk.path(name).exists(), "{name}");
        }
    }
    desk.run("solve small.lp --output run.out --checkpoint run.ckpt --plot picture --report x.HTM.gz", 0);
    desk.assert_refused("show run.out --plot x.png", "end the name in .svg");
}
