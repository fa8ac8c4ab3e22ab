//! Follows the debug front's solutions through a node.

use super::context::Search;
use super::node::{Branch, Node, Step};
use super::relaxation::Relaxation;
use crate::engine::native::presolve::Witness;
use crate::front::Resolution;
use crate::front::general::Vector;

/// Its score, if the search must still find it and the node's window answers for it.
fn wanted_score(witness: &Witness, node: &Node, search: &Search) -> Option<f64> {
    let (outcome, axes) = (&witness.outcome, &search.axes);
    let worse = Vector::from_fn(axes.count(), |k| axes[k].resolution.surely_worse(outcome[k]));
    let score = search.goal.score_if_wanted(&node.window, outcome, &worse);
    score.filter(|&score| score <= search.level && search.goal.narrow(&mut node.window.clone(), score).is_some())
}

/// The witnesses that a visit to `branch` must keep.
#[cold]
pub fn held_by<'a>(relaxation: &impl Relaxation, branch: &Branch, search: &Search<'a, '_>) -> Vec<&'a Witness> {
    let is_held = |witness: &&Witness| {
        let is_on_this_side = match &branch.step {
            Step::Restrict { branching, up, .. } => branching.bound(*up).admits(witness.values[branching.column]),
            Step::Stay | Step::Reweigh => true,
        };
        is_on_this_side
            && wanted_score(witness, &branch.node, search).is_some()
            && relaxation.excluded_by(&witness.values, search).is_none()
    };
    search.checker.problem.witnesses.iter().filter(is_held).collect()
}

/// After a visit to `before`, which left these `children`, or else was pruned for this reason.
#[cold]
pub fn follow(
    held: &[&Witness],
    before: &Node,
    children: Result<&[&Node], &'static str>,
    relaxation: &impl Relaxation,
    search: &Search,
) {
    for witness in held {
        let culprit = relaxation.excluded_by(&witness.values, search).or(match children {
            Ok(children) if children.iter().any(|child| wanted_score(witness, child, search).is_some()) => None,
            // So near to the edge of a window, it belongs to either.
            Ok(_) if (0..search.axes.count()).any(|k| search.axes[k].resolution != Resolution::Step) => None,
            Ok(_) => Some("branching in objective space"),
            Err(reason) => Some(reason),
        });
        // This is asked last, since another thread may find the outcome at any time.
        let culprit = culprit.filter(|_| wanted_score(witness, before, search).is_some());
        if let Some((front, culprit)) = search.checker.shared.debug_front.as_ref().zip(culprit) {
            front.blame(culprit, witness.outcome);
        }
    }
}
