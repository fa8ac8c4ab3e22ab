//! A branch on an integer column.

use crate::engine::native::domain::Bound;
use crate::engine::native::mip::Mip;
use crate::engine::tolerance::{ARITHMETIC_NOISE, fractionality};

/// `column <= at` against `column >= at + 1`.
#[derive(Clone, Copy, Debug)]
pub struct Branching {
    pub column: usize,
    /// Where the relaxation keeps the column.
    pub slot: usize,
    pub value: f64,
    pub at: f64,
    /// What each side, down and up, is proven to add to the cost.
    pub penalties: [f64; 2],
    pub up_first: bool,
    /// Whether the column has so many values that a dive could go on among them for ever.
    pub is_wide: bool,
}

impl Branching {
    /// A branch next to a `value` that is not integral. The side with the lesser of `gains` goes first, or for a wide column
    /// the side nearer zero.
    #[inline(always)]
    pub fn new(column: usize, slot: usize, [lower, value, upper]: [f64; 3], gains: [f64; 2]) -> Self {
        let is_wide = upper - lower > 1e6;
        let up_first = if is_wide { value < 0.0 } else { gains[1] <= gains[0] };
        Self { column, slot, value, at: value.floor(), penalties: [0.0; 2], up_first, is_wide }
    }

    pub fn bound(&self, up: bool) -> Bound {
        if up { Bound::lower(self.column, self.at + 1.0) } else { Bound::upper(self.column, self.at) }
    }

    /// How far a side moves the column.
    #[inline(always)]
    pub fn distance(&self, up: bool) -> f64 {
        if up { self.at + 1.0 - self.value } else { self.value - self.at }
    }

    /// Of `candidates`, each a column, its slot, and its lower bound, value and upper bound: the most fractional one that is
    /// not fixed, or else one with a cost.
    pub fn blind(candidates: impl Iterator<Item = (usize, usize, [f64; 3])>, mip: &Mip) -> Option<Self> {
        let rank = |&(column, _, [_, value, _]): &(usize, usize, [f64; 3])| {
            let has_cost = mip.costs.iter().any(|costs| costs[column] != 0.0);
            let distance = fractionality(value);
            (if distance > ARITHMETIC_NOISE { 4.0 + distance } else { 0.0 })
                + f64::from(u8::from(has_cost) * 2 + u8::from(value != 0.0))
        };
        let open = candidates.filter(|(_, _, [lower, _, upper])| lower < upper);
        let (column, slot, [lower, value, upper]) = open.max_by(|a, b| rank(a).total_cmp(&rank(b)))?;
        let value = if value.is_finite() { value } else { 0.0 }.clamp(lower, upper);
        // An integral value is split off from both of its neighbours in two steps.
        let at = if value > lower && value.fract() == 0.0 { value - 1.0 } else { value.floor().min(upper - 1.0) };
        Some(Self { at, up_first: value > at + 0.5, ..Self::new(column, slot, [lower, value, upper], [0.0; 2]) })
    }
}
