//! The front gap that bounds prove for a box.
//!
//! Moving every known outcome y to y - G |y| moves each local upper bound u to u - G |u|. So the front gap is at most
//! the least G that leaves nothing under any moved corner. This needs G < 1, for which the move keeps values in order.

use std::sync::Arc;

use crate::engine::{ARITHMETIC_NOISE, ManyMargin};
use crate::front::Resolution;
use crate::front::general::{ManyArchive, OpenBox, Plane, Vector};

/// A reported gap is multiplied by this, to allow for rounding in a check of it.
const SPARE: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy)]
pub struct Gaps<'a> {
    pub exact: ManyMargin<'a>,
    /// No outcome is better than this in any objective.
    pub ideal: Vector,
}

impl Gaps<'_> {
    fn size(&self, k: usize, value: f64) -> f64 {
        (value - self.exact.zero[k]).abs()
    }

    /// The gap to report, or infinity if that is not under 1.
    pub fn under_one(gap: f64) -> f64 {
        if gap * SPARE < 1.0 { gap * SPARE } else { f64::INFINITY }
    }

    /// The share by which `corner` must move for its box to lie in that of `other`.
    pub fn share_to(&self, corner: &[f64], other: &[f64]) -> f64 {
        let share = |k: usize| match self.exact.resolutions[k] {
            _ if corner[k] <= other[k] => 0.0,
            _ if corner[k].is_infinite() => f64::INFINITY,
            Resolution::Step => (corner[k] - other[k]) / self.size(k, corner[k]),
            resolution => (corner[k] - resolution.better(other[k])) / self.size(k, corner[k]),
        };
        (0..corner.len()).map(share).fold(0.0, f64::max)
    }

    /// The gap that the plane proves for the box. None if the box lies wholly under the plane, and so is empty.
    pub fn above(&self, corner: &[f64], Plane { weights, level }: &Plane) -> Option<f64> {
        let (mut size, mut score, mut worst) = (0.0, 0.0, 0.0);
        for (k, (&side, &weight)) in corner.iter().zip(&**weights).enumerate() {
            if weight != 0.0 {
                size += weight * self.size(k, side);
                score += weight * side;
                worst += weight * self.exact.resolutions[k].better(side);
            }
        }
        let level = level - ARITHMETIC_NOISE * (level.abs() + size);
        (worst >= level || level.is_nan()).then(|| Self::under_one((score - level) / size))
    }

    /// Makes the best of these planes the box's floor, unless its own is as good. False if one proves it empty.
    pub fn take_best(&self, corner: &[f64], open: &mut OpenBox, planes: &[Arc<Plane>]) -> bool {
        let mut least = open.floor.as_ref().filter(|_| !planes.is_empty()).and_then(|floor| self.above(corner, floor));
        for plane in planes {
            let Some(gap) = self.above(corner, plane) else { return false };
            if least.is_none_or(|least| gap < least) {
                (least, open.floor) = (Some(gap), Some(Arc::clone(plane)));
            }
        }
        true
    }

    /// Lowers the box's gap to what its floor and the ideal point prove. False if they prove it empty.
    pub fn admits(&self, corner: &[f64], open: &mut OpenBox) -> bool {
        for (k, (&side, &best)) in corner.iter().zip(&*self.ideal).enumerate() {
            if side <= best {
                return false;
            }
            open.gap = open.gap.min(Self::under_one((side - best) / self.size(k, side)));
        }
        let Some(floor) = &open.floor else { return true };
        self.above(corner, floor).map(|gap| open.gap = open.gap.min(gap)).is_some()
    }

    /// The gap that follows from the ideal point and the known outcome nearest to it.
    pub fn by_one_outcome(&self, archive: &ManyArchive) -> Option<f64> {
        let gap = |at: &[f64]| {
            let worse = at.iter().zip(&*self.ideal).enumerate().filter(|(_, (value, best))| value > best);
            worse.map(|(k, (&value, best))| (value - best) / self.size(k, value)).fold(0.0, f64::max)
        };
        Some(SPARE * archive.since(0).map(gap).fold(f64::INFINITY, f64::min)).filter(|gap| gap.is_finite())
    }
}
