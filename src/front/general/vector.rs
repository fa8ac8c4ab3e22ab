//! One number for each objective, without an allocation.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use crate::model::Model;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Vector {
    len: usize,
    numbers: [f64; Model::MOST_OBJECTIVES],
}

/// Whether `a <= b` in every objective. It has no early exit, which the processor could not predict.
#[inline(always)]
pub fn is_at_most(a: &[f64], b: &[f64]) -> bool {
    // The usual lengths are unrolled, since the loop would cost more than the comparisons.
    match (a, b) {
        ([a0, a1, a2], [b0, b1, b2]) => (a0 <= b0) & (a1 <= b1) & (a2 <= b2),
        ([a0, a1, a2, a3], [b0, b1, b2, b3]) => (a0 <= b0) & (a1 <= b1) & (a2 <= b2) & (a3 <= b3),
        _ => a.iter().zip(b).fold(true, |all, (a, b)| all & (a <= b)),
    }
}

/// Whether this is the corner of the box that holds everything.
pub fn is_all_infinite(corner: &[f64]) -> bool {
    corner.iter().all(|&side| side == f64::INFINITY)
}

impl Vector {
    #[inline(always)]
    pub fn from_fn(len: usize, number: impl FnMut(usize) -> f64) -> Self {
        (0..len).map(number).collect()
    }

    #[inline(always)]
    pub fn splat(len: usize, number: f64) -> Self {
        Self::from_fn(len, |_| number)
    }

    /// The corner of the box that holds everything.
    pub fn infinite(len: usize) -> Self {
        Self::splat(len, f64::INFINITY)
    }

    /// Weights on objective `k` alone.
    pub fn unit(len: usize, k: usize) -> Self {
        Self::splat(len, 0.0).with(k, 1.0)
    }

    pub fn with(mut self, k: usize, number: f64) -> Self {
        self[k] = number;
        self
    }

    #[inline(always)]
    pub fn zip(&self, other: &[f64], combine: impl Fn(f64, f64) -> f64) -> Self {
        self.iter().zip(other).map(|(&a, &b)| combine(a, b)).collect()
    }

    #[inline(always)]
    pub fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.iter_mut().for_each(|number| *number = change(*number));
        self
    }

    /// Lexicographic order.
    pub fn order(&self, other: &Self) -> Ordering {
        self[..].partial_cmp(other).unwrap_or(Ordering::Equal)
    }

    #[inline(always)]
    pub fn dot(&self, values: &[f64]) -> f64 {
        self.iter().zip(values).map(|(weight, value)| weight * value).sum()
    }

    /// The weighted sum of `values`. A value with weight 0 may be infinite.
    #[inline(always)]
    pub fn score(&self, values: &[f64]) -> f64 {
        self.iter().zip(values).map(|(&weight, value)| if weight == 0.0 { 0.0 } else { weight * value }).sum()
    }
}

impl FromIterator<f64> for Vector {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = f64>>(numbers: I) -> Self {
        let mut vector = Self::default();
        for number in numbers {
            vector.numbers[vector.len] = number;
            vector.len += 1;
        }
        vector
    }
}

impl From<&[f64]> for Vector {
    #[inline(always)]
    fn from(numbers: &[f64]) -> Self {
        numbers.iter().copied().collect()
    }
}

impl Deref for Vector {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.numbers[..self.len]
    }
}

impl DerefMut for Vector {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.numbers[..self.len]
    }
}

impl std::fmt::Debug for Vector {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self[..].fmt(out)
    }
}
