//! A dense simplex tableau over only the unfixed variables.
//!
//! Each column is a nonbasic variable, measured as its distance `t >= 0` from its current bound. Each row gives a basic
//! variable as `value + row . t`, and the cost is `objective + reduced . t`. The tableau is never refactored. It keeps a
//! bound on its own rounding errors (`error.rs`), and all that it proves allows for them.
//!
//! An error in an entry is multiplied by the distance that its column can move. So every variable needs a finite *extent*:
//! an interval, perhaps narrower than its bounds, that contains its value in every solution that the caller looks for.
//!
//! The hot loops are always inlined, so that they are compiled for their caller's vector instructions. A *line* is one row
//! of `cells`, and a `scratch` is at least that long.

mod dual;
mod error;
mod fill;
mod lane;
mod pivot;
mod primal;
mod rows;
mod shrink;
mod watched;

use std::ops::Range;

pub use dual::VariableInfo;
pub use lane::{Lane, with_widest_vectors};
use watched::Watched;

use super::tolerance::FEASIBILITY;
use super::tolerance::tableau::{LEAST_PIVOT, NOISE};
use super::{BasisStatus, Simplex};

/// The lines of `cells` that come before the rows.
const REDUCED: usize = 0;
const RANGE: usize = 1;
const MAGNITUDE: usize = 2;
const FIRST_ROW: usize = 3;

/// The least and the greatest value of a variable in any solution of interest.
pub type Extent = [f64; 2];

#[derive(Clone, Copy, Debug, Default)]
pub struct Variable {
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    /// Its rounding errors scale with this.
    pub magnitude: f64,
    /// Its index in the sparse LP that the tableau came from.
    pub id: u32,
    /// For a nonbasic variable, whether it is at its upper bound.
    pub at_upper: bool,
    /// Whether [`Tableau::take_newly_fixed`] has visited it.
    pub is_taken: bool,
}

impl Variable {
    #[inline(always)]
    fn range(&self) -> f64 {
        self.upper - self.lower
    }

    /// How far a column can move within its bounds and its extent. Zero only if it is fixed.
    #[inline(always)]
    fn range_within(&self, [least, greatest]: Extent) -> f64 {
        let wanted = if self.at_upper { self.upper - least } else { greatest - self.lower };
        let wanted = if wanted < FEASIBILITY { FEASIBILITY } else { wanted };
        if wanted < self.range() { wanted } else { self.range() }
    }

    #[inline(always)]
    pub fn direction(&self) -> f64 {
        if self.at_upper { -1.0 } else { 1.0 }
    }
}

/// A variable is addressed by its slot: nonbasic ones first, then basic ones. Pivots and shrinking change the slots.
#[derive(Clone, Debug, Default)]
pub struct Tableau {
    /// Lanes that pivots have changed since [`Tableau::take_work`].
    eliminated: u64,
    /// Workspace for a pivot's list of the lanes that it changes.
    lanes: Vec<u32>,
    cells: Vec<Lane>,
    variables: Vec<Variable>,
    width: usize,
    /// Lanes in a line.
    stride: usize,
    objective: f64,
    watched: Watched,
    /// The cost's counterpart of a variable's magnitude.
    cost_magnitude: f64,
    /// An upper bound on the number of operations that have rounded any one row.
    operations: f64,
    /// A pivot skips the rows whose entry is only noise. This bounds the error that this has left in a basic variable.
    skipped: f64,
    #[cfg(debug_assertions)]
    pub history: History,
}

/// What the sparse simplex needs to solve the same LP again.
#[cfg(debug_assertions)]
#[derive(Clone, Debug, Default)]
pub struct History {
    pub dropped: Vec<Variable>,
    /// The weights on the watched variables, once [`Tableau::reweigh`] has changed them.
    pub weights: Option<Vec<f64>>,
}

impl Tableau {
    /// Takes over an optimal basis, with the rows at the basis positions in `kept`, and the unfixed columns. Fills in
    /// `extents`, by variable, from the `extent` of each column. False if a column is not at a bound or has an infinite
    /// extent, or if rounding errors would be too large.
    pub fn load(
        &mut self,
        simplex: &mut Simplex,
        kept: &[u32],
        watched: Range<usize>,
        extent: impl Fn(&Simplex, usize) -> Extent,
        extents: &mut Vec<Extent>,
    ) -> bool {
        let variable = |j: usize| Variable {
            lower: simplex.lower()[j],
            upper: simplex.upper()[j],
            value: simplex.values()[j],
            id: j as u32,
            at_upper: simplex.statuses()[j] == BasisStatus::Upper,
            ..Variable::default()
        };
        let is_column = |&j: &usize| {
            simplex.statuses()[j] != BasisStatus::Basic
                && (simplex.lower()[j] < simplex.upper()[j] || watched.contains(&j))
        };
        self.variables.clear();
        self.variables.extend((0..simplex.statuses().len()).filter(is_column).map(variable));
        if self.variables.len() >= 1 << 20
            || self
                .variables
                .iter()
                .any(|column| column.value != if column.at_upper { column.upper } else { column.lower })
        {
            return false;
        }
        self.width = self.variables.len();
        self.stride = self.width.div_ceil(Lane::WIDTH).max(1);
        self.variables.extend(kept.iter().map(|&position| variable(simplex.basis()[position as usize] as usize)));
        self.watched = Watched::new(watched, &self.variables);
        self.objective = simplex.bound();
        self.cells.clear();
        self.cells.resize((FIRST_ROW + kept.len()) * self.stride, Lane::ZERO);
        extents.resize(simplex.statuses().len(), [0.0; 2]);
        for column in 0..self.width {
            let (variable, id) = (self.variables[column], self.variables[column].id as usize);
            extents[id] = extent(simplex, id);
            let range = variable.range_within(extents[id]);
            if range == f64::INFINITY {
                return false;
            }
            extents[id][usize::from(variable.at_upper)] = variable.value;
            *self.cell(REDUCED, column) = variable.direction() * simplex.reduced_costs()[id];
            *self.cell(RANGE, column) = range;
        }
        let mut row_of = vec![None; simplex.height()];
        kept.iter().enumerate().for_each(|(row, &position)| row_of[position as usize] = Some(row));
        self.fill_rows(simplex, &row_of);
        #[cfg(debug_assertions)]
        {
            self.history = History::default();
        }
        with_widest_vectors(
            #[inline(always)]
            || self.measure_errors(simplex, &row_of, extents),
        )
    }

    /// Like `clone_from`, which the derived `Clone` does with fresh allocations.
    #[inline(always)]
    pub fn copy_from(&mut self, other: &Tableau) {
        self.cells.clone_from(&other.cells);
        self.variables.clone_from(&other.variables);
        (self.width, self.stride) = (other.width, other.stride);
        (self.objective, self.watched) = (other.objective, other.watched);
        (self.cost_magnitude, self.operations, self.skipped) = (other.cost_magnitude, other.operations, other.skipped);
        #[cfg(debug_assertions)]
        self.history.clone_from(&other.history);
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The objective value of the current basic solution.
    #[inline(always)]
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The number of cells, without the magnitudes.
    #[inline(always)]
    pub fn size(&self) -> usize {
        (self.cells.len() - self.stride) * Lane::WIDTH
    }

    #[inline(always)]
    pub fn watched(&self) -> &Watched {
        &self.watched
    }

    /// The work of the last `pivots` pivots and of one scan of the solution, in the units of `Pace::iterate`.
    #[inline(always)]
    pub fn take_work(&mut self, pivots: u64) -> u64 {
        let (rows, stride) = ((self.variables.len() - self.width) as u64, self.stride as u64);
        (pivots + 1) * (300 + 30 * rows + 30 * stride) + 3 * std::mem::take(&mut self.eliminated)
    }

    #[cfg(test)]
    pub fn slot_of(&self, id: u32) -> Option<usize> {
        self.variables.iter().position(|variable| variable.id == id)
    }

    #[inline(always)]
    pub fn reduced_costs(&self) -> &[Lane] {
        self.line(REDUCED)
    }

    /// How far each column can move, within its extent.
    #[inline(always)]
    pub fn ranges(&self) -> &[Lane] {
        self.line(RANGE)
    }

    /// The row of the basic variable in `slot`.
    #[inline(always)]
    pub fn row(&self, slot: usize) -> &[Lane] {
        self.line(self.line_of(slot))
    }

    #[inline(always)]
    fn line_of(&self, slot: usize) -> usize {
        FIRST_ROW + slot - self.width
    }

    #[inline(always)]
    fn line(&self, line: usize) -> &[Lane] {
        &self.cells[line * self.stride..][..self.stride]
    }

    #[inline(always)]
    fn cell(&mut self, line: usize, column: usize) -> &mut f64 {
        Lane::at(&mut self.cells, line * self.stride * Lane::WIDTH + column)
    }

    /// Narrows a variable's bounds. True if that moved the solution or left it infeasible.
    #[inline(always)]
    pub fn set_bounds(&mut self, slot: usize, lower: f64, upper: f64) -> bool {
        let variable = &mut self.variables[slot];
        (variable.lower, variable.upper) = (lower, upper);
        if slot >= self.width {
            return super::violation(variable.value, lower, upper) != 0.0;
        }
        let target = if variable.at_upper { upper } else { lower };
        let (distance, range) = ((target - variable.value).abs(), variable.range());
        variable.value = target;
        let old = self.cell(RANGE, slot);
        *old = if range < *old { range } else { *old };
        if distance != 0.0 {
            self.shift(slot, distance, 1.0);
        }
        distance != 0.0
    }

    /// Visits each fixed variable once.
    #[inline(always)]
    pub fn take_newly_fixed(&mut self, mut visit: impl FnMut(&Variable)) {
        for variable in
            self.variables.iter_mut().filter(|variable| (variable.lower == variable.upper) & !variable.is_taken)
        {
            variable.is_taken = true;
            visit(variable);
        }
    }

    /// Lets a column move at most `range` from its current bound.
    #[inline(always)]
    pub fn limit_range(&mut self, column: usize, range: f64) {
        let variable = &mut self.variables[column];
        if variable.at_upper {
            variable.lower = variable.upper - range;
        } else {
            variable.upper = variable.lower + range;
        }
        *self.cell(RANGE, column) = range;
    }

    /// Updates the solution for a move of `distance` along a column, and then multiplies the column by `sign`.
    #[inline(always)]
    fn shift(&mut self, column: usize, distance: f64, sign: f64) {
        let reduced = self.cell(REDUCED, column);
        let change = *reduced * distance;
        *reduced *= sign;
        self.objective += change;
        self.operations += 1.0;
        let mut index = FIRST_ROW * self.stride * Lane::WIDTH + column;
        for basic in &mut self.variables[self.width..] {
            let entry = Lane::at(&mut self.cells, index);
            basic.value += *entry * distance;
            *entry *= sign;
            index += self.stride * Lane::WIDTH;
        }
    }

    /// Whether a column's other bound lies within its extent.
    #[inline(always)]
    fn may_flip(&self, column: usize) -> bool {
        Lane::get(self.ranges(), column) >= self.variables[column].range()
    }

    /// Moves a column to its other bound.
    #[inline(always)]
    fn flip(&mut self, column: usize) {
        let variable = &mut self.variables[column];
        variable.at_upper = !variable.at_upper;
        variable.value = if variable.at_upper { variable.upper } else { variable.lower };
        let range = variable.range();
        self.shift(column, range, -1.0);
    }
}

#[inline(always)]
fn largest_size(cells: &[Lane]) -> f64 {
    let mut most = Lane::ZERO;
    for &cell in cells {
        most = most.max(cell.abs());
    }
    most.largest()
}
