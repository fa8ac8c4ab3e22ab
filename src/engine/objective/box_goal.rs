//! What a tree looks for with three objectives or more: the outcomes in some boxes.
//!
//! The tree minimises one weighted sum. A node keeps the boxes that its bound has not ruled out, limits each objective to the
//! worst that they allow, and branches on them once a whole point is in none (after Forget and Parragh, 2024).

use super::corners::{Corners, LANES, Packed, dot, packed, unpacked};
use super::many_archive::SharedManyArchive;
use super::margin::ManyMargin;
use super::step::EXACT;
use super::window::Window;
use crate::engine::tolerance::{ARITHMETIC_NOISE, PIVOT_NOISE, PRODUCT_ROUNDING};
use crate::front::Resolution;
use crate::front::general::{Vector, is_at_most};
use crate::lp::Lane;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Every outcome that the archive lacks. The search pauses after this many, which have changed its boxes.
    All(usize),
    /// The same from a look at each solution, which leaves the boxes whole.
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
}

impl BoxQuery<'_> {
    /// The worst value of each objective in any box.
    pub fn limit(&self) -> Vector {
        let nothing = Vector::splat(self.weights.len(), f64::NEG_INFINITY);
        self.corners.iter().fold(nothing, |limit, corner| limit.zip(corner, f64::max))
    }

    /// Boxes that are split on a face would lead to its best point one resolution at a time. The cap alone gets there at once.
    fn keeps_boxes_whole(&self) -> bool {
        let continuous = self.margin.resolutions.iter().filter(|own| matches!(own, Resolution::Continuous { .. }));
        self.wanted == Wanted::Best && continuous.count() > 1
    }

    /// The least fall from the score of `known` that counts. With none, outcomes that tie are wanted too.
    fn least_gain(&self, known: &[f64]) -> f64 {
        let (weights, resolutions) = (&self.weights, self.margin.resolutions);
        let counted = || (0..known.len()).filter(|&k| weights[k] > 0.0);
        if counted().all(|k| resolutions[k] == Resolution::Step && weights[k].fract() == 0.0 && weights[k] < EXACT) {
            1.0
        } else if counted().count() == 1 || counted().any(|k| matches!(resolutions[k], Resolution::Continuous { .. })) {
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
    /// What beats each new outcome within the limit, with the version that brought it.
    news: Vec<(usize, Vector)>,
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
    /// The box that the last whole point was in.
    pub last_box: Option<Vector>,
}

impl<'a> BoxGoal<'a> {
    /// `units` has the size of a typical cost in each objective.
    pub fn new(query: &'a BoxQuery<'a>, archive: &'a SharedManyArchive, units: &Vector) -> Self {
        let (weights, limit) = (query.weights, query.limit());
        let least = 0.1 * weights.score(units).max(f64::MIN_POSITIVE.sqrt()) / weights.len() as f64;
        let mut goal = Self {
            archive,
            query,
            limit,
            version: query.version,
            news: Vec::new(),
            corners: Corners::new(&query.corners, &weights),
            cap: f64::INFINITY,
            weights: packed(&weights),
            scales: weights.zip(units, |weight, unit| weight.max(least / unit)),
            sizes: Packed::default(),
            rounding: 0.0,
            relaxed: RelaxedOutcome::default(),
            node_limit: Packed::default(),
            room: f64::INFINITY,
            last_box: None,
        };
        query.corners.iter().for_each(|corner| goal.note_sizes(corner));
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

    fn note_sizes(&mut self, point: &[f64]) {
        for (k, side) in point.iter().enumerate().filter(|item| item.1.is_finite()) {
            *Lane::at(&mut self.sizes, k) = side.abs().max(Lane::get(&self.sizes, k));
        }
        self.rounding = 4.0 * PRODUCT_ROUNDING * dot::<LANES>(&self.weights, &self.sizes);
    }

    fn note(&mut self, outcome: &[f64]) {
        let (query, better) = (self.query, self.query.margin.better(outcome));
        if query.wanted == Wanted::Each || !is_at_most(&better, &self.limit) {
            return;
        }
        self.note_sizes(outcome);
        if query.weights.score(outcome) > self.cap + self.rounding {
            return;
        }
        let is_inside = (0..outcome.len()).all(|k| query.margin.resolutions[k].meets(outcome[k], self.limit[k]));
        match query.wanted {
            Wanted::Best if is_inside => {
                self.cap = self.cap.min(query.weights.score(outcome) - query.least_gain(outcome))
            }
            Wanted::Any if is_inside => self.cap = f64::NEG_INFINITY,
            _ => {}
        }
        if query.keeps_boxes_whole() {
            self.news.push((self.version, Vector::splat(outcome.len(), f64::INFINITY)));
        } else if self.corners.exclude(&better, &query.weights) != Some(false) || query.wanted == Wanted::Best {
            self.news.push((self.version, better));
        }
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
        self.news.len() as u64
    }

    pub fn is_crowded(&self) -> bool {
        matches!(self.query.wanted, Wanted::All(most) if self.news.len() > most)
    }

    pub fn corners(&self) -> Vec<Vector> {
        self.corners.to_vec(self.width())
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
    #[inline(never)]
    fn catch_up(&self, window: &mut Window, work: &mut u64) {
        let seen = std::mem::replace(&mut window.version, self.version as u64) as usize;
        let Some(corners) = &mut window.corners else { return window.corners = Some(self.corners.clone()) };
        for (_, better) in &self.news[self.news.partition_point(|news| news.0 <= seen)..] {
            let is_hit = corners.exclude(better, &self.query.weights) != Some(false);
            *work += 50 + corners.len() as u64 * if is_hit { 100 } else { 4 };
        }
    }

    /// Keeps the boxes that a node can still reach, whose relaxation scores at least `bound`, and sets its limits. False if no
    /// box is left.
    #[inline(always)]
    pub fn narrow(&mut self, window: &mut Window, bound: f64, work: &mut u64) -> bool {
        if window.corners.is_none() || window.version < self.version as u64 {
            self.catch_up(window, work);
        }
        let Some(corners) = &mut window.corners else { return true };
        *work += 100 + 3 * (self.width() * corners.len()) as u64;
        match self.width().div_ceil(Lane::WIDTH) {
            1 => self.keep_within_reach::<1>(corners, bound),
            2 => self.keep_within_reach::<2>(corners, bound),
            _ => self.keep_within_reach::<LANES>(corners, bound),
        }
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
        let is_open = corners.keep::<N>(weights, node_limit, |corner| {
            let (score, rise) = (dot::<N>(&steeper, corner), Lane::splat(dot::<N>(weights, corner) - least));
            let lowest = |lane: usize| values[lane] - errors[lane] - (rise * leverage[lane]).min(reach[lane]);
            let passes =
                (score >= level) & ((0..N).fold(0, |bits, lane| bits | lowest(lane).greater_bits(corner[lane])) == 0);
            highest = if passes & (score > highest) { score } else { highest };
            passes
        });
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
        let parts = window.corners.as_ref()?.divide(&self.surely_reached(), &self.scales);
        let [left, right] = parts?.map(|part| Window { corners: Some(part), members: 0..0, ..*window });
        Some((left, Some(right)))
    }

    /// For a whole point in a box: splits the window's boxes at a known outcome that is as good. False if there is none.
    pub fn split_at_known(&mut self, window: &mut Window) -> bool {
        let Some(corners) = window.corners.as_mut().filter(|_| self.query.wanted != Wanted::Each) else { return false };
        // Where the best score has a whole face of ties, there would be no end of them.
        let is_past_cap = |known: &Vector| self.query.weights.score(known) > self.cap + self.rounding;
        self.last_box = corners.around(&self.surely_reached(), self.width());
        let known = self.archive.lock().dominating(&unpacked(&self.relaxed.values, self.width()));
        known
            .filter(|known| !is_past_cap(known) && !self.query.keeps_boxes_whole())
            .is_some_and(|known| corners.exclude(&self.query.margin.better(&known), &self.query.weights) == Some(true))
    }
}
