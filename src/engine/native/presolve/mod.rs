//! Reductions that keep an optimum for every weighting of the objectives and every upper limit on them: one file each,
//! all named in [`REDUCTIONS`].

mod clique_merging;
mod coefficient_tightening;
mod cost_counts;
mod dominated_columns;
mod dominated_rows;
mod dominated_twins;
mod dual_fixing;
mod hash;
mod implied_integers;
mod integral_rows;
mod parallel_rows;
mod parities;
mod presolved;
mod presolver;
mod probing;
mod restriction;
mod rounds;
mod row;
mod row_bounds;
mod substitution;
mod symmetry;
#[cfg(test)]
mod testing;
mod tight_rows;
mod twin_switches;
mod work_limit;

pub use presolved::{PresolvedProblem, Witness};
use presolver::Reduction;
pub use restriction::restrict;

use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::shared::Shared;

/// The cheap ones come first.
pub const REDUCTIONS: &[&dyn Reduction] = &[
    &row_bounds::RowBounds,
    &dual_fixing::DualFixing,
    &coefficient_tightening::CoefficientTightening,
    &dominated_twins::DominatedTwins,
    &parallel_rows::ParallelRows,
    &parities::Parities,
    &substitution::Substitutions,
    &tight_rows::TightRows,
    &implied_integers::ImpliedIntegers,
    &symmetry::Symmetry,
    &dominated_columns::DominatedColumns,
    &clique_merging::CliqueMerging,
    &probing::Probing,
    &dominated_rows::DominatedRows,
];

const KEEPING_SOLUTIONS: &[&dyn Reduction] =
    &[&row_bounds::RowBounds, &coefficient_tightening::CoefficientTightening, &clique_merging::CliqueMerging];

/// Within these further `bounds` on integer columns. None if that is infeasible, or if the run has stopped.
pub fn presolve(shared: &Shared, bounds: &[(usize, [f64; 2])], meter: &mut Meter) -> Option<PresolvedProblem> {
    // The other reductions take the rows for all that there is to a column.
    if !shared.problem.model.gates.is_empty() || shared.problem.lazy.is_some() {
        return Some(rounds::reduce(shared, KEEPING_SOLUTIONS, bounds, meter)?.with_witnesses(shared, bounds));
    }
    let mut problem = rounds::reduce(shared, REDUCTIONS, bounds, meter)?;
    if meter.control.is_on(part::PRESOLVE) && meter.control.is_on(part::COST_COUNTS) {
        let began = meter.begin();
        cost_counts::add_counts(&mut problem);
        meter.end(part::COST_COUNTS, began, problem.counts.len());
    }
    Some(problem.with_witnesses(shared, bounds))
}

/// With only the reductions that keep every solution, so that any known one can be the centre of a neighbourhood.
pub fn presolve_keeping_solutions(shared: &Shared, meter: &mut Meter) -> Option<PresolvedProblem> {
    rounds::reduce(shared, KEEPING_SOLUTIONS, &[], meter)
}

/// The model with only its fixed columns taken out, so that every one of its solutions is kept.
#[cfg(any(test, feature = "cbc"))]
pub fn unreduced(shared: &Shared, meter: &mut Meter) -> Option<PresolvedProblem> {
    Some(rounds::reduce(shared, &[], &[], meter)?.with_witnesses(shared, &[]))
}
