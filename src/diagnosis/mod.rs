//! Why a model has no front: a conflict among its constraints, or a ray along which an objective is unbounded.

mod cases;
mod conflict;
mod explain;
mod limits;
mod ray;
mod subsystem;

use crate::front::{Cancel, Front, Status};
use crate::model::{Model, Settings};
use limits::Limits;

/// Why a model has no front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Diagnosis {
    /// It is infeasible.
    Conflict(Conflict),
    /// It is unbounded.
    Ray(Ray),
}

/// Constraints that are infeasible together, with integrality kept. If `minimal`, this is an IIS.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// Rows, then sets, then what bounds the columns, each in the model's order.
    pub members: Vec<Constraint>,
    /// Whether it is proven that removing any one member makes the rest feasible.
    pub minimal: bool,
}

/// One constraint of a model, by its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constraint {
    /// A row, with both its sides. If it has an indicator, it also keeps that column binary.
    Row(usize),
    /// A special ordered set.
    Set(usize),
    /// A column's lower bound.
    Lower(usize),
    /// A column's upper bound.
    Upper(usize),
    /// That a semi-continuous column is 0 or within its bounds.
    SemiContinuous(usize),
}

/// A direction in which a solution stays feasible while an objective improves without limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ray {
    /// The objective's index.
    pub objective: usize,
    /// Column and rate, for the columns that move. The greatest magnitude is 1.
    pub direction: Vec<(usize, f64)>,
}

/// Finds why `front`, from a solve of `model` under `settings`, is infeasible or unbounded.
///
/// Its time limit is `max(10 s, the solve's time)`, and at most what the solve left of its own. A small model that was
/// solved quickly gets far less. None for any other status, if only the cutoff, limits or lazy rows made the model infeasible, and if no ray was
/// found in time.
///
/// ```
/// use counterpoint::{Cancel, Constraint, Diagnosis, Model, Sense, Settings};
///
/// let (mut model, settings) = (Model::new(), Settings::default());
/// let x = model.add_column("x", 0.0, 3.0, true, &[])?;
/// let demand = model.add_row("demand", 5.0, f64::INFINITY, &[(x, 1.0)])?;
/// model.add_objective("cost", Sense::Minimise, &[(x, 1.0)])?;
///
/// let front = counterpoint::solve(&model, &settings)?;
/// let Some(Diagnosis::Conflict(conflict)) = counterpoint::diagnose(&model, &front, &settings, &Cancel::new()) else {
///     panic!("the model is infeasible");
/// };
/// assert_eq!(conflict.members, [Constraint::Row(demand), Constraint::Upper(x)]);
/// # Ok::<(), counterpoint::Error>(())
/// ```
pub fn diagnose(model: &Model, front: &Front, settings: &Settings, cancel: &Cancel) -> Option<Diagnosis> {
    let limits = Limits::after(model, front, settings, cancel);
    match front.status {
        Status::Infeasible => {
            let is_proven = settings.cutoff.is_none() && front.scope.is_whole_model();
            conflict::find(model, is_proven, &limits).map(Diagnosis::Conflict)
        }
        Status::Unbounded => ray::find(model, settings, &limits).map(Diagnosis::Ray),
        _ => None,
    }
}
