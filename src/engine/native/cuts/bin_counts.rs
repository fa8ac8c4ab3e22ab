//! Rounded capacity cuts (Laporte and Nobert, 1983) for items that must each go into a bin: a group of items switches on at
//! least as many bins as its weight fills, rounded up. The relaxation alone would switch on a fraction of each.

use std::sync::Arc;

use super::packing::{BinCount, find_counts};
use super::round::{Round, Separator};
use crate::engine::objective::Limits;

pub struct BinCounts;

impl Separator for BinCounts {
    fn name(&self) -> &'static str {
        "bin-counts"
    }

    fn separate(&self, round: &mut Round) {
        let (mip, work) = (round.mip, &mut round.work);
        let counts = Arc::clone(round.structure.bin_counts.get_or_insert_with(|| find_counts(mip, work).into()));
        for BinCount { entries, bins } in counts.iter() {
            round.offer(&Vec::from_iter(entries.iter().map(|&(j, entry)| (j, -entry))), -bins, Limits::NONE);
        }
    }
}
