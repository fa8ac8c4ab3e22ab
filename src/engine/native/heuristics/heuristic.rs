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

    /// Solves the sub-MIP within the current bounds, until the work reaches `search.allowance`.
    fn search_sub_mip(&mut self, node: &Node, search: &mut Search, meter: &mut Meter);
}

/// Fixes each column at its value, unless propagation rules that out. Returns the fixing rate among unfixed columns.
pub fn fix_columns(node: &mut NodeLp, values: impl Iterator<Item = (usize, f64)>, meter: &mut Meter) -> f64 {
    let open = |node: &NodeLp| (0..node.lp.integers).filter(|&j| node.domain.lower(j) < node.domain.upper(j)).count();
    let before = open(node);
    for (j, value) in values {
        if !meter.spend(20) {
            return 0.0;
        }
        node.domain.try_fixing(j, value, &mut meter.work);
    }
    1.0 - open(node) as f64 / before.max(1) as f64
}
