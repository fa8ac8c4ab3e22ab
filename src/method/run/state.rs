//! The state of a run, which all its threads share.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};

use super::front_gap::FrontGap;
use crate::engine::{Answer, Control, Criterion, End, Shared, Subproblem, lock};
use crate::front::{Key, Line, LowerBoundSet, OpenRegion, Pair, Point, Resolutions, Span, Status, dot};
use crate::model::Settings;

pub struct RunState<'a> {
    pub shared: &'a Shared<'a>,
    pub control: &'a Control,
    pub settings: &'a Settings,
    /// Whether each floor also holds to the left of its region, as those do that this run has proven itself.
    pub has_own_floors: bool,
    record: Mutex<RunRecord>,
    /// What is proven beside the record's regions. Only a search for the whole front keeps it.
    bounds: Option<Mutex<LowerBoundSet>>,
}

#[derive(Clone, Debug)]
pub enum Event {
    Subproblem(Pair),
    Utopia(Pair),
}

#[derive(Default)]
pub struct RunRecord {
    /// By the best value of the first objective. A region stays here while it is searched.
    open: BTreeMap<Key, OpenRegion>,
    /// Counts the changes to `open`.
    pub changes: u64,
    /// The Pareto outcomes that steps have ended on.
    pub chosen: BTreeMap<Key, Point>,
    /// For the observer, if there is one.
    pub events: Option<Vec<Event>>,
    /// Why a region could not be decided.
    pub failure: Option<String>,
    /// Whether a region was left unfinished, for any reason.
    pub fell_short: bool,
    /// Whether a method without segments has met one.
    pub met_segment: bool,
}

impl RunRecord {
    pub fn regions(&self) -> Vec<OpenRegion> {
        self.open.values().copied().collect()
    }

    /// Notes that nothing left of `first` is still to be found under `height`.
    pub fn raise_left_of(&mut self, first: f64, height: f64) {
        let lower = self
            .open
            .range_mut(..Key::new(first))
            .rev()
            .map(|entry| entry.1)
            .take_while(|region| region.best[1] < height);
        lower.filter(|region| height < region.worst[1]).for_each(|region| region.best[1] = height);
    }

    pub fn replace(&mut self, old: &OpenRegion, parts: &[OpenRegion]) {
        self.open.remove(&Key::new(old.best[0]));
        self.open.extend(parts.iter().filter(|part| !part.is_empty()).map(|part| (Key::new(part.best[0]), *part)));
        self.changes += 1;
    }
}

impl<'a> RunState<'a> {
    pub fn new(
        shared: &'a Shared<'a>,
        control: &'a Control,
        settings: &'a Settings,
        regions: &[OpenRegion],
        bounds: Option<LowerBoundSet>,
        is_observed: bool,
    ) -> Self {
        let mut record = RunRecord { events: is_observed.then(Vec::new), ..RunRecord::default() };
        record.replace(&OpenRegion::EVERYTHING, regions);
        let has_own_floors = regions.iter().all(|region| region.floor.is_none());
        Self { shared, control, settings, has_own_floors, record: Mutex::new(record), bounds: bounds.map(Mutex::new) }
    }

    /// Notes that no outcome which is at most `limit` lies under `line`.
    pub fn add_bound(&self, limit: Pair, line: Line) {
        self.add_bound_from(f64::NEG_INFINITY, limit, line);
    }

    fn add_bound_from(&self, start: f64, limit: Pair, line: Line) {
        self.bounds.iter().for_each(|bounds| lock(bounds).add(start, limit, line));
    }

    /// Notes what a search has proven, however it ended.
    pub fn add_answer(&self, subproblem: &Subproblem, answer: &Answer) {
        if let Criterion::Sum { weights } = subproblem.criterion {
            let best = answer.found.last().map(|point| point.at).or(subproblem.cutoff);
            let unseen = best.map(|best| subproblem.criterion.floor_through(best, self.resolutions()).level);
            let level = answer.bound.min(unseen.unwrap_or(f64::INFINITY));
            if weights != [0.0; 2] {
                self.add_bound(subproblem.limit, Line { weights, level });
            }
        }
    }

    /// Notes that nothing under these local upper bounds is below `floor`, from `start` on in the first objective.
    pub fn add_sweep(&self, start: f64, upper_bounds: &[Span], floor: Line) {
        for span in upper_bounds {
            if span.normal().iter().all(|&weight| weight > 0.0) && floor.level == f64::INFINITY {
                let level = dot(span.normal(), span.from).min(dot(span.normal(), span.to));
                self.add_bound_from(start, [span.to[0], span.from[1]], Line { weights: span.normal(), level });
            }
            self.add_bound_from(start, span.to, floor);
        }
    }

    /// Whether all that `region` may hold is within `gap` of a known point.
    pub fn is_within(&self, region: &OpenRegion, gap: f64) -> bool {
        let (parts, measure) = (self.bounded(vec![*region]), FrontGap::new(&self.shared.problem));
        parts.iter().all(|part| measure.is_within(&*self.shared.archive(), part, gap))
    }

    /// The open regions, cut down to what lies between the bounds and the archive.
    pub fn bounded_regions(&self) -> Vec<OpenRegion> {
        let regions = self.record().regions();
        self.bounded(regions)
    }

    fn bounded(&self, regions: Vec<OpenRegion>) -> Vec<OpenRegion> {
        let Some(bounds) = self.bounds.as_ref().map(lock) else { return regions };
        let (archive, measure, mut parts) = (self.shared.archive(), FrontGap::new(&self.shared.problem), Vec::new());
        for region in &regions {
            for mut part in bounds.cut(region) {
                if part != *region {
                    let beside = archive.before(part.best[0].next_up()).next();
                    part.worst[1] =
                        beside.map_or(f64::INFINITY, |piece| piece.span.height(part.best[0])).min(part.worst[1]);
                }
                let is_closed = part.is_empty() || (part != *region && measure.is_within(&*archive, &part, 0.0));
                parts.extend((!is_closed).then_some(part));
            }
        }
        parts
    }

    pub fn record(&self) -> MutexGuard<'_, RunRecord> {
        lock(&self.record)
    }

    pub fn resolutions(&self) -> Resolutions {
        self.shared.problem.resolutions
    }

    pub fn tell(&self, event: Event) {
        self.record().events.iter_mut().for_each(|events| events.push(event.clone()));
    }

    /// For when both ends of the front are in the archive.
    pub fn tell_utopia(&self) {
        if let Some([utopia, _]) = self.extent() {
            self.tell(Event::Utopia(utopia));
        }
    }

    pub fn choose(&self, point: &Point) {
        self.record().chosen.insert(Key::new(point.at[0]), point.clone());
    }

    /// Notes why a step did not finish.
    pub fn fall_short(&self, end: End) {
        let mut record = self.record();
        record.fell_short = true;
        match end {
            End::Failed(reason) => record.failure = Some(reason),
            End::Unbounded => record.failure = Some("a relaxation was unbounded, against all earlier ones".into()),
            End::Proved | End::Content | End::Stopped => {}
        }
    }

    /// The status of a run that did not get what it was asked for.
    pub fn shortfall(&self) -> Option<Status> {
        self.record().fell_short.then(|| self.control.stopped().unwrap_or(Status::Unproven))
    }

    /// The best and the worst value of each objective in the archive.
    pub fn extent(&self) -> Option<[Pair; 2]> {
        let archive = self.shared.archive();
        let (first, last) = (archive.iter().next()?.span.from, archive.iter().next_back()?.span.to);
        Some([[first[0], last[1]], [last[0], first[1]]])
    }

    /// A region's sides as shares of the archive's ranges.
    pub fn shares(&self, region: &OpenRegion) -> Pair {
        let ranges = self.extent().map_or([1.0; 2], |[best, worst]| [0, 1].map(|k| worst[k] - best[k]));
        [0, 1].map(|k| if ranges[k] > 0.0 { region.sides()[k] / ranges[k] } else { f64::INFINITY })
    }
}
