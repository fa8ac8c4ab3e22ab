//! Undoes the reductions, last first.

use crate::lp::tolerance::presolve::{CANCELLED, DUST};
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
    /// The number of original columns.
    pub width: usize,
    /// The original column and the unit of each one that is left.
    pub origins: Vec<Entry>,
    pub steps: Vec<(usize, Step)>,
    /// One line for each step.
    pub rows: Matrix,
}

fn clamp(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    value.max(lower).min(upper)
}

/// Moves `value` into `bounds`, and onto one of them or zero if it is within `noise` of that. Otherwise a penalty on the
/// column would magnify the noise. Returns the value and the noise that it still has.
fn settle(value: f64, bounds: [f64; 2], noise: f64) -> [f64; 2] {
    let value = clamp(value, bounds);
    let near = [bounds[0], bounds[1], clamp(0.0, bounds)].into_iter().find(|at| (value - at).abs() <= noise);
    near.map_or([value, noise], |at| [at, 0.0])
}

impl Postsolve {
    pub fn push(&mut self, column: usize, step: Step, row: impl IntoIterator<Item = Entry>) {
        self.steps.push((column, step));
        self.rows.push_line(row);
    }

    /// The original columns' values, from those of the reduced program, which has these bounds.
    pub fn original_point(&self, point: &[f64], [lower, upper]: [&[f64]; 2]) -> Vec<f64> {
        let mut values = vec![[0.0; 2]; self.width];
        for (j, (&value, &(origin, unit))) in point.iter().zip(&self.origins).enumerate() {
            let settled = settle(value, [lower[j], upper[j]], DUST * (1.0 + value.abs()));
            values[origin as usize] = settled.map(|number| number * unit);
        }
        self.undo_steps(&mut values);
        values.iter().map(|value| value[0]).collect()
    }

    /// Each value comes with an estimate of its noise, which is passed on to those computed from it. So a difference that
    /// should be zero becomes zero before a large coefficient multiplies it.
    fn undo_steps(&self, values: &mut [[f64; 2]]) {
        for (index, &(column, step)) in self.steps.iter().enumerate().rev() {
            values[column] = match step {
                Step::Fixed(value) => [value, CANCELLED * value.abs()],
                Step::Row { entry, sides, bounds } => {
                    let (mut rest, mut noise) = (0.0, 0.0);
                    for &(j, other) in self.rows.line(index) {
                        let [value, own] = values[j as usize];
                        rest += other * value;
                        noise += other.abs() * (own + CANCELLED * value.abs());
                    }
                    let [a, b] = sides.map(|side| (side - rest) / entry);
                    let value = clamp(clamp(values[column][0], bounds), [a.min(b), a.max(b)]);
                    settle(value, bounds, noise / entry.abs())
                }
                Step::Merged { kept, ratio, bounds } => {
                    let ([sum, noise], rest) = (values[kept], clamp(0.0, bounds[0]));
                    let noise = noise + CANCELLED * sum.abs();
                    values[kept] = settle(sum - ratio * rest, bounds[1], noise);
                    settle((sum - values[kept][0]) / ratio, bounds[0], noise / ratio.abs())
                }
            };
        }
    }
}
