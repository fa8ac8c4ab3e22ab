//! What all engines and threads of a run have in common.

use std::sync::{Mutex, MutexGuard, OnceLock};

use super::debug_front::DebugFront;
use super::footprint::ResultSize;
use super::objective::{SharedArchive, SharedManyArchive};
use super::problem::Problem;
use super::reading::Place;
use crate::front::{Archive, Piece, Point};

pub struct Shared<'a> {
    pub problem: Problem<'a>,
    pub outcomes: SharedArchive,
    /// Takes the place of `outcomes` where there are three objectives or more.
    pub many: SharedManyArchive,
    /// The part that found the last solution to enter the archive.
    pub finder: Mutex<Option<&'static str>>,
    /// Where precision last ran out.
    pub imprecise: Mutex<Option<Place>>,
    /// The rows, columns, integer columns and nonzeros that presolve has left.
    pub presolved_size: OnceLock<[usize; 4]>,
    pub debug_front: Option<DebugFront>,
}

impl<'a> Shared<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self {
            outcomes: SharedArchive::new(problem.resolutions),
            many: SharedManyArchive::new(problem.all_resolutions.clone()),
            problem,
            finder: Mutex::default(),
            imprecise: Mutex::default(),
            presolved_size: OnceLock::new(),
            debug_front: None,
        }
    }

    pub fn has_solution(&self) -> bool {
        self.outcomes.version() > 0 || self.many.version() > 0
    }

    /// Gives a checked point to the archive that the run uses.
    pub fn record(&self, point: &Point) {
        if !self.problem.has_many_objectives() {
            self.outcomes.record(Piece::point(point));
        } else if let Some(point) = self.problem.with_all_values(point.clone()) {
            self.many.record(point);
        }
    }

    /// Of a result with this many open boxes, which take twice as much as outcomes. One solution stands for all in size.
    pub fn result_size(&self, boxes: usize) -> ResultSize {
        let (planar, many) = (self.archive().len(), self.many.lock().len());
        let first = self.archive().iter().next().map(|piece| piece.first().solution);
        let nonzeros = first.map_or(self.problem.model.rows.len().min(self.problem.model.columns.len()), |first| {
            first.nonzeros().len()
        });
        ResultSize { pieces: planar + many + 2 * boxes, values: (planar + many) * nonzeros }
    }

    pub fn archive(&self) -> MutexGuard<'_, Archive> {
        self.outcomes.lock()
    }
}
