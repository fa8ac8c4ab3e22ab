//! Brings the lazy rows that a node's point breaks into its LP, and asks the caller for cuts.

use std::sync::Arc;

use super::selection::select;
use crate::engine::lazy::{Callback, Inequality};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::native::relaxation::{Cut, LpRelaxation, Role};
use crate::engine::native::solution::SolutionChecker;
use crate::engine::tolerance::{CONTINUOUS_ERROR, LEAST_CUT_DEPTH};

const MOST_A_ROUND: usize = 50;

/// What the lazy rows say of a point.
#[derive(PartialEq)]
pub enum Enforced {
    /// It breaks none that would help the LP.
    Nothing,
    Added,
    /// The columns that presolve has fixed break one.
    Infeasible,
}

#[derive(Clone, Default)]
pub struct LazySeparator {
    /// By the model's column. Made when first needed.
    roles: Arc<[Role]>,
    /// The rows in the presolved columns, by their place in the pool. Likewise.
    cuts: Vec<Option<Arc<Cut>>>,
}

impl LazySeparator {
    /// For a solved LP. `may_ask` allows a call for cuts.
    pub fn separate(
        &mut self,
        lp: &mut LpRelaxation,
        (is_integral, may_ask): (bool, bool),
        checker: &SolutionChecker,
        meter: &mut Meter,
    ) -> Enforced {
        let Some(lazy) = checker.shared.problem.lazy else { return Enforced::Nothing };
        let (began, point) = (meter.begin(), lp.point());
        let values = self.model_values(&point, checker, meter);
        // A row that an integral point breaks has to go in, or only branching could get rid of that point.
        let least_depth = if is_integral { CONTINUOUS_ERROR } else { LEAST_CUT_DEPTH };
        let mut add = |meter: &mut Meter| {
            let rows = lazy.passed_by(nonzeros(&values), &mut meter.work);
            self.add_broken(&rows, lp, &point, least_depth, meter)
        };
        let mut enforced = add(meter);
        if enforced == Enforced::Nothing && may_ask && !is_integral && lazy.has(Callback::Cuts) {
            let has_cuts = checker.shared.problem.asking(meter, |_| lazy.seek_cuts(&values));
            enforced = if has_cuts == Some(true) { add(meter) } else { enforced };
        }
        meter.end(part::LAZY_ROWS, began, usize::from(enforced != Enforced::Nothing));
        enforced
    }

    /// The rows that a search below a solved LP is most likely to meet.
    pub fn tightest(&mut self, lp: &LpRelaxation, checker: &SolutionChecker, meter: &mut Meter) -> Vec<Arc<Cut>> {
        let Some(lazy) = checker.shared.problem.lazy else { return Vec::new() };
        let values = self.model_values(&lp.point(), checker, meter);
        let rows = lazy.tightest(nonzeros(&values), meter.control.tuning.lazy_rows_in_tableau, &mut meter.work);
        let cuts = Vec::from_iter(rows.iter().map(|row| self.cut(row, lp, meter)));
        meter.work += cuts.iter().map(|cut| 6 * cut.entries.len() as u64).sum::<u64>();
        cuts
    }

    /// An LP's point in the model's columns.
    fn model_values(&mut self, point: &[f64], checker: &SolutionChecker, meter: &mut Meter) -> Vec<f64> {
        if self.roles.is_empty() {
            self.roles = roles(checker.problem, checker.shared.problem.model.columns.len());
        }
        meter.work += 4 * self.roles.len() as u64;
        let value = |role: &Role| match *role {
            Role::Column { column, unit } => point[column as usize] * unit,
            Role::Fixed(value) | Role::Derived(value) => value,
        };
        self.roles.iter().map(value).collect()
    }

    fn cut(&mut self, row: &Inequality, lp: &LpRelaxation, meter: &mut Meter) -> Arc<Cut> {
        self.cuts.resize(self.cuts.len().max(row.index + 1), None);
        let translate = || {
            meter.work += 20 * row.entries.len() as u64;
            Arc::new(lp.lazy_cut(row, |j| self.roles[j]))
        };
        self.cuts[row.index].get_or_insert_with(translate).clone()
    }

    fn add_broken(
        &mut self,
        rows: &[Arc<Inequality>],
        lp: &mut LpRelaxation,
        point: &[f64],
        least_depth: f64,
        meter: &mut Meter,
    ) -> Enforced {
        let mut cuts = Vec::new();
        for row in rows.iter().filter(|row| !lp.has_lazy_row(row)) {
            let cut = self.cut(row, lp, meter);
            if cut.entries.is_empty() && cut.upper < 0.0 {
                return Enforced::Infeasible;
            } else if !cut.entries.is_empty() && cut.depth(|j| point[j]) > least_depth {
                cuts.push(cut);
            }
        }
        if cuts.is_empty() {
            return Enforced::Nothing;
        }
        let chosen = select(cuts, point, &lp.column_scale, MOST_A_ROUND, &mut meter.work);
        lp.add_lazy_cuts(&chosen);
        Enforced::Added
    }
}

fn nonzeros(values: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    values.iter().copied().enumerate().filter(|item| item.1 != 0.0)
}

/// With lazy rows, presolve only fixes columns.
fn roles(problem: &PresolvedProblem, width: usize) -> Arc<[Role]> {
    debug_assert!(problem.substitutions.is_empty() && problem.counts.is_empty());
    let mut roles = vec![Role::Fixed(0.0); width];
    problem.fixed.iter().for_each(|&(j, value)| roles[j] = Role::Fixed(value));
    problem.derived.iter().for_each(|&(j, value)| roles[j] = Role::Derived(value));
    for (ours, &j) in problem.origins.iter().enumerate() {
        roles[j] = Role::Column { column: ours as u32, unit: problem.unit(ours) };
    }
    roles.into()
}
