//! The one place that counts work and checks limits.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::statistics::{Tallies, Tally};
use super::sync::lock;
use crate::front::{Cancel, Statistics, Status};
use crate::model::Settings;

const MEMORY_POLL_MICROSECONDS: u64 = 5_000;
const WORK_A_SECOND: f64 = 1.6e9;
const WORK_A_NODE: f64 = 100_000.0;

/// Shared by all threads of a run.
pub struct Control {
    started: Instant,
    time_limit: Option<f64>,
    node_limit: Option<u64>,
    /// Resident bytes at which to stop.
    memory_ceiling: Option<f64>,
    memory_polled: AtomicU64,
    cancel: Cancel,
    stop: OnceLock<Status>,
    /// In the order of [`Count`].
    counts: [AtomicU64; 6],
    pub threads: usize,
    /// Tasks that are running or waiting to.
    tasks: AtomicUsize,
    pub seed: u64,
    disabled: Vec<String>,
    /// False in tests that want cuts and the node queue from the first node on.
    pub is_patient: bool,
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

/// None where the system does not say.
pub fn resident_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix("kB")?;
    Some(1024.0 * kilobytes.trim().parse::<f64>().ok()?)
}

impl Control {
    pub fn new(settings: &Settings, cancel: Cancel, threads: usize) -> Self {
        Self {
            started: Instant::now(),
            time_limit: settings.time_limit,
            node_limit: settings.node_limit,
            memory_ceiling: settings.memory_limit.and_then(|limit| Some(resident_bytes()? + limit * 1024.0 * 1024.0)),
            memory_polled: AtomicU64::new(0),
            cancel,
            stop: OnceLock::new(),
            counts: Default::default(),
            threads,
            tasks: AtomicUsize::new(0),
            seed: settings.seed,
            disabled: settings.disable.clone(),
            is_patient: true,
            tallies: settings.statistics.then(Mutex::default),
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    #[cfg(feature = "cbc")]
    pub fn seconds_left(&self) -> Option<f64> {
        self.time_limit.map(|limit| limit - self.elapsed().as_secs_f64())
    }

    #[cfg(feature = "cbc")]
    pub fn nodes_left(&self) -> Option<u64> {
        self.node_limit.map(|limit| limit.saturating_sub(self.count(Count::Nodes)))
    }

    pub fn has_node_limit(&self) -> bool {
        self.node_limit.is_some()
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
        let by_time = self.time_limit.map_or(f64::INFINITY, |seconds| seconds * self.threads as f64 * WORK_A_SECOND);
        self.node_limit.map_or(by_time, |nodes| by_time.min(nodes as f64 * WORK_A_NODE))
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
        if self.cancel.is_cancelled() {
            self.stop(Status::Cancelled);
        } else if self.time_limit.is_some_and(|limit| self.elapsed().as_secs_f64() >= limit) {
            self.stop(Status::TimeLimit);
        } else if self.node_limit.is_some_and(|limit| self.count(Count::Nodes) >= limit) {
            self.stop(Status::NodeLimit);
        } else if self.memory_ceiling.is_some_and(|ceiling| self.has_outgrown(ceiling)) {
            self.stop(Status::MemoryLimit);
        }
        self.stopped().is_none()
    }

    fn has_outgrown(&self, ceiling: f64) -> bool {
        let tick = self.elapsed().as_micros() as u64 / MEMORY_POLL_MICROSECONDS;
        self.memory_polled.swap(tick, Relaxed) != tick && resident_bytes().is_some_and(|bytes| bytes > ceiling)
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
