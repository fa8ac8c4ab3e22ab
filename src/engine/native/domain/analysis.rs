//! Conflict analysis (Achterberg, 2007, chapter 11): from an inequality that the bounds break, back along the reasons to
//! the first unique implication point.

use std::collections::BTreeSet;

use super::bound::{Bound, Signed};
use super::trail::{Domain, NEVER, Reason};
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY};
use crate::lp::Entry;

/// A conflict may have this many bounds, and a share of the integer columns besides. Longer ones seldom apply again.
const LONGEST: (usize, f64) = (12, 0.1);
const MOST_RESOLUTIONS: usize = 500;

/// Positions on the trail whose bounds together leave no wanted solution.
type Cause = BTreeSet<u32>;

impl Domain {
    /// After propagation has failed. True if a conflict is learnt.
    pub fn learn_from_failure(&mut self, work: &mut u64) -> bool {
        let (mut cause, end) = (Cause::new(), self.trail.len() as u32);
        let is_explained = self.failure.take().is_some_and(|reason| self.explain(reason, None, end, &mut cause, work));
        is_explained && self.resolve(cause, work)
    }

    /// From `terms <= side` over signed variables, with positive weights, which holds wherever the bounds on `premises` do.
    pub fn learn_from_proof(&mut self, terms: &[Entry], side: f64, premises: &[Signed], work: &mut u64) -> bool {
        let mut cause: Cause =
            premises.iter().map(|signed| self.latest[signed.index()]).filter(|&at| at != NEVER).collect();
        self.explain_inequality(terms, side, None, self.trail.len() as u32, &mut cause, work)
            && self.resolve(cause, work)
    }

    /// The last change to a bound before position `end`, and the bound's value then.
    fn before(&self, signed: Signed, end: u32) -> (u32, f64) {
        let (mut position, mut least) = (self.latest[signed.index()], self.least[signed.index()]);
        while position != NEVER && position >= end {
            (position, least) = (self.trail[position as usize].previous, self.trail[position as usize].old);
        }
        (position, least)
    }

    /// Adds the changes before `end` from which `reason` derived a bound, or else failed.
    fn explain(&self, reason: Reason, derived: Option<Bound>, end: u32, cause: &mut Cause, work: &mut u64) -> bool {
        match reason {
            Reason::Inequality(index) => {
                let (terms, side) =
                    (self.inequalities.terms.line(index as usize), self.inequalities.sides[index as usize]);
                self.explain_inequality(terms, side, derived, end, cause, work)
            }
            Reason::Conflict(conflict) => {
                let is_premise =
                    |bound: &&Bound| derived.is_none_or(|derived| derived.signed != bound.signed.negated());
                for bound in self.conflicts.bounds_of(conflict).iter().filter(is_premise) {
                    let mut position = self.before(bound.signed, end).0;
                    while position != NEVER && self.trail[position as usize].old >= bound.least {
                        position = self.trail[position as usize].previous;
                    }
                    cause.extend((position != NEVER).then_some(position));
                    *work += 40;
                }
                true
            }
            _ => false,
        }
    }

    /// Takes back as many changes as the excess over the side allows, the slightest first, and adds the others.
    fn explain_inequality(
        &self,
        terms: &[Entry],
        side: f64,
        derived: Option<Bound>,
        end: u32,
        cause: &mut Cause,
        work: &mut u64,
    ) -> bool {
        let (mut excess, mut size, mut changes) = (-side, 0.0, Vec::new());
        for &(signed, weight) in terms {
            let (position, least) = match derived.filter(|derived| derived.signed.negated().0 == signed) {
                Some(derived) if derived.signed.column() < self.integers => (NEVER, 1.0 - derived.least),
                Some(derived) => (NEVER, -derived.least),
                None => self.before(Signed(signed), end),
            };
            excess += weight * least;
            size += (weight * least).abs();
            if position != NEVER {
                changes.push((weight * (least - self.trail[position as usize].old), position, weight));
            }
        }
        *work += 50 + 10 * terms.len() as u64 + 60 * changes.len() as u64;
        excess -= INTEGRALITY + 10.0 * CONTINUOUS_ERROR * size;
        if derived.is_none() && (excess <= 0.0 || excess.is_nan()) {
            return false;
        }
        changes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        for (_, mut position, weight) in changes {
            while position != NEVER && !cause.contains(&position) {
                let change = &self.trail[position as usize];
                let loss = weight * (change.bound.least - change.old);
                if loss >= excess {
                    cause.insert(position);
                } else {
                    (excess, position) = (excess - loss, change.previous);
                }
            }
        }
        true
    }

    fn resolve(&mut self, mut cause: Cause, work: &mut u64) -> bool {
        let is_branch = |position: &u32| self.trail[*position as usize].reason == Reason::Branching;
        let last = cause.last().copied().unwrap_or(0);
        let first_branch = (0..self.trail.len() as u32).find(is_branch).filter(|&first| first <= last);
        let (Some(first_branch), Some(last_branch)) =
            (first_branch, first_branch.and_then(|_| (0..=last).rfind(is_branch)))
        else {
            return false;
        };
        let longest = LONGEST.0 + (LONGEST.1 * self.integers as f64) as usize;
        let (mut bounds, mut resolutions) = (Vec::<Bound>::new(), 0);
        while let Some(position) = cause.pop_last() {
            let (bound, reason) = (self.trail[position as usize].bound, self.trail[position as usize].reason);
            let column = bound.signed.column();
            if bounds.iter().any(|kept| kept.signed == bound.signed) {
                continue;
            } else if position < first_branch && column < self.width {
                // Before any branch, all follows from the limits on the objectives and the cutoff.
                let limits =
                    (self.width..=self.cost()).map(|variable| self.before(Signed::new(variable, true), position).0);
                cause.extend(limits.filter(|&at| at != NEVER));
                continue;
            } else if column < self.integers {
                self.conflicts.bump(bound.signed);
            }
            let shares_level =
                cause.range(last_branch..).any(|&other| self.trail[other as usize].bound.signed.column() < self.width);
            let is_continuous = (self.integers..self.width).contains(&column);
            if (is_continuous || shares_level) && reason.is_propagated() {
                resolutions += 1;
                self.explain(reason, Some(bound), position, &mut cause, work);
            } else {
                bounds.push(bound);
            }
            if bounds.len() > longest || resolutions > MOST_RESOLUTIONS || cause.len() > 10 * longest {
                return false;
            }
        }
        debug_assert!(bounds.iter().all(|&bound| self.holds(bound)), "a conflict holds where it is learnt");
        let is_learnt = !bounds.is_empty();
        if is_learnt {
            self.add_conflict(&bounds);
        }
        is_learnt
    }
}
