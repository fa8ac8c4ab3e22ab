//! One thread's searches around the archive's solutions, one at a time. `planar.rs` and `general.rs` say where they look.

use fastrand::Rng;

use super::aim::Aim;
use super::bandit::Bandit;
use super::budget::Budget;
use super::local_search::LocalSearch;
use super::neighbourhood::{Kind, Neighbourhoods};
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Bound, Domain, Reason};
use crate::engine::native::presolve::restrict;
use crate::engine::native::search::Prepared;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::solver::Native;
use crate::engine::objective::{BoxGoal, Goal, Limits, Margin, UpperBoundSet, Wanted};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::front::general::Vector;
use crate::front::{NO_LIMIT, OpenRegion, Pair, WarmStart};

/// With this many columns for each integer one, sub-MIPs have most of their LP in common. Otherwise a slack basis is nearer.
const MOSTLY_CONTINUOUS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    SubMip(Kind),
    /// Feasibility jump, towards a local upper bound.
    Jump,
    /// One or two integer columns change, and the continuous ones follow.
    Shift,
}

impl Method {
    fn name(self) -> &'static str {
        match self {
            Method::SubMip(kind) => kind.name(),
            Method::Jump => "feasibility-jump",
            Method::Shift => "shift",
        }
    }
}

pub(super) struct Arm {
    pub method: Method,
    pub aim: Aim,
    /// The decisions that a sub-MIP leaves free.
    size: f64,
}

pub struct Improver<'a> {
    pub(super) shared: &'a Shared<'a>,
    pub(super) neighbourhoods: &'a Neighbourhoods,
    checker: SolutionChecker<'a>,
    domain: Domain,
    pub(super) local_search: LocalSearch,
    pub(super) arms: Vec<Arm>,
    bandit: Bandit,
    pub(super) budget: Budget,
    /// Of the last sub-MIP's root.
    basis: WarmStart,
    pub(super) random: Rng,
    /// With two objectives: normal to the front where the search is.
    pub(super) weights: Pair,
}

impl<'a> Improver<'a> {
    pub fn new(shared: &'a Shared<'a>, neighbourhoods: &'a Neighbourhoods, seed: u64) -> Self {
        let mip = &neighbourhoods.problem.mip;
        let methods =
            [if mip.is_pure() { Method::Jump } else { Method::Shift }].into_iter().chain(Kind::ALL.map(Method::SubMip));
        let budget = Budget::new(mip, neighbourhoods.decisions().len());
        let size = budget.first_size();
        let arms = |method| [Aim::Advance, Aim::Extend, Aim::Fill].map(|aim| Arm { method, aim, size });
        let arms: Vec<Arm> = methods.flat_map(arms).collect();
        Self {
            shared,
            neighbourhoods,
            checker: SolutionChecker::new(shared, &neighbourhoods.problem),
            domain: Domain::new(mip),
            local_search: LocalSearch::new(mip),
            bandit: Bandit::new(arms.len()),
            arms,
            budget,
            basis: WarmStart::default(),
            random: Rng::with_seed(seed),
            weights: [0, 1].map(|k| 1.0 / mip.costs[k].iter().map(|cost| cost.abs()).sum::<f64>()),
        }
    }

    /// One search by the best arm whose aim is allowed, or else for a first solution. It began at the work `start`.
    pub(super) fn step(
        &mut self,
        start: u64,
        allows: impl Fn(Aim) -> bool,
        search: impl FnOnce(&mut Self, usize, &mut Meter),
        gain: impl FnOnce() -> f64,
        meter: &mut Meter,
    ) -> f64 {
        let (began, chosen) = (meter.begin(), self.bandit.choose(|arm| allows(self.arms[arm].aim)));
        match chosen {
            Some(arm) => search(self, arm, meter),
            None if !self.shared.has_solution() => {
                let origin = vec![0.0; self.neighbourhoods.problem.mip.width()];
                self.jump(&origin, &Limits::NONE, meter.work + self.budget.work(), meter);
                self.budget.adapt_to_first(self.shared.has_solution());
            }
            None => {}
        }
        let (gain, name) = (gain(), chosen.map_or(Method::Jump, |arm| self.arms[arm].method).name());
        chosen.into_iter().for_each(|arm| self.bandit.note(arm, gain, meter.work - start));
        self.budget.adapt(meter.work - start, gain > 0.0);
        if gain > 0.0 {
            *lock(&self.shared.finder) = Some(name);
        }
        meter.end(name, began, usize::from(gain > 0.0));
        gain
    }

    /// False if the limits leave no solution.
    fn narrow_to(&mut self, limit: &Limits, meter: &mut Meter) -> bool {
        let (domain, offset) = (&mut self.domain, self.neighbourhoods.problem.mip.offset);
        domain.backtrack(0);
        (0..offset.len()).all(|k| {
            domain.tighten(Bound::upper(domain.objective(k), limit[k] - offset[k]), Reason::ObjectiveLimit).is_ok()
        }) && domain.propagate(&mut meter.work).is_ok()
    }

    /// Frees a part of the first solution. `search` gets the sub-MIP and its allowance of work, and says whether it finished.
    pub(super) fn solve_sub_mip(
        &mut self,
        arm: usize,
        solutions: [&[f64]; 2],
        limits: &Limits,
        meter: &mut Meter,
        search: impl FnOnce(&mut Native, u64, &mut Meter) -> bool,
    ) {
        let Arm { method: Method::SubMip(kind), size, .. } = self.arms[arm] else { return };
        let (shared, neighbourhoods, start) = (self.shared, self.neighbourhoods, meter.work);
        let order = neighbourhoods.order(kind, solutions, size as usize, &mut self.random, &mut meter.work);
        // Under a limit that the solution breaks, what breaks it cannot be fixed, and so stays free.
        let is_finished = self.narrow_to(limits, meter) && {
            neighbourhoods.fix(&order, solutions[0], size as usize, &mut self.domain, &mut meter.work);
            let problem = restrict(&neighbourhoods.problem, &self.domain, &mut meter.work);
            let (prepared, allowance) =
                (Prepared::for_sub_mip(problem, &self.basis, shared, meter), meter.work + self.budget.work());
            let mut native = Native::new(shared, &prepared, true);
            native.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
            meter.deadline = allowance + self.budget.grace();
            let is_finished = search(&mut native, allowance, meter);
            native.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
            meter.deadline = u64::MAX;
            if neighbourhoods.problem.mip.width() > MOSTLY_CONTINUOUS * neighbourhoods.problem.mip.integers {
                prepared.export(&shared.problem, &mut self.basis);
            }
            is_finished
        };
        self.arms[arm].size = self.budget.next_size(size, meter.work - start, is_finished);
    }

    /// True if it reached a point within the limit.
    pub(super) fn jump(&mut self, values: &[f64], limit: &Limits, until: u64, meter: &mut Meter) -> bool {
        let offset = self.neighbourhoods.problem.mip.offset;
        let is_found = self.narrow_to(limit, meter) && {
            self.local_search.start(
                values,
                &self.domain,
                &Limits::from_fn(offset.len(), |k| limit[k] - offset[k]),
                &mut self.random,
            );
            self.local_search.run(until, &mut self.random, meter)
        };
        if is_found {
            offer(&mut self.checker, &self.local_search.values, self.weights, meter);
        }
        is_found
    }

    pub(super) fn shift(&mut self, mut values: Vec<f64>, meter: &mut Meter) {
        let (neighbourhoods, mut order) = (self.neighbourhoods, self.neighbourhoods.decisions().to_vec());
        let mip = &neighbourhoods.problem.mip;
        self.random.shuffle(&mut order);
        let directions: &[f64] = [&[1.0][..], &[-1.0], &[1.0, -1.0]][self.random.usize(..3)];
        for (moved, direction) in directions.iter().enumerate() {
            let room = |j: usize| if *direction > 0.0 { mip.upper[j] - values[j] } else { values[j] - mip.lower[j] };
            let Some(at) = (moved..order.len()).find(|&at| room(order[at]) > 0.0) else { continue };
            let (j, share) = (order[at], self.random.f64().powi(3));
            values[j] += direction * (share * values[j].abs()).ceil().clamp(1.0, room(j));
            order.swap(moved, at);
        }
        // The changed columns go first, and propagation mends what they break.
        if self.narrow_to(&Limits::NONE, meter) {
            neighbourhoods.fix(&order, &values, 0, &mut self.domain, &mut meter.work);
            (0..mip.integers).for_each(|j| values[j] = values[j].max(self.domain.lower(j)).min(self.domain.upper(j)));
            offer(&mut self.checker, &values, self.weights, meter);
        }
    }
}

/// Gives the archive what can be made of the integer columns of `values`: of a chain, the part near the best by `weights`.
fn offer(checker: &mut SolutionChecker, values: &[f64], weights: Pair, meter: &mut Meter) {
    meter.work += 4 * checker.problem.mip.nonzeros() as u64;
    if checker.makes_chains() {
        return checker.sketch_chain(values, weights, Method::Jump.name(), meter);
    }
    let (shared, ones) = (checker.shared, Vector::splat(checker.shared.problem.objective_count(), 1.0));
    let query =
        shared.problem.has_many_objectives().then(|| shared.query(ones, Vector::infinite(ones.len()), Wanted::Best));
    let mut goal = if let Some(query) = &query {
        Goal::in_boxes(BoxGoal::new(query, shared.general(), &ones, shared.problem.may_have_segments()))
    } else {
        let (nowhere, margin) = (OpenRegion::new(NO_LIMIT, NO_LIMIT), Margin::exact(shared.problem.resolutions));
        Goal::all(UpperBoundSet::new(shared.planar(), nowhere, margin, false))
    };
    // A rejected guess costs nothing but its work.
    checker.consider(values, None, &mut goal, Method::Jump.name(), meter).unwrap_or_default();
}
