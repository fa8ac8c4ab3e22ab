//! The native engine as the methods see it.

use std::sync::Mutex;

use super::part;
use super::search::{Prepared, Searcher, Task};
use crate::engine::answer::{Answer, End, Sweep};
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::objective::{
    Criterion, Goal, Incumbent, Limits, MOST_UPPER_BOUNDS, Margin, Subproblem, UpperBoundSet,
};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::front::{Line, OpenRegion, Pair, Point, Span};

/// A restart may be followed by another if it leaves at most this share of the integer columns.
const RESTART_PROGRESS: f64 = 0.85;

/// One thread's engine.
pub struct Native<'a> {
    pub(super) shared: &'a Shared<'a>,
    /// None if the model is infeasible, or if the run stopped before its search.
    pub(super) searcher: Option<Searcher<'a>>,
}

impl<'a> Native<'a> {
    /// Unless `is_warm`, each subproblem starts from nothing.
    pub fn new(shared: &'a Shared<'a>, prepared: &'a Prepared, is_warm: bool) -> Self {
        Self { shared, searcher: Searcher::new(shared, prepared, is_warm) }
    }

    /// Gives up, with `End::Stopped`, once the meter's work passes `allowance`.
    pub fn minimise_until(&mut self, subproblem: &Subproblem, allowance: u64, meter: &mut Meter) -> Answer {
        let Subproblem { criterion, floor, .. } = *subproblem;
        let answer = self.answer(
            subproblem,
            Task { scalarisation: (&criterion).into(), floor, allowance, is_dive: false },
            meter,
        );
        let has_paused = answer.end == End::Stopped && meter.work < allowance && meter.control.stopped().is_none();
        if subproblem.may_restart && has_paused { self.restart(subproblem, answer, allowance, meter) } else { answer }
    }

    /// Goes on with a search that has paused, on a new presolve of what can still beat its best solution.
    fn restart(&mut self, subproblem: &Subproblem, mut answer: Answer, allowance: u64, meter: &mut Meter) -> Answer {
        let (shared, criterion, rest) = (self.shared, subproblem.criterion, answer.rest_of(subproblem));
        let Some(searcher) = &mut self.searcher else { return answer };
        let ceiling = criterion.demand(rest.cutoff, rest.limit, shared.problem.resolutions).score;
        let (bounds, began) = (searcher.bounds_under(criterion.weights(), ceiling, meter), meter.begin());
        let prepared = Prepared::within(shared, &bounds, meter);
        let mut native = Native::new(shared, &prepared, true);
        let left = native.searcher.as_ref().map_or(0, |searcher| searcher.checker.problem.mip.integers);
        meter.end(part::RESTART, began, bounds.len().saturating_sub(left));
        let may_restart = (left as f64) < RESTART_PROGRESS * bounds.len() as f64;
        let last = native.minimise_until(&Subproblem { may_restart, ..rest }, allowance, meter);
        answer.found.extend(last.found);
        // The new problem lacks what is no better than the best solution.
        let bound = if last.end == End::Proved { last.bound } else { last.bound.min(ceiling) };
        Answer { found: answer.found, bound, ..last }
    }

    /// Runs the heuristics once, for a weighted sum.
    pub fn dive(&mut self, subproblem: &Subproblem, allowance: u64, meter: &mut Meter) {
        let criterion = subproblem.criterion;
        let task = Task { scalarisation: (&criterion).into(), floor: f64::NEG_INFINITY, allowance, is_dive: true };
        let answer = self.answer(subproblem, task, meter);
        self.sketch_chain(&answer, criterion.weights(), meter);
    }

    /// The outcome of the relaxation that [`Native::relaxed_bound`] has just solved.
    pub fn relaxed_outcome(&self) -> Option<Pair> {
        self.searcher.as_ref().map(Searcher::relaxed_outcome).map(|outcome| [outcome[0], outcome[1]])
    }

    /// Puts every outcome of a finite region into the archive. `raise` hears of each floor proven on the way.
    pub fn sweep(&mut self, region: &OpenRegion, meter: &mut Meter, raise: &mut dyn FnMut(Line)) -> Sweep {
        let margin = Margin::exact(self.shared.problem.resolutions);
        let upper_bounds = UpperBoundSet::new(self.shared.planar(), *region, margin, self.makes_chains());
        if upper_bounds.len() > MOST_UPPER_BOUNDS {
            return Sweep::Crowded;
        }
        let (task, weights) = sweep_task(region, u64::MAX);
        let raise = &mut |level| raise(Line { weights, level });
        match self.search(Goal::all(upper_bounds), task, meter, raise).0 {
            Some(End::Proved) => Sweep::Closed,
            Some(end) => Sweep::Open(end),
            None => Sweep::Crowded,
        }
    }

    /// Looks in a finite region for outcomes that beat the archive by `margin`, until the meter reaches `allowance`.
    /// Returns the local upper bounds that are left, and a line that no outcome under them is below.
    pub fn sweep_until(
        &mut self,
        region: &OpenRegion,
        margin: Margin,
        allowance: u64,
        meter: &mut Meter,
    ) -> (Vec<Span>, Line) {
        let upper_bounds = UpperBoundSet::new(self.shared.planar(), *region, margin, self.makes_chains());
        let (task, weights) = sweep_task(region, allowance);
        let level = match self.search(Goal::all(upper_bounds.clone()), task, meter, &mut |_| {}) {
            (Some(End::Proved), _) => f64::INFINITY,
            (None | Some(End::Stopped), level) => level,
            _ => f64::NEG_INFINITY,
        };
        (upper_bounds.into_spans(), Line { weights, level })
    }

    /// A lower limit on a weighted sum that costs no search, if there is one.
    pub fn relaxed_bound(&mut self, weights: Pair, limit: Pair, meter: &mut Meter) -> Option<f64> {
        self.searcher.as_mut()?.relaxed_bound(&(&Criterion::Sum { weights }).into(), &Limits::of(&limit), meter)
    }

    /// Whether limits on an objective prune its trees, as they do with a relaxation. If not, only the score does.
    pub fn prunes_by_limits(&self, meter: &Meter) -> bool {
        !self.searcher.as_ref().is_some_and(|searcher| searcher.uses_cliques(meter))
    }

    /// Whether the front may have segments, now that presolve has fixed what it can.
    pub fn makes_chains(&self) -> bool {
        self.searcher.as_ref().is_some_and(|searcher| searcher.checker.makes_chains())
    }

    /// Records the outcomes that share their integer columns with `point`.
    pub fn record_chain(&mut self, point: &Point, meter: &mut Meter) {
        self.searcher.iter_mut().for_each(|searcher| searcher.checker.record_chain(point, meter));
    }

    /// Records a few of them, near the best by `weights`, for the last solution of an answer.
    pub fn sketch_chain(&mut self, answer: &Answer, weights: Pair, meter: &mut Meter) {
        let checker = self.searcher.as_mut().map(|searcher| &mut searcher.checker);
        if let Some((checker, point)) = checker.filter(|checker| checker.makes_chains()).zip(answer.found.last()) {
            let values = checker.problem.assignment_of(&point.solution);
            checker.sketch_chain(&values, weights, part::SOLUTION_CHECK, meter);
        }
    }

    fn answer(&mut self, subproblem: &Subproblem, task: Task, meter: &mut Meter) -> Answer {
        let (found, resolutions, began) = (Mutex::new(Vec::new()), self.shared.problem.resolutions, meter.work);
        let mut incumbent = Incumbent::new(subproblem, self.shared.planar(), &found);
        incumbent.began = began;
        let mut goal = Goal::best(incumbent);
        let (end, bound) = self.search(goal.clone(), task, meter, &mut |_| {});
        if end.is_none() {
            // The search that goes on from here hears only of newer solutions, and LNS may have found one since the last node.
            goal.update(None);
        }
        let found = std::mem::take(&mut *lock(&found));
        let has_broken_ties = subproblem.tie_breaker.is_some() && end.is_some();
        let best = found.last().map(|point| point.at).or(subproblem.cutoff);
        if let Some(ceiling) = subproblem.gap_ceiling(best) {
            let end = end.map_or(End::Stopped, |end| if end == End::Proved { End::Content } else { end });
            let end = if end == End::Stopped && bound >= ceiling { End::Content } else { end };
            return Answer { found, bound: bound.min(ceiling), end, has_broken_ties };
        }
        let end = end.unwrap_or_else(|| match best {
            Some(best) if bound > subproblem.criterion.demand(Some(best), subproblem.limit, resolutions).score => {
                End::Proved
            }
            Some(best) if subproblem.is_content(best, bound) => End::Content,
            None if meter.work - began > subproblem.patience => End::Content,
            _ => End::Stopped,
        });
        Answer { found, bound, end, has_broken_ties }
    }

    fn search(&mut self, goal: Goal, task: Task, meter: &mut Meter, raise: &mut dyn FnMut(f64)) -> (Option<End>, f64) {
        meter.control.add(Count::Subproblems, 1);
        let Some(searcher) = &mut self.searcher else { return Searcher::answer_without(meter) };
        searcher.search(goal, &task, meter, raise)
    }
}

/// Under the weights of the region's floor, or else those of its diagonal. Also returns them.
fn sweep_task(region: &OpenRegion, allowance: u64) -> (Task, Pair) {
    let [width, height] = region.sides();
    let Line { weights, level } = region.floor.unwrap_or(Line { weights: [height, width], level: f64::NEG_INFINITY });
    (Task { scalarisation: (&Criterion::Sum { weights }).into(), floor: level, allowance, is_dive: false }, weights)
}
