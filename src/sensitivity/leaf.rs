//! A leaf of the tree: its branching bounds, and the multipliers that bound its cost.

use crate::lp::Entry;

/// The range to which branching restricts a column. It excludes the column's own bounds, since they may change.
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
    /// The dual bound that `duals` give in the solved model.
    pub bound: f64,
    /// A Farkas proof, if the leaf was infeasible.
    pub ray: Vec<Entry>,
}

impl Leaf {
    pub fn root() -> Self {
        Self { branches: Vec::new(), duals: Vec::new(), bound: f64::NEG_INFINITY, ray: Vec::new() }
    }

    /// The down or up branch on `column` at `value`. It starts with this leaf's duals.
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
