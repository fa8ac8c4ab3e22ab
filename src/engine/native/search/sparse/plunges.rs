//! Plunges from the root, and then from each node of the queue.

use super::node_queue::{NodeQueue, OpenNode};
use super::tree_cuts::{TreeCuts, drop_idle_cuts};
use super::{Part, Resources, Sparse, Style, Tools, Tree, Turn};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::relaxation::{LpRelaxation, NodeLp};
use crate::engine::native::tree::{Branch, Ending, Giver, Node, Search, Step, share};
use crate::engine::tolerance::PRODUCT_ROUNDING;

/// After this many branches a plunge ends at its next leaf. The nodes that it has left waiting would hold the floor down.
const LONGEST_PLUNGE: u64 = 30;

/// Searches from a solved root. Its bounds, costs and basis are put back afterwards, and the search's floor is raised to
/// the least bound that is left.
pub fn search_sparse(
    lp: &mut LpRelaxation,
    tools: &mut Tools,
    root: Node,
    style: Style,
    resources: &Resources,
    search: &mut Search,
    meter: &mut Meter,
) -> Ending {
    let queue = &NodeQueue::default();
    let tree = Tree { resources, style, queue, floor: search.floor };
    let ending = share(
        search,
        meter,
        |giver, search, meter| tree.search((lp, tools), Some(root), giver, search, meter),
        &|(mut lp, mut tools), _, giver, search, meter| {
            tree.search((&mut lp, &mut tools), None, Some(giver), search, meter)
        },
    );
    if ending != Ending::Exhausted {
        tree.raise_floor(search);
    }
    ending
}

impl Tree<'_> {
    /// One thread's part.
    fn search<'a>(
        self,
        (lp, tools): (&mut LpRelaxation, &mut Tools<'a>),
        root: Option<Node>,
        giver: Option<Giver<Part<'a>>>,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Ending {
        let (began, Tools { domain, cut_loop, handover, states, search_apart }) = (meter.begin(), tools);
        let (cuts, mut node) = (TreeCuts::new(cut_loop, lp), NodeLp::new(lp, domain, states));
        // A conflict must name all that it rests on. It cannot name the cutoff under other weights than the root's, by which
        // reduced costs have fixed columns.
        // Nor can it name a closed gate.
        let can_name = !search.goal.reweighs() && node.lp.gates.is_empty();
        node.learns = self.style.is_long && can_name && meter.control.is_on(part::CONFLICTS);
        let ending = self.resources.spaces.lend(Default::default, |space| {
            let are_heuristics_due = self.style.heuristics != Turn::InTree;
            let mut sparse = Sparse {
                tree: self,
                node,
                cuts,
                handover,
                search_apart: *search_apart,
                space,
                giver,
                dense_depth: 0,
                nesting: 0,
                has_branched: false,
                are_heuristics_due,
                branches_left: LONGEST_PLUNGE,
            };
            sparse.work_through_queue(root, search, meter)
        });
        meter.end(part::TREE, began, usize::from(ending == Ending::Exhausted));
        ending
    }

    fn raise_floor(&self, search: &mut Search) {
        let floor = self.queue.floor().min(search.level);
        // Bounds under other weights do not compare.
        if floor.is_finite() && !search.goal.reweighs() {
            search.floor = search.floor.max(floor - 4.0 * PRODUCT_ROUNDING * floor.abs());
        }
    }
}

impl Sparse<'_, '_> {
    fn work_through_queue(&mut self, root: Option<Node>, search: &mut Search, meter: &mut Meter) -> Ending {
        let (queue, mut ending) = (self.tree.queue, Ending::Exhausted);
        if let Some(node) = root {
            queue.start(self.tree.floor);
            ending = self.explore(Branch { node, step: Step::Stay }, search, meter);
            queue.finish(self.tree.floor, ending);
        }
        while ending <= Ending::Doubt
            && let Some(open) = queue.pop()
        {
            self.tree.raise_floor(search);
            let (began, bound) = (meter.begin(), open.branch.node.bound);
            let is_open = search.ceiling(&open.branch.node).is_some() && self.go_to(&open, meter);
            meter.end(part::NODE_QUEUE, began, usize::from(is_open));
            let own = if is_open { self.explore(open.branch, search, meter) } else { Ending::Exhausted };
            queue.finish(bound, own);
            ending = ending.max(own);
        }
        ending
    }

    /// False if its bounds leave nothing.
    fn go_to(&mut self, open: &OpenNode, meter: &mut Meter) -> bool {
        meter.work += 40 * open.path.changes.len() as u64 + 4 * open.path.basis.statuses.len() as u64;
        let is_open = self.node.follow(&open.path);
        drop_idle_cuts(self.node.lp);
        self.cuts.note_plunge();
        self.branches_left = LONGEST_PLUNGE;
        self.are_heuristics_due = self.tree.style.heuristic_effort > 0;
        is_open
    }

    /// Queues a saved state with its branch. The last one saved has `age` 1.
    pub(super) fn enqueue(&self, age: usize, branch: &Branch) {
        self.tree.queue.push(OpenNode { branch: branch.clone(), path: self.node.path_to_saved(age) });
    }
}
