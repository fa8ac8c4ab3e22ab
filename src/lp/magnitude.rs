//! Orders of magnitude.

/// The power of two that is nearest to `value`, or 1 if there is none.
pub fn power_of_two(value: f64) -> f64 {
    if value.is_normal() { f64::from_bits((value * std::f64::consts::SQRT_2).to_bits() & (0x7FF << 52)) } else { 1.0 }
}

/// The median of the sizes that are neither zero nor infinite.
pub fn typical_size(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut sizes = Vec::from_iter(values.filter(|value| value.is_normal()).map(f64::abs));
    let middle = sizes.len().checked_sub(1)? / 2;
    Some(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The larger number, or `b` if either is NaN. Unlike `f64::max`, that is one instruction.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
