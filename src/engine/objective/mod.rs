//! Objective space as a search sees it: steps, scaling, criteria, and the local upper bounds that it has to beat.

mod archive;
mod criterion;
mod goal;
mod margin;
mod scale;
mod step;
mod subproblem;
mod upper_bounds;

pub use archive::SharedArchive;
pub use criterion::Criterion;
pub use goal::{Goal, Incumbent};
pub use margin::Margin;
pub use scale::Scale;
pub use step::{EXACT, Step, decimal};
pub use subproblem::Subproblem;
pub use upper_bounds::{MOST_UPPER_BOUNDS, UpperBoundSet, Window};
