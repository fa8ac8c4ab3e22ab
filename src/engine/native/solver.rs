//! The native engine as the methods see it.

use std::sync::Mutex;

use super::search::{Prepared, Searcher, Task};
use super::solution::SolutionChecker;
use crate::engine::answer::{Answer, End, Sweep};
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::objective::{Criterion, Goal, Incumbent, MOST_UPPER_BOUNDS, Margin, Subproblem, UpperBoundSet};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::front::{Line, OpenRegion, Pair, Point, Span};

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
        self.answer(subproblem, Task { scalarisation: (&criterion).into(), floor, allowance, is_dive: false }, meter)
    }

    /// Runs the heuristics once, for a weighted sum.
    pub fn dive(&mut self, weights: Pair, allowance: u64, meter: &mut Meter) {
        let criterion = Criterion::Sum { weights };
        let task = Task { scalarisation: (&criterion).into(), floor: f64::NEG_INFINITY, allowance, is_dive: true };
        self.answer(&Subproblem::new(criterion), task, meter);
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
        self.searcher.as_mut()?.relaxed_bound(weights, limit, meter)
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
    pub fn record_chain(&self, point: &Point, meter: &mut Meter) {
        if let Some(searcher) = &self.searcher {
            SolutionChecker::new(self.shared, searcher.checker.problem).record_chain(point, meter);
        }
    }

    fn answer(&mut self, subproblem: &Subproblem, task: Task, meter: &mut Meter) -> Answer {
        let (found, resolutions, began) = (Mutex::new(Vec::new()), self.shared.problem.resolutions, meter.work);
        let mut incumbent = Incumbent::new(subproblem, self.shared.planar(), &found);
        incumbent.began = began;
        let (end, bound) = self.search(Goal::best(incumbent), task, meter, &mut |_| {});
        let found = std::mem::take(&mut *lock(&found));
        let has_broken_ties = subproblem.tie_breaker.is_some() && end.is_some();
        let end = end.unwrap_or_else(|| match found.last().map(|point| point.at).or(subproblem.cutoff) {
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
