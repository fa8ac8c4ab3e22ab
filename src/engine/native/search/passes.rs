//! The trees of one search, from a solved root.
//!
//! While nodes are cheap and cuts do not pay, they are depth-first passes under a rising cutoff, mostly on the dense
//! tableau. A sweep keeps to those even with cuts, if the tableau has proved quick. Otherwise there is one tree with a node queue.

use super::cutoff_schedule::CutoffSchedule;
use super::restarts::Restarts;
use super::root::RootSolver;
use super::sparse::{Resources, Style, Tools, Turn, search_sparse};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::tree::{Ending, Node, Search, has_risen};
use crate::engine::objective::Scalarisation;
use crate::engine::sync::lock;
use crate::lp::Solved;

#[derive(Clone, Copy)]
pub struct Task {
    pub scalarisation: Scalarisation,
    /// Every wanted outcome is known to score at least this.
    pub floor: f64,
    /// The meter's work at which to pause.
    pub allowance: u64,
    /// Whether to go straight for solutions, with no passes or cuts.
    pub is_dive: bool,
}

pub struct Passes<'p, 'a> {
    pub roots: &'p mut RootSolver<'a>,
    pub tools: &'p mut Tools<'a>,
    pub resources: &'p Resources,
    pub root: Node,
    pub schedule: CutoffSchedule,
    pub task: &'p Task,
}

impl Passes<'_, '_> {
    pub fn run(&mut self, search: &mut Search, meter: &mut Meter, raise: &mut dyn FnMut(f64)) -> Ending {
        let (began, experience) = (meter.work, *lock(&self.roots.cache.experience));
        let mut restarts = Restarts::new(&self.roots.lp, self.root.cost_map, experience, meter);
        if self.task.is_dive {
            return self.dive(search, meter);
        } else if self.is_wide(meter) {
            restarts.due = u64::MAX;
        }
        let ending = self.run_trees(&mut restarts, experience.tree_work, search, meter, raise);
        meter.is_on_plateau = false;
        if ending != Ending::Exhausted && search.floor > self.task.floor {
            raise(search.floor);
        }
        let ceiling = search.ceiling(&self.root);
        restarts.pass_on(&mut lock(&self.roots.cache.experience), meter.work - began, ceiling, meter);
        ending
    }

    /// Each heuristic once. While the run has no solution, a tree gets the rest of the allowance.
    fn dive(&mut self, search: &mut Search, meter: &mut Meter) -> Ending {
        let heuristic_effort = self.task.allowance.saturating_sub(meter.work) / 3;
        let style =
            Style { has_queue: false, has_cuts: false, is_long: true, heuristic_effort, heuristics: Turn::Each };
        match self.search(style, f64::INFINITY, u64::MAX, search, meter) {
            Ending::Paused if !search.checker.shared.has_solution() => self.search(
                Style { heuristics: Turn::InTree, heuristic_effort: 0, ..style },
                f64::INFINITY,
                u64::MAX,
                search,
                meter,
            ),
            ending => ending,
        }
    }

    /// Such a problem is best left to passes, whose reduced costs fix nearly all of it. Anything else reads every column.
    fn is_wide(&self, meter: &Meter) -> bool {
        let lp = &self.roots.lp;
        lp.integers > meter.control.tuning.wide_problem * lp.first_cut() && meter.control.is_on(part::TABLEAU)
    }

    /// Whether it looks for one solution, where branching will hardly move the bound.
    fn is_degenerate(&self, search: &Search) -> bool {
        search.goal.wants_one() && self.roots.is_dual_degenerate()
    }

    /// `usual_work` is that of recent searches.
    fn run_trees(
        &mut self,
        restarts: &mut Restarts,
        usual_work: u64,
        search: &mut Search,
        meter: &mut Meter,
        raise: &mut dyn FnMut(f64),
    ) -> Ending {
        let (tuning, began, first_node) = (&meter.control.tuning, meter.work, meter.nodes);
        let mut review = if self.is_wide(meter) { u64::MAX } else { began + tuning.work_before_queue };
        let (mut last_floor, mut has_expensive_nodes) = (None, false);
        self.expect_restart(restarts, search, meter);
        loop {
            // A floor holds only under the root's weights.
            search.floor =
                if search.goal.reweighs() { f64::NEG_INFINITY } else { search.floor.max(self.schedule.floor) };
            if search.goal.narrow(&mut self.root.window.clone(), search.floor).is_none() {
                return Ending::Exhausted;
            } else if meter.work >= restarts.due {
                let is_on_plateau =
                    last_floor.is_some_and(|last| !has_risen(last, search.floor)) && self.is_degenerate(search);
                let (goal, window) = (&mut search.goal, &self.root.window);
                let ceiling = &mut || {
                    goal.update(None);
                    goal.narrow(&mut window.clone(), search.floor).unwrap_or(f64::NEG_INFINITY)
                };
                match restarts.add_cuts(
                    self.roots,
                    &mut self.tools.cut_loop,
                    ceiling,
                    is_on_plateau,
                    search.checker,
                    meter,
                ) {
                    (Solved::Excluded, _) => return Ending::Exhausted,
                    (Solved::Stopped, _) => return Ending::Stopped,
                    (_, bound) => self.schedule.raise(bound),
                }
                self.expect_restart(restarts, search, meter);
                continue;
            } else if meter.work >= review {
                (has_expensive_nodes, review) =
                    (meter.work - began > tuning.expensive_node * (meter.nodes - first_node), u64::MAX);
            }
            let expected = if self.is_wide(meter) { 0 } else { usual_work.max(meter.work - began) };
            // Passes meet a sweep's outcomes from the best on. A queue would give the tableau the whole gap, and so poor ones first.
            let suits_passes = !search.goal.wants_one() && self.tools.handover.has_quick_tableau(tuning);
            let wants_queue = has_expensive_nodes || (restarts.has_cuts && !suits_passes);
            let style = style(restarts, expected, wants_queue, search, meter);
            let pause = if style.has_queue || self.tools.handover.has_cheap_nodes(tuning) {
                restarts.due
            } else {
                restarts.due.min(review)
            };
            search.plateau = (style.is_long && self.is_degenerate(search)).then_some(search.floor);
            if let Some(ending) = self.run_heuristics(style, search, meter) {
                return ending;
            }
            search.ceiling(&self.root).into_iter().for_each(|ceiling| restarts.reconsider(ceiling, meter));
            if meter.work >= restarts.due {
                continue;
            }
            last_floor = Some(search.floor);
            if let Some(ending) = self.run_pass(style, pause, search, meter, raise) {
                return ending;
            }
        }
    }

    /// From a solved root. A new presolve loses the cuts, which costs more than it gains once they are dense.
    fn expect_restart(&self, restarts: &Restarts, search: &mut Search, meter: &Meter) {
        let ceiling = || match restarts.has_dense_cuts {
            true => f64::NEG_INFINITY,
            false => self.root.cost_map.score(self.roots.restart_cutoff()),
        };
        search.goal.expect_restart(ceiling, &meter.control.tuning);
    }

    /// For as long as they succeed. None if the search goes on.
    fn run_heuristics(&mut self, style: Style, search: &mut Search, meter: &mut Meter) -> Option<Ending> {
        let mut version = None;
        while style.heuristic_effort > 0 && version.replace(search.goal.version()) != Some(search.goal.version()) {
            match self.search(
                Style { heuristics: Turn::Due, has_queue: false, ..style },
                f64::INFINITY,
                u64::MAX,
                search,
                meter,
            ) {
                Ending::Paused if !search.must_pause(meter) => {}
                Ending::CutShort | Ending::Doubt => {}
                ending => return Some(ending),
            }
        }
        None
    }

    /// One tree, which stops when the meter reaches `pause`. None if the search goes on.
    fn run_pass(
        &mut self,
        style: Style,
        pause: u64,
        search: &mut Search,
        meter: &mut Meter,
        raise: &mut dyn FnMut(f64),
    ) -> Option<Ending> {
        let Some(ceiling) = search.goal.narrow(&mut self.root.window.clone(), search.floor) else {
            return Some(Ending::Exhausted);
        };
        let level = if style.has_queue { f64::INFINITY } else { self.schedule.level(ceiling) };
        match self.search(style, level, pause, search, meter) {
            Ending::CutShort => self.root.reach = self.root.reach.saturating_mul(2),
            Ending::Paused if meter.work >= pause && !search.must_pause(meter) => {}
            Ending::Exhausted if level < f64::INFINITY => {
                self.schedule.climb(level);
                raise(level);
            }
            ending => return Some(ending),
        }
        None
    }

    fn search(&mut self, style: Style, level: f64, allowance: u64, search: &mut Search, meter: &mut Meter) -> Ending {
        (search.level, search.allowance) = (level, allowance.min(self.task.allowance));
        let ending =
            search_sparse(&mut self.roots.lp, self.tools, self.root.clone(), style, self.resources, search, meter);
        search.allowance = self.task.allowance;
        ending
    }
}

/// For a search that is expected to take this much work.
fn style(restarts: &Restarts, expected: u64, wants_queue: bool, search: &Search, meter: &Meter) -> Style {
    let (control, is_long) = (meter.control, restarts.work.is_some() || expected > meter.control.tuning.long_search);
    let effort = control.tuning.heuristic_share * restarts.patience.clamp(expected, 4 * expected) as f64;
    Style {
        has_queue: wants_queue && control.is_on(part::NODE_QUEUE) && !search.goal.reweighs(),
        has_cuts: restarts.has_cuts && control.is_on(part::TREE_CUTS),
        is_long,
        heuristic_effort: if is_long && control.is_on(part::HEURISTICS) { effort as u64 } else { 0 },
        heuristics: Turn::InTree,
    }
}
