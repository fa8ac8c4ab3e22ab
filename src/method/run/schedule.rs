//! The threads of a run, and the tasks on them. No thread outlives the run, so a host may unload the library afterwards.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use rayon::{Scope, ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::engine::{Control, Interlude, Meter};

/// How often the calling thread reports to the observer.
const REPORT_INTERVAL: Duration = Duration::from_millis(10);
/// A waiting thread steals tasks, which nest on its stack.
const STACK_BYTES: usize = 16 << 20;

pub struct Pool {
    // Dropped first, which tells the threads to end.
    pool: ThreadPool,
    _threads: Threads,
}

struct Threads(Vec<JoinHandle<()>>);

impl Drop for Threads {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl Pool {
    /// None if the system refuses that many threads.
    pub fn new(count: usize) -> Option<Self> {
        let mut threads = Threads(Vec::new());
        let spawn = |thread: ThreadBuilder| {
            threads.0.push(Builder::new().stack_size(STACK_BYTES).spawn(|| thread.run())?);
            Ok(())
        };
        let pool = ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build().ok()?;
        Some(Self { pool, _threads: threads })
    }

    pub fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// Runs `work` in the pool, while the calling thread calls `report` now and then.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send, report: &dyn Fn()) -> T {
        let (mut result, (running, ended)) = (None, channel::<()>());
        self.pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _running = running;
                result = Some(work());
            });
            while ended.recv_timeout(REPORT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                report();
            }
        });
        result.expect("the scope waits for its task")
    }
}

/// Takes one step of a method. Returns how many more steps that makes ready, or none if there was nothing to do.
type Task<'s> = &'s (dyn Fn(&mut Meter) -> Option<usize> + Sync);

/// Takes steps until none is left. If `is_parallel`, the first `ready` of them start at once on the pool's threads.
pub fn run(step: Task, ready: usize, is_parallel: bool, meter: &mut Meter) {
    if !is_parallel {
        while step(meter).is_some() {}
        return;
    }
    let (control, interlude) = (meter.control, meter.interlude);
    control.task_ends();
    rayon::scope(|scope| spawn(scope, step, ready, control, interlude));
    control.task_starts();
}

/// One task for each step: a thread that waits for help with a tree may steal a task, and should soon be back.
fn spawn<'s>(
    scope: &Scope<'s>,
    step: Task<'s>,
    count: usize,
    control: &'s Control,
    interlude: Option<&'s dyn Interlude>,
) {
    for _ in 0..count {
        control.task_starts();
        scope.spawn(move |scope| {
            let ready = step(&mut Meter::new(control, None).with(interlude));
            spawn(scope, step, ready.unwrap_or(0), control, interlude);
            control.task_ends();
        });
    }
}
