use fastrand::Rng;

use super::round::Structure;
use super::round::{Round, Separator};
use super::{CutLoop, CutPool, Emphasis, SEPARATORS};
use crate::engine::native::mip::Mip;
use crate::engine::native::presolve::{PresolvedProblem, presolve};
use crate::engine::native::relaxation::{Distance, LpRelaxation};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::testing::{INFINITY, mip, with_meter};
use crate::engine::objective::Limits;
use crate::engine::{Criterion, DebugFront, Meter, Problem, Shared};
use crate::front::{Resolution, Solution};
use crate::lp::Solved;
use crate::model::{Model, Sense};

fn model(random: &mut Rng) -> Model {
    let (mut model, width) = (Model::new(), 6 + random.usize(..4));
    for j in 0..width {
        let (lower, range) = if j == 0 || j > 5 { (-f64::from(random.u8(..3)), 3.0) } else { (0.0, 1.0) };
        model.add_column("", lower, lower + range, j < 6, &[]).unwrap();
    }
    let draw = |random: &mut Rng, unit: f64| {
        Vec::from_iter((0..width).map(|j| (j, unit * f64::from(random.i8(-9..25) * random.i8(0..2)))))
    };
    for _ in 0..random.usize(2..6) {
        let unit = [1.0, -1.0, 0.37][random.usize(..3)];
        let mut sides = [-30.0 * unit, f64::from(random.u8(5..40)) * unit];
        sides.sort_by(f64::total_cmp);
        model.add_row("", sides[0], sides[1], &draw(random, unit)).unwrap();
    }
    (0..2).for_each(|_| _ = model.add_objective("", Sense::Maximise, &draw(random, 1.0)).unwrap());
    model
}

/// Adds a few rounds of cuts for these weights. True if there were any.
fn strengthen(
    lp: &mut LpRelaxation,
    cut_loop: &mut CutLoop,
    shared: &Shared,
    problem: &PresolvedProblem,
    meter: &mut Meter,
) -> bool {
    let (checker, before) = (SolutionChecker::new(shared, problem), lp.cut_count());
    for emphasis in [Emphasis::Fast, Emphasis::Aggressive, Emphasis::Fast, Emphasis::Aggressive] {
        if lp.simplex.solve(INFINITY, meter) == Solved::Optimal {
            cut_loop.keep_binding(lp);
            _ = cut_loop.add_from_pool(lp, &Limits::NONE, meter)
                || cut_loop.add_new(lp, &Limits::NONE, emphasis, &checker, meter);
        }
    }
    lp.cut_count() > before
}

/// Whatever the integer columns are set to, the cuts change neither feasibility nor the best of either objective.
#[test]
fn cuts_keep_every_solution() {
    let strengthened = (0..1500).filter(|&seed| {
        with_meter(|meter| {
            let model = model(&mut Rng::with_seed(seed));
            let shared = Shared::new(Problem::new(&model, [Some(0), Some(1)]));
            let Some(problem) = presolve(&shared, &[], meter) else { return false };
            let (mip, pool) = (&problem.mip, CutPool::default());
            let plain = LpRelaxation::new(mip, &shared.problem.all_resolutions, Distance::None);
            let (mut strong, mut cut_loop) = (plain.clone(), CutLoop::new(SEPARATORS, &pool));
            for weights in [[1.0, 0.2], [0.3, 1.0]] {
                strong.aim(&Criterion::Sum { weights });
                strengthen(&mut strong, &mut cut_loop, &shared, &problem, meter);
            }
            let (mut both, counts) = ([plain, strong], |j: usize| (mip.upper[j] - mip.lower[j]) as usize + 1);
            for assignment in 0..(0..mip.integers).map(counts).product() {
                let [without, with] = both.each_mut().map(|lp| {
                    let mut rest: usize = assignment;
                    for j in 0..mip.integers {
                        let value = mip.lower[j] + (rest % counts(j)) as f64;
                        lp.simplex.set_bounds(j, value, value);
                        rest /= counts(j);
                    }
                    lp.aim(&Criterion::only(assignment % 2));
                    (lp.simplex.solve(INFINITY, meter) == Solved::Optimal).then(|| lp.simplex.bound())
                });
                assert!(without.is_none_or(|best| with.is_some_and(|cut| (cut - best).abs() < 1e-7)), "seed {seed}");
            }
            both[1].cut_count() > 0
        })
    });
    assert!(strengthened.count() > 300);
}

/// The least cost of the relaxation, before and after some rounds of one separator.
fn bounds(name: &str, mut mip: Mip, costs: &[f64]) -> [f64; 2] {
    mip.costs[0] = costs.to_vec();
    let separator = SEPARATORS.iter().find(|separator| separator.name() == name).unwrap();
    let mut lp =
        LpRelaxation::new(&mip, &[Resolution::Continuous { typical_cost: 1.0, implied_step: 0.0 }; 2], Distance::None);
    let (mut structure, cost_map) = (Structure::new(&mip, false, 0), lp.aim(&Criterion::only(0)));
    let bounds = [(); 5].map(|()| {
        assert_eq!(with_meter(|meter| lp.simplex.solve(INFINITY, meter)), Solved::Optimal);
        let bound = cost_map.score(lp.simplex.bound());
        let mut round = Round::new(&mip, &mut lp, &mut structure, &Limits::NONE);
        (round.longest, round.is_aggressive) = (separator.longest_cut(mip.width()), true);
        separator.separate(&mut round);
        let found = round.found;
        lp.add_cuts(&found);
        (bound * 1e6).round() / 1e6
    });
    [bounds[0], bounds[4]]
}

/// Binary columns around a circle, of which no two neighbours are both 1.
fn circle(length: usize) -> Mip {
    let rows: Vec<Vec<f64>> =
        (0..length).map(|at| (0..length).map(|j| f64::from(j == at || j == (at + 1) % length)).collect()).collect();
    mip(length, &vec![[0.0, 1.0]; length], &Vec::from_iter(rows.iter().map(|row| (-INFINITY, &row[..], 1.0))))
}

#[test]
fn a_triangle_is_a_clique_and_a_pentagon_an_odd_circle() {
    assert_eq!(bounds("clique", circle(3), &[-1.0; 3]), [-1.5, -1.0]);
    assert_eq!(bounds("clique", circle(5), &[-1.0; 5]), [-2.5, -2.5]);
    assert_eq!(bounds("zero-half", circle(5), &[-1.0; 5]), [-2.5, -2.0]);
    assert_eq!(bounds("gomory", circle(5), &[-1.0; 5]), [-2.5, -2.0]);
}

#[test]
fn a_knapsack_has_a_cover() {
    let knapsack = mip(3, &[[0.0, 1.0]; 3], &[(-INFINITY, &[5.0, 6.0, 7.0], 10.0)]);
    assert_eq!(bounds("aggregation", knapsack, &[-5.0, -6.0, -7.0]), [-10.0, -7.0]);
}

#[test]
fn a_roll_holds_four_units_of_coarse_weight() {
    // A switch, and pieces that count 2, 2 and 1.
    let bounds_of_columns = [[0.0, 1.0], [0.0, 2.0], [0.0, 2.0], [0.0, 3.0]];
    let roll = mip(4, &bounds_of_columns, &[(-INFINITY, &[-100.0, 45.0, 36.0, 31.0], 0.0)]);
    assert_eq!(bounds("aggregation", roll, &[4.0, -2.0, -2.0, -1.0]), [-1.244444, 0.0]);
}

#[test]
fn jobs_wait_for_those_before_them() {
    // Three orders, and the starts of jobs that take 1, 2 and 3. The best order is that one.
    let order = |pair: usize, [first, second]: [usize; 2], big: f64| {
        Vec::from_iter(
            (0..6).map(|j| f64::from(j == 3 + second) - f64::from(j == 3 + first) + big * f64::from(j == pair)),
        )
    };
    let mut rows = Vec::new();
    for (pair, [i, j]) in [[0, 1], [0, 2], [1, 2]].into_iter().enumerate() {
        rows.extend([(i as f64 + 1.0 - 50.0, order(pair, [i, j], -50.0)), (j as f64 + 1.0, order(pair, [j, i], 50.0))]);
    }
    let rows = Vec::from_iter(rows.iter().map(|(lower, row)| (*lower, &row[..], INFINITY)));
    let shop = mip(3, &[[[0.0, 1.0]; 3], [[0.0, 20.0]; 3]].concat(), &rows);
    assert_eq!(bounds("sequencing", shop, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]), [0.0, 4.0]);
}

#[test]
fn two_items_that_overfill_a_bin_need_two() {
    // Two switches, and the places of each item.
    let rows: [(f64, &[f64], f64); 4] = [
        (1.0, &[0.0, 0.0, 1.0, 1.0], 1.0),
        (1.0, &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0], 1.0),
        (-INFINITY, &[-10.0, 0.0, 6.0, 0.0, 6.0], 0.0),
        (-INFINITY, &[0.0, -10.0, 0.0, 6.0, 0.0, 6.0], 0.0),
    ];
    assert_eq!(bounds("bin-counts", mip(6, &[[0.0, 1.0]; 6], &rows), &[1.0, 1.0, 0.0, 0.0, 0.0, 0.0]), [1.2, 2.0]);
}

#[test]
fn a_shared_switch_bounds_each_flow() {
    let shared = mip(1, &[[0.0, 1.0], [0.0, 2.0], [0.0, 8.0]], &[(-INFINITY, &[-10.0, 1.0, 1.0], 0.0)]);
    assert_eq!(bounds("implied-bounds", shared, &[5.0, -3.0, 0.0]), [-5.0, -1.0]);
}

#[test]
fn dicuts_find_the_cheapest_tree() {
    // Switches and flows on arcs from outside to a and to b, from a to b, and back. The demands are 1 and 2.
    for sign in [1.0, -1.0] {
        let switch = |arc: usize| Vec::from_iter((0..8).map(|j| f64::from(j == arc + 4) - 50.0 * f64::from(j == arc)));
        let switches = [0, 1, 2, 3].map(switch);
        let balances: [(f64, &[f64], f64); 2] = [
            (sign, &[0.0, 0.0, 0.0, 0.0, sign, 0.0, -sign, sign], sign),
            (2.0, &[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, -1.0], 2.0),
        ];
        let rows = Vec::from_iter(switches.iter().map(|row| (-INFINITY, &row[..], 0.0)).chain(balances));
        let network = mip(4, &[[[0.0, 1.0]; 4], [[0.0, 50.0]; 4]].concat(), &rows);
        assert_eq!(bounds("dicut", network, &[50.0, 25.0, 10.0, 100.0, 0.0, 0.0, 0.0, 0.0]), [2.0, 60.0]);
    }
}

#[test]
fn paths_solve_lot_sizing() {
    // Set-ups, lots, and the stock before each of two periods, with demands of 3 and 4.
    let rows: [(f64, &[f64], f64); 4] = [
        (-INFINITY, &[-100.0, 0.0, 1.0, 0.0, 0.0, 0.0], 0.0),
        (-INFINITY, &[0.0, -100.0, 0.0, 1.0, 0.0, 0.0], 0.0),
        (3.0, &[0.0, 0.0, 1.0, 0.0, 1.0, -1.0], 3.0),
        (4.0, &[0.0, 0.0, 0.0, 1.0, 0.0, 1.0], 4.0),
    ];
    let lots = mip(2, &[&[[0.0, 1.0]; 2][..], &[[0.0, INFINITY]; 4]].concat(), &rows);
    assert_eq!(bounds("aggregation", lots, &[10.0, 10.0, 0.0, 0.0, 50.0, 1.0]), [0.7, 14.0]);
}

struct Wrong;

impl Separator for Wrong {
    fn name(&self) -> &'static str {
        "planted"
    }

    fn separate(&self, round: &mut Round) {
        round.offer(&[(0, 1.0), (1, 1.0)], 1.0, Limits::NONE);
    }
}

#[test]
fn the_debug_front_names_a_wrong_cut() {
    let mut model = Model::new();
    let row = model.add_row("", -INFINITY, 9.0, &[]).unwrap();
    [3.0, 4.0, 5.0].into_iter().for_each(|weight| _ = model.add_column("", 0.0, 1.0, true, &[(row, weight)]).unwrap());
    model.add_objective("", Sense::Maximise, &[(0, 5.0), (1, 6.0), (2, 7.0)]).unwrap();
    let fault = |separators| {
        let mut shared = Shared::new(Problem::new(&model, [Some(0), None]));
        shared.debug_front = Some(DebugFront::new(&shared.problem, &[Solution::from_dense(&[1.0, 1.0, 0.0])]));
        with_meter(|meter| {
            let problem = crate::engine::native::presolve::unreduced(&shared, meter).unwrap();
            let mut lp = LpRelaxation::new(&problem.mip, &shared.problem.all_resolutions, Distance::None);
            lp.aim(&Criterion::only(0));
            assert!(strengthen(&mut lp, &mut CutLoop::new(separators, &CutPool::default()), &shared, &problem, meter));
        });
        shared.debug_front.unwrap().fault(&shared.problem, |_| false)
    };
    assert_eq!(fault(SEPARATORS), None);
    assert!(fault(&[&Wrong]).unwrap().starts_with("a cut of the separator planted removed a Pareto solution"));
}
