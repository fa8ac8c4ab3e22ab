//! The two sides of a plan.

/// Where the front has a corner, the price of the other objectives differs on its two sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Towards a better first objective: what is saved by letting the others get worse.
    #[default]
    Looser,
    /// Towards a worse first objective: what it costs to make the others better.
    Tighter,
}

impl Side {
    /// Which way the other objectives move, if they are minimised.
    pub(super) fn sign(self) -> f64 {
        if self == Self::Looser { 1.0 } else { -1.0 }
    }
}
