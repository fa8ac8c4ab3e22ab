//! Finds the open boxes near a point, with each objective scaled by its range.

use super::cover::Cover;
use super::state::GeneralState;
use crate::front::general::{OpenBox, Vector};

/// An infinite side counts as lying beyond the front by this share of its range.
const BEYOND: f64 = 0.3;

pub struct Metric {
    pub ranges: Vector,
    far: Vector,
}

impl Metric {
    pub fn new(state: &GeneralState) -> Self {
        let (ranges, extent) = (state.ranges(), state.archive().extent());
        Self {
            ranges,
            far: extent.map_or(ranges, |[_, worst]| worst.zip(&ranges, |worst, range| worst + BEYOND * range)),
        }
    }

    /// The `count` wanted open boxes whose corners are nearest to `point`.
    pub fn nearest(
        &self,
        cover: &Cover,
        count: usize,
        point: &[f64],
        is_wanted: impl Fn(&[f64], &OpenBox) -> bool,
    ) -> Vec<Vector> {
        let (point, scales) = (self.far.zip(point, f64::min), self.ranges.map(f64::recip));
        let distance = |ideal: &[f64], nadir: &[f64]| {
            let sides = ideal.iter().zip(nadir).zip(point.iter().zip(&*self.far)).zip(&*scales);
            let apart = sides
                .map(|(((&ideal, &nadir), (&at, &far)), scale)| (ideal.min(far) - at).max(at - nadir).max(0.0) * scale);
            apart.map(|length| length * length).sum()
        };
        cover.open.tree.least(count, distance, is_wanted).into_iter().map(|found| found.1.into()).collect()
    }

    /// The same among the boxes that can share a tree with `seed`. A box that is infinite where `seed` is finite
    /// cannot, since that objective would need a weight of 0.
    pub fn beside(
        &self,
        cover: &Cover,
        count: usize,
        seed: &Vector,
        is_wanted: impl Fn(&[f64], &OpenBox) -> bool,
    ) -> Vec<Vector> {
        let fits = |corner: &[f64]| corner.iter().zip(&**seed).all(|(side, own)| side.is_finite() || own.is_infinite());
        self.nearest(cover, count, seed, |corner, open| is_wanted(corner, open) && fits(corner))
    }
}
