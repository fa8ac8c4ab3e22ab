//! Why a model has no front: a conflict among its constraints, or a ray along which an objective improves for ever.

mod budget;
mod cases;
mod conflict;
mod explain;
mod ray;
mod subsystem;

use crate::front::{Cancel, Front, Status};
use crate::model::{Model, Settings};
use budget::Budget;

/// Why a model has no front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Diagnosis {
    /// It is infeasible.
    Conflict(Conflict),
    /// It is unbounded.
    Ray(Ray),
}

/// Constraints that no plan meets together, while integer columns stay integer. Also known as an IIS.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// Rows, then sets, then what bounds the columns, each in the model's order.
    pub members: Vec<Constraint>,
    /// Whether it is proven that some plan meets them all but any one.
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

/// A direction in which a plan can move for ever, while an objective improves.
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
/// It takes at most ten seconds or as long as the solve did, and no more than the solve left of its time limit. A small
/// model that was solved quickly gets far less.
/// None for any other status, where only the cutoff is to blame, and where no ray was found in time.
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
    let budget = Budget::after(model, front, settings, cancel);
    match front.status {
        Status::Infeasible => conflict::find(model, settings.cutoff.is_none(), &budget).map(Diagnosis::Conflict),
        Status::Unbounded => ray::find(model, settings, &budget).map(Diagnosis::Ray),
        _ => None,
    }
}
