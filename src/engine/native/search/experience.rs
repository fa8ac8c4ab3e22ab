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
    pub cuts_pay: bool,
    /// Whether they pay so well that each root starts with those of the last, and is no longer measured without.
    pub keeps_cuts: bool,
}

impl Experience {
    /// The work after which a tree starts again with cuts, if that is no less than `least`.
    pub fn patience(&self, least: u64) -> u64 {
        least.max(4 * self.wasted)
    }

    pub fn note_tree(&mut self, work: u64) {
        self.tree_work = if self.tree_work == 0 { work } else { (3 * self.tree_work + work) / 4 };
    }

    pub fn note_cuts(&mut self, closed_share: f64, patience: u64, tuning: &Tuning) {
        if !self.keeps_cuts && closed_share.is_finite() {
            let own = closed_share.clamp(0.0, 1.0);
            let share = *self.closed_share.insert(self.closed_share.map_or(own, |old| 0.5 * (old + own)));
            (self.cuts_pay, self.keeps_cuts) = (share > tuning.paying_cut_share, share > tuning.keeping_cut_share);
            self.wasted = if self.cuts_pay { 0 } else { patience };
        }
    }
}
