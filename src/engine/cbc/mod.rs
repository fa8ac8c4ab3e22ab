//! The second engine: Cbc, in turns with the native one, and the import of its solutions.

mod call;
mod hybrid;
mod import;
mod turn;

pub use hybrid::Hybrid;
