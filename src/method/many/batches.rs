//! The whole front, by one tree for each batch of boxes that lie close together.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::cover::Cover;
use super::state::State;
use crate::engine::{BoxQuery, BoxSolver, End, ManyMargin, Meter, Wanted};
use crate::front::general::{OpenBox, Plane, Vector};

/// A tree's work at first: this share of what the run's limits allow, but at least and at most these.
const ALLOWANCE: (f64, f64, f64) = (0.004, 3e7, 1e9);
/// A box whose tree ran out of work waits for the others. It then gets this many times the work, and a smaller batch.
const GROWTH: u64 = 4;
/// The most work on splitting boxes between two looks at the run's limits.
pub const BOOKKEEPING: usize = 100_000_000;

pub struct Batch {
    pub corners: Vec<Vector>,
    /// The archive's version that they show.
    pub version: usize,
}

/// How far apart corners are. An endless side counts as lying well beyond the front.
pub struct Metric {
    pub ranges: Vector,
    far: Vector,
}

impl Metric {
    pub fn new(state: &State) -> Self {
        let (ranges, extent) = (state.ranges(), state.shared.many.lock().extent());
        Self { ranges, far: extent.map_or(ranges, |[_, worst]| worst.zip(&ranges, |worst, range| worst + 0.3 * range)) }
    }

    /// The `count` wanted open boxes whose corners are nearest to `point`.
    pub fn nearest(
        &self,
        cover: &Cover,
        count: usize,
        point: &[f64],
        is_wanted: impl Fn(&[f64], &OpenBox) -> bool,
    ) -> Vec<Vector> {
        let (point, scales) = (self.far.zip(point, f64::min), self.ranges.zip(point, |range, _| 1.0 / range));
        let distance = |ideal: &[f64], nadir: &[f64]| {
            let sides = ideal.iter().zip(nadir).zip(point.iter().zip(&*self.far)).zip(&*scales);
            let apart = sides
                .map(|(((&ideal, &nadir), (&at, &far)), scale)| (ideal.min(far) - at).max(at - nadir).max(0.0) * scale);
            apart.map(|length| length * length).sum()
        };
        cover.open.tree.least(count, distance, is_wanted).into_iter().map(|found| found.1.into()).collect()
    }

    /// The free boxes near `seed`. One with an endless side that the seed lacks would cost it a weight.
    pub fn batch(&self, cover: &Cover, count: usize, seed: &Vector, attempts: u32) -> Batch {
        let fits = |corner: &[f64]| corner.iter().zip(&**seed).all(|(side, own)| side.is_finite() || own.is_infinite());
        let corners = self
            .nearest(cover, count, seed, |corner, open| !open.is_taken && open.attempts <= attempts && fits(corner));
        Batch { corners, version: cover.version }
    }
}

impl Batch {
    /// Weights under which the relaxation is level near the boxes. An objective in which one is endless gets none.
    pub fn weights(&self, ranges: &Vector, solver: &mut BoxSolver, meter: &mut Meter) -> Vector {
        let mean = |k: usize| self.corners.iter().map(|corner| corner[k]).sum::<f64>() / self.corners.len() as f64;
        let centre = Vector::from_fn(ranges.len(), mean);
        let is_anywhere = centre.iter().all(|side| side.is_infinite());
        let even = centre.zip(ranges, |side, range| f64::from(side.is_finite() || is_anywhere) / range);
        let Some(level) = (!is_anywhere).then(|| solver.weights_near(&centre, ranges, meter)).flatten() else {
            return even;
        };
        let share = 0.02 * level.score(ranges) / even.score(ranges);
        level.zip(&even, |weight, even| weight + share * even)
    }

    /// Searches for outcomes that beat the known ones by `margin`, and notes what that proves. False if it ran out of work.
    pub fn sweep(
        &self,
        weights: Vector,
        margin: ManyMargin,
        allowance: u64,
        state: &State,
        solver: &mut BoxSolver,
        meter: &mut Meter,
    ) -> bool {
        let corners = self.corners.iter().map(|corner| margin.better(corner)).collect();
        let wanted = Wanted::All((1.0 * self.corners.len() as f64 + 12.0) as usize);
        state.announce(&weights);
        let (end, level) =
            solver.search(&BoxQuery { corners, weights, margin, wanted, version: self.version }, allowance, meter);
        let (has_run_out, has_failed) =
            (end.is_none() && meter.work > allowance, matches!(end, Some(End::Failed(_) | End::Unbounded)));
        let level = if end == Some(End::Proved) {
            f64::INFINITY
        } else if has_failed {
            f64::NEG_INFINITY
        } else {
            level
        };
        end.into_iter().for_each(|end| state.fall_short(end));
        let (began, mut cover, plane) = (meter.begin(), state.cover(), Plane { weights, level });
        if level == f64::INFINITY && margin.gap == 0.0 {
            cover.close(&self.corners);
        }
        meter.work += cover.catch_up(&state.shared.many, BOOKKEEPING) as u64;
        if margin.gap > 0.0 || level < f64::INFINITY {
            let is_final = margin.gap <= cover.target;
            cover.update(&self.corners, |gaps, corner, open| {
                if margin.gap > 0.0 && level > f64::NEG_INFINITY {
                    let above = if level == f64::INFINITY { None } else { gaps.above(corner, &plane) };
                    open.gap = open.gap.min(above.unwrap_or(0.0).max(margin.gap));
                }
                if std::mem::take(&mut open.is_taken) && is_final {
                    open.attempts = if has_failed { u32::MAX } else { open.attempts + u32::from(has_run_out) };
                }
                true
            });
        }
        if margin.gap == 0.0 && level.is_finite() {
            cover.offer(&self.corners, plane);
        }
        meter.end(BOXES, began, 0);
        !has_run_out
    }
}

/// The name of all work on the open boxes, in the table of parts.
pub const BOXES: &str = "box-bookkeeping";

/// Hands out batches, from one place on the front outwards, so that what is left stays in one piece.
pub struct Batches<'s, 'a> {
    state: &'s State<'a>,
    origin: OnceLock<Vector>,
    /// The attempts that the boxes now in turn have had.
    round: AtomicU32,
    allowance: AtomicU64,
    size: AtomicUsize,
}

impl<'s, 'a> Batches<'s, 'a> {
    pub fn new(state: &'s State<'a>) -> Self {
        let allowance = (ALLOWANCE.0 * state.control.horizon()).clamp(ALLOWANCE.1, ALLOWANCE.2) as u64;
        Self {
            state,
            origin: OnceLock::new(),
            round: AtomicU32::new(0),
            allowance: allowance.into(),
            size: (48.0 as usize).into(),
        }
    }

    fn next(&self, metric: &Metric, meter: &mut Meter) -> Option<(Batch, u32)> {
        let (began, mut cover) = (meter.begin(), self.state.cover());
        meter.work += cover.catch_up(&self.state.shared.many, BOOKKEEPING) as u64;
        let origin =
            self.origin.get_or_init(|| Vector::splat(metric.ranges.len(), f64::INFINITY).with(0, cover.gaps.ideal[0]));
        let origin = &if 0.0 > 0.0 {
            self.state.shared.many.lock().extent().map_or(*origin, |[a, b]| a.zip(&b, |a, b| a + 0.0 * (b - a)))
        } else {
            *origin
        };
        let seed_of =
            |round: u32| metric.nearest(&cover, 1, origin, |_, open| !open.is_taken && open.attempts <= round).pop();
        let found = loop {
            let round = self.round.load(Relaxed);
            match seed_of(round) {
                None if seed_of(u32::MAX).is_some() => self.round.store(round + 1, Relaxed),
                seed => break seed.map(|seed| (seed, round)),
            }
        };
        let batch = found.map(|(seed, round)| {
            let mut attempts = 0;
            cover.open.tree.visit_at_least(&seed, |_, open| (attempts = open.attempts.min(round), false).1);
            let count = (self.size.load(Relaxed) as u64 / GROWTH.saturating_pow(attempts)).max(1) as usize;
            let batch = metric.batch(&cover, count, &seed, round);
            cover.mark_taken(&batch.corners);
            meter.work += 2000 * batch.corners.len() as u64;
            (batch, attempts)
        });
        meter.end(BOXES, began, 0);
        batch
    }

    /// Searches one batch. False if none is free.
    pub fn step(&self, solver: &mut BoxSolver, meter: &mut Meter) -> bool {
        let (state, metric) = (self.state, Metric::new(self.state));
        let Some((mut batch, attempts)) = self.next(&metric, meter) else { return false };
        let margin = state.shared.problem.margin(state.cover().target);
        let core = Batch { corners: batch.corners.iter().take(8.0 as usize).copied().collect(), ..batch };
        let mut weights = core.weights(&metric.ranges, solver, meter);
        let everywhere = Vector::splat(weights.len(), f64::INFINITY);
        if let Ok(relaxed) = solver.relax(&weights, &everywhere, meter) {
            let depth = |corner: &Vector| weights.score(corner) - relaxed.floor.level;
            let mut depths = Vec::from_iter(core.corners.iter().map(depth));
            depths.sort_by(f64::total_cmp);
            let most = 1.5 * depths[depths.len() / 2].max(depth(&batch.corners[0])).abs();
            let left: Vec<Vector> = batch.corners.extract_if(1.., |corner| depth(corner) > most).collect();
            state.cover().update(&left, |_, _, open| (open.is_taken = false, true).1);
            if 0.0 > 0.0 && batch.corners.len() > core.corners.len() {
                weights = batch.weights(&metric.ranges, solver, meter);
            }
        }
        let (start, work) = (meter.work, self.allowance.load(Relaxed).saturating_mul(GROWTH.saturating_pow(attempts)));
        if batch.sweep(weights, margin, start.saturating_add(work), state, solver, meter) {
            self.allowance.fetch_max(2 * (meter.work - start), Relaxed);
        }
        true
    }
}
