//! One search: its root relaxation, and the choice of a tree from there.

use super::cutoff_schedule::CutoffSchedule;
use super::passes::{Passes, Task};
use super::prepared::{Prepared, Reduced};
use super::root::RootSolver;
use super::sparse::{Handover, Resources, Tools};
use crate::engine::answer::{End, OVERFLOW};
use crate::engine::meter::Meter;
use crate::engine::native::branching::PseudoCosts;
use crate::engine::native::cuts::{CutLoop, Emphasis, SEPARATORS};
use crate::engine::native::domain::{Domain, Infeasible};
use crate::engine::native::part;
use crate::engine::native::presolve::restrict;
use crate::engine::native::relaxation::{CostMap, Distance, LpRelaxation, NodeLp, SavedStates};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::subtree::ExclusionGraph;
use crate::engine::native::tree::{Ending, Node, Search};
use crate::engine::objective::{Completions, Goal, Limits, Scalarisation, Window};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::engine::tolerance::LEAST_GAP;
use crate::front::general::Vector;
use crate::front::{NO_LIMIT, Pair, WarmStart};
use crate::lp::{BasisStatus, Solved};

/// Beside shorter searches, a bound without a search is not worth a round of cuts.
const CUT_WORTHY_TREE: u64 = 100_000_000;
/// See [`Node::reach`].
const FIRST_REACH: u32 = 16;
/// The work after which the clique search gives way to the simplex for good, as it must among very many ties.
const CLIQUE_PATIENCE: u64 = 2_000_000_000;
/// A search, and the two kinds of interlude in it, nest this deep. No more may, since a caller's stack can be as small as 256 KB.
const MOST_NESTED: u32 = 3;

/// What one thread keeps from search to search.
pub struct Searcher<'a> {
    pub checker: SolutionChecker<'a>,
    /// For weighted sums, and once needed, for norms.
    roots: Vec<RootSolver<'a>>,
    prepared: &'a Prepared,
    resources: &'a Resources,
    tools: Tools<'a>,
    /// Of the last search.
    scalarisation: Option<Scalarisation>,
    exclusions: Option<&'a ExclusionGraph>,
    pseudo: PseudoCosts,
    point: Vec<f64>,
    is_warm: bool,
}

impl<'a> Searcher<'a> {
    /// None if the model is infeasible, or if the run stopped before its search.
    pub fn new(shared: &'a Shared<'a>, prepared: &'a Prepared, is_warm: bool) -> Option<Self> {
        let Reduced { problem, lp, resources, exclusions } = prepared.reduced.as_ref()?;
        let (mip, mut root) = (&problem.mip, RootSolver::new(lp.clone(), &prepared.caches[0]));
        root.jumps = shared.problem.has_many_objectives() && shared.problem.may_have_segments();
        Some(Self {
            checker: SolutionChecker::new(shared, problem),
            roots: vec![root],
            prepared,
            resources,
            tools: Tools {
                domain: Domain::new(mip),
                cut_loop: CutLoop::new(SEPARATORS, &prepared.pool),
                handover: Handover::default(),
                states: SavedStates::default(),
                search_apart,
            },
            scalarisation: None,
            // That search takes the rows for all that there is.
            exclusions: exclusions.as_ref().filter(|_| shared.problem.lazy.is_none()),
            pseudo: PseudoCosts::new(mip.integers),
            point: vec![0.0; mip.integers],
            is_warm,
        })
    }

    /// What [`Searcher::search`] comes to where there is no searcher. A stopped run stays stopped, so one that was stopped
    /// while it was set up never passes for infeasible.
    pub fn answer_without(meter: &Meter) -> (Option<End>, f64) {
        match meter.control.stopped() {
            Some(_) => (Some(End::Stopped), f64::NEG_INFINITY),
            None => (Some(End::Proved), f64::INFINITY),
        }
    }

    /// The least score in the relaxation of a weighted sum, with cuts if they pay, if that can be solved.
    pub fn relaxed_bound(&mut self, sum: &Scalarisation, limits: &Limits, meter: &mut Meter) -> Option<f64> {
        let roots = &mut self.roots[0];
        let (mut solved, cost_map) = roots.solve(sum, limits, self.is_warm, meter);
        solved = roots.add_lazy_rows(solved, &mut self.tools.cut_loop, &self.checker, meter);
        let experience = *lock(&roots.cache.experience);
        if solved == Solved::Optimal
            && experience.keeps_cuts
            && experience.tree_work > CUT_WORTHY_TREE
            && sum.weights.iter().filter(|&&weight| weight != 0.0).count() > 1
        {
            solved = roots
                .add_cuts(
                    &mut self.tools.cut_loop,
                    &mut || f64::INFINITY,
                    meter.work + experience.tree_work / 8,
                    Emphasis::Fast,
                    &self.checker,
                    meter,
                )
                .0;
            roots.remember(solved);
        }
        (solved == Solved::Optimal).then(|| cost_map.least_score(roots.lp.simplex.bound()))
    }

    /// The bounds on the model's integer columns that the root's reduced costs give for scores up to `ceiling`.
    pub fn bounds_under(&mut self, weights: Pair, ceiling: f64, meter: &mut Meter) -> Vec<(usize, [f64; 2])> {
        let (solved, cost_map) = self.roots[0].solve_without_limits(&(&Vector::from(&weights[..])).into(), meter);
        let gap = cost_map.greatest_cost(ceiling) - self.roots[0].lp.simplex.bound();
        let problem = self.checker.problem;
        let mut node = NodeLp::new(&mut self.roots[0].lp, &mut self.tools.domain, &mut self.tools.states);
        // If that leaves nothing, the bounds so far still hold for all that is wanted, and the next search proves the rest.
        if solved == Solved::Optimal && node.fix_by_reduced_costs(gap.max(LEAST_GAP), meter).is_ok() {
            node.propagate(meter).unwrap_or_default();
        }
        let bounds = |j: usize| (problem.origins[j], [node.domain.lower(j), node.domain.upper(j)]);
        (0..problem.count_columns().start).map(bounds).collect()
    }

    pub fn uses_cliques(&self, meter: &Meter) -> bool {
        self.exclusions.is_some() && self.roots[0].suits_cliques && meter.control.is_on(part::CLIQUE_SEARCH)
    }

    /// See [`Domain::estimate_leaves`].
    pub fn estimate_leaves(&mut self, most: f64, meter: &mut Meter) -> f64 {
        self.tools.domain.estimate_leaves(most, &mut fastrand::Rng::with_seed(meter.control.seed), &mut meter.work)
    }

    /// Trades LPs for completions with another checker of the run.
    pub fn swap_completions(&mut self, other: &mut SolutionChecker) {
        std::mem::swap(&mut self.checker.completions, &mut other.completions);
    }

    /// The root's LP for weighted sums.
    pub fn lp(&mut self) -> &mut LpRelaxation {
        &mut self.roots[0].lp
    }

    /// Solves that LP with no limits.
    pub fn solve_root(&mut self, weights: &Vector, meter: &mut Meter) -> (Solved, CostMap) {
        self.scalarisation = None;
        self.roots[0].solve(&weights.into(), &Limits::NONE, self.is_warm, meter)
    }

    /// The outcome of the last relaxation of a weighted sum.
    pub fn relaxed_outcome(&self) -> Vector {
        self.roots[0].lp.outcome()
    }

    /// Returns how it ended, none if it paused, and the score under which nothing wanted is left.
    pub fn search(
        &mut self,
        goal: Goal,
        task: &Task,
        meter: &mut Meter,
        raise: &mut dyn FnMut(f64),
    ) -> (Option<End>, f64) {
        let (mip, weights) = (&self.checker.problem.mip, task.scalarisation.weights);
        let mut window = Window::new(NO_LIMIT, [weights[0], weights[1]]);
        if !meter.poll() {
            return (Some(End::Stopped), task.floor);
        } else if goal.narrow(&mut window, task.floor).is_none() {
            return (Some(End::Proved), f64::INFINITY);
        }
        let has_norm = task.scalarisation.norm.is_some();
        if has_norm && self.roots.len() == 1 {
            self.roots.push(RootSolver::new(
                LpRelaxation::new(mip, &self.checker.shared.problem.all_resolutions, Distance::Norm),
                &self.prepared.caches[1],
            ));
        }
        if !self.is_warm {
            self.pseudo = PseudoCosts::new(mip.integers);
        }
        self.exchange_pseudo_costs(meter);
        if self.scalarisation.replace(task.scalarisation) != Some(task.scalarisation) {
            self.tools.domain.forget_conflicts_on_cost();
            self.pseudo.doubt();
        }
        let lp = &mut self.roots[usize::from(has_norm)].lp;
        lp.set_limits(&goal.root_limits(&window));
        meter.searches += 1;
        let result = match lp.narrow_to_limits(&mut self.tools.domain, meter) {
            Ok(()) => self.search_from_root(goal, window, task, meter, raise),
            Err(Infeasible) => (Some(End::Proved), f64::INFINITY),
        };
        meter.searches -= 1;
        self.roots[usize::from(has_norm)].lp.widen(&mut self.tools.domain);
        result
    }

    fn search_from_root(
        &mut self,
        goal: Goal,
        window: Window,
        task: &Task,
        meter: &mut Meter,
        raise: &mut dyn FnMut(f64),
    ) -> (Option<End>, f64) {
        let has_norm = task.scalarisation.norm.is_some();
        let uses_cliques = !has_norm && self.uses_cliques(meter);
        let roots = &mut self.roots[usize::from(has_norm)];
        let (solved, cost_map) = roots.solve(&task.scalarisation, &goal.root_limits(&window), self.is_warm, meter);
        let solved = roots.add_lazy_rows(solved, &mut self.tools.cut_loop, &self.checker, meter);
        match solved {
            Solved::Excluded => return (Some(End::Proved), f64::INFINITY),
            Solved::Unbounded => return (Some(End::Unbounded), f64::NEG_INFINITY),
            Solved::Stopped => return (Some(End::Stopped), task.floor),
            Solved::Optimal | Solved::Doubt => {}
        }
        let bound = cost_map.least_score(roots.lp.simplex.bound());
        let floor = task.floor.max(bound);
        let has_binding_limit = roots.lp.objectives().any(|row| roots.lp.simplex.statuses()[row] != BasisStatus::Basic);
        let exclusions = self.exclusions.filter(|_| uses_cliques && goal.is_led_by_score(&window, has_binding_limit));
        let (checker, pseudo, point, axes) = (&mut self.checker, &mut self.pseudo, &mut self.point, roots.lp.axes);
        let mut search = Search {
            goal,
            checker,
            pseudo,
            point,
            axes,
            level: f64::INFINITY,
            floor,
            allowance: task.allowance,
            plateau: None,
        };
        let mut ending = Ending::Paused;
        if let Some(exclusions) = exclusions {
            let began = meter.work;
            search.allowance = task.allowance.min(began + CLIQUE_PATIENCE);
            ending = exclusions.search(&window, &mut search, meter);
            roots.suits_cliques = meter.work <= began + CLIQUE_PATIENCE;
        }
        if exclusions.is_none() || !roots.suits_cliques {
            let has_passes = solved == Solved::Optimal
                && !task.is_dive
                && !search.goal.enumerates()
                && meter.control.is_on(part::CUTOFF_SCHEDULE)
                && !search.goal.reweighs();
            let height = roots
                .reduced_cost_rank(meter.control.tuning.first_pass_columns)
                .map(|cost| (cost * cost_map.unit).max(0.5 * (floor - bound)));
            let schedule = if has_passes {
                CutoffSchedule::new(floor, height)
            } else {
                CutoffSchedule::new(f64::NEG_INFINITY, None)
            };
            let root = Node { window, cost_map, bound: f64::NEG_INFINITY, reach: FIRST_REACH };
            let mut passes = Passes { roots, tools: &mut self.tools, resources: self.resources, root, schedule, task };
            ending = passes.run(&mut search, meter, raise);
        }
        let (overflowed, floor) = (search.checker.overflowed, search.floor);
        self.exchange_pseudo_costs(meter);
        match ending {
            _ if overflowed => (Some(End::Failed(OVERFLOW.into())), task.floor),
            Ending::Exhausted => (Some(End::Proved), f64::INFINITY),
            Ending::CutShort | Ending::Doubt | Ending::Abandoned => {
                (Some(End::Failed(doubt(self.checker.shared))), floor)
            }
            Ending::Paused => (None, floor),
            Ending::Stopped => (Some(End::Stopped), floor),
        }
    }

    fn exchange_pseudo_costs(&mut self, meter: &Meter) {
        if self.is_warm && meter.control.threads > 1 {
            let mut common = lock(&self.prepared.pseudo);
            let common = common.get_or_insert_with(|| self.pseudo.clone());
            common.absorb(&self.pseudo);
            self.pseudo.absorb(common);
        }
    }
}

/// Searches a heuristic's sub-MIP as a problem of its own. Its LP is then as small as what is left, and it gets its own cuts
/// and heuristics.
fn search_apart(domain: &Domain, search: &mut Search, meter: &mut Meter) -> Option<bool> {
    let (shared, problem) = (search.checker.shared, search.checker.problem);
    let Completions::Best(subproblem) = search.goal.completions() else { return None };
    if problem.mip.nonzeros() < meter.control.tuning.sub_mip_nonzeros || meter.searches >= MOST_NESTED {
        return None;
    }
    // Where most of the LP is left, the tree's own basis is worth more.
    let part = Some(restrict(problem, domain, &mut meter.work))
        .filter(|part| 2 * part.mip.nonzeros() < problem.mip.nonzeros())?;
    let prepared = Prepared::for_sub_mip(part, &WarmStart::default(), shared, meter);
    let scalarisation = (&subproblem.criterion).into();
    let task = Task { scalarisation, floor: f64::NEG_INFINITY, allowance: search.allowance, is_dive: false };
    let end = meter.without_interlude(|meter| {
        let (mut searcher, is_on_plateau) = (Searcher::new(shared, &prepared, true)?, meter.is_on_plateau);
        searcher.swap_completions(search.checker);
        let (end, _) = searcher.search(search.goal.clone(), &task, meter, &mut |_| {});
        searcher.swap_completions(search.checker);
        meter.is_on_plateau = is_on_plateau;
        end
    });
    search.goal.update(None);
    Some(end == Some(End::Proved))
}

fn doubt(shared: &Shared) -> String {
    let (problem, place) = (&shared.problem, *lock(&shared.imprecise));
    let place = place.or_else(|| problem.reading.widest_row()).map(|place| place.called(problem.model));
    let place = place.map_or(String::new(), |place| format!(" at {place}"));
    format!("double precision ran out{place}; give its columns bounds, or bring its numbers closer together")
}
