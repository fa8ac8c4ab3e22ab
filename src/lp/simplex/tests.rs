//! Both forms of the simplex method against the conditions for an optimum.

use fastrand::Rng;

use super::{Checkpoint, Pace, Simplex};
use crate::lp::matrix::dot;
use crate::lp::{Lane, Matrix, Solved, Tableau, VariableInfo};

const INFINITY: f64 = f64::INFINITY;

struct Tireless;

impl Pace for Tireless {
    fn iterate(&mut self, _: usize) -> bool {
        true
    }
}

/// Feasible at an integral point where many rows are tight, which makes it degenerate. The cost is on the first two rows.
fn program(random: &mut Rng, is_boxed: bool) -> Simplex {
    let (width, height, sparsity) = (random.usize(1..40), random.usize(2..30), random.u8(1..6));
    let witness: Vec<f64> = (0..width).map(|_| f64::from(random.i8(-2..3))).collect();
    let around = |random: &mut Rng, value: f64, is_boxed: bool| {
        let mut room = || [0.0, 0.0, 1.0, 4.0, INFINITY, INFINITY][random.usize(..if is_boxed { 4 } else { 6 })];
        (value - room(), value + room())
    };
    let (mut rows, mut bounds) =
        (Matrix::default(), Vec::from_iter(witness.iter().map(|&x| around(random, x, is_boxed))));
    for row in 0..height {
        let entries =
            (0..width as u32).map(|j| (j, f64::from(random.i8(-4..5) * i8::from(random.u8(..sparsity) == 0))));
        rows.push_line(entries.filter(|entry| entry.1 != 0.0));
        let activity = rows.line(row).iter().map(|&(j, entry)| entry * witness[j as usize]).sum();
        bounds.push(if row < 2 { (-INFINITY, INFINITY) } else { around(random, activity, false) });
    }
    let (lower, upper) = bounds.into_iter().unzip();
    Simplex::new(&rows, width, lower, upper)
}

fn reweigh(simplex: &mut Simplex, random: &mut Rng) -> [f64; 2] {
    [0, 1].map(|k| {
        let weight = f64::from(random.u8(..5)) / 4.0;
        simplex.set_cost(simplex.width() + k, weight);
        weight
    })
}

/// The point is feasible, and duals exist under which no variable gains by moving.
fn assert_optimal(simplex: &mut Simplex) {
    let mut duals = vec![0.0; simplex.height()];
    simplex.proof_multipliers().0.iter().for_each(|&(row, dual)| duals[row as usize] = dual);
    for (row, activity) in simplex.rows.lines().zip(&simplex.value[simplex.width()..]) {
        assert!((dot(row, &simplex.value) - activity).abs() < 1e-7);
    }
    for (j, column) in simplex.columns.lines().enumerate() {
        let (value, reduced) = (simplex.value[j], simplex.cost[j] - dot(column, &duals));
        assert!(value > simplex.lower[j] - 1e-7 && value < simplex.upper[j] + 1e-7);
        assert!(reduced < 1e-7 || value < simplex.lower[j] + 1e-7);
        assert!(reduced > -1e-7 || value > simplex.upper[j] - 1e-7);
    }
    assert!((simplex.objective() - simplex.bound()).abs() < 1e-6);
}

#[test]
fn cold_and_warm_solves_are_optimal() {
    let mut counts = [0; 2];
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let mut simplex = program(random, seed % 2 == 0);
        for _ in 0..3 {
            reweigh(&mut simplex, random);
            match simplex.solve(INFINITY, &mut Tireless) {
                Solved::Optimal => assert_optimal(&mut simplex),
                solved => {
                    assert_eq!(solved, Solved::Unbounded, "seed {seed}");
                    // The claim holds if a wider box always gives a lower cost.
                    let within = |size: f64| {
                        let mut boxed = simplex.clone();
                        (0..boxed.width())
                            .for_each(|j| boxed.set_bounds(j, boxed.lower[j].max(-size), boxed.upper[j].min(size)));
                        assert_eq!(boxed.solve(INFINITY, &mut Tireless), Solved::Optimal, "seed {seed}");
                        boxed.objective()
                    };
                    assert!(within(2e4) < within(1e4) - 1e-3, "seed {seed}");
                    counts[1] += 1;
                }
            }
            counts[0] += 1;
        }
    }
    assert!(counts[1] > 100 && counts[1] < counts[0] / 2);
}

#[test]
fn a_cutoff_excludes_only_what_is_above_it() {
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let mut simplex = program(random, true);
        reweigh(&mut simplex, random);
        let (mut at, mut under) = (simplex.clone(), simplex.clone());
        assert_eq!(simplex.solve(INFINITY, &mut Tireless), Solved::Optimal);
        assert_eq!(at.solve(simplex.objective() + 1e-9, &mut Tireless), Solved::Optimal);
        assert_eq!(under.solve(simplex.objective() - 1e-3, &mut Tireless), Solved::Excluded);
    }
}

/// A partitioning program with far more columns than rows.
fn wide_program(random: &mut Rng) -> Simplex {
    let (width, height) = (random.usize(500..900), random.usize(3..12));
    let mut rows = Matrix::default();
    for _ in 0..height {
        rows.push_line((0..width as u32).filter(|_| random.u8(..3) == 0).map(|j| (j, 1.0)));
    }
    let lower = [vec![0.0; width], vec![1.0; height]].concat();
    Simplex::new(&rows, width, lower, vec![1.0; width + height])
}

#[test]
fn sifting_reaches_an_optimum_and_frees_what_it_held() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let mut simplex = wide_program(random);
        for _ in 0..3 {
            (0..simplex.width()).for_each(|j| simplex.set_cost(j, 1.0 + random.f64()));
            simplex.sift(&mut Tireless);
            assert!(simplex.upper.iter().all(|&upper| upper == 1.0), "seed {seed}");
            assert_eq!(simplex.solve(INFINITY, &mut Tireless), Solved::Optimal, "seed {seed}");
            assert_optimal(&mut simplex);
        }
    }
}

#[test]
fn beales_example_does_not_cycle() {
    let mut rows = Matrix::default();
    for row in [[0.25, -60.0, -0.04, 9.0], [0.5, -90.0, -0.02, 3.0]] {
        rows.push_line((0..).zip(row));
    }
    let lower = [[0.0; 4].as_slice(), &[-INFINITY; 2]].concat();
    let mut simplex = Simplex::new(&rows, 4, lower, vec![INFINITY, INFINITY, 1.0, INFINITY, 0.0, 0.0]);
    [-0.75, 150.0, -0.02, 6.0].into_iter().enumerate().for_each(|(j, cost)| simplex.set_cost(j, cost));
    assert_eq!(simplex.solve(INFINITY, &mut Tireless), Solved::Optimal);
    assert!((simplex.objective() + 0.05).abs() < 1e-12);
}

/// All that bounded columns allow.
fn extent(simplex: &Simplex, j: usize) -> [f64; 2] {
    j.checked_sub(simplex.width()).map_or([simplex.lower[j], simplex.upper[j]], |row| simplex.activities[row])
}

#[test]
fn a_wide_tableau_holds_the_solved_columns() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let (mut simplex, mut tableau) = (wide_program(random), Tableau::default());
        (0..simplex.width()).for_each(|j| simplex.set_cost(j, random.f64() - 0.1));
        assert_eq!(simplex.solve(INFINITY, &mut Tireless), Solved::Optimal, "seed {seed}");
        let is_column = |position: u32| (simplex.basis[position as usize] as usize) < simplex.width();
        let kept = Vec::from_iter((0..simplex.height() as u32).filter(|&at| is_column(at) || random.u8(..4) > 0));
        assert!(tableau.load(&mut simplex, &kept, 0..2, extent, &mut Vec::new()));
        for (column, variable) in tableau.variables()[..tableau.width()].iter().enumerate() {
            let mut solved = vec![0.0; simplex.height()];
            let direction = if variable.at_upper { -1.0 } else { 1.0 };
            simplex.visit_column(variable.id as usize, |position, entry| solved[position] = direction * entry);
            for (row, &position) in kept.iter().enumerate() {
                let held = Lane::get(tableau.row(tableau.width() + row), column);
                assert!((held - solved[position as usize]).abs() < 1e-11, "seed {seed}");
            }
        }
    }
}

#[test]
fn the_tableau_follows_the_sparse_method() {
    let (mut counts, mut tight) = ([0; 2], 0);
    for seed in 0..2000 {
        let random = &mut Rng::with_seed(seed);
        let (mut simplex, mut tableau, mut scratch) = (program(random, true), Tableau::default(), [Lane::ZERO; 10]);
        reweigh(&mut simplex, random);
        simplex.solve(INFINITY, &mut Tireless);
        let (all, width) = (Vec::from_iter(0..simplex.height() as u32), simplex.width());
        let (mut extents, steps) = (Vec::new(), vec![0.0; simplex.lower.len()]);
        assert!(tableau.load(&mut simplex, &all, width..width + 2, extent, &mut extents));
        let known = VariableInfo { extents: &extents, steps: &steps, tolerance: 0.0 };
        for _ in 0..12 {
            let j = random.usize(..width);
            if random.u8(..4) == 0 {
                assert_eq!(
                    tableau.reweigh(&reweigh(&mut simplex, random), &extents, &mut scratch, &mut 0),
                    Solved::Optimal
                );
            } else if let Some(slot) = tableau.slot_of(j as u32) {
                let middle = 0.5 * (simplex.lower[j] + simplex.upper[j]);
                let (lower, upper) = if random.bool() {
                    (middle, simplex.upper[j])
                } else {
                    (simplex.lower[j], middle.floor().max(simplex.lower[j]))
                };
                simplex.set_bounds(j, lower, upper);
                tableau.set_bounds(slot, lower, upper);
            }
            let mut whole = std::mem::take(&mut tableau);
            tableau.shrink_from(&mut whole, &mut Vec::new(), |_| false, |_| {});
            let solved = simplex.solve(INFINITY, &mut Tireless);
            assert_eq!(tableau.solve(INFINITY, &known, &mut scratch, &mut 0), solved, "seed {seed}");
            counts[usize::from(solved == Solved::Optimal)] += 1;
            if solved != Solved::Optimal {
                break;
            }
            assert_optimal(&mut simplex);
            assert!((tableau.objective() - simplex.objective()).abs() < 1e-7, "seed {seed}");
            assert!(tableau.bound() < simplex.objective() + 1e-10, "seed {seed}");
            tight += usize::from(tableau.is_tight(tableau.bound(), 0.0));
        }
    }
    assert!(counts.iter().all(|&count| count > 500) && 100 * tight > 99 * counts[1], "{counts:?} {tight}");
}

/// The same program, with nothing carried over.
fn afresh(simplex: &Simplex) -> Simplex {
    let mut fresh = Simplex::new(&simplex.rows, simplex.width(), simplex.lower.clone(), simplex.upper.clone());
    simplex.cost.iter().enumerate().for_each(|(j, &cost)| fresh.set_cost(j, cost));
    fresh
}

/// Solves, and checks the answer against a fresh solve and against its own multipliers.
fn assert_solves_as_if_afresh(simplex: &mut Simplex, cutoff: f64) -> Solved {
    let (solved, mut fresh) = (simplex.solve(cutoff, &mut Tireless), afresh(simplex));
    assert_eq!(solved, fresh.solve(cutoff, &mut Tireless));
    if solved == Solved::Optimal {
        assert_optimal(simplex);
        assert!((simplex.bound() - fresh.bound()).abs() < 1e-6);
    } else {
        let ((multipliers, has_costs), mut duals) = (simplex.proof_multipliers(), vec![0.0; simplex.height()]);
        multipliers.iter().for_each(|&(row, dual)| duals[row as usize] = dual);
        let least = simplex.columns.lines().enumerate().map(|(j, column)| {
            let slope = f64::from(has_costs) * simplex.cost[j] - dot(column, &duals);
            let range = j.checked_sub(simplex.width()).map_or([-INFINITY, INFINITY], |row| simplex.activities[row]);
            let at = if slope > 0.0 { simplex.lower[j].max(range[0]) } else { simplex.upper[j].min(range[1]) };
            if slope.abs() < 1e-9 { 0.0 } else { slope * at }
        });
        assert!(least.sum::<f64>() > if has_costs { cutoff } else { 0.0 });
    }
    solved
}

/// Gives a column new bounds within its first ones, often zero.
fn rebound(simplex: &mut Simplex, random: &mut Rng) {
    let j = random.usize(..simplex.width());
    let (lower, upper) = (simplex.first_bounds[0][j], simplex.first_bounds[1][j]);
    let at = if random.bool() { 0.0_f64.clamp(lower, upper) } else { (0.5 * (lower + upper)).floor() };
    let (lower, upper) = [(lower, upper), (lower, upper), (at, at), (lower, at), (at, upper)][random.usize(..5)];
    simplex.set_bounds(j, lower, upper);
}

#[test]
fn any_run_of_changes_solves_as_if_afresh() {
    let mut counts = [0; 2];
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let mut simplex = if seed % 30 == 0 { wide_program(random) } else { program(random, true) };
        let (mut statuses, mut checkpoint) = (simplex.statuses().to_vec(), None);
        simplex.set_seed(seed);
        reweigh(&mut simplex, random);
        for _ in 0..150 {
            let (width, height) = (simplex.width(), simplex.height());
            match random.u8(..16) {
                0 => _ = reweigh(&mut simplex, random),
                1 => statuses = simplex.statuses().to_vec(),
                2 | 3 if statuses.len() == width + height => simplex.set_statuses(&statuses),
                4 => simplex.checkpoint(checkpoint.get_or_insert_default()),
                5 | 6 => checkpoint.iter().for_each(|checkpoint| simplex.rollback(checkpoint)),
                7 => {
                    let removed = [random.usize(2..3 * height), random.usize(2..3 * height)];
                    let row = Vec::from_iter((0..width as u32).filter(|_| random.bool()).map(|j| (j, 1.0)));
                    let upper = dot(&row, simplex.values()).floor() - 0.5;
                    simplex.remove_rows(|row| removed.contains(&row));
                    simplex.add_rows(
                        [(&row[..], -INFINITY, upper + 2.0), (&row[..row.len() / 2], -50.0, 50.0)].into_iter(),
                    );
                    assert_eq!(simplex.row(simplex.height() - 2), row);
                    assert!(simplex.rows.transposed(width).lines().eq(simplex.columns.lines().take(width)));
                    checkpoint = None;
                }
                8 => {
                    simplex.set_bounds(width, -INFINITY, [INFINITY, simplex.values()[width].floor()][random.usize(..2)])
                }
                9..12 => (0..1 + width / 20).for_each(|_| rebound(&mut simplex, random)),
                _ => {
                    let cutoff = if random.bool() { INFINITY } else { simplex.objective() + 0.1234 };
                    counts[usize::from(assert_solves_as_if_afresh(&mut simplex, cutoff) == Solved::Optimal)] += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 3000), "{counts:?}");
}

struct Counted(usize);

impl Pace for Counted {
    fn iterate(&mut self, _: usize) -> bool {
        self.0 += 1;
        self.0 < 3
    }
}

#[test]
fn a_rollback_brings_back_the_solved_state() {
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let (mut simplex, mut checkpoint) = (program(random, true), Checkpoint::default());
        reweigh(&mut simplex, random);
        assert_eq!(simplex.solve(INFINITY, &mut Tireless), Solved::Optimal);
        simplex.checkpoint(&mut checkpoint);
        let before = simplex.clone();
        for _ in 0..4 {
            (0..3).for_each(|_| rebound(&mut simplex, random));
            simplex.solve(INFINITY, &mut Counted(0));
            (0..simplex.width()).for_each(|j| simplex.set_bounds(j, before.lower[j], before.upper[j]));
            simplex.rollback(&checkpoint);
            assert!(simplex.is_still_solved());
            assert_eq!((simplex.values(), simplex.reduced_costs()), (before.values(), before.reduced_costs()));
            assert_eq!(
                (simplex.bound(), simplex.basis(), &simplex.weight),
                (before.bound(), before.basis(), &before.weight)
            );
            assert_eq!(simplex.proof_multipliers(), before.proof_multipliers());
        }
    }
}

#[test]
fn edge_weights_stay_exact_through_both_methods() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut simplex = program(random, true);
        for _ in 0..4 {
            reweigh(&mut simplex, random);
            simplex.solve(INFINITY, &mut Tireless);
            rebound(&mut simplex, random);
        }
        for j in simplex.basis.clone().into_iter().map(|j| j as usize) {
            let norm = simplex.compute_inverse_row(j);
            assert!((simplex.weight[j] - norm).abs() < 1e-2 * (1.0 + norm), "seed {seed}");
        }
    }
}
