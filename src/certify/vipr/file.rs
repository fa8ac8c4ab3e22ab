//! The text of one VIPR file. Constraints are numbered as they are added: bounds first, then rows, then derivations.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use counterpoint_checker::Terms;
use dashu_ratio::RBig;

/// Constraints by number, with their multipliers.
pub type Combination = BTreeMap<usize, RBig>;

#[derive(Clone, Copy, PartialEq)]
pub enum Sense {
    AtLeast,
    AtMost,
    Equal,
}

#[derive(Clone)]
pub struct Constraint {
    pub terms: Terms,
    pub sense: Sense,
    pub side: RBig,
}

impl Constraint {
    pub fn absurdity() -> Self {
        Self { terms: Vec::new(), sense: Sense::AtLeast, side: RBig::ONE }
    }

    pub fn bound(column: usize, is_upper: bool, side: RBig) -> Self {
        Self { terms: vec![(column, RBig::ONE)], sense: if is_upper { Sense::AtMost } else { Sense::AtLeast }, side }
    }
}

pub enum Reason<'a> {
    Assumption,
    Linear(&'a Combination),
    Rounding(&'a Combination),
    /// For each side of a split, what was derived there and the assumption.
    Unsplit([[usize; 2]; 2]),
}

#[derive(Default)]
pub struct File {
    pub comment: String,
    /// For each variable, its name and whether it is integer.
    pub variables: Vec<(String, bool)>,
    bounds: usize,
    constraints: usize,
    derivations: usize,
    constraint_text: String,
    derivation_text: String,
}

/// The count, and then each index with its value. A string takes any text.
fn write_pairs<'a>(text: &mut String, pairs: impl Iterator<Item = (usize, &'a RBig)> + Clone) {
    let pairs = pairs.filter(|pair| !pair.1.is_zero());
    let _ = write!(text, " {}", pairs.clone().count());
    pairs.for_each(|(index, value)| _ = write!(text, " {index} {value}"));
}

fn write_constraint(text: &mut String, name: &str, Constraint { terms, sense, side }: &Constraint) {
    let _ = write!(text, "{name} {} {side}", ["G", "L", "E"][*sense as usize]);
    write_pairs(text, terms.iter().map(|(column, value)| (*column, value)));
}

impl File {
    pub fn add_bound(&mut self, name: &str, bound: &Constraint) -> usize {
        debug_assert_eq!(self.bounds, self.constraints);
        self.bounds += 1;
        self.add_row(name, bound)
    }

    pub fn add_row(&mut self, name: &str, row: &Constraint) -> usize {
        debug_assert_eq!(self.derivations, 0);
        write_constraint(&mut self.constraint_text, name, row);
        self.constraint_text.push('\n');
        self.constraints += 1;
        self.constraints - 1
    }

    pub fn derive(&mut self, constraint: &Constraint, reason: Reason) -> usize {
        let (number, text) = (self.constraints + self.derivations, &mut self.derivation_text);
        write_constraint(text, &format!("d{number}"), constraint);
        match reason {
            Reason::Assumption => text.push_str(" { asm"),
            Reason::Linear(combination) | Reason::Rounding(combination) => {
                text.push_str(if matches!(reason, Reason::Linear(_)) { " { lin" } else { " { rnd" });
                write_pairs(text, combination.iter().map(|(index, value)| (*index, value)));
            }
            Reason::Unsplit([[a, b], [c, d]]) => _ = write!(text, " {{ uns {a} {b} {c} {d}"),
        }
        text.push_str(" } -1\n");
        self.derivations += 1;
        number
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { comment, variables, bounds, constraints, derivations, constraint_text, derivation_text } = self;
        let names = Vec::from_iter(variables.iter().map(|variable| variable.0.as_str()));
        let integers = Vec::from_iter((0..variables.len()).filter(|&j| variables[j].1).map(|j| j.to_string()));
        writeln!(out, "% {comment}\nVER 1.0\nVAR {}\n{}", names.len(), names.join(" "))?;
        writeln!(out, "INT {}\n{}\nOBJ min\n0", integers.len(), integers.join(" "))?;
        write!(
            out,
            "CON {constraints} {bounds}\n{constraint_text}RTP infeas\nSOL 0\nDER {derivations}\n{derivation_text}"
        )
    }
}
