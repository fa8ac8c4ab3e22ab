//! The memory of dense trees.

use super::deferred::{Deferred, Directory};
use super::implied::Closed;
use super::listing::Listing;
use crate::engine::native::tree::Node;
use crate::engine::sync::Spares;
use crate::lp::{Extent, Lane, Tableau};

/// A node that a tableau could not decide, with the bounds of all integer columns.
pub struct UndecidedNode {
    pub node: Node,
    pub bounds: Vec<[f64; 2]>,
}

/// Buffers that outlive a tree, so that its nodes allocate nothing.
#[derive(Default)]
pub struct Workspace {
    pub tableau: Tableau,
    /// What a search has left for the sparse form.
    pub undecided: Vec<UndecidedNode>,
    pub deferred: Deferred,
    pub directory: Directory,
    /// By variable of the tableau: the least move from a bound to another solution, or zero.
    pub(super) steps: Vec<f64>,
    pub(super) extents: Vec<Extent>,
    pub(super) saved: Vec<Tableau>,
    pub(super) spare: Tableau,
    pub(super) scratch: Vec<Lane>,
    /// For each column that can move, the reciprocal of its reduced cost.
    pub(super) leverage: Vec<Lane>,
    /// For each column, the reciprocal of the cost of one step; infinite if it has no steps.
    pub(super) step_leverage: Vec<Lane>,
    pub(super) live: Vec<u32>,
    pub(super) spent: Vec<bool>,
    pub(super) closed: Closed,
    pub(super) listing: Listing,
}

/// Those that no tree is using. A wide tree's is tens of megabytes, which the system is slow to hand out afresh.
pub type Workspaces = Spares<Workspace>;
