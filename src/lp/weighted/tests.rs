use super::{Client, Methods, Request, WeightedSolver, WeightedSums};
use crate::lp::testing::{Counter, INFINITY, cost, is_close, is_feasible, optimum, program, random_program};
use crate::lp::{Pace, Presolve, Presolved, Program, Solved, Stride};

struct Checker<'a>(&'a Program, Counter);

impl Pace for Checker<'_> {
    fn iterate(&mut self, work: usize) -> bool {
        self.1.iterate(work)
    }
}

impl Client for Checker<'_> {
    type Point = Vec<f64>;

    fn accept(&mut self, values: Vec<f64>) -> Option<Vec<f64>> {
        is_feasible(self.0, &values).then_some(values)
    }

    fn can_afford(&self, _: usize, _: usize) -> bool {
        true
    }
}

fn interior_first(original: &Program) -> WeightedSums {
    let presolved = Presolved::new(original.clone(), Presolve::Off, &mut Counter::default()).unwrap();
    WeightedSums::new(presolved, Methods { simplex: false, interior: true, warm_starts: true }, 0)
}

fn request(weights: &[f64], gap: f64) -> Request<'_> {
    Request { weights, gap, zero: &[-1000.0; 2], enough: INFINITY }
}

#[test]
fn interior_solutions_are_feasible_and_their_bounds_hold() {
    let (random, mut interior) = (&mut fastrand::Rng::with_seed(2), 0);
    for round in 0..400 {
        // The large ones have long columns and wide supernodes.
        let [width, height, entries] = if round % 40 == 0 { [160, 90, 30] } else { [20, 12, 4] };
        let original = random_program(random, width, height, entries);
        let sums = interior_first(&original);
        for weights in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 3.0]] {
            let answer =
                WeightedSolver::new(&sums).minimise(&request(&weights, 1e-4), &mut Checker(&original, Counter(0)));
            let (answer, least) = (answer.unwrap(), optimum(&original, &weights).0);
            let value = cost(&original, &weights, &answer.point.unwrap());
            assert!(answer.level <= least + 1e-9 * (1.0 + least.abs()), "{round}: {} {least}", answer.level);
            assert!(value - answer.level <= 1e-4 * (value.abs() + 4000.0), "{round}: {value} {}", answer.level);
            interior += usize::from(!answer.is_vertex);
        }
    }
    assert!(interior > 1400, "{interior}");
}

#[test]
fn a_crossover_leaves_the_simplex_little_to_do() {
    let random = &mut fastrand::Rng::with_seed(3);
    for _ in 0..10 {
        let original = random_program(random, 300, 200, 5);
        let (sums, mut checker) = (interior_first(&original), Checker(&original, Counter(0)));
        let answer = WeightedSolver::new(&sums).minimise(&request(&[1.0, 1.0], 0.0), &mut checker).unwrap();
        assert!(answer.is_vertex && is_close(answer.level, optimum(&original, &[1.0, 1.0]).0));
        // Each variable is pushed at most once.
        assert!(checker.1.0 < 300, "{}", checker.1.0);
    }
}

#[test]
fn an_objective_that_can_vanish_does_so_exactly() {
    let rows: [(&[f64], _); 2] = [(&[1.0, 1.0, 0.0], [7.0, INFINITY]), (&[0.0, 1.0, -0.3], [-INFINITY, 0.0])];
    let original = program(&[&[1.0, 0.5, 2.0], &[1.0, 0.0, 0.0]], &[[0.0, INFINITY]; 3], &rows);
    let (sums, request) = (interior_first(&original), Request { zero: &[0.0; 2], ..request(&[1.0, 1e4], 1e-3) });
    let answer = WeightedSolver::new(&sums).minimise(&request, &mut Checker(&original, Counter(0))).unwrap();
    assert!(!answer.is_vertex && answer.point.unwrap()[0] == 0.0);
}

#[test]
fn the_simplex_decides_where_the_iterates_run_away() {
    for (side, solved) in [([1.0, INFINITY], Solved::Unbounded), ([-INFINITY, -1.0], Solved::Excluded)] {
        let original = program(&[&[-1.0, 1.0], &[0.0; 2]], &[[0.0, INFINITY]; 2], &[(&[1.0, 1.0], side)]);
        let (sums, mut checker) = (interior_first(&original), Checker(&original, Counter(0)));
        assert_eq!(WeightedSolver::new(&sums).minimise(&request(&[1.0, 0.0], 0.01), &mut checker).err(), Some(solved));
    }
}

#[test]
fn a_walk_meets_the_optimum_of_every_slope() {
    let (random, mut edges) = (&mut fastrand::Rng::with_seed(4), 0);
    for _ in 0..300 {
        let original = random_program(random, 20, 12, 4);
        let (sums, mut checker) = (interior_first(&original), Checker(&original, Counter(0)));
        let mut solver = WeightedSolver::new(&sums);
        let mut last = solver.minimise(&request(&[1.0, 0.0], 0.0), &mut checker).unwrap().point.unwrap();
        let mut walk = solver.begin_walk(0.0).unwrap();
        while let Stride::Edge { slope, level } = solver.stride(&mut walk, &mut checker) {
            let (next, least) = (solver.vertex(&mut checker).unwrap(), optimum(&original, &[1.0, slope]).0);
            assert!(is_feasible(&original, &next) && is_close(level, least));
            assert!([&last, &next].iter().all(|end| is_close(cost(&original, &[1.0, slope], end), least)));
            (last, edges) = (next, edges + 1);
        }
        assert!(is_close(cost(&original, &[0.0, 1.0], &last), optimum(&original, &[0.0, 1.0]).0));
    }
    assert!(edges > 1000, "{edges}");
}
