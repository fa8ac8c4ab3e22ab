//! The time and memory that a model and its result are going to take.
//!
//! Limits are looked at between steps, such as building an LP, and after the last of them the result has still to be made
//! and written. On a large model or front, either takes seconds and hundreds of megabytes. So a run stops early by that much.
//! The figures are rounded up from measurements on models of several shapes.

use crate::model::Model;
pub use crate::system::memory::resident_bytes;

const MEGABYTE: f64 = 1024.0 * 1024.0;

/// Of one working copy of a model, where a line is a row or a column.
const BYTES_A_NONZERO: f64 = 16.0;
const BYTES_A_LINE: f64 = 64.0;
/// In working copies: the most that one step of a thread adds, what is held when the search begins, and what each further
/// thread holds.
const STEP_COPIES: f64 = 4.0;
const SET_UP_COPIES: f64 = 4.0;
const THREAD_COPIES: f64 = 4.0;
/// A model with few rows also gets dense tableaus, of this many copies but no more than these bytes.
const TABLEAU_COPIES: f64 = 2.5;
const TABLEAU_BYTES: f64 = 32.0 * MEGABYTE;
/// To end a step and free what the run holds, for each byte of a working copy.
const SECONDS_A_BYTE: f64 = 4e-9;
/// To make and write one outcome, segment or open region of a result.
const BYTES_A_PIECE: f64 = 400.0;
const SECONDS_A_PIECE: f64 = 3e-6;
const SECONDS_A_VALUE: f64 = 3e-8;

/// The resident bytes that a memory limit allows.
#[derive(Clone, Copy)]
pub struct MemoryCeiling(f64);

impl MemoryCeiling {
    /// This many megabytes above what the process holds now.
    pub fn new(limit: Option<f64>) -> Option<Self> {
        limit.and_then(|limit| Some(Self(resident_bytes()? + limit * MEGABYTE)))
    }

    /// Whether the process may grow by this much.
    pub fn has_room_for(self, bytes: f64) -> bool {
        resident_bytes().is_none_or(|held| held + bytes <= self.0)
    }

    /// The limit for a run that begins now. It is positive, as the setting must be.
    pub fn megabytes_left(self) -> f64 {
        (self.0 - resident_bytes().unwrap_or(0.0)).max(1.0) / MEGABYTE
    }
}

#[derive(Clone, Copy, Default)]
pub struct ModelSize {
    pub nonzeros: usize,
    lines: usize,
}

impl ModelSize {
    pub fn of(model: &Model) -> Self {
        let nonzeros = model.columns.iter().map(|column| column.entries.len()).sum();
        Self { nonzeros, lines: model.rows.len() + model.columns.len() }
    }

    fn copy_bytes(self) -> f64 {
        BYTES_A_NONZERO * self.nonzeros as f64 + BYTES_A_LINE * self.lines as f64
    }

    pub fn step_bytes(self) -> f64 {
        STEP_COPIES * self.copy_bytes() + TABLEAU_BYTES.min(TABLEAU_COPIES * self.copy_bytes())
    }

    pub fn step_seconds(self) -> f64 {
        SECONDS_A_BYTE * self.copy_bytes()
    }

    /// The least with which one thread can set up and take a step.
    fn set_up_bytes(self) -> f64 {
        SET_UP_COPIES * self.copy_bytes() + self.step_bytes()
    }

    /// Why no search can begin within `limit` megabytes, if none can.
    pub fn lack_of_memory(self, limit: Option<f64>) -> Option<String> {
        let lacking = self.set_up_bytes() / MEGABYTE - limit?;
        (lacking > 0.0).then(|| format!("the model alone needs about {} MB more than the limit", lacking.ceil()))
    }

    /// How many threads fit into `limit` megabytes. More would stop a run that fewer could carry on.
    pub fn most_threads(self, limit: Option<f64>) -> usize {
        let spare = limit.unwrap_or(f64::INFINITY) * MEGABYTE - self.set_up_bytes();
        (1.0 + spare.max(0.0) / (1.0 + THREAD_COPIES * self.copy_bytes() + self.step_bytes())) as usize
    }
}

/// What a run would return if it stopped now.
#[derive(Clone, Copy, Default)]
pub struct ResultSize {
    /// Outcomes, segments and open regions.
    pub pieces: usize,
    /// The nonzeros of all solutions.
    pub values: usize,
}

impl ResultSize {
    /// Solutions are shared with the archive, so they take no more.
    pub fn bytes(self) -> f64 {
        BYTES_A_PIECE * self.pieces as f64
    }

    pub fn seconds(self) -> f64 {
        SECONDS_A_PIECE * self.pieces as f64 + SECONDS_A_VALUE * self.values as f64
    }
}
