//! Takes turns between the exact search, the neighbourhood search and the bounds.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::allotment::{Allotment, IMPROVING, REVIEW};
use super::bounder::Bounder;
use super::turns::{Improvers, Reviews};
use crate::engine::{
    FRONT_BOUNDS, Improver, Interlude, Meter, NEIGHBOURHOOD_SEARCH, Native, Neighbourhoods, Prepared, lock,
};
use crate::front::{OpenRegion, Status};
use crate::method::plan::Plan;
use crate::method::run::state::RunState;
use crate::method::run::survey::gap_and_closed;
use crate::model::{Engine, Method};

/// The most that a search for one outcome gives up, for each unit of its own work.
const ONE_OUTCOME_RATIO: f64 = 0.3;
/// A smaller share of the hypervolume is no gain to speak of.
const LEAST_GAIN: f64 = 1e-5;
/// Without a gain of this share for this much work, and as much again as came before the last, the neighbourhood search
/// is charged so many times its work. That leaves more for the bounds.
const CLEAR_GAIN: f64 = 2e-3;
const STALL: u64 = 3_000_000_000;
const STALLED_PRICE: u64 = 3;

/// The forms of the model, each made once for all threads.
#[derive(Default)]
pub struct Models {
    pub prepared: OnceLock<Prepared>,
    neighbourhoods: OnceLock<Option<Neighbourhoods>>,
}

pub struct Anytime<'a> {
    state: &'a RunState<'a>,
    models: &'a Models,
    plan: Plan,
    /// The part of objective space that this run answers for.
    strip: OpenRegion,
    reviews: Reviews,
    allotment: Mutex<Allotment>,
    /// The work that bounds, and neighbourhoods, have been charged with.
    spent: [AtomicU64; 2],
    /// The work on neighbourhoods, now and at their last clear gain.
    improving: AtomicU64,
    improving_at_clear_gain: AtomicU64,
    improvers: Improvers<Improver<'a>>,
    bounder: Mutex<Option<Bounder<'a>>>,
}

/// The neighbourhood search as an interlude of the work on bounds, where one LP may take seconds.
struct Improving<'i, 'a>(&'i Anytime<'a>);

impl<'a> Anytime<'a> {
    pub fn new(state: &'a RunState<'a>, models: &'a Models, plan: Plan, strip: OpenRegion) -> Self {
        let (allotment, due) = Allotment::for_run(state.shared, state.control, state.settings.front_gap.is_some());
        Self {
            state,
            models,
            plan,
            strip,
            reviews: Reviews::first_at(if state.settings.engine == Engine::Cbc { u64::MAX } else { due }),
            allotment: Mutex::new(allotment),
            spent: Default::default(),
            improving: AtomicU64::new(0),
            improving_at_clear_gain: AtomicU64::new(0),
            improvers: Improvers::new(state.settings.seed),
            bounder: Mutex::default(),
        }
    }

    fn may_improve(&self, host: &Meter) -> bool {
        let (shared, settings) = (self.state.shared, self.state.settings);
        // Only the default method can return the segments that it might find.
        let is_wanted = match self.plan {
            Plan::One => shared.planar().version() == 0 && !shared.problem.may_have_segments(),
            _ => {
                !shared.problem.may_have_segments() || (self.plan, settings.method) == (Plan::Whole, Method::Triangles)
            }
        };
        is_wanted && host.control.is_on(NEIGHBOURHOOD_SEARCH)
    }

    /// One neighbourhood search. False if none is allowed.
    fn improve(&self, host: &Meter) -> bool {
        if !self.may_improve(host) {
            return false;
        }
        let shared = self.state.shared;
        let meter = &mut host.aside(None);
        let Some(neighbourhoods) = self.models.neighbourhoods.get_or_init(|| Neighbourhoods::new(shared, meter)) else {
            return false;
        };
        let regions = self.state.record().regions().into_iter().map(|region| region.intersect(&self.strip));
        let regions = Vec::from_iter(regions.filter(|region| !region.is_empty()));
        let gain = self
            .improvers
            .lend(|seed| Improver::new(shared, neighbourhoods, seed), |improver| improver.step(&regions, meter));
        let total = self.improving.fetch_add(meter.work, Relaxed) + meter.work;
        if gain > CLEAR_GAIN {
            self.improving_at_clear_gain.store(total, Relaxed);
        }
        let has_stalled = total > STALL + 2 * self.improving_at_clear_gain.load(Relaxed);
        self.spent[1].fetch_add(if has_stalled { STALLED_PRICE } else { 1 } * meter.work, Relaxed);
        lock(&self.allotment).spend(meter.work, gain > LEAST_GAIN);
        true
    }

    /// One step on the bounds. False if none is possible just now.
    fn bound(&self, host: &Meter) -> bool {
        let is_wanted = self.plan == Plan::Whole
            && host.control.is_on(FRONT_BOUNDS)
            && (self.state.settings.method == Method::Triangles || !self.state.shared.problem.may_have_segments());
        let prepared = self.models.prepared.get().filter(|prepared| is_wanted && prepared.unbounded.is_empty());
        let (Some(prepared), Ok(mut bounder)) = (prepared, self.bounder.try_lock()) else { return false };
        let bounder =
            bounder.get_or_insert_with(|| Bounder::new(self.state, Native::new(self.state.shared, prepared, true)));
        let improving = Improving(self);
        let meter = &mut host.aside(Some(&improving));
        let has_stepped = bounder.step(&self.strip, meter);
        self.state.shared.planar().announce();
        lock(&self.allotment).spend(meter.work, false);
        has_stepped && meter.poll()
    }

    fn is_improving_due(&self) -> bool {
        self.spent[1].load(Relaxed) as f64 <= IMPROVING * self.spent[0].load(Relaxed) as f64
    }

    /// Ends the run if the bounds leave nothing to do. False if it has ended, for whatever reason.
    fn goes_on(&self, host: &Meter) -> bool {
        let (state, gap) = (self.state, self.state.settings.front_gap);
        if self.plan == Plan::Whole && state.shared.planar().version() > 0 {
            let regions = state.bounded_regions();
            let is_done = |region: &OpenRegion| {
                region.intersect(&self.strip).is_empty() || gap.is_some_and(|gap| state.is_within(region, gap))
            };
            if regions.iter().all(is_done) {
                host.control.stop(if gap.is_some() { Status::Approximate } else { Status::Partial });
            }
        }
        host.control.may_go_on()
    }
}

impl Interlude for Anytime<'_> {
    fn run(&self, work: u64, host: &Meter) {
        let earliest = if self.models.prepared.get().is_none() { REVIEW } else { 0 };
        let Some(work) = self.reviews.count(work, earliest) else { return };
        let mut regions = self.state.record().regions();
        regions.retain(|region| self.state.settings.front_gap.is_none_or(|gap| !self.state.is_within(region, gap)));
        let most = if matches!(self.plan, Plan::Plain | Plan::One) { ONE_OUTCOME_RATIO } else { f64::INFINITY };
        let closed = gap_and_closed(self.state.extent(), &regions).1;
        let mut lacks_solution = host.is_on_plateau && self.may_improve(host);
        if lacks_solution {
            lock(&self.allotment).match_work(work as f64);
        }
        lock(&self.allotment).earn(work as f64, closed, most);
        while lock(&self.allotment).has_credit() && self.goes_on(host) {
            // One turn is enough for what a plateau adds. The bounds keep their share of the rest.
            let has_improved = (std::mem::take(&mut lacks_solution) || self.is_improving_due()) && self.improve(host);
            if !(has_improved || self.bound(host) || self.improve(host)) {
                return;
            }
        }
    }
}

impl Interlude for Improving<'_, '_> {
    fn run(&self, work: u64, host: &Meter) {
        self.0.spent[0].fetch_add(work, Relaxed);
        while self.0.is_improving_due() && host.control.may_go_on() && self.0.improve(host) {}
    }
}
