//! Shares work among the kinds of search by what each has gained for it (after Hendel, 2022).

/// What an arm that gains nothing gets, beside 1 for the best.
const LEAST_SHARE: f64 = 0.08;
/// How much of an arm's record is kept at each of its turns.
const MEMORY: f64 = 0.9;

#[derive(Clone, Copy, Default)]
struct Arm {
    reward: f64,
    work: f64,
    /// Its work so far, each part divided by its share at the time. The least goes next.
    clock: f64,
}

pub struct Bandit {
    arms: Vec<Arm>,
    /// The logarithm of a recent gain. Gains shrink by orders of magnitude, so a reward is relative to that.
    usual_gain: f64,
    clock: f64,
}

impl Bandit {
    pub fn new(arms: usize) -> Self {
        Self { arms: vec![Arm::default(); arms], usual_gain: 0.01_f64.ln(), clock: 0.0 }
    }

    pub fn choose(&mut self, is_possible: impl Fn(usize) -> bool) -> Option<usize> {
        let possible = (0..self.arms.len()).filter(|&arm| is_possible(arm));
        let chosen = possible.min_by(|&a, &b| self.arms[a].clock.total_cmp(&self.arms[b].clock))?;
        // An arm saves up no turns while it is not possible.
        self.clock = self.clock.max(self.arms[chosen].clock);
        Some(chosen)
    }

    pub fn note(&mut self, chosen: usize, gain: f64, work: u64) {
        let reward = gain / (gain + self.usual_gain.exp());
        if gain > 0.0 {
            self.usual_gain += 0.1 * (gain.ln() - self.usual_gain);
        }
        let arm = &mut self.arms[chosen];
        (arm.reward, arm.work) = (MEMORY * arm.reward + reward, MEMORY * arm.work + work as f64);
        let rate = |arm: &Arm| arm.reward / (arm.work + 1.0);
        let best = self.arms.iter().map(rate).fold(f64::MIN_POSITIVE, f64::max);
        let share = LEAST_SHARE + rate(&self.arms[chosen]) / best;
        self.arms[chosen].clock = self.clock + work as f64 / share;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arm_that_gains_gets_most_of_the_work_and_no_arm_starves() {
        let (mut bandit, mut turns) = (Bandit::new(3), [0; 3]);
        for _ in 0..1000 {
            let arm = bandit.choose(|arm| arm != 2).unwrap();
            bandit.note(arm, if arm == 1 { 0.001 } else { 0.0 }, 100);
            turns[arm] += 1;
        }
        assert!(turns[0] > 20 && turns[1] > 800 && turns[2] == 0, "{turns:?}");
    }
}
