//! What a front claims, written as the statement of a certificate.

use std::io::{self, Write};

use counterpoint_checker::Statement;

use crate::check::margins::{Margins, margins};
use crate::format::Shortest;
use crate::front::{Front, Solution, Status};
use crate::model::{Error, Model, effective_bound};
use crate::present::pieces::{Piece, pieces};
use crate::present::text::{percent, rounded};

const HEADING: &str = "counterpoint-certificate 1";

/// An outcome must beat a value `v`, which leaves out the constant, by `absolute + relative |v|`.
#[derive(Clone, Copy, Default)]
struct Margin {
    absolute: f64,
    relative: f64,
}

pub struct Claim<'a> {
    model: &'a Model,
    pieces: Vec<Piece<'a>>,
    is_convex: bool,
    front_gap: f64,
    margins: Vec<Margin>,
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::Unsupported(format!("there is nothing to certify: {cause}"))
}

impl<'a> Claim<'a> {
    /// The front's solutions must have been checked.
    pub fn new(model: &'a Model, front: &'a Front) -> Result<Self, Error> {
        let (pieces, is_single) = (pieces(model, front), model.objectives().len() == 1);
        let is_convex = !front.faces.is_empty();
        // An objective with integer columns only has a step, and needs no margin.
        let margin = |Margins { closest, .. }| match closest.share == 0.0 && !is_convex {
            true => Margin::default(),
            false => Margin { absolute: rounded(closest.least, 2).0, relative: closest.share },
        };
        let mut margins = Vec::from_iter(margins(model, &pieces).into_iter().map(margin));
        let front_gap = match (front.status, front.front_gap, front.bound.zip(front.outcomes.first())) {
            (Status::Complete | Status::Infeasible, ..) => 0.0,
            (Status::Optimal, ..) if is_single => 0.0,
            (Status::Unbounded, ..) => return Err(refusal("the model is unbounded")),
            (.., Some((bound, outcome))) if is_single => {
                // The allowance covers the rounding of the bound, of the value and of their difference.
                let allowance = 4.0 * f64::EPSILON * (outcome.values[0].abs() + bound.abs());
                margins[0].absolute += (outcome.values[0] - bound).abs() + allowance;
                0.0
            }
            (Status::Optimal | Status::GapLimit | Status::FirstFeasible, ..) if !is_single => {
                return Err(refusal("the front is one plan, and does not say for which weights; pick one objective"));
            }
            (_, Some(gap), _) if (0.0..1.0).contains(&gap) => gap,
            (_, Some(gap), _) => return Err(refusal(format_args!("a front gap of {} is no bound", percent(gap)))),
            _ => return Err(refusal("the run stopped before it had a solution and a bound")),
        };
        Ok(Self { model, pieces, is_convex, front_gap, margins })
    }

    /// Up to the line `proof`.
    pub fn text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        self.write_model(&mut text).and_then(|()| self.write_front(&mut text)).expect("a vector takes any text");
        text
    }

    fn write_model(&self, out: &mut Vec<u8>) -> io::Result<()> {
        let model = self.model;
        writeln!(out, "{HEADING}")?;
        for column in model.columns() {
            let semi = if column.semi_continuous { "semi-" } else { "" };
            let kind = if column.integer { "integer" } else { "continuous" };
            writeln!(out, "{semi}{kind} {}", sides(column.lower, column.upper))?;
        }
        for (row, terms) in model.rows().iter().zip(model.entries_by_row()) {
            match row.indicator {
                Some(given) => write!(out, "indicator {}:{} ", given.column, u8::from(given.value))?,
                None => write!(out, "row ")?,
            }
            write!(out, "{}", sides(row.lower, row.upper))?;
            end_with_terms(out, terms.into_iter())?;
        }
        for set in model.sets() {
            write!(out, "sos{}", set.kind.width())?;
            set.members.iter().try_for_each(|member| write!(out, " {}", member.0))?;
            writeln!(out)?;
        }
        for (objective, margin) in model.objectives().iter().zip(&self.margins) {
            let sign = objective.sense.sign();
            write!(out, "minimise {}", Shortest(sign * objective.constant))?;
            end_with_terms(out, objective.costs.iter().map(|cost| sign * cost).enumerate())?;
            writeln!(out, "margin {} {}", Shortest(margin.absolute), Shortest(margin.relative))?;
        }
        Ok(())
    }

    fn write_front(&self, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "front {}", Shortest(self.front_gap))?;
        if self.is_convex {
            writeln!(out, "convex")?;
        }
        let mut last: Option<&Solution> = None;
        for piece in &self.pieces {
            for (end, word) in piece.ends().zip(["point", "segment-to"]) {
                if last.replace(end.solution) != Some(end.solution) {
                    write!(out, "{word}")?;
                    end_with_terms(out, end.solution.nonzeros())?;
                }
            }
        }
        writeln!(out, "proof")
    }
}

fn sides(lower: f64, upper: f64) -> String {
    format!("{} {}", Shortest(effective_bound(lower)), Shortest(effective_bound(upper)))
}

fn end_with_terms(out: &mut Vec<u8>, terms: impl Iterator<Item = (usize, f64)>) -> io::Result<()> {
    terms.filter(|term| term.1 != 0.0).try_for_each(|(column, value)| write!(out, " {column}:{}", Shortest(value)))?;
    writeln!(out)
}

/// How a certificate's statement falls short of the one that a model and a front call for.
pub fn difference(stated: &Statement, wanted: &Statement) -> Option<String> {
    let mut margins = stated.margins.iter().zip(&wanted.margins);
    let differences = [
        (stated.columns != wanted.columns, "is about a model with other columns"),
        (stated.rows != wanted.rows || stated.sets != wanted.sets, "is about a model with other constraints"),
        (stated.objectives != wanted.objectives, "is about a model with other objectives"),
        (stated.points != wanted.points || stated.is_convex != wanted.is_convex, "is about another front"),
        (stated.front_gap > wanted.front_gap, "is for a larger front gap than the front states"),
        (margins.any(|(a, b)| a.absolute > b.absolute || a.relative > b.relative), "has too wide a margin"),
    ];
    differences.iter().find(|difference| difference.0).map(|difference| format!("it {}", difference.1))
}
