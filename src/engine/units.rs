//! Units in which a model's continuous columns have values of an ordinary size, whether it is in watts or in terawatts.
//!
//! The engine's tolerances are partly absolute, so it works in these units. They are powers of two, which round nothing, and
//! they are all 1 for a model that is in ordinary units already.

use crate::lp::Matrix;
use crate::model::{Model, effective_bound};

/// The ordinary sizes of a value, as powers of two. A larger column is brought down to the upper end.
const ORDINARY: [f64; 2] = [-4.0, 10.0];
/// A smaller one is brought up to this size, well clear of the absolute tolerances.
const MAGNIFIED: f64 = 4.0;
const MOST_SWEEPS: usize = 12;
/// As a power of two. A bound that is larger says nothing of how small the values are.
const IDLE_BOUND: f64 = 30.0;

/// A value in the model is its unit times the engine's.
#[derive(Clone, Default)]
pub struct Units {
    /// Both are empty if all are 1.
    columns: Vec<f64>,
    rows: Vec<f64>,
}

/// To within a tenth, and far quicker than `log2`.
fn exponent(number: f64) -> f64 {
    number.abs().to_bits() as f64 / (1_u64 << 52) as f64 - 1023.0
}

/// A mean that is zero while it has no terms.
#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, term: f64) {
        (self.sum, self.count) = (self.sum + term, self.count + 1.0);
    }

    fn get(self) -> f64 {
        self.sum / self.count.max(1.0)
    }
}

/// What the numbers of one connected part say of the size of its values, as exponents.
#[derive(Clone, Default)]
struct Evidence {
    /// Amounts that rows must reach, such as demands.
    needed: Vec<f64>,
    /// Other sides, bounds and the coefficients of integer columns. Many are far larger than any value, as a big M is.
    allowed: Vec<f64>,
}

impl Evidence {
    fn note(&mut self, [lower, upper]: [f64; 2], is_binding: bool, offset: f64) {
        for (side, is_needed) in
            [(lower, lower > 0.0), (upper, upper < 0.0)].into_iter().filter(|side| side.0.is_normal())
        {
            (if is_needed && is_binding { &mut self.needed } else { &mut self.allowed }).push(exponent(side) - offset);
        }
    }

    /// A low and a high estimate. Each errs towards leaving the units as they are.
    fn sizes(mut self) -> [f64; 2] {
        let quantile = |values: &mut [f64], share: f64| {
            let rank = (share * values.len().checked_sub(1)? as f64).round() as usize;
            Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
        };
        let low = quantile(&mut self.needed, 0.25).or_else(|| quantile(&mut self.allowed, 0.0));
        self.allowed.retain(|&size| size < IDLE_BOUND);
        let high = quantile(&mut self.needed, 0.75).or_else(|| quantile(&mut self.allowed, 0.75));
        [low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)]
    }
}

/// The continuous columns that can move, and the rows that they are in.
struct Continuous<'a> {
    model: &'a Model,
    columns: Vec<usize>,
    /// For each of the model's columns that can move, its rows and the exponents of its entries. The sweeps read them often.
    exponents: Matrix,
}

impl<'a> Continuous<'a> {
    fn new(model: &'a Model) -> Self {
        let (mut columns, mut exponents) = (Vec::new(), Matrix::default());
        for (j, column) in model.columns.iter().enumerate() {
            let can_move = !column.integer && column.lower < column.upper;
            columns.extend(can_move.then_some(j));
            let entries = column.entries.iter().take_while(|_| can_move).filter(|entry| entry.1 != 0.0);
            exponents.push_line(entries.map(|&(row, entry)| (row as u32, exponent(entry))));
        }
        Self { model, columns, exponents }
    }

    /// Each row and the exponent of the column's entry there.
    fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> {
        self.exponents.line(column).iter().map(|&(row, exponent)| (row as usize, exponent))
    }

    /// The mean exponent of each row's terms, if the columns' values have these.
    fn row_sizes(&self, sizes: &[f64]) -> Vec<Mean> {
        let mut rows = vec![Mean::default(); self.model.rows.len()];
        for (&j, size) in self.columns.iter().zip(sizes) {
            self.entries(j).for_each(|(row, entry)| rows[row].add(entry + size));
        }
        rows
    }

    /// Sizes for which the terms of each row are alike (Curtis and Reid, 1972). A common factor of each part stays open.
    fn relative_sizes(&self) -> Vec<f64> {
        let mut sizes = vec![0.0; self.columns.len()];
        for _ in 0..MOST_SWEEPS {
            let (rows, mut change) = (self.row_sizes(&sizes), 0.0_f64);
            for (&j, size) in self.columns.iter().zip(&mut sizes) {
                let mut mean = Mean::default();
                self.entries(j).for_each(|(row, entry)| mean.add(rows[row].get() - entry));
                change = change.max((mean.get() - std::mem::replace(size, mean.get())).abs());
            }
            if change < 0.5 {
                break;
            }
        }
        sizes
    }

    /// For each column, the first one that rows connect it with; and for each row, one of its columns.
    fn parts(&self) -> (Vec<usize>, Vec<Option<usize>>) {
        let (mut parents, mut members) = (Vec::from_iter(0..self.columns.len()), vec![None; self.model.rows.len()]);
        let root = |parents: &mut [usize], mut at: usize| {
            while parents[at] != at {
                (parents[at], at) = (parents[parents[at]], parents[at]);
            }
            at
        };
        for (ours, &j) in self.columns.iter().enumerate() {
            for (row, _) in self.entries(j) {
                let [a, b] = [ours, *members[row].get_or_insert(ours)].map(|at| root(&mut parents, at));
                parents[a.max(b)] = a.min(b);
            }
        }
        (0..parents.len()).for_each(|at| parents[at] = parents[parents[at]]);
        (parents, members)
    }

    /// The exponent of each column's unit.
    fn units(&self) -> Vec<f64> {
        let (sizes, (parts, members)) = (self.relative_sizes(), self.parts());
        let (rows, mut evidence) = (self.row_sizes(&sizes), foldhash::HashMap::<usize, Evidence>::default());
        let mut note = |member: usize, sides, is_binding, offset| {
            evidence.entry(parts[member]).or_default().note(sides, is_binding, offset);
        };
        let mut has_integers = vec![false; members.len()];
        for &(row, entry) in
            self.model.columns.iter().filter(|column| column.integer).flat_map(|column| &column.entries)
        {
            has_integers[row] = true;
            members[row].into_iter().for_each(|member| note(member, [0.0, entry], false, rows[row].get()));
        }
        for (index, row) in self.model.rows.iter().enumerate() {
            let (sides, is_binding) = ([row.lower, row.upper].map(effective_bound), !has_integers[index]);
            members[index].into_iter().for_each(|member| note(member, sides, is_binding, rows[index].get()));
        }
        let bounds = |j: usize| [self.model.columns[j].lower, self.model.columns[j].upper].map(effective_bound);
        self.columns.iter().enumerate().for_each(|(ours, &j)| note(ours, bounds(j), false, sizes[ours]));
        let factors: foldhash::HashMap<_, _> = evidence.into_iter().map(|(part, own)| (part, own.sizes())).collect();
        let unit = |(ours, &j): (usize, &usize)| {
            let most = exponent(bounds(j)[0].abs().max(bounds(j)[1].abs()));
            let [low, high] = factors[&parts[ours]].map(|factor| (factor + sizes[ours]).min(most));
            if high < ORDINARY[0] { high - MAGNIFIED } else { (low - ORDINARY[1]).max(0.0) }
                .trunc()
                .clamp(-100.0, 100.0)
        };
        self.columns.iter().enumerate().map(unit).collect()
    }
}

impl Units {
    pub fn new(model: &Model) -> Self {
        let continuous = Continuous::new(model);
        let exponents = if continuous.columns.is_empty() { Vec::new() } else { continuous.units() };
        if exponents.iter().all(|&exponent| exponent == 0.0) {
            return Self::default();
        }
        let (sizes, mut units) = (continuous.row_sizes(&exponents), Self::default());
        (units.columns, units.rows) = (vec![1.0; model.columns.len()], vec![1.0; model.rows.len()]);
        // A row follows its terms, but no further than its columns have gone.
        let mut limits = vec![[0.0_f64; 2]; model.rows.len()];
        for (&j, exponent) in continuous.columns.iter().zip(exponents) {
            units.columns[j] = exponent.exp2();
            for (row, _) in continuous.entries(j) {
                limits[row] = [limits[row][0].min(exponent), limits[row][1].max(exponent)];
                units.rows[row] = sizes[row].get().round().clamp(limits[row][0], limits[row][1]).exp2();
            }
        }
        // A row that must reach an ordinary amount keeps the whole tolerance, however small some of its columns are.
        for (unit, row) in units.rows.iter_mut().zip(&model.rows) {
            if row.lower.max(-row.upper) >= ORDINARY[0].exp2() {
                *unit = unit.max(1.0);
            }
        }
        units
    }

    #[inline]
    pub fn column(&self, column: usize) -> f64 {
        self.columns.get(column).copied().unwrap_or(1.0)
    }

    #[inline]
    pub fn row(&self, row: usize) -> f64 {
        self.rows.get(row).copied().unwrap_or(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A flow, a capacity that lets it through, and a switch with a big M, for a demand of 100 `amount`.
    fn units(amount: f64, bound: f64) -> [f64; 3] {
        let mut model = Model::new();
        for [lower, upper] in [[100.0 * amount; 2], [f64::NEG_INFINITY, 0.0], [f64::NEG_INFINITY, 0.0]] {
            model.add_row("", lower, upper, &[]).unwrap();
        }
        model.add_column("", 0.0, bound, false, &[(0, 1.0), (1, 1.0)]).unwrap();
        model.add_column("", 0.0, bound, false, &[(1, -amount), (2, 1.0)]).unwrap();
        model.add_column("", 0.0, 1.0, true, &[(2, -1e3)]).unwrap();
        [0, 1, 2].map(|j| Units::new(&model).column(j))
    }

    #[test]
    fn only_columns_of_unusual_size_get_a_unit() {
        for bound in [f64::INFINITY, 1e11] {
            assert_eq!(units(1.0, bound), [1.0; 3]);
            for amount in [1e6, 1e-6] {
                let [flow, capacity, switch] = units(amount, bound);
                assert!((0.01..5000.0).contains(&(100.0 * amount / flow)), "{flow}");
                assert_eq!([capacity, switch], [1.0; 2]);
            }
        }
    }
}
