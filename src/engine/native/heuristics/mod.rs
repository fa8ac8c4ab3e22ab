//! Primal heuristics: one file each, all named in [`HEURISTICS`].

mod diving;
mod fix_and_propagate;
mod heuristic;
mod rens;
mod rins;
mod schedule;
mod widening;

pub use heuristic::{Heuristic, Host};
pub use schedule::HeuristicSchedule;

pub const HEURISTICS: &[&dyn Heuristic] =
    &[&fix_and_propagate::FixAndPropagate, &diving::Diving, &rins::Rins, &rens::Rens];
