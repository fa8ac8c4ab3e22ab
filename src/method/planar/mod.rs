//! The frontier for at most two objectives: open regions that are disjoint in the first objective.
//!
//! A method is a `Strategy`, which replaces one region by smaller ones. `queue.rs` applies it until none is left.

mod anchor;
mod bounder;
mod convert;
mod convex;
mod corner;
mod ends;
mod front_gap;
mod frontier;
mod hull;
mod jobs;
mod limited;
mod methods;
mod opening;
mod queue;
mod result;
mod skeleton;
mod state;
mod strategy;
mod survey;
mod worker;

pub use frontier::Planar;
pub use jobs::{merge, split};
pub use worker::Wrap;
