//! Upper limits on the objectives.

use std::ops::{Deref, DerefMut};

use crate::model::Model;

/// One for each objective that a model may have, and infinite for those that it lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits([f64; Model::MOST_OBJECTIVES]);

impl Limits {
    pub const NONE: Self = Self([f64::INFINITY; Model::MOST_OBJECTIVES]);

    /// On the first `count` objectives.
    pub fn from_fn(count: usize, limit: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|k| if k < count { limit(k) } else { f64::INFINITY }))
    }

    pub fn of(limits: &[f64]) -> Self {
        Self::from_fn(limits.len(), |k| limits[k])
    }

    pub fn min(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|k| self[k].min(other[k])))
    }

    /// Whether every outcome that meets these limits meets the `other` ones.
    pub fn imply(&self, other: &Self) -> bool {
        self.iter().zip(other.iter()).fold(true, |all, (own, other)| all & (own <= other))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::NONE
    }
}

impl Deref for Limits {
    type Target = [f64; Model::MOST_OBJECTIVES];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Limits {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
