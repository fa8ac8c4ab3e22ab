//! A model as a reader gathers it, and the choice of its objectives.

use std::collections::BTreeSet;

use super::error::quoted;
use super::length::{LONGEST_WORD, too_long};
use super::{FileError, ModelFile, ReadOptions};
use crate::model::{Column, Model, Objective, Row, Sense, Sos, SosKind};

const MOST_NONZEROS: usize = 100_000_000;
const MOST_ROWS_OR_COLUMNS: usize = 50_000_000;

/// An objective, held sparsely because a file may have many that nobody picks.
#[derive(Clone, Default)]
pub(super) struct DraftObjective {
    pub name: String,
    pub sense: Sense,
    pub constant: f64,
    pub costs: Vec<(usize, f64)>,
}

#[derive(Default)]
pub(super) struct Draft {
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub objectives: Vec<DraftObjective>,
    /// Not yet in the order of their weights.
    pub sets: Vec<Sos>,
    pub warnings: Vec<String>,
    /// Warnings that are dropped if the caller gives the senses.
    pub doubts_about_sense: Vec<String>,
    /// The kinds of once-only warning that have been given.
    warned_of: Vec<&'static str>,
    nonzeros: usize,
}

/// The sense that a keyword of either format stands for.
pub(super) fn sense_named(word: &str) -> Option<Sense> {
    let (stem, ending) = word.split_at_checked(3)?;
    let sense = [("min", Sense::Minimise), ("max", Sense::Maximise)].iter().find(|s| stem.eq_ignore_ascii_case(s.0))?.1;
    ["", "imize", "imise", "imum"].iter().any(|known| ending.eq_ignore_ascii_case(known)).then_some(sense)
}

/// The sense of an objective that has `weight` in a file that has `sense`.
pub(super) fn weighted_sense(sense: Sense, weight: f64) -> Sense {
    if (sense == Sense::Minimise) == (weight >= 0.0) { Sense::Minimise } else { Sense::Maximise }
}

/// Why a file with `what`, which is not linear, is refused.
pub(super) fn unsupported(what: &str) -> String {
    format!("{what} are not supported: a model must be linear, with continuous and integer columns")
}

/// What either format says of a column that only its bounds or its type mention.
pub(super) const UNUSED_COLUMN: &str = "is in no objective or constraint";

/// Whether a file has stated a column's lower bound, and its upper one.
#[derive(Clone, Copy, Default)]
pub(super) struct StatedBounds([bool; 2]);

impl StatedBounds {
    pub fn has_lower(self) -> bool {
        self.0[0]
    }

    pub fn is_empty(self) -> bool {
        self.0 == [false; 2]
    }
}

fn within_limit(count: usize, limit: usize, what: &str) -> Result<(), String> {
    if count <= limit { Ok(()) } else { Err(format!("the model has more than the limit of {limit} {what}")) }
}

impl Draft {
    pub fn add_column(&mut self, name: &str, integer: bool) -> Result<usize, String> {
        within_limit(self.columns.len() + 1, MOST_ROWS_OR_COLUMNS, "columns")?;
        self.columns.push(Column::new(name.into(), 0.0, f64::INFINITY, integer));
        Ok(self.columns.len() - 1)
    }

    pub fn add_row(&mut self, name: &str, lower: f64, upper: f64) -> Result<usize, String> {
        within_limit(self.rows.len() + self.objectives.len() + 1, MOST_ROWS_OR_COLUMNS, "rows")?;
        self.rows.push(Row { name: name.into(), lower, upper, indicator: None });
        Ok(self.rows.len() - 1)
    }

    pub fn add_objective(&mut self, objective: DraftObjective) -> Result<usize, String> {
        within_limit(self.rows.len() + self.objectives.len() + 1, MOST_ROWS_OR_COLUMNS, "rows")?;
        self.objectives.push(objective);
        Ok(self.objectives.len() - 1)
    }

    pub fn begin_set(&mut self, name: &str, kind: SosKind) {
        self.sets.push(Sos { name: name.into(), kind, members: Vec::new() });
    }

    /// Adds to the last set. With no weight, a member's place is its weight.
    pub fn add_member(&mut self, column: usize, weight: Option<f64>) -> Result<(), String> {
        self.count_nonzero()?;
        let members = &mut self.sets.last_mut().ok_or("a set must begin with S1 or S2")?.members;
        members.push((column, weight.unwrap_or(members.len() as f64 + 1.0)));
        if weight.is_none_or(f64::is_finite) { Ok(()) } else { Err("a weight must be finite".into()) }
    }

    fn ordered_sets(&mut self) -> Result<Vec<Sos>, String> {
        let ordered = |Sos { name, kind, members }| {
            let (set, mut seen) = (format!("set {}", quoted(&name)), foldhash::HashSet::default());
            if let Some(&(column, _)) = members.iter().find(|member| !seen.insert(member.0)) {
                return Err(format!("{set} lists column {} twice", quoted(&self.columns[column].name)));
            }
            Sos::new(name, kind, members).map_err(|cause| format!("{set}: {cause}"))
        };
        std::mem::take(&mut self.sets).into_iter().map(ordered).collect()
    }

    #[inline]
    pub fn count_nonzero(&mut self) -> Result<(), String> {
        self.nonzeros += 1;
        within_limit(self.nonzeros, MOST_NONZEROS, "nonzeros")
    }

    pub fn warn(&mut self, line: usize, message: impl std::fmt::Display) {
        self.warnings.push(format!("line {line}: {message}"));
    }

    /// Warns only of the first `subject` of which `remark` holds, since a file may have thousands.
    pub fn warn_once(&mut self, line: usize, subject: impl FnOnce() -> String, remark: &'static str) {
        if !self.warned_of.contains(&remark) {
            self.warned_of.push(remark);
            self.warn(line, format_args!("{} {remark}", subject()));
        }
    }

    /// Sets those bounds of a column that are given. Warns of a repeat, since solvers differ on which value counts.
    pub fn state_bounds(&mut self, line: usize, column: usize, sides: [Option<f64>; 2], stated: &mut StatedBounds) {
        let Column { lower, upper, .. } = &mut self.columns[column];
        let mut is_overruled = false;
        for ((bound, value), stated) in [lower, upper].into_iter().zip(sides).zip(&mut stated.0) {
            if let Some(value) = value {
                is_overruled |= *stated && bound.is_finite() && *bound != value;
                (*bound, *stated) = (value, true);
            }
        }
        if is_overruled {
            let name = quoted(&self.columns[column].name);
            self.warn_once(line, || format!("column {name}"), "has this bound already, and the later one counts");
        }
    }

    pub fn finish(mut self, options: &ReadOptions) -> Result<ModelFile, FileError> {
        if self.longest_name() > LONGEST_WORD {
            return Err(FileError::content(too_long("a name", LONGEST_WORD)));
        }
        if options.drop_objective_rows && options.objectives.is_empty() {
            return Err(FileError::content("objective rows are to be dropped, but no objectives were picked"));
        }
        let picked = options.objectives.iter().map(|choice| self.index_of(choice));
        let picked = picked.collect::<Result<Vec<_>, _>>().map_err(FileError::content)?;
        let picked_rows: BTreeSet<_> =
            picked.iter().filter_map(|index| index.checked_sub(self.objectives.len())).collect();
        let objectives = self.chosen_objectives(&picked, options).map_err(FileError::content)?;
        let sets = self.ordered_sets().map_err(FileError::content)?;
        self.doubts_about_sense.retain(|_| options.senses.is_empty());
        let guessed_senses = self.doubts_about_sense.len();
        self.warnings.append(&mut self.doubts_about_sense);
        let mut model =
            Model { gates: Vec::new(), name: self.name, columns: self.columns, rows: self.rows, objectives, sets };
        if options.drop_objective_rows {
            model.delete_rows(&Vec::from_iter(picked_rows)).map_err(|error| FileError::content(error.to_string()))?;
        }
        Ok(ModelFile { model, warnings: self.warnings, guessed_senses })
    }

    /// A name in JSON may have blanks, so the limit on a word does not catch it.
    fn longest_name(&self) -> usize {
        let names = self.columns.iter().map(|column| &column.name).chain(self.rows.iter().map(|row| &row.name));
        let names = names.chain(self.objectives.iter().map(|objective| &objective.name));
        names.chain(self.sets.iter().map(|set| &set.name)).map(String::len).fold(self.name.len(), usize::max)
    }

    fn chosen_objectives(&mut self, picked: &[usize], options: &ReadOptions) -> Result<Vec<Objective>, String> {
        let choices = picked.iter().zip(&options.objectives);
        let mut chosen: Vec<_> = choices.map(|(&index, choice)| self.objective_at(index, choice)).collect();
        if chosen.is_empty() {
            chosen = std::mem::take(&mut self.objectives);
        }
        if chosen.is_empty() {
            chosen.push(DraftObjective::default());
        }
        if options.senses.len() > 1 && options.senses.len() != chosen.len() {
            return Err(format!("{} senses were given, for {} objective(s)", options.senses.len(), chosen.len()));
        }
        chosen.iter_mut().zip(options.senses.iter().cycle()).for_each(|(objective, &sense)| objective.sense = sense);
        within_limit(chosen.len().saturating_mul(self.columns.len()), MOST_NONZEROS, "objectives times columns")?;
        let dense = |DraftObjective { name, sense, constant, costs: sparse }| {
            let mut costs = vec![0.0; self.columns.len()];
            sparse.into_iter().for_each(|(column, cost)| costs[column] = cost);
            Objective { name, sense, constant, costs }
        };
        Ok(chosen.into_iter().map(dense).collect())
    }

    /// Counts through the objectives and then the rows.
    fn index_of(&self, choice: &str) -> Result<usize, String> {
        let names = self.objectives.iter().map(|o| &o.name).chain(self.rows.iter().map(|row| &row.name));
        let count = self.objectives.len() + self.rows.len();
        if names.clone().filter(|name| *name == choice).count() > 1 {
            return Err(format!("several rows are named {}: pick one by its number", quoted(choice)));
        }
        let by_number = || choice.parse::<usize>().ok().filter(|number| (1..=count).contains(number)).map(|n| n - 1);
        let Some(index) = names.clone().position(|name| name == choice).or_else(by_number) else {
            let first: Vec<_> = names.take(8).map(|name| quoted(name)).collect();
            let (choice, first) = (quoted(choice), first.join(", "));
            return Err(format!("no objective or row is named or numbered {choice}; there are {count}, first {first}"));
        };
        Ok(index)
    }

    fn objective_at(&mut self, index: usize, choice: &str) -> DraftObjective {
        let Some(row) = index.checked_sub(self.objectives.len()) else { return self.objectives[index].clone() };
        let cost = |column: &Column| column.entries.iter().find(|entry| entry.0 == row).map(|entry| entry.1);
        let costs = self.columns.iter().enumerate().filter_map(|(j, column)| Some((j, cost(column)?))).collect();
        let sense = self.objectives.first().map_or(Sense::Minimise, |first| first.sense);
        let verb = if sense == Sense::Minimise { "minimised" } else { "maximised" };
        self.doubts_about_sense.push(format!("no sense was given for row {}, so it is {verb}", quoted(choice)));
        DraftObjective { name: self.rows[row].name.clone(), sense, constant: 0.0, costs }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_nonzero_within_the_limit_is_taken_and_the_next_is_not() {
        let mut draft = Draft { nonzeros: MOST_NONZEROS - 1, ..Draft::default() };
        assert_eq!(draft.count_nonzero(), Ok(()));
        assert!(draft.count_nonzero().unwrap_err().contains("limit of 100000000 nonzeros"));
    }
}
