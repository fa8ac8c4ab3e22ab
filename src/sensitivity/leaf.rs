//! A part of the integer columns' values, with the multipliers that bound it.

use crate::lp::Entry;

/// The range to which branches have held a column. Its own bounds are no part of this, since they may change.
#[derive(Clone, Copy)]
pub struct Branch {
    pub column: usize,
    pub range: [f64; 2],
}

#[derive(Clone)]
pub struct Leaf {
    /// At most one for each column.
    pub branches: Vec<Branch>,
    pub duals: Vec<Entry>,
    /// What `duals` prove of the solved model's cost.
    pub bound: f64,
    /// Multipliers that prove the leaf empty, if it was.
    pub ray: Vec<Entry>,
}

impl Leaf {
    pub fn root() -> Self {
        Self { branches: Vec::new(), duals: Vec::new(), bound: f64::NEG_INFINITY, ray: Vec::new() }
    }

    /// The part in which `column` is below `value`, or above it. It starts with this leaf's duals.
    pub fn child(&self, column: usize, value: f64, up: bool) -> Self {
        let mut child = self.clone();
        let at = child.branches.iter().position(|branch| branch.column == column).unwrap_or_else(|| {
            child.branches.push(Branch { column, range: [f64::NEG_INFINITY, f64::INFINITY] });
            child.branches.len() - 1
        });
        child.branches[at].range[usize::from(!up)] = if up { value.ceil() } else { value.floor() };
        child
    }
}
