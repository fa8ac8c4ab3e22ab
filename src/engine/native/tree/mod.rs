//! Depth-first branch and bound over any form of the relaxation, on one thread or several.

mod context;
mod depth_first;
mod node;
mod relaxation;
mod share;
mod ties;
mod witness;

pub use context::{Search, has_risen};
pub use depth_first::explore;
pub use node::{Branch, Ending, Node, Step};
pub use relaxation::{Choice, Relaxation};
pub use share::{Giver, share};
