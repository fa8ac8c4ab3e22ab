//! Changing bounds, and taking changes back.

use std::collections::VecDeque;
use std::sync::Arc;

use super::bound::{Bound, Signed};
use super::conflict_pool::ConflictPool;
use super::inequalities::Inequalities;
use crate::engine::native::mip::Mip;
use crate::engine::native::part;

/// The bounds leave no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible;

/// Why a bound changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Branching,
    /// No outcome beyond it is wanted.
    ObjectiveLimit,
    /// Propagation of this inequality.
    Inequality(u32),
    /// No solution that costs more is wanted.
    Cutoff,
    /// The other bounds of this conflict hold.
    Conflict(u32),
    ReducedCost,
    StrongBranching,
}

impl Reason {
    /// Whether propagation finds the change again, given the others.
    pub fn is_propagated(self) -> bool {
        matches!(self, Reason::Inequality(_) | Reason::Conflict(_))
    }

    pub fn name(self) -> &'static str {
        match self {
            Reason::Branching => "branching",
            Reason::ObjectiveLimit => "a limit on an objective",
            Reason::Inequality(_) => part::PROPAGATION,
            Reason::Cutoff => "the cutoff",
            Reason::Conflict(_) => part::CONFLICTS,
            Reason::StrongBranching => part::STRONG_BRANCHING,
            Reason::ReducedCost => part::REDUCED_COST_FIXING,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub bound: Bound,
    /// What `bound.least` was before.
    pub old: f64,
    pub reason: Reason,
    /// Where on the trail the same bound last changed before, or `NEVER`.
    pub(super) previous: u32,
}

pub(super) const NEVER: u32 = u32::MAX;
/// A continuous or wide column is narrowed only by at least this share of its range.
pub(super) const LEAST_SHARE: f64 = 0.05;

/// Running sums that tell when an inequality is worth a look. They drift, so nothing is deduced from them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slack {
    /// The side, less the least values of the terms that have one.
    pub room: f64,
    /// No term that may be narrowed can rise by more than this.
    pub swing: f64,
    /// Terms with no least value.
    pub infinite: u32,
    pub is_queued: bool,
}

impl Slack {
    #[inline(always)]
    pub fn shift(&mut self, weight: f64, from: f64, to: f64) {
        match (from == f64::NEG_INFINITY, to == f64::NEG_INFINITY) {
            (false, false) => self.room -= weight * (to - from),
            (true, _) => (self.room, self.infinite) = (self.room - weight * to, self.infinite - 1),
            (_, true) => (self.room, self.infinite) = (self.room + weight * from, self.infinite + 1),
        }
    }

    #[inline(always)]
    pub fn may_narrow(&self) -> bool {
        self.infinite == 1 || (self.infinite == 0 && self.room < self.swing)
    }
}

/// Its variables are a problem's columns, then one for each objective, without the offset, and one for the LP's cost.
#[derive(Clone)]
pub struct Domain {
    pub(super) inequalities: Arc<Inequalities>,
    pub(super) integers: usize,
    pub(super) width: usize,
    pub(super) objectives: usize,
    /// By signed variable.
    pub(super) least: Vec<f64>,
    /// Where on the trail each last changed.
    pub(super) latest: Vec<u32>,
    pub(super) trail: Vec<Change>,
    /// How much of the trail the slacks show.
    pub(super) propagated: usize,
    pub(super) slacks: Vec<Slack>,
    /// Swings to put back: the trail's length when each was lowered, the inequality, and the old value.
    pub(super) old_swings: Vec<(u32, u32, f64)>,
    pub(super) queue: VecDeque<u32>,
    pub(super) conflicts: ConflictPool,
    /// The inequality or conflict on which propagation last failed.
    pub(super) failure: Option<Reason>,
    /// The least share of its range by which propagation moves a continuous bound for the first time.
    pub(super) first_share: f64,
}

impl Domain {
    /// Continuous columns start with the bounds that the rows imply.
    pub fn new(mip: &Mip) -> Self {
        let bounds = mip.lower.iter().zip(&mip.upper).flat_map(|(&lower, &upper)| [lower, -upper]);
        let mut least: Vec<f64> = bounds.collect();
        least.resize(2 * (mip.width() + mip.objective_count() + 1), f64::NEG_INFINITY);
        let inequalities = Arc::new(Inequalities::new(mip, least.len() / 2));
        if !mip.is_pure() {
            let mut domain = Self::with_bounds(mip, inequalities.clone(), least.clone());
            if domain.propagate_all(&mut 0).is_ok() {
                least[2 * mip.integers..].copy_from_slice(&domain.least[2 * mip.integers..]);
            }
        }
        Self::with_bounds(mip, inequalities, least)
    }

    fn with_bounds(mip: &Mip, inequalities: Arc<Inequalities>, least: Vec<f64>) -> Self {
        let slack = |(terms, &side): (&[(u32, f64)], &f64)| {
            let mut slack = Slack { room: side, infinite: terms.len() as u32, ..Slack::default() };
            for &(signed, weight) in terms {
                let (lowest, highest) = (least[signed as usize], -least[signed as usize ^ 1]);
                if lowest.is_finite() {
                    slack.shift(weight, f64::NEG_INFINITY, lowest);
                }
                slack.swing = slack.swing.max(weight * (highest - lowest));
            }
            slack
        };
        Self {
            slacks: inequalities.terms.lines().zip(&inequalities.sides).map(slack).collect(),
            inequalities,
            integers: mip.integers,
            width: mip.width(),
            objectives: mip.objective_count(),
            latest: vec![NEVER; least.len()],
            conflicts: ConflictPool::new(least.len()),
            failure: None,
            first_share: LEAST_SHARE,
            least,
            trail: Vec::new(),
            propagated: 0,
            old_swings: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    #[inline(always)]
    pub fn lower(&self, variable: usize) -> f64 {
        self.least[2 * variable]
    }

    #[inline(always)]
    pub fn upper(&self, variable: usize) -> f64 {
        0.0 - self.least[2 * variable + 1]
    }

    #[inline(always)]
    pub(super) fn greatest(&self, signed: Signed) -> f64 {
        -self.least[signed.negated().index()]
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The variable that objective `k` is at most.
    pub fn objective(&self, k: usize) -> usize {
        debug_assert!(k < self.objectives);
        self.width + k
    }

    pub fn cost(&self) -> usize {
        self.width + self.objectives
    }

    pub fn trail(&self) -> &[Change] {
        &self.trail
    }

    #[inline(always)]
    pub fn holds(&self, bound: Bound) -> bool {
        self.least[bound.signed.index()] >= bound.least
    }

    /// Changes nothing if the bound holds already, or would cross the opposite one.
    #[inline]
    pub fn tighten(&mut self, bound: Bound, reason: Reason) -> Result<(), Infeasible> {
        debug_assert!(
            bound.signed.column() >= self.integers || bound.least.round() == bound.least,
            "{bound:?} is not whole"
        );
        debug_assert!(!bound.least.is_nan());
        debug_assert!(bound.signed.column() < self.width || bound.signed.is_negated(), "an objective has only limits");
        if bound.least > self.greatest(bound.signed) {
            self.failure = None;
            return Err(Infeasible);
        } else if !self.holds(bound) {
            let old = std::mem::replace(&mut self.least[bound.signed.index()], bound.least + 0.0);
            let previous = std::mem::replace(&mut self.latest[bound.signed.index()], self.trail.len() as u32);
            self.trail.push(Change { bound, old, reason, previous });
        }
        Ok(())
    }

    /// Takes back the changes after the first `length`.
    pub fn backtrack(&mut self, length: usize) {
        debug_assert!(self.queue.is_empty(), "propagation leaves no inequality queued");
        for (position, &Change { bound, old, previous, .. }) in self.trail.iter().enumerate().skip(length).rev() {
            debug_assert!(self.least[bound.signed.index()] == bound.least && old < bound.least, "each change narrows");
            debug_assert_eq!(self.latest[bound.signed.index()] as usize, position);
            (self.least[bound.signed.index()], self.latest[bound.signed.index()]) = (old, previous);
            if position < self.propagated {
                for &(inequality, weight) in self.inequalities.occurrences.line(bound.signed.index()) {
                    self.slacks[inequality as usize].shift(weight, bound.least, old);
                }
            }
        }
        self.trail.truncate(length);
        self.conflicts.note_backtrack(length);
        self.propagated = self.propagated.min(length);
        while let Some((_, inequality, swing)) = self.old_swings.pop_if(|old| old.0 as usize > length) {
            self.slacks[inequality as usize].swing = swing;
        }
    }
}
