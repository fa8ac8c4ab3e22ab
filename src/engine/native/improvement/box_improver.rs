//! One thread's searches around the archive's solutions, for three objectives or more.

use fastrand::Rng;

use super::bandit::Bandit;
use super::budget::Budget;
use super::local_search::LocalSearch;
use super::neighbourhood::{Kind, Neighbourhoods};
use super::sub_mip::restrict;
use crate::engine::meter::Meter;
use crate::engine::native::box_solver::BoxSolver;
use crate::engine::native::domain::Domain;
use crate::engine::native::search::Prepared;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::objective::{BoxGoal, BoxQuery, Goal, Limits, Wanted};
use crate::engine::shared::Shared;
use crate::engine::solver::End;
use crate::engine::sync::lock;
use crate::front::WarmStart;
use crate::front::general::{ManyArchive, ManyPoint, Vector};

const JUMP: &str = "feasibility-jump";
/// An outcome is drawn as the loneliest of this many.
const DRAWS: usize = 4;

/// Gives a query for the open boxes beside an outcome, under these weights.
type BoxesNear<'f, 'a> = &'f dyn Fn(&Vector, Vector) -> BoxQuery<'a>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// A better sum, under weights that are drawn.
    Advance,
    /// The best sum that beats a lonely outcome in one objective, and keeps near it in the others.
    Step,
    /// Every new outcome in the open boxes beside a lonely one.
    Fill,
}

#[derive(Clone, Copy)]
struct Arm {
    kind: Kind,
    aim: Aim,
    /// The decisions that a sub-MIP leaves free.
    size: f64,
}

pub struct BoxImprover<'a> {
    shared: &'a Shared<'a>,
    neighbourhoods: &'a Neighbourhoods,
    checker: SolutionChecker<'a>,
    domain: Domain,
    arms: Vec<Arm>,
    bandit: Bandit,
    budget: Budget,
    random: Rng,
}

/// The outcomes nearest to `at`, which is among them if it is in the archive.
fn nearest(archive: &ManyArchive, count: usize, at: &[f64], ranges: &Vector) -> Vec<(f64, ManyPoint)> {
    archive.least(count, |ideal, nadir| {
        let distances = (0..at.len()).map(|k| (ideal[k] - at[k]).max(at[k] - nadir[k]).max(0.0) / ranges[k]);
        distances.map(|distance| distance * distance).sum()
    })
}

impl<'a> BoxImprover<'a> {
    pub fn new(shared: &'a Shared<'a>, neighbourhoods: &'a Neighbourhoods, seed: u64) -> Self {
        let mip = &neighbourhoods.problem.mip;
        let budget = Budget::new(mip, neighbourhoods.decisions().len());
        let arms = |kind| [Aim::Advance, Aim::Step, Aim::Fill].map(|aim| Arm { kind, aim, size: budget.first_size() });
        let arms: Vec<Arm> = Kind::ALL.into_iter().flat_map(arms).collect();
        let (checker, domain) = (SolutionChecker::new(shared, &neighbourhoods.problem), Domain::new(mip));
        Self {
            shared,
            neighbourhoods,
            checker,
            domain,
            bandit: Bandit::new(arms.len()),
            arms,
            budget,
            random: Rng::with_seed(seed),
        }
    }

    /// One search. Returns whether it found a new one.
    pub fn step(&mut self, boxes_near: BoxesNear<'_, 'a>, meter: &mut Meter) -> bool {
        let (began, start, version) = (meter.begin(), meter.work, self.shared.general().version());
        let extent = self.shared.general().lock().extent();
        let name = match extent.zip(self.bandit.choose(|_| true)) {
            None => self.find_first(meter),
            Some(([best, worst], arm)) => {
                let ranges =
                    worst.zip(&best, |worst, best| (worst - best).max(0.02 * best.abs()).max(f64::from(worst == 0.0)));
                self.search(arm, &ranges, boxes_near, meter);
                let gain = self.gain(version, &ranges);
                self.bandit.note(arm, gain, meter.work - start);
                self.budget.adapt(meter.work - start, gain > 0.0);
                self.arms[arm].kind.name()
            }
        };
        let has_gained = self.shared.general().version() != version;
        if has_gained {
            *lock(&self.shared.finder) = Some(name);
        }
        meter.end(name, began, usize::from(has_gained));
        has_gained
    }

    /// How far the outcomes since `version` are from their neighbours. One that has replaced others has room around it.
    fn gain(&self, version: usize, ranges: &Vector) -> f64 {
        let archive = self.shared.general().lock();
        let room = |at: &[f64]| nearest(&archive, 2, at, ranges).get(1).map_or(1.0, |next| next.0);
        archive.since(version).map(room).sum()
    }

    fn anywhere(&self, weights: Vector, wanted: Wanted) -> BoxQuery<'a> {
        let (corners, margin) = (vec![Vector::infinite(weights.len())], self.shared.problem.margin(0.0));
        BoxQuery { corners, weights, margin, wanted, version: self.shared.general().version() }
    }

    fn find_first(&mut self, meter: &mut Meter) -> &'static str {
        let (mip, ones) = (&self.neighbourhoods.problem.mip, Vector::splat(self.shared.problem.objective_count(), 1.0));
        let mut search = LocalSearch::new(mip);
        self.domain.backtrack(0);
        search.start(&vec![0.0; mip.width()], &self.domain, &Limits::NONE, &mut self.random);
        if search.run(meter.work + self.budget.work(), &mut self.random, meter) {
            let query = self.anywhere(ones, Wanted::Best);
            let has_faces = self.shared.problem.may_have_segments();
            let mut goal = Goal::in_boxes(BoxGoal::new(&query, self.shared.general(), &ones, has_faces));
            // A rejected guess costs nothing but its work.
            self.checker.consider(&search.values, None, &mut goal, JUMP, meter).unwrap_or_default();
        }
        self.budget.adapt_to_first(self.shared.has_solution());
        JUMP
    }

    /// The solution to start from, a neighbour of it, and what to look for.
    fn choose(
        &mut self,
        aim: Aim,
        ranges: &Vector,
        boxes_near: BoxesNear<'_, 'a>,
    ) -> Option<([ManyPoint; 2], BoxQuery<'a>)> {
        let (archive, random) = (self.shared.general().lock(), &mut self.random);
        let ([best, _], power) = (archive.extent()?, if aim == Aim::Advance { 1 + random.i32(0..3) } else { 0 });
        let weights = Vector::from_fn(ranges.len(), |k| (0.01 - random.f64().ln()).powi(power).min(1e3) / ranges[k]);
        let mut draw = || {
            let at = Vector::from_fn(best.len(), |k| best[k] + random.f64() * ranges[k]);
            let at = nearest(&archive, 1, &at, ranges).pop()?.1.at;
            Some(nearest(&archive, 4, &at, ranges))
        };
        let near = match aim {
            Aim::Advance => {
                nearest(&archive, 4, &archive.best(1, &weights, &Vector::infinite(ranges.len())).pop()?.at, ranges)
            }
            _ => (0..DRAWS).filter_map(|_| draw()).max_by(|a, b| a[a.len() - 1].0.total_cmp(&b[b.len() - 1].0))?,
        };
        drop(archive);
        let (centre, (distance, other)) = (near[0].1.clone(), near[random.usize(1..4).min(near.len() - 1)].clone());
        let (k, reach) = (random.usize(..ranges.len()), distance.sqrt().max(0.01) * random.f64());
        let query = match aim {
            Aim::Advance => self.anywhere(weights, Wanted::Best),
            Aim::Step => {
                let query = self.anywhere(weights, Wanted::Best);
                let side = query.margin.better(&centre.at.with(k, centre.at[k] - 0.5 * reach * ranges[k]))[k];
                BoxQuery { corners: vec![centre.at.zip(ranges, |at, range| at + reach * range).with(k, side)], ..query }
            }
            Aim::Fill => boxes_near(&centre.at, weights),
        };
        Some(([centre, other], query)).filter(|chosen| !chosen.1.corners.is_empty())
    }

    fn search(&mut self, arm: usize, ranges: &Vector, boxes_near: BoxesNear<'_, 'a>, meter: &mut Meter) {
        let (Arm { kind, aim, size }, start) = (self.arms[arm], meter.work);
        meter.work += 100_000;
        let Some((points, query)) = self.choose(aim, ranges, boxes_near) else { return };
        let (shared, neighbourhoods) = (self.shared, self.neighbourhoods);
        let [centre, other] = points.map(|point| neighbourhoods.values(&point.solution));
        let order = neighbourhoods.order(kind, [&centre, &other], size as usize, &mut self.random, &mut meter.work);
        self.domain.backtrack(0);
        neighbourhoods.fix(&order, &centre, size as usize, &mut self.domain, &mut meter.work);
        let problem = restrict(&neighbourhoods.problem, &self.domain, &mut meter.work);
        let prepared = Prepared::for_sub_mip(problem, &WarmStart::default(), shared, meter);
        let (mut solver, allowance) = (BoxSolver::new(shared, &prepared), meter.work + self.budget.work());
        solver.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
        meter.deadline = allowance + self.budget.grace();
        let is_finished = solver.search(&query, allowance, meter).0 == Some(End::Proved) && meter.work < allowance;
        meter.deadline = u64::MAX;
        solver.searcher.iter_mut().for_each(|searcher| searcher.swap_completions(&mut self.checker));
        self.arms[arm].size = self.budget.next_size(size, meter.work - start, is_finished);
    }
}
