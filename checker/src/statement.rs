//! What a certificate is about: a model, a front and margins.

use std::io::BufRead;

use dashu_ratio::RBig;

use crate::solutions;
use crate::text::{Error, Lines, Outcome, Words, index, number, require, term, unexpected};

const VERSION: &str = "1";

/// Columns with their coefficients, in ascending order.
pub type Terms = Vec<(usize, RBig)>;

#[derive(PartialEq)]
pub struct Column {
    pub is_integer: bool,
    /// Whether 0 is allowed too, outside the bounds.
    pub is_semi: bool,
    /// The lower and the upper one. None is infinite.
    pub bounds: [Option<RBig>; 2],
}

impl Column {
    /// Its bounds, rounded inwards if it is integer.
    pub fn rounded_bounds(&self) -> [Option<RBig>; 2] {
        let [lower, upper] = self.bounds.clone();
        match self.is_integer {
            true => [lower.map(|lower| lower.ceil().into()), upper.map(|upper| upper.floor().into())],
            false => [lower, upper],
        }
    }

    /// Bounds on all the values that it may take.
    pub fn range(&self) -> [Option<RBig>; 2] {
        let [mut lower, mut upper] = self.rounded_bounds();
        if self.is_semi {
            (lower, upper) = (lower.map(|lower| lower.min(RBig::ZERO)), upper.map(|upper| upper.max(RBig::ZERO)));
        }
        [lower, upper]
    }
}

#[derive(PartialEq)]
pub struct Row {
    pub sides: [Option<RBig>; 2],
    /// The row holds only where this integer column has this value, 0 or 1.
    pub indicator: Option<(usize, u8)>,
    pub terms: Terms,
}

/// A special ordered set: the members that are not 0 lie within `width` consecutive places.
#[derive(PartialEq)]
pub struct Set {
    pub width: usize,
    pub members: Vec<usize>,
}

/// One to minimise. A maximised one is stated with its signs turned.
#[derive(PartialEq)]
pub struct Objective {
    pub constant: RBig,
    pub terms: Terms,
}

/// An outcome must beat a value `v`, which leaves out the constant, by `absolute + relative |v|` to count as missed.
pub struct Margin {
    pub absolute: RBig,
    pub relative: RBig,
}

/// What is kept of one of the front's solutions.
#[derive(PartialEq)]
pub struct Point {
    /// Computed from the solution, and without the constants.
    pub values: Vec<RBig>,
    /// Whether a segment leads here from the point before.
    pub is_joined: bool,
    /// The most by which the solution, or that segment, misses a constraint.
    pub violation: RBig,
}

#[derive(Default)]
pub struct Statement {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub sets: Vec<Set>,
    pub objectives: Vec<Objective>,
    pub margins: Vec<Margin>,
    /// Each value of the front is also moved by this share of its size, constant included.
    pub front_gap: RBig,
    /// Whether every convex combination of the points belongs to the front.
    pub is_convex: bool,
    pub points: Vec<Point>,
}

fn sides(words: &mut Words) -> Outcome<[Option<RBig>; 2]> {
    let mut side = |infinite| words.next().and_then(|word| (word != infinite).then(|| number(word)).transpose());
    Ok([side("-inf")?, side("inf")?])
}

fn nonnegative(words: &mut Words) -> Outcome<RBig> {
    let value = number(words.next()?)?;
    require(value >= RBig::ZERO, "a margin or a front gap is negative").map(|()| value)
}

impl Statement {
    /// Reads up to the line `proof`.
    pub fn read(lines: &mut Lines<impl BufRead>) -> Result<Self, Error> {
        lines.read(|words| {
            require(words.next()? == "counterpoint-certificate", "this is no certificate")?;
            require(words.next()? == VERSION, "the certificate has a version that needs a newer checker")
        })?;
        let (mut statement, mut last_solution) = (Self::default(), Vec::new());
        while lines.read(|words| statement.read_model_line(words))? {}
        while lines.read(|words| statement.read_front_line(words, &mut last_solution))? {}
        Ok(statement)
    }

    fn terms(&self, words: &mut Words) -> Outcome<Terms> {
        let terms = words.rest(|word| term(word, number))?;
        require(terms.is_sorted_by(|a, b| a.0 < b.0), "the columns are not in ascending order")?;
        require(terms.iter().all(|term| term.0 < self.columns.len()), "there is no such column").map(|()| terms)
    }

    /// False for the line `front`, which ends the model.
    fn read_model_line(&mut self, words: &mut Words) -> Outcome<bool> {
        match words.next()? {
            kind @ ("continuous" | "integer" | "semi-continuous" | "semi-integer") => {
                let (is_integer, is_semi) = (kind.ends_with("integer"), kind.starts_with("semi"));
                self.columns.push(Column { is_integer, is_semi, bounds: sides(words)? });
            }
            "row" => self.rows.push(Row { indicator: None, sides: sides(words)?, terms: self.terms(words)? }),
            "indicator" => {
                let (column, value) = term(words.next()?, index)?;
                let is_integer = self.columns.get(column).is_some_and(|column| column.is_integer);
                require(is_integer && value <= 1, "an indicator needs an integer column, and the value 0 or 1")?;
                let indicator = Some((column, value as u8));
                self.rows.push(Row { indicator, sides: sides(words)?, terms: self.terms(words)? });
            }
            kind @ ("sos1" | "sos2") => {
                let members = words.rest(index)?;
                require(members.iter().all(|&column| column < self.columns.len()), "there is no such column")?;
                self.sets.push(Set { width: if kind == "sos1" { 1 } else { 2 }, members });
            }
            "minimise" => {
                self.objectives.push(Objective { constant: number(words.next()?)?, terms: self.terms(words)? })
            }
            "margin" => self.margins.push(Margin { absolute: nonnegative(words)?, relative: nonnegative(words)? }),
            "front" => {
                self.front_gap = nonnegative(words)?;
                require(!self.objectives.is_empty(), "there is no objective")?;
                require(self.margins.len() == self.objectives.len(), "each objective needs one margin")?;
                return Ok(false);
            }
            word => return Err(unexpected(word, "a part of a model")),
        }
        Ok(true)
    }

    /// False for the line `proof`.
    fn read_front_line(&mut self, words: &mut Words, last_solution: &mut Vec<RBig>) -> Outcome<bool> {
        match words.next()? {
            kind @ ("point" | "segment-to") => {
                let (is_joined, mut solution) = (kind != "point", vec![RBig::ZERO; self.columns.len()]);
                let may_join = self.objectives.len() == 2 && !self.points.is_empty();
                require(!is_joined || may_join, "a segment needs two objectives, and a point to start from")?;
                self.terms(words)?.into_iter().for_each(|(column, value)| solution[column] = value);
                let violation =
                    solutions::violation(self, &solution, if is_joined { last_solution } else { &solution });
                let values = self.objectives.iter().map(|objective| solutions::activity(&objective.terms, &solution));
                self.points.push(Point { values: values.collect(), is_joined, violation });
                *last_solution = solution;
            }
            "convex" => {
                let is_linear = self.sets.is_empty() && self.columns.iter().all(|own| !own.is_integer && !own.is_semi);
                require(is_linear, "only a linear program has a convex front")?;
                self.is_convex = true;
            }
            "proof" => return Ok(false),
            word => return Err(unexpected(word, "a part of a front")),
        }
        Ok(true)
    }
}
