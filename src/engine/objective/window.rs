//! The part of objective space that a node answers for.

use std::ops::Range;

use super::corners::Corners;
use crate::front::Pair;

#[derive(Clone, Debug)]
pub struct Window {
    /// Outcomes whose first objective is this good or better are another node's.
    pub after: f64,
    pub limit: Pair,
    /// The weights that bounds and cutoffs are in.
    pub weights: Pair,
    /// The local upper bounds in the window, as of this version of them.
    pub members: Range<usize>,
    pub version: u64,
    /// With three objectives or more, a node has a list of boxes instead. None stands for all of the search's.
    pub(super) corners: Option<Corners>,
}

impl Window {
    pub fn new(limit: Pair, weights: Pair) -> Self {
        Self { after: f64::NEG_INFINITY, limit, weights, members: 0..0, version: u64::MAX, corners: None }
    }
}
