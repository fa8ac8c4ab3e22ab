use std::ops::ControlFlow;

use counterpoint::{Cancel, Front, Method, Model, Observer, Outcome, Progress, Run, Sense, Status, solve};

use crate::brute::Oracle;
use crate::models::{self, INFINITY};
use crate::{on_each_engine, settings, values};

const WHOLE: [Method; 3] = [Method::Triangles, Method::Chebyshev, Method::Epsilon];

#[test]
fn a_stopped_run_is_honest_and_resumes_to_the_whole_front() {
    for seed in 0..1500 {
        let model = models::small(seed);
        let (oracle, mut limited) = (Oracle::new(&model), settings(WHOLE[seed as usize % 3]));
        if seed % 7 == 0 {
            limited.method = [Method::Supported, Method::Bisection][seed as usize % 2];
        }
        limited.node_limit = Some(fastrand::Rng::with_seed(seed).u64(..60));
        let partial = solve(&model, &limited).unwrap();
        oracle.assert_honest(&partial, seed);
        assert!(partial.status != Status::NodeLimit || (partial.gap > 0.0 && partial.gap <= 1.0), "seed {seed}");
        let other = settings(WHOLE[seed as usize / 3 % 3]);
        oracle.assert_complete(&Run::new(&model, &other).resume(&partial).solve().unwrap(), seed);
    }
}

#[test]
fn resuming_does_not_redo_closed_regions() {
    let (model, mut settings) = (models::knapsack(2, 60, 2), settings(Method::Triangles));
    let whole = solve(&model, &settings).unwrap();
    settings.node_limit = Some(whole.statistics.nodes * 3 / 4);
    let partial = solve(&model, &settings).unwrap();
    let rest = Run::new(&model, &settings).resume(&partial).solve().unwrap();
    assert_eq!((partial.status, rest.status, values(&rest)), (Status::NodeLimit, Status::Complete, values(&whole)));
    assert!(rest.statistics.nodes < whole.statistics.nodes / 2);
}

#[test]
fn a_stopped_run_has_outcomes_all_over_the_front() {
    for method in WHOLE {
        let (model, mut settings) = (models::knapsack(4, 80, 1), settings(method));
        let whole = solve(&model, &settings).unwrap();
        settings.node_limit = Some(whole.statistics.nodes / 4);
        let (all, found) = (values(&whole), values(&solve(&model, &settings).unwrap()));
        for fifth in all.chunks(all.len().div_ceil(5)) {
            assert!(fifth.iter().any(|outcome| found.contains(outcome)), "{method:?}");
        }
    }
}

#[derive(Default)]
struct Follower {
    outcomes: Vec<Outcome>,
    last: Option<Progress>,
    stop_after: Option<usize>,
}

impl Observer for Follower {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.last = Some(*progress);
        ControlFlow::Continue(())
    }

    fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        self.outcomes.push(outcome.clone());
        if Some(self.outcomes.len()) == self.stop_after { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn follow(model: &Model, method: Method, threads: usize, follower: &mut Follower) -> Front {
    let mut settings = settings(method);
    settings.threads = threads;
    Run::new(model, &settings).observer(follower).solve().unwrap()
}

#[test]
fn an_observer_receives_each_outcome_once() {
    for seed in 0..60 {
        let method = [Method::Triangles, Method::Supported, Method::Bisection, Method::Epsilon, Method::Lexicographic];
        let mut follower = Follower::default();
        let front = follow(&models::medium(seed), method[seed as usize % 5], 1 + seed as usize % 2, &mut follower);
        let [mut told, mut returned] =
            [&follower.outcomes, &front.outcomes].map(|list| list.iter().map(|o| o.values.clone()).collect::<Vec<_>>());
        [&mut told, &mut returned].into_iter().for_each(|list| list.sort_by(|a, b| a[0].total_cmp(&b[0])));
        assert_eq!((told, follower.last.unwrap().closed), (returned, 1.0), "seed {seed}");
    }
}

#[test]
fn an_observer_can_stop_the_run() {
    let mut follower = Follower { stop_after: Some(3), ..Follower::default() };
    let front = follow(&models::knapsack(1, 50, 1), Method::Triangles, 1, &mut follower);
    assert_eq!(front.status, Status::Cancelled);
    assert!(front.outcomes.len() >= 3 && !front.open_regions.is_empty());
}

/// Unbounded integer columns, and no solution that presolve or a finite tree can rule out.
fn hopeless() -> Model {
    let mut model = Model::new();
    (0..3).for_each(|_| _ = model.add_column("", -INFINITY, INFINITY, true, &[]).unwrap());
    model.add_row("", 0.0, 0.0, &[(0, 3.0), (1, -2.0)]).unwrap();
    model.add_row("", 1.0, 1.0, &[(0, 3.0), (2, -2.0)]).unwrap();
    models::add_objectives(&mut model, [Sense::Minimise; 2], |_, _| 0.0);
    model
}

/// A front of a million million outcomes.
fn endless() -> Model {
    let mut model = Model::new();
    model.add_column("", 0.0, 1e12, true, &[]).unwrap();
    models::add_objectives(&mut model, [Sense::Minimise, Sense::Maximise], |_, _| 1.0);
    model
}

#[test]
fn every_limit_ends_a_run_that_cannot_finish() {
    let limits = [
        ("time_limit", "0.2", Status::TimeLimit),
        ("node_limit", "2000", Status::NodeLimit),
        ("memory_limit", "20", Status::MemoryLimit),
    ];
    for (index, model) in [hopeless(), endless()].iter().enumerate() {
        for (name, value, status) in
            limits.into_iter().filter(|limit| (cfg!(target_os = "linux") && index == 1) || limit.0 != "memory_limit")
        {
            let mut settings = settings(Method::Triangles);
            settings.set(name, value).unwrap();
            let front = solve(model, &settings).unwrap();
            assert_eq!((front.status, front.outcomes.is_empty()), (status, index == 0));
            assert!(!front.open_regions.is_empty());
        }
    }
}

#[test]
fn a_cancel_from_another_thread_ends_it_on_either_engine() {
    for (settings, _) in on_each_engine(Method::Chebyshev, 8).filter(|item| item.1 == 0) {
        let cancel = Cancel::new();
        let front = std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(std::time::Duration::from_millis(100));
                cancel.cancel();
            });
            Run::new(&endless(), &settings).cancel(&cancel).solve().unwrap()
        });
        assert_eq!(front.status, Status::Cancelled);
    }
}

/// Every column is in two rows, so there is a plan.
fn large(objectives: usize) -> Model {
    let (mut model, size) = (Model::new(), 20_000);
    (0..size).for_each(|_| _ = model.add_row("", 1.0, INFINITY, &[]).unwrap());
    (0..size).for_each(|at| _ = model.add_column("", 0.0, 1.0, true, &[(at, 1.0), ((at + 1) % size, 1.0)]).unwrap());
    for k in 0..objectives {
        let costs = Vec::from_iter((0..size).map(|at| (at, ((at * (k + 2)) % 7 + 1) as f64)));
        model.add_objective("", Sense::Minimise, &costs).unwrap();
    }
    model
}

#[test]
fn a_run_that_is_stopped_while_it_is_set_up_is_not_called_infeasible() {
    let methods = [Method::Triangles, Method::Supported, Method::Lexicographic, Method::Single];
    for (model, method) in [2, 3].map(large).iter().flat_map(|model| methods.map(|method| (model, method))) {
        // Whichever step of the set-up each of these falls into, the answer is the same.
        for seconds in [0.0, 0.015, 0.02, 0.03, 0.05] {
            let mut settings = settings(method);
            settings.time_limit = Some(seconds);
            let front = solve(model, &settings).unwrap();
            let is_solved = !front.status.stopped_early() && !front.outcomes.is_empty();
            let is_open =
                front.status == Status::TimeLimit && (method == Method::Single || !front.open_regions.is_empty());
            assert!(is_open || is_solved, "{method:?} after {seconds} s: {:?}", front.status);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_model_that_cannot_fit_the_memory_limit_is_told_so_before_any_work() {
    let mut settings = settings(Method::Triangles);
    settings.memory_limit = Some(5.0);
    let front = solve(&large(2), &settings).unwrap();
    assert_eq!((front.status, front.open_regions.len(), front.statistics.subproblems), (Status::MemoryLimit, 1, 0));
    assert!(front.message.unwrap().contains("the model alone needs about"));
}
