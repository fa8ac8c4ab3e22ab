//! What an engine answers.

use super::objective::Subproblem;
use crate::front::Point;

pub const OVERFLOW: &str = "an objective's value has more steps than double precision can count";

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
pub enum End {
    /// Nothing better exists than what was found, or than the cutoff outcome if nothing was.
    Proved,
    /// The subproblem's gap is met, or its patience is spent.
    Content,
    /// The relaxation is unbounded, so the subproblem is unbounded or infeasible.
    Unbounded,
    /// A limit of the run stopped it.
    Stopped,
    /// The engine could not decide, for this reason.
    Failed(String),
}

#[derive(Clone, Debug)]
pub struct Answer {
    /// Each beats the one before, and the first beats the cutoff outcome.
    pub found: Vec<Point>,
    /// No wanted outcome that scores less is left to find.
    pub bound: f64,
    pub end: End,
    /// Whether the proof covers the ties that the subproblem asked for.
    pub has_broken_ties: bool,
}

impl Answer {
    /// What is left of `subproblem` for a search that goes on from this answer to it.
    pub fn rest_of(&self, subproblem: &Subproblem) -> Subproblem {
        let cutoff = self.found.last().map(|point| point.at).or(subproblem.cutoff);
        Subproblem { cutoff, floor: self.bound, ..*subproblem }
    }
}

/// How the search of a region ended.
pub enum Sweep {
    /// The archive has every outcome in it.
    Closed,
    /// It has so many outcomes that its parts are better searched one by one.
    Crowded,
    Open(End),
}
