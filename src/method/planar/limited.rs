//! Bounding under a limit on an objective that is one integer column, such as a makespan or a radius.
//!
//! A weighted sum with such an objective has a weak relaxation. But a limit on it is a bound on that column, and a presolve
//! with that bound often removes most of the model. Scheduling calls a proof that nothing meets the limit a destructive
//! lower bound.

use super::corner::{Corner, deepest_corner};
use super::front_gap::FrontGap;
use super::state::PlanarState;
use crate::engine::{Criterion, End, Meter, Native, Prepared, Subproblem};
use crate::front::{OpenRegion, Span};
use crate::method::anytime::{Demand, WIDEST_MARGIN};

#[derive(Default)]
pub struct Limited {
    /// The last objective with its limit, and the problem for that, which keeps its bases and cuts.
    presolved: Option<((usize, f64), Prepared)>,
    demand: Demand,
}

fn is_single_column(state: &PlanarState, k: usize) -> bool {
    state.run.problem.range_of_single_column(k).is_some()
}

impl Limited {
    /// Each limit bounds one step of the front. Where there are many, a line under all of them is the better buy.
    pub fn suits(state: &PlanarState) -> bool {
        let most = state.run.control.tuning.few_values_of_a_column as usize;
        (1..=most).contains(&state.run.shared.outcome_count()) && (0..2).any(|k| is_single_column(state, k))
    }

    /// Minimises the other objective under the region's deepest corner, moved by a share of its `gap`. False if that corner
    /// puts no limit on the column.
    pub fn step(
        &mut self,
        state: &PlanarState,
        spans: &[Span],
        region: &OpenRegion,
        gap: f64,
        meter: &mut Meter,
    ) -> bool {
        let (shared, measure, gap) = (state.run.shared, FrontGap::new(state.run.problem), gap.min(WIDEST_MARGIN));
        let margin = measure.margin_within(state.run.target_gap().max(self.demand.share * gap));
        let corner = match deepest_corner(spans, region, measure.margin(0.98 * gap)) {
            Corner::End(0) | Corner::Before(0) => [spans[0].from[0], f64::INFINITY],
            Corner::End(_) => [f64::INFINITY, spans[spans.len() - 1].to[1]],
            Corner::Before(index) => [spans[index].from[0], spans[index - 1].to[1]],
        };
        let mut limit = margin.better(corner);
        let Some(k) = [1, 0].into_iter().find(|&k| limit[k].is_finite() && is_single_column(state, k)) else {
            return false;
        };
        let began = meter.work;
        self.presolved.take_if(|last| last.0 != (k, limit[k]));
        let (_, prepared) = self.presolved.get_or_insert_with(|| {
            let bounds = Vec::from_iter(shared.problem.single_column_under(k, limit[k]));
            ((k, limit[k]), Prepared::within(shared, &bounds, meter))
        });
        // A search that is shorter than its presolve would waste that.
        let (start, work) = (meter.work, self.demand.work().max(2 * (meter.work - began)));
        let (criterion, gap, gap_offset) = (Criterion::only(1 - k), 0.9 * margin.gap, -margin.zero[1 - k]);
        // With the corner's own outcome as the cutoff, an easy search proves all that it can, and not only the margin.
        let own = spans.iter().map(|span| span.from).find(|at| at[1 - k] == corner[1 - k] && at[k] <= limit[k]);
        limit[1 - k] = own.map_or(limit[1 - k], |_| f64::INFINITY);
        let subproblem = Subproblem { limit, cutoff: own, gap, gap_offset, ..Subproblem::new(criterion) };
        let answer = Native::new(shared, prepared, true).minimise_until(&subproblem, start + work, meter);
        state.add_answer(&subproblem, &answer);
        let is_proven = matches!(answer.end, End::Proved | End::Content);
        self.demand.adapt(is_proven, (meter.work - start) as f64 / work as f64);
        true
    }
}
