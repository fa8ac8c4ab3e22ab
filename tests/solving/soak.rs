//! Every method and kind of number on many seeds. `SOAK_MODELS=100000` sets how many; `SOAK_FIRST` where to start.

use counterpoint::{Engine, Method, solve};

use crate::brute::Oracle;
use crate::{approximations, engines, front_gap, mixed, models, numbers, rounded, settings, structured, supported};

pub fn seeds() -> std::ops::Range<u64> {
    let number = |name, otherwise: u64| std::env::var(name).map_or(otherwise, |text| text.parse().unwrap());
    let first = number("SOAK_FIRST", 1_000_000);
    first..first + number("SOAK_MODELS", 1000)
}

#[test]
fn no_wrong_front() {
    assert_right_fronts(seeds());
}

#[test]
fn a_norm_with_lopsided_weights_loses_no_solution() {
    assert_right_fronts(3_096_062..3_096_063);
}

#[test]
fn a_saved_floor_still_proves_the_stated_gap() {
    [3_041_954, 5_010_952, 5_014_662].into_iter().for_each(|seed| assert_right_fronts(seed..seed + 1));
}

#[test]
fn a_segment_through_zero_that_is_cut_short_leaves_the_bounds_true() {
    assert_right_fronts(7_056_390..7_056_391);
}

#[test]
fn a_cutoff_of_exactly_zero_prunes_no_branch_that_costs_nothing() {
    [9_014_916, 9_043_870, 9_083_509].into_iter().for_each(|seed| assert_right_fronts(seed..seed + 1));
}

#[test]
fn a_region_just_under_an_outcome_leaves_its_support_unknown() {
    assert_right_fronts(9_075_582..9_075_583);
}

fn assert_right_fronts(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let model = match seed % 10 {
            0..=2 => numbers::with_costs(seed as usize / 10 % numbers::COSTS.len(), seed),
            3 => numbers::far_from_zero(seed / 10),
            4 => rounded::integer_model(seed),
            _ => models::small(seed),
        };
        let oracle = Oracle::new(&model);
        for method in [Method::Triangles, Method::Chebyshev, Method::Epsilon, Method::Supported, Method::Bisection] {
            let mut settings = settings(method);
            settings.threads = if seed % 7 == 0 { 3 } else { 1 };
            settings.engine =
                if seed % 101 == 0 && method != Method::Triangles { *engines().last().unwrap() } else { Engine::Auto };
            settings.set("tie_break", ["cuts", "perturbation"][seed as usize / 3 % 2]).unwrap();
            settings.seed = seed % 3;
            // Small models go straight to the tableau and its listing, which would leave the other searches untried.
            let disabled = ["", "tableau,clique-search", "presolve,tableau", "point-listing", "", "presolve"];
            settings.set("disable", disabled[seed as usize / 10 % disabled.len()]).unwrap();
            let front = oracle.solve(&settings, seed);
            match method {
                Method::Supported => supported::assert_extreme(&oracle, &front, seed),
                Method::Bisection => approximations::assert_approximate(&oracle, &front, seed),
                _ => oracle.assert_complete(&front, seed),
            }
        }
        front_gap::assert_honest_when_stopped(&model, &oracle, seed);
        structured::assert_exact(seed);
        structured::special::assert_exact(seed);
        if seed % 50 == 1 {
            numbers::assert_exact_when_nearly_level(seed / 50);
        } else if seed % 10 == 2 {
            rounded::assert_as_if_exact(seed);
        } else if seed % 5 == 0 {
            let model = mixed::model(seed);
            let mut settings = settings(Method::Triangles);
            settings.tuning.set(if seed % 7 < 2 { "completion-credit=0" } else { "" }).unwrap();
            mixed::assert_complete(&model, &solve(&model, &settings).unwrap(), seed);
            front_gap::assert_honest_with_segments(&model, seed);
        }
    }
}
