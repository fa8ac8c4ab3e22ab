//! Raises the lower bound set where the front gap is largest.
//!
//! The gap there has two parts: from the lower bounds up to the archive's convex hull, and from the hull up to the archive. A
//! weighted sum narrows the first along the whole front. For the second, a dive looks for an outcome in a hole of the archive. Or
//! else a step moves the local upper bounds towards the ideal point by a share of the gap, and searches under them. That finds an
//! outcome, proves that there is none, or at least raises a floor.

use fastrand::Rng;

use super::corner::{Corner, deepest_corner};
use super::front_gap::FrontGap;
use super::hull::{Chord, Hull};
use super::limited::Limited;
use super::skeleton::{DIVE_GAP, Skeleton};
use super::state::PlanarState;
use crate::engine::{Criterion, End, Margin, Meter, Native, Subproblem};
use crate::front::{Line, NO_LIMIT, OpenRegion, Span, dot};
use crate::method::anytime::{Chance, Demand, WIDEST_MARGIN};
use crate::method::run::RunState;

/// Neighbouring segments mostly share their integer values, so a tree also includes 1 / `CHAIN_PARTS` of all segments
/// on either side.
const CHAIN_PARTS: usize = 5;
/// But no more than this, or the tree would have too many local upper bounds to start.
const MOST_SEGMENTS: usize = 30;

/// A weighted sum is tried only where the hull accounts for this share of the gap, and then with that share as its chance.
const LEAST_HULL_SHARE: f64 = 0.4;
/// It has paid if it leaves at most this share of the gap.
const PAYING_SHARE: f64 = 0.9;
/// A hole gets a dive only if its sides are this share of the gap at least.
const LEAST_HOLE: f64 = 0.2;
/// After a tree among segments has run out of work, the chance that a step tries one again.
const SWEEP_CHANCE: f64 = 0.1;

pub struct Bounder<'a> {
    native: Native<'a>,
    skeleton: Skeleton,
    limited: Limited,
    demand: Demand,
    line_demand: Demand,
    line_chance: Chance,
    dive_chance: Chance,
    /// Whether the last tree among segments ran out of work.
    has_failed_sweep: bool,
    random: Rng,
}

impl<'a> Bounder<'a> {
    pub fn new(run: &'a RunState<'a>) -> Self {
        Self {
            native: Native::new(run.shared, run.prepared(), true),
            skeleton: Skeleton::default(),
            limited: Limited::default(),
            demand: Demand::default(),
            line_demand: Demand::default(),
            line_chance: Chance::default(),
            dive_chance: Chance::default(),
            has_failed_sweep: false,
            random: Rng::with_seed(run.control.seed),
        }
    }

    /// Whether it still has the relaxation's front to find, and its dives there succeed.
    pub fn is_diving(&self) -> bool {
        self.skeleton.is_promising()
    }

    /// Works on the open regions within `strip`. False if their front gap is as small as is asked for.
    pub fn step(&mut self, state: &PlanarState, strip: &OpenRegion, meter: &mut Meter) -> bool {
        if Limited::suits(state)
            && let Some((spans, region, gap)) = self.choose(state, strip, meter)
            && self.limited.step(state, &spans, &region, gap, meter)
        {
            return true;
        }
        if self.skeleton.step(&mut self.native, state, meter) {
            return true;
        }
        let Some((spans, region, gap)) = self.choose(state, strip, meter) else { return false };
        let (measure, target) = (FrontGap::new(state.run.problem), state.run.target_gap());
        let hull = Hull::new(state.run.problem, &state.archive());
        let chords = hull.lower_points(&region).filter_map(|point| hull.deepest_chord(point));
        let deepest = chords.max_by(|a, b| a.depth.total_cmp(&b.depth));
        let hull_share = deepest.map_or(0.0, |chord| chord.depth / gap);
        let is_line_due =
            hull_share > self.random.f64().max(LEAST_HULL_SHARE) && self.line_chance.is_drawn(&mut self.random);
        if let Some(chord) = deepest.filter(|_| is_line_due) {
            self.raise_line(state, chord, meter);
            self.line_chance.note(state.is_within(&region, PAYING_SHARE * gap));
            return true;
        }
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
            Corner::Before(index @ 1..) if self.dive_chance.is_drawn(&mut self.random) => {
                let hole = Span { from: spans[index - 1].to, to: spans[index].from };
                let has_gained = self.dive_into(state, hole, measure.margin(LEAST_HOLE * gap), meter);
                self.dive_chance.note(has_gained);
                return true;
            }
            Corner::Before(index @ 1..) if self.has_failed_sweep && self.random.f64() > SWEEP_CHANCE => {
                // Under fixed weights a tree has a node queue and conflicts, and its floor rises as it goes.
                let around = Span { from: spans[index - 1].from, to: spans[index].to };
                let corner = [spans[index].from[0].max(region.worst[0]), spans[index - 1].to[1].max(region.worst[1])];
                let sum = Criterion::Sum { weights: deepest.map_or(around.normal(), |chord| chord.weights) };
                let limit = margin.better(corner);
                let subproblem =
                    Subproblem { limit, gap: 0.01 * margin.gap, prunes_by_gap: true, ..Subproblem::new(sum) };
                self.search(state, subproblem, allowance, meter)
            }
            Corner::Before(index) => {
                let segments = if self.native.makes_chains() { spans.len() / CHAIN_PARTS } else { 0 };
                let reach = self.demand.reach + segments.min(MOST_SEGMENTS);
                let last = (index + reach).min(spans.len() - 1);
                let chord = Span { from: spans[index.saturating_sub(reach + 1)].from, to: spans[last].to };
                let is_proven = self.sweep(state, chord, margin, allowance, meter);
                self.has_failed_sweep = !is_proven && self.native.makes_chains();
                is_proven
            }
        };
        self.demand.adapt(is_proven, (meter.work - start) as f64 / work as f64);
        true
    }

    /// The archive, and a region to work on with its gap. None if all are within the gap that is asked for.
    fn choose(
        &mut self,
        state: &PlanarState,
        strip: &OpenRegion,
        meter: &mut Meter,
    ) -> Option<(Vec<Span>, OpenRegion, f64)> {
        let (regions, target) = (state.bounded_regions(), state.run.target_gap());
        let (spans, measure) = (state.run.shared.planar().spans(), FrontGap::new(state.run.problem));
        meter.work += (2000 * regions.len() + 300 * spans.len()) as u64;
        let ours = regions.iter().map(|region| region.intersect(strip)).filter(|region| !region.is_empty());
        let gaps: Vec<(OpenRegion, f64)> = ours
            .filter(|region| spans.is_empty() || !measure.is_within(&spans[..], region, target))
            .map(|region| (region, measure.of(&spans[..], &[region]).unwrap_or(f64::MAX)))
            .collect();
        let (region, gap) = Demand::choose(&gaps, 1, &mut self.random).pop()?;
        Some((spans, region, gap))
    }

    /// Dives for an outcome halfway down a hole in the archive. No weighted sum finds one where the front is straight. True if an
    /// outcome now beats the hole's corner by `margin`.
    fn dive_into(&mut self, state: &PlanarState, hole: Span, margin: Margin, meter: &mut Meter) -> bool {
        let (corner, [height, width]) = (margin.better([hole.to[0], hole.from[1]]), hole.normal());
        corner[0] > hole.from[0] && corner[1] > hole.to[1] && {
            // More weight on the first objective makes the limit on the second bind.
            let (weights, limit) = ([1.5 * height, width], [f64::INFINITY, hole.at(0.5)[1]]);
            let dive = Subproblem { limit, gap: DIVE_GAP, ..Subproblem::new(Criterion::Sum { weights }) };
            self.native.dive(&dive, meter.work + self.skeleton.dive_work(), meter);
            !state.run.shared.lacks(&corner)
        }
    }

    /// Minimises the weighted sum that is normal to an edge of the archive's hull, which bounds the whole front.
    fn raise_line(&mut self, state: &PlanarState, chord: Chord, meter: &mut Meter) {
        let (start, work) = (meter.work, self.line_demand.work().max(self.skeleton.dive_work() / 2));
        let subproblem = Subproblem {
            cutoff: Some(chord.span.from),
            gap: (0.9 * state.run.target_gap()).max(self.line_demand.share * chord.depth).min(WIDEST_MARGIN),
            gap_offset: chord.size - dot(chord.weights, chord.span.from),
            prunes_by_gap: true,
            ..Subproblem::new(Criterion::Sum { weights: chord.weights })
        };
        let is_proven = self.search(state, subproblem, start + work, meter);
        self.line_demand.adapt(is_proven, (meter.work - start) as f64 / work as f64);
    }

    /// True if the search finished.
    fn search(&mut self, state: &PlanarState, subproblem: Subproblem, allowance: u64, meter: &mut Meter) -> bool {
        let answer = self.native.minimise_until(&subproblem, allowance, meter);
        state.add_answer(&subproblem, &answer);
        self.native.sketch_chain(&answer, subproblem.criterion.weights(), meter);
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
