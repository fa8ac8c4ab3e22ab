//! Methods on an engine whose solves are made to fail, or to wait.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use super::Run;
use crate::engine::{Answer, End, Meter, Native, Solver, Subproblem, Sweep};
use crate::front::{Front, Line, OpenRegion, Pair, Status};
use crate::model::{Method, Model, Sense, Settings};

/// Runs before each solve, with its weights or none for a sweep. It may end the solve.
type Hook = Arc<dyn Fn(Option<Pair>, &Meter) -> Option<End> + Send + Sync>;

struct Hooked<'a> {
    inner: Box<dyn Solver<'a> + 'a>,
    hook: Hook,
}

impl<'a> Solver<'a> for Hooked<'a> {
    fn minimise(&mut self, subproblem: &Subproblem, meter: &mut Meter) -> Answer {
        match (self.hook)(Some(subproblem.criterion.weights()), meter) {
            Some(end) => Answer { found: Vec::new(), bound: f64::NEG_INFINITY, end, has_broken_ties: false },
            None => self.inner.minimise(subproblem, meter),
        }
    }

    fn sweep(&mut self, region: &OpenRegion, meter: &mut Meter, raise: &mut dyn FnMut(Line)) -> Sweep {
        (self.hook)(None, meter).map_or_else(|| self.inner.sweep(region, meter, raise), Sweep::Open)
    }

    fn native(&mut self) -> &mut Native<'a> {
        self.inner.native()
    }
}

fn solve_hooked(model: &Model, settings: &Settings, hook: Hook) -> Front {
    Run::new(model, settings).solve_with(&|inner| Box::new(Hooked { inner, hook: hook.clone() })).unwrap()
}

/// Lets this many solves pass, and ends the next. The count wraps around once it has.
fn failing(solves_left: Arc<AtomicU64>, end: End) -> Hook {
    Arc::new(move |_, meter| {
        let fails = solves_left.fetch_sub(1, Relaxed) == 0;
        if fails && end == End::Stopped {
            meter.control.stop(Status::TimeLimit);
        }
        fails.then(|| end.clone())
    })
}

fn assignment(seed: u64) -> Model {
    const SIDE: usize = 8;
    let (mut model, mut random) = (Model::new(), fastrand::Rng::with_seed(seed));
    (0..SIDE * SIDE).for_each(|_| _ = model.add_column("", 0.0, 1.0, true, &[]).unwrap());
    for (line, [across, along]) in (0..SIDE).flat_map(|line| [(line, [SIDE, 1]), (line, [1, SIDE])]) {
        model.add_row("", 1.0, 1.0, &Vec::from_iter((0..SIDE).map(|k| (line * across + k * along, 1.0)))).unwrap();
    }
    for _ in 0..2 {
        let costs = Vec::from_iter((0..SIDE * SIDE).map(|j| (j, f64::from(random.u8(1..60)))));
        model.add_objective("", Sense::Minimise, &costs).unwrap();
    }
    model
}

fn knapsack() -> Model {
    let (mut model, mut random) = (Model::new(), fastrand::Rng::with_seed(7));
    let mut draw = || (0..20).map(|j| (j, f64::from(random.u8(1..60)))).collect::<Vec<_>>();
    (0..20).for_each(|_| _ = model.add_column("", 0.0, 1.0, true, &[]).unwrap());
    model.add_row("", 0.0, 250.0, &draw()).unwrap();
    (0..2).for_each(|_| _ = model.add_objective("", Sense::Maximise, &draw()).unwrap());
    model
}

fn values(front: &Front) -> Vec<&[f64]> {
    front.outcomes.iter().map(|outcome| &outcome.values[..]).collect()
}

fn assert_part_of(whole: &Front, part: &Front, model: &Model, case: &str) {
    assert!(part.outcomes.iter().all(|found| !found.proven || values(whole).contains(&&found.values[..])));
    let rest = Run::new(model, &Settings::default()).resume(part).solve().unwrap();
    assert_eq!(values(&rest), values(whole), "{case}");
}

#[test]
fn a_failed_solve_is_never_taken_for_a_proof() {
    use Method::*;
    let model = knapsack();
    let whole = super::solve(&model, &Settings::default()).unwrap();
    let methods =
        [Triangles, Chebyshev, Epsilon, Supported, Bisection, WeightedSum, WeightedChebyshev, Lexicographic, Single];
    for (method, max_outcomes) in methods.map(|method| (method, None)).into_iter().chain([(Triangles, Some(100))]) {
        let settings = Settings { method, max_outcomes, ..Settings::default() };
        for (end, status) in [(End::Failed("broken".into()), Status::Unproven), (End::Stopped, Status::TimeLimit)] {
            for solves in 0.. {
                let solves_left = Arc::new(AtomicU64::new(solves));
                let front = solve_hooked(&model, &settings, failing(solves_left.clone(), end.clone()));
                if solves_left.load(Relaxed) <= solves {
                    assert!(solves > 0 && !front.status.stopped_early());
                    break;
                }
                assert_eq!(front.status, status, "{method:?}, solve {solves}");
                assert_eq!(front.message.is_some(), status == Status::Unproven);
                assert_part_of(&whole, &front, &model, &format!("{method:?}, solve {solves}"));
            }
        }
    }
}

#[test]
fn a_failed_solve_on_one_of_two_threads_loses_no_outcome() {
    let (model, settings) = (assignment(0), Settings { threads: 2, ..Settings::default() });
    let whole = super::solve(&model, &Settings::default()).unwrap();
    for end in [End::Failed("broken".into()), End::Stopped] {
        for solves in 0..20 {
            let front = solve_hooked(&model, &settings, failing(Arc::new(AtomicU64::new(solves)), end.clone()));
            assert!(front.status != Status::Complete || values(&front) == values(&whole), "solve {solves}");
            assert_part_of(&whole, &front, &model, &format!("solve {solves}"));
        }
    }
}

#[test]
fn the_area_beside_one_end_is_searched_while_the_other_is_sought() {
    for seed in 0..10 {
        let (model, settings) = (assignment(seed), Settings { threads: 2, ..Settings::default() });
        let held_end = if seed % 2 == 0 { [1.0, 0.0] } else { [0.0, 1.0] };
        let (has_swept, changed, is_held) = (Mutex::new(false), Condvar::new(), AtomicU64::new(0));
        let hook: Hook = Arc::new(move |weights, _| {
            if weights.is_none() {
                *has_swept.lock().unwrap() = true;
                changed.notify_all();
            } else if weights == Some(held_end) && is_held.fetch_add(1, Relaxed) == 0 {
                let waited =
                    changed.wait_timeout_while(has_swept.lock().unwrap(), Duration::from_secs(60), |has| !*has);
                return waited.unwrap().1.timed_out().then(|| End::Failed("the other thread stood idle".into()));
            }
            None
        });
        let front = solve_hooked(&model, &settings, hook);
        assert_eq!((front.status, &front.message), (Status::Complete, &None), "seed {seed}");
        assert_eq!(values(&front), values(&super::solve(&model, &Settings::default()).unwrap()), "seed {seed}");
    }
}
