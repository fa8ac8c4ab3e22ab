//! The time, memory and node limits of a diagnosis, and its solves under them.

use std::cell::Cell;
use std::time::Instant;

use crate::engine::{MemoryCeiling, ModelSize};
use crate::front::{Cancel, Front};
use crate::method::Run;
use crate::model::{Engine, Error, Model, Settings};

/// The time that a diagnosis may take even after a quick solve.
const LEAST_SECONDS: f64 = 10.0;
/// The node limit of all long searches together: a constant, plus terms per nonzero and per node of the solve. Without its
/// bounds, even a tiny integer model may have an infinite tree, so time alone is too loose a limit.
const LEAST_NODES: u64 = 30_000;
const NODES_A_NONZERO: u64 = 50;
const NODES_A_NODE: u64 = 50;
/// Setting up a solve takes as long as this many nodes.
const NODES_A_SOLVE: u64 = 50;

pub struct Limits<'a> {
    began: Instant,
    seconds: f64,
    memory_ceiling: Option<MemoryCeiling>,
    long_search_nodes: u64,
    nodes_left: Cell<u64>,
    cancel: &'a Cancel,
}

impl<'a> Limits<'a> {
    pub fn after(model: &Model, front: &Front, settings: &Settings, cancel: &'a Cancel) -> Self {
        let (spent, size) = (front.statistics.seconds, ModelSize::of(model));
        let seconds_left = settings.time_limit.map_or(f64::INFINITY, |limit| limit - spent - size.step_seconds());
        let has_memory = size.lack_of_memory(settings.memory_limit).is_none();
        Self {
            began: Instant::now(),
            seconds: if has_memory { spent.max(LEAST_SECONDS).min(seconds_left) } else { 0.0 },
            memory_ceiling: MemoryCeiling::new(settings.memory_limit),
            long_search_nodes: (NODES_A_NODE.saturating_mul(front.statistics.nodes))
                .saturating_add(LEAST_NODES + NODES_A_NONZERO * size.nonzeros as u64),
            nodes_left: Cell::new(u64::MAX),
            cancel,
        }
    }

    /// From now on, nodes count too.
    pub fn begin_long_searches(&self) {
        self.nodes_left.set(self.long_search_nodes);
    }

    fn seconds_left(&self) -> f64 {
        (self.seconds - self.began.elapsed().as_secs_f64()).max(0.0)
    }

    pub fn has_nodes_left(&self) -> bool {
        self.nodes_left.get() > 0
    }

    pub fn is_spent(&self) -> bool {
        self.seconds_left() == 0.0 || !self.has_nodes_left() || self.cancel.is_cancelled()
    }

    pub fn solve(&self, model: &Model, node_limit: Option<u64>) -> Result<Front, Error> {
        let (time_limit, node_limit) =
            (Some(self.seconds_left()), node_limit.map(|most| most.min(self.nodes_left.get())));
        let memory_limit = self.memory_ceiling.map(MemoryCeiling::megabytes_left);
        let settings = Settings { engine: Engine::Native, time_limit, node_limit, memory_limit, ..Settings::default() };
        let front = Run::new(model, &settings).cancel(self.cancel).solve()?;
        self.nodes_left.set(self.nodes_left.get().saturating_sub(NODES_A_SOLVE + front.statistics.nodes));
        Ok(front)
    }
}
