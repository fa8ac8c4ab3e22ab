//! Each method and setting is reachable from the shell.

use crate::{Desk, values};

const FRONT: [[f64; 2]; 4] = [[11.0, -1.0], [10.0, -6.0], [7.0, -7.0], [6.0, -12.0]];

#[track_caller]
fn assert_gives(flags: &str, status: &str, outcomes: &[usize]) {
    let front = Desk::new().run(&format!("solve small.lp --format json {flags}"), 0).json();
    assert_eq!(front["status"], status, "{flags}");
    assert_eq!(values(&front), outcomes.iter().map(|&index| FRONT[index]).collect::<Vec<_>>(), "{flags}");
}

#[test]
fn the_exact_methods_give_the_whole_front() {
    let flags = [
        "--method triangles --threads 2",
        "--method chebyshev --engine native --no-warm-start",
        "--method chebyshev --tie-break perturbation --search-order lifo",
        "--method epsilon",
    ];
    flags.into_iter().for_each(|flags| assert_gives(flags, "complete", &[0, 1, 2, 3]));
}

#[test]
fn cbc_solves_if_it_is_built_in() {
    if cfg!(feature = "cbc") {
        assert_gives("--engine cbc", "complete", &[0, 1, 2, 3]);
    } else {
        Desk::new().assert_refused("solve small.lp --engine cbc", "cbc");
    }
}

#[test]
fn a_part_of_the_front_exits_0_and_says_what_it_is() {
    assert_gives("--method supported", "supported", &[0, 1, 3]);
    assert_gives("--max-outcomes 2", "approximate", &[0, 3]);
    for flags in ["--coverage 0.9", "--method bisection --bisection-width 0.9"] {
        let ended = Desk::new().run(&format!("solve examples/energy.lp --format json {flags}"), 0);
        assert!(ended.json()["status"] == "approximate" && ended.err.contains("not the whole front"), "{ended:?}");
    }
}

#[test]
fn only_a_complete_front_calls_an_outcome_unsupported() {
    assert!(!Desk::new().run("solve examples/energy.lp --max-outcomes 5", 0).out.contains("unsupported"));
}

#[test]
fn a_flag_with_no_effect_gets_a_warning() {
    for flag in ["--gap-limit 0.1", "--rho 0.1"] {
        assert!(Desk::new().run(&format!("solve small.lp {flag}"), 0).err.contains("no effect"));
    }
}

#[test]
fn a_single_solve_gives_one_outcome() {
    assert_gives("--method weighted-sum --weights 2,1", "optimal", &[1]);
    assert_gives("--method weighted-chebyshev --weights 1.1,1", "optimal", &[2]);
    assert_gives("--method lexicographic", "optimal", &[0]);
    assert_gives("--method lexicographic --primary waste", "optimal", &[3]);
}

#[test]
fn a_limit_reaches_the_saved_front_the_check_and_the_checkpoint() {
    let desk = Desk::new();
    let solve = "solve examples/energy.lp --checkpoint part.json --limit cost=+20% --limit emissions=900";
    let claim = "complete for cost <= 116.4 and emissions <= 900";
    assert!(desk.run(solve, 0).out.contains(&format!("The front is {claim}: ")));
    for command in [
        "check examples/energy.lp part.json --complete",
        "certify examples/energy.lp part.json",
        "show part.json",
        solve,
    ] {
        assert!(desk.run(command, 0).out.contains(claim), "{command}");
    }
    assert!(
        desk.run("solve examples/energy.lp --checkpoint part.json", 2).err.contains("limit cost=+20%,emissions=900")
    );
    assert!(desk.run("solve examples/energy.lp --limit cost=50", 4).out.contains("infeasible for cost <= 50"));
    assert!(desk.run("solve examples/energy.lp --limit price=50", 2).err.contains("the model has cost, emissions"));
    assert!(desk.run("solve examples/energy.lp --limit cost", 2).err.contains("--limit must be"));
}
