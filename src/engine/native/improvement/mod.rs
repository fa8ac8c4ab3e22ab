//! Pareto neighbourhood search: the archive is improved by small searches around its own solutions. Nothing here proves
//! anything.

mod aim;
mod bandit;
mod budget;
mod general;
mod hypervolume;
mod improver;
mod local_search;
mod neighbourhood;
mod planar;

pub use improver::Improver;
pub use neighbourhood::Neighbourhoods;
