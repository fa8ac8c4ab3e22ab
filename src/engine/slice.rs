//! Holding a run still between slices of time or nodes, so that it can go on exactly where it was.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::sync::lock;
use crate::front::Status;

/// The slice that a run is in. The run has a thread of its own, and another gives it one slice after the other.
#[derive(Default)]
pub struct Slice {
    state: Mutex<State>,
    renewed: Condvar,
}

#[derive(Default)]
struct State {
    seconds: Option<f64>,
    deadline: Option<Instant>,
    last_node: Option<u64>,
    /// Why the slice is over.
    end: Option<Status>,
}

impl State {
    fn end(&mut self, nodes: u64) -> Option<Status> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.end.get_or_insert(Status::TimeLimit);
        } else if self.last_node.is_some_and(|last| nodes >= last) {
            self.end.get_or_insert(Status::NodeLimit);
        }
        self.end
    }
}

impl Slice {
    /// Lets the run go on for this long, and until its count of nodes reaches `last_node`.
    pub fn begin(&self, seconds: Option<f64>, last_node: Option<u64>) {
        let deadline =
            seconds.and_then(|seconds| Instant::now().checked_add(Duration::try_from_secs_f64(seconds).ok()?));
        *lock(&self.state) = State { seconds, deadline, last_node, end: None };
        self.renewed.notify_all();
    }

    pub fn cut_short(&self, reason: Status) {
        lock(&self.state).end.get_or_insert(reason);
    }

    /// Why the slice is over for a run with this many nodes, if it is.
    pub fn end(&self, nodes: u64) -> Option<Status> {
        lock(&self.state).end(nodes)
    }

    /// Its seconds, and its last node.
    pub fn limits(&self) -> (Option<f64>, Option<u64>) {
        let state = lock(&self.state);
        (state.seconds, state.last_node)
    }

    /// Holds one of the run's threads for as long as the slice is over.
    pub fn hold(&self, nodes: u64) {
        let held = self.renewed.wait_while(lock(&self.state), |state| state.end(nodes).is_some());
        drop(held.unwrap_or_else(PoisonError::into_inner));
    }
}
