//! Big-M reformulation of SOS, indicator rows and semi-continuous columns, with binary helper columns.
//!
//! Each row written here is exact where its helpers are 0, whatever its big-M. So every solution of the linear form
//! solves the model. None is lost either, because each big-M is a bound that the model implies.

mod bounds;
mod propagation;
mod translate;

use std::collections::BTreeMap;

use crate::front::{Front, Status};
use crate::model::{Error, Indicator, Model, effective_bound};
use bounds::{ImpliedBounds, Side};
pub use translate::Relay;

const INFINITY: f64 = f64::INFINITY;

/// Solves a linear program with one objective.
pub type SolveRelaxation<'a> = &'a dyn Fn(&Model) -> Result<Front, Error>;

/// Why there is no linear form.
pub enum Refusal {
    Error(Error),
    /// A limit ended the search for a bound.
    Stopped(Status),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Error(error) => error,
            Refusal::Stopped(status) => Error::Model(format!("the search for bounds ended as {}", status.name())),
        }
    }
}

/// What some helper columns stand for.
enum Helper {
    /// One binary, which is 1 while this semi-continuous column is within its bounds.
    Switch { column: usize, threshold: f64 },
    /// One binary, equal to 1 minus this binary column.
    Complement(usize),
    /// One binary for each window of `width` consecutive members of an SOS, which is 1 for the window that may be nonzero.
    Windows { members: Vec<usize>, width: usize },
}

/// A model with neither sets, indicators nor semi-continuous columns that has the same front as the original.
pub struct Reformulation {
    /// The original's columns and rows come first, under their own indices.
    pub linear: Model,
    columns: usize,
    rows: usize,
    /// Each with its first column.
    helpers: Vec<(usize, Helper)>,
}

impl Reformulation {
    pub fn new(model: &Model, solve: SolveRelaxation) -> Result<Self, Refusal> {
        let linear = relaxation(model);
        let mut bounds = ImpliedBounds::new(model, linear.clone(), solve);
        let mut form = Self { linear, columns: model.columns.len(), rows: model.rows.len(), helpers: Vec::new() };
        form.add_indicator_rows(model, &mut bounds)?;
        for column in (0..form.columns).filter(|&column| model.columns[column].semi_continuous) {
            form.add_switch(model, column, &mut bounds)?;
        }
        (0..model.sets.len()).try_for_each(|set| form.add_set(model, set, &mut bounds))?;
        Ok(form)
    }

    fn add_helper(&mut self, helper: Helper, count: usize) -> Result<usize, Error> {
        let first = self.linear.columns.len();
        (0..count).try_for_each(|_| self.linear.add_column("", 0.0, 1.0, true, &[]).map(drop))?;
        self.helpers.push((first, helper));
        Ok(first)
    }

    /// Adds `terms <= limit + reach * sum(switches)`, or the same with `>=` on the lower side.
    fn add_link(
        &mut self,
        name: String,
        terms: &[(usize, f64)],
        (side, limit): (Side, f64),
        (reach, switches): (f64, impl IntoIterator<Item = usize>),
    ) -> Result<(), Error> {
        let mut entries = terms.to_vec();
        entries.extend(switches.into_iter().filter(|_| reach != 0.0).map(|switch| (switch, -reach)));
        let (lower, upper) = if side == Side::Lower { (limit, INFINITY) } else { (-INFINITY, limit) };
        self.linear.add_row(name, lower, upper, &entries).map(drop)
    }

    fn add_indicator_rows(&mut self, model: &Model, bounds: &mut ImpliedBounds) -> Result<(), Refusal> {
        let mut complements = BTreeMap::new();
        for ((index, row), mut terms) in model.rows.iter().enumerate().zip(model.entries_by_row()) {
            let Some(Indicator { column, value }) = row.indicator else { continue };
            let user = format!("indicator {}", model.row_called(index));
            if !model.columns[column].is_zero_or_one() {
                let column = model.column_called(column);
                return Err(Error::Model(format!("{user} depends on {column}, which must be binary")).into());
            }
            // The switch is 0 while the row holds, so the big-M then adds no term and no rounding error to its activity.
            let switch = match complements.get(&column) {
                _ if !value => column,
                Some(&complement) => complement,
                None => {
                    let complement = self.add_helper(Helper::Complement(column), 1)?;
                    self.linear.add_row("", 1.0, 1.0, &[(column, 1.0), (complement, 1.0)])?;
                    *complements.entry(column).or_insert(complement)
                }
            };
            // While the row holds, the switch is 0 in it anyway.
            terms.retain(|term| term.0 != switch);
            for (side, limit) in [(Side::Lower, row.lower), (Side::Upper, row.upper)] {
                let limit = effective_bound(limit);
                if limit.is_finite() {
                    let reach = bounds.reach_beyond(&terms, side, limit, &user)?;
                    self.add_link(row.name.clone(), &terms, (side, limit), (reach, [switch]))?;
                } else if side.sign() * limit < 0.0 {
                    self.linear.add_row(row.name.clone(), 1.0, INFINITY, &[(switch, 1.0)])?;
                }
            }
        }
        Ok(())
    }

    fn add_switch(&mut self, model: &Model, index: usize, bounds: &mut ImpliedBounds) -> Result<(), Refusal> {
        let column = &model.columns[index];
        let (near, far, least) = match column.range() {
            [0.0, 0.0] => return Ok(()),
            _ if column.lower > 0.0 => (Side::Lower, Side::Upper, column.lower),
            _ if column.upper < 0.0 => (Side::Upper, Side::Lower, column.upper),
            _ => return Ok(()),
        };
        let most = bounds.of_column(index, far, "being semi-continuous")?;
        let switch = self.add_helper(Helper::Switch { column: index, threshold: least.abs() / 2.0 }, 1)?;
        let fault = translate::fault(format!("{} is neither 0 nor within its bounds", model.column_called(index)));
        self.add_link(fault.clone(), &[(index, 1.0)], (near, 0.0), (least, [switch]))?;
        Ok(self.add_link(fault, &[(index, 1.0)], (far, 0.0), (most, [switch]))?)
    }

    fn add_set(&mut self, model: &Model, index: usize, bounds: &mut ImpliedBounds) -> Result<(), Refusal> {
        let (set, user) = (&model.sets[index], model.set_called(index));
        let (members, width) = (Vec::from_iter(set.members.iter().map(|member| member.0)), set.kind.width());
        if members.len() <= width {
            return Ok(());
        }
        let count = members.len() + 1 - width;
        let first = self.add_helper(Helper::Windows { members: members.clone(), width }, count)?;
        self.linear.add_row("", 1.0, 1.0, &Vec::from_iter((first..first + count).map(|window| (window, 1.0))))?;
        for (place, column) in members.into_iter().enumerate() {
            let windows = first + (place + 1).saturating_sub(width)..first + count.min(place + 1);
            for side in [Side::Lower, Side::Upper] {
                if side.sign() * side.of(model.columns[column].range()) > 0.0 {
                    let reach = bounds.of_column(column, side, &user)?;
                    let fault = format!("{} is one member too many for {user}", model.column_called(column));
                    self.add_link(translate::fault(fault), &[(column, 1.0)], (side, 0.0), (reach, windows.clone()))?;
                }
            }
        }
        Ok(())
    }
}

/// The model without its SOS, with its indicator rows empty and free, and with semi-continuous ranges extended to 0.
pub fn relaxation(model: &Model) -> Model {
    let mut relaxed = Model { sets: Vec::new(), ..model.clone() };
    for column in &mut relaxed.columns {
        [column.lower, column.upper] = column.range();
        column.semi_continuous = false;
        column.entries.retain(|entry| model.rows[entry.0].indicator.is_none());
    }
    for row in relaxed.rows.iter_mut().filter(|row| row.indicator.is_some()) {
        (row.lower, row.upper, row.indicator) = (-INFINITY, INFINITY, None);
    }
    relaxed
}
