//! A subset of a model's constraints as a model of its own, and whether that is feasible.

use foldhash::HashMap;

use super::limits::Limits;
use super::{Constraint, cases};
use crate::front::{Solution, Status};
use crate::model::{Column, Error, Model, Row, Sense, Sos};
use crate::reformulation::relaxation;

/// Artificial bounds to try on unbounded columns. A solution within them counts, but finding none proves nothing.
const BOXES: [f64; 2] = [1e3, 1e7];
/// Rows are relaxed by this, which is above the engine's feasibility tolerance.
const ROW_ROOM: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub enum Feasibility {
    Feasible,
    Infeasible,
    Undecided,
}

pub struct Subsystems<'a> {
    model: &'a Model,
    by_row: Vec<Vec<(usize, f64)>>,
    limits: &'a Limits<'a>,
}

impl<'a> Subsystems<'a> {
    pub fn new(model: &'a Model, limits: &'a Limits<'a>) -> Self {
        Self { model, by_row: model.entries_by_row(), limits }
    }

    /// Has only the columns that `members` mention.
    fn build<'m>(&self, members: impl Iterator<Item = &'m Constraint>) -> Result<Model, Error> {
        let (mut part, mut places) = (Model::new(), HashMap::default());
        let mut place = |columns: &mut Vec<Column>, index: usize| {
            *places.entry(index).or_insert_with(|| {
                let integer = self.model.columns[index].integer;
                columns.push(Column::new(String::new(), f64::NEG_INFINITY, f64::INFINITY, integer));
                columns.len() - 1
            })
        };
        for &member in members {
            match member {
                Constraint::Row(index) => {
                    let Row { lower, upper, indicator, .. } = self.model.rows[index];
                    let terms = self.by_row[index].iter().map(|term| (place(&mut part.columns, term.0), term.1));
                    let terms: Vec<_> = terms.collect();
                    let row = part.add_row("", lower, upper, &terms)?;
                    let condition = indicator.map(|given| (place(&mut part.columns, given.column), given.value));
                    part.set_indicator(row, condition)?;
                }
                Constraint::Set(index) => {
                    let Sos { kind, members, .. } = &self.model.sets[index];
                    let members = members.iter().map(|member| (place(&mut part.columns, member.0), member.1)).collect();
                    part.sets.push(Sos { name: String::new(), kind: *kind, members });
                }
                Constraint::Lower(index) | Constraint::Upper(index) | Constraint::SemiContinuous(index) => {
                    let at = place(&mut part.columns, index);
                    let (column, given) = (&mut part.columns[at], &self.model.columns[index]);
                    column.lower = if member == Constraint::Upper(index) { column.lower } else { given.lower };
                    column.upper = if member == Constraint::Lower(index) { column.upper } else { given.upper };
                    column.semi_continuous = given.semi_continuous;
                }
            }
        }
        for indicator in part.rows.iter().filter_map(|row| row.indicator) {
            let column = &mut part.columns[indicator.column];
            (column.lower, column.upper) = (column.lower.max(0.0), column.upper.min(1.0));
        }
        part.add_objective("", Sense::Minimise, &[])?;
        Ok(part)
    }

    /// A plan, or why there is none.
    fn solve(&self, part: &Model, nodes: u64) -> Result<Solution, Feasibility> {
        let mut front = self.limits.solve(part, Some(nodes)).map_err(|_| Feasibility::Undecided)?;
        let status = if front.status == Status::Infeasible { Feasibility::Infeasible } else { Feasibility::Undecided };
        front.outcomes.pop().map(|outcome| outcome.solution).ok_or(status)
    }

    /// As `solve`, with a second try for a plan among small values.
    fn search(&self, part: &Model, nodes: u64) -> Result<Solution, Feasibility> {
        self.solve(part, nodes).or_else(|status| {
            let boxes = BOXES.iter().filter(|_| status == Feasibility::Undecided).map(|&size| boxed(part, size));
            boxes.filter(|boxed| boxed != part).find_map(|boxed| self.solve(&boxed, nodes).ok()).ok_or(status)
        })
    }

    fn branch_on_cases(&self, part: Model, nodes: u64) -> Feasibility {
        let (mut open, mut status) = (vec![part], Feasibility::Infeasible);
        for _ in (0..nodes).take_while(|_| !self.limits.is_spent()) {
            let Some(case) = open.pop() else { return status };
            match self.search(&relaxation(&case), nodes).map(|plan| cases::split(&case, &plan)) {
                Ok(None) => return Feasibility::Feasible,
                Ok(Some(halves)) => open.extend(halves),
                Err(Feasibility::Infeasible) => {}
                Err(_) => status = Feasibility::Undecided,
            }
        }
        Feasibility::Undecided
    }

    /// With no `nodes`, only the LP relaxation is solved, which can prove infeasibility but not feasibility.
    pub fn test<'m>(&self, members: impl Iterator<Item = &'m Constraint>, nodes: Option<u64>) -> Feasibility {
        let Ok(part) = self.build(members) else { return Feasibility::Undecided };
        let Some(nodes) = nodes else {
            let mut relaxed = relaxation(&part);
            for column in relaxed.columns.iter_mut().filter(|column| column.integer) {
                (column.lower, column.upper, column.integer) = (column.lower.floor(), column.upper.ceil(), false);
            }
            // The engine allows a row of integer columns a tolerance, which it would not allow the same row here.
            for row in &mut relaxed.rows {
                (row.lower, row.upper) = (row.lower - ROW_ROOM, row.upper + ROW_ROOM);
            }
            let is_proven = self.solve(&relaxed, u64::MAX) == Err(Feasibility::Infeasible);
            return if is_proven { Feasibility::Infeasible } else { Feasibility::Undecided };
        };
        match self.search(&part, nodes) {
            Ok(_) => Feasibility::Feasible,
            Err(Feasibility::Undecided) if !part.is_linear() => self.branch_on_cases(part, nodes),
            Err(status) => status,
        }
    }
}

fn boxed(part: &Model, size: f64) -> Model {
    let mut boxed = part.clone();
    for column in &mut boxed.columns {
        let [lower, upper] = column.range();
        column.lower = if lower == f64::NEG_INFINITY { column.upper.min(0.0) - size } else { column.lower };
        column.upper = if upper == f64::INFINITY { column.lower.max(0.0) + size } else { column.upper };
    }
    boxed
}
