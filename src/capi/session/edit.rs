//! Edits that keep the warm start and the known solutions in step with the model.

use super::{RowForm, Session};
use crate::capi::fault::{Fault, Kind, Result, reserve};
use crate::front::{BasisStatus, Solution};
use crate::model::{Error, Model, Sense, effective_bound, marks, remove_marked};

/// Far more than a front may have, since a single-objective solve takes any number, but a wild count is refused.
const MOST_STORED_OBJECTIVES: usize = 1000;

impl Session {
    /// Applies an edit that changes nothing if it fails. The front no longer describes the model afterwards.
    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Model) -> std::result::Result<T, Error>) -> Result<()> {
        edit(&mut self.model)?;
        (self.front, self.within) = (None, None);
        Ok(())
    }

    /// Applies an edit of names, which leaves the front valid.
    pub fn rename(&mut self, rename: impl FnOnce(&mut Model) -> std::result::Result<(), Error>) -> Result<()> {
        rename(&mut self.model).map_err(Fault::from)
    }

    pub fn set_integer(&mut self, column: usize, integer: bool) -> Result<()> {
        self.edit(|model| model.set_integer(column, integer))
    }

    pub fn set_cost(&mut self, objective: usize, column: usize, cost: f64) -> Result<()> {
        self.edit(|model| model.set_cost(objective, column, cost))
    }

    /// Sets either or both bounds of a column.
    pub fn set_column_bounds(&mut self, column: usize, lower: Option<f64>, upper: Option<f64>) -> Result<()> {
        let old = self.model.columns().get(column).map_or((0.0, 0.0), |old| (old.lower, old.upper));
        self.edit(|model| model.set_column_bounds(column, lower.unwrap_or(old.0), upper.unwrap_or(old.1)))
    }

    /// Sets either or both bounds of a row.
    pub fn set_row_bounds(&mut self, row: usize, lower: Option<f64>, upper: Option<f64>) -> Result<()> {
        let old = self.model.rows().get(row).map_or((0.0, 0.0), |old| (old.lower, old.upper));
        let new = (lower.unwrap_or(old.0), upper.unwrap_or(old.1));
        self.edit(|model| model.set_row_bounds(row, new.0, new.1))?;
        let changed = [new.0, new.1].map(effective_bound) != [old.0, old.1].map(effective_bound);
        if let Some(stated) = self.stated_rows.get_mut(row).filter(|_| changed) {
            *stated = None;
        }
        Ok(())
    }

    pub fn set_row_form(&mut self, row: usize, form: RowForm) -> Result<()> {
        let (lower, upper) = form.bounds();
        self.edit(|model| model.set_row_bounds(row, lower, upper))?;
        self.stated_rows.resize(self.rows(), None);
        self.stated_rows[row] = Some(form);
        Ok(())
    }

    /// Each row as it was stated, or else as its bounds imply.
    pub fn row_forms(&self) -> impl Iterator<Item = RowForm> {
        let stated = |index: usize| self.stated_rows.get(index).copied().flatten();
        self.model.rows().iter().enumerate().map(move |(index, row)| stated(index).unwrap_or_else(|| RowForm::of(row)))
    }

    /// States each G row as an L row, by negating both its sides. The model keeps its solutions.
    pub fn negate_greater_rows(&mut self) -> Result<()> {
        let forms: Vec<_> = self.row_forms().collect();
        let is_negated = |row: usize| forms.get(row).is_some_and(|form| form.sense == b'G');
        for (row, &form) in forms.iter().enumerate().filter(|item| is_negated(item.0)) {
            self.set_row_form(row, RowForm { sense: b'L', rhs: -form.rhs, ..form })?;
            // Its duals are of the old sign.
            self.tree = None;
        }
        let entries = self.model.columns.iter_mut().flat_map(|column| &mut column.entries);
        entries.filter(|entry| is_negated(entry.0)).for_each(|entry| entry.1 = -entry.1);
        let statuses = self.warm_start.iter_mut().flat_map(|warm_start| warm_start.rows.iter_mut().enumerate());
        for (_, status) in statuses.filter(|(row, status)| is_negated(*row) && **status == BasisStatus::Lower) {
            *status = BasisStatus::Upper;
        }
        Ok(())
    }

    /// Appends a column with `cost` in the first objective.
    pub fn add_column(&mut self, (lower, upper): (f64, f64), cost: f64, entries: &[(usize, f64)]) -> Result<usize> {
        check_costs(&[cost])?;
        let column = self.columns();
        self.edit(|model| {
            model.add_column("", lower, upper, false, entries).and_then(|_| model.set_cost(0, column, cost))
        })?;
        Ok(column)
    }

    /// Runs `edit` on a model grown to at least this size by plain columns and free rows. If it fails, they go again.
    pub fn grown_to(&mut self, columns: usize, rows: usize, edit: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (old_columns, old_rows) = (self.columns(), self.rows());
        let (more_columns, more_rows) = (columns.saturating_sub(old_columns), rows.saturating_sub(old_rows));
        reserve(&mut self.model.columns, more_columns + 1, "more columns")?;
        reserve(&mut self.model.rows, more_rows + 1, "more rows")?;
        for objective in &mut self.model.objectives {
            reserve(&mut objective.costs, more_columns + 1, "more costs")?;
        }
        for _ in 0..more_columns {
            self.model.add_column("", 0.0, Model::INFINITE_BOUND, false, &[])?;
        }
        for _ in 0..more_rows {
            self.model.add_row("", f64::NEG_INFINITY, f64::INFINITY, &[])?;
        }
        edit(self).inspect_err(|_| {
            self.model.columns.truncate(old_columns);
            self.model.rows.truncate(old_rows);
            self.model.objectives.iter_mut().for_each(|objective| objective.costs.truncate(old_columns));
        })
    }

    pub fn delete_rows(&mut self, rows: &[usize]) -> Result<()> {
        let doomed = marks(rows, self.rows(), "row")?;
        self.edit(|model| model.delete_rows(rows))?;
        self.tree.take_if(|_| !rows.is_empty());
        remove_marked(&mut self.stated_rows, &doomed);
        self.warm_start.iter_mut().for_each(|warm_start| remove_marked(&mut warm_start.rows, &doomed));
        Ok(())
    }

    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<()> {
        let doomed = marks(columns, self.columns(), "column")?;
        self.edit(|model| model.delete_columns(columns))?;
        self.tree.take_if(|_| !columns.is_empty());
        let mut kept = 0..;
        let new_index: Vec<Option<usize>> = doomed.iter().map(|&gone| if gone { None } else { kept.next() }).collect();
        let renumber = |solution: &mut Solution| {
            let entries = solution.nonzeros().filter_map(|(column, value)| Some(((*new_index.get(column)?)?, value)));
            *solution = Solution::from_nonzeros(entries);
        };
        if let Some(warm_start) = &mut self.warm_start {
            remove_marked(&mut warm_start.columns, &doomed);
            warm_start.solutions.iter_mut().for_each(renumber);
        }
        let points = self.pool.iter_mut().chain(&mut self.incumbent).map(|point| &mut point.solution);
        points.chain(&mut self.hint).for_each(renumber);
        for start in &mut self.starts {
            start.values =
                start.values.iter().filter_map(|&(column, value)| Some(((*new_index.get(column)?)?, value))).collect();
        }
        Ok(())
    }

    /// Drops objectives from the end, or appends ones that cost nothing and have the first one's sense.
    pub fn set_objective_count(&mut self, count: usize) -> Result<()> {
        check_objective_count(count)?;
        let sense = self.first_objective().sense;
        self.objective_room = self.objective_room.max(count);
        self.edit(|model| {
            model.objectives.truncate(count);
            (model.objectives.len()..count).try_for_each(|_| model.add_objective("", sense, &[]).map(drop))
        })
    }

    pub fn allow_objectives(&mut self, count: usize) -> Result<()> {
        check_objective_count(count).map(|()| self.objective_room = count.max(2))
    }

    /// Sets a cost of the second objective, which is made if the model has only one.
    pub fn set_second_cost(&mut self, column: usize, cost: f64) -> Result<()> {
        let sense = self.first_objective().sense;
        self.edit(|model| match model.objectives.len() {
            1 => model.add_objective("", sense, &[(column, cost)]).map(drop),
            _ => model.set_cost(1, column, cost),
        })
    }

    pub fn set_costs(&mut self, objective: usize, costs: &[f64]) -> Result<()> {
        check_costs(costs)?;
        self.edit(|model| costs.iter().enumerate().try_for_each(|(at, &cost)| model.set_cost(objective, at, cost)))
    }

    /// Sets the sense of every objective, and of those loaded from arrays later.
    pub fn choose_sense(&mut self, sense: Sense) -> Result<()> {
        self.chosen_sense = sense;
        (0..self.model.objectives.len()).try_for_each(|objective| self.set_sense(objective, sense))
    }

    /// Also withdraws the reader's warnings that it had to guess a sense.
    pub fn set_sense(&mut self, objective: usize, sense: Sense) -> Result<()> {
        self.edit(|model| model.set_sense(objective, sense))?;
        self.warnings.truncate(self.warnings.len() - std::mem::take(&mut self.guessed_senses));
        Ok(())
    }
}

fn check_objective_count(count: usize) -> Result<()> {
    let message = || format!("the number of objectives must be from 1 to {MOST_STORED_OBJECTIVES}, not {count}");
    if (1..=MOST_STORED_OBJECTIVES).contains(&count) { Ok(()) } else { Err(Kind::Argument.because(message())) }
}

fn check_costs(costs: &[f64]) -> Result<()> {
    match costs.iter().find(|cost| !cost.is_finite()) {
        Some(cost) => Err(Kind::Argument.because(format!("a cost must be a finite number, not {cost}"))),
        None => Ok(()),
    }
}
