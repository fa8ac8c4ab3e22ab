//! Sums with no rounding. Each double stands for its shortest decimal, which is what a file has: 0.1 is one tenth.

use num_bigint::{BigInt, Sign};

/// Products of two integers below this, and sums of a billion such, fit in an `i128`.
const SMALL: f64 = 1e14;

fn small_integer(value: f64) -> Option<i128> {
    (value.fract() == 0.0 && value.abs() < SMALL).then_some(value as i128)
}

/// `digits` times ten to the `power`.
#[derive(Clone, Default)]
struct Decimal {
    digits: BigInt,
    power: i32,
}

impl Decimal {
    /// `value` must be finite.
    fn new(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').expect("a finite number has an exponent");
        let places = mantissa.split_once('.').map_or(0, |parts| parts.1.len() as i32);
        let digits: i64 = mantissa.replace('.', "").parse().expect("a mantissa has at most 17 digits");
        Self { digits: digits.into(), power: exponent.parse::<i32>().expect("an exponent is whole") - places }
    }

    /// Applies `operation` to the digits of both, once they have the same power.
    fn combine(self, other: Self, operation: fn(BigInt, BigInt) -> BigInt) -> Self {
        let power = self.power.min(other.power);
        let aligned = |number: Self| number.digits * BigInt::from(10).pow(number.power.abs_diff(power));
        Self { digits: operation(aligned(self), aligned(other)), power }
    }

    fn plus(self, other: Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    fn nearest(&self) -> f64 {
        format!("{}e{}", self.digits, self.power).parse().expect("digits and a power are a number")
    }
}

/// The greatest common divisor, with either sign.
pub fn euclid(mut a: BigInt, mut b: BigInt) -> BigInt {
    while b.sign() != Sign::NoSign {
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a
}

/// The greatest common divisor of decimals: the largest number of which all `values` are integer multiples.
pub fn common_divisor(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(Decimal::default(), |divisor, value| divisor.combine(Decimal::new(value), euclid)).nearest().abs()
}

/// A sum of products.
#[derive(Clone, Default)]
pub struct Sum {
    integer: i128,
    /// The sum of the products that are not of small integers, if there are any.
    rest: Option<Decimal>,
    /// The sum of the products' magnitudes, which is the scale of any rounding that went into them.
    pub size: f64,
}

impl Sum {
    pub fn add(&mut self, factor: f64, value: f64) {
        self.size += (factor * value).abs();
        match (small_integer(factor), small_integer(value)) {
            (Some(factor), Some(value)) => self.integer += factor * value,
            _ if factor == 0.0 || value == 0.0 => {}
            _ => {
                let (factor, value) = (Decimal::new(factor), Decimal::new(value));
                let product = Decimal { digits: factor.digits * value.digits, power: factor.power + value.power };
                self.rest = Some(self.rest.take().unwrap_or_default().plus(product));
            }
        }
    }

    /// Whether all terms are integers that doubles add with no rounding.
    pub fn is_integral(&self) -> bool {
        self.rest.is_none() && self.size < 2f64.powi(53)
    }

    /// The sum minus `value`, exact except for one last rounding, which keeps its sign.
    pub fn minus(&self, value: f64) -> f64 {
        match (&self.rest, small_integer(value)) {
            _ if value.is_infinite() => -value,
            (None, Some(value)) => (self.integer - value) as f64,
            (rest, _) => {
                let integer = Decimal { digits: self.integer.into(), power: 0 };
                rest.clone().unwrap_or_default().plus(integer).plus(Decimal::new(-value)).nearest()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_add_as_they_are_written() {
        let mut sum = Sum::default();
        sum.add(0.1, 1.0);
        sum.add(0.1, 2.0);
        assert_eq!(sum.minus(0.3), 0.0);
        sum.add(1e30, 1.0);
        assert_eq!(sum.minus(1e30), 0.3);
        assert_eq!(common_divisor([-0.75, 1.2, 300.0].into_iter()), 0.15);
    }
}
