//! What the solves print, and the `symphony` program.

use crate::program::Program;

const MODEL_K: &str =
    "Minimize\n f1: -3 x - 2 y\n f2: x - 4 y\nSubject To\n 2 x + y <= 7\n x + 3 y <= 9\nGenerals\n x y\nEnd\n";

fn symphony() -> Program {
    let program = Program::compile("src/bin/symphony.c");
    program.write("k.lp", MODEL_K);
    program.write("single.lp", &MODEL_K.replace(" f2: x - 4 y\n", ""));
    program
}

/// Each of `lines` starts a line of `text`, in this order.
#[track_caller]
fn assert_in_order(text: &str, lines: &[&str]) {
    let mut rest = text.lines();
    for wanted in lines {
        assert!(rest.any(|line| line.starts_with(wanted)), "'{wanted}' is missing or out of order in:\n{text}");
    }
}

#[test]
fn a_front_prints_at_every_verbosity() {
    let symphony = symphony();
    for verbosity in ["-2", "-1", "0"] {
        let text = symphony.output(&["-L", "k.lp", "-v", verbosity]);
        let lines = [
            "Now solving with gamma = 1.0 tau = 0.0 ",
            "Now solving with gamma = 0.0 tau = 1.0 ",
            "Utopia point has first  objective value -11.000",
            "                 second objective value -12.000",
            "Now solving with gamma = 0.687500 tau = 0.312500 ",
            "* Found complete set of non-dominated solutions!!!!!!! *",
            "* Now displaying stats...                              *",
            "Total WallClock Time         ",
            "Number of subproblems solved: ",
            "Number of solutions found: 4",
            "Displaying non-dominated solution values and breakpoints",
            "First Objective: -11.000 Second Objective: -1.000 Range: 0.916667 - 1.000000",
            "First Objective: -10.000 Second Objective: -6.000 Range: 0.600000 - 0.916667",
            "First Objective: -7.000 Second Objective: -7.000 Range: 0.500000 - 0.600000",
            "First Objective: -6.000 Second Objective: -12.000 Range: 0.000000 - 0.500000",
        ];
        assert_in_order(&text, &lines);
        let report = "First Objective: -7.0000000000\nSecond Objective: -7.0000000000\n";
        assert!(!text.contains("Gap"));
        assert_eq!(text.matches(report).count(), usize::from(verbosity != "-2"));
        assert_eq!(text.matches("Column names and values").count(), if verbosity == "0" { 4 } else { 0 });
    }
}

#[test]
fn only_a_proven_front_is_called_complete() {
    let symphony = symphony();
    symphony.write("supported.par", "mc_find_supported_solutions 1\n");
    let lines = [
        "mc_find_supported_solutions 1",
        "* Found complete set of supported solutions!!!!!!!",
        "Number of solutions found: 3",
        "First Objective: -10.000 Second Objective: -6.000 Range: 0.600000 - 0.833333",
    ];
    assert_in_order(&symphony.output(&["-L", "k.lp", "-f", "supported.par"]), &lines);
    assert_in_order(
        &symphony.output(&["-L", "k.lp", "-n", "0"]),
        &["* Node Limit Reached", "* Found set of non-dominated", "Front Gap Percentage:        unknown"],
    );

    symphony.write("none.lp", &MODEL_K.replace("<= 9", "<= -1"));
    let text = symphony.output(&["-L", "none.lp"]);
    assert!(text.contains("Problem Infeasible") && !text.contains("complete") && !text.contains("First Objective"));
    symphony.write("zero.lp", &MODEL_K.replace("<= 9", "<= 0"));
    let one_point = "\n\nFirst Objective: 0.000 Second Objective: 0.000 Range: 0.000000 - 1.000000\n";
    assert!(symphony.output(&["-L", "zero.lp"]).ends_with(one_point));
}

#[test]
fn segments_are_read_from_c_and_printed_by_their_ends() {
    let lines = [
        "First Objective: -11.600 Second Objective: -6.400 Range: 0.500000 - 1.000000",
        "First Objective: -6.000 Second Objective: -12.000 Range: 0.000000 - 0.500000",
        "The front is continuous: these segments join the points above.",
        "Segment from (-11.600, -6.400) to (-6.000, -12.000)",
    ];
    assert_in_order(&Program::compile("c_tests/segments.c").output(&[]), &lines);
}

#[test]
fn a_single_solve_prints_by_verbosity() {
    let symphony = symphony();
    assert_eq!(symphony.output(&["-L", "single.lp", "-v", "-2"]), "");
    let lines = [
        "==  Version: 5.6.17 ",
        "Reading input file...",
        "Solving...",
        "* Optimal Solution Found                           *",
        "Number of analyzed nodes:       ",
        "Solution Found: Node ",
        "Solution Cost: -11.0000000000",
        "Column names and values of nonzeros in the solution",
        "x                                                  3.0000000000",
    ];
    assert_in_order(&symphony.output(&["-L", "single.lp"]), &lines);
    let cut_off = symphony.output(&["-L", "single.lp", "-u", "-11", "-v", "-1"]);
    assert_in_order(&cut_off, &["* Problem Infeasible", "The problem is infeasible!", "No Solution Found"]);
}

#[test]
fn the_program_exits_with_the_load_error() {
    let symphony = symphony();
    assert_eq!(symphony.run(&["-F", "missing.mps"]).0, 134);
    assert_eq!(symphony.run(&["-F", "model.mod", "-D", "data"]).0, 136);
    assert!(symphony.output(&[]).starts_with("Usage: symphony"));
}

#[test]
fn the_self_test_compares_with_the_optimum_that_a_file_states() {
    let symphony = symphony();
    for (stated, code) in [("-7", 0), ("-8", 1)] {
        let model = "NAME one\nROWS\n N cost\nCOLUMNS\n x cost -1\nBOUNDS\n UP b x 7\nENDATA\n";
        symphony.write("one", &format!("*BEST SOLN:    {stated} (opt)\n{model}"));
        assert_eq!(symphony.run(&["-T", "."]).0, code);
    }
}

#[test]
fn reports_keep_their_place_among_the_callers_lines_and_cpt_prints_nothing() {
    let text = r#"#include "sym_check.h"
        int main(void) {
          Cpt_Solver *solver = model_k();
          printf("before ");
          OK(Cpt_multiCriteriaBranchAndBound(solver));
          printf("between ");
          check_optimum(sym_solve, solver, -11);
          printf("after");
          return Cpt_deleteSolver(solver);
        }
    "#;
    let lines = ["before between ", "Solving...", "User indices and values", "      0 3.0000000000", "after"];
    assert_in_order(&Program::from_text("order.c", text).output(&[]), &lines);
}

#[test]
fn n_rows_that_are_left_out_are_named() {
    let symphony = symphony();
    symphony.write("two.mps", "ROWS\n N cost\n N risk\nCOLUMNS\n x cost 1 risk 2\nENDATA\n");
    assert!(symphony.output(&["-F", "two.mps"]).contains("such as 'risk' are left out"));
}

#[test]
fn a_parameter_that_is_ignored_is_named() {
    let symphony = symphony();
    symphony.write("slip.par", "# a remark\n\ntime_limt 5\n");
    let text = symphony.output(&["-L", "k.lp", "-f", "slip.par"]);
    assert!(text.contains("slip.par:3: 'time_limt' is no parameter") && text.matches("Warning").count() == 1, "{text}");
}
