//! How much a step on the bounds asks for, which follows how the last ones went.

use fastrand::Rng;

/// A step's work at first, about 30 milliseconds. It grows by the second figure with each step that runs out of it.
const ALLOWANCE: [f64; 2] = [5e7, 1.25];
/// The part of the gap that a step leaves: at least, and at most.
const SHARES: [f64; 2] = [0.3, 0.85];
/// The share of steps that go to the largest gap. That one may be stuck, so the others go to a gap drawn by its size.
const LARGEST_SHARE: f64 = 0.6;
const MOST_REACH: usize = 60;

pub struct Demand {
    allowance: f64,
    /// The part of the gap that a step leaves.
    pub share: f64,
    /// The neighbours of a local upper bound that its tree takes in.
    pub reach: usize,
}

impl Default for Demand {
    fn default() -> Self {
        Self { allowance: ALLOWANCE[0], share: 0.5, reach: 1 }
    }
}

impl Demand {
    /// One of these places, each with its gap.
    pub fn choose<T: Copy>(gaps: &[(T, f64)], random: &mut Rng) -> Option<(T, f64)> {
        let is_drawn = random.f64() > LARGEST_SHARE;
        let mut rank = |gap: f64| if is_drawn { gap.min(1.0) / -random.f64().ln() } else { gap };
        gaps.iter().map(|item| (rank(item.1), *item)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    pub fn work(&self) -> u64 {
        self.allowance as u64
    }

    /// After a step that took this share of its work.
    pub fn adapt(&mut self, is_proven: bool, used: f64) {
        if !is_proven || used > 1.0 {
            self.share += 0.4 * (SHARES[1] - self.share);
            self.allowance *= if used > 0.5 { ALLOWANCE[1] } else { 1.0 };
            self.reach /= 2;
        } else if used < 0.5 {
            self.share += 0.2 * (SHARES[0] - self.share);
            self.reach = (self.reach + self.reach / 2 + 1).min(MOST_REACH);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Demand;

    #[test]
    fn only_a_step_that_used_its_work_earns_more() {
        let (mut demand, first) = (Demand::default(), Demand::default().work());
        (0..1000).for_each(|_| demand.adapt(false, 0.001));
        assert_eq!(demand.work(), first);
        demand.adapt(false, 1.0);
        assert!(demand.work() > first);
    }
}
