//! Raises the lower bound set where the front gap is largest.
//!
//! A step moves the local upper bounds there towards the ideal point by a share of the gap, and searches under them. It
//! finds an outcome, proves that there is none, or at least raises a floor.

use fastrand::Rng;

use super::front_gap::FrontGap;
use super::skeleton::Skeleton;
use super::state::PlanarState;
use crate::engine::{Criterion, End, Margin, Meter, Native, Subproblem};
use crate::front::{Line, NO_LIMIT, OpenRegion, Pair, Span};
use crate::method::anytime::{Demand, WIDEST_MARGIN};
use crate::method::run::RunState;

/// Neighbouring segments mostly share their integer values, so a tree also includes 1 / `CHAIN_PARTS` of all segments
/// on either side.
const CHAIN_PARTS: usize = 5;

pub struct Bounder<'a> {
    native: Native<'a>,
    skeleton: Skeleton,
    demand: Demand,
    random: Rng,
}

impl<'a> Bounder<'a> {
    pub fn new(run: &'a RunState<'a>) -> Self {
        let (native, random) = (Native::new(run.shared, run.prepared(), true), Rng::with_seed(run.control.seed));
        Self { native, skeleton: Skeleton::default(), demand: Demand::default(), random }
    }

    /// Works on the open regions within `strip`. False if their front gap is as small as is asked for.
    pub fn step(&mut self, state: &PlanarState, strip: &OpenRegion, meter: &mut Meter) -> bool {
        if self.skeleton.step(&mut self.native, state, meter) {
            return true;
        }
        let (regions, target) = (state.bounded_regions(), state.run.target_gap());
        let (spans, measure) = (state.run.shared.planar().spans(), FrontGap::new(state.run.problem));
        meter.work += (2000 * regions.len() + 300 * spans.len()) as u64;
        let ours = regions.iter().map(|region| region.intersect(strip)).filter(|region| !region.is_empty());
        let gaps: Vec<(OpenRegion, f64)> = ours
            .filter(|region| spans.is_empty() || !measure.is_within(&spans[..], region, target))
            .map(|region| (region, measure.of(&spans[..], &[region]).unwrap_or(f64::MAX)))
            .collect();
        let Some((region, gap)) = Demand::choose(&gaps, 1, &mut self.random).pop() else { return false };
        let gap = gap.min(WIDEST_MARGIN);
        let margin = measure.margin_within(target.max(self.demand.share * gap));
        let (start, work) = (meter.work, self.demand.work().max(self.skeleton.dive_work() / 2));
        let allowance = start + work;
        let corner = deepest_corner(&spans, &region, measure.margin(0.98 * gap));
        let is_proven = match corner {
            _ if spans.is_empty() => self.search(
                state,
                Subproblem { gap: f64::INFINITY, ..Subproblem::new(Criterion::only(0)) },
                allowance,
                meter,
            ),
            Corner::End(k) => self.search(state, beyond_end(state, k, &spans, margin), allowance, meter),
            Corner::Before(index) => {
                let reach = self.demand.reach + if self.native.makes_chains() { spans.len() / CHAIN_PARTS } else { 0 };
                let last = (index + reach).min(spans.len() - 1);
                let chord = Span { from: spans[index.saturating_sub(reach + 1)].from, to: spans[last].to };
                self.sweep(state, chord, margin, allowance, meter)
            }
        };
        self.demand.adapt(is_proven, (meter.work - start) as f64 / work as f64);
        true
    }

    /// True if the search finished.
    fn search(&mut self, state: &PlanarState, subproblem: Subproblem, allowance: u64, meter: &mut Meter) -> bool {
        let answer = self.native.minimise_until(&subproblem, allowance, meter);
        state.add_answer(&subproblem, &answer);
        matches!(answer.end, End::Proved | End::Content)
    }

    /// Searches the box between the ends of `chord`. True if nothing is left there.
    fn sweep(&mut self, state: &PlanarState, chord: Span, margin: Margin, allowance: u64, meter: &mut Meter) -> bool {
        let region = OpenRegion::new([chord.from[0], chord.to[1]], [chord.to[0], chord.from[1]]);
        if region.is_empty() {
            return false;
        } else if self.native.makes_chains() {
            // Such a tree changes its weights as it goes, and so proves no floor if it is interrupted.
            let (weights, limit) = (chord.normal(), margin.better(region.worst));
            let level = self.native.relaxed_bound(weights, limit, meter).unwrap_or(f64::NEG_INFINITY);
            state.add_bound(limit, Line { weights, level });
        }
        let (upper_bounds, floor) = self.native.sweep_until(&region, margin, allowance, meter);
        state.add_sweep(f64::NEG_INFINITY, &upper_bounds, floor);
        floor.level == f64::INFINITY
    }
}

/// The search for an outcome that beats the archive's best value of objective `k` by `margin`.
fn beyond_end(state: &PlanarState, k: usize, spans: &[Span], margin: Margin) -> Subproblem {
    let mut limit = NO_LIMIT;
    limit[k] = margin.better(if k == 0 { spans[0].from } else { spans[spans.len() - 1].to })[k];
    let (objective, gap, gap_offset) = match state.run.problem.range_of_single_column(k) {
        Some(_) => (1 - k, f64::INFINITY, 0.0),
        None => (k, 0.9 * margin.gap, -margin.zero[k]),
    };
    Subproblem { limit, gap, gap_offset, ..Subproblem::new(Criterion::only(objective)) }
}

/// A local upper bound.
#[derive(Clone, Copy, Debug)]
enum Corner {
    /// Beyond the end of the archive that is best in this objective.
    End(usize),
    /// Between the span at this index and the one before.
    Before(usize),
}

/// A local upper bound that still has a part of `region` under it when moved by `margin`, or else the nearest.
fn deepest_corner(spans: &[Span], region: &OpenRegion, margin: Margin) -> Corner {
    let [first, last] =
        [region.best[0], region.worst[0]].map(|side| spans.partition_point(|span| margin.better(span.from)[0] < side));
    let corner = |index: usize| -> Pair {
        let height = index.checked_sub(1).map_or(f64::INFINITY, |before| spans[before].to[1]);
        margin.better([spans.get(index).map_or(f64::INFINITY, |span| span.from[0]), height])
    };
    let has_room = |&index: &usize| {
        let top = [0, 1].map(|k| corner(index)[k].min(region.worst[k]));
        let is_above = |floor: Line| Criterion::Sum { weights: floor.weights }.score(top) >= floor.level;
        (0..2).all(|k| top[k] >= region.best[k]) && region.floor.is_none_or(is_above)
    };
    let roomy: Vec<usize> = (first..=last).filter(has_room).collect();
    match roomy.get(roomy.len() / 2) {
        Some(0) => Corner::End(0),
        Some(&index) if index == spans.len() => Corner::End(1),
        Some(&index) => Corner::Before(index),
        None => Corner::Before(first.midpoint(last).saturating_sub(1)),
    }
}
