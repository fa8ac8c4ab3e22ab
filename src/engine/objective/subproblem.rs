//! One search for a best outcome.

use super::criterion::Criterion;
use crate::front::{NO_LIMIT, Pair};

/// Find the outcome with the least score among those at most `limit`.
#[derive(Clone, Copy, Debug)]
pub struct Subproblem {
    pub criterion: Criterion,
    pub limit: Pair,
    /// Only outcomes that score strictly better than this one are wanted.
    pub cutoff: Option<Pair>,
    /// No outcome within the limit scores less than this.
    pub floor: f64,
    /// Stop once no outcome can beat the best one by more than this share of `|score + gap_offset|`.
    pub gap: f64,
    pub gap_offset: f64,
    /// Whether nodes are pruned by that gap too. That is quicker, and never proves an optimum.
    pub prunes_by_gap: bool,
    /// Where the criterion is one objective: the other, if an outcome that ties and is better in that one is wanted too.
    pub tie_breaker: Option<usize>,
    /// Whether a long search may presolve again, for what its best solution leaves of the problem.
    pub may_restart: bool,
    /// Stop if no outcome is found with this much work.
    pub patience: u64,
}

impl Subproblem {
    pub fn new(criterion: Criterion) -> Self {
        Self {
            criterion,
            limit: NO_LIMIT,
            cutoff: None,
            floor: f64::NEG_INFINITY,
            gap: 0.0,
            gap_offset: 0.0,
            prunes_by_gap: false,
            tie_breaker: None,
            may_restart: false,
            patience: u64::MAX,
        }
    }

    /// The score above which nodes are pruned by the gap, once `best` is known.
    pub fn gap_ceiling(&self, best: Option<Pair>) -> Option<f64> {
        let score = self.criterion.score(best.filter(|_| self.prunes_by_gap)?);
        Some(score - self.gap * (score + self.gap_offset).abs())
    }

    /// Whether `best` is near enough to `bound` to stop.
    pub fn is_content(&self, best: Pair, bound: f64) -> bool {
        let score = self.criterion.score(best);
        self.gap == f64::INFINITY || (self.gap > 0.0 && score - bound <= self.gap * (score + self.gap_offset).abs())
    }
}
