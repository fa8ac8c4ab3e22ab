//! From an aggregation of rows to a cut, through a mixed knapsack set (Marchand and Wolsey, 2001).

mod coarse;
mod cover;
mod mir;
mod mixing;
mod set;

pub use mixing::mix;
pub use set::KnapsackSet;

use super::round::Round;

/// Offers the deepest of the set's cuts. True if the round takes it.
pub fn cut_knapsack(set: &KnapsackSet, round: &mut Round) -> bool {
    if !set.may_be_cut() {
        return false;
    }
    round.work += 300 + 60 * set.terms.len() as u64;
    let coarse = round.is_aggressive.then(|| coarse::coarse_knapsack(set, &mut round.work)).flatten();
    let cuts = [cover::lifted_cover(set), mir::complemented_mir(set, &mut round.work), coarse];
    let deepest = cuts.into_iter().flatten().max_by(|a, b| a.depth().total_cmp(&b.depth()));
    deepest.is_some_and(|cut| cut.offer(round))
}
