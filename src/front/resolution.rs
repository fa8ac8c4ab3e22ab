//! What "strictly better" means for an objective.

/// The two objectives as the solver sees them: minimised, without constants, and counted in steps where they have one.
pub(crate) type Pair = [f64; 2];

pub(crate) const NO_LIMIT: Pair = [f64::INFINITY; 2];

#[inline(always)]
pub(crate) fn dot(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// A limit stays this fraction of an implied step above the multiple that it admits.
const STEP_ROOM: f64 = 0.01;

/// The least difference between two values of an objective that counts as an improvement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Resolution {
    /// Values are integers, held exactly.
    Step,
    /// Real costs on integer columns: only the rounding of the costs themselves is ignored.
    Rounded { largest_cost: f64 },
    /// A continuous column has a cost, so values are only as accurate as a simplex solution. Those of Pareto outcomes are
    /// multiples of `implied_step`, unless that is 0.
    Continuous { typical_cost: f64, implied_step: f64 },
}

impl Resolution {
    #[inline(always)]
    pub fn at(self, value: f64) -> f64 {
        match self {
            _ if value.is_infinite() => 0.0,
            Resolution::Step => 1.0,
            Resolution::Rounded { largest_cost } => 8e-15 * value.abs().max(largest_cost),
            // The cap keeps the resolution at large values below one unit of a typical column.
            Resolution::Continuous { typical_cost, .. } => {
                // Not `clamp`: its assertion is hoisted out of loops, where it tests the unset bytes of a `Step`.
                (1e-8 * value.abs().max(typical_cost)).min(1e-3 * typical_cost).max(1e-11 * value.abs())
            }
        }
    }

    /// The worst value that is strictly better than `value`.
    #[inline(always)]
    pub fn better(self, value: f64) -> f64 {
        value - self.at(value)
    }

    pub fn implied_step(self) -> Option<f64> {
        match self {
            Resolution::Continuous { implied_step, .. } => Some(implied_step).filter(|&step| step > 0.0),
            Resolution::Step | Resolution::Rounded { .. } => None,
        }
    }

    /// Whether `better(value)` may lie within the LP's tolerances of `value`.
    #[inline(always)]
    pub fn hides_ties(self) -> bool {
        matches!(self, Resolution::Continuous { implied_step: 0.0, .. })
    }

    /// Rounds a limit down to just above a multiple of the implied step, which admits the same Pareto outcomes. Do not use
    /// it on an outcome's own value, which noise may have put just below its multiple.
    pub fn attainable(self, limit: f64) -> f64 {
        let Some(step) = self.implied_step().filter(|_| limit.is_finite()) else { return limit };
        let noise = self.at(limit);
        limit.min((((limit + 0.25 * noise) / step).floor() + STEP_ROOM) * step + noise)
    }

    /// The best value that is strictly worse than `value`.
    pub fn worse(self, value: f64) -> f64 {
        value + self.at(value)
    }

    /// `value`, made worse by all that a search may fail to tell from it.
    pub fn surely_worse(self, value: f64) -> f64 {
        if self == Resolution::Step { value } else { value + 4.0 * self.at(value) }
    }

    /// Whether `value <= limit`, up to noise.
    #[inline(always)]
    pub fn meets(self, value: f64, limit: f64) -> bool {
        value - limit <= 0.25 * self.at(limit) || value == limit
    }
}

/// The resolutions of both objectives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Resolutions(pub [Resolution; 2]);

impl Resolutions {
    #[inline(always)]
    pub fn at(self, point: Pair) -> Pair {
        [self.0[0].at(point[0]), self.0[1].at(point[1])]
    }

    #[inline(always)]
    pub fn better(self, point: Pair) -> Pair {
        [self.0[0].better(point[0]), self.0[1].better(point[1])]
    }

    #[inline(always)]
    pub fn meet(self, point: Pair, limit: Pair) -> bool {
        self.0[0].meets(point[0], limit[0]) && self.0[1].meets(point[1], limit[1])
    }

    pub fn are_steps(self) -> bool {
        self.0 == [Resolution::Step; 2]
    }
}

/// A finite or infinite number as the key of an ordered map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(i64);

impl Key {
    pub fn new(value: f64) -> Self {
        // Adding zero turns -0 into 0.
        let bits = (value + 0.0).to_bits() as i64;
        Key(if bits < 0 { bits ^ i64::MAX } else { bits })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_implied_step_keeps_the_next_multiple_under_any_known_value() {
        let resolution = Resolution::Continuous { typical_cost: 1.0, implied_step: 0.5 };
        let next = |known: f64| resolution.attainable(resolution.better(known));
        for (known, multiple) in [(4.0, 3.5), (4.0 + 1e-9, 3.5), (4.0 - 1e-9, 3.5), (4.0004, 4.0), (-2.0, -2.5)] {
            assert!((multiple..f64::min(known, multiple + 0.01)).contains(&next(known)), "{known}");
        }
        assert_eq!(next(f64::INFINITY), f64::INFINITY);
    }
}
