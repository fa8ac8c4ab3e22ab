//! Rates against slopes worked out by hand, and duals against finite differences.

use super::{Duals, Side, duals, rate};
use crate::{Cancel, Method, Model, Sense, Settings, Solution, SosKind, solve};

const INFINITY: f64 = f64::INFINITY;

/// A demand of 10 is met by coal, by up to 6 of gas and by wind. The front's corners are (10, 30), (16, 18) and (50, 0),
/// with (32, 6) between the last two. With a sign of -1, both objectives are negated and maximised.
fn power(sign: f64) -> Model {
    let mut model = Model::new();
    let demand = model.add_row("demand", 10.0, INFINITY, &[]).unwrap();
    for name in ["coal", "gas", "wind"] {
        model.add_column(name, 0.0, INFINITY, false, &[(demand, 1.0)]).unwrap();
    }
    model.add_row("pipe", -INFINITY, 6.0, &[(1, 1.0)]).unwrap();
    let sense = if sign > 0.0 { Sense::Minimise } else { Sense::Maximise };
    model.add_objective("cost", sense, &[(0, sign), (1, 2.0 * sign), (2, 5.0 * sign)]).unwrap();
    model.add_objective("co2", sense, &[(0, 3.0 * sign), (1, sign)]).unwrap();
    model
}

fn duals_at(model: &Model, plan: &[f64], side: Side) -> Option<Duals> {
    duals(model, &Solution::from_dense(plan), side, &Settings::default(), &Cancel::new()).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-5 * b.abs().max(1.0));
    assert!(is_near && found.len() == expected.len(), "{found:?}, not {expected:?}");
}

#[test]
fn a_corner_has_another_rate_and_other_duals_on_each_side() {
    for sign in [1.0, -1.0] {
        let model = power(sign);
        let front = solve(&model, &Settings::default()).unwrap();
        let at = |values: [f64; 2], side| rate(&model, &front, &values.map(|value| sign * value), side);
        for (side, price, rows) in [(Side::Looser, 0.5, [2.5, 0.0]), (Side::Tighter, 4.0 / 3.0, [5.0, -5.0 / 3.0])] {
            let (rate, duals) =
                (at([16.0, 18.0], side).unwrap().unwrap(), duals_at(&model, &[4.0, 6.0, 0.0], side).unwrap());
            assert!(rate.marginal && rate.proven);
            assert_near(&[rate.price, duals.rates[1], duals.excess], &[price, price, 0.0]);
            assert_near(&duals.rows, &rows.map(|dual| sign * dual));
            assert_near(&[at([13.0, 24.0], side).unwrap().unwrap().price], &[0.5]);
        }
        assert_eq!([at([10.0, 30.0], Side::Looser), at([50.0, 0.0], Side::Tighter)], [Ok(None), Ok(None)]);
        assert!(at([13.0, 25.0], Side::Looser).unwrap_err().to_string().contains("not a point of the front"));
        assert_eq!(duals_at(&model, &[0.0, 0.0, 10.0], Side::Tighter), None);
        assert_near(&duals_at(&model, &[0.0, 0.0, 10.0], Side::Looser).unwrap().rates, &[1.0, 3.0]);
        assert_near(&duals_at(&model, &[10.0, 0.0, 0.0], Side::Looser).unwrap().rates, &[1.0, 0.0]);
    }
}

#[test]
fn an_isolated_point_has_only_the_average_rate_of_a_jump() {
    let mut model = power(1.0);
    (0..3).for_each(|column| model.set_integer(column, true).unwrap());
    let front = solve(&model, &Settings::default()).unwrap();
    let rate = rate(&model, &front, &[16.0, 18.0], Side::Looser).unwrap().unwrap();
    assert!(!rate.marginal && rate.proven && rate.price == 0.5);
    assert_eq!(duals_at(&model, &[4.0, 6.0, 0.0], Side::Tighter), None);
    assert_eq!(duals_at(&model, &[4.0, 6.0, 0.0], Side::Looser).unwrap().rates, [1.0, 0.0]);
    let half = Solution::from_dense(&[4.5, 5.5, 0.0]);
    let refusal = duals(&model, &half, Side::Looser, &Settings::default(), &Cancel::new()).unwrap_err();
    assert_eq!(refusal.to_string(), "the plan has 4.5 for the integer column 'coal'");
}

/// The front is the segment from (0, 0) to (4, -4), and that from (6, -4), which is dominated, to (10, -8).
#[test]
fn a_jump_goes_past_an_open_end() {
    let mut model = Model::new();
    for (upper, integer) in [(4.0, false), (1.0, true)] {
        model.add_column("", 0.0, upper, integer, &[]).unwrap();
    }
    model.add_objective("", Sense::Minimise, &[(0, 1.0), (1, 6.0)]).unwrap();
    model.add_objective("", Sense::Minimise, &[(0, -1.0), (1, -4.0)]).unwrap();
    let front = solve(&model, &Settings::default()).unwrap();
    let rates = [Side::Looser, Side::Tighter].map(|side| rate(&model, &front, &[4.0, -4.0], side).unwrap().unwrap());
    assert_eq!(rates.map(|rate| (rate.price, rate.marginal)), [(1.0, true), (1.5, false)]);
}

#[test]
fn a_plan_that_is_not_the_best_has_an_excess() {
    assert_near(&[duals_at(&power(1.0), &[6.0, 0.0, 4.0], Side::Looser).unwrap().excess], &[10.0]);
}

#[test]
fn what_is_switched_off_stays_off() {
    let mut with_set = power(1.0);
    with_set.add_sos("", SosKind::One, &[(1, 1.0), (2, 2.0)]).unwrap();
    assert_eq!(duals_at(&with_set, &[4.0, 6.0, 0.0], Side::Tighter), None);
    let mut with_indicator = power(1.0);
    let switch = with_indicator.add_column("", 0.0, 1.0, true, &[]).unwrap();
    with_indicator.set_indicator(1, Some((switch, true))).unwrap();
    let price = |on| duals_at(&with_indicator, &[4.0, 6.0, 0.0, on], Side::Tighter).unwrap().rates[1];
    assert_near(&[price(0.0), price(1.0)], &[0.5, 4.0 / 3.0]);
}

#[test]
fn a_cancelled_solve_is_not_taken_for_one_with_no_solution() {
    let (cancel, plan) = (Cancel::new(), Solution::from_dense(&[4.0, 6.0, 0.0]));
    cancel.cancel();
    let refusal = duals(&power(1.0), &plan, Side::Looser, &Settings::default(), &cancel).unwrap_err();
    assert!(refusal.to_string().ends_with("stopped: cancelled"));
}

/// Covering rows over bounded columns, the first two of which are integer, with three objectives.
fn random_model(random: &mut fastrand::Rng) -> Model {
    let mut model = Model::new();
    (0..10).for_each(|j| _ = model.add_column("", 0.0, 10.0, j < 2, &[]).unwrap());
    let mut entries = |scale: f64| Vec::from_iter((0..10).map(|j| (j, scale * (0.05 + random.f64()))));
    for scale in [1.0, 1e3, 1e-2, 1.0] {
        model.add_row("", 12.0 * scale, INFINITY, &entries(scale)).unwrap();
    }
    [1e4, 1.0, 1e-2].into_iter().for_each(|scale| _ = model.add_objective("", Sense::Minimise, &entries(scale)));
    model
}

/// The optimum is convex in the bounds, so a dual lies between the differences on its two sides.
#[test]
fn duals_lie_between_finite_differences() {
    let mut nonzero = 0;
    for seed in 0..20 {
        let model = random_model(&mut fastrand::Rng::with_seed(seed));
        let weighted = Settings { method: Method::WeightedSum, weights: vec![1e-4, 1.0, 1e2], ..Settings::default() };
        let plan = solve(&model, &weighted).unwrap().outcomes.remove(0);
        let found = duals_at(&model, &plan.solution.to_dense(10), Side::Looser).unwrap();
        let mut lp = model.clone();
        (0..2).for_each(|j| lp.set_column_bounds(j, plan.solution.value(j), plan.solution.value(j)).unwrap());
        for k in [1, 2] {
            let costs = Vec::from_iter(model.objectives[k].costs.iter().copied().enumerate());
            lp.add_row("", -INFINITY, plan.values[k], &costs).unwrap();
        }
        let slopes = found.rows.iter().copied().chain(found.rates[1..].iter().map(|rate| -rate));
        for (row, slope) in slopes.enumerate() {
            let [lower, upper] = [lp.rows[row].lower, lp.rows[row].upper];
            for step in [-1e-3, 1e-3].map(|share| share * if lower.is_finite() { lower } else { upper }) {
                let mut moved = lp.clone();
                moved.set_row_bounds(row, lower + step, upper + step).unwrap();
                let best = solve(&moved, &Settings { method: Method::Single, ..Settings::default() }).unwrap();
                let least = best.outcomes.first().map_or(INFINITY, |outcome| outcome.values[0]);
                assert!(least >= (1.0 - 1e-8) * plan.values[0] + slope * step - found.excess, "seed {seed}, row {row}");
            }
            nonzero += usize::from(slope != 0.0);
        }
        assert!(found.excess <= 1e-5 * plan.values[0], "seed {seed}");
    }
    assert!(nonzero > 30);
}
