//! Replacing the model, from arrays or from a file.

use std::path::Path;

use super::{RowForm, Session, Stage};
use crate::capi::fault::{Result, room_for};
use crate::format::{ModelFile, ReadOptions, read_model};
use crate::model::{Model, Objective, Sense};

/// A column for [`build_model`], with a cost in each of `N` objectives.
pub struct NewColumn<const N: usize> {
    pub lower: f64,
    pub upper: f64,
    pub integer: bool,
    pub costs: [f64; N],
    pub entries: Vec<(usize, f64)>,
}

/// Builds a model from its rows' bounds and its columns. Neither is asked for until there is memory for all.
pub fn build_model<const N: usize>(
    (columns, rows): (usize, usize),
    sense: Sense,
    mut row: impl FnMut(usize) -> Result<(f64, f64)>,
    column: impl Fn(usize) -> Result<NewColumn<N>>,
) -> Result<Model> {
    let mut model = Model { columns: room_for(columns, "columns")?, rows: room_for(rows, "rows")?, ..Model::new() };
    for _ in 0..N {
        let costs = room_for(columns, "costs")?;
        model.objectives.push(Objective { name: String::new(), sense, constant: 0.0, costs });
    }
    for index in 0..rows {
        let (lower, upper) = row(index)?;
        model.add_row("", lower, upper, &[])?;
    }
    for index in 0..columns {
        let column = column(index)?;
        model.add_column("", column.lower, column.upper, column.integer, &column.entries)?;
        for (objective, cost) in column.costs.into_iter().enumerate() {
            model.set_cost(objective, index, cost)?;
        }
    }
    Ok(model)
}

impl Session {
    /// Empties the model.
    pub fn clear(&mut self) {
        self.load(Model::new(), Vec::new());
        self.stage = Stage::Fresh;
    }

    /// Replaces the model, and forgets all that was known of the old one.
    pub fn load(&mut self, mut model: Model, stated_rows: Vec<Option<RowForm>>) {
        if model.objectives.is_empty() {
            let costs = vec![0.0; model.columns.len()];
            model.objectives.push(Objective { name: String::new(), sense: self.chosen_sense, constant: 0.0, costs });
        }
        (self.model, self.stated_rows, self.stage) = (model, stated_rows, Stage::Loaded);
        (self.front, self.within, self.incumbent, self.warm_start, self.hint) = (None, None, None, None, None);
        self.is_outline = false;
        self.pool.clear();
        (self.starts, self.start_report) = (Vec::new(), None);
        (self.tree, self.held) = Default::default();
        (self.warnings, self.guessed_senses) = (Vec::new(), 0);
        self.lent.clear();
        self.jobs.clear();
    }

    pub fn read(&mut self, path: &Path, options: &ReadOptions) -> Result<()> {
        self.load_file(read_model(path, options)?);
        Ok(())
    }

    /// Adds a warning, before those about guessed senses, which may yet be withdrawn.
    pub fn warn(&mut self, warning: String) {
        self.warnings.insert(self.warnings.len() - self.guessed_senses, warning);
    }

    pub fn load_file(&mut self, file: ModelFile) {
        self.load(file.model, Vec::new());
        (self.warnings, self.guessed_senses) = (file.warnings, file.guessed_senses);
    }
}
