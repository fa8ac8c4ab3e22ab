//! Rounds of separation on a solved LP.

use std::sync::Arc;

use super::lazy::LazySeparator;
use super::pool::CutPool;
use super::round::{Round, Separator, Structure};
use super::selection::select;
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::relaxation::{Cut, LpRelaxation};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::objective::Limits;
use crate::engine::tolerance::INTEGRALITY;

/// A separator's work limit in one round: per nonzero and row of the problem, and its minimum and maximum.
const SEPARATOR_WORK: (u64, u64, u64) = (600, 1_000_000, 30_000_000);
/// With this many cuts, a round skips the expensive separators.
const ENOUGH_CUTS: usize = 4;
const LEAST_CUTS_A_ROUND: usize = 50;
const LONGEST_DENSE_CUT: usize = 2000;

/// How hard a round looks for cuts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// Expensive separators run only if the others find little.
    Fast,
    /// They run anyway, since many cuts may still be weak ones.
    Thorough,
    /// The same from many more sources, and cuts may be dense.
    Aggressive,
}

#[derive(Clone)]
pub struct CutLoop<'a> {
    separators: &'static [&'static dyn Separator],
    pool: &'a CutPool,
    /// Made when first needed.
    structure: Option<Box<Structure>>,
    /// The cuts of the last round that the pool does not have.
    fresh: Vec<Arc<Cut>>,
    pub lazy: LazySeparator,
}

impl<'a> CutLoop<'a> {
    pub fn new(separators: &'static [&'static dyn Separator], pool: &'a CutPool) -> Self {
        Self { separators, pool, structure: None, fresh: Vec::new(), lazy: LazySeparator::default() }
    }

    /// Adds the pool's violated cuts. False if there are none. `limit` bounds the objectives, without their offsets,
    /// wherever the LP will be used.
    pub fn add_from_pool(&mut self, lp: &mut LpRelaxation, limit: &Limits, meter: &mut Meter) -> bool {
        let (began, point) = (meter.begin(), lp.point());
        let violated = self.pool.violated(&point, limit, &mut meter.work);
        let chosen = add_best(violated, lp, &point, meter);
        meter.end(part::CUT_POOL, began, chosen.len());
        !chosen.is_empty()
    }

    /// The same with new cuts. Once the LP is solved again, [`CutLoop::keep_binding`] puts the useful ones into the pool.
    pub fn add_new(
        &mut self,
        lp: &mut LpRelaxation,
        limit: &Limits,
        emphasis: Emphasis,
        checker: &SolutionChecker,
        meter: &mut Meter,
    ) -> bool {
        let (began, mip, point) = (meter.begin(), &checker.problem.mip, lp.point());
        let structure = self.structure.get_or_insert_with(|| {
            meter.work += 100 * mip.nonzeros() as u64;
            Box::new(Structure::new(mip, checker.shared.problem.reading.can_loosen, meter.control.seed))
        });
        let work_limit = (SEPARATOR_WORK.0 * (mip.nonzeros() + lp.simplex.height()) as u64)
            .clamp(SEPARATOR_WORK.1, SEPARATOR_WORK.2);
        let mut round = Round::new(mip, lp, structure, limit);
        round.work_limit = work_limit;
        let is_aggressive = emphasis == Emphasis::Aggressive;
        round.is_aggressive = is_aggressive;
        for separator in self.separators {
            let has_enough = separator.is_expensive() && emphasis == Emphasis::Fast && round.found.len() >= ENOUGH_CUTS;
            if has_enough || !meter.control.is_on(separator.name()) || !meter.spend(0) {
                continue;
            }
            let (began, known) = (meter.begin(), round.found.len());
            round.longest = if is_aggressive { mip.width().min(LONGEST_DENSE_CUT) } else { 0 }
                .max(separator.longest_cut(mip.width()));
            separator.separate(&mut round);
            meter.work += std::mem::take(&mut round.work);
            meter.end(separator.name(), began, round.found.len() - known);
            check_against_debug_front(&round.found[known..], separator.name(), checker);
        }
        self.fresh = add_best(round.found, lp, &point, meter);
        meter.end(part::CUTS, began, self.fresh.len());
        !self.fresh.is_empty()
    }

    pub fn keep_binding(&mut self, lp: &LpRelaxation) {
        if !self.fresh.is_empty() {
            let is_fresh = |cut: &&Arc<Cut>| self.fresh.iter().any(|fresh| Arc::ptr_eq(fresh, cut));
            self.pool.insert(lp.binding_cuts().filter(is_fresh).cloned());
            self.fresh.clear();
        }
    }
}

fn add_best(cuts: Vec<Arc<Cut>>, lp: &mut LpRelaxation, point: &[f64], meter: &mut Meter) -> Vec<Arc<Cut>> {
    let most = LEAST_CUTS_A_ROUND.max(lp.first_cut() / 4);
    let chosen = select(cuts, point, &lp.column_scale, most, &mut meter.work);
    if !chosen.is_empty() {
        lp.add_cuts(&chosen);
    }
    chosen
}

fn check_against_debug_front(cuts: &[Arc<Cut>], separator: &str, checker: &SolutionChecker) {
    let Some(front) = &checker.shared.debug_front else { return };
    for witness in &checker.problem.witnesses {
        let objectives = Limits::of(&witness.outcome.zip(&checker.problem.mip.offset, |value, offset| value - offset));
        if cuts.iter().any(|cut| cut.holds_under(&objectives) && cut.depth(|j| witness.values[j]) > INTEGRALITY) {
            front.blame(&format!("a cut of the separator {separator}"), witness.outcome);
        }
    }
}
