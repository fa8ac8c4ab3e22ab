//! Solves the weighted sums that a sandwich asks for, on all threads.

use std::sync::{Mutex, MutexGuard};

use super::sandwich::{Sandwich, Task};
use crate::engine::{End, LinearProgram, LinearSolver, Meter, Spares, lock};
use crate::front::general::ManyPoint;
use crate::method::run::{RunState, schedule};

const IMPRECISE: &str = "double precision cannot prove the bound under a face of the front";

/// Solves a task: gives an outcome if that needs one, and a proven lower bound on the sum.
type Solve<'s> = &'s (dyn Fn(Task, &mut Meter) -> Result<(Option<ManyPoint>, f64), End> + Sync);

pub struct Refiner<'a> {
    run: &'a RunState<'a>,
    sandwich: Mutex<Sandwich<'a>>,
}

impl<'a> Refiner<'a> {
    pub fn new(run: &'a RunState, target: f64) -> Self {
        Self { run, sandwich: Sandwich::new(run.problem, target).into() }
    }

    /// Do not poll a meter while holding it if a report may take it too.
    pub fn sandwich(&self) -> MutexGuard<'_, Sandwich<'a>> {
        lock(&self.sandwich)
    }

    /// Starts from the archive, and solves weighted sums until the gap is proven. Ends at the first that fails.
    pub fn refine(&self, solve: Solve, meter: &mut Meter) -> Result<(), End> {
        let (run, failure) = (self.run, Mutex::new(None));
        let (known, go_on) = (run.shared.general().lock().points(), |_| run.control.may_go_on());
        self.sandwich().try_again();
        for point in known {
            self.sandwich().add(point, &mut { go_on });
            if !meter.spend(10_000) {
                break;
            }
        }
        let step = |meter: &mut Meter| {
            if !meter.poll() || lock(&failure).is_some() {
                return None;
            }
            let task = self.sandwich().take()?;
            run.announce(&task.weights);
            match solve(task, meter) {
                Ok((point, level)) => self.sandwich().answer(task, point, level, &mut { go_on }),
                Err(end) => _ = lock(&failure).get_or_insert(end),
            }
            Some(if run.control.has_idle_thread() { 2 } else { 1 })
        };
        schedule::run(&step, run.control.threads, run.control.threads > 1, meter);
        let mut sandwich = self.sandwich();
        sandwich.catch_up();
        match lock(&failure).take() {
            _ if sandwich.has_finished_strip() => Ok(()),
            _ if run.control.stopped().is_some() => Err(End::Stopped),
            failure => Err(failure.unwrap_or_else(|| End::Failed(IMPRECISE.into()))),
        }
    }

    /// The same by the LP solvers. False if they leave the rest to the general engine.
    pub fn refine_linear(&self, program: &LinearProgram, meter: &mut Meter) -> bool {
        let shared = self.run.shared;
        let solvers = Spares::default();
        let solve = |Task { weights, gap, enough }, meter: &mut Meter| {
            let make = || LinearSolver::new(shared, program);
            let (point, level) = solvers.lend(make, |solver| solver.minimise_until(&weights, gap, enough, meter))?;
            point.iter().for_each(|point| shared.record(point));
            let with_all_values =
                |point| shared.problem.with_all_values(point).ok_or_else(|| End::Failed(IMPRECISE.into()));
            Ok((point.map(with_all_values).transpose()?, level))
        };
        matches!(self.refine(&solve, meter), Ok(()) | Err(End::Stopped))
    }
}
