//! Pseudo-costs: what branching on each column has added to the bound, for each unit that it moved.

/// Strong branching gets at most one part in this many of all work.
const STRONG_DIVISOR: i64 = 10;

#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    value: f64,
    count: f64,
}

impl Mean {
    /// Old samples fade, since the weights change from tree to tree.
    #[inline(always)]
    fn add(&mut self, sample: f64, memory: f64) {
        self.count = (self.count + 1.0).min(memory);
        self.value += (sample - self.value) / self.count;
    }
}

/// Each pair is for the down and the up branch.
#[derive(Clone, Debug, Default)]
pub struct PseudoCosts {
    columns: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    /// All work so far, less what strong branching has been charged.
    strong_credit: i64,
    /// The meter's work when it was last counted in.
    counted: u64,
}

impl PseudoCosts {
    pub fn new(integers: usize) -> Self {
        Self { columns: vec![Default::default(); integers], ..Self::default() }
    }

    #[inline(always)]
    pub fn learn(&mut self, column: usize, up: bool, gain_per_unit: f64) {
        if gain_per_unit.is_finite() {
            self.columns[column][usize::from(up)].add(gain_per_unit.max(0.0), 50.0);
            self.overall[usize::from(up)].add(gain_per_unit.max(0.0), 1000.0);
        }
    }

    pub fn mean_gains(&self) -> [f64; 2] {
        self.overall.map(|mean| 0.5 * mean.value)
    }

    /// For when the weights change: what was learnt remains a guess, which new samples soon outweigh.
    pub fn doubt(&mut self) {
        self.columns.as_flattened_mut().iter_mut().for_each(|mean| mean.count = mean.count.min(1.0));
        self.overall.iter_mut().for_each(|mean| mean.count = mean.count.min(10.0));
    }

    /// The gains to expect from a column at `fraction` above an integer.
    #[inline(always)]
    pub fn gains(&self, column: usize, fraction: f64) -> [f64; 2] {
        let rate = |side: usize| {
            let own = self.columns[column][side];
            if own.count > 0.0 { own.value } else { self.overall[side].value }
        };
        [rate(0) * fraction, rate(1) * (1.0 - fraction)]
    }

    /// Whether the column's costs are still unknown, and strong branching has taken only a small share of all work.
    pub fn wants_strong_branching(&mut self, column: usize, work: u64) -> bool {
        // With threads, each task has a meter that starts again from zero.
        self.strong_credit += work.checked_sub(self.counted).unwrap_or(work) as i64;
        self.counted = work;
        self.columns[column].iter().any(|mean| mean.count == 0.0) && self.strong_credit > 0
    }

    pub fn charge_strong_branching(&mut self, work: u64) {
        self.strong_credit -= STRONG_DIVISOR * work as i64;
    }

    /// Takes the means that a copy has learnt from more samples.
    pub fn absorb(&mut self, copy: &PseudoCosts) {
        let own = self.columns.as_flattened_mut().iter_mut().chain(&mut self.overall);
        let pairs = own.zip(copy.columns.as_flattened().iter().chain(&copy.overall));
        pairs.filter(|(own, other)| other.count > own.count).for_each(|(own, other)| *own = *other);
    }
}

/// Keeps a side that gains nothing from hiding the other. It is a share of the gap, or of 1.
const LEAST_GAIN: f64 = 1e-3;

/// Favours a column that gains on both sides.
#[inline(always)]
pub fn product_score(gains: [f64; 2], gap: f64) -> f64 {
    let least = LEAST_GAIN * gap.min(1.0);
    (gains[0] + least) * (gains[1] + least)
}
