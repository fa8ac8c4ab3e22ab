//! What a method does with one open region.

use super::state::PlanarState;
use super::worker::Worker;
use crate::engine::End;
use crate::front::OpenRegion;

/// What is left of a region after one step.
pub enum Left {
    /// These parts need more steps. Empty ones are dropped.
    Parts(Vec<OpenRegion>),
    /// This region stays open on purpose, and gets no more steps.
    Open(OpenRegion),
}

pub trait Strategy: Sync {
    /// Takes a finite region. On an error the region stays open as it was.
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End>;

    /// Higher goes first. `age` counts the regions queued before this one.
    fn priority(&self, region: &OpenRegion, age: u64, state: &PlanarState) -> f64;

    /// Regions of a higher class go first, whatever their priority.
    fn class(&self, _region: &OpenRegion, _state: &PlanarState) -> u8 {
        0
    }

    /// Whether the result depends on the order of the steps, so that they must not run in parallel.
    fn is_sequential(&self) -> bool {
        false
    }

    /// Whether it may search beside one end of the front before the other end is known.
    fn may_start_early(&self) -> bool {
        false
    }

    fn has_enough(&self, _state: &PlanarState) -> bool {
        false
    }
}
