//! MPS, as its many writers have it.

use counterpoint::Sense::{Maximise, Minimise};

use crate::{
    INFINITY, assert_refused, assert_warned, columns, entries, objectives, read, read_with_warnings, rows, senses,
};

/// Seven lines, to which a test adds sections.
const START: &str = "NAME t\nROWS\n N cost\n L cap\nCOLUMNS\n x cost 1 cap 2\n y cap 3\n";

fn with(sections: &str) -> String {
    format!("{START}{sections}\nENDATA\n")
}

#[test]
fn each_n_row_is_an_objective_whose_right_hand_side_is_minus_its_constant() {
    let model = read(
        "* A comment\nNAME plan\nROWS\n N cost\n G need\n N risk\n E mix\nCOLUMNS\n x cost 1D3 need 2\n* Another\n \
         x risk -.5\n y mix +1.5d-1 $ a remark\nRHS\n b cost 7 need 4\n b risk -2\nENDATA",
    );
    assert_eq!(model.name(), "plan");
    assert_eq!(objectives(&model), [("cost", Minimise, &[1e3, 0.0][..], -7.0), ("risk", Minimise, &[-0.5, 0.0], 2.0)]);
    assert_eq!(rows(&model), [("need", 4.0, INFINITY), ("mix", 0.0, 0.0)]);
    assert_eq!(entries(&model), [[(0, 2.0)], [(1, 0.15)]]);
}

#[test]
fn the_fixed_form_has_names_with_spaces_and_blank_fields() {
    let model = read(
        "\
NAME          two words
ROWS
 N  my cost
 L  row 1
COLUMNS
    MARKER 1  'MARKER'                 'INTORG'
    item a    my cost             1.   row 1               2.
    MARKER 2  'MARKER'                 'INTEND'
    item b    my cost              3
              row 1                4
RHS
              row 1                5
BOUNDS
 UP           item a               6
 MI BND 1     item b
ENDATA",
    );
    assert_eq!(columns(&model), [("item a", 0.0, 6.0, true), ("item b", -INFINITY, INFINITY, false)]);
    assert_eq!(objectives(&model), [("my cost", Minimise, &[1.0, 3.0][..], 0.0)]);
    assert_eq!((rows(&model), entries(&model)[1]), (vec![("row 1", -INFINITY, 5.0)], &[(0, 4.0)][..]));
}

#[test]
fn every_bound_type_works_with_and_without_a_set_name() {
    let cases = [
        ("UP B x 4", 0.0, 4.0, false),
        ("UP B x 0", 0.0, 0.0, false),
        ("UP B x 1e30", 0.0, INFINITY, false),
        ("LO B x -4", -4.0, INFINITY, false),
        ("LO B x -Inf", -INFINITY, INFINITY, false),
        ("FX B x -4", -4.0, -4.0, false),
        ("FR B x", -INFINITY, INFINITY, false),
        ("MI B x", -INFINITY, INFINITY, false),
        ("PL B x", 0.0, INFINITY, false),
        ("BV B x", 0.0, 1.0, true),
        ("BV B x 1.0", 0.0, 1.0, true),
        ("LI B x 2", 2.0, INFINITY, true),
        ("UI B x 9", 0.0, 9.0, true),
        ("UP B x -4", -INFINITY, -4.0, false),
        ("LO B x 0\n UP B x -4", 0.0, -4.0, false),
        ("UP B x -4\n LO B x -9", -9.0, -4.0, false),
    ];
    for (records, lower, upper, integer) in cases {
        for records in [records.into(), records.replace(" B ", " ")] {
            assert_eq!(
                columns(&read(with(&format!("BOUNDS\n {records}"))))[0],
                ("x", lower, upper, integer),
                "{records}"
            );
        }
    }
    assert!(read_with_warnings(with("BOUNDS\n UP B x -4")).warnings[0].contains("negative upper bound"));
}

#[test]
fn an_integer_column_is_binary_only_if_it_has_no_bounds() {
    let model = read(
        "ROWS\n N c\nCOLUMNS\n M 'MARKER' 'INTORG'\n a c 1\n b c 1\n d c 1\n M 'MARKER' 'INTEND'\n e c 1\nBOUNDS\n \
         LO B b 0\n PL B d\nENDATA",
    );
    let uppers: Vec<_> = columns(&model).iter().map(|column| (column.2, column.3)).collect();
    assert_eq!(uppers, [(1.0, true), (INFINITY, true), (INFINITY, true), (INFINITY, false)]);
}

#[test]
fn only_an_equality_heeds_the_sign_of_its_range() {
    let cases = [("L", -0.2, -0.1, 0.1), ("G", -0.2, 0.1, 0.3), ("E", -0.2, -0.1, 0.1), ("E", 0.2, 0.1, 0.3)];
    for (kind, range, lower, upper) in cases {
        let text = with(&format!("RHS\n cap 0.1\nRANGES\n R cap {range}")).replace(" L ", &format!(" {kind} "));
        assert_eq!(rows(&read(text)), [("cap", lower, upper)], "{kind} {range}");
    }
}

#[test]
fn the_sense_is_read_wherever_writers_put_it() {
    let body = "ROWS\n N a\n N b\nCOLUMNS\n x a 1\nENDATA";
    let heads = ["NAME\nOBJSENSE\n MAX", "NAME\nOBJSENSE MAX", "OBJSENSE\nMAXIMIZE\nNAME t", "*SENSE:Maximize\nNAME t"];
    for head in heads {
        assert_eq!(senses(&read(format!("{head}\n{body}"))), [Maximise, Maximise], "{head}");
    }
    let weighted = body.replace("N a", "N  a 2 1 0 0").replace("N b", "N  b 1 -0.5 1e-06 0");
    assert_eq!(senses(&read(&weighted)), [Minimise, Maximise]);
    assert_eq!(senses(&read(format!("OBJSENSE MAX\n{weighted}"))), [Maximise, Minimise]);
}

#[test]
fn objname_picks_the_only_objective() {
    let model = read("NAME\nOBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA");
    assert_eq!(objectives(&model), [("b", Minimise, &[2.0][..], 0.0)]);
    assert_eq!(rows(&model), [("a", -INFINITY, INFINITY)]);
}

#[test]
fn a_file_from_glpk_has_the_other_sign_of_constant_and_no_sense() {
    let file = read_with_warnings(format!("* Format:     Free MPS\n{}", with("RHS\n R cost 5")));
    assert_eq!(file.model.objectives()[0].constant, 5.0);
    assert!(file.warnings.iter().any(|warning| warning.contains("minimised")));
    let pyomo = read_with_warnings(format!("* Source: Pyomo MPS Writer\n* Format: Free MPS\n{}", with("")));
    assert_eq!(pyomo.warnings, [""; 0]);
}

#[test]
fn a_file_from_lp_solve_has_the_constant_of_the_minimised_objective() {
    let text = format!("*<meta creator='lp_solve v5.5'>\n*\n{}", with("RHS\n R cost 5"));
    assert_eq!(objectives(&read(&text)), [("cost", Minimise, &[1.0, 0.0][..], 5.0)]);
    let fixed = text.replace("*\n", "*<meta origsense='MAX'>\n");
    assert_eq!(objectives(&assert_warned(&fixed, "negated back")), [("cost", Maximise, &[-1.0, 0.0][..], -5.0)]);
    let free = fixed.replace("ROWS", "OBJSENSE\n MAX\nROWS");
    assert_eq!(objectives(&read(free)), [("cost", Maximise, &[1.0, 0.0][..], -5.0)]);
}

#[test]
fn objectives_that_cplex_may_have_negated_in_part_get_a_warning() {
    let text = "* ENCODING=ISO-8859-1\nNAME\nROWS\n N a 0 1 0 0\n N b 0 1 0 0\nCOLUMNS\n x a -3 b 2\nENDATA";
    assert_warned(text, "export it as LP");
    for plain in [text.replace("-3", "3"), text.replace("ROWS", "OBJSENSE MIN\nROWS"), text.replace("* ENC", "* ")] {
        assert_eq!(read_with_warnings(plain).warnings, [""; 0]);
    }
}

#[test]
fn an_indented_record_may_begin_with_a_star() {
    let file = read_with_warnings(
        "OBJNAME\n *OBJ*\nROWS\n * the rows\n N *OBJ*\n L cap\n G *low\nCOLUMNS\n *M* 'MARKER' 'INTORG'\n *x *OBJ* 2 cap 1\n \
         * x cap 9\nRHS\n *RHS* cap 8\n *low 3\n * week 3\n *a remark\n*RHS cap 1\nRANGES\n *RNG* cap 2\nBOUNDS\n UP *BND* *x 7\nENDATA",
    );
    assert_eq!(rows(&file.model), [("cap", 6.0, 8.0), ("*low", 3.0, INFINITY)]);
    assert_eq!(columns(&file.model), [("*x", 0.0, 7.0, true)]);
    assert_eq!(objectives(&file.model), [("*OBJ*", Minimise, &[2.0][..], 0.0)]);
    assert_eq!(file.warnings, [""; 0]);
    assert_eq!(rows(&assert_warned(&with("RHS\n * cap 4"), "read as a name")), [("cap", -INFINITY, 4.0)]);
}

#[test]
fn a_record_that_is_not_indented_may_be_named_like_a_section() {
    assert_eq!(rows(&read(with("RHS\ncap 4").replace("cap", "ranges"))), [("ranges", -INFINITY, 4.0)]);
}

#[test]
fn a_column_may_appear_in_bounds_alone() {
    let model = assert_warned(&with("BOUNDS\n BV B idle\n LO B spare 2\n UP B spare 3\n UP B y 4"), "'idle' is in no");
    let expected = [("y", 0.0, 4.0, false), ("idle", 0.0, 1.0, true), ("spare", 2.0, 3.0, false)];
    assert_eq!(columns(&model)[1..], expected);
    assert_eq!(entries(&model), [&[(0, 2.0)][..], &[(0, 3.0)], &[], &[]]);
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let cases = [
        (with("RANGES\n R cost 1"), "line 9: 'cost' is an N row"),
        (with("REFROW\n cap"), "REFROW"),
        (with("").replace("ROWS", "REFROW cap\nROWS"), "REFROW"),
        (with("RHS\n*RHS* cap 4"), "indent it"),
        (with("") + " UP B x 4\n", "line 10: 'UP' and any other text after ENDATA"),
        (format!("MAX\n{}", with("")), "title"),
    ];
    for (text, warning) in cases {
        assert_eq!(assert_warned(&text, warning), read(with("")), "{text}");
    }
    assert_eq!(columns(&assert_warned(&with("BOUNDS\n UP B x 4\n UP B x 5"), "later one"))[0].2, 5.0);
}

#[test]
fn what_is_not_linear_is_refused_by_name() {
    let cases = [
        ("QUADOBJ\n x x 1", "quadratic"),
        ("QMATRIX\n x x 1", "quadratic"),
        ("QCMATRIX cap\n x x 1", "quadratic"),
        ("ENDATA\nQSECTION cost", "quadratic"),
        (" z cap 1\n s 'MARKER' 'SOSORG'", "SOS"),
    ];
    cases.into_iter().for_each(|(section, name)| assert_refused(&with(section), 9, name));
}

#[test]
fn a_fault_is_refused_with_its_line_and_cause() {
    let cases = [
        (" z other 1", 8, "unknown row 'other'"),
        (" z cap 1,5", 8, "decimal comma"),
        (" z cap NaN", 8, "NaN"),
        (" z cap 1e999", 8, "infinite"),
        (" z cap 1x", 8, "expected a number"),
        (" z cap", 8, "pairs"),
        (" y cap 1", 8, "second entry"),
        (" x cap 1", 8, "second time"),
        ("RHS\n R other 1", 9, "unknown row 'other'"),
        ("RHS\n R cap 1\n S cap 2", 10, "second RHS set"),
        ("RHS\n R cap 1\n R cap 2", 10, "second right-hand side"),
        ("RHS\n *RHS* other 1", 9, "unknown row 'other'"),
        ("RHS\n *RHS* cap 1,5", 9, "decimal comma"),
        ("REFROW\n cap\n x cap 1", 10, "one row"),
        ("OBJNAME cost\nOBJNAME cap", 9, "second OBJNAME"),
        ("BOUNDS\n UP B z", 9, "no value"),
        ("BOUNDS\n UP B x", 9, "no value"),
        ("BOUNDS\n UP B x nan", 9, "NaN"),
        ("BOUNDS\n XX B x 1", 9, "bound type"),
        ("BONDS", 8, "'BONDS' is no section: is it a misspelling of 'BOUNDS'?"),
        ("OBJSENSE\n UP", 9, "MIN or MAX"),
    ];
    cases.into_iter().for_each(|(section, line, cause)| assert_refused(&with(section), line, cause));
    assert_refused(&with("").replace("L cap", "L cost"), 4, "declared twice");
    assert_refused(&format!("OBJSENCE\n MAX\n{}", with("")), 1, "'OBJSENSE'");
    assert_refused(START, 7, "cut off");
}

#[test]
fn pulp_4_negates_what_it_maximises_and_earlier_versions_do_not() {
    let file = |head: &str, entry: &str, cost: &str| {
        format!("{head}\nNAME m\nROWS\n N OBJ\n L c\nCOLUMNS\n x c {entry}\n x OBJ {cost}\nRHS\nBOUNDS\nENDATA\n")
    };
    for entry in ["1.000000000000e0", "2.500000000000e-1", "1.000000000000e-12", "1.000000000000e12"] {
        let model = assert_warned(&file("*SENSE:Maximize", entry, "-7.000000000000e0"), "PuLP 4 negated");
        assert_eq!(objectives(&model), [("OBJ", Maximise, &[7.0][..], 0.0)]);
    }
    let as_written = [
        ("*SENSE:Maximize", "1.000000000000e-12", "-7.000000000000e+00", Maximise),
        ("*SENSE:Maximize", "2.500000000000e-01", "-7.000000000000e+00", Maximise),
        ("*SENSE:Maximize", "1.0e0", "-7", Maximise),
        ("*SENSE:Minimize", "1.000000000000e0", "-7.000000000000e0", Minimise),
        ("OBJSENSE\n MAX", "1.000000000000e0", "-7.000000000000e0", Maximise),
    ];
    for (head, entry, cost, sense) in as_written {
        let file = crate::read_with_warnings(file(head, entry, cost));
        assert_eq!((objectives(&file.model), file.warnings), (vec![("OBJ", sense, &[-7.0][..], 0.0)], vec![]));
    }
}
