//! The choice of a column to branch on, by what earlier branches gained.

/// A product with a smaller factor would not tell columns apart.
const LEAST_GAIN: f64 = 1e-9;

/// What the branches on one side of a column have gained.
#[derive(Clone, Copy, Default)]
pub struct Gains {
    pub total: f64,
    pub count: f64,
}

impl Gains {
    pub fn mean(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.total / self.count)
    }
}

/// Each pair is for the down and the up branch.
pub struct PseudoCosts {
    columns: Vec<[Gains; 2]>,
    overall: [Gains; 2],
}

fn distance(value: f64, up: bool) -> f64 {
    if up { value.ceil() - value } else { value - value.floor() }
}

impl PseudoCosts {
    pub fn new(columns: usize) -> Self {
        Self { columns: vec![Default::default(); columns], overall: Default::default() }
    }

    pub fn learn(&mut self, (column, value): (usize, f64), up: bool, gain: f64) {
        if gain.is_finite() {
            for gains in [&mut self.columns[column][usize::from(up)], &mut self.overall[usize::from(up)]] {
                gains.total += gain.max(0.0) / distance(value, up);
                gains.count += 1.0;
            }
        }
    }

    /// The best of these columns, each with its fractional value, by the product rule.
    pub fn choose(&self, candidates: &[(usize, f64)]) -> Option<(usize, f64)> {
        let score = |&(column, value): &(usize, f64)| {
            let gain = |up: bool| {
                let mean = self.columns[column][usize::from(up)].mean().or(self.overall[usize::from(up)].mean());
                mean.unwrap_or(1.0).max(LEAST_GAIN) * distance(value, up)
            };
            gain(false) * gain(true)
        };
        candidates.iter().copied().max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}
