//! The engine for a model with no integer column: one presolve, then weighted sums of what is left.

mod compact;
mod fixed;
mod program;
mod root;
mod solver;

pub use compact::{Store, Vertex};
pub use fixed::FixedProgram;
pub use program::LinearProgram;
pub use root::solve_root;
pub use solver::{Edge, LinearSolver, Support};

pub const LINEAR_PATH: &str = "linear-path";
const PRESOLVE: &str = "lp-presolve";
const SIMPLEX: &str = "simplex";
const INTERIOR_POINT: &str = "interior-point";
pub const PARAMETRIC_SIMPLEX: &str = "parametric-simplex";

/// The names that the setting `disable` takes.
pub const SWITCHABLE: [&str; 5] = [LINEAR_PATH, PRESOLVE, SIMPLEX, INTERIOR_POINT, PARAMETRIC_SIMPLEX];
