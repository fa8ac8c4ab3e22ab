//! What makes a stopped run worth having: neighbourhood search in interludes of the exact search, and between its trees,
//! bounds where the gap is largest.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use fastrand::Rng;

use super::metric::Metric;
use super::state::State;
use super::sweep::{MOST_BOOKKEEPING, Sweep, weights_for};
use crate::engine::{
    BoxImprover, BoxQuery, BoxSolver, FRONT_BOUNDS, Interlude, Meter, NEIGHBOURHOOD_SEARCH, Neighbourhoods, Wanted,
    lock,
};
use crate::front::general::Vector;
use crate::method::anytime::{Allotment, Demand, IMPROVING, Improvers, REVIEW, Reviews};

/// The boxes that a search around a solution takes in, and the outcomes after which it ends.
const NEAR_BOXES: usize = 16;
/// With this much work owed to the bounds, the neighbourhood search waits until they have had their turn.
const MOST_OWED: i64 = 300_000_000;
/// A gap is lowered from at most this.
const WIDEST_GAP: f64 = 0.9;
/// A look at all boxes chooses one to bound for every so many, so that it costs little beside the steps that follow.
const BOXES_A_SEED: usize = 500;
/// Between two such looks, a relaxation bounds only this many boxes around its own.
const NEAR_SEED: usize = 60;

struct Bounding {
    demand: Demand,
    random: Rng,
    /// The corners to bound next, from the last.
    seeds: Vec<Vector>,
}

pub struct Anytime<'a> {
    state: &'a State<'a>,
    neighbourhoods: &'a OnceLock<Option<Neighbourhoods>>,
    reviews: Reviews,
    allotment: Mutex<Allotment>,
    improvers: Improvers<BoxImprover<'a>>,
    /// The work that bounds may still take.
    owed: AtomicI64,
    bounder: Mutex<Bounding>,
}

impl<'a> Anytime<'a> {
    pub fn new(state: &'a State<'a>, neighbourhoods: &'a OnceLock<Option<Neighbourhoods>>) -> Self {
        let (allotment, due) = Allotment::for_run(state.shared, state.control, state.cover().target > 0.0);
        let random = Rng::with_seed(state.control.seed);
        let bounder = Mutex::new(Bounding { demand: Demand::default(), random, seeds: Vec::new() });
        Self {
            state,
            neighbourhoods,
            reviews: Reviews::first_at(due),
            allotment: Mutex::new(allotment),
            improvers: Improvers::new(state.settings.seed),
            owed: 0.into(),
            bounder,
        }
    }

    fn boxes_near(&self, outcome: &Vector, weights: Vector) -> BoxQuery<'a> {
        let (metric, mut cover) = (Metric::new(self.state), self.state.cover());
        cover.catch_up(self.state.shared.general(), MOST_BOOKKEEPING);
        let (margin, near) = (cover.margin(), metric.nearest(&cover, NEAR_BOXES, outcome, |_, _| true));
        let corners = near.iter().map(|corner| margin.attainable(corner)).collect();
        BoxQuery { corners, weights, margin, wanted: Wanted::All(NEAR_BOXES), version: cover.version }
    }

    /// One neighbourhood search. Returns whether it gained anything, if one is allowed.
    fn improve(&self, meter: &mut Meter) -> Option<bool> {
        let (shared, is_on) = (self.state.shared, meter.control.is_on(NEIGHBOURHOOD_SEARCH));
        let neighbourhoods =
            is_on.then(|| self.neighbourhoods.get_or_init(|| Neighbourhoods::new(shared, meter)))?.as_ref()?;
        let step = |improver: &mut BoxImprover<'a>| {
            improver.step(&|outcome, weights| self.boxes_near(outcome, weights), meter)
        };
        Some(self.improvers.lend(|seed| BoxImprover::new(shared, neighbourhoods, seed), step))
    }

    /// Works on the bounds for as long as they are owed work.
    pub fn bound(&self, solver: &mut BoxSolver, host: &Meter) {
        let Ok(mut bounder) = self.bounder.try_lock() else { return };
        while self.owed.load(Relaxed) > 0 && host.control.may_go_on() {
            let meter = &mut host.aside(None);
            if self.lower_gap(&mut bounder, solver, meter).is_none() {
                return self.owed.store(0, Relaxed);
            }
            self.owed.fetch_sub(meter.work as i64, Relaxed);
        }
    }

    /// None if no box is free, or no gap is to be had.
    fn lower_gap(
        &self,
        Bounding { demand, random, seeds }: &mut Bounding,
        solver: &mut BoxSolver,
        meter: &mut Meter,
    ) -> Option<()> {
        let (state, metric) = (self.state, Metric::new(self.state));
        let takes_in_all = seeds.is_empty();
        let (seed, gap) = {
            let mut cover = state.cover();
            if cover.near_zero.least_sizes.is_some() {
                return None;
            }
            meter.work += 2000 + cover.catch_up(state.shared.general(), MOST_BOOKKEEPING) as u64;
            if takes_in_all {
                let mut free = Vec::new();
                meter.work += 300 * cover.open.tree.len() as u64;
                cover.open.tree.for_each(|corner, open| free.extend((!open.is_taken).then_some((corner, open.gap))));
                let chosen = Demand::choose(&free, 1 + free.len() / BOXES_A_SEED, random);
                seeds.extend(chosen.into_iter().map(|(corner, _)| Vector::from(corner)));
            }
            let seed = seeds.pop()?;
            let Some(gap) = cover.gap_if_free(&seed) else { return Some(()) };
            (seed, gap)
        };
        let weights = weights_for(&[seed], &metric.ranges, solver, meter);
        let floor = solver.relax(&weights, meter).ok().map(|relaxed| relaxed.floor);
        let mut cover = state.cover();
        let lowered = floor.as_ref().map_or(gap, |floor| cover.gaps.above(&seed, floor).unwrap_or(0.0));
        let bounded = match takes_in_all {
            true => vec![Vector::endless(seed.len())],
            false => metric.nearest(&cover, NEAR_SEED, &seed, |_, _| true),
        };
        meter.work += 2000 * bounded.len() as u64;
        floor.into_iter().for_each(|floor| cover.offer(&bounded, floor));
        if lowered < 0.9 * gap {
            return Some(());
        }
        let margin = state.shared.problem.margin(cover.target.max(demand.share * gap.min(WIDEST_GAP)));
        let (corners, version) =
            (metric.beside(&cover, demand.reach.max(1), &seed, |open| open.gap > margin.gap), cover.version);
        cover.mark_taken(&corners, true);
        drop(cover);
        if !corners.is_empty() {
            let (start, work) = (meter.work, demand.work());
            let is_proven =
                Sweep { corners, version, weights, margin, enumerates: false }.run(work, state, solver, meter);
            demand.adapt(is_proven, (meter.work - start) as f64 / work as f64);
        }
        Some(())
    }
}

impl Interlude for Anytime<'_> {
    fn run(&self, work: u64, host: &Meter) {
        let Some(work) = self.reviews.count(work, 0) else { return };
        let progress = self.state.cover().progress();
        // The first relaxations are work on bounds themselves.
        let is_surveyed = self.state.relaxed_ranges.get().is_some();
        lock(&self.allotment).earn(work as f64, progress, if is_surveyed { f64::INFINITY } else { IMPROVING });
        let may_bound = is_surveyed && host.control.is_on(FRONT_BOUNDS);
        while lock(&self.allotment).has_credit() && self.owed.load(Relaxed) < MOST_OWED && host.control.may_go_on() {
            let meter = &mut host.aside(None);
            let has_gained = self.improve(meter);
            let own = if has_gained.is_some() { meter.work } else { REVIEW };
            let bounding = (own as f64 / IMPROVING) as u64;
            self.owed.fetch_add(if may_bound { bounding as i64 } else { 0 }, Relaxed);
            lock(&self.allotment).spend(own + bounding, has_gained == Some(true));
        }
    }
}
