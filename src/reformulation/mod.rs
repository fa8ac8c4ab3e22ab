//! Big-M reformulation of SOS, indicator rows and semi-continuous columns, with binary helper columns.
//!
//! Each row written here is exact where its helpers are 0, whatever its big-M. So every solution of the linear form
//! solves the model. None is lost either, because each big-M is a bound that the model implies. Where it implies none, the
//! row gets a [`Gate`] instead.

mod bounds;
mod propagation;
mod rays;
mod translate;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use crate::front::{Front, Status};
use crate::model::{Error, Gate, Indicator, Model, SosKind, effective_bound};
use bounds::{Case, ImpliedBounds, Side};
pub use rays::Cone;
pub use translate::Relay;

const INFINITY: f64 = f64::INFINITY;

/// Solves a linear or mixed-integer program with one objective.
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
    /// One binary, which is 1 if this member of several SOS1 may be nonzero. With one for each set instead, the relaxation
    /// would not see that members which exclude each other in pairs form a clique.
    Member(usize),
    /// One binary, equal to the sum of these earlier ones.
    Sum(Vec<usize>),
}

/// What the slack of a gate makes up for: how far the sum of `terms` passes `limit` on this side.
struct Excess {
    terms: Vec<(usize, f64)>,
    side: Side,
    limit: f64,
}

/// A model with neither sets, indicators nor semi-continuous columns that has the same front as the original.
pub struct Reformulation {
    /// The original's columns and rows come first, under their own indices.
    pub linear: Model,
    columns: usize,
    rows: usize,
    /// Each with its first column.
    helpers: Vec<(usize, Helper)>,
    /// The members of each SOS1 that shares one with another.
    overlapping_sets: Vec<Vec<usize>>,
    /// One for each gate.
    excesses: Vec<Excess>,
}

impl Reformulation {
    pub fn new(model: &Model, solve: SolveRelaxation) -> Result<Self, Refusal> {
        let linear = relaxation(model);
        let mut bounds = ImpliedBounds::new(model, linear.clone(), solve);
        let mut form = Self {
            linear,
            columns: model.columns.len(),
            rows: model.rows.len(),
            helpers: Vec::new(),
            overlapping_sets: Vec::new(),
            excesses: Vec::new(),
        };
        form.add_indicator_rows(model, &mut bounds)?;
        for column in (0..form.columns).filter(|&column| model.columns[column].semi_continuous) {
            form.add_switch(model, column, &mut bounds)?;
        }
        form.add_sets(model, &mut bounds)?;
        Ok(form)
    }

    /// A column of `model` for whose lack of a bound there is a gate.
    pub fn unbounded_column(&self, model: &Model) -> Option<usize> {
        let Excess { terms, side, .. } = self.excesses.first()?;
        let reach = |&(column, factor): &(usize, f64)| side.through(factor).of(model.columns[column].range()).abs();
        terms.iter().max_by(|a, b| reach(a).total_cmp(&reach(b))).map(|term| term.0)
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
        if reach.is_infinite() {
            let gate = self.add_gate(Vec::from_iter(switches))?;
            self.excesses.push(Excess { terms: entries.clone(), side, limit });
            entries.push((gate.slack, -side.sign()));
        } else if reach != 0.0 {
            entries.extend(switches.into_iter().map(|switch| (switch, -reach)));
        }
        let (lower, upper) = if side == Side::Lower { (limit, INFINITY) } else { (-INFINITY, limit) };
        self.linear.add_row(name, lower, upper, &entries).map(drop)
    }

    /// At most one of `switches` is 1.
    fn add_gate(&mut self, switches: Vec<usize>) -> Result<Gate, Error> {
        let mut switch = switches[0];
        if switches.len() > 1 {
            switch = self.add_helper(Helper::Sum(switches.clone()), 1)?;
            let terms = switches.into_iter().map(|term| (term, 1.0)).chain([(switch, -1.0)]);
            self.linear.add_row("", 0.0, 0.0, &Vec::from_iter(terms))?;
        }
        let gate = Gate { switch, slack: self.linear.add_column("", 0.0, INFINITY, false, &[])? };
        self.linear.gates.push(gate);
        Ok(gate)
    }

    fn add_indicator_rows(&mut self, model: &Model, bounds: &mut ImpliedBounds) -> Result<(), Refusal> {
        let (mut complements, cases) = (BTreeMap::new(), propagation::indicator_rows(model));
        for ((index, row), mut terms) in model.rows.iter().enumerate().zip(model.entries_by_row()) {
            let Some(Indicator { column, value }) = row.indicator else { continue };
            if !model.columns[column].is_zero_or_one() {
                let (row, column) = (model.row_called(index), model.column_called(column));
                return Err(Error::Model(format!("indicator {row} depends on {column}, which must be binary")).into());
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
            let case = |bounds: &ImpliedBounds| {
                [vec![(column, [f64::from(!value); 2])], bounds.case_of(&cases[&column][usize::from(!value)])].concat()
            };
            for (side, limit) in [(Side::Lower, row.lower), (Side::Upper, row.upper)] {
                let limit = effective_bound(limit);
                if limit.is_finite() {
                    let reach = bounds.reach_beyond(&terms, side, limit, &case)?;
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
        let most = bounds.of_column(index, far, &|_| Case::new())?;
        let switch = self.add_helper(Helper::Switch { column: index, threshold: least.abs() / 2.0 }, 1)?;
        let fault = translate::fault(format!("{} is neither 0 nor within its bounds", model.column_called(index)));
        self.add_link(fault.clone(), &[(index, 1.0)], (near, 0.0), (least, [switch]))?;
        Ok(self.add_link(fault, &[(index, 1.0)], (far, 0.0), (most, [switch]))?)
    }

    fn add_sets(&mut self, model: &Model, bounds: &mut ImpliedBounds) -> Result<(), Refusal> {
        let members = |set: usize| Vec::from_iter(model.sets[set].members.iter().map(|member| member.0));
        let binding = (0..model.sets.len()).filter(|&set| model.sets[set].members.len() > model.sets[set].kind.width());
        let (mut sets_of, mut switches) = (BTreeMap::<usize, Vec<usize>>::new(), BTreeMap::new());
        for set in binding.clone().filter(|&set| model.sets[set].kind == SosKind::One) {
            members(set).into_iter().for_each(|column| sets_of.entry(column).or_default().push(set));
        }
        for set in binding {
            let own = members(set);
            if model.sets[set].kind == SosKind::Two || own.iter().all(|column| sets_of[column].len() == 1) {
                self.add_windows(model, set, &own, bounds)?;
                continue;
            }
            for &column in own.iter() {
                let Entry::Vacant(place) = switches.entry(column) else { continue };
                let switch = *place.insert(self.add_helper(Helper::Member(column), 1)?);
                let rivals =
                    || sets_of[&column].iter().flat_map(|&set| members(set)).filter(|&j| j != column).collect();
                self.add_member(model, (set, column), switch..switch + 1, &rivals, bounds)?;
            }
            self.linear.add_row(
                "",
                -INFINITY,
                1.0,
                &Vec::from_iter(own.iter().map(|column| (switches[column], 1.0))),
            )?;
            self.overlapping_sets.push(own);
        }
        Ok(())
    }

    fn add_windows(
        &mut self,
        model: &Model,
        set: usize,
        members: &[usize],
        bounds: &mut ImpliedBounds,
    ) -> Result<(), Refusal> {
        let width = model.sets[set].kind.width();
        let count = members.len() + 1 - width;
        let first = self.add_helper(Helper::Windows { members: members.into(), width }, count)?;
        self.linear.add_row("", 1.0, 1.0, &Vec::from_iter((first..first + count).map(|window| (window, 1.0))))?;
        for (place, &column) in members.iter().enumerate() {
            let windows = first + (place + 1).saturating_sub(width)..first + count.min(place + 1);
            let rivals = || (0..members.len()).filter(|at| at.abs_diff(place) >= width).map(|at| members[at]).collect();
            self.add_member(model, (set, column), windows, &rivals, bounds)?;
        }
        Ok(())
    }

    /// Keeps a member of a set at zero unless one of `switches` is 1, and so its `rivals` are zero.
    fn add_member(
        &mut self,
        model: &Model,
        (set, column): (usize, usize),
        switches: Range<usize>,
        rivals: &dyn Fn() -> Vec<usize>,
        bounds: &mut ImpliedBounds,
    ) -> Result<(), Refusal> {
        for side in [Side::Lower, Side::Upper] {
            if side.sign() * side.of(model.columns[column].range()) > 0.0 {
                let reach =
                    bounds.of_column(column, side, &|_| rivals().into_iter().map(|j| (j, [0.0; 2])).collect())?;
                let fault =
                    format!("{} is one member too many for {}", model.column_called(column), model.set_called(set));
                self.add_link(translate::fault(fault), &[(column, 1.0)], (side, 0.0), (reach, switches.clone()))?;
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
