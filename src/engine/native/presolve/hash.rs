//! Hashes of rows and columns. They only find candidates, which are then compared exactly.

use std::collections::HashMap;

use foldhash::fast::FixedState;

pub type Map<K, V> = HashMap<K, V, FixedState>;

/// A folded multiplication, which depends on the order of its arguments.
#[inline(always)]
pub fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243F_6A88_85A3_08D3) * u128::from(b ^ 0x9E37_79B9_7F4A_7C15);
    product as u64 ^ (product >> 64) as u64
}

/// The bit pattern, with -0 as 0.
#[inline(always)]
pub fn bits(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

/// Hashes an index to one of 64 bits, for signatures.
#[inline(always)]
pub fn bit(index: u32) -> u64 {
    1 << (index.wrapping_mul(0x9E37_79B9) >> 26)
}
