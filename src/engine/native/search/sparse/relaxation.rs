//! The steps at a sparse node.

use super::tree_cuts::drop_idle_cuts;
use super::{Sparse, Style, Tools, Turn};
use crate::engine::meter::Meter;
use crate::engine::native::branching::{Branching, Selection, choose_by_reliability};
use crate::engine::native::cuts::Enforced;
use crate::engine::native::domain::Reason;
use crate::engine::native::heuristics::Host;
use crate::engine::native::part;
use crate::engine::native::relaxation::{CostMap, NodeLp, SavedStates};
use crate::engine::native::tree::{Branch, Choice, Ending, Node, Relaxation, Search, Step, explore};
use crate::engine::objective::RelaxedOutcome;
use crate::lp::Solved;

impl Sparse<'_, '_> {
    /// One copy of the loop serves all its callers.
    #[inline(never)]
    pub(super) fn explore(&mut self, root: Branch, search: &mut Search, meter: &mut Meter) -> Ending {
        explore(self, root, search, meter)
    }

    fn is_integral(&self) -> bool {
        self.node.fractional_columns().next().is_none()
    }

    /// At the root of a short search, propagation seldom repays its cost. The first branch catches up.
    fn skips_propagation(&self) -> bool {
        self.node.depth() == 1 && !self.tree.style.is_long
    }
}

impl<'t> Host<'t> for Sparse<'t, '_> {
    fn node_lp(&mut self) -> &mut NodeLp<'t> {
        &mut self.node
    }

    fn search_sub_mip(&mut self, node: &Node, search: &mut Search, meter: &mut Meter) -> bool {
        (self.search_apart)(self.node.domain, search, meter).unwrap_or_else(|| {
            self.nesting += 1;
            let ending = self.explore(Branch { node: node.clone(), step: Step::Stay }, search, meter);
            self.nesting -= 1;
            ending == Ending::Exhausted
        })
    }
}

impl Relaxation for Sparse<'_, '_> {
    const NAME: &'static str = part::NODE_LP;

    fn set_aside(&mut self, _: &Node, _: &Search) -> Option<Ending> {
        None
    }

    fn solve(&mut self, cutoff: f64, meter: &mut Meter) -> (Solved, f64) {
        self.node.set_cutoff(cutoff);
        let has_branched = std::mem::take(&mut self.has_branched);
        if (has_branched || !self.skips_propagation()) && self.node.propagate(meter).is_err() {
            return (Solved::Excluded, f64::INFINITY);
        }
        let (began, start) = (meter.begin(), meter.work);
        let solved = self.node.solve(cutoff, u64::MAX, meter);
        if has_branched {
            self.handover.note_sparse(meter.work - start + 30 * self.node.lp.simplex.statuses().len() as u64);
        }
        meter.end(part::NODE_LP, began, usize::from(solved == Solved::Excluded));
        self.cuts.cut_loop.keep_binding(self.node.lp);
        (solved, self.node.lp.simplex.bound())
    }

    fn reweigh(&mut self, costs: &[f64], _: &mut Meter) -> Solved {
        self.node.set_costs(costs);
        Solved::Optimal
    }

    fn limit(&mut self, k: usize, limit: f64) -> bool {
        self.node.limit(k, limit)
    }

    fn objective_row(&self, k: usize) -> f64 {
        self.node.lp.simplex.values()[self.node.lp.objective(k)]
    }

    fn objective_limit(&self, k: usize) -> f64 {
        self.node.lp.simplex.upper()[self.node.lp.objective(k)]
    }

    fn drop_cuts(&mut self) -> bool {
        let before = self.node.lp.cut_count();
        self.node.lp.remove_cuts(|cut, _| cut.lazy_row.is_none());
        self.node.lp.cut_count() < before
    }

    fn least_objective_row(&mut self, k: usize, point: &mut [f64], meter: &mut Meter) -> f64 {
        self.node.least_objective_row(k, point, meter)
    }

    fn read_objectives(&mut self, cost_map: &CostMap, _: f64, outcome: &mut RelaxedOutcome) {
        self.node.lp.read_objectives(cost_map, outcome);
    }

    fn tighten(&mut self, node: &Node, gap: f64, search: &mut Search, meter: &mut Meter) -> Option<Choice> {
        if let Some(choice) = self.add_lazy_rows(search, meter) {
            return Some(choice);
        } else if self.node.fix_by_reduced_costs(gap, meter).is_err() {
            return Some(Choice::Pruned);
        }
        let is_cut_off = self.node.sync();
        if (is_cut_off || !self.skips_propagation()) && self.node.propagate(meter).is_err() {
            return Some(Choice::Pruned);
        } else if self.node.sync() || is_cut_off {
            return Some(Choice::Changed);
        }
        let is_due = self.are_heuristics_due && self.nesting == 0 && !self.is_integral();
        self.are_heuristics_due &= !is_due;
        let (heuristics, effort) = (&self.tree.resources.heuristics, self.tree.style.heuristic_effort);
        let runs_each = self.tree.style.heuristics == Turn::Each;
        (is_due && heuristics.run(self, node, effort, runs_each, search, meter)).then_some(Choice::Changed)
    }

    fn add_lazy_rows(&mut self, search: &Search, meter: &mut Meter) -> Option<Choice> {
        search.checker.shared.problem.lazy?;
        let point = (self.is_integral(), self.nesting == 0);
        match self.cuts.cut_loop.lazy.separate(self.node.lp, point, search.checker, meter) {
            Enforced::Nothing => None,
            Enforced::Added => Some(Choice::Changed),
            Enforced::Infeasible => Some(Choice::Pruned),
        }
    }

    fn delegate(&mut self, node: &Node, search: &mut Search, meter: &mut Meter) -> Option<Ending> {
        let Style { heuristics, is_long, .. } = self.tree.style;
        match self.is_integral() {
            false if heuristics != Turn::InTree && self.nesting == 0 => Some(Ending::Paused),
            // Taking the point will most likely end the node.
            true if !search.goal.reweighs() && (is_long || search.goal.wants_one()) => None,
            _ => self.finish_densely(node, search, meter),
        }
    }

    fn choose(&mut self, gap: f64, search: &mut Search, meter: &mut Meter) -> Choice {
        let has_cuts = self.tree.style.has_cuts && self.nesting == 0;
        if has_cuts && !self.is_integral() && self.cuts.separate(self.node.lp, search.checker, meter) {
            return Choice::Changed;
        }
        match choose_by_reliability(&mut self.node, gap, search.pseudo, meter) {
            Some(Selection::Branch(branching)) => {
                if has_cuts {
                    drop_idle_cuts(self.node.lp);
                }
                Choice::Branch(branching)
            }
            Some(Selection::Narrowed) => Choice::Changed,
            Some(Selection::Pruned) => Choice::Pruned,
            None => Choice::Integral,
        }
    }

    fn any_branch(&self, is_eligible: impl Fn(usize) -> bool, search: &Search) -> Option<Branching> {
        let (domain, values) = (&self.node.domain, self.node.lp.simplex.values());
        let candidates = (0..self.node.lp.integers)
            .filter(|&j| is_eligible(j))
            .map(|j| (j, j, [domain.lower(j), values[j], domain.upper(j)]));
        Branching::blind(candidates, &search.checker.problem.mip)
    }

    fn write_point(&self, point: &mut [f64]) {
        self.node.write_point(point);
    }

    fn save(&mut self) {
        self.node.save();
    }

    fn restore(&mut self) {
        self.node.restore();
    }

    fn postpone(&mut self, branch: &Branch, search: &Search, meter: &Meter) -> bool {
        let is_far = |ceiling: f64| {
            branch.node.bound > search.floor + meter.control.tuning.plunge_share * (ceiling - search.floor)
        };
        let is_postponed = self.tree.style.has_queue
            && self.nesting == 0
            && search.ceiling(&branch.node).is_some_and(|ceiling| self.branches_left == 0 || is_far(ceiling))
            && self.tree.queue.has_room();
        if is_postponed {
            self.enqueue(1, branch);
            self.node.rewind_bounds();
            self.node.discard();
        }
        is_postponed
    }

    fn restrict(&mut self, branching: &Branching, up: bool) -> bool {
        self.has_branched = true;
        self.branches_left = self.branches_left.saturating_sub(1);
        self.cuts.note_branch();
        self.node.domain.tighten(branching.bound(up), Reason::Branching).is_ok()
    }

    fn give_away(&mut self, age: usize, branch: &Branch, search: &Search, meter: &Meter) -> bool {
        // Another thread would not know to keep an undecided node away from the tableau that failed on it.
        let Some(give) = self.giver.filter(|_| self.nesting == 0) else { return false };
        self.enqueue(age, branch);
        let ((lp, domain), cut_loop) = (self.node.copy_root(), self.cuts.cut_loop.clone());
        let (handover, search_apart) = (*self.handover, self.search_apart);
        let tools = Tools { domain, cut_loop, handover, states: SavedStates::default(), search_apart };
        give((lp, tools), branch, search, meter);
        true
    }

    fn excluded_by(&self, values: &[f64], _: &Search) -> Option<&'static str> {
        let on_integers =
            self.node.domain.trail().iter().filter(|change| change.bound.signed.column() < self.node.lp.integers);
        let mut broken = on_integers.filter(|change| !change.bound.admits(values[change.bound.signed.column()]));
        broken.next().map(|change| change.reason.name())
    }
}
