//! The boxes of a run: open, settled or closed. Every Pareto outcome is in the archive, or in an open or settled box.

use std::sync::Arc;

use super::gap::Gaps;
use super::near_zero::NearZero;
use crate::engine::{ManyMargin, Problem, SharedManyArchive};
use crate::front::Front;
use crate::front::general::{OpenBox, OpenBoxes, Plane, Vector, is_all_infinite, is_at_most};
use crate::method::run::convert::{from_model_corner, from_model_region, lists_open_regions};
use crate::model::Error;

/// The most work on splitting boxes between two checks of the run's limits.
pub const MOST_BOOKKEEPING: usize = 50_000_000;
/// The most closed corners that are stored. Dropping the rest only makes a merge search them again.
const MOST_CLOSED: usize = 300_000;
/// The work of measuring a box against a plane.
const PLANE_WORK: usize = 60;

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
    /// The boxes that the run still has to search.
    pub open: OpenBoxes,
    /// Boxes that are not closed but get no more search: their gap is small enough, they are another job's, or a search
    /// failed.
    pub settled: OpenBoxes,
    pub closed: Closed,
    /// The open boxes have been split at all outcomes up to this version of the archive.
    pub version: usize,
    pub gaps: Gaps<'a>,
    /// Lower bounds that hold for the whole front. Each new box takes the best as its floor.
    planes: Vec<Arc<Plane>>,
    /// The gap that is asked for.
    pub target: f64,
    pub near_zero: NearZero,
    /// Whether some settled boxes belong to other jobs.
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
            planes: Vec::new(),
            target,
            near_zero: NearZero::default(),
            is_shared_out: false,
        }
    }

    /// Takes the open and the closed boxes of a front. The cover must be new.
    pub fn adopt(&mut self, problem: &Problem, front: &Front) -> Result<(), Error> {
        debug_assert!(self.version == 0 && self.closed.count == 0);
        if !lists_open_regions(front) {
            return Ok(());
        }
        let (mut boxes, mut ideal) = (Vec::new(), Vector::infinite(self.width()));
        let gap = front.front_gap.filter(|gap| (0.0..1.0).contains(gap)).unwrap_or(f64::INFINITY);
        for region in &front.open_regions {
            let (best, corner, floor) = from_model_region(problem, region)?;
            ideal = ideal.zip(&best, f64::min);
            boxes.push((corner, OpenBox { floor: floor.map(Arc::new), gap, ..OpenBox::UNKNOWN }));
        }
        if !boxes.is_empty() {
            self.gaps.ideal = self.gaps.ideal.zip(&ideal, f64::max);
        }
        self.open = OpenBoxes::new(ideal.len(), boxes);
        for sides in &front.closed_regions {
            self.closed.extend([&from_model_corner(problem, sides)?]);
        }
        Ok(())
    }

    /// Settles all boxes but those under `limit`, which this job searches.
    pub fn keep_within(&mut self, limit: &Vector) {
        debug_assert!(self.settled.tree.len() == 0, "settled boxes would be lost");
        let all = self.open.to_vec();
        let is_alone = all.len() == 1;
        let (mut own, others): (Vec<_>, Vec<_>) = all
            .into_iter()
            .partition(|(corner, _)| is_at_most(corner, limit) && (is_alone || !is_all_infinite(corner)));
        own.extend((is_alone && own.is_empty() && is_all_infinite(&others[0].0)).then_some((*limit, OpenBox::UNKNOWN)));
        self.is_shared_out = !others.is_empty();
        (self.open, self.settled) = (OpenBoxes::new(limit.len(), own), OpenBoxes::new(limit.len(), others));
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
        let archive = archive.lock();
        let news = Vec::from_iter(archive.entered_since(self.version).map(|(at, entry)| (Vector::from(at), entry)));
        let version = archive.version();
        drop(archive);
        let (mut work, Self { open, closed, gaps, planes, .. }) = (0, &mut *self);
        for (outcome, entry) in news {
            if work > most_work {
                self.version = entry;
                return work;
            }
            work += PLANE_WORK * outcome.len() * planes.len();
            work += open.exclude(&outcome, |corner, open| {
                debug_assert!(is_at_most(&outcome, corner), "{corner:?} is no part of a box around {outcome:?}");
                debug_assert!(
                    corner.iter().zip(&*outcome).any(|(side, value)| side == value),
                    "{corner:?} holds {outcome:?}"
                );
                let is_open = gaps.take_best(corner, open, planes) && gaps.admits(corner, open);
                closed.extend((!is_open).then_some(corner));
                is_open
            });
        }
        self.version = version;
        work
    }

    /// Applies `update` to the open boxes under these corners. It returns false for a box that is proven empty, which
    /// is then closed. A box that needs no more search is settled.
    pub fn update(&mut self, corners: &[Vector], mut update: impl FnMut(&Gaps, &[f64], &mut OpenBox) -> bool) {
        let Self { open, settled, closed, gaps, target, .. } = self;
        for corner in corners {
            open.tree.retain_at_most(corner, |corner, open| {
                let before = open.gap;
                let is_open = update(gaps, corner, open) && gaps.admits(corner, open);
                debug_assert!(open.gap <= before, "a proven gap grew from {before} to {}", open.gap);
                if !is_open {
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

    /// The open box with this corner. None if it has been split, settled or closed.
    pub fn at(&self, corner: &[f64]) -> Option<OpenBox> {
        let mut found = None;
        self.open.tree.visit_at_least(corner, |other, open| {
            found = (other == corner).then(|| open.clone());
            found.is_none()
        });
        found
    }

    pub fn mark_taken(&mut self, corners: &[Vector], is_taken: bool) {
        for corner in corners {
            self.open.tree.retain_at_most(corner, |_, open| (open.is_taken = is_taken, true).1);
        }
    }

    /// The caller has proven that the archive has every Pareto outcome under these corners.
    pub fn close(&mut self, corners: &[Vector]) {
        corners.iter().for_each(|corner| self.open.tree.retain_at_most(corner, |_, _| false));
        self.closed.extend(corners);
    }

    /// Makes a lower bound that holds under these corners the floor of each box there that has no better one.
    pub fn offer(&mut self, corners: &[Vector], plane: Plane) {
        debug_assert!(plane.weights.iter().all(|&weight| weight >= 0.0), "{plane:?} is no lower bound");
        let plane = Arc::new(plane);
        self.update(corners, |gaps, corner, open| gaps.take_best(corner, open, std::slice::from_ref(&plane)));
    }

    /// The same for one that holds for the whole front, and so for the boxes to come. Returns the work.
    pub fn add_plane(&mut self, plane: Plane) -> usize {
        if !plane.level.is_finite() {
            return 0;
        }
        self.planes.push(Arc::new(plane.clone()));
        self.offer(&[Vector::infinite(self.width())], plane);
        4 * PLANE_WORK * self.open.tree.len()
    }

    /// The corners of this many open boxes with their gaps, from the largest down.
    pub fn largest_gaps(&self, count: usize) -> Vec<(Vector, f64)> {
        let mut gaps = Vec::new();
        self.open.tree.for_each(|corner, open| gaps.push((corner, open.gap)));
        gaps.sort_by(|a, b| b.1.total_cmp(&a.1));
        gaps.into_iter().take(count).map(|(corner, gap)| (corner.into(), gap)).collect()
    }

    /// Of the open boxes that are left of the one under `corner`.
    pub fn largest_gap_under(&mut self, corner: &Vector) -> f64 {
        let mut largest = 0.0;
        self.open.tree.retain_at_most(corner, |_, open| (largest = open.gap.max(largest), true).1);
        largest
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
