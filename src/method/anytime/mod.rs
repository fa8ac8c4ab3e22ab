//! What makes a stopped run worth having: a dense front from neighbourhood search, and bounds under all of it.
//!
//! Both run in interludes of the exact search, in the share that `allotment.rs` gives them. They leave its regions alone,
//! and add only to the archive and the lower bound set.

mod allotment;
mod bounder;
mod demand;
mod interludes;
mod skeleton;
mod turns;

pub use allotment::{Allotment, IMPROVING, REVIEW};
pub use demand::Demand;
pub use interludes::{Anytime, Models};
pub use turns::{Improvers, Reviews};
