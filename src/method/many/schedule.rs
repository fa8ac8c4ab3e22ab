//! Takes batch after batch, on one thread or many.

use std::sync::Mutex;

use rayon::Scope;

use super::anytime::Anytime;
use super::batches::Batches;
use super::state::State;
use crate::engine::{BoxSolver, Interlude, Meter, Prepared, lock};

struct Schedule<'s, 'a> {
    state: &'s State<'a>,
    batches: Batches<'s, 'a>,
    anytime: Option<&'s Anytime<'a>>,
    prepared: &'s Prepared,
    idle: Mutex<Vec<BoxSolver<'s>>>,
}

pub fn run<'s, 'a>(
    state: &'s State<'a>,
    anytime: Option<&'s Anytime<'a>>,
    prepared: &'s Prepared,
    solver: BoxSolver<'s>,
    meter: &mut Meter,
) {
    let schedule = Schedule { state, batches: Batches::new(state), anytime, prepared, idle: Mutex::new(vec![solver]) };
    if state.control.threads == 1 {
        while schedule.step(meter) {}
        return;
    }
    state.control.task_ends();
    rayon::scope(|scope| schedule.spawn(scope));
    state.control.task_starts();
}

impl Schedule<'_, '_> {
    /// False if there was nothing to do.
    fn step(&self, meter: &mut Meter) -> bool {
        let mut solver = lock(&self.idle).pop().unwrap_or_else(|| BoxSolver::new(self.state.shared, self.prepared));
        self.anytime.iter().for_each(|anytime| anytime.bound(&mut solver, meter));
        let has_stepped = meter.poll() && self.batches.step(&mut solver, meter);
        lock(&self.idle).push(solver);
        has_stepped
    }

    /// One task for each batch, so that a thread that waits for help with a tree is never away for long.
    fn spawn<'t>(&'t self, scope: &Scope<'t>) {
        let control = self.state.control;
        control.task_starts();
        scope.spawn(move |scope| {
            let interlude = self.anytime.map(|anytime| anytime as &dyn Interlude);
            if self.step(&mut Meter::new(control, None).with(interlude)) {
                (0..1 + usize::from(control.has_idle_thread())).for_each(|_| self.spawn(scope));
            }
            control.task_ends();
        });
    }
}
