//! Plain data: columns, rows, objectives and settings.

mod error;
mod limit;
mod logical;
mod options;
mod settings;
mod tuning;

pub use error::Error;
pub(crate) use limit::{AskedLimit, Worst, named_values};
pub(crate) use logical::Gate;
pub use logical::{Indicator, Sos, SosKind};
pub use settings::{Engine, Method, SearchOrder, Settings, TieBreak};
pub use tuning::Tuning;

/// Whether an objective is better low or high.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// Lower is better.
    #[default]
    Minimise,
    /// Higher is better.
    Maximise,
}

impl Sense {
    /// The factor that turns a value into one to minimise: 1 or -1.
    pub fn sign(self) -> f64 {
        if self == Sense::Minimise { 1.0 } else { -1.0 }
    }
}

/// A variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Empty when the column has no name.
    pub name: String,
    /// As given; see [`Model::INFINITE_BOUND`].
    pub lower: f64,
    /// As given; see [`Model::INFINITE_BOUND`].
    pub upper: f64,
    /// Whether only integer values are allowed.
    pub integer: bool,
    /// Whether 0 is allowed too, outside the bounds. With `integer`, the column is semi-integer.
    pub semi_continuous: bool,
    /// Row and coefficient, each row at most once, in the order given.
    pub entries: Vec<(usize, f64)>,
}

impl Column {
    pub(crate) fn new(name: String, lower: f64, upper: f64, integer: bool) -> Self {
        Self { name, lower, upper, integer, semi_continuous: false, entries: Vec::new() }
    }
}

/// A constraint: `lower <= activity <= upper`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Empty when the row has no name.
    pub name: String,
    /// As given; see [`Model::INFINITE_BOUND`].
    pub lower: f64,
    /// As given; see [`Model::INFINITE_BOUND`].
    pub upper: f64,
    /// None for a row that always holds.
    pub indicator: Option<Indicator>,
}

/// A linear objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Objective {
    /// Empty when the objective has no name.
    pub name: String,
    /// Which way is better.
    pub sense: Sense,
    /// Added to every value.
    pub constant: f64,
    /// One for each column.
    pub costs: Vec<f64>,
}

/// A mixed-integer linear program with a list of objectives. An edit that fails changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    pub(crate) objectives: Vec<Objective>,
    pub(crate) sets: Vec<Sos>,
    /// Only the linear form of a model has any.
    pub(crate) gates: Vec<Gate>,
}

impl Model {
    pub(crate) fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.integer)
    }

    /// A bound of this magnitude or more is infinite.
    pub const INFINITE_BOUND: f64 = 1e20;

    /// A front has at most this many objectives.
    pub const MOST_OBJECTIVES: usize = 12;

    /// A model with no columns, rows or objectives.
    pub fn new() -> Self {
        Self::default()
    }

    /// Empty when the model has no name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The variables.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The constraints.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The objectives.
    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// Names the model.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = name.into();
    }

    /// Appends a column that costs nothing, with `entries` as (row, coefficient). Returns its index.
    pub fn add_column(
        &mut self,
        name: impl Into<String>,
        lower: f64,
        upper: f64,
        integer: bool,
        entries: &[(usize, f64)],
    ) -> Result<usize, Error> {
        check_bounds(lower, upper)?;
        check_entries(entries, self.rows.len(), "row")?;
        self.columns.push(Column { entries: entries.to_vec(), ..Column::new(name.into(), lower, upper, integer) });
        self.objectives.iter_mut().for_each(|objective| objective.costs.push(0.0));
        Ok(self.columns.len() - 1)
    }

    /// Appends a row, with `entries` as (column, coefficient). Returns its index.
    pub fn add_row(
        &mut self,
        name: impl Into<String>,
        lower: f64,
        upper: f64,
        entries: &[(usize, f64)],
    ) -> Result<usize, Error> {
        check_bounds(lower, upper)?;
        check_entries(entries, self.columns.len(), "column")?;
        let row = self.rows.len();
        self.rows.push(Row { name: name.into(), lower, upper, indicator: None });
        for &(column, value) in entries {
            self.columns[column].entries.push((row, value));
        }
        Ok(row)
    }

    /// Appends an objective, with `costs` as (column, cost). Returns its index.
    pub fn add_objective(
        &mut self,
        name: impl Into<String>,
        sense: Sense,
        costs: &[(usize, f64)],
    ) -> Result<usize, Error> {
        check_entries(costs, self.columns.len(), "column")?;
        let mut dense = vec![0.0; self.columns.len()];
        costs.iter().for_each(|&(column, cost)| dense[column] = cost);
        self.objectives.push(Objective { name: name.into(), sense, constant: 0.0, costs: dense });
        Ok(self.objectives.len() - 1)
    }

    /// Sets both bounds of a column.
    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), Error> {
        check_bounds(lower, upper)?;
        let column = item(&mut self.columns, column, "column")?;
        (column.lower, column.upper) = (lower, upper);
        Ok(())
    }

    /// Sets both bounds of a row.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) -> Result<(), Error> {
        check_bounds(lower, upper)?;
        let row = item(&mut self.rows, row, "row")?;
        (row.lower, row.upper) = (lower, upper);
        Ok(())
    }

    /// Makes a column integer or continuous.
    pub fn set_integer(&mut self, column: usize, integer: bool) -> Result<(), Error> {
        item(&mut self.columns, column, "column").map(|column| column.integer = integer)
    }

    /// Sets one cost of one objective.
    pub fn set_cost(&mut self, objective: usize, column: usize, cost: f64) -> Result<(), Error> {
        check_finite(cost, "a cost")?;
        let objective = item(&mut self.objectives, objective, "objective")?;
        item(&mut objective.costs, column, "column").map(|slot| *slot = cost)
    }

    /// Sets the sense of one objective.
    pub fn set_sense(&mut self, objective: usize, sense: Sense) -> Result<(), Error> {
        item(&mut self.objectives, objective, "objective").map(|objective| objective.sense = sense)
    }

    /// Sets the constant of one objective.
    pub fn set_constant(&mut self, objective: usize, constant: f64) -> Result<(), Error> {
        check_finite(constant, "an objective constant")?;
        item(&mut self.objectives, objective, "objective").map(|objective| objective.constant = constant)
    }

    /// Names a column.
    pub fn set_column_name(&mut self, column: usize, name: impl Into<String>) -> Result<(), Error> {
        item(&mut self.columns, column, "column").map(|column| column.name = name.into())
    }

    /// Names a row.
    pub fn set_row_name(&mut self, row: usize, name: impl Into<String>) -> Result<(), Error> {
        item(&mut self.rows, row, "row").map(|row| row.name = name.into())
    }

    /// Names an objective.
    pub fn set_objective_name(&mut self, objective: usize, name: impl Into<String>) -> Result<(), Error> {
        item(&mut self.objectives, objective, "objective").map(|objective| objective.name = name.into())
    }

    /// Removes columns, given in any order, from the model and its sets. The rest keep their order.
    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<(), Error> {
        let doomed = marks(columns, self.columns.len(), "column")?;
        self.renumber_logical(&doomed)?;
        remove_marked(&mut self.columns, &doomed);
        self.objectives.iter_mut().for_each(|objective| remove_marked(&mut objective.costs, &doomed));
        Ok(())
    }

    /// Removes rows, given in any order. The rest keep their order.
    pub fn delete_rows(&mut self, rows: &[usize]) -> Result<(), Error> {
        let doomed = marks(rows, self.rows.len(), "row")?;
        let new_index = renumbered(&doomed);
        for column in &mut self.columns {
            column.entries.retain(|&(row, _)| !doomed[row]);
            column.entries.iter_mut().for_each(|(row, _)| *row = new_index[*row]);
        }
        remove_marked(&mut self.rows, &doomed);
        Ok(())
    }

    /// The entries of each row, as (column, coefficient), without zeros.
    pub(crate) fn entries_by_row(&self) -> Vec<Vec<(usize, f64)>> {
        let mut by_row = vec![Vec::new(); self.rows.len()];
        for (index, column) in self.columns.iter().enumerate() {
            let nonzeros = column.entries.iter().filter(|entry| entry.1 != 0.0);
            nonzeros.for_each(|&(row, value)| by_row[row].push((index, value)));
        }
        by_row
    }

    /// Its name, or else `f1`, `f2` and so on.
    pub(crate) fn objective_label(&self, index: usize) -> String {
        let name = &self.objectives[index].name;
        if name.is_empty() { format!("f{}", index + 1) } else { name.clone() }
    }

    /// The index of the objective with this label, or this number from 1.
    pub(crate) fn objective_named(&self, choice: &str) -> Option<usize> {
        let mut indices = 0..self.objectives.len();
        let numbered = choice.parse::<usize>().ok().and_then(|number| indices.clone().nth(number.checked_sub(1)?));
        indices.find(|&index| self.objective_label(index) == choice).or(numbered)
    }

    pub(crate) fn column_called(&self, index: usize) -> String {
        called("column", &self.columns[index].name, index)
    }

    pub(crate) fn row_called(&self, index: usize) -> String {
        called("row", &self.rows[index].name, index)
    }

    pub(crate) fn set_called(&self, index: usize) -> String {
        called("set", &self.sets[index].name, index)
    }
}

/// For a message: by its name, or else by its index.
fn called(kind: &str, name: &str, index: usize) -> String {
    let name = name.replace(char::is_control, "\u{fffd}");
    if name.is_empty() { format!("{kind} {index}") } else { format!("{kind} '{name}'") }
}

/// The index of each item that stays, once the marked ones are gone.
fn renumbered(doomed: &[bool]) -> Vec<usize> {
    let places = doomed.iter().scan(0, |kept, &gone| Some(std::mem::replace(kept, *kept + usize::from(!gone))));
    places.collect()
}

/// A bound as the solver means it: huge magnitudes become infinities.
pub(crate) fn effective_bound(bound: f64) -> f64 {
    if bound.abs() >= Model::INFINITE_BOUND { f64::INFINITY.copysign(bound) } else { bound }
}

/// Drops the items whose mark is set. Items past the end of `doomed` stay.
pub(crate) fn remove_marked<T>(items: &mut Vec<T>, doomed: &[bool]) {
    let mut marks = doomed.iter();
    items.retain(|_| marks.next() != Some(&true));
}

fn out_of_range(index: usize, count: usize, kind: &str) -> Error {
    Error::Model(format!("{kind} {index} is out of range: the model has {count} {kind}s"))
}

fn repeated(index: usize, kind: &str) -> Error {
    Error::Model(format!("{kind} {index} is listed twice"))
}

fn item<'a, T>(items: &'a mut [T], index: usize, kind: &str) -> Result<&'a mut T, Error> {
    let count = items.len();
    items.get_mut(index).ok_or_else(|| out_of_range(index, count, kind))
}

/// For each of `count` items, whether it is among `indices`, which must be distinct and in range.
pub(crate) fn marks(indices: &[usize], count: usize, kind: &str) -> Result<Vec<bool>, Error> {
    let mut marked = vec![false; count];
    for &index in indices {
        if std::mem::replace(item(&mut marked, index, kind)?, true) {
            return Err(repeated(index, kind));
        }
    }
    Ok(marked)
}

fn check_finite(value: f64, what: &str) -> Result<(), Error> {
    if value.is_finite() { Ok(()) } else { Err(Error::Model(format!("{what} must be a finite number, not {value}"))) }
}

pub(crate) fn check_bounds(lower: f64, upper: f64) -> Result<(), Error> {
    if lower.is_nan() || upper.is_nan() {
        Err(Error::Model("a bound must be a number, not NaN".into()))
    } else {
        Ok(())
    }
}

pub(crate) fn check_entries(entries: &[(usize, f64)], count: usize, kind: &str) -> Result<(), Error> {
    for &(index, value) in entries {
        if index >= count {
            return Err(out_of_range(index, count, kind));
        }
        check_finite(value, "a coefficient")?;
    }
    if entries.is_sorted_by(|a, b| a.0 < b.0) {
        return Ok(());
    }
    let mut indices: Vec<usize> = entries.iter().map(|entry| entry.0).collect();
    indices.sort_unstable();
    indices.windows(2).find(|pair| pair[0] == pair[1]).map_or(Ok(()), |pair| Err(repeated(pair[0], kind)))
}
