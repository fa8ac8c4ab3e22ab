//! The work of one search around a solution, and the size of neighbourhood that fits it.

use crate::engine::native::mip::Mip;

/// The work at first, about 5 milliseconds, and for each nonzero.
const FIRST: [f64; 2] = [8e6, 100.0];
/// A budget grows by this with each that is spent for no gain, and shrinks by the second with each gain.
const FACTORS: [f64; 2] = [1.015, 0.96];
/// The budgets that a sub-MIP may overrun by, to finish an LP.
const GRACE: f64 = 3.0;
const FIRST_SIZE: f64 = 30.0;

pub struct Budget {
    least: f64,
    work: f64,
    decisions: f64,
}

impl Budget {
    pub fn new(mip: &Mip, decisions: usize) -> Self {
        let least = FIRST[0] + FIRST[1] * mip.nonzeros() as f64;
        Self { least, work: least, decisions: decisions as f64 }
    }

    pub fn work(&self) -> u64 {
        self.work as u64
    }

    pub fn grace(&self) -> u64 {
        (GRACE * self.work) as u64
    }

    /// After a search that took this much work.
    pub fn adapt(&mut self, work: u64, has_gained: bool) {
        let factor = if has_gained { FACTORS[1] } else { FACTORS[0].powf((work as f64 / self.work).min(1.0)) };
        self.work = self.least.max(self.work * factor);
    }

    /// After a search for a first solution.
    pub fn adapt_to_first(&mut self, has_solution: bool) {
        self.work = if has_solution { self.least } else { 1.5 * self.work };
    }

    /// The decisions that a sub-MIP leaves free at first.
    pub fn first_size(&self) -> f64 {
        FIRST_SIZE.min(0.25 * self.decisions).max(1.0)
    }

    /// The same after one of this size that took this much work.
    pub fn next_size(&self, size: f64, work: u64, is_finished: bool) -> f64 {
        let factor = match work as f64 / self.work {
            GRACE.. => 0.5,
            _ if !is_finished => 0.8,
            ..0.25 => 1.4,
            _ => 1.1,
        };
        (factor * size).min(self.decisions).max(1.0)
    }
}
