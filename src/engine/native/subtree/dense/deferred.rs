//! Short inequalities and lazy rows, which stay out of a wide tableau until its point breaks them.
//!
//! Leaving a row out only weakens the relaxation, so every bound still holds.

use std::sync::Arc;

use super::sliced::SlicedRows;
use crate::engine::native::domain::Activity;
use crate::engine::native::relaxation::{Cut, LpRelaxation, extremes};
use crate::engine::tolerance::{CONTINUOUS_ERROR, WIDEST_CUT_RATIO};
use crate::lp::{BasisStatus, Entry, Extent, Matrix, PreciseSum, Simplex, Tableau, Variable, violation};

/// A narrower tableau holds all its rows, since checking the others would cost more than carrying them.
const LEAST_WIDTH: usize = 32;
/// Fewer slack rows than this are not worth the checks.
const LEAST_SLACK_ROWS: usize = 16;
/// The greatest sum of a row's sizes. Its line is put together from others, and multiplies their errors by that.
const MOST_WEIGHT: f64 = 8.0;
/// The greatest sum of the sizes of its fixed terms, whose rounding must stay well under the tolerance.
const MOST_FIXED_SIZE: f64 = 1e5;

#[derive(Default)]
pub struct Deferred {
    /// Over the columns that were not fixed.
    rows: Matrix,
    /// Each row's variable. Its value and its magnitude are what fixed columns give.
    variables: Vec<Variable>,
    sliced: SlicedRows,
    /// By variable.
    is_deferred: Vec<bool>,
    /// The least move of each lazy row, or zero. The LP lacks those rows, and their variables are numbered after its own.
    pub lazy_steps: Vec<f64>,
}

/// Each variable's value and slot, by its number.
#[derive(Clone, Default)]
pub struct Directory {
    values: Vec<f64>,
    /// Stale for a variable that the tableau no longer has.
    slots: Vec<u32>,
    /// How far a dropped variable that is not fixed may be from its value.
    errors: Vec<f64>,
}

impl Directory {
    /// Keeps the value of a variable that the tableau drops.
    #[inline(always)]
    pub fn keep(&mut self, dropped: &Variable) {
        self.values[dropped.id as usize] = if dropped.lower == dropped.upper { dropped.lower } else { dropped.value };
    }

    /// For a basic variable that no column moves, and that is about to be dropped.
    #[inline(always)]
    pub fn note_error(&mut self, id: u32, error: f64) {
        self.errors[id as usize] = error;
    }

    #[inline(always)]
    fn update(&mut self, tableau: &Tableau) {
        for (slot, variable) in tableau.variables().iter().enumerate() {
            (self.values[variable.id as usize], self.slots[variable.id as usize]) = (variable.value, slot as u32);
        }
    }

    #[inline(always)]
    fn slot(&self, id: u32, variables: &[Variable]) -> Option<usize> {
        Some(self.slots[id as usize] as usize).filter(|&slot| variables.get(slot).is_some_and(|held| held.id == id))
    }

    /// Whether the bounds of its columns let a row be broken.
    fn may_break(&self, row: &Variable, entries: &[Entry], variables: &[Variable]) -> bool {
        let mut reach = [row.value; 2];
        for &(j, coefficient) in entries {
            let Some(Variable { lower, upper, value, .. }) = self.slot(j, variables).map(|slot| variables[slot]) else {
                continue;
            };
            let moves = [lower, upper].map(|bound| coefficient * (bound - value));
            reach = [reach[0] + moves[0].min(moves[1]), reach[1] + moves[0].max(moves[1])];
        }
        reach[0] < row.lower - CONTINUOUS_ERROR || reach[1] > row.upper + CONTINUOUS_ERROR
    }
}

impl Deferred {
    /// Chooses the rows for a tableau with this many columns. The LP's cuts are never among them.
    pub fn choose(
        &mut self,
        lp: &LpRelaxation,
        columns: usize,
        lazy_rows: impl FnOnce(&LpRelaxation) -> Vec<Arc<Cut>>,
        directory: &mut Directory,
    ) {
        self.clear();
        if columns < LEAST_WIDTH {
            return;
        }
        let simplex = &lp.simplex;
        let (lower, upper, mut slack_rows) = (simplex.lower(), simplex.upper(), 0);
        for row in lp.first_constraint()..lp.first_cut() {
            let (id, entries) = (simplex.width() + row, simplex.row(row));
            let live = entries.iter().filter(|entry| lower[entry.0 as usize] < upper[entry.0 as usize]);
            let is_short = lower[id] < upper[id] && live.map(|entry| entry.1.abs()).sum::<f64>() <= MOST_WEIGHT;
            if is_short && self.push(simplex, id, entries, [lower[id], upper[id]]) {
                slack_rows += usize::from(simplex.statuses()[id] == BasisStatus::Basic);
            }
        }
        if slack_rows < LEAST_SLACK_ROWS {
            self.clear();
        }
        let mut entries = Vec::new();
        for cut in lazy_rows(lp).iter().filter(|cut| !cut.entries.is_empty()) {
            let (id, scale) = (lower.len() + self.lazy_steps.len(), cut.scale());
            entries.clear();
            entries.extend(cut.entries.iter().map(|&(j, entry)| (j, entry * scale * lp.column_scale[j as usize])));
            let (least, most) = extremes(entries.iter().map(|entry| entry.1.abs()));
            if most <= WIDEST_CUT_RATIO * least
                && self.push(simplex, id, &entries, [f64::NEG_INFINITY, cut.upper * scale])
            {
                self.lazy_steps.push(if cut.is_integer { scale } else { 0.0 });
            }
        }
        if self.variables.is_empty() {
            return;
        }
        let count = lower.len() + self.lazy_steps.len();
        self.sliced.fill(&self.rows, &self.variables);
        directory.values.resize(count, 0.0);
        directory.slots.resize(count, 0);
        directory.errors.clear();
        directory.errors.resize(count, 0.0);
    }

    /// False if the bounds keep the row, or if its fixed terms are too large.
    #[inline(always)]
    fn push(&mut self, simplex: &Simplex, id: usize, entries: &[Entry], [least, greatest]: [f64; 2]) -> bool {
        let (lower, upper) = (simplex.lower(), simplex.upper());
        let activity = Activity::of(entries, lower, upper);
        if activity.least() >= least && activity.greatest() <= greatest {
            return false;
        }
        let is_live = |entry: &&Entry| lower[entry.0 as usize] < upper[entry.0 as usize];
        let fixed = entries.iter().filter(|entry| !is_live(entry)).map(|&(j, entry)| entry * lower[j as usize]);
        let magnitude = fixed.clone().map(f64::abs).sum::<f64>();
        if magnitude > MOST_FIXED_SIZE {
            return false;
        }
        self.rows.push_line(entries.iter().filter(is_live).copied());
        let value = fixed.collect::<PreciseSum>().total();
        self.variables.push(Variable {
            lower: least,
            upper: greatest,
            value,
            magnitude,
            id: id as u32,
            ..Variable::default()
        });
        self.is_deferred.resize(self.is_deferred.len().max(id + 1), false);
        self.is_deferred[id] = true;
        true
    }

    /// Gives the slack rows their extents, from those of a new tableau's variables.
    pub fn fill_extents(&self, simplex: &Simplex, extents: &mut Vec<Extent>) {
        extents.resize(simplex.lower().len() + self.lazy_steps.len(), [0.0; 2]);
        for (entries, variable) in self.rows.lines().zip(&self.variables) {
            let (id, values) = (variable.id as usize, simplex.values());
            if simplex.statuses().get(id).is_none_or(|&status| status == BasisStatus::Basic) {
                let width = |&(j, entry): &Entry| entry.abs() * (extents[j as usize][1] - extents[j as usize][0]);
                let sum = || variable.value + entries.iter().map(|&(j, entry)| entry * values[j as usize]).sum::<f64>();
                let (value, reach) =
                    (values.get(id).copied().unwrap_or_else(sum), entries.iter().map(width).sum::<f64>() + 1.0);
                extents[id] = [value - reach, value + reach];
            }
        }
    }

    fn clear(&mut self) {
        self.rows.clear();
        self.lazy_steps.clear();
        self.variables.drain(..).for_each(|variable| self.is_deferred[variable.id as usize] = false);
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    #[inline(always)]
    pub fn holds(&self, id: usize) -> bool {
        self.is_deferred.get(id) == Some(&true)
    }

    /// Whether this tableau may lack some of the rows.
    #[inline(always)]
    pub fn applies_to(&self, tableau: &Tableau) -> bool {
        !self.variables.is_empty() && tableau.width() >= LEAST_WIDTH
    }

    /// The work of one look at all rows.
    pub fn work(&self) -> u64 {
        2 * self.rows.nonzeros() as u64
    }

    /// Adds the rows that the point breaks. False if there are none.
    #[inline(always)]
    pub fn add_broken(&self, tableau: &mut Tableau, directory: &mut Directory) -> bool {
        directory.update(tableau);
        let before = tableau.variables().len();
        for slice in self.sliced.slices() {
            let (values, mut outside) = self.sliced.evaluate(slice, &directory.values);
            while outside != 0 {
                let within = outside.trailing_zeros() as usize;
                outside &= outside - 1;
                let (row, value) = (slice.rows[within] as usize, values.0[within]);
                if violation(value, self.variables[row].lower, self.variables[row].upper) != 0.0 {
                    self.add(row, value, tableau, directory);
                }
            }
        }
        tableau.variables().len() > before
    }

    /// Adds every row that the bounds do not already keep.
    #[inline(always)]
    pub fn add_all(&self, tableau: &mut Tableau, directory: &mut Directory) {
        directory.update(tableau);
        for (row, (entries, &variable)) in self.rows.lines().zip(&self.variables).enumerate() {
            let term = |&(j, entry): &Entry| entry * directory.values[j as usize];
            let value = variable.value + entries.iter().map(term).sum::<f64>();
            if directory.may_break(&Variable { value, ..variable }, entries, tableau.variables())
                && self.add(row, value, tableau, directory)
            {
                // A row whose slack was fixed and dropped comes back as a constant.
                tableau.drop_last_row_if_idle();
            }
        }
    }

    /// False if the tableau has it already.
    #[inline(always)]
    fn add(&self, row: usize, value: f64, tableau: &mut Tableau, directory: &Directory) -> bool {
        let variable = Variable { value, ..self.variables[row] };
        let is_new = directory.slot(variable.id, tableau.variables()).is_none();
        if is_new {
            let constant = |id: usize| [directory.values[id].abs(), directory.errors[id]];
            let find = |id, variables: &[Variable]| directory.slot(id, variables).ok_or_else(|| constant(id as usize));
            tableau.add_row(variable, self.rows.line(row), find);
        }
        is_new
    }
}
