//! The boxes of a run: open, settled or closed.

use std::sync::Arc;

use super::gap::Gaps;
use super::near_zero::NearZero;
use crate::engine::{ManyMargin, Problem, SharedManyArchive};
use crate::front::general::{OpenBox, OpenBoxes, Plane, Vector};

/// The most closed corners that are kept. Without the rest, a merge only leaves more to search again.
const MOST_CLOSED: usize = 300_000;

/// The corners of closed boxes, which a merge needs, and how many there have been.
#[derive(Default)]
pub struct Closed {
    pub corners: Vec<Vector>,
    pub count: usize,
}

impl<'c> Extend<&'c Vector> for Closed {
    fn extend<I: IntoIterator<Item = &'c Vector>>(&mut self, corners: I) {
        for corner in corners {
            self.corners.extend((self.count < MOST_CLOSED).then_some(corner));
            self.count += 1;
        }
    }
}

pub struct Cover<'a> {
    /// Those that the run still has to search.
    pub open: OpenBoxes,
    /// Those that stay open: their gap is as small as is asked for, or they are another job's, or no search can do more.
    pub settled: OpenBoxes,
    pub closed: Closed,
    /// The archive's version that the open ones show.
    pub version: usize,
    pub gaps: Gaps<'a>,
    /// The gap that is asked for.
    pub target: f64,
    pub near_zero: NearZero,
    /// Whether some of the settled boxes are other jobs'.
    pub is_shared_out: bool,
}

impl<'a> Cover<'a> {
    pub fn new(problem: &'a Problem, target: f64) -> Self {
        let ideal = Vector::from_fn(problem.objective_count(), |k| problem.least_value(k));
        let (open, gaps) = (OpenBoxes::everything(ideal.len()), Gaps { exact: problem.margin(0.0), ideal });
        Self {
            open,
            settled: OpenBoxes::new(ideal.len(), []),
            closed: Closed::default(),
            version: 0,
            gaps,
            target,
            near_zero: NearZero::default(),
            is_shared_out: false,
        }
    }

    /// By how much an outcome must beat the known ones, for the gap that is asked for.
    pub fn margin(&self) -> ManyMargin<'a> {
        ManyMargin { gap: self.target, least_sizes: self.near_zero.least_sizes, ..self.gaps.exact }
    }

    /// Splits the open boxes at the archive's new outcomes. Returns the work, and stops once that passes `most_work`.
    pub fn catch_up(&mut self, archive: &SharedManyArchive, most_work: usize) -> usize {
        if self.version == archive.version() {
            return 0;
        }
        let (news, version) = {
            let archive = archive.lock();
            (
                Vec::from_iter(archive.entered_since(self.version).map(|(at, entry)| (Vector::from(at), entry))),
                archive.version(),
            )
        };
        let (mut work, Self { open, closed, gaps, .. }) = (0, &mut *self);
        for (outcome, entry) in news {
            if work > most_work {
                self.version = entry;
                return work;
            }
            work += open.exclude(&outcome, |corner, open| {
                let is_open = gaps.admits(corner, open);
                closed.extend((!is_open).then_some(corner));
                is_open
            });
        }
        self.version = version;
        work
    }

    /// Applies `update` to the open boxes under these corners, and moves those that need no more search. It says whether a
    /// box may still hold anything.
    pub fn update(&mut self, corners: &[Vector], mut update: impl FnMut(&Gaps, &[f64], &mut OpenBox) -> bool) {
        let Self { open, settled, closed, gaps, target, .. } = self;
        for corner in corners {
            open.tree.retain_at_most(corner, |corner, open| {
                if !(update(gaps, corner, open) && gaps.admits(corner, open)) {
                    closed.extend([&corner.into()]);
                } else if open.has_failed || open.is_coarse || (open.gap <= *target && *target > 0.0) {
                    settled.tree.insert(corner, open.clone());
                } else {
                    return true;
                }
                false
            });
        }
    }

    pub fn attempts_at(&self, corner: &[f64]) -> u32 {
        let mut attempts = 0;
        self.open.tree.visit_at_least(corner, |_, open| (attempts = open.attempts, false).1);
        attempts
    }

    /// None if the box has been split or closed, or a search is at work on it.
    pub fn gap_if_free(&self, corner: &[f64]) -> Option<f64> {
        let mut gap = None;
        self.open.tree.visit_at_least(corner, |other, open| {
            gap = (other == corner && !open.is_taken).then_some(open.gap);
            other != corner
        });
        gap
    }

    pub fn mark_taken(&mut self, corners: &[Vector], is_taken: bool) {
        corners
            .iter()
            .for_each(|corner| self.open.tree.retain_at_most(corner, |_, open| (open.is_taken = is_taken, true).1));
    }

    /// The archive has every Pareto outcome under these corners.
    pub fn close(&mut self, corners: &[Vector]) {
        corners.iter().for_each(|corner| self.open.tree.retain_at_most(corner, |_, _| false));
        self.closed.extend(corners);
    }

    /// Gives a plane that holds under these corners to the boxes there that have no better floor.
    pub fn offer(&mut self, corners: &[Vector], plane: Plane) {
        let plane = Arc::new(plane);
        self.update(corners, |gaps, corner, open| {
            let Some(gap) = gaps.above(corner, &plane) else { return false };
            if open.floor.as_ref().and_then(|floor| gaps.above(corner, floor)).is_none_or(|old| gap < old) {
                open.floor = Some(Arc::clone(&plane));
            }
            true
        });
    }

    pub fn width(&self) -> usize {
        self.gaps.ideal.len()
    }

    /// Every box that is not closed.
    pub fn unclosed(&self) -> Vec<(Vector, OpenBox)> {
        [self.open.to_vec(), self.settled.to_vec()].concat()
    }

    pub fn unclosed_count(&self) -> usize {
        self.open.tree.len() + self.settled.tree.len()
    }

    /// The share of the boxes that need no more search.
    pub fn progress(&self) -> f64 {
        let done = self.closed.count + self.settled.tree.len();
        1.0 - self.open.tree.len() as f64 / (done + self.open.tree.len()).max(1) as f64
    }

    /// The share of the boxes that are not closed.
    pub fn open_share(&self) -> f64 {
        let open = self.unclosed_count();
        open as f64 / (open + self.closed.count).max(1) as f64
    }

    pub fn front_gap(&self, archive: &SharedManyArchive) -> Option<f64> {
        let mut gap = 0.0_f64;
        for boxes in [&self.open, &self.settled] {
            boxes.tree.for_each(|_, open| gap = gap.max(open.gap));
        }
        let gap =
            if gap > 0.1 { self.gaps.by_one_outcome(&archive.lock()).map_or(gap, |one| one.min(gap)) } else { gap };
        Some(gap).filter(|gap| gap.is_finite() && archive.version() > 0)
    }
}
