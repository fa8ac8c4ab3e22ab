//! Adapts the size of a bounding step to how the last steps went.

use fastrand::Rng;

/// The largest relative margin of a search. At 1 or more, points that are moved by it would not keep their order.
pub const WIDEST_MARGIN: f64 = 0.9;
/// A step's work at first, about 30 milliseconds. It grows by `GROWTH` with each step that runs out of it.
const ALLOWANCE: f64 = 5e7;
const GROWTH: f64 = 1.25;
/// The range of [`Demand::share`].
const LEAST_SHARE: f64 = 0.3;
const MOST_SHARE: f64 = 0.85;
/// The probability that a step takes the largest gap. That one may be stuck, so the others draw one, weighted by size.
const GREEDY: f64 = 0.6;
const MOST_REACH: usize = 60;

pub struct Demand {
    allowance: f64,
    /// A step aims to lower the gap to this share of what it is.
    pub share: f64,
    /// How many neighbouring local upper bounds a step's tree includes.
    pub reach: usize,
}

impl Default for Demand {
    fn default() -> Self {
        Self { allowance: ALLOWANCE, share: 0.5, reach: 1 }
    }
}

impl Demand {
    /// Picks `count` places by their gaps, the most urgent last.
    pub fn choose<T: Copy>(gaps: &[(T, f64)], count: usize, random: &mut Rng) -> Vec<(T, f64)> {
        let is_drawn = random.f64() > GREEDY;
        let mut rank = |gap: f64| if is_drawn { gap.min(1.0) / -random.f64().ln() } else { gap };
        let mut ranks = Vec::from_iter(gaps.iter().map(|item| rank(item.1)).enumerate());
        let order = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0));
        let first = ranks.len().saturating_sub(count);
        if first > 0 {
            ranks.select_nth_unstable_by(first - 1, order);
        }
        ranks[first..].sort_unstable_by(order);
        ranks[first..].iter().map(|rank| gaps[rank.0]).collect()
    }

    pub fn work(&self) -> u64 {
        self.allowance as u64
    }

    /// `used` is the share of its allowed work that the step took.
    pub fn adapt(&mut self, is_proven: bool, used: f64) {
        if !is_proven || used > 1.0 {
            self.share += 0.4 * (MOST_SHARE - self.share);
            self.allowance *= if used > 0.5 { GROWTH } else { 1.0 };
            self.reach /= 2;
        } else if used < 0.5 {
            self.share += 0.2 * (LEAST_SHARE - self.share);
            self.reach = (self.reach + self.reach / 2 + 1).min(MOST_REACH);
        }
    }
}

/// The chance that a kind of step is tried, which follows its success.
pub struct Chance(f64);

impl Default for Chance {
    fn default() -> Self {
        Self(1.0)
    }
}

impl Chance {
    const LEAST: f64 = 0.05;
    /// The weight of the last step.
    const RATE: f64 = 0.4;

    pub fn is_drawn(&self, random: &mut Rng) -> bool {
        random.f64() < self.0
    }

    pub fn note(&mut self, has_paid: bool) {
        self.0 = (self.0 + Self::RATE * (f64::from(has_paid) - self.0)).max(Self::LEAST);
    }
}

#[cfg(test)]
mod tests {
    use super::Demand;

    #[test]
    fn the_largest_gaps_are_mostly_taken_first() {
        let (gaps, mut random) = ([('a', 0.2), ('b', 0.9), ('c', 0.1), ('d', 0.5)], fastrand::Rng::with_seed(0));
        let is_by_size = |_: &usize| Demand::choose(&gaps, 2, &mut random) == [('d', 0.5), ('b', 0.9)];
        assert!((60..90).contains(&(0..100).filter(is_by_size).count()));
        assert_eq!(Demand::choose(&gaps, 9, &mut random).len(), 4);
    }

    #[test]
    fn only_a_step_that_used_its_work_earns_more() {
        let (mut demand, first) = (Demand::default(), Demand::default().work());
        (0..1000).for_each(|_| demand.adapt(false, 0.001));
        assert_eq!(demand.work(), first);
        demand.adapt(false, 1.0);
        assert!(demand.work() > first);
    }
}
