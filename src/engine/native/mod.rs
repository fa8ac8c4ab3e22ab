//! The native engine: presolve, then branch and cut for each subproblem.
//!
//! Each module imports only those that are listed before it.

mod part;

mod mip;

mod domain;

mod presolve;

mod relaxation;

mod solution;

mod cuts;

mod branching;

mod tree;

mod subtree;

mod heuristics;

mod search;

mod solver;

mod box_solver;

mod improvement;

#[cfg(test)]
mod testing;

pub use improvement::{Improver, Neighbourhoods};
pub use part::{ENUMERATION, FRONT_BOUNDS, NEIGHBOURHOOD_SEARCH, RESTART};
pub use search::Prepared;
pub use solver::Native;
#[cfg(feature = "cbc")]
pub use {
    presolve::{PresolvedProblem, unreduced},
    relaxation::extremes,
    solution::SolutionChecker,
};

/// The names that the setting `disable` takes.
pub fn switchable_parts() -> Vec<&'static str> {
    let reductions = presolve::REDUCTIONS.iter().map(|reduction| reduction.name());
    let separators = cuts::SEPARATORS.iter().map(|separator| separator.name());
    let heuristics = heuristics::HEURISTICS.iter().map(|heuristic| heuristic.name());
    part::SWITCHABLE.iter().copied().chain(reductions).chain(separators).chain(heuristics).collect()
}
