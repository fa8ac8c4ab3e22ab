//! `describe`, and what `solve` says of a model with no front.

use crate::Desk;

#[test]
fn a_conflict_and_a_ray_go_to_standard_error_by_name() {
    let desk = Desk::new();
    desk.write("m.lp", "min\n a: x\n b: y\nst\n spare: y <= 9\n \"odd\": 2 x + y = 3\n y = 2\ngen\n x\nend");
    let ended = desk.run("solve m.lp --format json --pick knee", 4);
    assert_eq!(ended.json()["status"], "infeasible");
    assert!(ended.err.ends_with("\n  row '\"odd\"': 2 x + y = 3\n  row 2: y = 2\n"), "{}", ended.err);
    desk.write("m.lp", "min\n cost: x\n risk: w - y\nst\n y - 2 x <= 1\nend");
    let ray =
        "Objective 'risk' improves without limit, as no constraint stops this step:\n  x up by 0.5\n  y up by 1\n";
    assert!(desk.run("solve m.lp", 4).err.ends_with(ray));
}

#[test]
fn describe_warns_once_of_each_kind_of_doubt() {
    let desk = Desk::new();
    assert!(!desk.run("describe small.lp", 0).out.contains("warning"));
    let rows = "link: x - 1e7 z <= 0\n link: y - 1e8 z <= 0\n mix: x + 1e-7 y <= 1e12\n none: 0 x >= 0";
    let bounds = "0.2 <= n <= 0.8\n s >= 2\n x <= 1e15";
    desk.write(
        "m.lp",
        &format!("min\n a: x + s\n b: 2 x + 2 s\nst\n {rows}\nbounds\n {bounds}\nbin\n z\ngen\n n\nsemi\n s\nend"),
    );
    let out = desk.run("describe m.lp", 0).out;
    let expected = [
        "never pull apart",
        "row 'link' has a big-M of 10000000 on column 'z'",
        "(1 more like it)",
        "row 'mix' has coefficients from 1e-7 to 1",
        "row 'none' has no coefficients",
        "name of an earlier row",
        "column 'n' has no value",
        "column 'x' has a bound of over 1e9",
        "column 's' has no bound",
    ];
    assert!(expected.iter().all(|warning| out.contains(warning)), "{out}");
}

#[test]
fn a_long_conflict_is_offered_whole() {
    let desk = Desk::new();
    let steps: String = (0..60).map(|at| format!(" step{at}: x{} - x{at} >= 1\n", at + 1)).collect();
    desk.write("m.lp", &format!("min\n x0\nst\n{steps} top: x60 + a + b + c + d + e + last <= 59\nend"));
    let brief = desk.run("solve m.lp", 4).err;
    assert!(brief.ends_with("  and 18 more\n--conflict FILE saves the whole list.\n"), "{brief}");
    desk.run("solve m.lp --conflict why.txt", 4);
    let whole = desk.read("why.txt");
    assert!(whole.lines().count() == 1 + 68 && whole.contains("e + last <= 59") && whole.contains("step59"), "{whole}");
    desk.assert_refused("solve m.lp --conflict m.lp", "overwrite");
    desk.run("solve small.lp --conflict none.txt", 0);
    assert!(!desk.path("none.txt").exists());
}
