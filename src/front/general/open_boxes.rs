//! The part of objective space that may hold more outcomes, as boxes under local upper bounds.
//!
//! Every point that the archive does not dominate is in an open box or in a closed one. A box is closed only as a whole:
//! the archive then has every Pareto outcome under its corner. Boxes overlap, so an outcome in an open one may be known.

use std::sync::Arc;

use super::nd_tree::NdTree;
use super::split::{exceeds, split};
use super::vector::Vector;

/// The number of boxes grows as a high power of the number of outcomes. Beyond these limits, in total and for one new
/// outcome, boxes are not split, which only leaves more to search.
const MOST_BOXES: usize = 200_000;
const MOST_HIT: usize = 2000;

/// Every outcome still to be found has `weights . outcome >= level`.
#[derive(Clone, Debug)]
pub struct Plane {
    pub weights: Vector,
    pub level: f64,
}

/// What is known of a box, and so of each of its parts.
#[derive(Clone, Debug)]
pub struct OpenBox {
    pub floor: Option<Arc<Plane>>,
    /// The proven front gap: no outcome lies below `corner - gap * |corner|`.
    pub gap: f64,
    /// How many searches have hit their work limit on it.
    pub attempts: u32,
    /// Whether a search could not decide it.
    pub has_failed: bool,
    /// Whether a search has finished it, but with a margin that proves no gap.
    pub is_coarse: bool,
    /// Whether a search is at work on it.
    pub is_taken: bool,
}

impl OpenBox {
    pub const UNKNOWN: Self =
        Self { floor: None, gap: f64::INFINITY, attempts: 0, has_failed: false, is_coarse: false, is_taken: false };
}

pub struct OpenBoxes {
    /// Keyed by corner, the local upper bound. A box holds what is strictly better than its corner in every objective.
    pub tree: NdTree<OpenBox>,
}

impl OpenBoxes {
    pub fn new(width: usize, boxes: impl IntoIterator<Item = (Vector, OpenBox)>) -> Self {
        let mut tree = NdTree::new(width);
        boxes.into_iter().for_each(|(corner, open)| tree.insert(&corner, open));
        Self { tree }
    }

    pub fn everything(width: usize) -> Self {
        Self::new(width, [(Vector::infinite(width), OpenBox::UNKNOWN)])
    }

    pub fn all(&self, test: impl Fn(&OpenBox) -> bool) -> bool {
        let mut all = true;
        self.tree.for_each(|_, open| all &= test(open));
        all
    }

    /// Whether the corner of some box is at least `point`.
    pub fn reaches(&self, point: &[f64]) -> bool {
        !self.tree.visit_at_least(point, |_, _| false)
    }

    pub fn to_vec(&self) -> Vec<(Vector, OpenBox)> {
        let mut boxes = Vec::with_capacity(self.tree.len());
        self.tree.for_each(|corner, open| boxes.push((corner.into(), open.clone())));
        boxes
    }

    /// Removes what `outcome` dominates. `admit` sees each new box, and returns false if it is empty. Returns the work.
    pub fn exclude(&mut self, outcome: &[f64], mut admit: impl FnMut(&Vector, &mut OpenBox) -> bool) -> usize {
        let is_hit = |corner: &[f64]| corner.iter().zip(outcome).all(|(side, value)| side > value);
        let (mut hit, mut touched, mut known) =
            (Vec::with_capacity(16 * outcome.len()), Vec::new(), Vec::with_capacity(16));
        let is_few = self.tree.len() < MOST_BOXES
            && self.tree.visit_at_least(outcome, |corner, open| {
                if is_hit(corner) {
                    hit.extend_from_slice(corner);
                    known.push(open.clone());
                } else {
                    touched.extend_from_slice(corner);
                }
                known.len() <= MOST_HIT
            });
        if !is_few || hit.is_empty() {
            return 200 + 20 * known.len();
        }
        self.tree.retain_at_least(outcome, |corner, _| !is_hit(corner));
        let [hit, touched] = [&hit, &touched].map(|corners| Vec::from_iter(corners.chunks_exact(outcome.len())));
        let mut parts = 0;
        split([&hit, &touched], outcome.len(), exceeds, |index, k| {
            parts += 1;
            let (corner, mut open) = (Vector::from(hit[index]).with(k, outcome[k]), known[index].clone());
            if admit(&corner, &mut open) {
                self.tree.insert(&corner, open);
            }
        });
        2000 + 500 * parts + hit.len() * (hit.len() + 2 * touched.len()) * outcome.len()
    }
}
