//! What earlier searches say about the next: how long it will take, and whether cuts are worth their work.

use crate::model::Tuning;

#[derive(Clone, Copy, Debug, Default)]
pub struct Experience {
    /// The recent work of a search, apart from its root's cuts.
    pub tree_work: u64,
    /// The recent share of the gap that cuts closed at a root.
    closed_share: Option<f64>,
    /// The work that a tree was given before cuts last failed to pay.
    wasted: u64,
    paying_share: f64,
    keeping_share: f64,
}

impl Experience {
    pub fn new(tuning: &Tuning) -> Self {
        Self { paying_share: tuning.paying_cut_share, keeping_share: tuning.keeping_cut_share, ..Self::default() }
    }

    pub fn pays(&self, closed_share: f64) -> bool {
        closed_share > self.paying_share
    }

    pub fn cuts_pay(&self) -> bool {
        self.closed_share.is_some_and(|share| self.pays(share))
    }

    /// Whether they pay so well that each root starts with those of the last, and is no longer measured without.
    pub fn keeps_cuts(&self) -> bool {
        self.closed_share.is_some_and(|share| share > self.keeping_share)
    }

    /// The work after which a tree starts again with cuts, if that is no less than `least`.
    pub fn patience(&self, least: u64) -> u64 {
        least.max(4 * self.wasted)
    }

    pub fn note_tree(&mut self, work: u64) {
        self.tree_work = if self.tree_work == 0 { work } else { (3 * self.tree_work + work) / 4 };
    }

    pub fn note_cuts(&mut self, closed_share: f64, patience: u64) {
        if !self.keeps_cuts() && closed_share.is_finite() {
            let closed_share = closed_share.clamp(0.0, 1.0);
            self.closed_share = Some(self.closed_share.map_or(closed_share, |old| 0.5 * (old + closed_share)));
            self.wasted = if self.cuts_pay() { 0 } else { patience };
        }
    }
}
