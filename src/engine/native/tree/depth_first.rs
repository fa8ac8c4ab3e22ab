//! The loop over nodes, and the steps at each.

use super::context::Search;
use super::node::{Branch, Ending, Node, Step};
use super::relaxation::{Choice, Relaxation};
use super::ties::{TieCheck, Ties};
use super::witness;
use crate::engine::meter::Meter;
use crate::engine::native::branching::Branching;
use crate::engine::native::part;
use crate::engine::native::presolve::Witness;
use crate::engine::native::solution::Rejection;
use crate::engine::objective::Window;
use crate::engine::tolerance::{LEAST_GAP, PRODUCT_ROUNDING};
use crate::front::Pair;
use crate::lp::Solved;

/// Bounds can tighten each other for ever, so after this many rounds the work counts as a new node.
const MOST_ROUNDS: usize = 20;
/// A branch that moves its column by less says nothing about its pseudo-cost.
const LEAST_TELLING_DISTANCE: f64 = 1e-3;

enum Visit {
    /// The node has become its first child, and may have left a second one waiting.
    Descended,
    /// By this part.
    Pruned(&'static str),
    Ended(Ending),
}

const OUT_OF_BOUNDS: Visit = Visit::Pruned("pruning by the local upper bounds");

/// One for each saved state; none where another thread has taken it.
type Waiting = Vec<Option<Branch>>;

#[inline(always)]
pub fn explore(relaxation: &mut impl Relaxation, root: Branch, search: &mut Search, meter: &mut Meter) -> Ending {
    let mut waiting = Waiting::with_capacity(32);
    let (mut next, mut ending) = (root, Ending::Exhausted);
    // A gift copies what is known of each column, so the tree first does a few times that work.
    let gift_price = 100 * search.point.len() as u64;
    let mut next_gift = meter.work + gift_price;
    let (has_witnesses, ties) = (!search.checker.problem.witnesses.is_empty(), Ties::new(search));
    loop {
        if meter.is_due() {
            if let Some(ending) = search.attend(meter) {
                return ending;
            } else if meter.work >= next_gift && meter.control.has_idle_thread() {
                let oldest = (1..=waiting.len()).rev().zip(&mut waiting).find(|(_, branch)| branch.is_some());
                if let Some((age, branch)) = oldest
                    && branch.take_if(|branch| relaxation.give_away(age, branch, search, meter)).is_some()
                {
                    next_gift = meter.work + gift_price;
                }
            }
        }
        let before =
            has_witnesses.then(|| (witness::held_by(relaxation, &next, search), next.node.clone(), waiting.len()));
        let visit = visit(relaxation, &mut next, &mut waiting, &ties, search, meter);
        if let Some((held, node, depth)) = before {
            follow_witnesses(&held, &node, &visit, (&next, &waiting[depth..]), relaxation, search);
        }
        match visit {
            Visit::Descended => continue,
            Visit::Pruned(_) => {}
            Visit::Ended(closed) if closed > Ending::Doubt => return closed,
            Visit::Ended(closed) => ending = ending.max(closed),
        }
        next = loop {
            let Some(branch) = waiting.pop() else { return ending };
            if branch.as_ref().is_some_and(|branch| relaxation.postpone(branch, search, meter)) {
                continue;
            }
            relaxation.restore();
            if let Some(branch) = branch {
                break branch;
            }
        };
    }
}

#[cold]
fn follow_witnesses(
    held: &[&Witness],
    before: &Node,
    visit: &Visit,
    (first, others): (&Branch, &[Option<Branch>]),
    relaxation: &impl Relaxation,
    search: &Search,
) {
    let children: Vec<&Node> = others.iter().flatten().chain([first]).map(|child| &child.node).collect();
    match visit {
        Visit::Descended => witness::follow(held, before, Ok(&children), relaxation, search),
        Visit::Pruned(reason) => witness::follow(held, before, Err(reason), relaxation, search),
        Visit::Ended(_) => {}
    }
}

/// The relaxation's cost above which the node is of no use. None if its bound is there already.
#[inline(always)]
fn cutoff(node: &mut Node, search: &Search) -> Option<f64> {
    let bound = node.bound - PRODUCT_ROUNDING * (node.bound.abs() + node.cost_map.base.abs());
    let score = search.goal.narrow(&mut node.window, if bound > search.floor { bound } else { search.floor })?;
    let score = if score < search.level { score } else { search.level };
    (score >= bound).then(|| node.cost_map.greatest_cost(score))
}

/// How much more than its bound a node may cost.
#[inline(always)]
fn gap(cutoff: f64, bound: f64) -> f64 {
    if cutoff - bound < LEAST_GAP { LEAST_GAP } else { cutoff - bound }
}

/// Lowers the limits on the first `count` objectives. True if that cuts off the point.
#[inline(always)]
fn limit(relaxation: &mut impl Relaxation, count: usize, limit: impl Fn(usize) -> f64, search: &Search) -> bool {
    let mut is_cut_off = false;
    for k in 0..count {
        is_cut_off |= relaxation.limit(k, search.axes[k].row_limit(limit(k)));
    }
    is_cut_off
}

/// The first two objectives at the relaxation's point.
#[inline(always)]
fn planar_outcome(relaxation: &impl Relaxation, search: &Search) -> Pair {
    [search.axes[0].value(relaxation.objective_row(0)), search.axes[1].value(relaxation.objective_row(1))]
}

#[inline(always)]
fn visit<R: Relaxation>(
    relaxation: &mut R,
    branch: &mut Branch,
    waiting: &mut Waiting,
    ties: &Ties,
    search: &mut Search,
    meter: &mut Meter,
) -> Visit {
    let node = &mut branch.node;
    let Some(mut most) = cutoff(node, search) else { return OUT_OF_BOUNDS };
    meter.count_node();
    match &branch.step {
        Step::Reweigh
            if relaxation.reweigh(&search.axes.costs(&node.window.weights, &node.cost_map), meter)
                != Solved::Optimal =>
        {
            return branch_blindly(relaxation, branch, waiting, None, search, meter);
        }
        Step::Restrict { branching, up, .. } if !relaxation.restrict(branching, *up) => return Visit::Pruned(R::NAME),
        _ => {}
    }
    limit(relaxation, 2, |k| node.window.limit[k], search);
    let mut may_repeat = true;
    for round in 0..MOST_ROUNDS {
        let (solved, cost) = relaxation.solve(most, meter);
        if let (0, Step::Restrict { branching, up, parent_cost }) = (round, &branch.step) {
            let distance = branching.distance(*up);
            if distance > LEAST_TELLING_DISTANCE && distance < 1.0 - LEAST_TELLING_DISTANCE {
                let reached = if solved == Solved::Optimal { cost } else { most };
                search.pseudo.learn(branching.column, *up, (reached - parent_cost) / distance);
            }
        }
        let node = &mut branch.node;
        match solved {
            Solved::Optimal => node.bound = node.bound.max(node.cost_map.score(cost)),
            Solved::Excluded => return Visit::Pruned(R::NAME),
            Solved::Stopped => return Visit::Ended(Ending::Stopped),
            Solved::Doubt | Solved::Unbounded => {
                return branch_blindly(relaxation, branch, waiting, None, search, meter);
            }
        }
        let is_open = search.goal.after_solve(
            &mut node.window,
            node.cost_map.least_score(cost),
            #[inline(always)]
            |outcome| relaxation.read_objectives(&node.cost_map, gap(most, cost), outcome),
            &mut meter.work,
        );
        let Some(now) = (if is_open { cutoff(node, search) } else { None }) else { return OUT_OF_BOUNDS };
        most = now;
        if limit(relaxation, search.axes.count(), |k| search.goal.limit(&node.window, k), search) {
            continue;
        }
        let choice = match relaxation.tighten(node, gap(most, cost), search, meter) {
            Some(choice) => choice,
            None => {
                if let Some(ending) = relaxation.delegate(node, search, meter) {
                    return Visit::Ended(ending);
                }
                let outcome = planar_outcome(relaxation, search);
                if let Some((left, right)) = search.goal.divide(&node.window, ties.at_worst(outcome)) {
                    return divide(relaxation, branch, waiting, left, right, search);
                }
                match ties.judge(outcome, &mut may_repeat, relaxation, node, search, meter) {
                    Some(TieCheck::Chosen(choice)) => choice,
                    Some(TieCheck::SetAside(ending)) => return Visit::Ended(ending),
                    None => relaxation.choose(gap(most, cost), search, meter),
                }
            }
        };
        match choice {
            Choice::Pruned => return Visit::Pruned(R::NAME),
            Choice::Changed => {}
            Choice::Branch(branching) => return open(relaxation, branch, waiting, branching, cost),
            Choice::Integral => {
                if search.goal.excludes_known(&mut node.window) {
                    continue;
                }
                let (outcome, version) = (planar_outcome(relaxation, search), search.goal.version());
                relaxation.write_point(search.point);
                let checked = search.checker.consider(search.point, Some(outcome), &mut search.goal, R::NAME, meter);
                if checked == Err(Rejection::Stopped) {
                    return Visit::Ended(Ending::Stopped);
                } else if search.must_pause(meter) {
                    return Visit::Ended(Ending::Paused);
                } else if search.goal.version() == version {
                    if search.checker.shared.problem.lazy.is_none() {
                        // Rounding broke a row or moved the outcome, or the relaxation cannot tell it from a known one.
                        return branch_blindly(relaxation, branch, waiting, Some(cost), search, meter);
                    } else if let Some(visit) = enforce_lazy_rows(relaxation, branch, waiting, cost, search, meter) {
                        return visit;
                    }
                }
            }
        }
    }
    branch.step = Step::Stay;
    Visit::Descended
}

/// Branches in objective space.
#[inline(always)]
fn divide(
    relaxation: &mut impl Relaxation,
    branch: &mut Branch,
    waiting: &mut Waiting,
    left: Window,
    right: Option<Window>,
    search: &Search,
) -> Visit {
    if let Some(right) = right {
        relaxation.save();
        waiting.push(Some(enter(&branch.node, right, search)));
    }
    *branch = enter(&branch.node, left, search);
    Visit::Descended
}

#[inline(always)]
fn enter(parent: &Node, window: Window, search: &Search) -> Branch {
    if window.weights == parent.window.weights {
        return Branch { node: Node { window, ..*parent }, step: Step::Stay };
    }
    debug_assert!(search.goal.reweighs());
    let cost_map = search.axes.cost_map(&window.weights);
    Branch { node: Node { window, cost_map, bound: f64::NEG_INFINITY, reach: parent.reach }, step: Step::Reweigh }
}

#[inline(always)]
fn open(
    relaxation: &mut impl Relaxation,
    branch: &mut Branch,
    waiting: &mut Waiting,
    branching: Branching,
    parent_cost: f64,
) -> Visit {
    let (node, up) = (&mut branch.node, branching.up_first);
    let Some(reach) = node.reach.checked_sub(u32::from(branching.is_wide)) else {
        return Visit::Ended(Ending::CutShort);
    };
    // A reduced cost of zero leaves a tiny penalty, which no relative margin would cover at a cutoff of exactly zero.
    let penalty = |up: bool| (branching.penalties[usize::from(up)] - LEAST_GAP).max(0.0);
    let bound = |up: bool| node.bound.max(node.cost_map.score(parent_cost + penalty(up)));
    relaxation.save();
    let second = Node { bound: bound(!up), reach, ..node.clone() };
    waiting.push(Some(Branch { node: second, step: Step::Restrict { branching, up: !up, parent_cost } }));
    (node.bound, node.reach) = (bound(up), reach);
    branch.step = Step::Restrict { branching, up, parent_cost };
    Visit::Descended
}

/// Gets rid of an integral point that gave nothing new, most likely because it breaks a lazy row. A relaxation that cannot take
/// the row branches on its columns instead. None if the node is to be solved again.
#[cold]
fn enforce_lazy_rows<R: Relaxation>(
    relaxation: &mut R,
    branch: &mut Branch,
    waiting: &mut Waiting,
    cost: f64,
    search: &mut Search,
    meter: &mut Meter,
) -> Option<Visit> {
    if let Some(choice) = relaxation.add_lazy_rows(search, meter) {
        return matches!(choice, Choice::Pruned).then_some(Visit::Pruned(part::LAZY_ROWS));
    }
    Some(match search.checker.columns_to_mend(search.point) {
        Some(columns) => match relaxation.any_branch(|j| columns.binary_search(&j).is_ok(), search) {
            Some(branching) => open(relaxation, branch, waiting, branching, cost),
            None => Visit::Pruned(part::LAZY_ROWS),
        },
        None => match relaxation.set_aside(&branch.node, search) {
            Some(ending) => Visit::Ended(ending),
            None => branch_blindly(relaxation, branch, waiting, Some(cost), search, meter),
        },
    })
}

/// Goes on where the relaxation gives no lead, down to single assignments, which are checked exactly.
/// `cost` is none if the relaxation could not be solved.
#[cold]
fn branch_blindly<R: Relaxation>(
    relaxation: &mut R,
    branch: &mut Branch,
    waiting: &mut Waiting,
    cost: Option<f64>,
    search: &mut Search,
    meter: &mut Meter,
) -> Visit {
    if let Some(ending) = if cost.is_none() { relaxation.set_aside(&branch.node, search) } else { None } {
        return Visit::Ended(ending);
    } else if let Some(branching) = relaxation.any_branch(|_| true, search) {
        return open(relaxation, branch, waiting, branching, cost.unwrap_or(f64::NEG_INFINITY));
    }
    relaxation.write_point(search.point);
    match search.checker.settle(search.point, &mut search.goal, R::NAME, meter) {
        Ok(()) | Err(Rejection::Infeasible) => Visit::Pruned(part::SOLUTION_CHECK),
        Err(Rejection::Doubt) => Visit::Ended(Ending::Doubt),
        Err(Rejection::Stopped) => Visit::Ended(Ending::Stopped),
    }
}
