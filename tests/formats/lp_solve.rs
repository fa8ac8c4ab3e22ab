//! lp_solve's LP format.

use counterpoint::Sense::Maximise;

use crate::{INFINITY, assert_refused, assert_warned, columns, entries, objectives, read, rows};

/// `statements` begin on line 4.
fn with(statements: &str) -> String {
    format!("/* The aim;\n in brief */ max: 3x + 2 y[1] - 4; // a remark\nroom: x + y[1] <= 9;\n{statements}\n")
}

#[test]
fn a_row_may_have_columns_and_constants_on_both_sides() {
    let model = read(with("room: >= 1;\n3 x + 2 >= 2 * y[1] - 4 + x;\nband: +4 >= x - y[1] + 1 >= 1;\nx + x = 2;"));
    assert_eq!(objectives(&model), [("", Maximise, &[3.0, 2.0][..], -4.0)]);
    assert_eq!(rows(&model), [("room", 1.0, 9.0), ("R2", -6.0, INFINITY), ("band", 0.0, 3.0), ("R4", 2.0, 2.0)]);
    assert_eq!(entries(&model), [&[(0, 1.0), (1, 2.0), (2, 1.0), (3, 2.0)][..], &[(0, 1.0), (1, -2.0), (2, -1.0)]]);
}

#[test]
fn one_column_with_no_label_is_a_bound() {
    let cases = [
        ("x >= -2;", -2.0, INFINITY, false),
        ("-2 x + 1 >= -5;", 0.0, 3.0, false),
        ("-5 <= x <= 5;", -5.0, 5.0, false),
        ("x = -3;", -3.0, -3.0, false),
        ("x >= -1e30; 3 >= x;", -INFINITY, 3.0, false),
        ("x >= -Inf;", -INFINITY, INFINITY, false),
        ("free x;", -INFINITY, INFINITY, false),
        ("int y[1], x;", 0.0, INFINITY, true),
        ("bin x;", 0.0, 1.0, true),
        ("labelled: x >= -2;", 0.0, INFINITY, false),
    ];
    for (text, lower, upper, integer) in cases {
        assert_eq!(columns(&read(with(text)))[0], ("x", lower, upper, integer), "{text}");
    }
    assert_warned(&with("int z;"), "'z' is in no objective");
}

#[test]
fn a_fault_is_refused_with_its_line_and_cause() {
    let cases = [
        ("x <= 4", "cut off"),
        ("x <= 4 int x;", "semicolon"),
        ("x <= 1,5;", "decimal comma"),
        ("x <= ;", "a number or a column"),
        ("1 <= x >= 0;", "range"),
        ("other: >= 1;", "earlier row"),
        ("room: x >= 1;", "twice"),
        ("min: x;", "one objective"),
        ("1e999 x + y <= 1;", "infinite"),
        ("itn x;", "int, bin or free"),
        ("sos2 s: x:1, y:2;", "SOS"),
        ("/* x <= 1;", "'/*'"),
    ];
    cases.into_iter().for_each(|(text, cause)| assert_refused(&with(text), 4, cause));
}
