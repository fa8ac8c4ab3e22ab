//! Four numbers that the compiler keeps in one vector register.

use std::ops::{Add, Div, Mul, Sub};

use crate::lp::larger;

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
pub struct Lane(pub [f64; 4]);

impl Lane {
    pub const WIDTH: usize = 4;
    pub const ZERO: Lane = Lane([0.0; 4]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Lane([value; 4])
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self.0, other.0);
        Lane([combine(a[0], b[0]), combine(a[1], b[1]), combine(a[2], b[2]), combine(a[3], b[3])])
    }

    /// Unlike `f64::max`, one instruction. Gives `other` where either is NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    /// `self` where `a > b`, and zero elsewhere.
    #[inline(always)]
    pub fn where_greater(self, a: Self, b: Self) -> Self {
        let mask = a.zip(b, |a, b| f64::from_bits(u64::from(a > b).wrapping_neg()));
        self.zip(mask, |value, mask| f64::from_bits(value.to_bits() & mask.to_bits()))
    }

    /// Bit `k` is set where entry `k` is greater than the other's.
    #[inline(always)]
    pub fn greater_bits(self, other: Self) -> u32 {
        (0..4).fold(0, |bits, k| bits | u32::from(self.0[k] > other.0[k]) << k)
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        (self.0[0] + self.0[2]) + (self.0[1] + self.0[3])
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        larger(larger(self.0[0], self.0[2]), larger(self.0[1], self.0[3]))
    }

    #[inline(always)]
    pub fn get(line: &[Lane], index: usize) -> f64 {
        // SAFETY: lanes are four numbers each, with no padding. One flat index saves three instructions in every gather.
        let numbers = unsafe { std::slice::from_raw_parts(line.as_ptr().cast::<f64>(), Self::WIDTH * line.len()) };
        numbers[index]
    }

    #[inline(always)]
    pub fn at(line: &mut [Lane], index: usize) -> &mut f64 {
        &mut line[index / 4].0[index % 4]
    }
}

/// Runs `work`, which must be inlined with all its hot loops, on the best instructions that the processor has for lanes.
/// Under assertions there is only the plain copy, since the second would double the time to compile an edit.
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(all(target_arch = "x86_64", not(debug_assertions)))]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        #[inline(never)]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has these features, which are all that the function needs beyond safe code.
        return unsafe { wide(work) };
    }
    work()
}

macro_rules! operators {
    ($($name:ident $method:ident $symbol:tt),*) => {$(
        impl $name for Lane {
            type Output = Lane;

            #[inline(always)]
            fn $method(self, other: Lane) -> Lane {
                self.zip(other, |a, b| a $symbol b)
            }
        }
    )*};
}
operators!(Add add +, Sub sub -, Mul mul *, Div div /);
