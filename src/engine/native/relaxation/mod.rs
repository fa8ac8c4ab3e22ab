//! The LP of a search: its scaling, its rows and cuts, and how it follows a domain.

mod axes;
mod bound_tightening;
mod cut;
mod cuts;
mod lp;
mod node;
mod objective_columns;
mod proof;
mod scaling;

pub use axes::{Axes, CostMap};
pub use bound_tightening::tighten_endless_bounds;
pub use cut::Cut;
pub use cuts::Basis;
pub use lp::LpRelaxation;
pub use node::{NodeLp, SavedStates};
pub use objective_columns::ObjectiveColumns;
pub use scaling::FIRST_CONSTRAINT;
pub use scaling::extremes;
