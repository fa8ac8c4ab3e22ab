//! Models and fronts for people to read. The program and the C interface share it, and it is no part of the API.

pub mod attained;
pub mod describe;
pub(crate) mod groups;
pub(crate) mod mixes;
pub mod payoff;
pub mod pick;
pub mod pieces;
mod staircase;
pub mod summary;
pub mod text;
pub mod view;
mod warnings;
