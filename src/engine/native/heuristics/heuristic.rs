//! The interface between a primal heuristic and its tree.

use crate::engine::meter::Meter;
use crate::engine::native::relaxation::NodeLp;
use crate::engine::native::tree::{Node, Search};

pub trait Heuristic: Sync {
    fn name(&self) -> &'static str;

    /// Starts at a solved node with a fractional solution, and offers what it finds to `search.checker`. It should stop
    /// when the work reaches `search.allowance`. It may change the node LP, but not backtrack above the node.
    fn run(&self, host: &mut dyn Host, node: &Node, search: &mut Search, random: &mut fastrand::Rng, meter: &mut Meter);
}

/// The tree in which a heuristic runs.
pub trait Host<'t> {
    fn node_lp(&mut self) -> &mut NodeLp<'t>;

    /// Solves the sub-MIP within the current bounds, until the work reaches `search.allowance`. True if it finished.
    fn search_sub_mip(&mut self, node: &Node, search: &mut Search, meter: &mut Meter) -> bool;
}
