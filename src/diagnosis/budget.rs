//! The time that a diagnosis may take, and the solves that it spends it on.

use std::time::Instant;

use crate::front::{Cancel, Front};
use crate::method::Run;
use crate::model::{Engine, Error, Model, Settings};

/// What a diagnosis may take even after a quick solve.
const LEAST_SECONDS: f64 = 10.0;

pub struct Budget<'a> {
    began: Instant,
    seconds: f64,
    memory_limit: Option<f64>,
    cancel: &'a Cancel,
}

impl<'a> Budget<'a> {
    pub fn after(front: &Front, settings: &Settings, cancel: &'a Cancel) -> Self {
        let spent = front.statistics.seconds;
        let seconds = spent.max(LEAST_SECONDS).min(settings.time_limit.map_or(f64::INFINITY, |limit| limit - spent));
        Self { began: Instant::now(), seconds, memory_limit: settings.memory_limit, cancel }
    }

    fn seconds_left(&self) -> f64 {
        (self.seconds - self.began.elapsed().as_secs_f64()).max(0.0)
    }

    pub fn is_spent(&self) -> bool {
        self.seconds_left() == 0.0 || self.cancel.is_cancelled()
    }

    pub fn solve(&self, model: &Model, node_limit: Option<u64>) -> Result<Front, Error> {
        let (time_limit, memory_limit) = (Some(self.seconds_left()), self.memory_limit);
        let settings = Settings { engine: Engine::Native, time_limit, node_limit, memory_limit, ..Settings::default() };
        Run::new(model, &settings).cancel(self.cancel).solve()
    }
}
