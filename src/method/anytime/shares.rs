//! Divides work between kinds of step, by what each has lately gained for its work.

/// The weight that the earlier steps of a kind keep with each new one.
const MEMORY: f64 = 0.8;
/// A kind's share is in proportion to `LEAST + sqrt(its rate of gain / the best rate)`. A tree gains seldom, and only once it
/// has had enough work.
const LEAST: f64 = 0.2;

#[derive(Clone, Copy, Default)]
struct Account {
    gain: f64,
    work: f64,
    used: f64,
}

impl Account {
    fn rate(&self) -> f64 {
        self.gain / self.work.max(1.0)
    }
}

pub struct Shares(Vec<Account>);

impl Shares {
    pub fn new(kinds: usize) -> Self {
        Self(vec![Account::default(); kinds])
    }

    /// A kind's work so far, over its share. The kind with the least is due.
    pub fn used(&self, kind: usize) -> f64 {
        self.0[kind].used
    }

    pub fn note(&mut self, kind: usize, gain: f64, work: u64) {
        let own = &mut self.0[kind];
        (own.gain, own.work) = (MEMORY * own.gain + gain, MEMORY * own.work + work as f64);
        let best = self.0.iter().map(Account::rate).fold(f64::MIN_POSITIVE, f64::max);
        self.0[kind].used += work as f64 / (LEAST + (self.0[kind].rate() / best).sqrt());
    }
}

#[cfg(test)]
mod tests {
    use super::Shares;

    #[test]
    fn a_kind_that_gains_gets_most_of_the_work_but_not_all() {
        let (mut shares, mut steps) = (Shares::new(2), [0, 0]);
        for _ in 0..700 {
            let kind = usize::from(shares.used(1) < shares.used(0));
            shares.note(kind, kind as f64, 1000);
            steps[kind] += 1;
        }
        assert!((90..110).contains(&steps[0]), "{steps:?}");
    }
}
