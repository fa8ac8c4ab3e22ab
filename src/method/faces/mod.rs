//! The frontier of a linear program with three objectives or more: vertices, and the faces between them.

mod floors;
mod frontier;
mod lattice;
mod mix;
mod oracle;
mod packing;
mod refiner;
mod result;
mod sandwich;
mod saved;
#[cfg(test)]
mod tests;

pub use frontier::Faces;
pub use mix::{Mix, deepest_mix};
pub use refiner::Refiner;
pub use result::exact_vertices;
pub use sandwich::Sandwich;
pub use saved::{merge, split};
