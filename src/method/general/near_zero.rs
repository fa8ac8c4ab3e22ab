//! Handles faces of the front that pass through 0, near which a relative gap needs ever more points. After
//! max(`MOST_OUTCOMES`, `MOST_OUTCOMES_A_GAP` / gap) outcomes there, the gap is measured against max(|y|, `NEAR` *
//! range).

use crate::engine::ManyMargin;
use crate::front::Resolution;
use crate::front::general::{ManyArchive, Vector};

/// A value is near 0 within this share of its objective's range.
const NEAR: f64 = 0.1;
/// These leave enough room for a segment through 0.
const MOST_OUTCOMES: f64 = 10_000.0;
const MOST_OUTCOMES_A_GAP: f64 = 100.0;

pub const NEAR_ZERO_MESSAGE: &str = "a face of the front passes where its objectives are 0, and a relative gap would take a vast number of \
                          points; for the gap asked, a value counts as at least a tenth of its objective's range";

#[derive(Default)]
pub struct NearZero {
    /// The outcomes with two continuous objectives near 0, as of this version of the archive.
    count: usize,
    version: usize,
    /// `NEAR` * range for each continuous objective. Set, and never changed, once there are too many such outcomes.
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
        self.least_sizes = (self.count as f64 > MOST_OUTCOMES.max(MOST_OUTCOMES_A_GAP / margin.gap)).then_some(sizes);
    }
}
