//! Applies a strategy to the open regions, most urgent first.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Mutex;

use super::anchor::anchor;
use super::ends::Ends;
use super::state::PlanarState;
use super::strategy::{Left, Strategy};
use super::worker::Solvers;
use crate::engine::{End, Meter, lock};
use crate::front::{Key, OpenRegion};
use crate::method::run::schedule;

/// A region's class, negated priority and age. The least goes first.
type Turn = (Reverse<u8>, Key, u64);

struct Queue<'s, 'a> {
    strategy: &'s dyn Strategy,
    state: &'s PlanarState<'s>,
    solvers: &'s Solvers<'a>,
    /// With the number of regions queued so far.
    regions: Mutex<(BTreeMap<Turn, OpenRegion>, u64)>,
    /// Set if the first two steps find the ends of the front, on two threads.
    ends: Option<Ends>,
}

pub fn run(strategy: &dyn Strategy, regions: &[OpenRegion], state: &PlanarState, solvers: &Solvers, meter: &mut Meter) {
    let is_parallel = state.run.control.threads > 1 && !strategy.is_sequential();
    let seeks_ends = is_parallel && regions == [OpenRegion::EVERYTHING] && meter.poll();
    let ends = seeks_ends.then(|| Ends::new(strategy.may_start_early()));
    let queue = Queue { strategy, state, solvers, regions: Mutex::default(), ends };
    let ready = if seeks_ends { 2 } else { queue.push(regions) };
    schedule::run(&|meter| queue.step(meter), ready, is_parallel, meter);
}

impl Queue<'_, '_> {
    /// Returns how many of the regions are not empty.
    fn push(&self, regions: &[OpenRegion]) -> usize {
        let regions = regions.iter().filter(|region| !region.is_empty());
        let (queue, age) = &mut *lock(&self.regions);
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

    /// Returns how many regions the step queued, or none if there is no more to do.
    fn step(&self, meter: &mut Meter) -> Option<usize> {
        let Self { strategy, state, solvers, .. } = *self;
        if let Some((ends, first)) = self.ends.as_ref().and_then(|ends| Some((ends, ends.claim()?))) {
            let ready = solvers.lend(state, meter, |worker| ends.find(first, worker));
            return Some(ready.map_err(|end| state.run.fall_short(end)).map_or(0, |ready| self.push(ready.as_slice())));
        }
        let (_, region) = lock(&self.regions).0.pop_first().filter(|_| !strategy.has_enough(state))?;
        if !meter.poll() {
            state.run.fall_short(End::Stopped);
            return None;
        }
        let left = solvers.lend(state, meter, |worker| match anchor(&region, worker) {
            Some(parts) => parts.map(Left::Parts),
            None => strategy.step(&region, worker),
        });
        match left {
            Ok(Left::Parts(parts)) => {
                state.replace(&region, &parts);
                return Some(self.push(&parts));
            }
            Ok(Left::Open(open)) => state.replace(&region, &[open]),
            Err(end) => state.run.fall_short(end),
        }
        Some(0)
    }
}
