//! Root relaxations, each started from the basis and the cuts of the nearest earlier one.

use std::sync::Mutex;

use super::bases::{Bases, BasesByWeights};
use super::experience::Experience;
use crate::engine::control::Count;
use crate::engine::linear::solve_root;
use crate::engine::meter::Meter;
use crate::engine::native::cuts::{CutLoop, Emphasis, Enforced};
use crate::engine::native::part;
use crate::engine::native::relaxation::{CostMap, LpRelaxation};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::native::tree::has_risen;
use crate::engine::objective::{Limits, Scalarisation};
use crate::engine::sync::lock;
use crate::engine::tolerance::{INTEGRALITY, LEAST_REDUCED_COST, fractionality};
use crate::front::general::Vector;
use crate::lp::{BasisStatus, Solved};

/// A round of cuts is slow if it adds less than this share of what they have gained, and of the gap that is left.
/// The first is the rule, and the second for aggressive cuts.
const SLOW_SHARE: [f64; 2] = [0.02, 0.003];
/// In a row, likewise.
const MOST_SLOW_ROUNDS: [u32; 2] = [2, 5];
/// Aggressive cuts may first have to clear a whole face of optima. Until the bound moves, they get this many rounds, and none is
/// dropped.
const MOST_ROUNDS_ON_A_FACE: u32 = 30;
/// Presolve runs again once reduced costs fix this share of the integer columns.
const RESTART_SHARE: f64 = 0.3;

/// What earlier roots, on any thread, pass on to later ones.
#[derive(Default)]
pub struct RootCache {
    pub bases: Bases,
    by_weights: BasesByWeights,
    pub experience: Mutex<Experience>,
}

pub struct RootSolver<'a> {
    pub lp: LpRelaxation,
    /// False once the clique search has stalled.
    pub suits_cliques: bool,
    pub cache: &'a RootCache,
    /// Whether it goes on from its own last basis. The cache is ordered by the first objective, which says what is near only
    /// in the plane, so with more objectives it serves only a thread's first root.
    keeps_basis: bool,
    /// Whether its roots without limits jump all over such a front, and so start from the bases of similar weights.
    pub jumps: bool,
    /// The weights of the last root, if it was one of those.
    jumped_to: Option<Vector>,
    /// The first objective of the last root's basis in the cache.
    remembered: Option<f64>,
}

impl<'a> RootSolver<'a> {
    pub fn new(lp: LpRelaxation, cache: &'a RootCache) -> Self {
        Self { lp, suits_cliques: true, cache, keeps_basis: false, jumps: false, jumped_to: None, remembered: None }
    }

    pub fn solve(
        &mut self,
        scalarisation: &Scalarisation,
        limits: &Limits,
        is_warm: bool,
        meter: &mut Meter,
    ) -> (Solved, CostMap) {
        let (began, before) = (meter.begin(), meter.iterations);
        let cost_map = self.lp.aim(*scalarisation);
        self.lp.set_limits(limits);
        let own_limits = self.lp.limits();
        self.remembered = None;
        self.jumped_to = (self.jumps && *limits == Limits::NONE).then_some(scalarisation.weights);
        let nearest = || match self.jumped_to {
            Some(weights) => self.cache.by_weights.nearest(&weights),
            None if self.keeps_basis => None,
            None => self.cache.bases.nearest(scalarisation, limits),
        };
        if !is_warm {
            self.lp.simplex.forget_basis();
        } else if let Some(basis) = nearest() {
            self.lp.set_basis(&basis.under(&own_limits));
        }
        let keeps_cuts = lock(&self.cache.experience).keeps_cuts;
        // What cuts close is measured from this bound, so it must not rest on those of the last search.
        let is_measured = !keeps_cuts && self.keeps_basis;
        self.lp.remove_cuts(|cut, binds| {
            (is_measured && cut.lazy_row.is_none()) || !binds || !cut.holds_under(&own_limits)
        });
        self.lp.simplex.sift(meter);
        let solved = self.solve_again(meter);
        meter.control.add(Count::RootIterations, meter.iterations - before);
        meter.end(part::ROOT_LP, began, usize::from(solved == Solved::Excluded));
        if !keeps_cuts || self.jumped_to.is_some() {
            self.remember(solved);
        }
        self.keeps_basis = self.lp.axes.count() > 2;
        (solved, cost_map)
    }

    /// Solves the last root again with no limits, and with all of its cuts that hold then.
    pub fn solve_without_limits(&mut self, scalarisation: &Scalarisation, meter: &mut Meter) -> (Solved, CostMap) {
        let cost_map = self.lp.aim(*scalarisation);
        self.lp.set_limits(&Limits::NONE);
        self.lp.remove_cuts(|cut, _| !cut.holds_under(&Limits::NONE));
        (self.solve_again(meter), cost_map)
    }

    /// Gives a root that is `solved` the lazy rows that it breaks. They are rows of the model, so its bound must have them before
    /// anything is measured from it.
    pub fn add_lazy_rows(
        &mut self,
        mut solved: Solved,
        cut_loop: &mut CutLoop,
        checker: &SolutionChecker,
        meter: &mut Meter,
    ) -> Solved {
        while solved == Solved::Optimal && checker.shared.problem.lazy.is_some() {
            let point = (self.fractional_count() == 0, true);
            solved = match cut_loop.lazy.separate(&mut self.lp, point, checker, meter) {
                Enforced::Nothing => break,
                Enforced::Added => self.lp.simplex.solve(f64::INFINITY, meter),
                Enforced::Infeasible => Solved::Excluded,
            };
        }
        solved
    }

    /// Cuts that leave the simplex in doubt are dropped.
    pub fn solve_again(&mut self, meter: &mut Meter) -> Solved {
        match solve_root(&mut self.lp.simplex, meter) {
            Solved::Doubt if self.lp.cut_count() > 0 => {
                self.lp.remove_cuts(|_, _| true);
                self.lp.simplex.solve(f64::INFINITY, meter)
            }
            solved => solved,
        }
    }

    /// It takes the place of the same root's earlier basis, which has fewer cuts, and so would seem to score better.
    pub fn remember(&mut self, solved: Solved) {
        if solved == Solved::Optimal && !self.keeps_basis {
            self.remembered.replace(self.lp.outcome()[0]).inspect(|&first| self.cache.bases.remove(first));
            self.cache.bases.insert(self.lp.outcome(), self.lp.basis());
        }
        if let Some(weights) = self.jumped_to.filter(|_| solved == Solved::Optimal) {
            self.cache.by_weights.insert(weights, self.lp.outcome(), self.lp.basis());
        }
    }

    /// Adds cuts in rounds until the bound passes `cutoff`, stalls, or the meter reaches `until`. Interludes may lower
    /// that meanwhile. Also returns whether it stalled.
    pub fn add_cuts(
        &mut self,
        cut_loop: &mut CutLoop,
        cutoff: &mut dyn FnMut() -> f64,
        until: u64,
        emphasis: Emphasis,
        checker: &SolutionChecker,
        meter: &mut Meter,
    ) -> (Solved, bool) {
        let (mut solved, limit) = (self.solve_again(meter), self.lp.limits());
        let (start, mut slow_rounds, mut reads_pool) =
            (self.lp.simplex.bound(), 0, meter.control.is_on(part::CUT_POOL));
        let (is_aggressive, deadline) =
            (emphasis == Emphasis::Aggressive, until + until.saturating_sub(meter.work) / 2);
        let (most_slow_rounds, mut rounds_on_face) =
            (MOST_SLOW_ROUNDS[usize::from(is_aggressive)], if is_aggressive { MOST_ROUNDS_ON_A_FACE } else { 0 });
        while solved == Solved::Optimal
            && self.lp.simplex.bound() <= cutoff()
            && meter.work < until
            && slow_rounds < most_slow_rounds
        {
            let previous = self.lp.simplex.bound();
            if self.fractional_count() == 0 {
                return (solved, true);
            }
            let emphasis = if emphasis == Emphasis::Fast && slow_rounds > 0 { Emphasis::Thorough } else { emphasis };
            let retreat = is_aggressive.then(|| self.lp.basis());
            let is_from_pool = reads_pool && cut_loop.add_from_pool(&mut self.lp, &limit, meter);
            if !is_from_pool && !cut_loop.add_new(&mut self.lp, &limit, emphasis, checker, meter) {
                slow_rounds += 1;
                continue;
            }
            let began = meter.begin();
            solved = match retreat {
                None => self.solve_again(meter),
                Some(basis) => match self.lp.simplex.solve(f64::INFINITY, &mut meter.until(deadline)) {
                    // Dense cuts can make the simplex stall, and it may not recover without a basis from before them.
                    Solved::Stopped | Solved::Doubt => {
                        self.lp.set_basis(&basis);
                        (slow_rounds, rounds_on_face) = (most_slow_rounds, 0);
                        self.solve_again(meter)
                    }
                    solved => solved,
                },
            };
            cut_loop.keep_binding(&self.lp);
            let has_left_face = has_risen(start, self.lp.simplex.bound());
            rounds_on_face = if has_left_face { 0 } else { rounds_on_face.saturating_sub(1) };
            if solved == Solved::Optimal
                && rounds_on_face == 0
                && self.lp.cut_count() > self.lp.binding_cuts().count() * 3 / 2 + 20
            {
                self.lp.remove_cuts(|_, binds| !binds);
                solved = self.solve_again(meter);
            }
            meter.end(part::ROOT_LP, began, usize::from(solved == Solved::Excluded));
            let bound = self.lp.simplex.bound();
            let is_slow = bound - previous
                <= SLOW_SHARE[usize::from(is_aggressive)] * (cutoff() - bound).min(bound - start)
                    + LEAST_REDUCED_COST * bound.abs();
            reads_pool = meter.control.is_on(part::CUT_POOL) && !(is_from_pool && is_slow);
            slow_rounds = if !is_slow || rounds_on_face > 0 { 0 } else { slow_rounds + u32::from(!is_from_pool) };
        }
        if solved == Solved::Optimal {
            self.lp.remove_cuts(|_, binds| !binds);
            solved = self.solve_again(meter);
        }
        (solved, slow_rounds >= most_slow_rounds)
    }

    /// Whether so many integer columns could enter the basis at no cost that branching will hardly move the bound.
    pub fn is_dual_degenerate(&self) -> bool {
        let simplex = &self.lp.simplex;
        let is_tied = |&j: &usize| {
            simplex.lower()[j] < simplex.upper()[j] && simplex.reduced_costs()[j].abs() <= LEAST_REDUCED_COST
        };
        let tied = (0..self.lp.integers).filter(is_tied);
        let basic = tied.clone().filter(|&j| simplex.statuses()[j] == BasisStatus::Basic).count();
        2 * (tied.count() - basic) > basic
    }

    fn fractional_count(&self) -> usize {
        self.lp.simplex.values()[..self.lp.integers]
            .iter()
            .filter(|&&value| fractionality(value) >= INTEGRALITY)
            .count()
    }

    /// The cutoff under which reduced costs fix so many integer columns that presolve should run again.
    pub fn restart_cutoff(&self) -> f64 {
        let simplex = &self.lp.simplex;
        let size =
            |j: usize| if simplex.lower()[j] < simplex.upper()[j] { simplex.reduced_costs()[j].abs() } else { 0.0 };
        let mut sizes = Vec::from_iter((0..self.lp.integers).map(size));
        let rank = ((1.0 - RESTART_SHARE) * sizes.len() as f64) as usize;
        let size = (rank < sizes.len()).then(|| *sizes.select_nth_unstable_by(rank, f64::total_cmp).1);
        size.filter(|&size| size > LEAST_REDUCED_COST).map_or(f64::NEG_INFINITY, |size| simplex.bound() + size)
    }

    /// The reduced cost that only `count` integer columns stay under, or half of them if that is fewer.
    pub fn reduced_cost_rank(&self, count: usize) -> Option<f64> {
        let sizes = self.lp.simplex.reduced_costs()[..self.lp.integers].iter().map(|reduced| reduced.abs());
        let mut sizes: Vec<f64> = sizes.filter(|&size| size > 10.0 * LEAST_REDUCED_COST).collect();
        let rank = count.min(sizes.len() / 2);
        (rank < sizes.len()).then(|| *sizes.select_nth_unstable_by(rank, f64::total_cmp).1)
    }
}
