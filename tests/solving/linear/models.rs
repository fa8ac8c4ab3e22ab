//! Seeded linear programs, with the structures that presolve looks for and the ties that trouble a simplex.

use counterpoint::{Model, Sense};
use fastrand::Rng;

use crate::models::{INFINITY, whole};

/// What modelling frameworks write for no bound.
const FAR: f64 = 1e11;

struct Draw {
    random: Rng,
    model: Model,
    /// A point that satisfies the model, and at which many rows and bounds are tight.
    point: Vec<f64>,
}

impl Draw {
    fn coefficient(&mut self) -> f64 {
        let size = [1.0, 1.0, 1.0, 2.0, 3.0, 5.0, 0.5, 0.25, 12.0][self.random.usize(..9)];
        if self.random.bool() { size } else { -size }
    }

    fn room(&mut self) -> f64 {
        if self.random.u8(..3) == 0 { 0.0 } else { whole(&mut self.random, 1, 6) }
    }

    fn column(&mut self, [lower, upper]: [f64; 2], value: f64, entries: &[(usize, f64)]) -> usize {
        self.point.push(value);
        self.model.add_column("", lower, upper, false, entries).unwrap()
    }

    fn ordinary_column(&mut self) {
        let value = whole(&mut self.random, -1, 5);
        let [lower, upper] = [value - self.room(), value + self.room()];
        let bounds = match self.random.u8(..16) {
            0 => [lower, INFINITY],
            1 => [-INFINITY, upper],
            2 => [lower.min(0.0), FAR],
            3..9 => [lower.min(0.0), upper],
            _ => [lower, upper],
        };
        self.column(bounds, value, &[]);
    }

    fn entries(&mut self, most: usize) -> Vec<(usize, f64)> {
        let count = self.random.usize(1..=most).max(self.random.usize(1..=most));
        let columns = self.random.choose_multiple(0..self.point.len(), count);
        columns.into_iter().map(|j| (j, self.coefficient())).collect()
    }

    /// Kind 0 is an equation, 1 a range, and the others are inequalities.
    fn row(&mut self, kind: u8, entries: &[(usize, f64)]) -> usize {
        let activity: f64 = entries.iter().map(|&(j, coefficient)| coefficient * self.point[j]).sum();
        let [lower, upper] = [activity - self.room(), activity + self.room()];
        let (lower, upper) = match kind {
            0 => (activity, activity),
            1 => (lower, upper),
            2 | 3 => (lower, INFINITY),
            _ => (-INFINITY, upper),
        };
        self.model.add_row("", lower, upper, entries).unwrap()
    }

    /// Returns the columns that it adds to take a penalty.
    fn structure(&mut self) -> Vec<usize> {
        let (row, column) = (self.random.usize(..self.model.rows().len()), self.random.usize(..self.point.len()));
        let (kind, factor) = (self.random.u8(..6), [1.0, -1.0, 2.0, -3.0][self.random.usize(..4)]);
        let far = [INFINITY, INFINITY, FAR][self.random.usize(..3)];
        match self.random.u8(..7) {
            // A free column that a row defines, in a doubleton equation or a longer one.
            own @ (0 | 1) => {
                let mut entries = self.entries(1 + 3 * usize::from(own));
                let value = whole(&mut self.random, -3, 3);
                entries.push((self.column([-far, far], value, &[]), self.coefficient()));
                self.row(kind % 2 * own, &entries);
            }
            2 => {
                let entries = self.entries(2);
                self.row(0, &entries);
            }
            3 => {
                let columns = self.model.columns().iter().enumerate();
                let entry = |(j, own): (_, &counterpoint::Column)| {
                    Some((j, factor * own.entries.iter().find(|e| e.0 == row)?.1))
                };
                self.row(kind, &Vec::from_iter(columns.filter_map(entry)));
            }
            4 => {
                let entries = Vec::from_iter(self.model.columns()[column].entries.iter().map(|e| (e.0, factor * e.1)));
                let upper = self.room();
                self.column([0.0, upper], 0.0, &entries);
            }
            5 => {
                let upper = if kind < 2 { far } else { self.room() };
                self.column([0.0, upper], 0.0, &[(row, factor)]);
            }
            _ => return [1.0, -1.0].map(|sign| self.column([0.0, far], 0.0, &[(row, sign)])).into(),
        }
        Vec::new()
    }

    fn objective(&mut self, penalised: &[usize]) {
        let (sense, sign) = if self.random.u8(..3) == 0 { (Sense::Maximise, -1.0) } else { (Sense::Minimise, 1.0) };
        let (largest, penalty) = ([1, 3, 9, 40][self.random.usize(..4)], [0.0, 50.0, 1e3, 1e5][self.random.usize(..4)]);
        let mut costs = Vec::new();
        for (j, column) in self.model.columns().iter().enumerate() {
            let cost = whole(&mut self.random, -largest, largest) * f64::from(self.random.u8(..4) > 0);
            // Mostly, a column with one bound does not gain by leaving it.
            let cost = match [column.lower <= -FAR, column.upper >= FAR] {
                _ if penalised.contains(&j) => penalty,
                _ if self.random.u8(..12) == 0 => cost,
                [false, true] => cost.abs(),
                [true, false] => -cost.abs(),
                _ => cost,
            };
            costs.push((j, sign * cost));
        }
        if let Some(earlier) = self.model.objectives().last().filter(|_| self.random.u8(..12) == 0) {
            costs = earlier.costs.iter().map(|cost| 2.0 * cost).enumerate().collect();
        }
        let index = self.model.add_objective("", sense, &costs).unwrap();
        self.model.set_constant(index, [0.0, 0.0, -7.5, 100.0, -1000.0][self.random.usize(..5)]).unwrap();
    }
}

pub fn model(seed: u64, objectives: usize) -> Model {
    let mut draw = Draw { random: Rng::with_seed(seed), model: Model::new(), point: Vec::new() };
    let most = if objectives > 3 { 5 } else { 9 };
    (0..draw.random.usize(2..=most)).for_each(|_| draw.ordinary_column());
    for _ in 0..draw.random.usize(1..=draw.point.len()) {
        let (kind, entries) = (draw.random.u8(..7), draw.entries(5));
        draw.row(kind, &entries);
    }
    let penalised = Vec::from_iter((0..draw.random.usize(..most / 2 + 1)).flat_map(|_| draw.structure()));
    if draw.random.u8(..10) == 0 {
        // A row that the point misses, which may leave no solution.
        let entries = draw.entries(3);
        let row = draw.row(2, &entries);
        draw.model.set_row_bounds(row, draw.model.rows()[row].lower + 9.0, INFINITY).unwrap();
    }
    (0..objectives).for_each(|_| draw.objective(&penalised));
    draw.model
}
