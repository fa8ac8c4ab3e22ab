//! Objective space as a search sees it: steps, scaling, criteria, and the local upper bounds that it has to beat.

mod archive;
mod box_goal;
mod corners;
mod criterion;
mod goal;
mod incumbent;
mod limits;
mod many_archive;
mod margin;
mod scalarisation;
mod scale;
mod step;
mod subproblem;
mod upper_bounds;
mod window;

pub use archive::SharedArchive;
pub use box_goal::{BoxGoal, BoxQuery, RelaxedOutcome, Wanted};
pub use corners::{exclude, unpacked};
pub use criterion::{Criterion, sole_objective};
pub use goal::{Completions, Goal};
pub use incumbent::Incumbent;
pub use limits::Limits;
pub use many_archive::SharedManyArchive;
pub use margin::{ManyMargin, Margin};
pub use scalarisation::Scalarisation;
pub use scale::Scale;
pub use step::{EXACT, Step, decimal};
pub use subproblem::Subproblem;
pub use upper_bounds::{MOST_UPPER_BOUNDS, UpperBoundSet};
pub use window::Window;
