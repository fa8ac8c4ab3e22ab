//! Finishing a sparse node on the dense tableau.

use super::{Resources, Sparse};
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Bound, Reason};
use crate::engine::native::part;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::native::subtree::{UndecidedNode, load_tableau, search_dense};
use crate::engine::native::tree::{Branch, Ending, Node, Search, Step};

/// Searches, one inside the other, after which no more tableaux are tried.
const MOST_NESTING: usize = 3;
/// In a tree with a queue, a dense subtree that takes this many times its due is given up.
const MOST_OVERRUN: u64 = 10;

impl Sparse<'_, '_> {
    /// None if the node stays sparse.
    pub(super) fn finish_densely(&mut self, node: &Node, search: &mut Search, meter: &mut Meter) -> Option<Ending> {
        let is_bounded = self.tree.style.has_queue && self.nesting == 0;
        let ceiling = search.ceiling(node).unwrap_or(node.bound);
        let gap_share = (ceiling - node.bound) / (ceiling - self.tree.floor);
        let (iteration_work, start, nodes) = (self.node.lp.simplex.iteration_work(), meter.work, meter.nodes);
        let gap = node.cost_map.greatest_cost(ceiling.min(search.level)) - self.node.lp.simplex.bound();
        if (is_bounded && !self.handover.suits(gap_share)) || !self.load(gap.max(0.0), search, meter) {
            return None;
        }
        let (allowance, due) = (search.allowance, self.handover.subtree_work(iteration_work, &meter.control.tuning));
        if is_bounded {
            search.allowance = allowance.min(meter.work + MOST_OVERRUN * due);
        }
        self.node.write_point(search.point);
        let (root, Resources { spaces, rules, .. }) =
            (Branch { node: node.clone(), step: Step::Stay }, self.tree.resources);
        let mut ending = search_dense(self.space, spaces, self.node.lp, rules, root, search, meter);
        search.allowance = allowance;
        self.handover.note_dense(meter.nodes - nodes, meter.work - start);
        if is_bounded {
            self.handover.note_subtree(gap_share, (meter.work - start) as f64 / due as f64);
            if ending == Ending::Paused && !search.must_pause(meter) {
                ending = Ending::Abandoned;
            }
        }
        for undecided in std::mem::take(&mut self.space.undecided) {
            ending = if ending > Ending::Doubt { ending } else { ending.max(self.decide(undecided, search, meter)) };
        }
        (ending != Ending::Abandoned).then_some(ending)
    }

    fn load(&mut self, gap: f64, search: &Search, meter: &mut Meter) -> bool {
        let (most_cells, is_on) = (meter.control.tuning.tableau_cells, meter.control.is_on(part::TABLEAU));
        let lazy_rows = |lp: &LpRelaxation| self.cuts.cut_loop.lazy.tightest(lp, search.checker, meter);
        let fits = self.node.depth() >= self.dense_depth
            && self.nesting <= MOST_NESTING
            && self.node.lp.gates.is_empty()
            && is_on
            && load_tableau(self.node.lp, self.node.domain, gap, self.space, most_cells, lazy_rows);
        meter.work += if fits { 8 * self.space.tableau.size() as u64 } else { 0 };
        fits
    }

    /// Searches a node below this one that a tableau has failed on.
    fn decide(&mut self, undecided: UndecidedNode, search: &mut Search, meter: &mut Meter) -> Ending {
        let (depth, dense_depth) = (self.node.depth(), self.dense_depth);
        self.node.save();
        let bounds = undecided.bounds.into_iter().enumerate();
        let mut bounds = bounds.flat_map(|(j, [lower, upper])| [Bound::lower(j, lower), Bound::upper(j, upper)]);
        let mut ending = Ending::Exhausted;
        if bounds.try_for_each(|bound| self.node.domain.tighten(bound, Reason::Branching)).is_ok() {
            (self.dense_depth, self.nesting) = (depth + 2, self.nesting + 1);
            let step = if search.goal.reweighs() { Step::Reweigh } else { Step::Stay };
            ending = self.explore(Branch { node: undecided.node, step }, search, meter);
            (self.dense_depth, self.nesting) = (dense_depth, self.nesting - 1);
        }
        self.node.restore_to(depth);
        ending
    }
}
