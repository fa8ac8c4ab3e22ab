//! When a sparse node goes to the dense tableau. Both are learnt as the run goes: how large a tableau is still quicker than
//! the sparse simplex, and how small a gap leaves a subtree that needs neither strong branching nor cuts.

use crate::model::Tuning;

/// A node of a smaller tableau is mostly overhead, so it is priced as if it had this many cells.
const LEAST_PRICED_CELLS: usize = 12_500;
const LONGEST_REST: u32 = 6;

#[derive(Clone, Copy, Debug)]
pub struct Handover {
    /// The work of a sparse solve, with its share of branching and propagation.
    sparse_solve: f64,
    /// The work of a dense node, for each cell that its subtree began with.
    dense_cell: f64,
    /// Of the root's gap.
    gap_share: f64,
    /// The recent work of a dense node.
    dense_node: f64,
    /// Nodes to pass over, now and after the next one that proves too large.
    rests: [u32; 2],
}

impl Default for Handover {
    fn default() -> Self {
        Self { sparse_solve: 0.0, dense_cell: 3.0, gap_share: 0.9, dense_node: 0.0, rests: [0; 2] }
    }
}

impl Handover {
    fn sparse_node(&self, iteration_work: usize) -> f64 {
        if self.sparse_solve > 0.0 { self.sparse_solve } else { 20.0 * iteration_work as f64 }
    }

    pub fn most_cells(&self, iteration_work: usize, tuning: &Tuning) -> usize {
        let cells = tuning.dense_node_price * self.sparse_node(iteration_work) / self.dense_cell;
        (cells as usize).max(tuning.small_tableau).min(tuning.large_tableau)
    }

    pub fn has_cheap_nodes(&self, tuning: &Tuning) -> bool {
        self.dense_node < 0.5 * tuning.expensive_node as f64
    }

    /// Sizing a tableau costs a pass over the matrix, so after some that were too large it is tried less often.
    pub fn is_resting(&mut self) -> bool {
        let is_resting = self.rests[0] > 0;
        self.rests[0] -= u32::from(is_resting);
        is_resting
    }

    pub fn note_size(&mut self, fits: bool) {
        self.rests = if fits { [0; 2] } else { [self.rests[1] / 4, (self.rests[1] + 1).min(4 * LONGEST_REST)] };
    }

    pub fn suits(&self, gap_share: f64) -> bool {
        gap_share <= self.gap_share
    }

    /// The work that a dense subtree should take.
    pub fn subtree_work(&self, iteration_work: usize, tuning: &Tuning) -> u64 {
        (tuning.dense_subtree_nodes * (self.sparse_node(iteration_work) + 20_000.0)) as u64
    }

    pub fn note_sparse(&mut self, work: u64) {
        let rate = if self.sparse_solve > 0.0 { 0.05 } else { 1.0 };
        self.sparse_solve += rate * (work as f64 - self.sparse_solve);
    }

    pub fn note_dense(&mut self, cells: usize, nodes: u64, work: u64) {
        let rate = (nodes as f64 / 100.0).clamp(0.1, 0.5);
        self.dense_node += 0.5 * (work as f64 / nodes.max(1) as f64 - self.dense_node);
        self.dense_cell +=
            rate * (work as f64 / (nodes.max(1) as f64 * cells.max(LEAST_PRICED_CELLS) as f64) - self.dense_cell);
    }

    /// After a subtree with this share of the gap took this multiple of the work that it should.
    pub fn note_subtree(&mut self, gap_share: f64, multiple: f64) {
        if multiple > 2.0 {
            self.gap_share = 0.9 * self.gap_share.min(0.5 * (self.gap_share + gap_share));
        } else if multiple < 0.5 && gap_share > 0.6 * self.gap_share {
            self.gap_share *= 1.1;
        }
    }
}
