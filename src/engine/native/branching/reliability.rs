//! Reliability branching (Achterberg, Koch and Martin, 2005): pseudo-costs, and strong branching until they are known.
//! Conflicts decide where costs do not (Achterberg and Berthold, 2009).

use super::decision::Branching;
use super::pseudo_costs::{PseudoCosts, product_score};
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Reason, Signed};
use crate::engine::native::part;
use crate::engine::native::relaxation::NodeLp;
use crate::lp::Solved;

/// A shorter step would make too much of the gain for each unit.
const LEAST_DISTANCE: f64 = 0.01;
/// Beside a weight of 1 on costs.
const CONFLICT_WEIGHT: f64 = 0.01;
const FRACTIONALITY_WEIGHT: f64 = 0.0001;
/// Strong branching ends after this many candidates that are no better.
const LOOKAHEAD: usize = 6;
const STRONG_ITERATIONS: u64 = 25;

pub enum Selection {
    Branch(Branching),
    /// Strong branching has ruled out one side of a column, so the LP must be solved again.
    Narrowed,
    /// It has ruled out both.
    Pruned,
}

struct Candidate {
    branching: Branching,
    /// What conflicts and fractionality add to the score.
    extra: f64,
    score: f64,
}

/// Maps a multiple of the mean to between 0 and 1.
fn squash(multiple: f64) -> f64 {
    multiple / (1.0 + multiple)
}

/// None if the solved LP's point is integral. `gap` is how much more a wanted point may cost.
pub fn choose_by_reliability(
    node: &mut NodeLp,
    gap: f64,
    pseudo: &mut PseudoCosts,
    meter: &mut Meter,
) -> Option<Selection> {
    let mean = product_score(pseudo.mean_gains().map(|gain| gain.min(gap)), gap.max(f64::MIN_POSITIVE.sqrt().sqrt()));
    let score = |gains: [f64; 2], extra: f64| squash(product_score(gains, gap) / mean) + extra;
    let mut columns = Vec::from_iter(node.fractional_columns());
    if let Some(&(first, _)) = columns.first().filter(|_| !node.lp.gates.is_empty()) {
        // A gate that can be opened at no cost is no conflict, so it waits until there is no other.
        let NodeLp { lp, domain, .. } = node;
        columns.retain(|&(j, value)| value == lp.simplex.values()[j] || !lp.opens_for_free(j, domain, &mut meter.work));
        if columns.is_empty() {
            return Some(Selection::Branch(Branching::new(first, first, [0.0, 0.5, 1.0], [0.0; 2])));
        }
    }
    let candidate = |(j, value): (usize, f64)| {
        let (domain, fraction) = (&node.domain, value - value.floor());
        let gains = pseudo.gains(j, fraction).map(|gain| gain.min(gap));
        let conflicts = [true, false].map(|is_negated| domain.conflict_score(Signed::new(j, is_negated)) + 0.1);
        let extra =
            CONFLICT_WEIGHT * squash(conflicts[0] * conflicts[1]) + FRACTIONALITY_WEIGHT * fraction * (1.0 - fraction);
        let branching = Branching::new(j, j, [domain.lower(j), value, domain.upper(j)], gains);
        Candidate { branching, extra, score: score(gains, extra) }
    };
    let mut candidates: Vec<Candidate> = columns.into_iter().map(candidate).collect();
    meter.work += 100 * candidates.len() as u64;
    candidates.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
    let may_look_ahead = candidates.len() > 1 && meter.control.is_on(part::STRONG_BRANCHING);
    let (costs, depth, mut best, mut idle) = ([node.lp.simplex.bound(), node.cutoff_at(gap)], node.depth(), 0, 0);
    for index in 0..candidates.len() {
        let Candidate { branching, extra, .. } = &mut candidates[index];
        if may_look_ahead && pseudo.wants_strong_branching(branching.column, meter.work) {
            if node.depth() == depth {
                node.save();
            }
            let (began, before) = (meter.begin(), meter.work);
            let closed = look_ahead(node, branching, costs, gap, pseudo, meter);
            pseudo.charge_strong_branching(meter.work - before);
            meter.end(part::STRONG_BRANCHING, began, usize::from(closed.is_some()));
            if let Some(up) = closed {
                node.discard();
                let is_open = node.domain.tighten(branching.bound(!up), Reason::StrongBranching).is_ok();
                return Some(if is_open { Selection::Narrowed } else { Selection::Pruned });
            }
            candidates[index].score = score(branching.penalties, *extra);
            idle += 1;
        }
        if candidates[index].score > candidates[best].score {
            (best, idle) = (index, 0);
        } else if idle >= LOOKAHEAD {
            break;
        }
    }
    if node.depth() > depth {
        node.discard();
    }
    candidates.get(best).map(|best| Selection::Branch(best.branching))
}

/// Solves each child for a few iterations, and notes what it is proven to add to `bound`. Returns the side that has no
/// wanted point, if one has none.
fn look_ahead(
    node: &mut NodeLp,
    branching: &mut Branching,
    [bound, cutoff]: [f64; 2],
    gap: f64,
    pseudo: &mut PseudoCosts,
    meter: &mut Meter,
) -> Option<bool> {
    [true, false].into_iter().find(|&up| {
        let solved = node
            .branch(branching.bound(up), meter)
            .map_or(Solved::Excluded, |()| node.solve(cutoff, STRONG_ITERATIONS, meter));
        let gain = if solved == Solved::Excluded { gap } else { (node.lp.simplex.bound() - bound).max(0.0) };
        pseudo.learn(branching.column, up, gain / branching.distance(up).max(LEAST_DISTANCE));
        branching.penalties[usize::from(up)] = gain;
        node.rewind();
        meter.work += 4 * node.lp.simplex.statuses().len() as u64;
        solved == Solved::Excluded
    })
}
