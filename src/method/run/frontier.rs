//! The interface between the driver and the geometry of objective space.

use crate::engine::{End, LinearProgram, Meter};
use crate::front::{Front, Outcome, Status};
use crate::model::Error;

/// The open part of objective space, with the methods that close it.
pub trait Frontier: Sync {
    /// Whether [`Frontier::search_linear`] serves this run, if the model has no integer column.
    fn suits_linear(&self) -> bool {
        false
    }

    /// Solves a linear program. None leaves what is still open to the general engine, which also decides whether the model
    /// is infeasible or unbounded.
    fn search_linear(&self, _program: &LinearProgram, _meter: &mut Meter) -> Option<Front> {
        None
    }

    /// An objective that is unbounded in the LP relaxation, if any. The driver calls this first, after presolve.
    fn unbounded_objective(&self, meter: &mut Meter) -> Option<usize>;

    /// Searches for any solution.
    fn is_feasible(&self, meter: &mut Meter) -> Result<bool, End>;

    /// Runs the method until it ends or a limit stops it.
    fn search(&self, meter: &mut Meter) -> Result<Front, Error>;

    fn open_count(&self) -> usize;

    /// The `gap` and `closed` of a progress report.
    fn gap_and_closed(&self) -> (f64, f64);

    fn front_gap(&self) -> Option<f64>;

    /// The outcomes that are already known to be in the result.
    fn proven(&self) -> Vec<Outcome>;

    /// The archive and the open regions as a front. `status` says why regions are open.
    fn snapshot(&self, status: Status) -> Front;

    /// The share of the front that needs no more search, from which the remaining work is estimated.
    fn finished_share(&self) -> f64;

    /// Whether the method can use the solutions of a large neighbourhood search (LNS).
    fn may_improve(&self) -> bool;

    /// Runs one LNS step, and returns the relative gain of the archive. None if the model has no neighbourhoods.
    fn improve(&self, seed: u64, meter: &mut Meter) -> Option<f64>;

    /// Raises the lower bounds where the front gap is largest. False if that is not possible now.
    fn bound(&self, meter: &mut Meter) -> bool;

    /// Whether the exact search is itself computing the first lower bounds.
    fn is_bounding(&self) -> bool {
        false
    }

    /// Whether bounding is still diving along the relaxation's front, with success. LNS would start from poorer solutions.
    fn is_diving(&self) -> bool {
        false
    }

    /// May stop the run if the lower bounds leave nothing to search.
    fn stop_if_finished(&self) {}
}
