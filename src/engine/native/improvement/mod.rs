//! Pareto neighbourhood search: the archive is improved by small searches around its own solutions. Nothing here proves
//! anything.

mod aim;
mod bandit;
mod box_improver;
mod budget;
mod hypervolume;
mod improver;
mod local_search;
mod neighbourhood;
mod sub_mip;

pub use box_improver::BoxImprover;
pub use improver::Improver;
pub use neighbourhood::Neighbourhoods;
