//! What a tree looks for with three objectives or more: the outcomes in some boxes.
//!
//! The tree minimises one weighted sum. A node keeps the boxes that its bound has not ruled out, limits each objective to the
//! worst that they allow, and branches on them once its point is in none (after Forget and Parragh, 2024).

use std::hint::select_unpredictable;

use super::corners::{Corners, FAR, LANES, Packed, dot, greater_bits, packed, unpacked};
use super::criterion::sole_objective;
use super::many_archive::SharedManyArchive;
use super::margin::ManyMargin;
use super::step::EXACT;
use super::window::Window;
use crate::engine::tolerance::{ARITHMETIC_NOISE, PIVOT_NOISE, PRODUCT_ROUNDING};
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Vector, is_at_most};
use crate::lp::Lane;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Every outcome that the archive lacks. The search pauses after this many, which have changed its boxes.
    All(usize),
    /// The same, but for the objectives in which all boxes are infinite: an outcome that only does better in those is not wanted.
    Projected(usize),
    /// Every outcome, from a look at each solution, which leaves the boxes whole.
    Each,
    /// The one that scores least.
    Best,
    /// One solution, whatever its outcome.
    Any,
}

pub struct BoxQuery<'a> {
    /// The worst outcome in each box.
    pub corners: Vec<Vector>,
    pub weights: Vector,
    /// By how much an outcome must beat the known ones.
    pub margin: ManyMargin<'a>,
    pub wanted: Wanted,
    /// The archive's version that the boxes show.
    pub version: usize,
    /// With [`Wanted::Best`]: an outcome must score this much less than the best known one.
    pub slack: f64,
}

impl BoxQuery<'_> {
    /// The worst value of each objective in any box.
    pub fn limit(&self) -> Vector {
        let nothing = Vector::splat(self.weights.len(), f64::NEG_INFINITY);
        self.corners.iter().fold(nothing, |limit, corner| limit.zip(corner, f64::max))
    }

    /// With [`Wanted::Best`], and `best` the archive's best outcome now: a search has wanted all scores up to this.
    pub fn least_cap(&self, best: &[f64]) -> f64 {
        // The outcome that set the cap may since have made way for one that is worse by noise.
        let noise = |k: usize| match self.margin.resolutions[k] {
            Resolution::Step => 0.0,
            resolution => resolution.at(best[k]),
        };
        self.cap(best) - self.weights.score(&Vector::from_fn(best.len(), noise))
    }

    fn cap(&self, known: &[f64]) -> f64 {
        self.weights.score(known) - self.least_gain(known).max(self.slack)
    }

    /// The least fall from the score of `known` that counts. With none, outcomes that tie are wanted too.
    fn least_gain(&self, known: &[f64]) -> f64 {
        let (weights, resolutions) = (&self.weights, self.margin.resolutions);
        let counted = || (0..known.len()).filter(|&k| weights[k] > 0.0);
        if counted().all(|k| resolutions[k] == Resolution::Step && weights[k].fract() == 0.0 && weights[k] < EXACT) {
            1.0
        } else if let Some(k) = sole_objective(weights) {
            let (resolution, better) = (resolutions[k], resolutions[k].better(known[k]));
            weights[k] * (resolution.at(known[k]) + (better - resolution.attainable(better)))
        } else if counted().any(|k| matches!(resolutions[k], Resolution::Continuous { .. })) {
            counted().map(|k| weights[k] * resolutions[k].at(known[k])).fold(f64::INFINITY, f64::min)
        } else {
            0.0
        }
    }
}

/// The objectives in a solved relaxation.
#[derive(Clone, Default)]
pub struct RelaxedOutcome {
    pub values: Packed,
    pub errors: Packed,
    /// The limits that bind, and how much the score must rise for each unit by which one falls. Zero for the others.
    pub limits: Packed,
    pub slopes: Packed,
    /// How far each objective can fall at most: for each unit by which the score rises, and in all.
    pub leverage: Packed,
    pub reach: Packed,
}

/// One thread's view of the boxes.
#[derive(Clone)]
pub struct BoxGoal<'a> {
    archive: &'a SharedManyArchive,
    pub query: &'a BoxQuery<'a>,
    limit: Vector,
    /// The archive's version that it has caught up with.
    version: usize,
    /// How many outcomes have changed what is wanted.
    changes: usize,
    /// For those that split boxes: the version that brought each, and what beats it.
    news: Vec<(usize, Packed)>,
    /// Whether outcomes split them at all.
    splits_boxes: bool,
    /// The one continuous objective, if no step is implied for it.
    pub tie_prone: Option<usize>,
    /// What the news leaves of the query's boxes.
    corners: Corners,
    /// No higher score is wanted.
    pub cap: f64,
    weights: Packed,
    /// The weights, with a little for objectives that have none.
    scales: Vector,
    /// The largest size of each objective, and the rounding that it allows a score.
    sizes: Packed,
    rounding: f64,
    /// Of the node at hand: its relaxation, and the limits that its boxes put on the objectives.
    pub relaxed: RelaxedOutcome,
    pub node_limit: Packed,
    /// The most that the other columns may add to its score, if the limits that bind fall as far as a box needs.
    pub room: f64,
    /// The box that the last integral point was in.
    pub last_box: Option<Vector>,
}

impl<'a> BoxGoal<'a> {
    /// `units` has the size of a typical cost in each objective.
    pub fn new(query: &'a BoxQuery<'a>, archive: &'a SharedManyArchive, units: &Vector, has_faces: bool) -> Self {
        let (weights, limit) = (query.weights, query.limit());
        let least = 0.1 * weights.score(units).max(f64::MIN_POSITIVE.sqrt()) / weights.len() as f64;
        let mut goal = Self {
            archive,
            query,
            limit,
            version: query.version,
            changes: 0,
            news: Vec::new(),
            // Split boxes would lead to the best point of a face one resolution at a time. The cap alone gets there at once.
            splits_boxes: query.wanted != Wanted::Each && !(query.wanted == Wanted::Best && has_faces),
            tie_prone: query.margin.resolutions.iter().position(|own| own.hides_ties()).filter(|_| !has_faces),
            corners: Corners::new(&query.corners, &packed(&weights)),
            cap: f64::INFINITY,
            weights: packed(&weights),
            scales: weights.zip(units, |weight, unit| weight.max(least / unit)),
            // Never zero, so that a score of exactly zero still leaves room for the columns that cost nothing.
            sizes: packed(units),
            rounding: 0.0,
            relaxed: RelaxedOutcome::default(),
            node_limit: Packed::default(),
            room: f64::INFINITY,
            last_box: None,
        };
        goal.note_sizes(query.corners.iter().map(|corner| &**corner));
        if query.wanted == Wanted::Best {
            let known = archive.lock().best(1, &weights, &limit);
            known.iter().for_each(|point| goal.note(&point.at));
        }
        goal.refresh();
        goal
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.limit.len()
    }

    fn note_sizes<'p>(&mut self, points: impl IntoIterator<Item = &'p [f64]>) {
        for point in points {
            for (k, side) in point.iter().enumerate().filter(|item| item.1.is_finite()) {
                *Lane::at(&mut self.sizes, k) = side.abs().max(Lane::get(&self.sizes, k));
            }
        }
        self.rounding = 4.0 * PRODUCT_ROUNDING * dot::<LANES>(&self.weights, &self.sizes);
    }

    /// `outcome`, with `value` in each objective that the search ignores.
    fn projected(&self, outcome: &[f64], value: f64) -> Vector {
        let projects = matches!(self.query.wanted, Wanted::Projected(_));
        self.limit.zip(outcome, |limit, own| if projects && limit == f64::INFINITY { value } else { own })
    }

    fn note(&mut self, outcome: &[f64]) {
        let (query, better) = (self.query, self.projected(&self.query.margin.attainable(outcome), -FAR));
        if query.wanted == Wanted::Each || !is_at_most(&better, &self.limit) {
            return;
        }
        self.note_sizes([outcome]);
        if query.weights.score(outcome) > self.cap + self.rounding {
            return;
        }
        let is_inside = (0..outcome.len()).all(|k| query.margin.resolutions[k].meets(outcome[k], self.limit[k]));
        match query.wanted {
            Wanted::Best if is_inside => self.cap = self.cap.min(query.cap(outcome)),
            Wanted::Any if is_inside => self.cap = f64::NEG_INFINITY,
            _ => {}
        }
        let better = packed(&better);
        let is_hit =
            self.splits_boxes && exclude(&mut self.corners, &better, &self.weights, outcome.len()) != Some(false);
        self.news.extend(is_hit.then_some((self.version, better)));
        self.changes += usize::from(is_hit || query.wanted == Wanted::Best);
    }

    pub fn refresh(&mut self) {
        if self.version != self.archive.version() {
            let archive = self.archive.lock();
            let since = std::mem::replace(&mut self.version, archive.version());
            archive.since(since).for_each(|outcome| self.note(outcome));
        }
    }

    /// Changes whenever what is wanted does.
    pub fn version(&self) -> u64 {
        self.changes as u64
    }

    pub fn is_crowded(&self) -> bool {
        matches!(self.query.wanted, Wanted::All(most) | Wanted::Projected(most) if self.changes > most)
    }

    pub fn corners(&self) -> Vec<Vector> {
        self.corners.to_vec(self.width())
    }

    /// Whether some box has `outcome` inside.
    #[inline(always)]
    pub fn has_inside(&self, outcome: &[f64]) -> bool {
        match self.width().div_ceil(Lane::WIDTH) {
            1 => self.corners.around::<1>(&packed(outcome)).is_some(),
            _ => self.corners.around::<LANES>(&packed(outcome)).is_some(),
        }
    }

    /// For the debug front: whether the window's boxes hold `outcome`, and the archive lacks it.
    pub fn wants(&self, window: &Window, outcome: &[f64]) -> bool {
        let is_inside = window.corners.as_ref().unwrap_or(&self.corners).around::<LANES>(&packed(outcome)).is_some();
        is_inside && self.query.margin.gap == 0.0 && self.archive.lock().would_gain(&self.projected(outcome, FAR))
    }

    /// The known outcomes that score least.
    pub fn best_known(&self, count: usize) -> Vec<ManyPoint> {
        self.archive.lock().best(count, &self.query.weights, &Vector::infinite(self.width()))
    }

    /// The highest score that is wanted in the window, if that reaches `bound`.
    #[inline(always)]
    pub fn ceiling(&self, window: &Window, bound: f64) -> Option<f64> {
        let ceiling = window.corners.as_ref().unwrap_or(&self.corners).ceiling;
        let ceiling = if ceiling < self.cap { ceiling } else { self.cap } + self.rounding;
        (ceiling >= bound && ceiling > f64::NEG_INFINITY).then_some(ceiling)
    }

    /// Splits a node's boxes at the outcomes that it has not heard of. Where they would be too many they stay whole, until a
    /// node meets that outcome again.
    #[inline(always)]
    fn catch_up<const N: usize>(&self, corners: &mut Corners, seen: usize, work: &mut u64) {
        let (news, limit) = (&self.news[self.news.partition_point(|news| news.0 <= seen)..], corners.limit::<N>());
        for (_, better) in news.iter().filter(|news| greater_bits::<N>(&news.1, &limit) == 0) {
            let is_hit = corners.exclude::<N>(better, &self.weights, self.width()) != Some(false);
            *work += 20 + corners.len() as u64 * if is_hit { 40 } else { 4 };
        }
        *work += 4 * news.len() as u64;
    }

    /// Keeps the boxes that a node can still reach, whose relaxation scores at least `bound`, and sets its limits. False if no
    /// box is left.
    #[inline(always)]
    pub fn narrow(&mut self, window: &mut Window, bound: f64, work: &mut u64) -> bool {
        match self.width().div_ceil(Lane::WIDTH) {
            1 => self.narrow_in::<1>(window, bound, work),
            2 => self.narrow_in::<2>(window, bound, work),
            _ => self.narrow_in::<LANES>(window, bound, work),
        }
    }

    /// The same for objectives that fill `N` lanes.
    #[inline(always)]
    fn narrow_in<const N: usize>(&mut self, window: &mut Window, bound: f64, work: &mut u64) -> bool {
        let seen = std::mem::replace(&mut window.version, self.version as u64) as usize;
        let corners = match &mut window.corners {
            Some(corners) => {
                if self.news.last().is_some_and(|news| news.0 > seen) {
                    self.catch_up::<N>(corners, seen, work);
                }
                corners
            }
            none => none.insert(self.corners.clone()),
        };
        *work += 100 + 3 * (self.width() * corners.len()) as u64;
        self.keep_within_reach::<N>(corners, bound)
    }

    #[inline(always)]
    fn keep_within_reach<const N: usize>(&mut self, corners: &mut Corners, bound: f64) -> bool {
        let Self {
            relaxed: RelaxedOutcome { values, errors, limits, slopes, leverage, reach },
            weights,
            sizes,
            node_limit,
            ..
        } = self;
        let steeper: [Lane; N] = std::array::from_fn(|lane| weights[lane] + slopes[lane]);
        let level = bound + dot::<N>(slopes, limits) - ARITHMETIC_NOISE * dot::<N>(&steeper, sizes);
        let (least, mut highest) = (bound - self.rounding, level);
        let reached: [Lane; N] = std::array::from_fn(|lane| values[lane] - errors[lane]);
        let is_open = corners.keep::<N>(
            node_limit,
            #[inline(always)]
            |corner| {
                let (score, rise) = (dot::<N>(&steeper, &corner.sides), Lane::splat(corner.score - least));
                let lowest = |lane: usize| reached[lane] - (rise * leverage[lane]).min(reach[lane]);
                let out_of_reach = (0..N).fold(0, |bits, lane| bits | lowest(lane).greater_bits(corner.sides[lane]));
                let passes = (score >= level) & (out_of_reach == 0);
                highest = select_unpredictable(passes & (score > highest), score, highest);
                passes
            },
        );
        self.room = highest - level;
        is_open
    }

    /// The relaxation's outcome, less what may be its error.
    #[inline(always)]
    fn surely_reached(&self) -> Packed {
        let error = |value: Lane| Lane::splat(PIVOT_NOISE) * (value.abs() + Lane::splat(1.0));
        std::array::from_fn(|lane| {
            self.relaxed.values[lane].min(self.node_limit[lane]) - error(self.relaxed.values[lane])
        })
    }

    /// Two parts of a window just narrowed, if the relaxation's outcome is in none of its boxes. The first part's limits cut
    /// that outcome off.
    pub fn divide(&self, window: &Window) -> Option<(Window, Option<Window>)> {
        let mut point = self.surely_reached();
        if let Some(k) = self.tie_prone {
            // A box whose side it may only tie with is split off, so that the side becomes a limit.
            let at_worst = Lane::get(&self.relaxed.values, k) + Lane::get(&self.relaxed.errors, k);
            *Lane::at(&mut point, k) = at_worst.min(Lane::get(&self.node_limit, k));
        }
        let parts = window.corners.as_ref()?.divide(&point, &self.scales);
        let [left, right] = parts?.map(|part| Window { corners: Some(part), members: 0..0, ..*window });
        Some((left, Some(right)))
    }

    /// For an integral point in a box: splits the window's boxes at a known outcome that is as good. False if there is none.
    pub fn split_at_known(&mut self, window: &mut Window) -> bool {
        let Some(corners) = window.corners.as_mut().filter(|_| self.query.wanted != Wanted::Each) else { return false };
        let width = self.width();
        self.last_box = corners.around::<LANES>(&self.surely_reached()).map(|corner| unpacked(corner, width));
        let known = self.archive.lock().dominating(&unpacked(&self.relaxed.values, width));
        let better = known.filter(|_| self.splits_boxes).map(|known| self.query.margin.attainable(&known));
        let better = better.map(|better| packed(&self.projected(&better, -FAR)));
        better.is_some_and(|better| exclude(corners, &better, &self.weights, width) == Some(true))
    }
}

/// [`Corners::exclude`] outside the loop over nodes.
fn exclude(corners: &mut Corners, better: &Packed, weights: &Packed, width: usize) -> Option<bool> {
    match width.div_ceil(Lane::WIDTH) {
        1 => corners.exclude::<1>(better, weights, width),
        _ => corners.exclude::<LANES>(better, weights, width),
    }
}
