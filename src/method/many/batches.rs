//! The whole front, by one tree for each batch of boxes that lie close together.
//!
//! Batches are taken from one corner of the front outwards, so that what is left stays in one piece.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::metric::Metric;
use super::state::State;
use super::sweep::{BOOKKEEPING, MOST_BOOKKEEPING, Sweep, weights_for};
use crate::engine::{BoxSolver, ENUMERATION, Meter};
use crate::front::general::Vector;

/// The boxes of a batch at most, and those nearest to its first, which decide its weights.
const SIZE: u64 = 80;
const LEADING: usize = 8;
/// The share of each objective's range within which those lie. On a small front, the next few may be anywhere.
const LEADING_REACH: f64 = 0.1;
/// A box is left for another batch if it reaches this many times as far above the relaxation as the leading ones. A tree
/// grows steeply with its deepest box.
const MOST_DEPTH: f64 = 1.5;
/// A tree's work at first: this share of what the run's limits allow, but at least and at most these.
const ALLOWANCE: (f64, f64, f64) = (0.004, 3e7, 1e9);
/// A box whose tree ran out of work waits for the others. It then gets this many times the work, and a smaller batch.
const GROWTH: u64 = 4;
/// Where no limit is near, a box first has so many attempts with less work, and a full batch. A tree that goes astray often has
/// an easy task once its neighbours are done.
const SHORT_ATTEMPTS: u32 = 2;
/// With this many open boxes for each outcome, as with many objectives on few columns, it may be quicker to enumerate.
const CROWDED: usize = 60;
/// So it is with no more assignments of the integer columns than this for each box. One may take the second figure's work.
const ASSIGNMENTS_A_BOX: f64 = 6.0;
const ASSIGNMENT_WORK: u64 = 20_000;

pub struct Batches<'s, 'a> {
    state: &'s State<'a>,
    /// The attempts that the boxes now in turn have had.
    round: AtomicU32,
    allowance: AtomicU64,
    short_attempts: u32,
    /// The work so far, and that at which one tree over all boxes next gets as much.
    work: AtomicU64,
    enumeration: AtomicU64,
    /// Of the integer columns.
    assignments: f64,
}

impl<'s, 'a> Batches<'s, 'a> {
    pub fn new(state: &'s State<'a>) -> Self {
        let allowance = (ALLOWANCE.0 * state.control.horizon()).clamp(ALLOWANCE.1, ALLOWANCE.2);
        let short_attempts = if allowance == ALLOWANCE.2 { SHORT_ATTEMPTS } else { 0 };
        let allowance = allowance as u64 / GROWTH.pow(short_attempts);
        let (problem, columns) = (&state.shared.problem, state.shared.problem.model.columns.iter().enumerate());
        let ranges = columns.filter(|item| item.1.integer).map(|(j, _)| problem.bounds(j));
        let assignments = ranges.map(|[lower, upper]| upper - lower + 1.0).product();
        Self {
            state,
            round: 0.into(),
            allowance: allowance.into(),
            short_attempts,
            work: 0.into(),
            enumeration: 0.into(),
            assignments,
        }
    }

    /// Searches one batch. False if none is free.
    pub fn step(&self, solver: &mut BoxSolver, meter: &mut Meter) -> bool {
        let (state, metric, began) = (self.state, Metric::new(self.state), meter.work);
        self.enumerate(&metric, solver, meter);
        let Some((mut sweep, attempts)) = self.take(&metric, meter) else { return false };
        let leading = leading_boxes(&sweep.corners, &metric.ranges);
        sweep.weights = weights_for(&leading, &metric.ranges, solver, meter);
        self.leave_deep_boxes(&mut sweep, &leading, solver, meter);
        let (start, work) = (meter.work, self.allowance.load(Relaxed).saturating_mul(GROWTH.saturating_pow(attempts)));
        if sweep.run(work, state, solver, meter) {
            self.allowance.fetch_max(2 * (meter.work - start), Relaxed);
        }
        self.work.fetch_add(meter.work - began, Relaxed);
        true
    }

    /// Also returns the attempts that its first box has had.
    fn take(&self, metric: &Metric, meter: &mut Meter) -> Option<(Sweep<'a>, u32)> {
        let (began, shared, mut cover) = (meter.begin(), self.state.shared, self.state.cover());
        meter.work += cover.catch_up(shared.general(), MOST_BOOKKEEPING) as u64;
        let margin = cover.margin();
        cover.near_zero.watch(&shared.general().lock(), &margin, &metric.ranges);
        let origin =
            Vector::endless(cover.width()).with(0, shared.general().lock().extent().map_or(0.0, |[best, _]| best[0]));
        let first_of =
            |round: u32| metric.nearest(&cover, 1, &origin, |_, open| !open.is_taken && open.attempts <= round).pop();
        let (first, round) = loop {
            let round = self.round.load(Relaxed);
            match first_of(round) {
                None if first_of(u32::MAX).is_some() => self.round.store(round + 1, Relaxed),
                first => break (first, round),
            }
        };
        let taken = first.map(|first| {
            let attempts = cover.attempts_at(&first).min(round);
            let count = (SIZE / GROWTH.saturating_pow(attempts.saturating_sub(self.short_attempts))).max(1) as usize;
            let corners = metric.beside(&cover, count, &first, |open| open.attempts <= round);
            cover.mark_taken(&corners, true);
            meter.work += 2000 * corners.len() as u64;
            (Sweep { corners, version: cover.version, weights: metric.ranges, margin, enumerates: false }, attempts)
        });
        meter.end(BOOKKEEPING, began, 0);
        taken
    }

    /// See [`MOST_DEPTH`].
    fn leave_deep_boxes(&self, sweep: &mut Sweep, leading: &[Vector], solver: &mut BoxSolver, meter: &mut Meter) {
        let weights = sweep.weights;
        let Ok(relaxed) = solver.relax(&weights, meter) else { return };
        let depth = |corner: &Vector| weights.score(&sweep.margin.attainable(corner)) - relaxed.floor.level;
        let mut depths = Vec::from_iter(leading.iter().map(depth));
        let first = depths[0];
        depths.sort_by(f64::total_cmp);
        let most = MOST_DEPTH * depths[depths.len() / 2].max(first).max(0.0);
        let deep = Vec::from_iter(sweep.corners.extract_if(1.., |corner| depth(corner) > most));
        let mut cover = self.state.cover();
        cover.mark_taken(&deep, false);
        cover.mark_taken(&sweep.corners[..1], true);
    }

    /// One tree over all open boxes, if it is due. It prunes little, but does not look at each box.
    fn enumerate(&self, metric: &Metric, solver: &mut BoxSolver, meter: &mut Meter) {
        let (shared, work) = (self.state.shared, self.work.load(Relaxed));
        let (boxes, [_, corner], version, margin) = {
            let cover = self.state.cover();
            (cover.open.tree.len(), cover.open.tree.extent(), cover.version, cover.margin())
        };
        let are_few = self.assignments <= ASSIGNMENTS_A_BOX * boxes as f64 && boxes as u64 > SIZE;
        let is_allowed = meter.control.is_on(ENUMERATION) && !shared.problem.may_have_segments();
        let is_crowded = boxes > CROWDED * shared.general().lock().len().max(1);
        if (are_few || is_crowded) && work >= self.enumeration.load(Relaxed) && is_allowed {
            self.enumeration.store(GROWTH * work, Relaxed);
            let weights = metric.ranges.map(f64::recip);
            Sweep { corners: vec![corner], version, weights, margin, enumerates: true }.run(
                if are_few { work.max(ASSIGNMENT_WORK * self.assignments as u64) } else { work },
                self.state,
                solver,
                meter,
            );
        }
    }
}

/// The first of these, and its near neighbours that are endless in the same objectives.
fn leading_boxes(corners: &[Vector], ranges: &Vector) -> Vec<Vector> {
    let is_near = |corner: &Vector| {
        let mut sides = corner.iter().zip(&*corners[0]).zip(&**ranges);
        sides.all(|((side, first), range)| side == first || (side - first).abs() <= LEADING_REACH * range)
    };
    corners.iter().copied().filter(is_near).take(LEADING).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_boxes_and_those_with_other_endless_sides_do_not_lead() {
        let corners =
            [[50.0, 5.0, f64::INFINITY], [51.0, 5.0, 9.0], [90.0, 4.0, f64::INFINITY], [55.0, 4.0, f64::INFINITY]];
        let corners = corners.map(|corner| Vector::from(&corner[..]));
        assert!(leading_boxes(&corners, &Vector::splat(3, 100.0)) == [corners[0], corners[3]]);
    }
}
