//! The simplex method in integers, by Bland's rule and fraction-free pivots (Edmonds, 1967).

use num_bigint::{BigInt, Sign};

pub type Row = Vec<BigInt>;

/// Each row is `sum a_j x_j + constant`, over `divisor`, with the constant last. All variables are at least 0.
pub struct Dictionary {
    /// Those of the basic variables, and then the objectives.
    rows: Vec<Row>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    divisor: BigInt,
}

impl Dictionary {
    /// None unless some point makes all of `constraints` at least 0.
    pub fn feasible(constraints: Vec<Row>, objectives: Vec<Row>) -> Option<Self> {
        let (height, rows) = (constraints.len(), [constraints, objectives].concat());
        let width = rows[0].len() - 1;
        let (basic, nonbasic) = ((width..width + height).collect(), (0..width).collect());
        let mut own = Self { rows, basic, nonbasic, divisor: 1.into() };
        while let Some(row) =
            (0..height).filter(|&i| own.rows[i][width].sign() == Sign::Minus).min_by_key(|&i| own.basic[i])
        {
            let rising = (0..width).filter(|&j| own.rows[row][j].sign() == Sign::Plus);
            own.pivot(row, rising.min_by_key(|&j| own.nonbasic[j])?);
        }
        Some(own)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let line = self.rows[row].clone();
        let (pivot, sign) = (&line[column], if line[column].sign() == Sign::Minus { -1 } else { 1 });
        for (i, other) in self.rows.iter_mut().enumerate() {
            let factor = other[column].clone();
            for (j, entry) in other.iter_mut().enumerate() {
                *entry = sign
                    * match (i == row, j == column) {
                        (true, true) => self.divisor.clone(),
                        (true, false) => -&line[j],
                        (false, true) => factor.clone(),
                        (false, false) => (&*entry * pivot - &factor * &line[j]) / &self.divisor,
                    };
            }
        }
        self.divisor = sign * pivot;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// The objectives' values where their weighted sum is least, and then their divisor. None if it is unbounded.
    pub fn minimise(&mut self, weights: &[BigInt]) -> Option<Row> {
        let (height, width) = (self.basic.len(), self.nonbasic.len());
        loop {
            let (rows, objectives) = self.rows.split_at(height);
            let cost = |j: usize| objectives.iter().zip(weights).map(|(row, weight)| &row[j] * weight).sum::<BigInt>();
            let Some(j) = (0..width).filter(|&j| cost(j).sign() == Sign::Minus).min_by_key(|&j| self.nonbasic[j])
            else {
                return Some(objectives.iter().map(|row| row[width].clone()).chain([self.divisor.clone()]).collect());
            };
            let by_ratio = |&a: &usize, &b: &usize| {
                (&rows[b][width] * &rows[a][j])
                    .cmp(&(&rows[a][width] * &rows[b][j]))
                    .then(self.basic[a].cmp(&self.basic[b]))
            };
            let row = (0..height).filter(|&i| rows[i][j].sign() == Sign::Minus).min_by(by_ratio)?;
            self.pivot(row, j);
        }
    }
}

/// Whether some convex combination of the points lies within the limits, which may be infinite.
pub fn has_mix(points: &[&[f64]], lower: &[f64], upper: &[f64]) -> bool {
    let admits = |k: usize| points.iter().any(|at| at[k] >= lower[k]) && points.iter().any(|at| at[k] <= upper[k]);
    let is_inside = |at: &&[f64]| (0..at.len()).all(|k| (lower[k]..=upper[k]).contains(&at[k]));
    if !(0..lower.len()).all(admits) || points.iter().any(is_inside) {
        return points.iter().any(is_inside);
    }
    let whole = |value: f64| BigInt::from((value * 2_f64.powi(36)) as i128);
    let mut rows = vec![points.iter().map(|_| 1.into()).chain([(-1).into()]).collect()];
    for (limits, sign) in [(lower, 1.0), (upper, -1.0)] {
        for (k, limit) in limits.iter().enumerate().filter(|item| item.1.is_finite()) {
            rows.push(points.iter().map(|at| whole(sign * (at[k] - limit))).chain([0.into()]).collect());
        }
    }
    Dictionary::feasible(rows, Vec::new()).is_some()
}
