//! Searches a set of boxes with one tree, and records what that proves.

use super::cover::MOST_BOOKKEEPING;
use super::metric::Metric;
use super::projection::{search_presolved, searched_parts};
use super::worker::Worker;
use crate::engine::{BoxQuery, End, ManyMargin, Wanted};
use crate::front::general::{Plane, Vector, is_all_infinite};
use crate::method::anytime::{Demand, WIDEST_MARGIN};

/// The name in the statistics for all work on the open boxes.
pub const BOOKKEEPING: &str = "box-bookkeeping";
/// The share of the weights that is spread evenly, so that a tree seldom stops at a dominated outcome.
const EVEN_SHARE: f64 = 0.07;
/// A tree stops after as many new outcomes as it has boxes, plus this many. The new boxes then get better weights.
const MOST_NEWS: usize = 12;

/// The normal of the relaxation's front near these boxes. An objective in which a box is infinite gets a weight of 0.
pub fn weights_for(corners: &[Vector], ranges: &Vector, worker: &mut Worker) -> Vector {
    let centre =
        Vector::from_fn(ranges.len(), |k| corners.iter().map(|corner| corner[k]).sum::<f64>() / corners.len() as f64);
    let is_anywhere = centre.iter().all(|side| side.is_infinite());
    let even = centre.zip(ranges, |side, range| f64::from(side.is_finite() || is_anywhere) / range);
    let Some(level) = (!is_anywhere).then(|| worker.solver.weights_near(&centre, ranges, worker.meter)).flatten()
    else {
        return even;
    };
    let share = EVEN_SHARE * level.score(ranges) / even.score(ranges);
    level.zip(&even, |weight, even| weight + share * even)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Searches boxes that it has marked as taken, and frees them afterwards.
    Batch,
    /// The same for boxes that are infinite alike: see `projection.rs`.
    Projection { is_presolved: bool },
    /// Lowers the gap of any boxes, taken or not.
    Bounding,
    /// Lists every outcome under one corner, without looking at the boxes there.
    Enumeration,
}

pub struct BoxSweep<'a> {
    pub corners: Vec<Vector>,
    /// The version of the archive that the corners come from.
    pub version: usize,
    pub weights: Vector,
    /// By how much an outcome must beat the known ones.
    pub margin: ManyMargin<'a>,
    pub purpose: Purpose,
}

impl BoxSweep<'_> {
    /// Tries to prove a share of `gap` for the box under `seed`, and for some beside it.
    pub fn bound(seed: &Vector, gap: f64, weights: Vector, metric: &Metric, demand: &mut Demand, worker: &mut Worker) {
        let (problem, cover) = (worker.state.run.problem, worker.state.cover());
        let margin = problem.margin(cover.target.max(demand.share * gap.min(WIDEST_MARGIN)));
        let corners = metric.beside(&cover, demand.reach.max(1), seed, |_, open| open.gap > margin.gap);
        let sweep = BoxSweep { corners, version: cover.version, weights, margin, purpose: Purpose::Bounding };
        drop(cover);
        if !sweep.corners.is_empty() {
            let (start, work) = (worker.meter.work, demand.work());
            let is_proven = sweep.run(work, worker);
            demand.adapt(is_proven, (worker.meter.work - start) as f64 / work as f64);
        }
    }

    fn most_news(&self) -> usize {
        if self.corners.iter().all(|corner| self.weights.score(corner).is_finite()) {
            return self.corners.len() + MOST_NEWS;
        }
        // Such a tree has no cutoff, as at the start of a run, so it should not be left to find all of a small front.
        (1 + (self.weights.len() - 2).pow(2)).min(MOST_NEWS)
    }

    /// False if it ran out of `work`.
    pub fn run(&self, work: u64, Worker { state, solver, meter }: &mut Worker) -> bool {
        let (&Self { weights, margin, version, purpose, .. }, allowance) = (self, meter.work.saturating_add(work));
        let corners = self.corners.iter().map(|corner| margin.attainable(corner)).collect();
        let wanted = match purpose {
            Purpose::Enumeration => Wanted::Each,
            Purpose::Projection { .. } => Wanted::Projected(self.most_news()),
            Purpose::Batch | Purpose::Bounding => Wanted::All(self.most_news()),
        };
        let query = BoxQuery { corners, weights, margin, wanted, version, slack: 0.0 };
        let is_batch = matches!(purpose, Purpose::Batch | Purpose::Projection { .. });
        state.run.announce(&weights);
        let (end, level) = match purpose {
            Purpose::Projection { is_presolved: true } => search_presolved(query, state.run.shared, allowance, meter),
            _ => solver.search_boxes(&query, allowance, meter),
        };
        let (has_run_out, began) = (end.is_none() && meter.work > allowance, meter.begin());
        let has_failed = matches!(end, Some(End::Failed(_) | End::Unbounded));
        let level = if has_failed { f64::NEG_INFINITY } else { level };
        let (mut cover, plane) = (state.cover(), Plane { weights, level });
        let parts = matches!(purpose, Purpose::Projection { .. }).then(|| {
            meter.work += cover.catch_up(state.run.shared.general(), MOST_BOOKKEEPING) as u64;
            searched_parts(&self.corners, &mut cover, &state.archive())
        });
        let searched = parts.as_ref().unwrap_or(&self.corners);
        // A gap moves every finite side, so with one, only a search of the infinite box with no known outcome is exact.
        let is_exact = margin.gap == 0.0
            || (!state.run.shared.has_solution() && self.corners.iter().all(|corner| is_all_infinite(corner)));
        if is_exact && level == f64::INFINITY {
            cover.close(searched);
            if parts.is_some() {
                cover.mark_taken(&self.corners, false);
            }
        } else {
            meter.work += cover.catch_up(state.run.shared.general(), MOST_BOOKKEEPING) as u64;
            cover.update(&self.corners, |gaps, corner, open| {
                if margin.least_sizes.is_some() {
                    open.is_coarse = level == f64::INFINITY;
                } else if margin.gap > 0.0 && level > f64::NEG_INFINITY {
                    let above = if level == f64::INFINITY { None } else { gaps.above(corner, &plane) };
                    open.gap = open.gap.min(above.unwrap_or(0.0).max(margin.gap));
                }
                if is_batch && std::mem::take(&mut open.is_taken) {
                    (open.attempts, open.has_failed) = (open.attempts + u32::from(has_run_out), has_failed);
                }
                true
            });
            end.into_iter().filter(|_| has_failed && is_batch).for_each(|end| state.run.fall_short(end));
        }
        if margin.gap == 0.0 && level.is_finite() {
            cover.offer(searched, plane);
        }
        state.run.note_change();
        meter.end(BOOKKEEPING, began, 0);
        !has_run_out
    }
}
