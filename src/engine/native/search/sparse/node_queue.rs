//! The open nodes of a sparse tree, least bound first, which all its threads share.

use std::collections::BTreeMap;
use std::sync::Mutex;

use crate::engine::native::relaxation::Path;
use crate::engine::native::tree::{Branch, Ending};
use crate::engine::sync::lock;
use crate::front::Key;

/// Beyond this, no more nodes are put off, and the search is depth first.
const MOST_BYTES: usize = 64 << 20;

/// A branch, and the way from the root to its parent.
pub struct OpenNode {
    pub branch: Branch,
    pub path: Path,
}

impl OpenNode {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.path.changes[..]) + self.path.basis.bytes()
    }
}

#[derive(Default)]
pub struct NodeQueue(Mutex<State>);

#[derive(Default)]
struct State {
    /// Among equal bounds, the newest first.
    nodes: BTreeMap<(Key, i64), OpenNode>,
    pushed: i64,
    bytes: usize,
    /// The bounds of the nodes that are being searched, or that could not be.
    unfinished: Vec<f64>,
}

impl NodeQueue {
    pub fn push(&self, node: OpenNode) {
        let state = &mut *lock(&self.0);
        (state.pushed, state.bytes) = (state.pushed + 1, state.bytes + node.bytes());
        state.nodes.insert((Key::new(node.branch.node.bound), -state.pushed), node);
    }

    /// Its bound counts towards the floor until it is finished.
    pub fn pop(&self) -> Option<OpenNode> {
        let state = &mut *lock(&self.0);
        let (_, node) = state.nodes.pop_first()?;
        state.bytes -= node.bytes();
        state.unfinished.push(node.branch.node.bound);
        Some(node)
    }

    pub fn start(&self, bound: f64) {
        lock(&self.0).unfinished.push(bound);
    }

    /// A node that was not searched to the end keeps holding the floor down.
    pub fn finish(&self, bound: f64, ending: Ending) {
        let unfinished = &mut lock(&self.0).unfinished;
        if let Some(at) = unfinished.iter().position(|&other| other == bound).filter(|_| ending == Ending::Exhausted) {
            unfinished.swap_remove(at);
        }
    }

    /// The least bound of any node that is still open.
    pub fn floor(&self) -> f64 {
        let state = lock(&self.0);
        let queued = state.nodes.values().next().map(|node| node.branch.node.bound);
        state.unfinished.iter().copied().chain(queued).fold(f64::INFINITY, f64::min)
    }

    pub fn has_room(&self) -> bool {
        lock(&self.0).bytes < MOST_BYTES
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::tree::{Node, Step};
    use crate::engine::objective::Window;

    #[test]
    fn the_floor_is_the_least_bound_that_is_not_finished() {
        let queue = NodeQueue::default();
        for bound in [5.0, 3.0, 4.0] {
            let node = Node { window: Window::new([0.0; 2], [1.0; 2]), cost_map: Default::default(), bound, reach: 0 };
            let branch = Branch { node, step: Step::Stay };
            queue.push(OpenNode { branch, path: Path::default() });
        }
        let floors = [Ending::Exhausted, Ending::Doubt, Ending::Exhausted].map(|ending| {
            let bound = queue.pop().unwrap().branch.node.bound;
            let during = queue.floor();
            queue.finish(bound, ending);
            [bound, during, queue.floor()]
        });
        assert_eq!(floors, [[3.0, 3.0, 4.0], [4.0, 4.0, 4.0], [5.0, 4.0, 4.0]]);
    }
}
