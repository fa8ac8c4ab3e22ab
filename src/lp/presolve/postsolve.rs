//! Undoes the reductions, last first.

use crate::lp::tolerance::presolve::CANCELLED;
use crate::lp::{Entry, Matrix};

/// How a removed column gets its value. It is zero until then.
#[derive(Clone, Copy)]
pub enum Step {
    Fixed(f64),
    /// It moves as little as it can to bring a row within `sides`, and then into its own `bounds`. Its `entry` in that row
    /// is not among the stored ones.
    Row {
        entry: f64,
        sides: [f64; 2],
        bounds: [f64; 2],
    },
    /// The column `kept` stands for itself plus `ratio` times this one. The bounds are this one's, and then those of `kept`.
    Merged {
        kept: usize,
        ratio: f64,
        bounds: [[f64; 2]; 2],
    },
}

#[derive(Default)]
pub struct Postsolve {
    steps: Vec<(usize, Step)>,
    /// One line for each step.
    rows: Matrix,
}

fn clamp(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    value.max(lower).min(upper)
}

/// Moves `value` into `bounds`, and onto one of them or zero if it is within `noise` of that. Otherwise a penalty on the
/// column would magnify the noise.
pub fn settle(value: f64, bounds: [f64; 2], noise: f64) -> f64 {
    clamp([bounds[0], bounds[1], 0.0].into_iter().find(|at| (value - at).abs() <= noise).unwrap_or(value), bounds)
}

impl Postsolve {
    pub fn push(&mut self, column: usize, step: Step, row: impl IntoIterator<Item = Entry>) {
        self.steps.push((column, step));
        self.rows.push_line(row);
    }

    pub fn restore_point(&self, values: &mut [f64]) {
        for (index, &(column, step)) in self.steps.iter().enumerate().rev() {
            values[column] = match step {
                Step::Fixed(value) => value,
                Step::Row { entry, sides, bounds } => {
                    let terms = self.rows.line(index).iter().map(|&(j, other)| other * values[j as usize]);
                    let (rest, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
                    let [a, b] = sides.map(|side| (side - rest) / entry);
                    let value = clamp(clamp(values[column], bounds), [a.min(b), a.max(b)]);
                    settle(value, bounds, CANCELLED * size / entry.abs())
                }
                Step::Merged { kept, ratio, bounds } => {
                    let (sum, rest) = (values[kept], clamp(0.0, bounds[0]));
                    let noise = CANCELLED * sum.abs();
                    values[kept] = settle(sum - ratio * rest, bounds[1], noise);
                    settle((sum - values[kept]) / ratio, bounds[0], noise / ratio.abs())
                }
            };
        }
    }
}
