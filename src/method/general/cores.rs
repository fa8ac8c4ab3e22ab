//! Passes a job's proven gaps to a merge. A saved front has one gap for all its regions, and a job's regions include
//! all that it did not search.
//!
//! The *core* of a box with corner u and gap G is the box under u - G |u|. It holds no new outcome, so it can be saved
//! as a closed box, from which the merge derives G again.

use super::cover::Cover;
use super::gap::Gaps;
use super::result::LAST_BOOKKEEPING;
use crate::engine::ManyMargin;
use crate::front::general::{ManyArchive, NdTree, OpenBoxes, Vector};

/// Adds the core of each box with a gap to the closed corners. It does not count as progress.
pub fn close_cores(cover: &mut Cover, archive: &ManyArchive) {
    let (exact, proven) = (cover.gaps.exact, cover.unclosed().into_iter().filter(|own| own.1.gap < 1.0));
    let mut boxes = OpenBoxes::new(cover.width(), proven);
    // A box that contains a known outcome may hide others near it, so only boxes without any qualify.
    let mut work = 0;
    archive.for_each(|at| work += if work < LAST_BOOKKEEPING { boxes.exclude(at, |_, _| true) } else { 0 });
    boxes.tree.for_each(|corner, open| {
        if archive.would_gain(&exact.better(corner)) {
            let worst = ManyMargin { gap: open.gap, ..exact }.better(corner);
            cover.closed.corners.push(Vector::from_fn(worst.len(), |k| exact.resolutions[k].worse(worst[k])));
        }
    });
}

/// Gives each open box the least gap that moves it into a closed one.
pub fn lower_gaps(cover: &mut Cover, closed: &[Vector]) {
    let (mut cores, gaps, everywhere) = (NdTree::new(cover.width()), cover.gaps, Vector::infinite(cover.width()));
    closed.iter().for_each(|corner| cores.insert(corner, ()));
    cover.open.tree.retain_at_most(&everywhere, |corner, open| {
        let nearest = cores.least(1, |_, nadir| gaps.share_to(corner, nadir), |_, ()| true);
        open.gap =
            nearest.iter().fold(open.gap, |least, &(share, core, ())| stated(share, corner, core, &gaps).min(least));
        true
    });
}

/// Rounds the gap to 9 digits if that is still valid, so that it does not end just above the gap that a job was asked
/// for.
fn stated(share: f64, corner: &[f64], core: &[f64], Gaps { exact, .. }: &Gaps) -> f64 {
    let gap = (share * 1e9).round() / 1e9;
    let (moved, worst) = (ManyMargin { gap, ..*exact }.better(corner), exact.better(core));
    let holds = (0..corner.len()).all(|k| exact.resolutions[k].meets(moved[k], worst[k]));
    if holds && gap < 1.0 { gap } else { Gaps::under_one(share) }
}
