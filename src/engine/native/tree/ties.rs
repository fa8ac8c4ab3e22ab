//! Nodes that only tie with a known outcome in a continuous objective, which a relaxation's tolerances hide.
//!
//! Branching cannot get such a node pruned, so a tree would list every way to set the columns that do not matter, such as the
//! order of jobs that are on time. Only a bound from the sparse simplex is fine enough to show the tie.

use std::ops::Range;

use super::context::Search;
use super::node::{Ending, Node};
use super::relaxation::{Choice, Relaxation};
use crate::engine::meter::Meter;
use crate::engine::native::branching::Branching;
use crate::engine::tolerance::{INTEGRALITY, PIVOT_NOISE, SHORTFALL, fractionality};
use crate::front::{Pair, Resolution};
use crate::model::Model;

/// Distances from an integer that are more than noise, and no more than a resolution can account for.
const SLIGHT: Range<f64> = 10.0 * PIVOT_NOISE..10.0 * INTEGRALITY;

pub enum TieCheck {
    Chosen(Choice),
    /// A tableau has left the proof to the sparse simplex.
    SetAside(Ending),
}

/// What one tree has to allow for.
pub struct Ties {
    /// What a relaxation's value of each objective may fall short by. Zero where that hides no tie.
    shortfall: [f64; Model::MOST_OBJECTIVES],
    are_possible: bool,
}

impl Ties {
    #[inline(never)]
    pub fn new(Search { axes, goal, .. }: &Search) -> Self {
        let may_hide = |k: usize| k < axes.count() && goal.may_hide_ties(k, axes[k].resolution);
        let shortfall = std::array::from_fn(|k| if may_hide(k) { SHORTFALL * axes[k].unit } else { 0.0 });
        Self { shortfall, are_possible: (0..axes.count()).any(may_hide) }
    }

    /// A relaxation's outcome with what it may fall short by. Where that passes a local upper bound, a window is divided
    /// there, and the bound becomes a limit that [`Ties::judge`] can test.
    #[inline(always)]
    pub fn at_worst(&self, outcome: Pair) -> Pair {
        [0, 1].map(|k| outcome[k] + self.shortfall[k])
    }

    /// None unless the node, whose relaxation has this `outcome`, may hide a tie. A check that solves the LP again runs at most
    /// once for each node: it clears `may_repeat`.
    #[inline(always)]
    pub fn judge(
        &self,
        outcome: Pair,
        may_repeat: &mut bool,
        relaxation: &mut impl Relaxation,
        node: &Node,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Option<TieCheck> {
        if !self.are_possible {
            return None;
        }
        let Search { axes, goal, floor, .. } = &*search;
        // What a tableau's bound gives away is more than the resolution where large terms cancel, as in a profit.
        if goal.hides_tie_in_score(node.bound.max(*floor), outcome, SHORTFALL * node.cost_map.unit) {
            return refine(may_repeat, relaxation, node, search);
        }
        let (value, limit) = (|k: usize| axes[k].value(relaxation.objective_row(k)), |k| goal.limit(&node.window, k));
        let is_at_limit = |k: usize| axes[k].resolution.meets(limit(k), value(k) + self.shortfall[k]);
        let k = (0..axes.count()).find(|&k| self.shortfall[k] > 0.0 && is_at_limit(k))?;
        let is_integral = |k: usize| axes[k].resolution == Resolution::Step && fractionality(value(k)) <= SLIGHT.end;
        // The simplex lets a row pass its limit a little, and beside a big M that can be more than the resolution.
        if !axes[k].resolution.meets(value(k), limit(k)) {
            return std::mem::take(may_repeat).then(|| test_limit(k, relaxation, node, search, meter));
        } else if !(0..axes.count()).all(|other| other == k || is_integral(other)) {
            return None;
        }
        match slight_branch(k, relaxation, search) {
            Some(branching) => Some(TieCheck::Chosen(Choice::Branch(branching))),
            None => refine(may_repeat, relaxation, node, search),
        }
    }
}

/// The costs of a column in the objectives other than `k`, in the LP's units.
fn other_costs(k: usize, column: usize, search: &Search) -> impl Iterator<Item = f64> {
    let others = search.checker.problem.mip.costs.iter().enumerate().filter(move |item| item.0 != k);
    others.map(move |(other, costs)| costs[column] * search.axes[other].scale)
}

/// Goes from the tableau to the sparse simplex, and there does without cuts, whose allowance for rounding blurs the bound.
#[cold]
fn refine(may_repeat: &mut bool, relaxation: &mut impl Relaxation, node: &Node, search: &Search) -> Option<TieCheck> {
    if let Some(ending) = relaxation.set_aside(node, search) {
        return Some(TieCheck::SetAside(ending));
    }
    let has_dropped = *may_repeat && relaxation.drop_cuts();
    *may_repeat &= !has_dropped;
    has_dropped.then_some(TieCheck::Chosen(Choice::Changed))
}

/// A limit lies only one resolution from a known outcome. The relaxation can meet it with a sliver of a column that costs
/// something in another objective than `k`. That passes for integral, and yet is the one branch that matters.
#[cold]
fn slight_branch(k: usize, relaxation: &impl Relaxation, search: &mut Search) -> Option<Branching> {
    relaxation.write_point(search.point);
    let is_slight = |j: usize| SLIGHT.contains(&fractionality(search.point[j]));
    relaxation.any_branch(|j| is_slight(j) && other_costs(k, j, search).any(|cost| cost != 0.0), search)
}

/// Minimises objective `k` alone. Either that cannot meet the node's limit, or it gets there at a cost in the other objectives,
/// and the column that adds most to that is the one to branch on.
#[cold]
fn test_limit(
    k: usize,
    relaxation: &mut impl Relaxation,
    node: &Node,
    search: &mut Search,
    meter: &mut Meter,
) -> TieCheck {
    relaxation.write_point(search.point);
    let mut lowest = search.point.clone();
    if relaxation.least_objective_row(k, &mut lowest, meter) > relaxation.objective_limit(k) {
        return relaxation.set_aside(node, search).map_or(TieCheck::Chosen(Choice::Pruned), TieCheck::SetAside);
    }
    let rise =
        |j: usize| other_costs(k, j, search).map(|cost| (cost * (lowest[j] - search.point[j])).max(0.0)).sum::<f64>();
    let costliest = (0..lowest.len()).filter(|&j| rise(j) > 0.0).max_by(|&a, &b| rise(a).total_cmp(&rise(b)));
    let branching = costliest.and_then(|costliest| relaxation.any_branch(|j| j == costliest, search));
    TieCheck::Chosen(branching.map_or(Choice::Changed, Choice::Branch))
}
