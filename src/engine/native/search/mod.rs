//! The search for one goal: its root, its passes, and its sparse nodes.

mod bases;
mod cutoff_schedule;
mod experience;
mod passes;
mod prepared;
mod restarts;
mod root;
mod searcher;
mod sparse;

pub use passes::Task;
pub use prepared::Prepared;
pub use searcher::Searcher;
