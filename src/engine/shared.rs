//! What all engines and threads of a run have in common.

use std::sync::{Mutex, MutexGuard, OnceLock};

use super::debug_front::DebugFront;
use super::objective::SharedArchive;
use super::problem::Problem;
use crate::front::Archive;

pub struct Shared<'a> {
    pub problem: Problem<'a>,
    pub outcomes: SharedArchive,
    /// The part that found the last solution to enter the archive.
    pub finder: Mutex<Option<&'static str>>,
    /// The rows, columns, integer columns and nonzeros that presolve has left.
    pub presolved_size: OnceLock<[usize; 4]>,
    pub debug_front: Option<DebugFront>,
}

impl<'a> Shared<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self {
            outcomes: SharedArchive::new(problem.resolutions),
            problem,
            finder: Mutex::default(),
            presolved_size: OnceLock::new(),
            debug_front: None,
        }
    }

    pub fn archive(&self) -> MutexGuard<'_, Archive> {
        self.outcomes.lock()
    }
}
