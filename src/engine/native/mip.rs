//! A mixed-integer program with objectives to minimise. Integer columns come first.

use crate::engine::tolerance::row_tolerance;
use crate::front::general::Vector;
use crate::lp::Entry;
use crate::model::Gate;

#[derive(Clone, Debug)]
pub struct Constraint {
    /// Sorted by column.
    pub entries: Vec<Entry>,
    pub lower: f64,
    pub upper: f64,
    /// The model's row, if it stands for one.
    pub origin: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Mip {
    pub integers: usize,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// By objective, and then by column.
    pub costs: Vec<Vec<f64>>,
    pub rows: Vec<Constraint>,
    /// Sorted.
    pub gates: Vec<Gate>,
    /// The part of each objective that the columns do not carry.
    pub offset: Vector,
    /// Rows with continuous columns that conflict by no more than this are left to the completion, which may let one give way.
    pub tolerance: f64,
}

impl Mip {
    pub fn width(&self) -> usize {
        self.lower.len()
    }

    pub fn objective_count(&self) -> usize {
        self.costs.len()
    }

    /// The nonzero costs of objective `k`.
    pub fn objective_entries(&self, k: usize) -> impl Iterator<Item = Entry> {
        (0..).zip(self.costs[k].iter().copied()).filter(|entry| entry.1 != 0.0)
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.entries.len()).sum()
    }

    pub fn is_pure(&self) -> bool {
        self.integers == self.width()
    }

    pub fn tolerance_of(&self, row: &Constraint) -> f64 {
        let is_mixed = row.entries.last().is_some_and(|entry| entry.0 as usize >= self.integers);
        if !is_mixed || self.tolerance == 0.0 {
            return 0.0;
        }
        let numbers = row.entries.iter().map(|entry| entry.1).chain([row.lower, row.upper]);
        row_tolerance(
            self.tolerance,
            numbers.filter(|number| number.is_finite()).fold(0.0, |most, n| n.abs().max(most)),
        )
    }

    /// Takes those of another problem's gates whose columns are still here. `origins` has that problem's index of each column.
    pub fn take_gates(&mut self, gates: &[Gate], origins: &[usize]) {
        let (integers, continuous) = origins.split_at(self.integers);
        let renumbered = |gate: &Gate| {
            let switch = integers.binary_search(&gate.switch).ok()?;
            Some(Gate { switch, slack: integers.len() + continuous.binary_search(&gate.slack).ok()? })
        };
        self.gates = gates.iter().filter_map(renumbered).collect();
        self.gates.sort_unstable();
    }

    pub fn is_binary(&self, column: usize) -> bool {
        column < self.integers && self.lower[column] == 0.0 && self.upper[column] == 1.0
    }

    /// Whether a continuous column has a cost in objective `k`.
    pub fn has_continuous_cost(&self, k: usize) -> bool {
        self.costs[k][self.integers..].iter().any(|&cost| cost != 0.0)
    }
}
