//! The whole front, by one tree for each batch of boxes that lie close together.
//!
//! Batches are taken from one end of the front outwards, so that the open boxes stay close together.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::cover::MOST_BOOKKEEPING;
use super::metric::Metric;
use super::projection::are_infinite_alike;
use super::sweep::{BOOKKEEPING, BoxSweep, Purpose, weights_for};
use super::worker::Worker;
use crate::engine::ENUMERATION;
use crate::front::general::Vector;
use crate::method::run::RunState;

/// The weights of a batch come from this many of its boxes: the first that are infinite in the same objectives.
const LEADING: usize = 8;
/// A tree's work at first is clamp(`ALLOWANCE_SHARE` * the work that the limits allow, `LEAST_ALLOWANCE`, `Tuning::batch_work`).
const ALLOWANCE_SHARE: f64 = 0.004;
const LEAST_ALLOWANCE: f64 = 3e7;
/// A box whose tree ran out of work waits for the others. It then gets this many times the work, and a smaller batch.
const GROWTH: u64 = 4;
/// Enumeration is tried if boxes > `CROWDED` * outcomes, as with many objectives on few columns.
const CROWDED: usize = 60;
/// It is also tried if there are few integer assignments for each box, and then gets this much work for each assignment.
const ASSIGNMENT_WORK: u64 = 20_000;
/// More than these are never counted, nor enumerated.
const MOST_ASSIGNMENTS: f64 = 1e7;

#[derive(Default)]
pub struct Batches {
    /// Boxes with more failed attempts than this wait until no other is free.
    round: AtomicU32,
    allowance: AtomicU64,
    /// The work of all batches so far, and the work at which enumeration is next tried with as much.
    work: AtomicU64,
    enumeration: AtomicU64,
    /// An estimate of the number of assignments of the integer columns.
    assignments: OnceLock<f64>,
}

impl Batches {
    pub fn new(run: &RunState) -> Self {
        let allowance = (ALLOWANCE_SHARE * run.control.horizon()).max(LEAST_ALLOWANCE) as u64;
        Self { allowance: allowance.min(run.control.tuning.batch_work).into(), ..Self::default() }
    }

    /// Searches one batch. False if none is free.
    pub fn step(&self, worker: &mut Worker) -> bool {
        let (metric, began) = (Metric::new(worker.state), worker.meter.work);
        self.enumerate(&metric, worker);
        let Some((mut sweep, attempts)) = self.take(&metric, worker) else { return false };
        let alike = sweep.corners.iter().copied().filter(|corner| are_infinite_alike(corner, &sweep.corners[0]));
        let leading = Vec::from_iter(alike.take(LEADING));
        sweep.weights = weights_for(&leading, &metric.ranges, worker);
        Self::leave_deep_boxes(&mut sweep, &leading, worker);
        let (start, work) =
            (worker.meter.work, self.allowance.load(Relaxed).saturating_mul(GROWTH.saturating_pow(attempts)));
        if sweep.run(work, worker) {
            self.allowance.fetch_max(2 * (worker.meter.work - start), Relaxed);
        }
        self.work.fetch_add(worker.meter.work - began, Relaxed);
        true
    }

    /// Takes a batch. Also returns the failed attempts on its first box.
    fn take<'a>(
        &self,
        metric: &Metric,
        Worker { state, meter, .. }: &mut Worker<'_, 'a, '_>,
    ) -> Option<(BoxSweep<'a>, u32)> {
        let (began, shared, mut cover) = (meter.begin(), state.run.shared, state.cover());
        meter.work += cover.catch_up(shared.general(), MOST_BOOKKEEPING) as u64;
        let margin = cover.margin();
        cover.near_zero.watch(&shared.general().lock(), &margin, &metric.ranges);
        let origin =
            Vector::infinite(cover.width()).with(0, shared.general().lock().extent().map_or(0.0, |[best, _]| best[0]));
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
            let attempts = cover.at(&first).map_or(0, |open| open.attempts).min(round);
            let count = (meter.control.tuning.batch_boxes / GROWTH.saturating_pow(attempts)).max(1) as usize;
            let finite = first.iter().filter(|side| side.is_finite()).count();
            let projects = (1..first.len()).contains(&finite)
                && margin.gap == 0.0
                && shared.general().lock().would_gain(&margin.better(&first));
            // A new presolve loses the cuts and the pseudo-costs, so it waits until one objective alone has proved hard.
            let purpose = if projects {
                Purpose::Projection { is_presolved: finite == 1 && attempts > 0 }
            } else {
                Purpose::Batch
            };
            let corners = metric.beside(&cover, count, &first, |corner, open| {
                !open.is_taken && open.attempts <= round && (!projects || are_infinite_alike(corner, &first))
            });
            cover.mark_taken(&corners, true);
            meter.work += 2000 * corners.len() as u64;
            let (version, weights) = (cover.version, metric.ranges);
            (BoxSweep { corners, version, weights, margin, purpose }, attempts)
        });
        meter.end(BOOKKEEPING, began, 0);
        taken
    }

    /// Frees the boxes that are too deep for this batch: see `Tuning::batch_depth`.
    fn leave_deep_boxes(sweep: &mut BoxSweep, leading: &[Vector], worker: &mut Worker) {
        let weights = sweep.weights;
        let Ok(relaxed) = worker.solver.relax(&weights, worker.meter) else { return };
        let depth = |corner: &Vector| weights.score(&sweep.margin.attainable(corner)) - relaxed.floor.level;
        let mut depths = Vec::from_iter(leading.iter().map(depth));
        let first = depths[0];
        depths.sort_by(f64::total_cmp);
        let most = worker.meter.control.tuning.batch_depth * depths[depths.len() / 2].max(first).max(0.0);
        let deep = Vec::from_iter(sweep.corners.extract_if(1.., |corner| depth(corner) > most));
        let mut cover = worker.state.cover();
        cover.mark_taken(&deep, false);
        cover.mark_taken(&sweep.corners[..1], true);
    }

    /// Runs one tree over all open boxes, if that is due. It prunes little, but its nodes do not depend on the number
    /// of boxes.
    fn enumerate(&self, metric: &Metric, worker: &mut Worker) {
        let (shared, work) = (worker.state.run.shared, self.work.load(Relaxed));
        let (boxes, [_, corner], version, margin) = {
            let cover = worker.state.cover();
            (cover.open.tree.len(), cover.open.tree.extent(), cover.version, cover.margin())
        };
        let (control, Worker { solver, meter, .. }) = (worker.meter.control, &mut *worker);
        if !control.is_on(ENUMERATION) || shared.problem.may_have_segments() {
            return;
        }
        let estimate = || *self.assignments.get_or_init(|| solver.estimate_assignments(MOST_ASSIGNMENTS, meter));
        let assignments = (boxes as u64 > control.tuning.batch_boxes).then(estimate).unwrap_or(f64::INFINITY);
        let are_few = assignments <= control.tuning.assignments_a_box * boxes as f64;
        let is_crowded = boxes > CROWDED * shared.general().lock().len().max(1);
        if (are_few || is_crowded) && work >= self.enumeration.load(Relaxed) {
            self.enumeration.store(GROWTH * work, Relaxed);
            let weights = metric.ranges.map(f64::recip);
            let work = if are_few { work.max(ASSIGNMENT_WORK * assignments as u64) } else { work };
            BoxSweep { corners: vec![corner], version, weights, margin, purpose: Purpose::Enumeration }
                .run(work, worker);
        }
    }
}
