//! When a sparse node goes to the dense tableau. It learns, as the run goes, how small a gap leaves a subtree that needs
//! neither strong branching nor cuts.

use crate::model::Tuning;

#[derive(Clone, Copy, Debug)]
pub struct Handover {
    /// The work of a sparse solve, with its share of branching and propagation.
    sparse_solve: f64,
    /// Of the root's gap.
    gap_share: f64,
    /// The recent work of a dense node.
    dense_node: f64,
}

impl Default for Handover {
    fn default() -> Self {
        Self { sparse_solve: 0.0, gap_share: 0.9, dense_node: 0.0 }
    }
}

impl Handover {
    pub fn has_cheap_nodes(&self, tuning: &Tuning) -> bool {
        self.dense_node < 0.5 * tuning.expensive_node as f64
    }

    /// Whether it has been tried, and its nodes were not expensive.
    pub fn has_quick_tableau(&self, tuning: &Tuning) -> bool {
        self.dense_node > 0.0 && self.dense_node < tuning.expensive_node as f64
    }

    pub fn suits(&self, gap_share: f64) -> bool {
        gap_share <= self.gap_share
    }

    /// The work that a dense subtree should take.
    pub fn subtree_work(&self, iteration_work: usize, tuning: &Tuning) -> u64 {
        let sparse_node = if self.sparse_solve > 0.0 { self.sparse_solve } else { 20.0 * iteration_work as f64 };
        (tuning.dense_subtree_nodes * (sparse_node + 20_000.0)) as u64
    }

    pub fn note_sparse(&mut self, work: u64) {
        let rate = if self.sparse_solve > 0.0 { 0.05 } else { 1.0 };
        self.sparse_solve += rate * (work as f64 - self.sparse_solve);
    }

    pub fn note_dense(&mut self, nodes: u64, work: u64) {
        self.dense_node += 0.5 * (work as f64 / nodes.max(1) as f64 - self.dense_node);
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
