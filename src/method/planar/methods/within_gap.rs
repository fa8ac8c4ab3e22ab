//! Wraps another method, and leaves a region open once all of it is within the front gap that is asked for.

use crate::engine::{Criterion, End};
use crate::front::{Line, OpenRegion, Span};
use crate::method::planar::front_gap::FrontGap;
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

pub struct WithinGap {
    pub method: &'static dyn Strategy,
    pub gap: f64,
}

impl Strategy for WithinGap {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let state = worker.state;
        if state.is_within(region, self.gap) {
            return Ok(Left::Open(*region));
        } else if region.floor.is_some() {
            let margin = FrontGap::new(state.run.problem).margin_within(self.gap);
            let (upper_bounds, floor) = worker.solver.native().sweep_until(region, margin, u64::MAX, worker.meter);
            state.add_sweep(region.best[0], &upper_bounds, floor);
        } else {
            let ([from, to], resolutions) = (region.flanks(state.resolutions()), state.resolutions());
            let weights = Criterion::sum(Span { from, to }.normal(), resolutions).weights();
            let limit = resolutions.better(region.worst);
            let level = worker.solver.native().relaxed_bound(weights, limit, worker.meter).unwrap_or(f64::NEG_INFINITY);
            state.add_bound(limit, Line { weights, level });
        }
        if state.is_within(region, self.gap) { Ok(Left::Open(*region)) } else { self.method.step(region, worker) }
    }

    fn priority(&self, region: &OpenRegion, age: u64, state: &PlanarState) -> f64 {
        self.method.priority(region, age, state)
    }

    fn class(&self, region: &OpenRegion, state: &PlanarState) -> u8 {
        self.method.class(region, state)
    }

    fn may_start_early(&self) -> bool {
        self.method.may_start_early()
    }
}
