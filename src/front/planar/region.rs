//! A part of objective space that may still hold outcomes, in the solver's own units.

use crate::front::resolution::{NO_LIMIT, Pair, Resolutions, dot};

/// The half-plane `weights . outcome >= level`, with weights that are not negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Line {
    pub weights: Pair,
    pub level: f64,
}

/// The outcomes with `best <= outcome < worst` that are on or above the floor. A run's regions never overlap in the first
/// objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OpenRegion {
    pub best: Pair,
    pub worst: Pair,
    pub floor: Option<Line>,
    /// Whether a known outcome defines its upper side, and its right side.
    pub is_flanked: [bool; 2],
}

impl OpenRegion {
    pub const EVERYTHING: OpenRegion = OpenRegion::new([f64::NEG_INFINITY; 2], NO_LIMIT);

    pub const fn new(best: Pair, worst: Pair) -> OpenRegion {
        OpenRegion { best, worst, floor: None, is_flanked: [false; 2] }
    }

    /// What lies strictly between two Pareto outcomes, the first of which is better in the first objective.
    pub fn between(left: Pair, right: Pair, resolutions: Resolutions) -> OpenRegion {
        let best = [resolutions.0[0].worse(left[0]), resolutions.0[1].worse(right[1])];
        OpenRegion {
            is_flanked: [left[0].is_finite(), right[0].is_finite()],
            ..OpenRegion::new(best, [right[0], left[1]])
        }
    }

    /// The two outcomes that [`OpenRegion::between`] would take.
    pub fn flanks(&self, resolutions: Resolutions) -> [Pair; 2] {
        let ideal = resolutions.better(self.best);
        [[ideal[0], self.worst[1]], [self.worst[0], ideal[1]]]
    }

    pub fn is_empty(&self) -> bool {
        !(self.best[0] < self.worst[0] && self.best[1] < self.worst[1])
    }

    pub fn is_finite(&self) -> bool {
        self.best.iter().chain(&self.worst).all(|side| side.is_finite())
    }

    pub fn sides(&self) -> Pair {
        [0, 1].map(|k| self.worst[k] - self.best[k])
    }

    /// Keeps the floor that cuts off more.
    pub fn intersect(&self, other: &OpenRegion) -> OpenRegion {
        let best = [0, 1].map(|k| self.best[k].max(other.best[k]));
        let worst = [0, 1].map(|k| self.worst[k].min(other.worst[k]));
        let is_flanked = [0, 1]
            .map(|k| [self, other].iter().any(|region| region.is_flanked[k] && region.worst[1 - k] == worst[1 - k]));
        let [ours, theirs] = [self.floor, other.floor].map(|floor| OpenRegion { best, worst, floor, is_flanked });
        if ours.floor.is_none() || (theirs.floor.is_some() && theirs.size() < ours.size()) { theirs } else { ours }
    }

    /// The two parts, left and right, that remain open once a Pareto outcome is found inside.
    pub fn around(&self, outcome: Pair, resolutions: Resolutions) -> [OpenRegion; 2] {
        let (top, far) = ([f64::NEG_INFINITY, f64::INFINITY], [f64::INFINITY, f64::NEG_INFINITY]);
        [OpenRegion::between(top, outcome, resolutions), OpenRegion::between(outcome, far, resolutions)]
            .map(|side| self.intersect(&side))
    }

    /// The lower left corners of what the floor leaves, from left to right.
    pub fn lower_corners(&self) -> [Pair; 2] {
        let Some(Line { weights, level }) = self.floor else { return [self.best; 2] };
        if !self.is_finite() || dot(weights, self.best) >= level {
            return [self.best; 2];
        }
        // The point of the floor's line with the least objective `k` inside the box.
        let corner = |k: usize| {
            let mut corner = [0.0; 2];
            corner[k] =
                ((level - weights[1 - k] * self.worst[1 - k]) / weights[k]).max(self.best[k]).min(self.worst[k]);
            let other = (level - weights[k] * corner[k]) / weights[1 - k];
            corner[1 - k] = other.max(self.best[1 - k]).min(self.worst[1 - k]);
            corner
        };
        [corner(0), corner(1)]
    }

    pub fn size(&self) -> f64 {
        let [left, right] = self.lower_corners();
        let whole = (self.worst[0] - left[0]) * (self.worst[1] - right[1]);
        if whole.is_finite() { whole - 0.5 * (right[0] - left[0]) * (left[1] - right[1]) } else { f64::INFINITY }
    }

    /// Whether something inside could dominate `outcome`.
    pub fn threatens(&self, outcome: Pair) -> bool {
        let above_floor = self.floor.is_none_or(|floor| dot(floor.weights, outcome) > floor.level);
        self.best[0] <= outcome[0] && self.best[1] <= outcome[1] && above_floor
    }
}
