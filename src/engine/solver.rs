//! What the methods ask of an engine.

use super::meter::Meter;
use super::objective::{Margin, Subproblem};
use crate::front::{Line, OpenRegion, Pair, Point, Span};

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

/// How the search of a region ended.
pub enum Sweep {
    /// The archive has every outcome in it.
    Closed,
    /// It has so many outcomes that its parts are better searched one by one.
    Crowded,
    Open(End),
}

pub trait Solver: Send {
    fn minimise(&mut self, subproblem: &Subproblem, meter: &mut Meter) -> Answer;

    /// Puts every outcome of a finite region into the archive. `raise` hears of each floor proven on the way.
    fn sweep(&mut self, region: &OpenRegion, meter: &mut Meter, raise: &mut dyn FnMut(Line)) -> Sweep;

    /// Looks in a finite region for outcomes that beat the archive by `margin`, until the meter reaches `allowance`.
    /// Returns the local upper bounds that are left, and a line that no outcome under them is below.
    fn sweep_until(
        &mut self,
        region: &OpenRegion,
        margin: Margin,
        allowance: u64,
        meter: &mut Meter,
    ) -> (Vec<Span>, Line);

    /// A lower limit on a weighted sum that costs no search, if there is one.
    fn relaxed_bound(&mut self, weights: Pair, limit: Pair, meter: &mut Meter) -> Option<f64>;

    /// Whether limits on an objective prune its trees, as they do with a relaxation. If not, only the score does.
    fn prunes_by_limits(&self, meter: &Meter) -> bool;

    /// Whether the front may have segments, now that presolve has fixed what it can.
    fn makes_chains(&self) -> bool;

    /// Records the outcomes that share their integer columns with `point`.
    fn record_chain(&self, point: &Point, meter: &mut Meter);
}
