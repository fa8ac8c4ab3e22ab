//! Checks a certificate of a Pareto front in exact arithmetic. It trusts nothing in the file, and uses no floating point.
//!
//! A certificate has a [`Statement`]: a model, a front and margins. All that the front does not cover lies in its [`Gap`]s,
//! which the checker works out itself. The [`Step`]s that follow are a branch-and-bound tree, which shows that no solution lies
//! in any gap. Counterpoint's manual describes the format, in `docs/certificates.md`. The format is stable; these types are not.

#![forbid(unsafe_code)]

mod gaps;
mod hull;
mod proof;
mod solutions;
mod statement;
mod step;
mod text;

use std::io::BufRead;

pub use gaps::{Gap, common_denominator};
pub use statement::{Column, Margin, Objective, Point, Row, Set, Statement, Terms};
pub use step::{Bound, Step};
pub use text::{Error, Lines, number};

/// What a valid certificate proves.
pub struct Proved {
    pub statement: Statement,
    /// For each gap, whether it is proven to hold no solution.
    pub is_certified: Vec<bool>,
}

/// Reads a certificate to its end. Beside the statement, only the path to the current node is held in memory.
pub fn check(source: impl BufRead) -> Result<Proved, Error> {
    let mut lines = Lines::new(source);
    let statement = Statement::read(&mut lines)?;
    let is_certified = check_proof(&statement, &statement.gaps(), &mut lines)?;
    Ok(Proved { statement, is_certified })
}

/// Reads the lines that follow a statement. Says for each of its gaps whether it is certified.
pub fn check_proof(statement: &Statement, gaps: &[Gap], lines: &mut Lines<impl BufRead>) -> Result<Vec<bool>, Error> {
    let mut proof = proof::Proof::new(statement, gaps);
    while !proof.is_finished {
        lines.read(|words| proof.follow(Step::read(words)?))?;
    }
    lines.finish()?;
    Ok(proof.is_certified)
}
