//! The rising cutoffs of a search's passes.
//!
//! A pass under a low cutoff fixes nearly every column, and so is cheap; the outcomes it finds make the later ones cheap.

pub struct CutoffSchedule {
    /// Every wanted outcome scores at least this.
    pub floor: f64,
    start: f64,
    first_height: f64,
    height: f64,
    last_work: u64,
    passes: u32,
}

impl CutoffSchedule {
    /// With no first `height`, there is one pass.
    pub fn new(floor: f64, height: Option<f64>) -> Self {
        let height = height.filter(|height| floor.is_finite() && floor + height > floor).unwrap_or(f64::INFINITY);
        Self { floor, start: floor, first_height: height, height, last_work: 0, passes: 0 }
    }

    /// The next pass's cutoff, when nothing above `ceiling` is wanted. Infinite for the last pass, which is due once
    /// `stretch` times the height reaches the ceiling.
    pub fn level(&self, ceiling: f64, stretch: f64) -> f64 {
        let is_last = self.passes >= 30 || self.start + stretch * self.height >= ceiling;
        if is_last || self.height == f64::INFINITY { f64::INFINITY } else { self.start + self.height }
    }

    /// Starts again from a higher floor, if it is one.
    pub fn raise(&mut self, floor: f64) {
        if floor > self.floor && self.floor.is_finite() {
            *self = Self::new(floor, Some(self.first_height.max(0.02 * (floor - self.start))));
        }
    }

    /// The pass at `level` has ended, after this much work. Climbs faster while passes cost little more each time.
    pub fn climb(&mut self, level: f64, work: u64) {
        let growth = work as f64 / self.last_work.max(1) as f64;
        self.height *= match growth {
            _ if self.passes == 0 => 2.5,
            ..1.5 => 3.5,
            ..6.0 => 2.5,
            _ => 1.7,
        };
        (self.floor, self.last_work) = (level, work);
        self.passes += 1;
    }
}
