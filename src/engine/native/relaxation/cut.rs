//! A cutting plane.

use crate::engine::objective::Limits;
use crate::lp::{Entry, power_of_two};

/// `entries . x <= upper`, in the presolved problem's own units.
#[derive(Clone, Debug)]
pub struct Cut {
    pub entries: Vec<Entry>,
    pub upper: f64,
    /// It holds for the solutions whose objectives, without their offsets, are at most this.
    pub limit: Limits,
    /// Of the entries, over scaled columns.
    pub norm: f64,
    /// Whether its activity and its side are integral.
    pub is_integer: bool,
    /// If it is a lazy row, its place among those.
    pub lazy_row: Option<usize>,
}

impl Cut {
    /// How far beyond it a point lies, in the LP's units.
    #[inline]
    pub fn depth(&self, value: impl Fn(usize) -> f64) -> f64 {
        (self.entries.iter().map(|&(j, entry)| entry * value(j as usize)).sum::<f64>() - self.upper) / self.norm
    }

    pub fn holds_under(&self, limits: &Limits) -> bool {
        limits.imply(&self.limit)
    }

    /// The LP's row is this times the cut.
    pub fn scale(&self) -> f64 {
        power_of_two((self.entries.len() as f64).sqrt().sqrt() / self.norm)
    }
}
