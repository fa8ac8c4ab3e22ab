//! The `convert` command.

use crate::{Desk, SMALL};

#[test]
fn a_model_survives_a_chain_of_conversions() {
    let desk = Desk::new();
    for step in ["small.lp a.mop.bz2", "a.mop.bz2 b.LP.gz", "b.LP.gz c --to mps"] {
        assert_eq!(desk.run(&format!("convert {step}"), 0).err, "");
    }
    assert_eq!(desk.run("convert c - --to lp", 0).out, desk.run("convert small.lp - --to lp", 0).out);
}

#[test]
fn one_objective_can_be_taken_out_for_other_solvers() {
    let out = Desk::new().run("convert small.lp - --to lp --objectives waste", 0).out;
    assert!(out.starts_with("Minimize\n waste: x - 4 y\nSubject To\n"), "{out}");
}

#[test]
fn a_changed_name_gets_a_warning() {
    let desk = Desk::new();
    desk.write("dash.mps", "ROWS\n N cost\nCOLUMNS\n a-b cost 1\nENDATA");
    assert!(desk.run("convert dash.mps out.lp", 0).err.contains("'a-b' to 'a_b'"));
}

#[test]
fn a_failed_conversion_leaves_the_target_as_it_was() {
    let desk = Desk::new();
    desk.assert_refused("convert small.lp out.txt", "--to");
    desk.assert_refused("convert missing.mps small.lp", "missing.mps");
    desk.shell("ulimit -f 0; counterpoint convert mixed.lp small.lp").with_code(2);
    assert_eq!(desk.read("small.lp"), SMALL);
}

/// `tests/gmpl` has the tests that need GLPK.
#[test]
fn gmpl_without_glpk_says_what_to_install_and_other_content_in_a_mod_file_is_still_read() {
    let desk = Desk::new();
    let ended = desk.shell("COUNTERPOINT_GLPK=./none counterpoint solve examples/bakery.mod").with_code(2);
    assert!(ended.err.contains("reading GMPL needs GLPK's library") && ended.err.contains("install"), "{ended:?}");
    desk.write("lp_solve.mod", "max: 3 x; var: x <= 4;");
    for format in ["lp", "mps", "mof"] {
        desk.run(&format!("convert lp_solve.mod {format}.mod --to {format}"), 0);
        desk.shell(&format!("COUNTERPOINT_GLPK=./none counterpoint solve {format}.mod")).with_code(0);
    }
    desk.assert_refused("solve small.lp --data examples/bakery.dat", "only with a GMPL model");
}

#[test]
fn a_row_that_is_picked_as_an_objective_can_be_dropped() {
    let desk = Desk::new();
    let model = desk.run("convert small.lp - --to lp --objectives profit,stock --drop-objective-rows", 0).out;
    assert!(model.contains("<= 7") && !model.contains("<= 9"), "{model}");
    desk.assert_refused("solve small.lp --drop-objective-rows", "--objectives");
}
