//! Activity-based bound propagation (Achterberg, 2007, section 7.1).

use super::bound::{Bound, Signed};
use super::trail::{Change, Domain, Infeasible, LEAST_SHARE, NEVER, Reason};
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY, LARGEST_DERIVED_BOUND, SUM_ROUNDING};

/// Bounds can narrow each other for ever, so one call reads the matrix at most this many times.
const MOST_PASSES: u64 = 20;
/// An integer column with a range this wide is narrowed like a continuous one.
const WIDE_RANGE: f64 = 1e4;

impl Domain {
    /// Looks at every row, whether or not its columns have changed.
    pub fn propagate_all(&mut self, work: &mut u64) -> Result<(), Infeasible> {
        for (slack, inequality) in self.slacks.iter_mut().zip(0..).filter(|item| item.0.may_narrow()) {
            slack.is_queued = true;
            self.queue.push_back(inequality);
        }
        self.propagate(work)
    }

    /// Follows the changes since the last call through the rows and the conflicts.
    pub fn propagate(&mut self, work: &mut u64) -> Result<(), Infeasible> {
        let until = *work + 4 * MOST_PASSES * (self.inequalities.terms.nonzeros() as u64 + 100);
        let mut result = Ok(());
        while result.is_ok() && *work < until {
            result = self.propagate_conflicts(work);
            if result.is_err() {
                break;
            }
            self.update_slacks(work);
            let Some(inequality) = self.queue.pop_front() else { break };
            self.slacks[inequality as usize].is_queued = false;
            result = self.propagate_inequality(inequality as usize, work);
        }
        self.queue.drain(..).for_each(|inequality| self.slacks[inequality as usize].is_queued = false);
        result
    }

    /// Fixes a column and propagates. False, with the bounds as they were, if that leaves no solution.
    pub fn try_fixing(&mut self, column: usize, value: f64, work: &mut u64) -> bool {
        self.try_fixing_all(&[(column, value)], work)
    }

    /// The same for several columns and their values, with one propagation.
    pub fn try_fixing_all(&mut self, fixings: &[(usize, f64)], work: &mut u64) -> bool {
        let length = self.trail.len();
        let mut bounds = fixings.iter().flat_map(|&(j, value)| [Bound::lower(j, value), Bound::upper(j, value)]);
        let is_open = bounds.all(|bound| self.tighten(bound, Reason::Branching).is_ok())
            && (self.trail.len() == length || self.propagate(work).is_ok());
        if !is_open {
            self.backtrack(length);
        }
        is_open
    }

    fn update_slacks(&mut self, work: &mut u64) {
        for &Change { bound, old, .. } in &self.trail[self.propagated..] {
            let occurrences = self.inequalities.occurrences.line(bound.signed.index());
            *work += 10 + 6 * occurrences.len() as u64;
            for &(inequality, weight) in occurrences {
                let slack = &mut self.slacks[inequality as usize];
                slack.shift(weight, old, bound.least);
                if slack.may_narrow() && !std::mem::replace(&mut slack.is_queued, true) {
                    self.queue.push_back(inequality);
                }
            }
        }
        self.propagated = self.trail.len();
    }

    fn propagate_inequality(&mut self, inequality: usize, work: &mut u64) -> Result<(), Infeasible> {
        if inequality < self.objectives && self.upper(self.objective(inequality)) == f64::INFINITY {
            return Ok(());
        }
        let first_share = self.first_share;
        let Self { inequalities, least, latest, trail, slacks, .. } = self;
        let (terms, slack) = (inequalities.terms.line(inequality), &mut slacks[inequality]);
        *work += 20 + 6 * terms.len() as u64;
        let (mut room, mut size) = (inequalities.sides[inequality], 0.0);
        for &(signed, weight) in terms {
            let term = weight * least[signed as usize];
            if term != f64::NEG_INFINITY {
                room -= term;
                size += term.abs();
            }
        }
        slack.room = room;
        // A continuous bound gives way by rounding alone, so that cuts made from it are as tight as the rows.
        let [tolerance, share] = inequalities.errors[inequality];
        let error = tolerance + share * size;
        room += error;
        if slack.infinite == 0 && room < -10.0 * CONTINUOUS_ERROR {
            self.failure = Some(Reason::Inequality(inequality as u32));
            return Err(Infeasible);
        }
        let (room, mut swing) = (if slack.infinite == 0 { room.max(0.0) } else { room }, 0.0);
        for &(signed, weight) in terms {
            let signed = Signed(signed);
            let (lowest, highest) = (least[signed.index()], -least[signed.negated().index()]);
            let mut rise = weight * (highest - lowest);
            if signed.column() >= self.width {
                continue;
            } else if (slack.infinite == 0 && rise > room) || (slack.infinite == 1 && lowest == f64::NEG_INFINITY) {
                let implied = room / weight + if slack.infinite == 0 { lowest } else { 0.0 };
                let is_integer = signed.column() < self.integers;
                let implied = match is_integer {
                    true => (implied + INTEGRALITY).floor(),
                    false => (implied - (error - SUM_ROUNDING * size) / weight).max(lowest),
                };
                let share = if latest[signed.negated().index()] == NEVER { first_share } else { LEAST_SHARE };
                if is_worth_having(implied, lowest, highest, is_integer, share) {
                    let bound = Bound { signed: signed.negated(), least: 0.0 - implied };
                    least[bound.signed.index()] = bound.least;
                    let previous = std::mem::replace(&mut latest[bound.signed.index()], trail.len() as u32);
                    trail.push(Change {
                        bound,
                        old: -highest,
                        reason: Reason::Inequality(inequality as u32),
                        previous,
                    });
                    rise = weight * (implied - lowest);
                }
            }
            swing = if rise > swing { rise } else { swing };
        }
        if swing < slack.swing {
            self.old_swings.push((trail.len() as u32, inequality as u32, slack.swing));
            slack.swing = swing;
        }
        Ok(())
    }
}

#[inline(always)]
fn is_worth_having(implied: f64, lowest: f64, highest: f64, is_integer: bool, share: f64) -> bool {
    let range = highest - lowest;
    let least_gain = match is_integer {
        true if range < WIDE_RANGE => 0.0,
        _ if range.is_finite() => share * range + INTEGRALITY,
        _ => LEAST_SHARE * implied.abs().max(1.0),
    };
    highest - implied > least_gain && implied.abs() < LARGEST_DERIVED_BOUND
}
