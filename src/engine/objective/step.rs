//! The largest step of which some numbers are all integer multiples.

use crate::engine::tolerance::fractionality;

/// Integers up to this are held exactly, with room to spare for a difference.
pub const EXACT: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// `digits * 10^exponent`: the numbers are read as the decimals that were typed.
    Decimal { digits: i128, exponent: i32 },
    /// The numbers are small multiples of one real number, as after scaling by a third.
    Real(f64),
}

pub fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, i64::try_from(a).ok().zip(i64::try_from(b).ok()).map_or_else(|| a % b, |(a, b)| (a % b).into()));
    }
    a.abs()
}

/// `value` as digits and a power of ten, if it is within two roundings of a decimal with at most fifteen digits.
pub fn decimal(value: f64) -> Option<(i128, i32)> {
    if value.abs() <= EXACT && (value as i64) as f64 == value {
        return Some((value as i128, 0));
    }
    let text = format!("{value:.14e}");
    if (text.parse::<f64>().ok()? - value).abs() > 2.0 * f64::EPSILON * value.abs() {
        return None;
    }
    let (mantissa, exponent) = text.split_once('e')?;
    let (whole, fraction) = mantissa.trim_end_matches('0').split_once('.')?;
    Some((format!("{whole}{fraction}").parse().ok()?, exponent.parse::<i32>().ok()? - fraction.len() as i32))
}

/// `digits * 10^exponent`, written with the lower exponent `to`.
pub fn rescaled((digits, exponent): (i128, i32), to: i32) -> Option<i128> {
    if digits == 0 { Some(0) } else { digits.checked_mul(10_i128.checked_pow(u32::try_from(exponent - to).ok()?)?) }
}

/// The nearest double to `digits * 10^exponent`.
pub fn nearest(digits: i128, exponent: i32) -> f64 {
    if exponent == 0 { digits as f64 } else { format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN) }
}

impl Step {
    /// The step, and each number as a count of steps. None if the counts would add up to more than is exact.
    pub fn find(numbers: &[f64]) -> Option<(Step, Vec<f64>)> {
        let total = |found: &(Step, Vec<f64>)| found.1.iter().map(|count| count.abs()).sum::<f64>();
        let decimal = Self::find_decimal(numbers).filter(|found| total(found) <= EXACT);
        if decimal.as_ref().is_some_and(|found| total(found) <= 1e12) {
            return decimal;
        }
        Self::find_real(numbers).or(decimal)
    }

    fn find_decimal(numbers: &[f64]) -> Option<(Step, Vec<f64>)> {
        let decimals = numbers.iter().map(|&number| decimal(number)).collect::<Option<Vec<_>>>()?;
        let exponent = decimals.iter().filter(|decimal| decimal.0 != 0).map(|decimal| decimal.1).min().unwrap_or(0);
        let wholes = decimals.into_iter().map(|decimal| rescaled(decimal, exponent)).collect::<Option<Vec<_>>>()?;
        let digits = wholes.iter().fold(0, |step, &whole| if step == 1 { 1 } else { gcd(whole, step) }).max(1);
        let count = |whole: i128| if digits == 1 { whole as f64 } else { (whole / digits) as f64 };
        Some((Step::Decimal { digits, exponent }, wholes.into_iter().map(count).collect()))
    }

    fn find_real(numbers: &[f64]) -> Option<(Step, Vec<f64>)> {
        // With larger counts, any number would pass for a multiple.
        const MOST: f64 = 1e6;
        let largest = numbers.iter().fold(0.0, |most, number| number.abs().max(most));
        let fits = |number: f64, parts: f64| {
            let count = number / largest * parts;
            (number == 0.0 || count.abs() > 0.5) && fractionality(count) <= 4.0 * f64::EPSILON * count.abs()
        };
        let mut parts = 1.0;
        for &number in numbers {
            // The denominators of the continued fraction, until one makes the count integral.
            let (mut rest, mut denominators) = ((number / largest * parts).abs().fract(), [0.0, 1.0]);
            while !fits(number, parts * denominators[1]) {
                denominators = [denominators[1], rest.recip().floor() * denominators[1] + denominators[0]];
                rest = rest.recip().fract();
                if !(1.0..=MOST).contains(&(parts * denominators[1])) {
                    return None;
                }
            }
            parts *= denominators[1];
        }
        Some((Step::Real(largest / parts), numbers.iter().map(|number| (number / largest * parts).round()).collect()))
    }

    pub fn size(self) -> f64 {
        match self {
            Step::Decimal { digits, exponent } => nearest(digits, exponent),
            Step::Real(size) => size,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_read_as_typed() {
        let (step, counts) = Step::find(&[0.1 + 0.2, -0.45, 0.0, 1.5]).unwrap();
        assert_eq!((step.size(), counts), (0.15, vec![2.0, -3.0, 0.0, 10.0]));
        assert_eq!(Step::find(&[3e-8, 7.0 * 1e-8]).unwrap().1, [3.0, 7.0]);
    }

    #[test]
    fn a_common_real_factor_is_found() {
        let numbers = [6.0, -35.0, 11.0].map(|count| count * std::f64::consts::PI);
        assert_eq!(Step::find(&numbers).unwrap().1, [6.0, -35.0, 11.0]);
    }

    #[test]
    fn unrelated_reals_have_no_step() {
        assert_eq!(Step::find(&[2_f64.sqrt(), 3_f64.sqrt(), 5_f64.sqrt()]), None);
        assert_eq!(Step::find(&[1e200, 1e-200]), None);
    }
}
