//! Engines answer subproblems. Each solution that they meet is checked and goes into the run's archive.

mod answer;
#[cfg(feature = "cbc")]
mod cbc;
mod control;
mod debug_front;
mod footprint;
mod implied_step;
mod lazy;
mod linear;
mod meter;
mod native;
mod objective;
mod problem;
mod reading;
mod shared;
mod slice;
mod solver;
mod statistics;
mod sync;
mod tolerance;
mod units;

pub use answer::{Answer, End, OVERFLOW, Sweep};
pub use control::{Control, Count};
pub use debug_front::DebugFront;
pub use footprint::{MemoryCeiling, ModelSize, resident_bytes};
pub use lazy::{Callback, LazyRows};
pub use linear::{Edge, LinearProgram, LinearSolver, PARAMETRIC_SIMPLEX, Store, Support, Vertex};
pub use meter::{Interlude, Meter};
pub use native::{
    ENUMERATION, FRONT_BOUNDS, Improver, NEIGHBOURHOOD_SEARCH, Native, Neighbourhoods, Prepared, RESTART,
};
pub use objective::{BoxQuery, Criterion, ManyMargin, Margin, Scale, SharedManyArchive, Step, Subproblem, Wanted};
pub use problem::Problem;
pub use reading::changed_numbers;
pub use shared::Shared;
pub use slice::Slice;
pub use solver::Solver;
pub use sync::{Spares, lock};
pub use tolerance::{ARITHMETIC_NOISE, CONTINUOUS_ERROR, PRODUCT_ROUNDING, SUM_ROUNDING, fractionality};

use crate::model::Settings;

/// The names that the setting `disable` takes.
pub fn switchable_parts() -> Vec<&'static str> {
    [&native::switchable_parts()[..], &linear::SWITCHABLE].concat()
}

/// One thread's engine, as the settings ask for it.
pub fn solver<'a>(shared: &'a Shared<'a>, prepared: &'a Prepared, settings: &Settings) -> Box<dyn Solver<'a> + 'a> {
    let native = Native::new(shared, prepared, settings.warm_start);
    match settings.engine {
        #[cfg(feature = "cbc")]
        engine @ (crate::model::Engine::Auto | crate::model::Engine::Cbc) if shared.problem.lazy.is_none() => {
            Box::new(cbc::Hybrid::new(shared, native, engine))
        }
        _ => Box::new(native),
    }
}
