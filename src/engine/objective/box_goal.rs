//! What a tree looks for with three objectives or more: the outcomes in some boxes.
//!
//! The tree minimises one weighted sum. A node keeps the boxes that its bound has not ruled out, limits each objective to the
//! worst that they allow, and branches on them once its point is in none (after Forget and Parragh, 2024).

use super::corners::Corners;
use super::many_archive::SharedManyArchive;
use super::margin::ManyMargin;
use super::step::EXACT;
use super::window::Window;
use crate::engine::tolerance::{ARITHMETIC_NOISE, PIVOT_NOISE, PRODUCT_ROUNDING};
use crate::front::Resolution;
use crate::front::general::{Vector, is_at_most};
use crate::lp::Lane;

/// A longer list learns of an outcome only when a node meets it again.
const MOST_CORNERS: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Every outcome that the archive lacks. The search pauses after this many, which have changed its boxes.
    All(usize),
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
pub struct RelaxedOutcome {
    pub values: Vector,
    pub limits: Vector,
    /// How much the score must rise for each unit by which a limit falls.
    pub slopes: Vector,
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
    /// The largest size of each objective, which bounds the rounding of a score.
    sizes: Vector,
    /// The weights, with a little for objectives that have none.
    scales: Vector,
    scratch: Vec<Lane>,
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
            corners: Corners::new(query.corners.iter(), &weights),
            cap: f64::INFINITY,
            sizes: Vector::splat(weights.len(), 0.0),
            scales: weights.zip(units, |weight, unit| weight.max(least / unit)),
            scratch: Vec::new(),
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

    pub fn width(&self) -> usize {
        self.limit.len()
    }

    fn note_sizes(&mut self, point: &[f64]) {
        self.sizes = self.sizes.zip(point, |size, side| if side.is_finite() { size.max(side.abs()) } else { size });
    }

    fn note(&mut self, outcome: &[f64]) {
        let (query, better) = (self.query, self.query.margin.better(outcome));
        if !is_at_most(&better, &self.limit) {
            return;
        }
        self.note_sizes(outcome);
        let resolutions = query.margin.resolutions.iter().enumerate();
        let is_inside = resolutions.into_iter().all(|(k, resolution)| resolution.meets(outcome[k], self.limit[k]));
        match query.wanted {
            Wanted::Best if is_inside => {
                self.cap = self.cap.min(query.weights.score(outcome) - query.least_gain(outcome))
            }
            Wanted::Any if is_inside => self.cap = f64::NEG_INFINITY,
            _ => {}
        }
        let is_long = self.corners.len(self.width()) > MOST_CORNERS;
        if is_long || self.corners.exclude(&better, &query.weights) || query.wanted == Wanted::Best {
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

    pub fn corners(&self) -> Corners {
        self.corners.clone()
    }

    /// The highest score that is wanted in the window, if that reaches `bound`.
    #[inline(always)]
    pub fn ceiling(&self, window: &Window, bound: f64) -> Option<f64> {
        let ceiling = window.corners.as_ref().unwrap_or(&self.corners).ceiling.min(self.cap);
        Some(ceiling + 4.0 * PRODUCT_ROUNDING * self.query.weights.score(&self.sizes))
            .filter(|&ceiling| ceiling >= bound && ceiling > f64::NEG_INFINITY)
    }

    /// Keeps the boxes that a node can still reach, whose relaxation scores at least `bound`. Returns the limits that they
    /// put on the objectives, or none if no box is left.
    #[inline(always)]
    pub fn narrow(
        &mut self,
        window: &mut Window,
        bound: f64,
        relaxed: &RelaxedOutcome,
        work: &mut u64,
    ) -> Option<Vector> {
        let (weights, width) = (&self.query.weights, self.width());
        let corners = window.corners.get_or_insert_with(|| {
            window.version = self.version as u64;
            self.corners.clone()
        });
        if window.version < self.version as u64 {
            let seen = std::mem::replace(&mut window.version, self.version as u64) as usize;
            for (_, better) in &self.news[self.news.partition_point(|news| news.0 <= seen)..] {
                let length = corners.len(width);
                let has_split = length <= MOST_CORNERS && corners.exclude(better, weights);
                *work += length as u64 * if has_split { 100 } else { 4 };
            }
        }
        *work += 100 + (3 * width * corners.len(width)) as u64;
        let slopes = weights.zip(&relaxed.slopes, |weight, slope| weight + slope);
        let level = bound + relaxed.slopes.score(&relaxed.limits) - ARITHMETIC_NOISE * slopes.score(&self.sizes);
        corners.keep_reaching(&slopes, level, weights, &mut self.scratch)
    }

    /// The relaxation's outcome, less what may be its error.
    #[inline(always)]
    fn surely_reached(relaxed: &RelaxedOutcome, limit: &Vector) -> Vector {
        relaxed.values.zip(limit, |value, limit| value.min(limit) - PIVOT_NOISE * (value.abs() + 1.0))
    }

    /// Two parts of a window just narrowed to `limit`, if the relaxation's outcome is further than `least` in score from
    /// each of its boxes. The first part's limits cut that outcome off.
    #[inline(always)]
    pub fn divide(
        &mut self,
        window: &Window,
        relaxed: &RelaxedOutcome,
        limit: &Vector,
        least: f64,
    ) -> Option<[Window; 2]> {
        let (corners, point) = (window.corners.as_ref()?, Self::surely_reached(relaxed, limit));
        let parts = corners
            .around(&point)
            .is_none()
            .then(|| corners.divide(&point, &self.scales, least, &mut self.scratch))??;
        Some(parts.map(|part| Window { corners: Some(part), members: 0..0, ..*window }))
    }

    /// For a whole point in a box: splits the window's boxes at a known outcome that is as good. False if there is none.
    pub fn split_at_known(&mut self, window: &mut Window, relaxed: &RelaxedOutcome, limit: &Vector) -> bool {
        let Some(corners) = &mut window.corners else { return false };
        self.last_box = corners.around(&Self::surely_reached(relaxed, limit));
        let known = self.archive.lock().dominating(&relaxed.values);
        known.is_some_and(|known| corners.exclude(&self.query.margin.better(&known), &self.query.weights))
    }
}
