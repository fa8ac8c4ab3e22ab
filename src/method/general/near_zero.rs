//! Faces on which all objectives reach 0 at once. A share of a value shrinks with it, so a relative gap takes as many points for
//! each tenfold step towards 0 as for the last. A run that has sunk too many there goes on with a least size for each value.

use crate::engine::ManyMargin;
use crate::front::Resolution;
use crate::front::general::{ManyArchive, Vector};

/// A value is near 0 within this share of its objective's range.
const NEAR: f64 = 0.1;
/// Outcomes near 0 are too many beyond this figure, and the second over the gap. That lets a segment pass through 0.
const MOST_OUTCOMES: [f64; 2] = [10_000.0, 100.0];

pub const NEAR_ZERO_MESSAGE: &str = "a face of the front passes where its objectives are 0, and a relative gap would take a vast number of \
                          points; for the gap asked, a value counts as at least a tenth of its objective's range";

#[derive(Default)]
pub struct NearZero {
    /// The outcomes with two continuous objectives near 0, as of this version of the archive.
    count: usize,
    version: usize,
    /// Set for good once they are too many.
    pub least_sizes: Option<Vector>,
}

impl NearZero {
    /// `margin` has the gap that is asked for.
    pub fn watch(&mut self, archive: &ManyArchive, margin: &ManyMargin, ranges: &Vector) {
        if margin.gap == 0.0 || self.least_sizes.is_some() {
            return;
        }
        let is_continuous = |k: usize| matches!(margin.resolutions[k], Resolution::Continuous { .. });
        let sizes = Vector::from_fn(ranges.len(), |k| if is_continuous(k) { NEAR * ranges[k] } else { 0.0 });
        let is_near = |&(k, &value): &(usize, &f64)| {
            (margin.resolutions[k].at(value)..sizes[k]).contains(&(value - margin.zero[k]).abs())
        };
        let news = archive.since(std::mem::replace(&mut self.version, archive.version()));
        self.count += news.filter(|at| at.iter().enumerate().filter(is_near).count() > 1).count();
        self.least_sizes = (self.count as f64 > MOST_OUTCOMES[0].max(MOST_OUTCOMES[1] / margin.gap)).then_some(sizes);
    }
}
