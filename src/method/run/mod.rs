//! The state of a run, and its scheduling.
//!
//! The state is the archive and the open regions (`state.rs`). A method is a strategy that turns one open region into
//! smaller ones, and `schedule.rs` applies it until none is left.

pub mod anchor;
pub mod convert;
mod ends;
pub mod front_gap;
pub mod pool;
pub mod schedule;
pub mod state;
pub mod strategy;
pub mod survey;
pub mod worker;
