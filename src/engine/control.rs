//! The one place that counts work and checks limits.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::footprint::{MemoryCeiling, ModelSize, ResultSize};
use super::slice::Slice;
use super::statistics::{Tallies, Tally};
use super::sync::lock;
use crate::front::{Cancel, Statistics, Status};
use crate::model::{Settings, Tuning};

/// The name that switches off the presolve of every engine.
pub const PRESOLVE: &str = "presolve";

const MEMORY_POLL_MICROSECONDS: u64 = 2_000;
const WORK_A_SECOND: f64 = 1.6e9;
const WORK_A_NODE: f64 = 100_000.0;

/// Shared by all threads of a run.
pub struct Control {
    started: Instant,
    time_limit: Option<f64>,
    node_limit: Option<u64>,
    memory_ceiling: Option<MemoryCeiling>,
    memory_polled: AtomicU64,
    /// With the size of the result, this says by how much to stop early.
    model_size: ModelSize,
    result_pieces: AtomicUsize,
    result_values: AtomicUsize,
    slice: Option<Arc<Slice>>,
    cancel: Cancel,
    stop: OnceLock<Status>,
    /// In the order of [`Count`].
    counts: [AtomicU64; 6],
    pub threads: usize,
    /// Tasks that are running or waiting to.
    tasks: AtomicUsize,
    pub seed: u64,
    pub tuning: Tuning,
    disabled: Vec<String>,
    /// If the run keeps statistics for each part.
    pub(super) tallies: Option<Mutex<Tallies>>,
}

#[derive(Clone, Copy)]
pub enum Count {
    Subproblems,
    #[cfg_attr(not(feature = "cbc"), expect(dead_code))]
    CbcSubproblems,
    Nodes,
    Iterations,
    RootIterations,
    Work,
}

impl Control {
    pub fn new(settings: &Settings, cancel: Cancel, threads: usize) -> Self {
        Self {
            started: Instant::now(),
            time_limit: settings.time_limit,
            node_limit: settings.node_limit,
            memory_ceiling: MemoryCeiling::new(settings.memory_limit),
            memory_polled: AtomicU64::new(0),
            model_size: ModelSize::default(),
            result_pieces: AtomicUsize::new(0),
            result_values: AtomicUsize::new(0),
            slice: None,
            cancel,
            stop: OnceLock::new(),
            counts: Default::default(),
            threads,
            tasks: AtomicUsize::new(0),
            seed: settings.seed,
            tuning: settings.tuning,
            disabled: settings.disable.clone(),
            tallies: settings.statistics.then(Mutex::default),
        }
    }

    /// Keeps back from the limits what one step on a model of this size takes.
    pub fn for_model(self, model_size: ModelSize) -> Self {
        Self { model_size, ..self }
    }

    pub fn in_slices(self, slice: Option<Arc<Slice>>) -> Self {
        Self { slice, ..self }
    }

    /// Keeps back from the limits what it takes to return this result. `measure` is called only if there is such a limit.
    pub fn expect_result(&self, measure: impl FnOnce() -> ResultSize) {
        if self.time_limit.is_some() || self.memory_ceiling.is_some() {
            let ResultSize { pieces, values } = measure();
            self.result_pieces.store(pieces, Relaxed);
            self.result_values.store(values, Relaxed);
        }
    }

    fn result_size(&self) -> ResultSize {
        ResultSize { pieces: self.result_pieces.load(Relaxed), values: self.result_values.load(Relaxed) }
    }

    /// Whether the observer is due a checkpoint, in which it holds the run until the next slice.
    pub fn is_slice_over(&self) -> bool {
        self.slice.as_ref().is_some_and(|slice| slice.end(self.count(Count::Nodes)).is_some())
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The time left for the search. A large result may claim up to half of the limit.
    pub fn seconds_left(&self) -> Option<f64> {
        let kept_back = |limit: f64| self.model_size.step_seconds() + self.result_size().seconds().min(0.5 * limit);
        self.time_limit.map(|limit| limit - kept_back(limit) - self.elapsed().as_secs_f64())
    }

    /// The memory limit for a run inside this one.
    pub fn megabytes_left(&self) -> Option<f64> {
        self.memory_ceiling.map(MemoryCeiling::megabytes_left)
    }

    /// Whether the limits leave room for work that cannot be stopped, and that takes as much as this many steps.
    #[cfg(feature = "cbc")]
    pub fn can_afford_steps(&self, steps: f64) -> bool {
        self.seconds_left().is_none_or(|left| left > steps * self.model_size.step_seconds())
            && self.memory_ceiling.is_none_or(|ceiling| ceiling.has_room_for(steps * self.model_size.step_bytes()))
    }

    /// Whether they leave room for this many bytes, and for this much work that cannot be stopped.
    pub fn can_afford(&self, bytes: f64, work: f64) -> bool {
        self.seconds_left().is_none_or(|left| left > 2.0 * work / WORK_A_SECOND)
            && self.memory_ceiling.is_none_or(|ceiling| ceiling.has_room_for(bytes))
    }

    #[cfg(feature = "cbc")]
    pub fn nodes_left(&self) -> Option<u64> {
        self.node_limit.map(|limit| limit.saturating_sub(self.count(Count::Nodes)))
    }

    pub fn has_node_limit(&self) -> bool {
        self.limits().1.is_some()
    }

    /// On time and nodes. A slice may well be the last, so it counts as one.
    fn limits(&self) -> (Option<f64>, Option<u64>) {
        self.slice.as_ref().map_or((self.time_limit, self.node_limit), |slice| slice.limits())
    }

    #[inline]
    pub fn is_on(&self, part: &str) -> bool {
        !self.disabled.iter().any(|name| name == part)
    }

    /// What each part has done, on the threads that have ended.
    pub fn tallies(&self) -> Vec<(&'static str, Tally)> {
        self.tallies.as_ref().map_or(Vec::new(), |tallies| lock(tallies).iter().collect())
    }

    /// About how much work the limits allow. It is judged by the settings and not by the clock, so that the search is the
    /// same from run to run.
    pub fn horizon(&self) -> f64 {
        let (time_limit, node_limit) = self.limits();
        let by_time = time_limit.map_or(f64::INFINITY, |seconds| seconds * self.threads as f64 * WORK_A_SECOND);
        node_limit.map_or(by_time, |nodes| by_time.min(nodes as f64 * WORK_A_NODE))
    }

    /// The first reason given stands.
    pub fn stop(&self, reason: Status) {
        self.stop.get_or_init(|| reason);
    }

    pub fn stopped(&self) -> Option<Status> {
        self.stop.get().copied()
    }

    pub fn add(&self, count: Count, amount: u64) {
        self.counts[count as usize].fetch_add(amount, Relaxed);
    }

    pub fn count(&self, count: Count) -> u64 {
        self.counts[count as usize].load(Relaxed)
    }

    pub fn statistics(&self) -> Statistics {
        let [subproblems, cbc_subproblems, nodes, iterations, root_iterations, _] =
            self.counts.each_ref().map(|count| count.load(Relaxed));
        let seconds = self.elapsed().as_secs_f64();
        Statistics { seconds, subproblems, cbc_subproblems, nodes, iterations, root_iterations }
    }

    /// Looks at every limit. False once the run must stop.
    pub fn may_go_on(&self) -> bool {
        // With one thread, the observer's turn comes first, and holds the run.
        if let Some(slice) = self.slice.as_ref().filter(|_| self.threads > 1) {
            slice.hold(self.count(Count::Nodes));
        }
        if self.cancel.is_cancelled() {
            self.stop(Status::Cancelled);
        } else if self.seconds_left().is_some_and(|left| left <= 0.0) {
            self.stop(Status::TimeLimit);
        } else if self.node_limit.is_some_and(|limit| self.count(Count::Nodes) >= limit) {
            self.stop(Status::NodeLimit);
        } else if self.memory_ceiling.is_some_and(|ceiling| self.has_outgrown(ceiling)) {
            self.stop(Status::MemoryLimit);
        }
        self.stopped().is_none()
    }

    fn has_outgrown(&self, ceiling: MemoryCeiling) -> bool {
        let tick = self.elapsed().as_micros() as u64 / MEMORY_POLL_MICROSECONDS;
        let kept_back = || self.threads as f64 * self.model_size.step_bytes() + self.result_size().bytes();
        self.memory_polled.swap(tick, Relaxed) != tick && !ceiling.has_room_for(kept_back())
    }

    pub fn task_starts(&self) {
        self.tasks.fetch_add(1, Relaxed);
    }

    pub fn task_ends(&self) {
        self.tasks.fetch_sub(1, Relaxed);
    }

    pub fn has_idle_thread(&self) -> bool {
        self.threads > 1 && self.tasks.load(Relaxed) < self.threads
    }
}
