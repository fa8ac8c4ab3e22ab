//! For each rule of the checker, a proof that keeps it, and a false claim that would pass without it.

use counterpoint_checker::check;

/// The claim is that a model has no solution. Its lines, and those of the proof, are joined by semicolons. Row 0 is the objective.
fn refute(model: &str, proof: &str) -> Result<bool, String> {
    prove(&format!("{model}; minimise 0; margin 0 0; front 0"), proof)
}

fn prove(statement: &str, proof: &str) -> Result<bool, String> {
    let text = format!("counterpoint-certificate 1; {statement}; proof; {proof}").replace("; ", "\n");
    check(text.as_bytes()).map(|proved| proved.is_certified.iter().all(|&own| own)).map_err(|error| error.message)
}

#[track_caller]
fn assert_fails(result: Result<bool, String>, cause: &str) {
    assert!(result.as_ref().is_err_and(|message| message.contains(cause)), "{result:?}");
}

const OPEN: &str = "nothing rules out";
const UNFOUNDED: &str = "does not follow";

#[test]
fn a_sum_must_be_strictly_violated_in_the_exact_decimals() {
    let model = |side| format!("continuous 0 0.1; continuous 0 0.2; row {side} inf 0:1 1:1");
    assert_eq!(refute(&model("0.30000000000000000001"), "sum 1:-1; leaf"), Ok(true));
    assert_fails(refute(&model("0.3"), "sum 1:-1; leaf"), OPEN);
    assert_fails(refute(&model("0.3"), "sum 1:1; leaf"), "no such side");
}

#[test]
fn a_column_with_no_bound_must_cancel() {
    let model = |entry| format!("continuous -inf inf; row 1 inf 0:1; row -inf 0 0:{entry}");
    assert_eq!(refute(&model("3"), "sum 1:-3 2:1; leaf"), Ok(true));
    assert_fails(refute(&model("-1e-300"), "sum 1:-1 2:1; leaf"), OPEN);
    let two = "continuous -inf inf; continuous -inf inf; row -inf 0 0:1 1:1";
    assert_fails(refute(two, "sum 1:1 gives 0<=5; open 0; leaf"), UNFOUNDED);
}

#[test]
fn only_integer_columns_are_rounded() {
    for proof in [
        "branch 0<=0; sum 1:-1; leaf; sum 1:1; leaf",
        "split 0 0:1; sum 1:1 2:-2; leaf; sum 1:-1 2:2; leaf",
        "sum 1:1 gives 0<=0; sum 1:-1; leaf",
    ] {
        assert_eq!(refute("integer 0 1; row 1 1 0:2", proof), Ok(true));
        assert!(refute("continuous 0 1; row 1 1 0:2", proof).is_err());
    }
    assert_eq!(refute("integer 0.2 0.8", "leaf"), Ok(true));
    assert_fails(refute("continuous 0.2 0.8", "leaf"), OPEN);
}

#[test]
fn a_bound_follows_only_on_the_side_that_the_sum_presses() {
    let model = "integer 0 9; row -inf 4 0:1";
    assert_eq!(refute(model, "sum 1:1 gives 0<=4; open 0; leaf"), Ok(false));
    for bound in ["0<=3", "0>=6", "0>=20"] {
        assert_fails(refute(model, &format!("sum 1:1 gives {bound}; open 0; leaf")), UNFOUNDED);
    }
}

#[test]
fn what_a_child_has_is_gone_in_its_sibling() {
    assert_fails(refute("integer 0 1; row 1 inf 0:1", "branch 0<=0; sum 1:-1; leaf; sum 1:-1; leaf"), OPEN);
    let proof = "branch 0<=-1; split -5 0:1; leaf; leaf; sum 1:1; leaf";
    assert_fails(refute("integer 0 1", proof), "no such row");
    assert_fails(refute("integer 0 1", "branch 0<=-1; leaf"), "ends before");
    assert_fails(refute("integer 1 0", "leaf; leaf"), "goes on");
    assert_fails(refute("integer 0 1", "focus; leaf; leaf"), OPEN);
}

#[test]
fn an_objective_is_limited_from_above_by_the_highest_live_gap() {
    let line = "integer 0 4; minimise 0 0:1; minimise 0 0:-1; margin 0 0; margin 0 0; front 0";
    let ends = format!("{line}; point; point 0:4");
    assert_fails(prove(&ends, "sum 0:-1 1:-1; leaf"), "negative weight");
    assert_fails(prove(&ends, "sum 0:1 1:1; sum 0:1; sum 1:1; leaf"), OPEN);
    assert_eq!(prove(&ends, "focus 0 1; sum 0:1 gives 0<=3; open 1; leaf; sum 1:1; leaf"), Ok(false));
    assert_fails(prove(&ends, "sum 0:1 gives 0<=3; open 0 1 2; leaf"), UNFOUNDED);
    let all = format!("{line}; point; point 0:1; point 0:2; point 0:3; point 0:4");
    assert_eq!(prove(&all, "sum 0:1 1:1; sum 0:1; sum 1:1; leaf"), Ok(true));
    assert_fails(prove(&format!("{line}; convex; point; point 0:4"), "leaf"), "only a linear program");
}

#[test]
fn an_indicator_row_holds_only_where_its_column_is_fixed() {
    let model = "integer 0 1; indicator 0:1 5 inf 0:1";
    assert_fails(refute(model, "sum 1:-1; leaf"), "indicator");
    assert_fails(refute(model, "branch 0>=1; sum 1:-1; leaf; sum 1:-1; leaf"), "indicator");
    assert_eq!(refute(model, "branch 0>=1; sum 1:-1; leaf; open 0; leaf"), Ok(false));
}

#[test]
fn sets_and_semi_continuous_columns_keep_all_their_cases() {
    let set = |kind| format!("continuous 1 2; continuous 1 2; {kind} 0 1");
    assert_eq!(refute(&set("sos1"), "set 0 0; leaf; leaf"), Ok(true));
    assert_fails(refute(&set("sos2"), "set 0 0; leaf; leaf"), OPEN);
    let semi = |side| format!("semi-continuous 3 5; row {side} 2 0:1");
    assert_eq!(refute(&semi(1), "semi 0; sum 1:-1; leaf; sum 1:1; leaf"), Ok(true));
    assert_fails(refute(&semi(0), "sum 1:1; leaf"), OPEN);
}
