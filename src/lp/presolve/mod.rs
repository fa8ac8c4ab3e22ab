//! Presolve for linear programs (Andersen and Andersen, 1995). It keeps a solution for every Pareto outcome, so it runs once
//! for all weights, and its postsolve needs no further solve.

mod columns;
mod links;
mod parallel;
mod postsolve;
mod reducer;
mod rows;
mod substitution;
#[cfg(test)]
mod tests;

use super::scaling::scale;
use super::tolerance::presolve::DUST;
use super::{Matrix, Pace, Program};
use postsolve::{Postsolve, settle};
use reducer::{Halt, Reducer};

/// Parallel lines are looked for again while a round removes at least this share of the lines.
const LEAST_PROGRESS: f64 = 0.05;

/// A reduced and scaled program, and the way back.
pub struct Presolved {
    pub program: Program,
    /// For each objective, a lower bound on what the removed columns add to it.
    pub offsets: Vec<f64>,
    /// What the original columns' bounds allow each objective.
    pub least_values: Vec<f64>,
    postsolve: Postsolve,
    /// The original variable and the unit of each one that is left.
    origins: Vec<u32>,
    units: Vec<f64>,
    original_width: usize,
}

impl Presolved {
    /// None if the program seems infeasible, or if `pace` stops. Without `reduces`, it is only scaled.
    pub fn new(original: Program, reduces: bool, pace: &mut dyn Pace) -> Option<Self> {
        if original.lower.iter().zip(&original.upper).any(|(lower, upper)| lower > upper) {
            return None;
        }
        let (least_values, mut reducer) = (original.least_values(), Reducer::new(original));
        if reduces {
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
        Some(Self {
            program,
            offsets,
            least_values,
            postsolve: reducer.postsolve,
            origins,
            units,
            original_width: width,
        })
    }

    /// The original variable of each one that is left.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        self.origins.iter().map(|&origin| origin as usize)
    }

    /// The original columns' values, from those of the reduced program.
    pub fn original_point(&self, point: &[f64]) -> Vec<f64> {
        let mut values = vec![[0.0; 2]; self.original_width];
        for (j, &value) in point.iter().enumerate().take(self.program.width()) {
            let settled = settle(value, [self.program.lower[j], self.program.upper[j]], DUST * (1.0 + value.abs()));
            values[self.origins[j] as usize] = settled.map(|number| number * self.units[j]);
        }
        self.postsolve.restore_point(&mut values);
        values.iter().map(|value| value[0]).collect()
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
