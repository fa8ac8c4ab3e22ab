//! Estimates the leaves of a tree that only propagates, by random dives (Knuth, 1975).

use fastrand::Rng;

use super::trail::Domain;

const DIVES: u32 = 128;

impl Domain {
    /// Infinite as soon as the estimate is known to pass `most`.
    pub fn estimate_leaves(&mut self, most: f64, random: &mut Rng, work: &mut u64) -> f64 {
        let (start, mut mean) = (self.trail.len(), 0.0);
        for _ in 0..DIVES {
            // Each leaf stands for all that could have been drawn in its place.
            let mut share = 1.0 / f64::from(DIVES);
            for j in 0..self.integers {
                let values = self.upper(j) - self.lower(j) + 1.0;
                share *= values;
                if mean + share > most || !self.try_fixing(j, self.lower(j) + (random.f64() * values).floor(), work) {
                    break;
                }
            }
            self.backtrack(start);
            mean += share;
            if mean > most {
                return f64::INFINITY;
            }
        }
        mean
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::testing::mip;

    #[test]
    fn rows_that_choose_one_column_leave_few_leaves() {
        let rows = [0, 1, 2].map(|row| Vec::from_iter((0..12).map(|j| f64::from(j / 4 == row))));
        let mut domain = Domain::new(&mip(12, &[[0.0, 1.0]; 12], &rows.each_ref().map(|row| (1.0, &row[..], 1.0))));
        let mut estimate = |most| domain.estimate_leaves(most, &mut Rng::with_seed(0), &mut 0);
        assert!((48.0..86.0).contains(&estimate(1e6)), "there are 64");
        assert_eq!(estimate(20.0), f64::INFINITY);
    }
}
