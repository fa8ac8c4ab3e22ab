//! Compiles the programs in `c_tests` and runs them against the built shared library.
//! With `VALGRIND=1` each runs under valgrind, and with `SANITIZE=1` under the address sanitizer.
#![cfg(target_os = "linux")]

mod bad_arguments;
mod examples;
mod headers;
mod manual;
mod program;
mod report;
mod stored;

use program::Program;

macro_rules! programs {
    ($($name:ident: $file:literal,)*) => {$(
        #[test]
        fn $name() {
            Program::compile(concat!("c_tests/", $file)).output(&[]);
        }
    )*};
}

programs! {
    a_model_gives_its_front: "front.c",
    edits_read_back: "edits.c",
    methods_are_chosen_by_option: "methods.c",
    a_stopped_run_resumes: "stopping.c",
    starts_are_checked_and_the_gap_is_proven: "starts.c",
    sets_indicators_and_semi_continuous_columns_are_solved: "logical.c",
    a_model_with_no_front_is_diagnosed: "diagnosis.c",
    a_front_is_opened_picked_from_drawn_and_checked: "decide.c",
    a_plan_has_rates_and_duals: "prices.c",
    three_objectives_are_solved_and_shared_out: "many.c",
    lazy_rows_are_added_and_limits_kept: "lazy.c",
    cpp_separators_are_copied_and_may_throw: "cpp_lazy.cpp",
    runs_are_saved_and_split: "transfer.c",
    threads_with_small_stacks_solve_at_once: "threads.c",
    every_interrupt_reaches_the_host: "host.c",
    cpp_uses_both_headers: "from_cpp.cpp",
    a_kept_tree_bounds_changed_models: "sensitivity.c",
    the_cpp_header_owns_and_iterates: "cpp_header.cpp",
    symphony_models_load_and_change: "sym_model.c",
    symphony_solves_obey_limits_and_warm_starts: "sym_solve.c",
    symphony_solves_go_on_in_slices: "sym_slices.c",
    symphony_parameters_have_their_effect: "sym_parameters.c",
}

/// `.ci/checks/locale` makes the locale.
#[test]
#[ignore = "needs the locale de_DE.UTF-8"]
fn a_decimal_comma_does_not_make_cbc_print() {
    assert_eq!(Program::compile("c_tests/host.c").output(&["de_DE.UTF-8"]), "");
}

/// `.ci/checks/gmpl` runs it.
#[test]
#[ignore = "needs GLPK and the locale de_DE.UTF-8"]
fn gmpl_is_read_in_silence_beside_a_host_that_uses_glpk() {
    assert_eq!(Program::compile("c_tests/gmpl.c").output(&["de_DE.UTF-8"]), "");
}

/// Memory checkers take what the parent's other thread held for a leak in the child, and have locks of their own.
#[test]
fn a_child_forked_during_a_solve_does_not_wait_for_cbc() {
    if ["VALGRIND", "SANITIZE"].iter().all(|checker| std::env::var_os(checker).is_none()) {
        Program::compile("c_tests/fork.c").output(&[]);
    }
}

#[test]
#[cfg(target_env = "gnu")]
fn ten_thousand_solves_do_not_grow_memory() {
    Program::compile("c_tests/sym_many_solves.c").output(&[]);
}
