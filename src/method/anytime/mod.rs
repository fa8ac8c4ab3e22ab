//! Makes the result of a stopped run useful: large neighbourhood search (LNS) adds outcomes, and bounding raises the lower
//! bounds under the open regions.
//!
//! Both run in interludes of the exact search, with the share of the work that `allotment.rs` gives them.

mod allotment;
mod demand;
mod interludes;
mod shares;

pub use demand::{Chance, Demand, WIDEST_MARGIN};
pub use interludes::Interludes;
pub use shares::Shares;
