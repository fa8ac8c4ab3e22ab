//! Brings the lazy rows that a node's point breaks into its LP, and asks the caller for cuts.

use std::sync::Arc;

use super::selection::select;
use crate::engine::lazy::{Callback, LazyRows};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::native::relaxation::{LpRelaxation, Role};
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
    roles: Option<Arc<[Role]>>,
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
        let (began, width) = (meter.begin(), checker.shared.problem.model.columns.len());
        let roles = self.roles.get_or_insert_with(|| roles(checker.problem, width));
        let point = lp.point();
        let values = Vec::from_iter(roles.iter().map(|role| match *role {
            Role::Column { column, unit } => point[column as usize] * unit,
            Role::Fixed(value) | Role::Derived(value) => value,
        }));
        meter.work += 4 * width as u64;
        // A row that an integral point breaks has to go in, or only branching could get rid of that point.
        let least_depth = if is_integral { CONTINUOUS_ERROR } else { LEAST_CUT_DEPTH };
        let mut add = |meter: &mut Meter| add_broken(lazy, lp, roles, (&point, &values), least_depth, meter);
        let mut enforced = add(meter);
        if enforced == Enforced::Nothing && may_ask && !is_integral && lazy.has(Callback::Cuts) {
            let calls = lazy.calls();
            let has_cuts = lazy.seek_cuts(values.clone());
            if lazy.may_go_on(calls, meter) && has_cuts {
                enforced = add(meter);
            }
        }
        meter.end(part::LAZY_ROWS, began, usize::from(enforced != Enforced::Nothing));
        enforced
    }
}

/// `point` is in the LP's columns, and `values` is the same in the model's.
fn add_broken(
    lazy: &LazyRows,
    lp: &mut LpRelaxation,
    roles: &[Role],
    (point, values): (&[f64], &[f64]),
    least_depth: f64,
    meter: &mut Meter,
) -> Enforced {
    let (nonzeros, mut cuts) = (values.iter().copied().enumerate().filter(|item| item.1 != 0.0), Vec::new());
    for row in lazy.passed_by(nonzeros, &mut meter.work).iter().filter(|row| !lp.has_lazy_row(row)) {
        let cut = lp.lazy_cut(row, |j| roles[j]);
        meter.work += 20 * row.entries.len() as u64;
        if cut.entries.is_empty() && cut.upper < 0.0 {
            return Enforced::Infeasible;
        } else if !cut.entries.is_empty() && cut.depth(|j| point[j]) > least_depth {
            cuts.push(Arc::new(cut));
        }
    }
    if cuts.is_empty() {
        return Enforced::Nothing;
    }
    let chosen = select(cuts, point, &lp.column_scale, MOST_A_ROUND, &mut meter.work);
    lp.add_lazy_cuts(&chosen);
    Enforced::Added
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
