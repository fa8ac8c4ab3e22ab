//! A program in the form `A x = b`, with `0 <= x <= upper` for the first variables, `0 <= x` for the next, and the rest free.

use crate::lp::{Matrix, Program};

/// A bound that is further from zero is left out, since it stands for infinity. The answer is checked against it afterwards.
const IDLE_BOUND: f64 = 1e8;

/// A variable of the program is `anchor + sign * x`.
#[derive(Clone, Copy)]
pub struct Origin {
    pub variable: usize,
    pub anchor: f64,
    pub sign: f64,
}

impl Origin {
    /// `costs` are for the program's first variables. The others cost nothing.
    pub fn cost(&self, costs: &[f64]) -> f64 {
        self.sign * costs.get(self.variable).unwrap_or(&0.0)
    }
}

pub struct Standard {
    pub sides: Vec<f64>,
    /// One for each variable that has two bounds.
    pub upper: Vec<f64>,
    /// The number of variables that have a bound.
    pub bounded: usize,
    pub origins: Vec<Origin>,
    /// Each objective's costs, and its value at `x = 0`.
    pub objectives: Vec<(Vec<f64>, f64)>,
}

impl Standard {
    /// Each inequality gets a slack variable, and fixed variables go to the sides. Also returns the columns of A, which
    /// are in order of their lengths within each kind of variable.
    pub fn new(program: &Program) -> (Self, Matrix) {
        let (width, mut sides) = (program.width(), vec![0.0; program.height()]);
        let entries = |variable: usize| {
            let slack = variable.checked_sub(width).map(|row| (row as u32, -1.0));
            (if slack.is_none() { program.columns.line(variable) } else { &[] }).iter().copied().chain(slack)
        };
        let (mut by_bounds, mut anchors) = (<[Vec<Origin>; 3]>::default(), Vec::new());
        for (variable, (&low, &high)) in program.lower.iter().zip(&program.upper).enumerate() {
            let (anchor, sign, count) = match [low > -IDLE_BOUND, high < IDLE_BOUND] {
                [true, true] if low.abs() <= high.abs() => (low, 1.0, 2),
                [true, true] => (high, -1.0, 2),
                [true, false] => (low, 1.0, 1),
                [false, true] => (high, -1.0, 1),
                [false, false] => (0.0, 1.0, 0),
            };
            entries(variable).for_each(|(row, entry)| sides[row as usize] -= entry * anchor);
            anchors.push(anchor);
            if low < high {
                by_bounds[2 - count].push(Origin { variable, anchor, sign });
            }
        }
        for kind in &mut by_bounds {
            kind.sort_by_cached_key(|origin| entries(origin.variable).count());
        }
        let range = |origin: &Origin| program.upper[origin.variable] - program.lower[origin.variable];
        let upper = by_bounds[0].iter().map(range).collect();
        let (bounded, origins) = (by_bounds[0].len() + by_bounds[1].len(), by_bounds.concat());
        let mut columns = Matrix::default();
        for origin in &origins {
            columns.push_line(entries(origin.variable).map(|(row, entry)| (row, origin.sign * entry)));
        }
        let objective = |costs: &Vec<f64>| {
            let own = origins.iter().map(|origin| origin.cost(costs)).collect();
            (own, costs.iter().zip(&anchors).map(|(cost, anchor)| cost * anchor).sum())
        };
        let objectives = program.costs.iter().map(objective).collect();
        (Self { sides, upper, bounded, origins, objectives }, columns)
    }

    pub fn width(&self) -> usize {
        self.origins.len()
    }
}
