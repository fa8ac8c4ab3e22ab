//! What a subproblem minimises, and what it takes to beat a given outcome.

use super::step::{EXACT, gcd};
use crate::engine::tolerance::{ARITHMETIC_NOISE, CONTINUOUS_ERROR, SUM_ROUNDING};
use crate::front::{Line, NO_LIMIT, Pair, Resolution, Resolutions, dot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Criterion {
    /// A weighted sum. Integral weights on objectives with steps are compared exactly.
    Sum { weights: Pair },
    /// The largest weighted distance from `origin`, plus `rho` times the sum of the distances.
    Norm { weights: Pair, origin: Pair, rho: f64 },
}

/// What an outcome needs in order to be an improvement.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub score: f64,
    pub limit: Pair,
}

impl Criterion {
    /// Objective `k` alone.
    pub fn only(k: usize) -> Self {
        Criterion::Sum { weights: if k == 0 { [1.0, 0.0] } else { [0.0, 1.0] } }
    }

    /// Integral weights are put in lowest terms, so that a better sum is better by 1.
    pub fn sum(weights: Pair, resolutions: Resolutions) -> Self {
        let divisor =
            if is_integral(weights, resolutions) { gcd(weights[0] as i128, weights[1] as i128).max(1) } else { 1 };
        Criterion::Sum { weights: weights.map(|weight| weight / divisor as f64) }
    }

    /// Nearly these weights, such that no two outcomes within `sides` of each other tie, if both objectives have steps.
    /// The optimum then does not depend on how it is searched for.
    pub fn untied_sum(weights: Pair, sides: Pair, resolutions: Resolutions) -> Self {
        let second = (sides[0] + 2.0).max(100.0);
        let mut first = (second * weights[0] / weights[1]).ceil();
        if !is_integral([first, second], resolutions) || first.max(second) > EXACT {
            return Criterion::Sum { weights };
        }
        // With no common factor, a tie needs a difference in the first objective that is a multiple of `second`.
        while gcd(first as i128, second as i128) > 1 {
            first += 1.0;
        }
        Criterion::Sum { weights: [first, second] }
    }

    pub fn weights(&self) -> Pair {
        let (Criterion::Sum { weights } | Criterion::Norm { weights, .. }) = *self;
        weights
    }

    pub fn score(&self, outcome: Pair) -> f64 {
        match *self {
            Criterion::Sum { weights } => (0..2).filter(|&k| weights[k] > 0.0).map(|k| weights[k] * outcome[k]).sum(),
            Criterion::Norm { weights, origin, rho } => {
                let distance = [0, 1].map(|k| outcome[k] - origin[k]);
                let norm = (weights[0] * distance[0]).max(weights[1] * distance[1]).max(0.0);
                if rho > 0.0 { norm + rho * (distance[0] + distance[1]) } else { norm }
            }
        }
    }

    /// The least gain on `cutoff` that counts.
    pub fn least_gain(&self, cutoff: Pair, resolutions: Resolutions) -> f64 {
        let resolution = resolutions.at(cutoff);
        match *self {
            Criterion::Sum { weights } if weights == [0.0; 2] || is_integral(weights, resolutions) => 1.0,
            Criterion::Sum { weights } => {
                let gains = (0..2).filter(|&k| weights[k] > 0.0).map(|k| weights[k] * resolution[k]);
                let least = gains.fold(f64::INFINITY, f64::min);
                // Steps of two objectives can combine into a gain far smaller than either.
                if resolutions.are_steps() {
                    least.min(ARITHMETIC_NOISE * dot(weights, cutoff.map(|z| z.abs() + 1.0)))
                } else if resolutions.0.iter().all(|own| matches!(own, Resolution::Continuous { .. })) {
                    // Along a steep segment, one objective's resolution is lost in the rounding of the other's term.
                    least.max(
                        SUM_ROUNDING
                            * dot(weights, [0, 1].map(|k| if weights[k] > 0.0 { cutoff[k].abs() } else { 0.0 })),
                    )
                } else {
                    least
                }
            }
            Criterion::Norm { rho, .. } => rho * resolution[0].min(resolution[1]),
        }
    }

    /// For a sum: the line through an outcome that nothing beats, lowered by what such a proof leaves in doubt.
    pub fn floor_through(&self, outcome: Pair, resolutions: Resolutions) -> Line {
        let weights = self.weights();
        let rounding = 4.0 * f64::EPSILON * dot(weights, outcome.map(f64::abs));
        let unseen = if resolutions.are_steps() { 0.0 } else { self.least_gain(outcome, resolutions) };
        Line { weights, level: dot(weights, outcome) - rounding - unseen }
    }

    /// What [`Criterion::improves`] needs, in a form that a relaxation can test. `limit` is already demanded.
    pub fn demand(&self, cutoff: Option<Pair>, limit: Pair, resolutions: Resolutions) -> Demand {
        let Some(cutoff) = cutoff else { return Demand { score: self.score(limit), limit } };
        let mut score = self.score(cutoff) - self.least_gain(cutoff, resolutions);
        if let Criterion::Sum { weights } = *self
            && let Some(k) = sole_objective(&weights)
            && resolutions.0[k].implied_step().is_some()
        {
            score = weights[k] * resolutions.0[k].attainable(resolutions.0[k].better(cutoff[k]));
        }
        let mut own = NO_LIMIT;
        if let Criterion::Norm { weights, origin, rho } = *self {
            for k in 0..2 {
                let reach = score / (weights[k] + rho);
                own[k] = match resolutions.0[k] {
                    Resolution::Step if rho == 0.0 => origin[k] + (reach * (1.0 - SUM_ROUNDING)).ceil() - 1.0,
                    Resolution::Step => origin[k] + (reach * (1.0 + SUM_ROUNDING) + CONTINUOUS_ERROR).floor(),
                    resolution if rho == 0.0 => resolution.better(origin[k] + reach),
                    resolution => resolution.worse(origin[k] + reach),
                };
            }
        }
        let limit = [0, 1].map(|k| limit[k].min(own[k]));
        Demand { score: score.min(self.score(limit)), limit }
    }

    pub fn improves(&self, outcome: Pair, cutoff: Pair, resolutions: Resolutions) -> bool {
        let gain = [0, 1].map(|k| cutoff[k] - outcome[k]);
        match *self {
            Criterion::Sum { weights } if is_integral(weights, resolutions) => {
                (0..2).map(|k| (weights[k] as i128).saturating_mul(gain[k] as i128)).fold(0, i128::saturating_add) > 0
            }
            Criterion::Sum { weights } => dot(weights, gain) > 0.5 * self.least_gain(cutoff, resolutions),
            Criterion::Norm { rho: 0.0, .. } => {
                resolutions.meet(outcome, self.demand(Some(cutoff), NO_LIMIT, resolutions).limit)
            }
            // The perturbation can be lost in rounding, and must still prefer an outcome that dominates.
            Criterion::Norm { .. } => {
                self.score(outcome) < self.score(cutoff)
                    || (resolutions.meet(outcome, cutoff) && !resolutions.meet(cutoff, outcome))
            }
        }
    }
}

/// The objective that has all of the weight, if one does.
pub fn sole_objective(weights: &[f64]) -> Option<usize> {
    let mut weighted = (0..weights.len()).filter(|&k| weights[k] > 0.0);
    weighted.next().filter(|_| weighted.next().is_none())
}

fn is_integral(weights: Pair, resolutions: Resolutions) -> bool {
    (0..2).all(|k| {
        weights[k] == 0.0 || (resolutions.0[k] == Resolution::Step && weights[k].fract() == 0.0 && weights[k] < 1e18)
    })
}
