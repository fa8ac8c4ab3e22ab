//! What a handle holds: a model, its settings, and what the last solve left.

mod checkpoint;
mod decide;
mod diagnosis;
mod edit;
mod follow;
mod lazy;
mod load;
mod row_form;
mod sensitivity;
mod slices;
mod solve;
mod transfer;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::ffi::{CString, c_char};
use std::sync::Arc;

pub use checkpoint::Checkpoint;
pub use follow::Listeners;
pub use lazy::{AddedRows, OnPoint};
pub use load::{NewColumn, build_model};
pub use row_form::RowForm;
pub use solve::Outset;

use super::fault::{Kind, Result};
use super::pointer::c_string;
use crate::diagnosis::Diagnosis;
use crate::front::{Cancel, Front, Region, Solution, Start, StartReport, Status, WarmStart};
use crate::model::{Column, Model, Objective, Sense, Settings};
use crate::sensitivity::DualTree;

/// How far a handle has come. Edits do not change it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Fresh,
    Loaded,
    Solved(Status),
    Failed,
}

/// A solution, with its first objective's value at the time it was found.
#[derive(Clone, Debug)]
pub struct Point {
    pub solution: Solution,
    pub value: f64,
}

#[derive(Clone)]
pub struct Session {
    /// Always has a first objective. Change it through [`Session::edit`].
    model: Model,
    /// Whether the model is only the names from a saved front.
    is_outline: bool,
    /// Rows as the caller stated them, where their bounds alone would not tell. May be shorter than the model.
    stated_rows: Vec<Option<RowForm>>,
    /// The sense that the caller last chose for all objectives, which outlives the model.
    pub chosen_sense: Sense,
    /// How many values the caller's arrays for objectives are known to hold. It outlives the model.
    pub objective_room: usize,
    pub settings: Settings,
    pub listeners: Listeners,
    pub checkpoint: Option<Checkpoint>,
    pub cancel: Cancel,
    pub stage: Stage,
    /// The result for the model as it now is.
    front: Option<Front>,
    /// Of `front`, once it has been looked for.
    diagnosis: OnceCell<Option<Diagnosis>>,
    /// The region of the job that `front` answers, if it answers one.
    within: Option<Region>,
    /// The best solution of the last solve. Unlike `front`, it outlives edits, as do `pool` and `warm_start`.
    pub incumbent: Option<Point>,
    /// The last solve's solutions, best last.
    pub pool: Vec<Point>,
    pub warm_start: Option<WarmStart>,
    held: slices::Held,
    /// For sensitivity analysis. It outlives every edit that leaves rows and columns their numbers.
    tree: Option<Arc<DualTree>>,
    /// A solution from the caller, for the next solve.
    pub hint: Option<Solution>,
    /// Known plans for the next solve, and what the last made of its own.
    pub starts: Vec<Start>,
    pub start_report: Option<StartReport>,
    /// What the readers of files had to say.
    pub warnings: Vec<String>,
    /// See `ModelFile::guessed_senses`.
    guessed_senses: usize,
    /// Text that C holds pointers to.
    lent: HashSet<CString>,
    exported: CString,
    jobs: Vec<CString>,
}

impl Default for Session {
    fn default() -> Self {
        let mut session = Self {
            model: Model::new(),
            is_outline: false,
            stated_rows: Vec::new(),
            chosen_sense: Sense::Minimise,
            objective_room: 2,
            settings: Settings::default(),
            listeners: Listeners::default(),
            checkpoint: None,
            cancel: Cancel::new(),
            stage: Stage::Fresh,
            front: None,
            diagnosis: OnceCell::new(),
            within: None,
            incumbent: None,
            pool: Vec::new(),
            warm_start: None,
            held: slices::Held::default(),
            tree: None,
            hint: None,
            starts: Vec::new(),
            start_report: None,
            warnings: Vec::new(),
            guessed_senses: 0,
            lent: HashSet::new(),
            exported: CString::default(),
            jobs: Vec::new(),
        };
        session.clear();
        session
    }
}

impl Session {
    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn columns(&self) -> usize {
        self.model.columns().len()
    }

    pub fn rows(&self) -> usize {
        self.model.rows().len()
    }

    pub fn elements(&self) -> usize {
        self.model.columns().iter().map(|column| column.entries.len()).sum()
    }

    pub fn first_objective(&self) -> &Objective {
        &self.model.objectives()[0]
    }

    pub fn front(&self) -> Result<&Front> {
        let message = "there is no result: the model has not been solved since it was loaded or edited";
        self.front.as_ref().ok_or_else(|| Kind::NoResult.because(message))
    }

    /// The front, if the caller has room for its points. A program written for two objectives may be given any file.
    pub fn front_that_fits(&self) -> Result<&Front> {
        let (front, count, room) = (self.front()?, self.model.objectives.len(), self.objective_room);
        if count > room {
            return Err(Kind::Unsupported.because(format!(
                "the front has {count} objectives, and arrays are taken to hold {room}: call Cpt_allowObjectives"
            )));
        }
        Ok(front)
    }

    pub fn incumbent(&self) -> Result<&Point> {
        self.incumbent.as_ref().ok_or_else(|| Kind::NoResult.because("no solution is known"))
    }

    /// `solution`, valued by the first objective.
    pub fn point(&self, solution: &Solution) -> Point {
        let objective = self.first_objective();
        let terms = solution.nonzeros().filter_map(|(column, value)| Some(objective.costs.get(column)? * value));
        Point { solution: solution.clone(), value: terms.sum::<f64>() + objective.constant }
    }

    pub fn row_activity(&self, solution: &Solution) -> Vec<f64> {
        let mut activity = vec![0.0; self.rows()];
        for (column, value) in solution.nonzeros().take_while(|entry| entry.0 < self.columns()) {
            self.model.columns()[column].entries.iter().for_each(|&(row, entry)| activity[row] += entry * value);
        }
        activity
    }

    /// A pointer to `text` that stays valid until the model is replaced.
    pub fn lend(&mut self, text: &str) -> *const c_char {
        let text = c_string(text);
        if !self.lent.contains(&text) {
            self.lent.insert(text.clone());
        }
        self.lent.get(&text).map_or(c"".as_ptr(), |kept| kept.as_ptr())
    }
}

pub fn is_binary(column: &Column) -> bool {
    column.integer && column.lower == 0.0 && column.upper == 1.0
}

/// A solution from the caller's value for each column.
pub fn solution_from(values: &[f64]) -> Result<Solution> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Kind::Argument.because(format!("a solution must hold finite numbers, not {value}"))),
        None => Ok(Solution::from_dense(values)),
    }
}
