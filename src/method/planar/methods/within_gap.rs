//! Wraps another method, and leaves a region open once all of it is within the front gap that is asked for.

use super::triangles::{PART, cut_at_outcomes, is_crowded};
use crate::engine::{Criterion, End};
use crate::front::{Line, OpenRegion, Span};
use crate::method::planar::front_gap::FrontGap;
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// Among segments, a tree with this many times the margin goes first. It passes by most chains that would only be beaten later.
const COARSER: f64 = 3.0;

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
            let (measure, native, mut wider) = (FrontGap::new(state.run.problem), worker.solver.native(), *region);
            let margin = measure.margin_within(self.gap);
            if native.makes_chains() {
                native.sweep_until(region, measure.margin_within(COARSER * self.gap), u64::MAX, worker.meter);
                // A region that is cut from a crowded one has no flanks that would cover the margin along its sides.
                wider.worst = margin.worse(region.worst);
            }
            let (upper_bounds, floor) = native.sweep_until(&wider, margin, u64::MAX, worker.meter);
            state.add_sweep(region.best[0], &upper_bounds, floor);
            if floor.level < f64::INFINITY && is_crowded(region, state) {
                return Ok(Left::Parts(cut_at_outcomes(region, &state.archive(), PART)));
            }
        } else {
            let ([from, to], resolutions) = (region.flanks(state.resolutions()), state.resolutions());
            let weights = Criterion::sum(Span { from, to }.normal(), resolutions).weights();
            let limit = resolutions.better(region.worst);
            let level = worker.solver.native().relaxed_bound(weights, limit, worker.meter).unwrap_or(f64::NEG_INFINITY);
            state.add_bound(limit, Line { weights, level });
            // Exact weighted sums would find each vertex of each chain, however small the gap needs them.
            if worker.solver.native().makes_chains() && level.is_finite() && self.gap > 0.0 {
                return Ok(Left::Parts(vec![OpenRegion { floor: Some(Line { weights, level }), ..*region }]));
            }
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
