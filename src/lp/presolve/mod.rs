//! Presolve for linear programs (Andersen and Andersen, 1995). It keeps a solution for every Pareto outcome, so it runs once
//! for all weights, and its postsolve needs no further solve.

mod arithmetic;
mod columns;
mod duals;
mod links;
mod parallel;
mod postsolve;
mod reducer;
mod rows;
mod substitution;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::matrix::dot;
use super::scaling::scale;
use super::{Entry, Matrix, Pace, Program};
use arithmetic::{cancelling_sum, lower_sum};
use duals::DualPostsolve;
pub use postsolve::{Postsolve, Step};
use reducer::{Halt, Reducer};

/// Parallel lines are looked for again while a round removes at least this share of the lines.
const LEAST_PROGRESS: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub enum Presolve {
    /// The program is only scaled.
    Off,
    Primal,
    /// The reductions also keep what [`Presolved::original_duals`] needs.
    PrimalAndDual,
}

/// A reduced and scaled program, and the way back.
pub struct Presolved {
    pub program: Program,
    /// For each objective, a lower bound on what the removed columns add to it.
    pub offsets: Vec<f64>,
    /// What the columns' bounds allow each objective.
    pub least_values: Vec<f64>,
    pub postsolve: Arc<Postsolve>,
    dual_postsolve: Option<DualPostsolve>,
    /// The original variable and the unit of each row that is left.
    row_origins: Vec<Entry>,
    original_height: usize,
    /// If the original is itself a face of a presolved program: that program.
    outer: Option<Arc<Presolved>>,
}

impl Presolved {
    /// None if the program seems infeasible, or if `pace` stops.
    pub fn new(original: Program, presolve: Presolve, pace: &mut dyn Pace) -> Option<Self> {
        if original.lower.iter().zip(&original.upper).any(|(lower, upper)| lower > upper) {
            return None;
        }
        let (least_values, mut reducer) = (original.least_values(), Reducer::new(original));
        reducer.dual_postsolve = (presolve == Presolve::PrimalAndDual).then(DualPostsolve::default);
        if presolve != Presolve::Off {
            reduce(&mut reducer, pace).ok()?;
        }
        let (width, origins) = (reducer.width, Vec::from_iter(reducer.remaining().map(|v| v as u32)));
        let kept = origins.partition_point(|&v| (v as usize) < width);
        let mut new_rows = vec![0; reducer.lower.len() - width];
        (0..).zip(&origins[kept..]).for_each(|(new, &v)| new_rows[v as usize - width] = new);
        let mut columns = Matrix::default();
        for &j in &origins[..kept] {
            columns.push_line(reducer.matrix.column(j as usize).map(|(row, entry)| (new_rows[row], entry)));
            columns.line_mut(columns.len() - 1).sort_unstable_by_key(|entry| entry.0);
        }
        let pick = |all: &[f64], origins: &[u32]| Vec::from_iter(origins.iter().map(|&v| all[v as usize]));
        let mut program = Program {
            columns,
            lower: pick(&reducer.lower, &origins),
            upper: pick(&reducer.upper, &origins),
            costs: reducer.costs.iter().map(|costs| pick(costs, &origins[..kept])).collect(),
        };
        let (units, offsets) = (scale(&mut program), reducer.offsets());
        let mut origins = Vec::from_iter(origins.into_iter().zip(units));
        let row_origins = origins.split_off(kept);
        // Frameworks write bounds as rows, so the reduced program's bounds often say more.
        let reduced = program.least_values().into_iter().zip(&offsets).map(|(least, offset)| lower_sum(least, *offset));
        Some(Self {
            least_values: reduced.zip(least_values).map(|(reduced, original)| reduced.max(original)).collect(),
            program,
            offsets,
            postsolve: Postsolve { width, origins, ..reducer.postsolve }.into(),
            dual_postsolve: reducer.dual_postsolve,
            row_origins,
            original_height: new_rows.len(),
            outer: None,
        })
    }

    /// The part of this program within narrower bounds, presolved again. Its points and objectives are still the original's.
    pub fn face(self: &Arc<Self>, [lower, upper]: [Vec<f64>; 2], pace: &mut dyn Pace) -> Option<Self> {
        let mut face = Self::new(Program { lower, upper, ..self.program.clone() }, Presolve::Primal, pace)?;
        for own in [&mut face.offsets, &mut face.least_values] {
            own.iter_mut().zip(&self.offsets).for_each(|(value, offset)| *value = lower_sum(*value, *offset));
        }
        Some(Self { outer: Some(self.clone()), ..face })
    }

    /// The original variable of each one that is left.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        self.postsolve.origins.iter().chain(&self.row_origins).map(|origin| origin.0 as usize)
    }

    /// The original columns' values, from those of the reduced program.
    pub fn original_point(&self, point: &[f64]) -> Vec<f64> {
        let values = self.postsolve.original_point(point, [&self.program.lower, &self.program.upper]);
        if let Some(outer) = &self.outer { outer.original_point(&values) } else { values }
    }

    /// The original rows' multipliers, from those that are optimal for these weights in the reduced program. None without
    /// [`Presolve::PrimalAndDual`].
    pub fn original_duals(&self, weights: &[f64], duals: &[f64]) -> Option<Vec<f64>> {
        let (Postsolve { width, origins, .. }, costs) = (&*self.postsolve, self.program.weighted_costs(weights));
        let reduced =
            self.program.columns.lines().zip(costs).map(|(line, cost)| cancelling_sum(cost, -dot(line, duals)));
        let mut slopes = vec![0.0; width + self.original_height];
        for (slope, &(origin, unit)) in
            reduced.chain(duals.iter().copied()).zip(origins.iter().chain(&self.row_origins))
        {
            slopes[origin as usize] = slope / unit;
        }
        self.dual_postsolve.as_ref()?.restore(weights, &mut slopes, *width);
        Some(slopes.split_off(*width))
    }
}

/// The cheap reductions run until nothing changes. Substitutions may then add more entries, step by step.
fn reduce(reducer: &mut Reducer, pace: &mut dyn Pace) -> Result<(), Halt> {
    for round in 0.. {
        let before = reducer.remaining().count();
        reducer.fill_allowed = substitution::FILL_BY_ROUND[round.min(substitution::FILL_BY_ROUND.len() - 1)];
        reducer.renew_reading_budget();
        reducer.queue_all();
        drain_queues(reducer, pace)?;
        parallel::merge_rows(reducer)?;
        parallel::merge_columns(reducer);
        drain_queues(reducer, pace)?;
        let removed = before - reducer.remaining().count();
        if round + 1 >= substitution::FILL_BY_ROUND.len() && removed as f64 <= LEAST_PROGRESS * before as f64 {
            break;
        }
    }
    Ok(())
}

fn drain_queues(reducer: &mut Reducer, pace: &mut dyn Pace) -> Result<(), Halt> {
    while let Some(variable) = reducer.next_queued() {
        match variable.checked_sub(reducer.width) {
            Some(row) => rows::reduce(reducer, row)?,
            None => columns::reduce(reducer, variable),
        }
        if !pace.spend(reducer.take_work()) {
            return Err(Halt);
        }
    }
    Ok(())
}
