//! Scales for rows and columns. They are powers of two, so scaling rounds nothing.

use crate::engine::tolerance::WIDEST_TRUSTED_RATIO;
use crate::lp::{Entry, Matrix};

/// The two objectives come before it.
pub const FIRST_CONSTRAINT: usize = 2;

pub fn power_of_two(value: f64) -> f64 {
    if value.is_normal() { f64::from_bits((value * std::f64::consts::SQRT_2).to_bits() & (0x7FF << 52)) } else { 1.0 }
}

/// The least and the greatest.
pub fn extremes(sizes: impl Iterator<Item = f64>) -> (f64, f64) {
    sizes.fold((f64::INFINITY, 0.0), |(least, most), size| {
        (if size < least { size } else { least }, if size > most { size } else { most })
    })
}

/// The power of two that puts the largest size near 1, or above it if the smallest would otherwise vanish.
fn balance(sizes: impl Iterator<Item = f64>) -> f64 {
    let (least, most) = extremes(sizes);
    power_of_two(1.0 / (most / 1e5).max((least * 1e3).min(most)))
}

/// Scales for the columns, 1 for the first `integers`, and for the rows.
pub fn scales(rows: &Matrix, width: usize, integers: usize) -> (Vec<f64>, Vec<f64>) {
    let scale_rows = |columns: &[f64]| {
        let sizes = |line: &[Entry]| balance(line.iter().map(|&(j, entry)| entry.abs() * columns[j as usize]));
        rows.lines().map(sizes).collect::<Vec<_>>()
    };
    let mut column_scale = vec![1.0; width];
    let mut row_scale = scale_rows(&column_scale);
    if integers < width {
        let columns = rows.transposed(width);
        for _ in 0..3 {
            for (j, scale) in column_scale.iter_mut().enumerate().skip(integers) {
                let constraints = columns.line(j).iter().filter(|entry| entry.0 as usize >= FIRST_CONSTRAINT);
                let (least, most) = extremes(constraints.map(|&(row, entry)| entry.abs() * row_scale[row as usize]));
                // Far larger scales would let the tolerance on a bound hide real amounts.
                *scale = power_of_two(1.0 / (least * most).sqrt()).clamp(1.0 / 1024.0, 1024.0);
            }
            row_scale = scale_rows(&column_scale);
        }
        if magnify_penalised_columns(rows, integers, &mut column_scale) {
            row_scale = scale_rows(&column_scale);
        }
    }
    (column_scale, row_scale)
}

/// The tolerance on a bound, times a penalty, would be far more than an ordinary cost. Such a column is measured in smaller
/// units, which shares the wide ratio out between the objective and its rows. True if there was any.
fn magnify_penalised_columns(rows: &Matrix, integers: usize, column_scale: &mut [f64]) -> bool {
    let mut has_changed = false;
    for costs in rows.lines().take(FIRST_CONSTRAINT) {
        let mut sizes = Vec::from_iter(costs.iter().map(|&(j, cost)| cost.abs() * column_scale[j as usize]));
        let Some(rank) = sizes.len().checked_sub(1).map(|last| last / 4) else { continue };
        let ordinary = *sizes.select_nth_unstable_by(rank, f64::total_cmp).1;
        for &(j, cost) in costs.iter().filter(|entry| entry.0 as usize >= integers) {
            let ratio = cost.abs() * column_scale[j as usize] / ordinary;
            if ratio > WIDEST_TRUSTED_RATIO {
                column_scale[j as usize] /= power_of_two((1e-3 * ratio).sqrt().min(1e5));
                has_changed = true;
            }
        }
    }
    has_changed
}
