//! Scales for rows and columns. They are powers of two, so scaling rounds nothing.

use crate::engine::native::mip::Mip;
use crate::engine::tolerance::WIDEST_TRUSTED_RATIO;
use crate::lp::{Entry, power_of_two};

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

/// Scales for the columns, 1 for the integer ones, and for the objectives and then the constraints.
pub fn scales(mip: &Mip) -> (Vec<f64>, Vec<f64>) {
    let (width, integers) = (mip.width(), mip.integers);
    let objectives = Vec::from_iter((0..mip.objective_count()).map(|k| Vec::from_iter(mip.objective_entries(k))));
    let lines = || mip.rows.iter().map(|row| &row.entries[..]);
    let scale_rows = |columns: &[f64]| {
        let sizes = |line: &[Entry]| balance(line.iter().map(|&(j, entry)| entry.abs() * columns[j as usize]));
        objectives.iter().map(|costs| &costs[..]).chain(lines()).map(sizes).collect::<Vec<_>>()
    };
    let mut column_scale = vec![1.0; width];
    let mut row_scale = scale_rows(&column_scale);
    if integers < width {
        for _ in 0..3 {
            let mut sizes = vec![(f64::INFINITY, 0.0_f64); width];
            for (line, scale) in lines().zip(&row_scale[objectives.len()..]) {
                for &(j, entry) in line {
                    let ((least, most), size) = (sizes[j as usize], entry.abs() * scale);
                    sizes[j as usize] = (least.min(size), most.max(size));
                }
            }
            for (scale, (least, most)) in column_scale.iter_mut().zip(sizes).skip(integers) {
                // Far larger scales would let the tolerance on a bound hide real amounts.
                *scale = power_of_two(1.0 / (least * most).sqrt()).clamp(1.0 / 1024.0, 1024.0);
            }
            row_scale = scale_rows(&column_scale);
        }
        if magnify_penalised_columns(&objectives, integers, &mut column_scale) {
            row_scale = scale_rows(&column_scale);
        }
    }
    (column_scale, row_scale)
}

/// The tolerance on a bound, times a penalty, would be far more than an ordinary cost. Such a column is measured in smaller
/// units, which shares the wide ratio out between the objective and its rows. True if there was any.
fn magnify_penalised_columns(objectives: &[Vec<Entry>], integers: usize, column_scale: &mut [f64]) -> bool {
    let mut has_changed = false;
    for costs in objectives {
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
