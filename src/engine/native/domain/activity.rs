//! What the bounds of its columns say about a row, and the row about them.

use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY, SUM_ROUNDING};
use crate::lp::Entry;

/// The least and the greatest value of a row, each as a finite sum and a count of infinite terms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    sums: [f64; 2],
    infinite: [u32; 2],
    magnitudes: [f64; 2],
    /// The most that one column can change the row.
    swing: f64,
}

/// The least and the greatest value of one term.
#[inline(always)]
fn term(coefficient: f64, lower: f64, upper: f64) -> [f64; 2] {
    if coefficient > 0.0 {
        [coefficient * lower, coefficient * upper]
    } else {
        [coefficient * upper, coefficient * lower]
    }
}

impl Activity {
    pub fn of(entries: &[Entry], lower: &[f64], upper: &[f64]) -> Self {
        let mut activity = Self::default();
        for &(j, coefficient) in entries {
            let (lower, upper) = (lower[j as usize], upper[j as usize]);
            if lower == 0.0 && upper == 0.0 {
                continue;
            }
            let ends = term(coefficient, lower, upper);
            for (side, end) in ends.into_iter().enumerate() {
                if end.is_finite() {
                    activity.sums[side] += end;
                    activity.magnitudes[side] += end.abs();
                } else {
                    activity.infinite[side] += 1;
                }
            }
            activity.swing = if ends[1] - ends[0] > activity.swing { ends[1] - ends[0] } else { activity.swing };
        }
        activity
    }

    pub fn least(&self) -> f64 {
        if self.infinite[0] > 0 { f64::NEG_INFINITY } else { self.sums[0] }
    }

    pub fn greatest(&self) -> f64 {
        if self.infinite[1] > 0 { f64::INFINITY } else { self.sums[1] }
    }

    /// How far the sum on one side may be off, and a row may be passed, through rounding.
    fn rounding(&self, side: usize) -> f64 {
        4.0 * SUM_ROUNDING * self.magnitudes[side]
    }

    /// Whether the row cannot be met, even within the tolerance of continuous columns.
    pub fn contradicts(&self, lower: f64, upper: f64) -> bool {
        let slack = |side: usize| CONTINUOUS_ERROR * (10.0 + self.magnitudes[side]);
        self.least() - slack(0) > upper || self.greatest() + slack(1) < lower
    }

    /// Whether the row may narrow the bounds of a column.
    pub fn may_narrow(&self, lower: f64, upper: f64) -> bool {
        let tight = |side: usize, room: f64| room.is_finite() && self.infinite[side] <= 1 && room < self.swing;
        tight(0, upper - self.sums[0]) || tight(1, self.sums[1] - lower)
    }

    /// The bounds that the row, between `sides`, puts on a column that now has `bounds`. They err outwards.
    #[inline(always)]
    pub fn implied(&self, sides: [f64; 2], coefficient: f64, bounds: [f64; 2]) -> [f64; 2] {
        let ends = term(coefficient, bounds[0], bounds[1]);
        let others = |side: usize, infinite: f64| match (self.infinite[side], ends[side].is_finite()) {
            (0, _) => self.sums[side] - ends[side],
            (1, false) => self.sums[side],
            _ => infinite,
        };
        let least = (sides[0] - others(1, f64::INFINITY) - self.rounding(1)) / coefficient;
        let greatest = (sides[1] - others(0, f64::NEG_INFINITY) + self.rounding(0)) / coefficient;
        if coefficient > 0.0 { [least, greatest] } else { [greatest, least] }
    }
}

/// The integers within bounds that may be slightly off.
#[inline(always)]
pub fn integral_bounds([lower, upper]: [f64; 2]) -> [f64; 2] {
    [(lower - INTEGRALITY).ceil() + 0.0, (upper + INTEGRALITY).floor()]
}
