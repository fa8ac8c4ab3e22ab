//! What one run hands to the next.

use super::Solution;

/// The status of a column or a row in a simplex basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisStatus {
    /// In the basis.
    Basic,
    /// At its lower bound.
    Lower,
    /// At its upper bound.
    Upper,
}

/// A basis and solutions to start from. Only ever a hint: the model may have been edited since, the lengths need not
/// match it, and each solution is checked before use.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WarmStart {
    /// The root basis, for each column.
    pub columns: Vec<BasisStatus>,
    /// The root basis, for each row.
    pub rows: Vec<BasisStatus>,
    /// The front's solutions; after a single-objective solve, its last few incumbents, best last.
    pub solutions: Vec<Solution>,
}
