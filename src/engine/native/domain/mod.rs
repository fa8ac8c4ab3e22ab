//! The bounds of a search, with a trail of their changes and the reason for each.

mod activity;
mod analysis;
mod bound;
mod conflict_pool;
mod conflicts;
mod implications;
mod inequalities;
mod propagation;
#[cfg(test)]
mod tests;
mod trail;
mod tree_size;

pub use activity::{Activity, integral_bounds};
pub use bound::{Bound, Signed};
pub use implications::Implications;
pub use trail::{Change, Domain, Infeasible, Reason};
