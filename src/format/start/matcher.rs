//! From the names in a file of plans to a model's columns.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use crate::format::error::quoted;
use crate::format::{FileError, column_labels, objective_labels};
use crate::model::Model;

const MOST_NAMED: usize = 3;

pub struct Matcher<'a> {
    columns: HashMap<Cow<'a, str>, usize>,
    objectives: Vec<Cow<'a, str>>,
    has_matched: bool,
    unknown: HashSet<String>,
    first_unknown: Vec<String>,
}

/// The program's CSV puts an apostrophe before a name that looks like a formula.
fn spellings(name: &str) -> impl Iterator<Item = &str> {
    [name].into_iter().chain(name.strip_prefix('\''))
}

impl<'a> Matcher<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (columns, objectives) = (column_labels(model).into_iter().zip(0..).collect(), objective_labels(model));
        Self { columns, objectives, has_matched: false, unknown: HashSet::default(), first_unknown: Vec::new() }
    }

    fn find(&self, name: &str) -> Option<usize> {
        spellings(name).find_map(|name| self.columns.get(name).copied())
    }

    pub fn is_column(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Whether solvers write an objective's value under this name.
    pub fn is_objective(&self, name: &str) -> bool {
        spellings(name).any(|name| self.objectives.iter().any(|label| label == name))
            || ["=obj=", "objective"].iter().any(|word| name.eq_ignore_ascii_case(word))
    }

    /// Notes the name if the model lacks it.
    pub fn column(&mut self, name: &str) -> Option<usize> {
        let column = self.find(name);
        self.has_matched |= column.is_some();
        let is_unknown = column.is_none() && !["", "#"].contains(&name) && !self.is_objective(name);
        if is_unknown && self.unknown.insert(name.into()) && self.first_unknown.len() < MOST_NAMED {
            self.first_unknown.push(quoted(name));
        }
        column
    }

    /// A warning about the names that the model lacks, or an error if it lacks them all.
    pub fn finish(self) -> Result<Option<String>, FileError> {
        let more = self.unknown.len() - self.first_unknown.len();
        let names = self.first_unknown.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() };
        match (self.unknown.is_empty(), self.has_matched) {
            (true, _) => Ok(None),
            (false, true) => Ok(Some(format!("left out, since the model has no such column: {names}"))),
            (false, false) => Err(FileError::content(format!("none of its names is a column of the model: {names}"))),
        }
    }
}
