//! The goal of a tree that looks for the best outcome by a criterion.

use std::sync::Mutex;

use super::archive::SharedArchive;
use super::criterion::Demand;
use super::subproblem::Subproblem;
use super::window::Window;
use crate::engine::sync::lock;
use crate::front::{Pair, Point, Resolutions};

/// Ties that take longer than this, and than the score itself, are many: a tree led by the other objective does better.
const TIE_PATIENCE: u64 = 50_000_000;
/// The sparse simplex can resolve about this share of what a tableau's bound gives away.
const FINER_SHARE: f64 = 4e-5;

/// One thread's view of the best outcome so far.
#[derive(Clone)]
pub struct Incumbent<'a> {
    pub subproblem: &'a Subproblem,
    resolutions: Resolutions,
    pub(super) outcomes: &'a SharedArchive,
    /// The archive's news that it has caught up with.
    news: u64,
    /// Shared between threads.
    found: &'a Mutex<Vec<Point>>,
    pub best: Option<Pair>,
    demand: Demand,
    /// The least gain in score that counts. Zero while there is no best.
    least_gain: f64,
    /// What it takes to tie and win, if ties are broken.
    tie: Option<Demand>,
    /// The meter's work when the search began, and when it was first left with nothing but ties.
    pub began: u64,
    ties_began: Option<u64>,
    /// The search pauses for a new presolve once its demand is under this score, and it has done this much work.
    pub(super) restart: (f64, u64),
}

impl<'a> Incumbent<'a> {
    /// How many of the improving solutions are kept.
    const KEPT: usize = 10;

    pub fn new(subproblem: &'a Subproblem, outcomes: &'a SharedArchive, found: &'a Mutex<Vec<Point>>) -> Self {
        let (resolutions, news) = (outcomes.resolutions, outcomes.news());
        let (best, demand) = (subproblem.cutoff, Demand { score: f64::INFINITY, limit: subproblem.limit });
        let mut incumbent = Self {
            subproblem,
            resolutions,
            outcomes,
            news,
            found,
            best,
            demand,
            least_gain: 0.0,
            tie: None,
            began: 0,
            ties_began: None,
            restart: (f64::NEG_INFINITY, u64::MAX),
        };
        incumbent.set_demands();
        incumbent
    }

    /// Whether a search that has this floor and has come to this work should stop short of its proof.
    pub fn is_content(&mut self, floor: f64, work: u64) -> bool {
        let Some(best) = self.best else { return work - self.began > self.subproblem.patience };
        if self.has_only_ties(floor) {
            let ties_began = *self.ties_began.get_or_insert(work);
            return work.saturating_sub(ties_began) > TIE_PATIENCE.max(ties_began - self.began);
        }
        self.subproblem.is_content(best, floor) || (self.demand.score < self.restart.0 && work > self.restart.1)
    }

    /// Whether the best score is proven, and only the tie breaker may still improve.
    fn has_only_ties(&self, floor: f64) -> bool {
        self.tie.is_some() && floor > self.demand.score
    }

    /// Whether a relaxation with this `outcome` may only tie with the best, and a finer `bound` would show it. Its score is in
    /// doubt by what the bound gives away, and by `least_error` at least.
    #[inline(always)]
    pub fn hides_tie(&self, bound: f64, outcome: Pair, least_error: f64) -> bool {
        let score = self.subproblem.criterion.score(outcome);
        let error = least_error.max(score - bound);
        score + error > self.demand.score + 0.5 * self.least_gain
            && bound <= self.demand.score
            && self.least_gain > FINER_SHARE * error
    }

    fn set_demands(&mut self) {
        let Subproblem { criterion, limit, tie_breaker, .. } = *self.subproblem;
        self.least_gain = self.best.map_or(0.0, |best| criterion.least_gain(best, self.resolutions));
        self.demand = criterion.demand(self.best, limit, self.resolutions);
        self.demand.score = self.demand.score.min(self.subproblem.gap_ceiling(self.best).unwrap_or(f64::INFINITY));
        self.tie = self.best.zip(tie_breaker).map(|(best, k)| {
            let (mut limit, resolution) = (limit, self.resolutions.0[k]);
            limit[k] = limit[k].min(resolution.attainable(resolution.better(best[k])));
            Demand { score: criterion.score(best), limit }
        });
    }

    pub fn wants(&self, outcome: Pair) -> bool {
        let wins_tie = |best| {
            self.tie
                .is_some_and(|tie| self.resolutions.meet(outcome, tie.limit) && self.resolutions.meet(outcome, best))
        };
        let improves = |best| self.subproblem.criterion.improves(outcome, best, self.resolutions) || wins_tie(best);
        self.resolutions.meet(outcome, self.subproblem.limit) && self.best.is_none_or(improves)
    }

    /// See [`Goal::narrow`](super::Goal::narrow).
    #[inline(always)]
    pub(super) fn narrow(&self, window: &mut Window, bound: f64) -> Option<f64> {
        let (strict, tie) = (self.demand, self.tie.unwrap_or(self.demand));
        window.limit = if bound > strict.score { tie.limit } else { strict.limit };
        Some(tie.score).filter(|&score| score >= bound)
    }

    /// Whether the outcome to beat lies outside these limits, so that its score still prunes within them.
    pub(super) fn has_cutoff_beyond(&self, limit: Pair) -> bool {
        self.subproblem.cutoff.is_some_and(|cutoff| !self.resolutions.meet(cutoff, limit))
    }

    pub(super) fn update(&mut self, offered: Option<&Point>) {
        self.consider(offered);
        let news = self.outcomes.news();
        if std::mem::replace(&mut self.news, news) != news {
            let Subproblem { criterion, limit, .. } = self.subproblem;
            self.consider(self.outcomes.best(criterion, *limit, self.best, usize::MAX).as_ref());
        }
    }

    fn consider(&mut self, offered: Option<&Point>) {
        let mut found = lock(self.found);
        self.best = found.last().map(|point| point.at).or(self.best);
        if let Some(point) = offered.filter(|point| self.wants(point.at)) {
            if found.len() == Self::KEPT {
                found.remove(0);
            }
            found.push(point.clone());
            self.best = Some(point.at);
        }
        self.set_demands();
    }
}
