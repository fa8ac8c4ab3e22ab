//! Messages that say why a start is not feasible.

use crate::engine::{CONTINUOUS_ERROR, Problem};
use crate::front::{Solution, Start};
use crate::model::Model;

fn called(kind: &str, name: &str, index: usize) -> String {
    if name.is_empty() { format!("{kind} {index}") } else { format!("{kind} '{name}'") }
}

/// Rounded to 12 digits, which hides the rounding error of a sum.
fn shown(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}

/// Why `start` is not even an assignment of this model's columns.
pub fn malformed(model: &Model, start: &Start) -> Option<String> {
    let mut is_given = vec![false; model.columns.len()];
    start.values.iter().find_map(|&(index, value)| {
        let Some(column) = model.columns.get(index) else { return Some(format!("the model has no column {index}")) };
        if std::mem::replace(&mut is_given[index], true) {
            return Some(format!("{} is given twice", called("column", &column.name, index)));
        }
        (!value.is_finite()).then(|| format!("{} is {value}", called("column", &column.name, index)))
    })
}

/// For a solution that failed [`Problem::check`]: the first column or row that it breaks.
pub fn first_violation(problem: &Problem, solution: &Solution) -> String {
    let model = problem.model;
    let outside = |value: f64, [lower, upper]: [f64; 2], slack: f64, stated: [f64; 2]| {
        let passed = [(value < lower - slack, "under", stated[0]), (value > upper + slack, "over", stated[1])];
        let (_, side, limit) = passed.into_iter().find(|side| side.0)?;
        Some(format!("is {}, {side} its limit of {limit}", shown(value)))
    };
    let mut sums = vec![(0.0, 0.0); model.rows.len()];
    for ((index, column), value) in model.columns.iter().enumerate().zip(solution.to_dense(model.columns.len())) {
        let fraction = (column.integer && value.fract() != 0.0).then(|| format!("is {value}, not a whole number"));
        let beyond = outside(value, problem.bounds(index), CONTINUOUS_ERROR, [column.lower, column.upper]);
        if let Some(fault) = beyond.or(fraction) {
            return format!("{} {fault}", called("column", &column.name, index));
        }
        for &(row, coefficient) in &column.entries {
            sums[row] = (sums[row].0 + coefficient * value, sums[row].1 + (coefficient * value).abs());
        }
    }
    // A clearly violated row says more than an earlier one that is violated only by rounded digits.
    let broken = [1e-6, 0.0].into_iter().find_map(|share| {
        model.rows.iter().zip(&sums).enumerate().find_map(|(index, (row, &(sum, size)))| {
            let fault = outside(sum, problem.reading.sides[index], share * size, [row.lower, row.upper])?;
            Some(format!("{} {fault}", called("row", &row.name, index)))
        })
    });
    let otherwise = if problem.lazy.is_some() { "it breaks a lazy row" } else { "its values are too large to check" };
    broken.unwrap_or_else(|| otherwise.into())
}
