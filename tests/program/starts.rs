//! `--start`.

use crate::{Desk, SMALL, values};

#[test]
fn all_that_the_program_writes_with_solutions_is_a_start() {
    let desk = Desk::new();
    for (model, count) in [("small.lp", 4), ("mixed.lp", 3), ("examples/freight.lp", 8)] {
        for name in ["front.json", "front.json.gz", "front.csv", "front.txt"] {
            desk.run(&format!("solve {model} --solutions --output {name}"), 0);
            let ended = desk.run(&format!("solve {model} --start {name}"), 0);
            assert_eq!(ended.out.lines().last(), desk.run(&format!("solve {model}"), 0).out.lines().last());
            assert_eq!(ended.err, format!("Starts: {count} taken, 0 repaired, 0 rejected.\n"), "{model} {name}");
        }
        for format in ["table", "csv", "json"] {
            desk.write(format, &desk.run(&format!("show front.json --pick 1 --format {format}"), 0).out);
        }
        let ended = desk.run(&format!("solve {model} --start table --start csv --start json"), 0);
        assert_eq!(ended.err, "Starts: 3 taken, 0 repaired, 0 rejected.\n", "{model}");
    }
}

#[test]
fn a_front_of_a_changed_model_is_repaired_and_nothing_of_it_is_trusted() {
    let desk = Desk::new();
    desk.run("solve small.lp --output old.json", 0);
    desk.write(
        "new.lp",
        &SMALL.replace("x + 3 y <= 9", "x + 3 y - z <= 7\nBounds\n z <= 1").replace("y\nEnd", "y z\nEnd"),
    );
    let ended = desk.run("solve new.lp --start old.json --format json", 0);
    assert_eq!(values(&ended.json()), values(&desk.run("solve new.lp --format json", 0).json()));
    assert!(ended.err.starts_with("Starts: 2 taken, 2 repaired, 0 rejected.\n"), "{}", ended.err);
    assert!(ended.err.contains("repaired old.json, outcome 4: row 'stock' is 9, over its limit of 7"), "{}", ended.err);
    desk.write("renamed.lp", &SMALL.replace(" y", " w"));
    assert!(desk.run("solve renamed.lp --start old.json", 0).err.contains("no such column: 'y'"));
}

#[test]
fn a_run_with_no_time_returns_its_starts() {
    let desk = Desk::new();
    let whole = desk.run("solve examples/energy.lp --format json --output front.json", 0).json();
    let front = desk.run("solve examples/energy.lp --start front.json --time-limit 0 --format json", 3).json();
    assert_eq!(values(&front), values(&whole));
    assert_eq!(front["outcomes"][5]["proven"], false);
}

#[test]
fn a_file_that_is_no_start_is_refused() {
    let desk = Desk::new();
    desk.run("solve small.lp --output bare.csv", 0);
    desk.write("plan.sol", "x 1\ny two\n");
    desk.assert_refused("solve small.lp --start bare.csv", "--solutions");
    desk.assert_refused("solve small.lp --start plan.sol", "plan.sol:2: for 'y'");
    desk.assert_refused("solve small.lp --start absent.sol", "absent.sol: cannot read");
    desk.assert_refused("solve small.lp --start small.lp", "small.lp");
    desk.assert_refused("solve small.lp --start -", "standard input");
}
