//! The open regions and lower bounds that all threads share.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};

use super::front_gap::FrontGap;
use super::opening::strip;
use crate::engine::{Answer, Criterion, Subproblem, lock};
use crate::front::{Archive, Key, Line, LowerBoundSet, OpenRegion, Pair, Point, Resolutions, Span, dot};
use crate::method::run::RunState;

pub struct PlanarState<'a> {
    pub run: &'a RunState<'a>,
    /// Whether every floor also holds to the left of its region. Those of a resumed front need not.
    pub has_own_floors: bool,
    record: Mutex<Record>,
    /// Lower bounds beyond the regions' own floors. Only a search for the whole front keeps them.
    bounds: Option<Mutex<LowerBoundSet>>,
}

#[derive(Default)]
pub struct Record {
    /// By the best value of the first objective. A region stays here while it is searched.
    pub open: BTreeMap<Key, OpenRegion>,
    /// The Pareto outcomes at which steps have split regions.
    pub chosen: BTreeMap<Key, Point>,
    /// Whether a method that cannot return segments has found one.
    pub met_segment: bool,
}

fn lies_within(part: &OpenRegion, whole: &OpenRegion) -> bool {
    (0..2).all(|k| whole.best[k] <= part.best[k] && part.worst[k] <= whole.worst[k])
}

fn is_left_of(left: &&OpenRegion, right: &&OpenRegion) -> bool {
    left.worst[0] <= right.best[0]
}

impl<'a> PlanarState<'a> {
    pub fn new(run: &'a RunState, regions: &[OpenRegion], bounds: Option<LowerBoundSet>) -> Self {
        let has_own_floors = regions.iter().all(|region| region.floor.is_none());
        let state = Self { run, has_own_floors, record: Mutex::default(), bounds: bounds.map(Mutex::new) };
        state.record().open.insert(Key::new(f64::NEG_INFINITY), OpenRegion::EVERYTHING);
        state.replace(&OpenRegion::EVERYTHING, regions);
        state
    }

    pub fn has_bounds(&self) -> bool {
        self.bounds.is_some()
    }

    pub fn regions(&self) -> Vec<OpenRegion> {
        self.record().open.values().copied().collect()
    }

    /// The caller has proven that every Pareto outcome in `old` is in the archive or in one of `parts`.
    pub fn replace(&self, old: &OpenRegion, parts: &[OpenRegion]) {
        let (open, parts) = (&mut self.record().open, parts.iter().filter(|part| !part.is_empty()));
        let removed = open.remove(&Key::new(old.best[0]));
        debug_assert!(removed.is_some_and(|region| region.worst == old.worst), "{old:?} is not open");
        debug_assert!(parts.clone().all(|part| lies_within(part, old)), "{parts:?} reach beyond {old:?}");
        debug_assert!(parts.clone().is_sorted_by(is_left_of), "{parts:?} overlap");
        open.extend(parts.map(|part| (Key::new(part.best[0]), *part)));
        self.run.note_change();
    }

    /// The caller has proven that every Pareto outcome with `from <= y0 < to` is in the archive.
    pub fn close_strip(&self, from: f64, to: f64) {
        let open = &mut self.record().open;
        let leftwards = open.range(..Key::new(to)).rev().map(|entry| *entry.1);
        for region in Vec::from_iter(leftwards.take_while(|region| from < to && from < region.worst[0])) {
            open.remove(&Key::new(region.best[0]));
            let sides = [strip(f64::NEG_INFINITY, from), strip(to, f64::INFINITY)].map(|side| region.intersect(&side));
            open.extend(sides.iter().filter(|side| !side.is_empty()).map(|side| (Key::new(side.best[0]), *side)));
        }
        self.run.note_change();
    }

    /// A region has room for one floor, and a resumed front's could keep out a better one. The lower bounds combine them.
    pub fn move_floors_to_bounds(&self) {
        let Some(bounds) = &self.bounds else { return };
        for region in self.regions().into_iter().filter(|region| region.floor.is_some()) {
            lock(bounds).add_region(&region);
            self.replace(&region, &[OpenRegion { floor: None, ..region }]);
        }
    }

    /// Records that no outcome is left to find with y0 < `first` and y1 < `height`.
    pub fn raise_left_of(&self, first: f64, height: f64) {
        let open = &mut self.record().open;
        let leftwards = open.range_mut(..Key::new(first)).rev().map(|entry| entry.1);
        let lower = leftwards.take_while(|region| region.best[1] < height);
        lower.filter(|region| height < region.worst[1]).for_each(|region| region.best[1] = height);
    }

    /// Records that `weights . y >= level` for every outcome y <= `limit`.
    pub fn add_bound(&self, limit: Pair, line: Line) {
        self.add_bound_from(f64::NEG_INFINITY, limit, line);
    }

    fn add_bound_from(&self, start: f64, limit: Pair, line: Line) {
        self.bounds.iter().for_each(|bounds| lock(bounds).add(start, limit, line));
    }

    /// Records the lower bound that a search has proven, however it ended.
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

    /// Records that no outcome under these local upper bounds, with y0 >= `start`, is below `floor`.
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
        let (parts, measure) = (self.bounded(vec![*region]), FrontGap::new(self.run.problem));
        parts.iter().all(|part| measure.is_within(&*self.archive(), part, gap))
    }

    /// The open regions, trimmed to what lies between the lower bounds and the archive.
    pub fn bounded_regions(&self) -> Vec<OpenRegion> {
        self.bounded(self.regions())
    }

    fn bounded(&self, regions: Vec<OpenRegion>) -> Vec<OpenRegion> {
        let Some(bounds) = self.bounds.as_ref().map(lock) else { return regions };
        let (archive, measure, mut parts) = (self.archive(), FrontGap::new(self.run.problem), Vec::new());
        for region in &regions {
            for mut part in bounds.cut(region) {
                debug_assert!(part.is_empty() || lies_within(&part, region), "{part:?} reaches beyond {region:?}");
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

    pub fn record(&self) -> MutexGuard<'_, Record> {
        lock(&self.record)
    }

    pub fn archive(&self) -> MutexGuard<'_, Archive> {
        self.run.shared.archive()
    }

    pub fn resolutions(&self) -> Resolutions {
        self.run.problem.resolutions
    }

    /// Both ends of the front must be in the archive.
    pub fn announce_utopia(&self) {
        self.extent().iter().for_each(|[utopia, _]| self.run.announce_utopia(utopia));
    }

    pub fn choose(&self, point: &Point) {
        self.record().chosen.insert(Key::new(point.at[0]), point.clone());
    }

    /// The best and the worst value of each objective in the archive.
    pub fn extent(&self) -> Option<[Pair; 2]> {
        let archive = self.archive();
        let (first, last) = (archive.iter().next()?.span.from, archive.iter().next_back()?.span.to);
        Some([[first[0], last[1]], [last[0], first[1]]])
    }

    /// A region's sides as shares of the archive's ranges.
    pub fn shares(&self, region: &OpenRegion) -> Pair {
        let ranges = self.extent().map_or([1.0; 2], |[best, worst]| [0, 1].map(|k| worst[k] - best[k]));
        [0, 1].map(|k| if ranges[k] > 0.0 { region.sides()[k] / ranges[k] } else { f64::INFINITY })
    }
}
