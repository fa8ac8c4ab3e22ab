//! Bounds on seeded models with random changes, against fresh solves.

use fastrand::Rng;

use super::DualTree;
use crate::front::{Cancel, Status};
use crate::method::solve;
use crate::model::{Method, Model, Sense, Settings};

const MODELS: u64 = 1000;

fn whole(random: &mut Rng, low: i32, high: i32) -> f64 {
    f64::from(random.i32(low..=high))
}

/// Rows of every kind around one point, over binary, general, continuous and unbounded columns.
fn draw(random: &mut Rng) -> Model {
    let (mut model, mut witness, is_mixed) = (Model::new(), Vec::new(), random.bool());
    for _ in 0..random.usize(4..=14) {
        let integer = !is_mixed || random.u8(..3) > 0;
        let (lower, upper) = match random.u8(..10) {
            0 => (0.0, f64::INFINITY),
            1 if !integer => (f64::NEG_INFINITY, f64::INFINITY),
            1..=4 => (whole(random, -3, 0), whole(random, 1, 6)),
            _ => (0.0, 1.0),
        };
        model.add_column("", lower, upper, integer, &[]).unwrap();
        witness.push(whole(random, 0, 1));
    }
    for row in 0..random.usize(2..=6) {
        let unit = [1.0, 1.0, 0.1, 250.0][random.usize(..4)];
        let entry = |j| (j, unit * if row == 0 { whole(random, 1, 20) } else { whole(random, -9, 20).max(-4.0) });
        let entries: Vec<_> = (0..witness.len()).map(entry).collect();
        let level: f64 = entries.iter().map(|&(j, entry)| entry * witness[j]).sum();
        let room = unit * whole(random, 0, 15);
        let (lower, upper) = match if row == 0 { 9 } else { random.u8(..10) } {
            0 => (level, level),
            1 => (level - room, level + room),
            2..=4 => (level - room, f64::INFINITY),
            _ => (f64::NEG_INFINITY, level + room),
        };
        model.add_row("", lower, upper, &entries).unwrap();
    }
    let sense = if random.bool() { Sense::Minimise } else { Sense::Maximise };
    let unit = [1.0, 0.01, 1000.0][random.usize(..3)];
    let costs: Vec<_> = (0..witness.len()).map(|j| (j, unit * whole(random, -30, 30))).collect();
    model.add_objective("", sense, &costs).unwrap();
    model.set_constant(0, whole(random, -5, 5)).unwrap();
    model
}

/// Moves one row's sides by up to `size` twentieths of its largest entry. Returns the row and the shift.
fn shift_a_row(model: &mut Model, random: &mut Rng, size: i32) -> (usize, f64) {
    let row = random.usize(..model.rows.len());
    let entries = model.columns.iter().flat_map(|column| &column.entries).filter(|entry| entry.0 == row);
    let shift = entries.fold(0.0, |most, entry| entry.1.abs().max(most)) * whole(random, -size, size) / 20.0;
    model.set_row_bounds(row, model.rows[row].lower + shift, model.rows[row].upper + shift).unwrap();
    (row, shift)
}

fn change_a_little(model: &mut Model, random: &mut Rng) {
    let column = random.usize(..model.columns.len());
    match random.u8(..4) {
        0 => model.objectives[0].costs[column] *= 1.0 + whole(random, -2, 2) / 10.0,
        1 => model.columns[column].upper += if random.bool() { 1.0 } else { -1.0 },
        _ => _ = shift_a_row(model, random, 2),
    }
}

fn change_a_lot(model: &mut Model, random: &mut Rng) {
    let (column, row) = (random.usize(..model.columns.len()), random.usize(..model.rows.len()));
    match random.u8(..12) {
        0 | 1 => model.objectives[0].costs[column] *= whole(random, -3, 3),
        2 => model.columns[column].lower += whole(random, -4, 2),
        3 => model.columns[column].upper += whole(random, -2, 4),
        4 => model.columns[column].integer ^= model.columns[column].lower.is_finite(),
        5 => model.rows[row].lower = f64::NEG_INFINITY,
        6 => _ = model.add_row("", 1.0, 3.0, &[(column, 1.0)]).unwrap(),
        7 => _ = model.add_column("", 0.0, 2.0, true, &[(row, -3.0)]).unwrap(),
        8 => model.objectives[0].sense = Sense::Maximise,
        _ => _ = shift_a_row(model, random, 40),
    }
}

fn plain() -> Settings {
    Settings { method: Method::Single, ..Settings::default() }
}

fn tree_of(model: &Model, settings: &Settings) -> DualTree {
    DualTree::grow(model, &solve(model, settings).unwrap(), settings, &Cancel::new())
}

fn minimised(model: &Model, value: f64) -> f64 {
    model.objectives[0].sense.sign() * value
}

/// Minimised.
fn optimum(model: &Model) -> f64 {
    let front = solve(model, &plain()).unwrap();
    match front.status {
        Status::Optimal => minimised(model, front.outcomes[0].values[0]),
        Status::Infeasible => f64::INFINITY,
        Status::Unbounded => f64::NEG_INFINITY,
        other => panic!("{other:?}"),
    }
}

fn lp_bound(model: &Model) -> f64 {
    let mut relaxed = model.clone();
    relaxed.columns.iter_mut().for_each(|column| column.integer = false);
    optimum(&relaxed)
}

fn at_most(a: f64, b: f64, share: f64) -> bool {
    a <= b || (a - b) / a.abs().max(1.0) <= share
}

/// Returns the minimised dual bound and optimum.
#[track_caller]
fn check_bounds(tree: &DualTree, model: &Model, seed: u64) -> (f64, f64) {
    let [lower, upper] = [tree.dual_bound(model), tree.primal_bound(model)].map(|bound| minimised(model, bound));
    let optimum = optimum(model);
    assert!(at_most(lower, optimum, 1e-9) && at_most(optimum, upper, 1e-9), "seed {seed}: {lower} {optimum} {upper}");
    (lower, optimum)
}

#[test]
fn bounds_hold_after_any_change_and_beat_the_lp_after_small_ones() {
    let (mut beaten, mut exact) = (0, 0);
    for seed in 0..MODELS {
        let random = &mut Rng::with_seed(seed);
        let mut model = draw(random);
        let tree = tree_of(&model, &plain());
        let (lower, optimum) = check_bounds(&tree, &model, seed);
        assert!(at_most(optimum, lower, 1e-12), "seed {seed}: {lower} is not tight at {optimum}");

        change_a_little(&mut model, random);
        let (lower, optimum) = check_bounds(&tree, &model, seed);
        beaten += u64::from(!at_most(lower, lp_bound(&model), 1e-6));
        exact += u64::from(at_most(optimum, lower, 1e-6));
        for _ in 0..3 {
            change_a_lot(&mut model, random);
            check_bounds(&tree, &model, seed);
        }
    }
    println!("of {MODELS} small changes, the bound beats the LP's on {beaten} and is the optimum on {exact}");
    assert!(4 * beaten > 3 * MODELS);
}

#[test]
fn the_least_dual_piece_is_tight_and_bounds_other_right_hand_sides() {
    for seed in 0..MODELS {
        let random = &mut Rng::with_seed(seed);
        let mut model = draw(random);
        let (tree, sign) = (tree_of(&model, &plain()), minimised(&model, 1.0));
        let pieces: Vec<_> = (0..).map_while(|leaf| tree.dual_piece(leaf, model.rows.len())).collect();
        let least = |(row, shift): (usize, f64)| {
            pieces.iter().map(|piece| sign * (piece.bound + piece.duals[row] * shift)).fold(f64::INFINITY, f64::min)
        };
        // The rows' tolerance is worth a little of the largest cost.
        let slack = 1e-4 * model.objectives[0].costs.iter().fold(0.0, |most, cost| cost.abs().max(most));
        assert!(optimum(&model) <= least((0, 0.0)) + slack, "seed {seed}: {} {}", least((0, 0.0)), optimum(&model));
        let bound = least(shift_a_row(&mut model, random, 30));
        assert!(at_most(bound, optimum(&model), 1e-9), "seed {seed}");
    }
}

#[test]
fn bounds_hold_after_a_limit_or_a_cutoff() {
    for seed in 0..MODELS / 5 {
        let random = &mut Rng::with_seed(seed);
        let mut model = draw(random);
        let cutoff = Some(minimised(&model, optimum(&model) - 100.0)).filter(|value| value.is_finite());
        let settings = match seed % 3 {
            0 => Settings { node_limit: Some(seed % 7), ..plain() },
            1 => Settings { time_limit: Some(0.0), ..plain() },
            _ => Settings { cutoff, ..plain() },
        };
        let tree = tree_of(&model, &settings);
        assert!(settings.node_limit.is_none_or(|limit| tree.leaves() as u64 <= limit.max(1)));
        check_bounds(&tree, &model, seed);
        change_a_lot(&mut model, random);
        check_bounds(&tree, &model, seed);
    }
}

#[test]
fn a_tree_that_cannot_end_is_cut_short() {
    let mut model = Model::new();
    model.add_row("", 1.0, 1.0, &[]).unwrap();
    for entry in [2.0, -2.0] {
        model.add_column("", 0.0, f64::INFINITY, true, &[(0, entry)]).unwrap();
    }
    model.add_objective("", Sense::Minimise, &[(0, 1.0)]).unwrap();
    let tree = tree_of(&model, &plain());
    assert_eq!(tree.dual_bound(&model), f64::INFINITY);
    model.set_row_bounds(0, 4.0, 4.0).unwrap();
    assert_eq!(tree.dual_bound(&model), 2.0);
}

#[test]
fn the_postsolved_duals_of_a_linear_program_prove_its_optimum() {
    let (random, mut solved) = (&mut Rng::with_seed(7), 0);
    for _ in 0..MODELS {
        let (mut model, settings) = (draw(random), Settings::default());
        model.columns.iter_mut().for_each(|column| column.integer = false);
        let front = solve(&model, &settings).unwrap();
        if front.status == Status::Optimal {
            let (tree, optimum) =
                (DualTree::grow(&model, &front, &settings, &Cancel::new()), front.outcomes[0].values[0]);
            let bound = tree.dual_piece(0, model.rows.len()).unwrap().bound;
            assert!(tree.leaves() == 1 && (bound - optimum).abs() < 1e-4 * (1.0 + optimum.abs()), "{bound} {optimum}");
            solved += 1;
        }
    }
    assert!(solved > MODELS / 2, "{solved}");
}
