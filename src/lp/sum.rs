//! A sum as if with twice the precision (Neumaier, 1974).

#[derive(Clone, Copy, Debug, Default)]
pub struct PreciseSum {
    sum: f64,
    lost: f64,
}

impl PreciseSum {
    #[inline(always)]
    pub fn add(&mut self, term: f64) {
        let next = self.sum + term;
        // Knuth's way to the rounding error needs no branch.
        let taken = next - self.sum;
        self.lost += (self.sum - (next - taken)) + (term - taken);
        self.sum = next;
    }

    pub fn add_product(&mut self, a: f64, b: f64) {
        self.add(a * b);
        self.lost += a.mul_add(b, -(a * b));
    }

    pub fn total(self) -> f64 {
        self.sum + self.lost
    }
}

impl FromIterator<f64> for PreciseSum {
    fn from_iter<T: IntoIterator<Item = f64>>(terms: T) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }
}
