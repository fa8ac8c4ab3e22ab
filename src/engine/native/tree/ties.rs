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
use crate::engine::objective::Goal;
use crate::engine::tolerance::{INTEGRALITY, PIVOT_NOISE, SHORTFALL, fractionality};
use crate::front::{Pair, Resolution};
use crate::lp::Lane;

/// Distances from a whole number that are more than noise, and no more than a resolution can account for.
const SLIGHT: Range<f64> = 10.0 * PIVOT_NOISE..10.0 * INTEGRALITY;

pub enum Verdict {
    Chosen(Choice),
    /// A tableau has left the proof to the sparse simplex.
    SetAside(Ending),
}

/// What one tree has to allow for.
#[derive(Clone, Copy, Default)]
pub struct Ties {
    /// What a relaxation's value of each objective may fall short by. Zero where that hides no tie.
    shortfall: Pair,
    /// Whether its goal is boxes with an objective that may hide ties.
    is_in_boxes: bool,
}

impl Ties {
    #[inline(never)]
    pub fn new(search: &Search) -> Self {
        // Also with an implied step, to which a subproblem's own limits are not rounded.
        let shortfall = |k: usize| match search.axes.resolutions.0[k] {
            Resolution::Continuous { .. } => SHORTFALL / search.axes.scale[k],
            Resolution::Step | Resolution::Rounded { .. } => 0.0,
        };
        match &search.goal {
            Goal::Boxes(boxes) => Self { is_in_boxes: boxes.tie_prone.is_some(), ..Self::default() },
            Goal::All(upper_bounds) if upper_bounds.reweighs => Self::default(),
            Goal::Best(_) | Goal::All(_) => Self { shortfall: [0, 1].map(shortfall), ..Self::default() },
        }
    }

    /// A relaxation's outcome with what it may fall short by. Where that passes a local upper bound, a window is divided
    /// there, and the bound becomes a limit that [`Ties::judge`] can test.
    #[inline(always)]
    pub fn at_worst(self, outcome: Pair) -> Pair {
        [0, 1].map(|k| outcome[k] + self.shortfall[k])
    }

    /// None unless the node, whose relaxation has this `outcome`, may hide a tie. What has it solved again is done only while
    /// `may_repeat`, and only once.
    #[inline(always)]
    pub fn judge(
        self,
        outcome: Pair,
        may_repeat: &mut bool,
        relaxation: &mut impl Relaxation,
        node: &Node,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Option<Verdict> {
        if self.is_in_boxes {
            return judge_in_boxes(may_repeat, relaxation, node, search, meter);
        } else if self.shortfall == [0.0; 2] {
            return None;
        }
        // What a tableau's bound gives away is more than the resolution where large terms cancel, as in a profit.
        if let Goal::Best(best) = &search.goal
            && best.hides_tie(node.bound.max(search.floor), outcome, SHORTFALL * node.cost_map.unit)
        {
            return refine(may_repeat, relaxation, node, search);
        }
        let (resolutions, limit, worst) = (search.axes.resolutions.0, node.window.limit, self.at_worst(outcome));
        let k = (0..2).find(|&k| self.shortfall[k] > 0.0 && resolutions[k].meets(limit[k], worst[k]))?;
        // The simplex lets a row pass its limit a little, and beside a big M that can be more than the resolution.
        if !resolutions[k].meets(outcome[k], limit[k]) {
            return std::mem::take(may_repeat).then(|| test_limit(k, relaxation, node, search, meter));
        } else if resolutions[1 - k] != Resolution::Step || fractionality(outcome[1 - k]) > SLIGHT.end {
            return None;
        }
        match slight_branch(1 - k, relaxation, search) {
            Some(branching) => Some(Verdict::Chosen(Choice::Branch(branching))),
            None => refine(may_repeat, relaxation, node, search),
        }
    }
}

/// The same steps for three objectives or more.
#[inline(always)]
fn judge_in_boxes(
    may_repeat: &mut bool,
    relaxation: &mut impl Relaxation,
    node: &Node,
    search: &mut Search,
    meter: &mut Meter,
) -> Option<Verdict> {
    let Goal::Boxes(boxes) = &search.goal else { return None };
    let (k, resolutions) = (boxes.tie_prone?, boxes.query.margin.resolutions);
    let (value, limit) = (|k: usize| Lane::get(&boxes.relaxed.values, k), Lane::get(&boxes.node_limit, k));
    if value(k) + Lane::get(&boxes.relaxed.errors, k) < limit {
        return None;
    } else if !resolutions[k].meets(value(k), limit) {
        return relaxation.set_aside(node, search).map(Verdict::SetAside).or_else(|| {
            let is_beyond = std::mem::take(may_repeat).then(|| relaxation.exceeds_limit(k, meter))?;
            Some(Verdict::Chosen(if is_beyond { Choice::Pruned } else { Choice::Changed }))
        });
    }
    let is_whole = |other: usize| resolutions[other] == Resolution::Step && fractionality(value(other)) <= SLIGHT.end;
    if !(0..boxes.width()).all(|other| other == k || is_whole(other)) {
        return None;
    }
    relaxation.write_point(search.point);
    let is_slight = |j: usize| SLIGHT.contains(&fractionality(search.point[j]));
    match relaxation.any_branch(is_slight, search) {
        Some(branching) => Some(Verdict::Chosen(Choice::Branch(branching))),
        None => refine(may_repeat, relaxation, node, search),
    }
}

/// Goes from the tableau to the sparse simplex, and there does without cuts, whose allowance for rounding blurs the bound.
#[cold]
fn refine(may_repeat: &mut bool, relaxation: &mut impl Relaxation, node: &Node, search: &Search) -> Option<Verdict> {
    if let Some(ending) = relaxation.set_aside(node, search) {
        return Some(Verdict::SetAside(ending));
    }
    let has_dropped = *may_repeat && relaxation.drop_cuts();
    *may_repeat &= !has_dropped;
    has_dropped.then_some(Verdict::Chosen(Choice::Changed))
}

/// A limit lies only one resolution from a known outcome. The relaxation can meet it with a sliver of a column that costs
/// something in objective `k`, which passes for whole, and yet is the one branch that matters.
#[cold]
fn slight_branch(k: usize, relaxation: &impl Relaxation, search: &mut Search) -> Option<Branching> {
    relaxation.write_point(search.point);
    let (costs, point) = (&search.checker.problem.mip.costs[k], &search.point);
    relaxation.any_branch(|j| costs[j] != 0.0 && SLIGHT.contains(&fractionality(point[j])), search)
}

/// Minimises objective `k` alone. Either that cannot meet the node's limit, or it gets there at a cost in the other objective,
/// and the column that adds most to that is the one to branch on.
#[cold]
fn test_limit(
    k: usize,
    relaxation: &mut impl Relaxation,
    node: &Node,
    search: &mut Search,
    meter: &mut Meter,
) -> Verdict {
    relaxation.write_point(search.point);
    let mut lowest = search.point.clone();
    if relaxation.least_objective_row(k, &mut lowest, meter) > search.axes.row_limit(k, node.window.limit[k]) {
        return relaxation.set_aside(node, search).map_or(Verdict::Chosen(Choice::Pruned), Verdict::SetAside);
    }
    let costs = &search.checker.problem.mip.costs[1 - k];
    let rise = |j: usize| costs[j] * (lowest[j] - search.point[j]);
    let dearest = (0..lowest.len()).filter(|&j| rise(j) > 0.0).max_by(|&a, &b| rise(a).total_cmp(&rise(b)));
    let branching = dearest.and_then(|dearest| relaxation.any_branch(|j| j == dearest, search));
    Verdict::Chosen(branching.map_or(Choice::Changed, Choice::Branch))
}
