//! Counterpoint finds the whole Pareto front of an integer program with two or more objectives.
//!
//! ```
//! use counterpoint::{Model, Sense, Settings, Status};
//!
//! let mut model = Model::new();
//! let x = model.add_column("x", 0.0, 10.0, true, &[])?;
//! let y = model.add_column("y", 0.0, 10.0, true, &[])?;
//! model.add_row("labour", f64::NEG_INFINITY, 7.0, &[(x, 2.0), (y, 1.0)])?;
//! model.add_row("stock", f64::NEG_INFINITY, 9.0, &[(x, 1.0), (y, 3.0)])?;
//! model.add_objective("profit", Sense::Maximise, &[(x, 3.0), (y, 2.0)])?;
//! model.add_objective("waste", Sense::Minimise, &[(x, 1.0), (y, -4.0)])?;
//!
//! let front = counterpoint::solve(&model, &Settings::default())?;
//! assert_eq!(front.status, Status::Complete);
//! let values: Vec<_> = front.outcomes.iter().map(|outcome| outcome.values.clone()).collect();
//! assert_eq!(values, [[11.0, -1.0], [10.0, -6.0], [7.0, -7.0], [6.0, -12.0]]);
//! # Ok::<(), counterpoint::Error>(())
//! ```

#![warn(missing_docs)]

mod capi;
#[doc(hidden)]
pub mod certify;
#[doc(hidden)]
pub mod check;
mod diagnosis;
mod engine;
pub mod format;
mod front;
mod jobs;
mod lp;
mod method;
mod model;
#[doc(hidden)]
pub mod present;
mod reformulation;
mod sensitivity;
#[doc(hidden)]
pub mod system;

pub use diagnosis::{Conflict, Constraint, Diagnosis, Ray, diagnose};
#[doc(hidden)]
pub use engine::MemoryCeiling;
pub use front::{
    BasisStatus, Cancel, Face, Floor, Front, LazyRow, Limit, Observer, Outcome, Progress, Region, Segment, Separation,
    Solution, Start, StartReport, Statistics, Status, WarmStart, WeightRange,
};
#[doc(hidden)]
pub use jobs::worth_saving;
pub use jobs::{merge, split};
pub use method::{Run, solve};
pub use model::{
    Column, Engine, Error, Indicator, Method, Model, Objective, Row, SearchOrder, Sense, Settings, Sos, SosKind,
    TieBreak,
};
pub use sensitivity::{Duals, Rate, Side, duals, rate};
