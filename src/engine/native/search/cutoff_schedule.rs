//! The rising cutoffs of a search's passes.
//!
//! A pass under a low cutoff fixes nearly every column, and so is cheap; the outcomes it finds make the later ones cheap.

/// Each pass is this many times as high above the first floor as the one before.
const GROWTH: f64 = 2.5;
/// A pass is the last if this many times its height reaches the ceiling: it would be most of the whole tree.
const LAST_STRETCH: f64 = 2.3;

pub struct CutoffSchedule {
    /// Every wanted outcome scores at least this.
    pub floor: f64,
    start: f64,
    first_height: f64,
    height: f64,
    passes: u32,
}

impl CutoffSchedule {
    /// With no first `height`, there is one pass.
    pub fn new(floor: f64, height: Option<f64>) -> Self {
        let height = height.filter(|height| floor.is_finite() && floor + height > floor).unwrap_or(f64::INFINITY);
        Self { floor, start: floor, first_height: height, height, passes: 0 }
    }

    /// The next pass's cutoff, when nothing above `ceiling` is wanted. Infinite for the last pass.
    pub fn level(&self, ceiling: f64) -> f64 {
        let is_last = self.passes >= 30 || self.start + LAST_STRETCH * self.height >= ceiling;
        if is_last || self.height == f64::INFINITY { f64::INFINITY } else { self.start + self.height }
    }

    /// Starts again from a higher floor, if it is one.
    pub fn raise(&mut self, floor: f64) {
        if floor > self.floor && self.floor.is_finite() {
            *self = Self::new(floor, Some(self.first_height.max(0.02 * (floor - self.start))));
        }
    }

    /// The pass at `level` has ended.
    pub fn climb(&mut self, level: f64) {
        self.floor = level;
        self.height *= GROWTH;
        self.passes += 1;
    }
}
