//! What all engines and threads of a run have in common.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock};

use super::debug_front::DebugFront;
use super::footprint::ResultSize;
use super::objective::{BoxQuery, SharedArchive, SharedManyArchive, Wanted};
use super::problem::Problem;
use super::reading::Place;
use crate::front::general::Vector;
use crate::front::{Archive, Piece, Point, Span};

/// The run's one archive.
enum Outcomes {
    /// For one objective or two.
    Planar(SharedArchive),
    /// For three or more.
    General(Box<SharedManyArchive>),
}

pub struct Shared<'a> {
    pub problem: Problem<'a>,
    outcomes: Outcomes,
    /// The part that found the last solution to enter the archive.
    pub finder: Mutex<Option<&'static str>>,
    /// Where precision last ran out.
    pub imprecise: Mutex<Option<Place>>,
    /// The rows, columns, integer columns and nonzeros that presolve has left.
    pub presolved_size: OnceLock<[usize; 4]>,
    /// How many solutions have been kept as bases, whose values take no time to write.
    pub compact_solutions: AtomicUsize,
    pub debug_front: Option<DebugFront>,
}

impl<'a> Shared<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self {
            outcomes: match problem.has_many_objectives() {
                false => Outcomes::Planar(SharedArchive::new(problem.resolutions)),
                true => Outcomes::General(SharedManyArchive::new(problem.all_resolutions.clone()).into()),
            },
            problem,
            finder: Mutex::default(),
            imprecise: Mutex::default(),
            presolved_size: OnceLock::new(),
            compact_solutions: 0.into(),
            debug_front: None,
        }
    }

    /// The archive of a run with at most two objectives.
    pub fn planar(&self) -> &SharedArchive {
        let Outcomes::Planar(archive) = &self.outcomes else { panic!("this run has no planar archive") };
        archive
    }

    /// The archive of a run with three objectives or more.
    pub fn general(&self) -> &SharedManyArchive {
        let Outcomes::General(archive) = &self.outcomes else { panic!("this run has no general archive") };
        archive
    }

    /// With three objectives or more: a query for the one box whose worst outcome is `limit`.
    pub fn query(&self, weights: Vector, limit: Vector, wanted: Wanted) -> BoxQuery<'_> {
        BoxQuery {
            corners: vec![limit],
            weights,
            margin: self.problem.margin(0.0),
            wanted,
            version: self.general().version(),
            slack: 0.0,
        }
    }

    /// Locks the planar archive.
    pub fn archive(&self) -> MutexGuard<'_, Archive> {
        self.planar().lock()
    }

    /// The number of insertions into the archive so far.
    pub fn version(&self) -> u64 {
        match &self.outcomes {
            Outcomes::Planar(archive) => archive.version(),
            Outcomes::General(archive) => archive.version() as u64,
        }
    }

    pub fn has_solution(&self) -> bool {
        self.version() > 0
    }

    /// The points and segments in the archive.
    pub fn outcome_count(&self) -> usize {
        match &self.outcomes {
            Outcomes::Planar(archive) => archive.lock().len(),
            Outcomes::General(archive) => archive.lock().len(),
        }
    }

    /// Whether nothing in the archive is as good as `outcome`.
    pub fn lacks(&self, outcome: &[f64]) -> bool {
        match &self.outcomes {
            Outcomes::Planar(archive) => archive.would_gain(Span::point([outcome[0], outcome[1]])),
            Outcomes::General(archive) => archive.lock().would_gain(outcome),
        }
    }

    /// Offers a checked point to the archive.
    pub fn record(&self, point: &Point) {
        match &self.outcomes {
            Outcomes::Planar(archive) => archive.record(Piece::point(point)),
            Outcomes::General(archive) => {
                self.problem.with_all_values(point.clone()).into_iter().for_each(|point| archive.record(point))
            }
        }
    }

    /// Estimates the size of a result with this many open regions, each of which counts as two outcomes.
    pub fn result_size(&self, regions: usize) -> ResultSize {
        let (model, outcomes) = (self.problem.model, self.outcome_count());
        let sample = match &self.outcomes {
            Outcomes::Planar(archive) => archive.lock().iter().next().map(|piece| piece.first().solution),
            Outcomes::General(_) => None,
        };
        let nonzeros = sample.map_or(model.rows.len().min(model.columns.len()), |sample| sample.nonzeros().len());
        let listed = outcomes.saturating_sub(self.compact_solutions.load(Relaxed));
        ResultSize { pieces: outcomes + 2 * regions, values: listed * nonzeros }
    }
}
