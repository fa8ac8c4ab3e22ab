//! Applies a strategy to the open regions, most urgent first, on one thread or many.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Mutex;

use rayon::Scope;

use super::anchor::anchor;
use super::ends::Ends;
use super::state::RunState;
use super::strategy::{Left, Strategy};
use super::worker::Solvers;
use crate::engine::{End, Interlude, Meter, lock};
use crate::front::{Key, OpenRegion};

/// A region's class, priority and age: the least goes first.
type Turn = (Reverse<u8>, Key, u64);

struct Schedule<'s, 'a> {
    strategy: &'s dyn Strategy,
    state: &'s RunState<'s>,
    solvers: &'s Solvers<'a>,
    interlude: Option<&'s dyn Interlude>,
    /// With the number of regions queued so far.
    queue: Mutex<(BTreeMap<Turn, OpenRegion>, u64)>,
}

pub fn run(strategy: &dyn Strategy, regions: &[OpenRegion], state: &RunState, solvers: &Solvers, meter: &mut Meter) {
    let schedule = &Schedule { strategy, state, solvers, interlude: meter.interlude, queue: Mutex::default() };
    if !schedule.is_parallel() {
        schedule.enqueue(regions);
        while schedule.take_next(meter).is_some() {}
        return;
    }
    let ends = (regions == [OpenRegion::EVERYTHING] && meter.poll()).then(|| Ends::new(strategy.may_start_early()));
    state.control.task_ends();
    rayon::scope(|scope| match &ends {
        Some(ends) => {
            (0..2).for_each(|first| schedule.spawn(scope, move |meter| schedule.find_end(ends, first, meter)))
        }
        None => schedule.spawn_steps(scope, schedule.enqueue(regions)),
    });
    state.control.task_starts();
}

impl Schedule<'_, '_> {
    fn is_parallel(&self) -> bool {
        self.state.control.threads > 1 && !self.strategy.is_sequential()
    }

    fn enqueue(&self, regions: &[OpenRegion]) -> usize {
        let regions = regions.iter().filter(|region| !region.is_empty());
        let (queue, age) = &mut *lock(&self.queue);
        for region in regions.clone() {
            let (class, priority) = match region.is_finite() {
                true => (self.strategy.class(region, self.state), self.strategy.priority(region, *age, self.state)),
                false => (u8::MAX, 0.0),
            };
            queue.insert((Reverse(class), Key::new(-priority), *age), *region);
            *age += 1;
        }
        regions.count()
    }

    /// One task for each queued region, so that a thread that waits for help with a tree is never away for long.
    fn spawn_steps<'s>(&'s self, scope: &Scope<'s>, queued: usize) {
        (0..queued).for_each(|_| self.spawn(scope, |meter| self.take_next(meter).unwrap_or(0)));
    }

    /// The task returns how many regions it queued.
    fn spawn<'s>(&'s self, scope: &Scope<'s>, task: impl FnOnce(&mut Meter) -> usize + Send + 's) {
        self.state.control.task_starts();
        scope.spawn(move |scope| {
            let queued = task(&mut Meter::new(self.state.control, None).with(self.interlude));
            self.spawn_steps(scope, queued);
            self.state.control.task_ends();
        });
    }

    fn find_end(&self, ends: &Ends, first: usize, meter: &mut Meter) -> usize {
        let ready = self.solvers.lend(self.state, meter, |worker| ends.find(first, worker));
        ready.map_err(|end| self.state.fall_short(end)).map_or(0, |ready| self.enqueue(ready.as_slice()))
    }

    /// Takes one step. Returns how many regions that queued, or none if there is no more to do.
    fn take_next(&self, meter: &mut Meter) -> Option<usize> {
        let (_, region) = lock(&self.queue).0.pop_first().filter(|_| !self.strategy.has_enough(self.state))?;
        if !meter.poll() {
            self.state.fall_short(End::Stopped);
            return None;
        }
        let left = self.solvers.lend(self.state, meter, |worker| match anchor(&region, worker) {
            Some(parts) => parts.map(Left::Parts),
            None => self.strategy.step(&region, worker),
        });
        match left {
            Ok(Left::Parts(parts)) => {
                self.state.record().replace(&region, &parts);
                return Some(self.enqueue(&parts));
            }
            Ok(Left::Open(open)) => self.state.record().replace(&region, &[open]),
            Err(end) => self.state.fall_short(end),
        }
        Some(0)
    }
}
