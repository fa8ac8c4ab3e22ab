//! The LP of a search: its scaling, its rows and cuts, and how it follows a domain.

mod axes;
mod bound_tightening;
mod cut;
mod cuts;
mod gates;
mod lazy;
mod lp;
mod node;
mod proof;
mod scaling;

pub use axes::{Axes, CostMap, RowState};
pub use bound_tightening::tighten_infinite_bounds;
pub use cut::Cut;
pub use cuts::Basis;
pub use lazy::Role;
pub use lp::{Distance, LpRelaxation};
pub use node::{NodeLp, Path, SavedStates};
pub use scaling::extremes;
