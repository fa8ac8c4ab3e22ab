//! One thread's searches around the archive's solutions, one at a time.

use fastrand::Rng;

use super::aim::{Aim, Survey, Target};
use super::bandit::Bandit;
use super::budget::Budget;
use super::hypervolume;
use super::local_search::LocalSearch;
use super::neighbourhood::{Kind, Neighbourhoods};
use super::sub_mip::restrict;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Bound, Domain, Reason};
use crate::engine::native::search::Prepared;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::solver::Native;
use crate::engine::objective::{Goal, Limits, Margin, UpperBoundSet};
use crate::engine::shared::Shared;
use crate::engine::solver::{End, Solver};
use crate::engine::sync::lock;
use crate::front::{NO_LIMIT, OpenRegion, Pair, WarmStart};

/// With this many columns for each integer one, sub-MIPs have most of their LP in common. Otherwise a slack basis is nearer.
const MOSTLY_CONTINUOUS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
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

struct Arm {
    method: Method,
    aim: Aim,
    /// The decisions that a sub-MIP leaves free.
    size: f64,
}

pub struct Improver<'a> {
    shared: &'a Shared<'a>,
    neighbourhoods: &'a Neighbourhoods,
    checker: SolutionChecker<'a>,
    domain: Domain,
    local_search: LocalSearch,
    arms: Vec<Arm>,
    bandit: Bandit,
    budget: Budget,
    /// Of the last sub-MIP's root.
    basis: WarmStart,
    random: Rng,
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
        }
    }

    /// One search, beside these regions. Returns the share by which the archive's hypervolume grew.
    pub fn step(&mut self, regions: &[OpenRegion], meter: &mut Meter) -> f64 {
        let (began, start, before) = (meter.begin(), meter.work, self.shared.planar().spans());
        meter.work += 10_000 + 200 * before.len() as u64;
        let survey = Survey::new(&before, regions, self.shared.problem.resolutions);
        let chosen = self.bandit.choose(|arm| survey.allows(self.arms[arm].aim));
        match chosen {
            Some(arm) => self.search(arm, &survey, meter),
            None if before.is_empty() => self.find_first(meter),
            None => {}
        }
        let gain = hypervolume::gain(&before, &self.shared.planar().spans());
        chosen.into_iter().for_each(|arm| self.bandit.note(arm, gain, meter.work - start));
        self.budget.adapt(meter.work - start, gain > 0.0);
        let name = chosen.map_or(Method::Jump, |arm| self.arms[arm].method).name();
        if gain > 0.0 {
            *lock(&self.shared.finder) = Some(name);
            self.shared.planar().announce();
        }
        meter.end(name, began, usize::from(gain > 0.0));
        gain
    }

    fn find_first(&mut self, meter: &mut Meter) {
        self.jump(
            &vec![0.0; self.neighbourhoods.problem.mip.width()],
            NO_LIMIT,
            meter.work + self.budget.work(),
            meter,
        );
        self.budget.adapt_to_first(self.shared.has_solution());
    }

    fn search(&mut self, arm: usize, survey: &Survey, meter: &mut Meter) {
        let Arm { method, aim, .. } = self.arms[arm];
        let (index, target) = survey.choose(aim, &mut self.random);
        let other = self.random.usize(index.saturating_sub(3)..survey.spans.len().min(index + 4));
        let [Some(centre), Some(other)] = [index, other].map(|index| self.values_at(survey.spans[index].from[0]))
        else {
            return;
        };
        meter.work += 10 * centre.len() as u64;
        match method {
            Method::SubMip(kind) => {
                let (start, size) = (meter.work, self.arms[arm].size as usize);
                let is_finished = self.solve_sub_mip(kind, [&centre, &other], size, &target, meter);
                self.arms[arm].size = self.budget.next_size(self.arms[arm].size, meter.work - start, is_finished);
            }
            Method::Jump => self.descend(centre, index, aim, survey, meter),
            Method::Shift => self.shift(centre, meter),
        }
    }

    /// Of the archive's solution at this value of the first objective, or the next one if another thread has beaten it.
    fn values_at(&self, first: f64) -> Option<Vec<f64>> {
        let point = self.shared.archive().before(first.next_up()).next()?.first();
        Some(self.neighbourhoods.values(&point.solution))
    }

    /// False if the limits leave no solution.
    fn narrow_to(&mut self, limit: Pair, meter: &mut Meter) -> bool {
        let (domain, offset) = (&mut self.domain, self.neighbourhoods.problem.mip.offset);
        domain.backtrack(0);
        (0..2).all(|k| {
            domain.tighten(Bound::upper(domain.objective(k), limit[k] - offset[k]), Reason::ObjectiveLimit).is_ok()
        }) && domain.propagate(&mut meter.work).is_ok()
    }

    /// True if it ended within the budget.
    fn solve_sub_mip(
        &mut self,
        kind: Kind,
        solutions: [&[f64]; 2],
        size: usize,
        target: &Target,
        meter: &mut Meter,
    ) -> bool {
        let (shared, neighbourhoods) = (self.shared, self.neighbourhoods);
        let order = neighbourhoods.order(kind, solutions, size, &mut self.random, &mut meter.work);
        // Under a limit that the solution breaks, what breaks it cannot be fixed, and so stays free.
        if !self.narrow_to(if let Target::Best(best) = target { best.limit } else { NO_LIMIT }, meter) {
            return false;
        }
        neighbourhoods.fix(&order, solutions[0], size, &mut self.domain, &mut meter.work);
        let problem = restrict(&neighbourhoods.problem, &self.domain, &mut meter.work);
        let (prepared, allowance) =
            (Prepared::for_sub_mip(problem, &self.basis, shared, meter), meter.work + self.budget.work());
        let mut native = Native::new(shared, &prepared, true);
        native.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
        meter.deadline = allowance + self.budget.grace();
        let is_finished = match target {
            Target::Best(subproblem) => native.minimise_until(subproblem, allowance, meter).end == End::Proved,
            Target::Region(region) => {
                let margin = Margin::exact(shared.problem.resolutions);
                native.sweep_until(region, margin, allowance, meter).1.level == f64::INFINITY
            }
        };
        native.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
        meter.deadline = u64::MAX;
        if neighbourhoods.problem.mip.width() > MOSTLY_CONTINUOUS * neighbourhoods.problem.mip.integers {
            prepared.export(&shared.problem, &mut self.basis);
        }
        is_finished && meter.work < allowance
    }

    /// Jumps to one better outcome after another, in one objective, while the other keeps to a limit.
    fn descend(&mut self, mut values: Vec<f64>, index: usize, aim: Aim, survey: &Survey, meter: &mut Meter) {
        let (last, until) = (survey.spans.len() - 1, meter.work + 2 * self.budget.work());
        let k = if aim == Aim::Extend && last > 0 { usize::from(index == last) } else { self.random.usize(..2) };
        let mut limit = survey.spans[index].from;
        let beside = if k == 0 { index.checked_sub(1) } else { Some(index + 1) }.and_then(|at| survey.spans.get(at));
        if aim != Aim::Advance {
            limit[1 - k] = beside.map_or(f64::INFINITY, |span| survey.resolutions.better(span.from)[1 - k]);
        }
        let mip = &self.neighbourhoods.problem.mip;
        loop {
            let value = mip.offset[k] + mip.costs[k].iter().zip(&values).map(|(cost, value)| cost * value).sum::<f64>();
            limit[k] = survey.resolutions.0[k].better(value.min(limit[k])).min(value - 1e-4 * value.abs());
            if !self.jump(&values, limit, until, meter) {
                return;
            }
            values.clone_from(&self.local_search.values);
        }
    }

    /// True if it reached a point within the limit.
    fn jump(&mut self, values: &[f64], limit: Pair, until: u64, meter: &mut Meter) -> bool {
        let offset = self.neighbourhoods.problem.mip.offset;
        let is_found = self.narrow_to(limit, meter) && {
            self.local_search.start(
                values,
                &self.domain,
                &Limits::from_fn(2, |k| limit[k] - offset[k]),
                &mut self.random,
            );
            self.local_search.run(until, &mut self.random, meter)
        };
        if is_found {
            offer(&mut self.checker, &self.local_search.values, meter);
        }
        is_found
    }

    fn shift(&mut self, mut values: Vec<f64>, meter: &mut Meter) {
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
        if self.narrow_to(NO_LIMIT, meter) {
            neighbourhoods.fix(&order, &values, 0, &mut self.domain, &mut meter.work);
            (0..mip.integers).for_each(|j| values[j] = values[j].max(self.domain.lower(j)).min(self.domain.upper(j)));
            offer(&mut self.checker, &values, meter);
        }
    }
}

/// Gives the archive all that can be made of the integer columns of `values`.
fn offer(checker: &mut SolutionChecker, values: &[f64], meter: &mut Meter) {
    let (outcomes, nowhere) = (checker.shared.planar(), OpenRegion::new(NO_LIMIT, NO_LIMIT));
    let mut goal = Goal::all(UpperBoundSet::new(outcomes, nowhere, Margin::exact(outcomes.resolutions), false));
    meter.work += 4 * checker.problem.mip.nonzeros() as u64;
    // A rejected guess costs nothing but its work.
    checker.consider(values, None, &mut goal, Method::Jump.name(), meter).unwrap_or_default();
}
