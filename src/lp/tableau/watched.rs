//! The variables that a tableau never drops, and whose slots it keeps track of: the objective rows.

use std::ops::Range;

use super::Variable;
use crate::model::Model;

/// Their numbers are consecutive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watched {
    first: u32,
    count: u32,
    slots: [u32; Model::MOST_OBJECTIVES],
}

impl Watched {
    pub(super) fn new(ids: Range<usize>, variables: &[Variable]) -> Self {
        let mut watched = Self { first: ids.start as u32, count: ids.len() as u32, ..Self::default() };
        variables.iter().enumerate().for_each(|(slot, variable)| watched.place(variable, slot));
        debug_assert!(ids.enumerate().all(|(k, id)| variables[watched.slot(k)].id as usize == id));
        watched
    }

    #[inline(always)]
    pub fn contains(&self, variable: &Variable) -> bool {
        variable.id.wrapping_sub(self.first) < self.count
    }

    #[inline(always)]
    pub fn slot(&self, k: usize) -> usize {
        self.slots[k] as usize
    }

    /// Notes the slot of a variable, if it is watched.
    #[inline(always)]
    pub(super) fn place(&mut self, variable: &Variable, slot: usize) {
        if self.contains(variable) {
            self.slots[(variable.id - self.first) as usize] = slot as u32;
        }
    }
}
