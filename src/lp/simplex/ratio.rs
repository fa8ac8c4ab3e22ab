//! The dual ratio test, with bound flipping (Fourer, 1994) and Harris's tolerance.

use super::{FREE, Simplex};
use crate::lp::tolerance::{LEAST_PIVOT, OPTIMALITY};

/// A step is cut short if its pivot would be under this share of one that it has passed.
const PIVOT_SHARE: f64 = 0.1;

/// A variable that could enter.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub variable: usize,
    pub entry: f64,
    /// The dual step at which its reduced cost reaches zero.
    pub ratio: f64,
}

impl Simplex {
    /// The variable that enters for one that passes a bound by `excess`, of which `shortfall` may be left. Leaves in
    /// `candidates` those that go to their other bound.
    pub(super) fn ratio_test(&mut self, excess: f64, shortfall: f64, is_perturbing: bool) -> Option<Candidate> {
        self.list_candidates(excess, is_perturbing);
        let candidates = &mut self.candidates;
        let (mut left, mut start, mut sorted) = (excess.abs(), 0, 0);
        let mut chosen: Option<(usize, usize)> = None;
        let mut largest = 0.0_f64;
        while start < candidates.len() {
            // Of the candidates that tie within the tolerance, take the largest entry.
            let (mut end, mut best, mut limit) = (start, start, f64::INFINITY);
            while end < candidates.len() {
                if end == sorted {
                    sorted += sort_some(&mut candidates[sorted..], 8 + 3 * sorted);
                    self.work += 12 * (candidates.len() - end) + 20 * (sorted - end);
                }
                let next = candidates[end];
                if next.ratio > limit {
                    break;
                }
                limit = limit.min(next.ratio + 0.5 * OPTIMALITY / next.entry.abs());
                left -= next.entry.abs() * (self.upper[next.variable] - self.lower[next.variable]);
                best = if next.entry.abs() > candidates[best].entry.abs() { end } else { best };
                end += 1;
            }
            largest = largest.max(candidates[best].entry.abs());
            if candidates[best].entry.abs() >= PIVOT_SHARE * largest.min(1.0) {
                chosen = Some((best, start));
            }
            if left <= shortfall {
                let (best, flips) = chosen?;
                let entering = candidates[best];
                candidates.truncate(flips);
                return Some(entering);
            }
            start = end;
        }
        None
    }

    fn list_candidates(&mut self, excess: f64, is_perturbing: bool) {
        let row = std::mem::take(&mut self.pivot_row);
        self.candidates.clear();
        // No step can pass a variable that absorbs the whole violation.
        let (mut furthest, sign) = (f64::INFINITY, excess.signum());
        for &(j, entry) in &row {
            let variable = j as usize;
            let sense = self.sense[variable];
            let direction = if sense == FREE { (sign * entry).signum() } else { f64::from(sense) };
            let (size, mut slack) = (direction * sign * entry, direction * self.reduced[variable]);
            if (size > LEAST_PIVOT) & (slack <= furthest * size) {
                if is_perturbing && slack < OPTIMALITY && sense != FREE {
                    self.perturb(variable);
                    slack = direction * self.reduced[variable];
                }
                let slack = slack.max(0.0);
                self.candidates.push(Candidate { variable, entry, ratio: slack / size });
                if size * (self.upper[variable] - self.lower[variable]) >= excess.abs() {
                    furthest = furthest.min((slack + 0.5 * OPTIMALITY) / size);
                }
            }
        }
        self.work += 4 * row.len() + 20 * self.candidates.len();
        self.candidates.retain(|candidate| candidate.ratio <= furthest);
        self.pivot_row = row;
    }
}

/// Puts at least `wanted` of the least ratios first, in order, and returns how many. Most steps pass only a few.
fn sort_some(candidates: &mut [Candidate], wanted: usize) -> usize {
    let key = |candidate: &Candidate| candidate.ratio.abs().to_bits();
    let count = if candidates.len() > 2 * wanted { wanted } else { candidates.len() };
    if count < candidates.len() {
        candidates.select_nth_unstable_by_key(count, key);
    }
    candidates[..count].sort_unstable_by_key(key);
    count
}
