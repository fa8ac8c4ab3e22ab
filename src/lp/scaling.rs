//! Scales a program so that its entries are near 1 and its values of an ordinary size. All scales are powers of two, which
//! round nothing.

use super::{Program, power_of_two, typical_size};

const PASSES: usize = 6;
/// The size that a typical right-hand side gets. It is well clear of the simplex's absolute tolerances.
const TYPICAL_VALUE: f64 = 16.0;
/// An entry under this share of the largest in its line says little about the line's unit.
const LEAST_SHARE: f64 = 1e-4;

/// The least and the greatest size in a line.
#[derive(Clone, Copy)]
struct Extremes([f64; 2]);

impl Extremes {
    const NONE: Self = Self([f64::INFINITY, 0.0]);

    fn with(self, size: f64) -> Self {
        let Self([least, most]) = self;
        Self([if size < least { size } else { least }, if size > most { size } else { most }])
    }

    fn geometric_mean(self) -> f64 {
        let Self([least, most]) = self;
        if most > 0.0 { (least.max(LEAST_SHARE * most) * most).sqrt() } else { 1.0 }
    }
}

/// Scales `program` by geometric means (Tomlin, 1975). Returns each variable's unit: its old value over its new one.
pub fn scale(program: &mut Program) -> Vec<f64> {
    let (width, height) = (program.width(), program.height());
    let mut units = vec![1.0; width + height];
    let (columns, rows) = units.split_at_mut(width);
    for pass in 1..=PASSES {
        let mut extremes = vec![Extremes::NONE; height];
        for (line, unit) in program.columns.lines().zip(&*columns) {
            line.iter().for_each(|&(i, entry)| extremes[i as usize] = extremes[i as usize].with(entry.abs() * unit));
        }
        rows.iter_mut().zip(extremes).for_each(|(unit, own)| *unit = power_of_two(own.geometric_mean()));
        for (line, unit) in program.columns.lines().zip(&mut *columns) {
            let own = line.iter().fold(Extremes::NONE, |own, &(i, entry)| own.with(entry.abs() / rows[i as usize]));
            *unit = power_of_two(1.0 / if pass < PASSES { own.geometric_mean() } else { own.0[1] });
        }
    }
    let common = power_of_two(typical_value(program, &units) / TYPICAL_VALUE);
    units.iter_mut().for_each(|unit| *unit *= common);
    for j in 0..width {
        program.columns.line_mut(j).iter_mut().for_each(|entry| entry.1 *= units[j] / units[width + entry.0 as usize]);
        program.costs.iter_mut().for_each(|costs| costs[j] *= units[j]);
    }
    for bounds in [&mut program.lower, &mut program.upper] {
        bounds.iter_mut().zip(&units).for_each(|(bound, unit)| *bound /= unit);
    }
    units
}

/// Judged by the amounts that variables must reach, such as demands. Other bounds count only if there are none, since they
/// often stand for infinity.
fn typical_value(program: &Program, units: &[f64]) -> f64 {
    let bounds = || program.lower.iter().zip(&program.upper).zip(units);
    let needed = bounds().map(|((lower, upper), unit)| lower.max(-upper).max(0.0) / unit);
    let allowed = bounds().flat_map(|((lower, upper), unit)| [lower / unit, upper / unit]);
    typical_size(needed).or_else(|| typical_size(allowed).filter(|&size| size < 1e6)).unwrap_or(TYPICAL_VALUE)
}
