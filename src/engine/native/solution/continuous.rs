//! What is left of the model's own rows once its integer columns are given.

use crate::engine::native::mip::{Constraint, Mip};
use crate::engine::problem::Problem;
use crate::engine::units::Units;
use crate::front::Solution;
use crate::front::general::Vector;
use crate::model::Gate;

pub struct ContinuousPart {
    /// Its rows have two columns or more, and the model's sides.
    pub mip: Mip,
    /// The model's rows with one column, which are no more than bounds: the row, our column and its coefficient.
    singletons: Vec<(usize, usize, f64)>,
    /// Those with none.
    settled: Vec<usize>,
    /// Each with the model's switch and our slack.
    gates: Vec<Gate>,
    /// For each of the model's rows, what the given columns add to it, and the size of their terms.
    used: Vec<[f64; 2]>,
}

impl ContinuousPart {
    /// Over these columns of the model.
    pub fn new(problem: &Problem, columns: &[usize]) -> Self {
        let row = |(index, &[lower, upper]): (usize, &[f64; 2])| Constraint {
            entries: Vec::new(),
            lower,
            upper,
            origin: Some(index),
        };
        let mut rows: Vec<Constraint> = problem.reading.sides.iter().enumerate().map(row).collect();
        for (ours, &j) in columns.iter().enumerate() {
            let nonzeros = problem.reading.columns[j].entries.iter().filter(|entry| entry.1 != 0.0);
            nonzeros.for_each(|&(row, coefficient)| rows[row].entries.push((ours as u32, coefficient)));
        }
        let alone = rows.iter().enumerate().filter(|item| item.1.entries.len() == 1);
        let singletons = alone.map(|(index, row)| (index, row.entries[0].0 as usize, row.entries[0].1)).collect();
        let settled = (0..rows.len()).filter(|&row| rows[row].entries.is_empty()).collect();
        let used = vec![[0.0; 2]; rows.len()];
        rows.retain(|row| row.entries.len() > 1);
        let (lower, upper) = columns.iter().map(|&j| problem.bounds(j).into()).unzip();
        let costs = problem.all_scales().map(|scale| columns.iter().map(|&j| scale.costs[j]).collect()).collect();
        let offset = Vector::splat(problem.objective_count(), 0.0);
        let ours = |gate: &Gate| Some(Gate { slack: columns.binary_search(&gate.slack).ok()?, ..*gate });
        let gates = problem.model.gates.iter().filter_map(ours).collect();
        Self { mip: Mip { lower, upper, costs, rows, offset, ..Mip::default() }, singletons, settled, gates, used }
    }

    /// The same problem in the engine's units. `columns` are those that it was made for.
    pub fn in_units(&self, units: &Units, columns: &[usize]) -> Mip {
        let mut mip = self.mip.clone();
        for (ours, unit) in columns.iter().map(|&j| units.column(j)).enumerate() {
            (mip.lower[ours], mip.upper[ours]) = (mip.lower[ours] / unit, mip.upper[ours] / unit);
            mip.costs.iter_mut().for_each(|costs| costs[ours] *= unit);
        }
        for row in &mut mip.rows {
            let unit = row.origin.map_or(1.0, |origin| units.row(origin));
            (row.lower, row.upper) = (row.lower / unit, row.upper / unit);
            row.entries.iter_mut().for_each(|entry| entry.1 *= units.column(columns[entry.0 as usize]) / unit);
        }
        mip
    }

    /// Takes the other columns from `given`, and returns the bounds that this leaves ours. None if it leaves no value.
    pub fn assign(&mut self, problem: &Problem, given: &Solution) -> Option<Vec<[f64; 2]>> {
        self.used.fill([0.0; 2]);
        for (j, value) in given.nonzeros() {
            for &(row, coefficient) in &problem.reading.columns[j].entries {
                let [sum, size] = self.used[row];
                self.used[row] = [sum + coefficient * value, size + (coefficient * value).abs()];
            }
        }
        let is_broken = |&row: &usize| {
            let ([sum, size], [lower, upper]) = (self.used[row], problem.reading.sides[row]);
            (lower - sum).max(sum - upper) > problem.allowance(row, size)
        };
        if self.settled.iter().any(is_broken) {
            return None;
        }
        let mut bounds: Vec<[f64; 2]> = self.mip.lower.iter().zip(&self.mip.upper).map(|(&a, &b)| [a, b]).collect();
        self.gates.iter().filter(|gate| given.value(gate.switch) == 0.0).for_each(|gate| bounds[gate.slack] = [0.0; 2]);
        for &(row, j, coefficient) in &self.singletons {
            let [a, b] = problem.reading.sides[row].map(|side| (side - self.used[row][0]) / coefficient);
            let [old_lower, old_upper] = bounds[j];
            let (lower, upper) = (a.min(b).max(old_lower), a.max(b).min(old_upper));
            // Where they cross, it is this row that gives way.
            let value = lower.min(old_upper);
            if (lower - upper) * coefficient.abs()
                > problem.allowance(row, self.used[row][1] + (coefficient * value).abs())
            {
                return None;
            }
            bounds[j] = if lower > upper { [value; 2] } else { [lower, upper] };
        }
        Some(bounds)
    }

    /// The size of the given columns' terms in one of the model's rows.
    pub fn given_size(&self, row: usize) -> f64 {
        self.used[row][1]
    }

    /// The sides of each of our rows, after [`ContinuousPart::assign`].
    pub fn sides(&self) -> impl Iterator<Item = [f64; 2]> {
        self.mip.rows.iter().map(|row| {
            let used = row.origin.map_or(0.0, |origin| self.used[origin][0]);
            [row.lower - used, row.upper - used]
        })
    }
}
