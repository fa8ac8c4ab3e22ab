//! The program while presolve changes it, and the changes that all reductions share.

use std::collections::VecDeque;

use super::arithmetic::times;
use super::duals::{DualPostsolve, DualStep};
use super::links::Links;
use super::postsolve::{Postsolve, Step};
use crate::lp::tolerance::presolve::{CANCELLED, ROUNDING};
use crate::lp::typical_size;
use crate::lp::{Entry, PreciseSum, Program};

/// A longer row is read only while that has cost less than `READING_PASSES` over the matrix.
const LONG_LINE: usize = 64;
const READING_PASSES: usize = 10;

/// The program seems infeasible, or the caller said stop.
pub struct Halt;

/// The range of a row over its columns' bounds.
#[derive(Clone, Copy, Default)]
pub struct Activity {
    /// The least and the greatest sum of the finite terms, with the sizes of those terms and the number of the others.
    pub sums: [f64; 2],
    pub sizes: [f64; 2],
    pub infinite: [u32; 2],
}

/// Variables are numbered columns first, then rows.
pub struct Reducer {
    pub width: usize,
    pub matrix: Links,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub costs: Vec<Vec<f64>>,
    /// The median size of each objective's costs.
    pub typical_costs: Vec<f64>,
    /// For each row, the size of the terms that have been moved to its sides.
    pub moved: Vec<f64>,
    /// How many entries a substitution may add.
    pub fill_allowed: isize,
    pub postsolve: Postsolve,
    pub dual_postsolve: Option<DualPostsolve>,
    /// Each objective's constant, and the size of its terms.
    offsets: Vec<(PreciseSum, f64)>,
    is_removed: Vec<bool>,
    activities: Vec<Option<Activity>>,
    reading_budget: usize,
    /// Rows go first, since their reductions are cheaper and add no entries.
    queues: [VecDeque<u32>; 2],
    is_queued: Vec<bool>,
    entries: Vec<Entry>,
    work: usize,
}

impl Reducer {
    pub fn new(program: Program) -> Self {
        let (width, height) = (program.width(), program.height());
        let Program { columns, lower, upper, costs } = program;
        Self {
            width,
            matrix: Links::new(&columns, height),
            lower,
            upper,
            typical_costs: costs.iter().map(|costs| typical_size(costs.iter().copied()).unwrap_or(0.0)).collect(),
            offsets: vec![Default::default(); costs.len()],
            costs,
            moved: vec![0.0; height],
            fill_allowed: 0,
            postsolve: Postsolve::default(),
            dual_postsolve: None,
            is_removed: vec![false; width + height],
            activities: vec![None; height],
            reading_budget: READING_PASSES * columns.nonzeros(),
            queues: Default::default(),
            is_queued: vec![false; width + height],
            entries: Vec::new(),
            work: 20 * columns.nonzeros(),
        }
    }

    pub fn remaining(&self) -> impl Iterator<Item = usize> {
        (0..self.is_removed.len()).filter(|&variable| !self.is_removed[variable])
    }

    pub fn is_removed(&self, variable: usize) -> bool {
        self.is_removed[variable]
    }

    pub fn offsets(&self) -> Vec<f64> {
        self.offsets.iter().map(|(sum, size)| sum.total() - f64::EPSILON * size).collect()
    }

    pub fn take_work(&mut self) -> usize {
        100 + std::mem::take(&mut self.work)
    }

    pub fn bounds(&self, variable: usize) -> [f64; 2] {
        [self.lower[variable], self.upper[variable]]
    }

    pub fn sides(&self, row: usize) -> [f64; 2] {
        self.bounds(self.width + row)
    }

    pub fn is_equation(&self, row: usize) -> bool {
        self.lower[self.width + row] == self.upper[self.width + row]
    }

    pub fn has_cost(&self, column: usize) -> bool {
        self.costs.iter().any(|costs| costs[column] != 0.0)
    }

    pub fn queue(&mut self, variable: usize) {
        if !self.is_removed[variable] && !std::mem::replace(&mut self.is_queued[variable], true) {
            self.queues[usize::from(variable < self.width)].push_back(variable as u32);
        }
    }

    /// A long column waits for the next round, or each change to one of its rows would mean a pass over all of them.
    fn queue_if_short(&mut self, column: usize) {
        if self.matrix.column_length(column) <= LONG_LINE {
            self.queue(column);
        }
    }

    pub fn queue_all(&mut self) {
        (0..self.is_removed.len()).for_each(|variable| self.queue(variable));
    }

    pub fn next_queued(&mut self) -> Option<usize> {
        loop {
            let variable = self.queues.iter_mut().find_map(VecDeque::pop_front)? as usize;
            self.is_queued[variable] = false;
            if !self.is_removed[variable] {
                return Some(variable);
            }
        }
    }

    pub fn note_row_change(&mut self, row: usize) {
        self.activities[row] = None;
        self.queue(self.width + row);
        self.work += 30;
    }

    /// Whether the budget allows a pass over the row, which is then charged to it.
    pub fn may_read(&mut self, row: usize) -> bool {
        let length = self.matrix.row_length(row);
        length <= LONG_LINE || self.reading_budget.checked_sub(length).map(|left| self.reading_budget = left).is_some()
    }

    /// None for a long row that has changed too often.
    pub fn activity(&mut self, row: usize) -> Option<Activity> {
        let length = self.matrix.row_length(row);
        if self.activities[row].is_none() {
            self.may_read(row).then_some(())?;
            let mut activity = Activity::default();
            for (column, entry) in self.matrix.row(row) {
                for (side, term) in times(self.bounds(column), entry).into_iter().enumerate() {
                    if term.is_finite() {
                        activity.sums[side] += term;
                        activity.sizes[side] += term.abs();
                    } else {
                        activity.infinite[side] += 1;
                    }
                }
            }
            self.activities[row] = Some(activity);
            self.work += 12 * length;
        }
        self.activities[row]
    }

    /// Allows one more pass over the matrix.
    pub fn renew_reading_budget(&mut self) {
        self.reading_budget += (0..self.moved.len()).map(|row| self.matrix.row_length(row)).sum::<usize>();
    }

    /// Sets a variable's bounds, which for a row are its sides.
    pub fn set_bounds(&mut self, variable: usize, [lower, upper]: [f64; 2]) {
        if self.bounds(variable) == [lower, upper] {
            return;
        }
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        self.queue(variable);
        let mut entries = std::mem::take(&mut self.entries);
        entries.clear();
        if let Some(row) = variable.checked_sub(self.width) {
            entries.extend(self.matrix.row(row).take(LONG_LINE).map(|(column, entry)| (column as u32, entry)));
            entries.iter().for_each(|entry| self.queue_if_short(entry.0 as usize));
        } else {
            entries.extend(self.matrix.column(variable).map(|(row, entry)| (row as u32, entry)));
            entries.iter().for_each(|entry| self.note_row_change(entry.0 as usize));
        }
        self.entries = entries;
    }

    /// Intersects a variable's bounds with others, which may be off by `error`. Returns which of its own have moved.
    pub fn narrow(&mut self, variable: usize, [lower, upper]: [f64; 2], error: f64) -> Result<[bool; 2], Halt> {
        let old = self.bounds(variable);
        let new = [old[0].max(lower), old[1].min(upper)];
        if new[0] - new[1] > error + ROUNDING * new[0].abs() {
            return Err(Halt);
        }
        // Of two bounds that cross by rounding alone, the variable's own is the exact one.
        let crossed = if lower > old[1] { [old[1]; 2] } else { [old[0]; 2] };
        self.set_bounds(variable, if new[0] > new[1] { crossed } else { new });
        Ok([lower > old[0], upper < old[1]])
    }

    /// Notes a step of the dual postsolve, for a row that is still in the matrix.
    pub fn note_dual_step(&mut self, row: usize, step: DualStep) {
        if let Some(postsolve) = &mut self.dual_postsolve {
            let is_read = !matches!(step, DualStep::Pivot { .. } | DualStep::Parallel { .. });
            postsolve.push(
                self.width + row,
                step,
                self.matrix.row(row).take_while(|_| is_read).map(|(j, a)| (j as u32, a)),
            );
        }
    }

    /// What rounding may have done to a row's sides.
    pub fn side_error(&self, row: usize) -> f64 {
        ROUNDING * self.moved[row]
    }

    /// Moves a constant term of a row to its sides.
    pub fn move_to_sides(&mut self, row: usize, term: f64) {
        if term != 0.0 {
            self.moved[row] += term.abs();
            let variable = self.width + row;
            let moved = |side: f64| if (side - term).abs() <= CANCELLED * self.moved[row] { 0.0 } else { side - term };
            [self.lower[variable], self.upper[variable]] = self.sides(row).map(moved);
        }
        self.note_row_change(row);
    }

    /// Adds `value` times a column's costs to the objectives' constants.
    pub fn pay_for(&mut self, column: usize, value: f64) {
        for ((sum, size), costs) in self.offsets.iter_mut().zip(&self.costs) {
            sum.add_product(costs[column], value);
            *size += (costs[column] * value).abs();
        }
    }

    /// Leaves the row's entries in `entries`.
    pub fn take_row(&mut self, row: usize, entries: &mut Vec<Entry>) {
        self.is_removed[self.width + row] = true;
        self.matrix.take_row(row, entries);
        entries.iter().for_each(|entry| self.queue_if_short(entry.0 as usize));
        self.work += 30 * entries.len();
    }

    /// Leaves the column's entries in `entries`.
    pub fn take_column(&mut self, column: usize, entries: &mut Vec<Entry>) {
        self.is_removed[column] = true;
        self.matrix.take_column(column, entries);
        if let Some(postsolve) = &mut self.dual_postsolve {
            postsolve.push_column(column, entries, self.costs.iter().map(|costs| costs[column]));
        }
        entries.iter().for_each(|entry| self.note_row_change(entry.0 as usize));
    }

    pub fn drop_row(&mut self, row: usize) {
        let mut entries = std::mem::take(&mut self.entries);
        self.take_row(row, &mut entries);
        self.entries = entries;
    }

    pub fn drop_column(&mut self, column: usize) {
        let mut entries = std::mem::take(&mut self.entries);
        self.take_column(column, &mut entries);
        self.entries = entries;
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        self.drop_column(column);
        for index in 0..self.entries.len() {
            let (row, entry) = self.entries[index];
            self.move_to_sides(row as usize, entry * value);
        }
        if value != 0.0 {
            self.pay_for(column, value);
            self.postsolve.push(column, Step::Fixed(value), []);
        }
    }
}
