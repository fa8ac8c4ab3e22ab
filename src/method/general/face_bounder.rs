//! Lowers the front gap where it is largest, on a front with faces.
//!
//! The gap of a box has two parts: from the lower bounds up to the archive's convex hull, and from that hull up to the box's
//! corner. The weighted sum that is normal to the hull narrows the first, and its plane lies under the whole front. The second
//! is a hole in the archive, which a patch or a dive may fill. A tree for the box narrows both, but only there.

use super::metric::Metric;
use super::patches::{Hole, Patches};
use super::seeds::Seeds;
use super::sweep::BoxSweep;
use super::worker::Worker;
use crate::engine::{BoxQuery, End, Wanted};
use crate::front::general::{Plane, Vector};
use crate::method::anytime::{Demand, Shares, WIDEST_MARGIN};
use crate::method::faces::Mix;

/// A mix must lie this share of its box's gap deep, and this share of the gap that is asked for. Many shallow ones would only
/// swell the result.
const MIX_DEPTH: [f64; 2] = [0.15, 0.3];
/// A value nearer to 0 counts as this share of its objective's range.
const LEAST_SIZE: f64 = 1e-3;
/// The share of an even weight that each objective gets in a dive. With none, there are many ties.
const LEAN: f64 = 0.02;
/// Weights get a dive before all else if, scaled to the ranges and to a sum of 1, they are this far from those of all earlier
/// such dives. That spreads the first outcomes over the whole front.
const NEW_DIRECTION: f64 = 0.2;
/// A dive's work is max(`LEAST_DIVE_WORK`, `DIVE_EFFORT` * the work of the longest relaxation).
const LEAST_DIVE_WORK: u64 = 60_000_000;
const DIVE_EFFORT: u64 = 3;
/// A tree for a plane gets this many times the work of one for a box: it bounds far more, and its cuts serve both.
const PLANE_EFFORT: u64 = 6;
/// A tree or a dive is tried only for a part of the gap that is at least this share of it.
const LEAST_PART: f64 = 0.3;
/// A dive into a box aims this share of its hole deep.
const DIVE_DEPTH: f64 = 0.6;
/// A relaxation has done enough if it leaves at most this share of the gap.
const PAYING_SHARE: f64 = 0.9;
/// The gain of a step is measured on this many of the boxes with the largest gaps.
const PROBES: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Patch,
    PlaneTree,
    PlaneDive,
    BoxDive,
    BoxTree,
}

impl Step {
    const ALL: [Self; 5] = [Self::Patch, Self::PlaneTree, Self::PlaneDive, Self::BoxDive, Self::BoxTree];

    /// Whether it can do much for the target.
    fn suits(self, target: &Target) -> bool {
        // With no gap this is 0, so that some step always suits.
        let share = (target.above_hull / target.gap).max(0.0);
        // Beyond an end of the front, a box's tree is that for a plane, and its proof is exact.
        let is_end = target.hole.corner.iter().filter(|side| side.is_finite()).count() == 1;
        match self {
            Self::Patch => share > MIX_DEPTH[0],
            Self::PlaneTree | Self::PlaneDive => share < 1.0 - LEAST_PART,
            Self::BoxDive => share > LEAST_PART,
            Self::BoxTree => share > LEAST_PART || is_end,
        }
    }
}

/// The box that a step works on.
struct Target {
    hole: Hole,
    gap: f64,
    /// The part of the gap that lies above the archive's hull.
    above_hull: f64,
    /// Normal to that hull.
    weights: Vector,
    /// The same with a little on every objective.
    leaning: Vector,
}

impl Target {
    fn new(hole: Hole, gap: f64, ranges: &Vector, Worker { state, meter, .. }: &mut Worker) -> Self {
        let mut outcomes = Vec::new();
        state.archive().for_each(|at| outcomes.push(Vector::from(at)));
        meter.work += 300 * outcomes.len() as u64;
        let (above_hull, weights) = match Mix::deepest(&outcomes, &hole.corner, &hole.sizes) {
            Some(mix) => (mix.depth.max(0.0), mix.weights),
            None => (0.0, ranges.map(f64::recip)),
        };
        let lean = LEAN * weights.dot(ranges) / ranges.len() as f64;
        Self { hole, gap, above_hull, weights, leaning: weights.zip(ranges, |weight, range| weight.max(lean / range)) }
    }
}

pub struct FaceBounder {
    seeds: Seeds,
    patches: Patches,
    shares: Shares,
    box_demand: Demand,
    plane_demand: Demand,
    /// See `NEW_DIRECTION`.
    directions: Vec<Vector>,
    /// The work of the longest relaxation.
    longest: u64,
}

impl FaceBounder {
    pub fn new(seed: u64) -> Self {
        Self {
            seeds: Seeds::new(seed),
            patches: Patches::default(),
            shares: Shares::new(Step::ALL.len()),
            box_demand: Demand::default(),
            plane_demand: Demand::default(),
            directions: Vec::new(),
            longest: 0,
        }
    }

    /// False if no box is open, or if the run can prove no front gap.
    pub fn step(&mut self, worker: &mut Worker) -> bool {
        let state = worker.state;
        if state.cover().near_zero.least_sizes.is_some() {
            return false;
        }
        let Some(corner) = self.seeds.next(worker) else { return false };
        let gap_now = || state.cover().at(&corner).map(|open| open.gap.min(1.0));
        // A new box may have a floor that settles it.
        state.cover().update(&[corner], |_, _, _| true);
        let Some(gap) = gap_now() else { return true };
        let (ranges, zero) = (state.ranges(), state.run.problem.margin(0.0).zero);
        let size = |k: usize| (corner[k] - zero[k]).abs().max(LEAST_SIZE * ranges[k]);
        let sizes = Vector::from_fn(corner.len(), |k| if corner[k].is_finite() { size(k) } else { ranges[k] });
        let hole = Hole { corner, sizes, depth: (MIX_DEPTH[0] * gap).max(MIX_DEPTH[1] * state.run.target_gap()) };
        if self.patches.mix_into(&hole, worker) {
            return true;
        }
        let target = Target::new(hole, gap, &ranges, worker);
        let direction = target.leaning.zip(&ranges, |weight, range| weight * range / target.leaning.dot(&ranges));
        let is_near = |other: &Vector| other.iter().zip(&*direction).all(|(a, b)| (a - b).abs() < NEW_DIRECTION);
        if !self.directions.iter().any(is_near) {
            self.directions.push(direction);
            self.run(Step::PlaneDive, &target, worker);
            return true;
        }
        let mut steps = Vec::from_iter(Step::ALL.into_iter().filter(|step| step.suits(&target)));
        steps.sort_by(|&a, &b| self.shares.used(a as usize).total_cmp(&self.shares.used(b as usize)));
        // A patch is cheap, so its failure must not use up the box's turn.
        if steps[0] == Step::Patch && self.measure(steps.remove(0), &target, worker) {
            return true;
        }
        self.relax(&target.weights, worker);
        if gap_now().is_some_and(|now| now > PAYING_SHARE * gap) {
            self.measure(steps[0], &target, worker);
        }
        true
    }

    /// Runs a step, and notes how far it has lowered the largest gaps. True if it has split the target.
    fn measure(&mut self, step: Step, target: &Target, worker: &mut Worker) -> bool {
        let (state, began, corner) = (worker.state, worker.meter.work, target.hole.corner);
        let mut probes = state.cover().largest_gaps(PROBES);
        probes.extend(probes.iter().all(|probe| probe.0 != corner).then_some((corner, target.gap)));
        self.run(step, target, worker);
        worker.catch_up();
        let (mut cover, largest) = (state.cover(), probes[0].1.clamp(f64::MIN_POSITIVE, 1.0));
        // The front gap is the largest of all, so the others count for much less.
        let weight = |gap: f64| (gap.min(1.0) / largest).powi(3);
        let fall = |(corner, gap): (Vector, f64)| (weight(gap) - weight(cover.largest_gap_under(&corner))).max(0.0);
        let gain = probes.into_iter().map(fall).sum();
        worker.meter.work += 100_000 + 300 * cover.open.tree.len() as u64;
        self.shares.note(step as usize, gain, worker.meter.work - began);
        cover.at(&corner).is_none()
    }

    fn run(&mut self, step: Step, target: &Target, worker: &mut Worker) {
        let state = worker.state;
        match step {
            Step::Patch => self.patches.extend_into(&target.hole, &target.leaning, worker),
            Step::PlaneTree => self.raise_plane(target, worker),
            Step::PlaneDive => {
                self.relax(&target.leaning, worker);
                self.dive(&state.run.shared.query(target.leaning, state.anywhere(), Wanted::Best), worker);
            }
            Step::BoxDive => {
                let margin = state.run.problem.margin(DIVE_DEPTH * target.above_hull.min(WIDEST_MARGIN));
                let query = state.run.shared.query(target.weights, margin.better(&target.hole.corner), Wanted::All(1));
                self.dive(&BoxQuery { margin, ..query }, worker);
            }
            Step::BoxTree => {
                let (corner, metric) = (&target.hole.corner, Metric::new(state));
                BoxSweep::bound(corner, target.gap, target.weights, &metric, &mut self.box_demand, worker);
            }
        }
    }

    fn dive_work(&self) -> u64 {
        LEAST_DIVE_WORK.max(DIVE_EFFORT * self.longest)
    }

    fn dive(&self, query: &BoxQuery, Worker { solver, meter, .. }: &mut Worker) {
        solver.dive_into_boxes(query, meter.work + self.dive_work(), meter);
    }

    fn relax(&mut self, weights: &Vector, Worker { state, solver, meter }: &mut Worker) {
        let began = meter.work;
        let Some(level) = solver.relaxed_level(weights, meter) else { return };
        self.longest = self.longest.max(meter.work - began);
        meter.work += state.cover().add_plane(Plane { weights: *weights, level }) as u64;
    }

    /// Minimises the weighted sum that is normal to the archive's hull, which bounds the whole front.
    fn raise_plane(&mut self, target: &Target, Worker { state, solver, meter }: &mut Worker) {
        let (start, weights) = (meter.work, target.weights);
        let work = (PLANE_EFFORT * self.plane_demand.work()).max(self.dive_work() / 2);
        let gap = (self.plane_demand.share * (target.gap - target.above_hull)).max(0.5 * state.run.target_gap());
        let slack = gap * weights.score(&target.hole.sizes);
        let query = BoxQuery { slack, ..state.run.shared.query(weights, state.anywhere(), Wanted::Best) };
        let (end, level) = solver.search_boxes(&query, start + work, meter);
        let best = state.archive().best(1, &weights, &state.anywhere()).pop();
        if let (None | Some(End::Proved | End::Stopped), Some(best)) = (&end, best) {
            let level = level.min(query.least_cap(&best.at));
            meter.work += state.cover().add_plane(Plane { weights, level }) as u64;
        }
        self.plane_demand.adapt(end == Some(End::Proved), (meter.work - start) as f64 / work as f64);
    }
}
