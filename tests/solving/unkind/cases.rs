//! One small model for each kind of unkind number, with its front worked out by hand.

use counterpoint::format::{ReadOptions, parse_model};
use counterpoint::{Front, Settings, Status, solve};

/// With presolve and without.
fn fronts(text: &str) -> [Front; 2] {
    let model = parse_model(text.as_bytes(), &ReadOptions::default()).unwrap().model;
    ["", "presolve"].map(|disable| {
        let mut settings = Settings::default();
        settings.set("disable", disable).unwrap();
        solve(&model, &settings).unwrap()
    })
}

/// `expected` has the outcomes, and then both ends of each segment.
#[track_caller]
fn assert_front(text: &str, expected: &[[f64; 2]], share: f64) {
    for front in fronts(text) {
        let ends = front.segments.iter().flat_map(|segment| [&segment.from, &segment.to]);
        let found = Vec::from_iter(front.outcomes.iter().map(|outcome| &outcome.values).chain(ends));
        let is_near = |(ours, theirs): (&f64, &f64)| (ours - theirs).abs() <= share * theirs.abs();
        assert_eq!((front.status, found.len()), (Status::Complete, expected.len()), "{found:?} {:?}", front.message);
        assert!(found.iter().copied().flatten().zip(expected.as_flattened()).all(is_near), "{found:?}");
    }
}

#[test]
fn a_thin_margin_counts_over_a_long_range() {
    for (price, amount, share) in [("500.00000002", "1e10", 1e-5), ("500.00000000002", "1e13", 1e-2)] {
        for bounds in [String::new(), format!("bounds\n take <= {amount}\n give <= {amount}")] {
            let rows = format!("take - give >= 0\n take - {amount} deal <= 0");
            let text =
                format!("min\n a: 500 take - {price} give + 30 deal\n b: deal\nst\n {rows}\n{bounds}\nbin\n deal\nend");
            assert_front(&text, &[[-170.0, 1.0], [0.0, 0.0]], share);
        }
    }
}

#[test]
fn a_slight_slope_counts_where_only_a_chain_of_rows_ends_it() {
    let rows = "cover - use >= 0\n use - 1e6 stage <= 0\n stage - 1e5 on <= 0";
    let text = format!("min\n a: cover - 1.0000000002 use + 3 on\n b: on\nst\n {rows}\nbin\n on\nend");
    assert_front(&text, &[[-17.0, 1.0], [0.0, 0.0]], 1e-5);
}

#[test]
fn a_thin_margin_without_end_is_never_complete() {
    for front in fronts("min\n a: 500 take - 500.00000001 give\n b: on\nst\n take - give + on >= 0\nbin\n on\nend") {
        let names_a_column = front.message.as_ref().is_some_and(|message| message.contains("at column"));
        assert!(front.status == Status::Unbounded || (front.status == Status::Unproven && names_a_column), "{front:?}");
    }
}

#[test]
fn a_penalty_hides_no_segment() {
    let costs = "a: 0.002 coal + 0.003 wind + 1e9 unmet\n b: 5 coal + wind";
    let text = format!("min\n {costs}\nst\n coal + wind + unmet >= 100\nbounds\n wind <= 60\nend");
    let corners = [[0.2, 500.0], [0.26, 260.0], [4e10 + 0.18, 60.0], [1e11, 0.0]];
    for front in fronts(&text) {
        assert_eq!(front.status, Status::Complete, "{:?}", front.message);
        let Some(first) = front.segments.first() else { panic!("{front:?}") };
        assert!((first.from[0] - 0.2).abs() < 1e-9 && (first.to[0] - 0.26).abs() < 1e-9, "{first:?}");
    }
    assert_front(&text, &Vec::from_iter(corners.windows(2).flatten().copied()), 1e-9);
}

#[test]
fn penalties_that_outnumber_the_costs_set_no_resolution() {
    let costs = "a: 0.5 far + 1e9 short1 + 1e9 short2 + 1e9 short3\n b: link";
    let rows = "near + far + short1 + short2 + short3 = 7.3\n near - 0.2 link <= 0\n far <= 50";
    assert_front(&format!("min\n {costs}\nst\n {rows}\nbin\n link\nend"), &[[3.55, 1.0], [3.65, 0.0]], 1e-12);
}

#[test]
fn capacities_that_nearly_meet_a_demand_do() {
    for (demand, is_met) in [("700.30000003", true), ("700.3000007", true), ("700.30002", false)] {
        let rows = format!("own + hired + spare >= {demand}\n hired - 200.1 hire <= 0\n spare - 50 call <= 0");
        let text = format!(
            "min\n a: own + 2 hired + 3 spare + 900 call\n b: hire\nst\n {rows}\nbounds\n own <= 500.2\nbin\n hire call\nend"
        );
        assert_front(&text, &[[if is_met { 900.4 } else { 1800.40006 }, 1.0]], 1e-8);
    }
}

#[test]
fn totals_that_nearly_agree_do() {
    for (least, status) in [("61.41592658", Status::Complete), ("61.41602653", Status::Infeasible)] {
        let rows = format!("x + 0.7 y <= 61.4159265358979\n x + 0.7 y >= {least}\n x - 40 on <= 0");
        for front in fronts(&format!("min\n a: x + 2 y\n b: on\nst\n {rows}\nbin\n on\nend")) {
            assert_eq!((front.status, front.outcomes.len()), (status, 2 * usize::from(status == Status::Complete)));
        }
    }
}

#[test]
fn a_number_that_is_read_as_a_fraction_is_named() {
    for (entry, is_changed) in [("0.1428571", true), ("0.1428", false), ("0.14285714285714", false)] {
        for front in fronts(&format!("min\n a: x + on\n b: - on\nst\n week: {entry} x >= 5000\nbin\n on\nend")) {
            let message = front.message.unwrap_or_default();
            assert_eq!(message.starts_with("0.1428571 in row 'week' is read as 1/7"), is_changed, "{message}");
        }
    }
}
