//! Numbers to and from text, with no digit lost.

use std::fmt;

use num_bigint::BigInt;
use serde_json::ser::{CompactFormatter, Formatter};

use super::error::quoted;
use crate::model::effective_bound;

/// Integers below this, and sums of two, are exact in a double.
const EXACT_INTEGER: f64 = 1e15;

fn is_small_integer(value: f64) -> bool {
    value.abs() < EXACT_INTEGER && value as i64 as f64 == value
}

/// Prints the shortest digits that read back as the same number. Zero has no sign.
#[derive(Clone, Copy, Debug)]
pub struct Shortest(pub f64);

impl fmt::Display for Shortest {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            value if is_small_integer(value) => out.write_str(itoa::Buffer::new().format(value as i64)),
            value if (1e-5..1e17).contains(&value.abs()) => write!(out, "{value}"),
            value => write!(out, "{value:e}"),
        }
    }
}

impl Shortest {
    /// Appends the same text, several times faster. The number must be finite.
    #[inline]
    pub(super) fn append_to(self, text: &mut Vec<u8>) {
        let (value, start) = (self.0, text.len());
        if is_small_integer(value) {
            return text.extend_from_slice(itoa::Buffer::new().format(value as i64).as_bytes());
        }
        // Writing to a vector cannot fail.
        let _ = CompactFormatter.write_f64(text, value);
        // The two printers differ in large exponents, and where a short binary fraction lies halfway between two
        // decimals of 16 or 17 digits.
        let may_tie = || {
            let scaled = (value - value as i64 as f64) * f64::from(1 << 30);
            text.len() - start >= 16 && scaled as i64 as f64 == scaled
        };
        if value.abs() >= EXACT_INTEGER || may_tie() {
            text.truncate(start);
            text.extend(self.to_string().bytes());
        }
    }
}

/// A bound as model files have it: every solver takes 1e30 for infinite.
pub(super) fn written_bound(bound: f64) -> Shortest {
    Shortest(effective_bound(bound).clamp(-1e30, 1e30))
}

/// Any number but NaN. Fortran's `1D3` is one.
#[inline]
pub(super) fn parse(text: &str) -> Result<f64, String> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if (1..16).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) {
        let whole = digits.iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        return Ok(if digits.len() < text.len() { -whole } else { whole } as f64);
    }
    match text.parse::<f64>().or_else(|_| text.replacen(['d', 'D'], "e", 1).parse()) {
        Ok(value) if !value.is_nan() => Ok(value),
        _ => Err(why_not(text)),
    }
}

/// The length of the digits and exponent that `text` begins with, or 0. Commas count, so that `parse` can name them.
#[inline]
pub(super) fn length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let run = |from: usize| {
        from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit() || b".,".contains(byte)).count()
    };
    let length = match bytes {
        [b'0'..=b'9' | b'.', ..] | [b',', b'0'..=b'9', ..] => run(0),
        _ => return 0,
    };
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => run(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => run(length + 2),
        _ => length,
    }
}

/// A number that may not be infinite either.
#[inline]
pub(super) fn parse_finite(text: &str) -> Result<f64, String> {
    let value = parse(text)?;
    if value.is_finite() { Ok(value) } else { Err(format!("{} is infinite, which only a bound may be", quoted(text))) }
}

#[cold]
pub(super) fn why_not(text: &str) -> String {
    if text.parse().is_ok_and(f64::is_nan) {
        "NaN is not allowed in a model".into()
    } else if text.contains(',') && text.replace([',', '.'], "").parse::<f64>().is_ok() {
        format!("{} has a decimal comma or a thousands separator: write a decimal point, and no commas", quoted(text))
    } else {
        format!("expected a number, not {}", quoted(text))
    }
}

/// Digits and a power of ten, unless there are so many that no double could need them.
fn decimal(text: &str) -> Option<(BigInt, i32)> {
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent =
        exponent.parse::<i32>().ok().filter(|exponent| (-800..800).contains(exponent) && text.len() < 800)?;
    Some((format!("{whole}{fraction}").parse().ok()?, exponent - fraction.len() as i32))
}

/// The exact sum of two decimal numbers.
fn decimal_sum(left: &str, right: &str) -> Option<String> {
    let (left, right) = (decimal(left)?, decimal(right)?);
    let exponent = left.1.min(right.1);
    let scaled = |(digits, power): (BigInt, i32)| digits * BigInt::from(10).pow((power - exponent) as u32);
    let sum = (scaled(left) + scaled(right)).to_string();
    let places = exponent.unsigned_abs() as usize;
    Some(match sum.trim_start_matches('-').len() {
        length if exponent < 0 && length > places => {
            let (whole, fraction) = sum.split_at(sum.len() - places);
            format!("{whole}.{fraction}")
        }
        _ => format!("{sum}e{exponent}"),
    })
}

/// `start + sign * |width|`. The sum is taken in decimal, so 0.1 and 0.2 give 0.3, and any two ends read back exactly from
/// their [`range_width`].
pub(super) fn range_end(start: f64, sign: f64, width: &str) -> f64 {
    let width = width.trim_start_matches(['+', '-']);
    let value = effective_bound(parse(width).unwrap_or(0.0));
    if value.is_infinite() {
        return sign * value;
    }
    let exact = || decimal_sum(&Shortest(sign * start).to_string(), width)?.parse::<f64>().ok();
    let whole = is_small_integer(start) && is_small_integer(value) && width.len() < 16;
    if whole { None } else { exact() }.map_or(start + sign * value, |end| sign * end)
}

/// The exact width of a range with finite ends.
pub(super) fn range_width(lower: f64, upper: f64) -> String {
    let whole = is_small_integer(lower) && is_small_integer(upper);
    let exact = || decimal_sum(&Shortest(upper).to_string(), &Shortest(-lower).to_string());
    if whole { None } else { exact() }.unwrap_or_else(|| Shortest(upper - lower).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_printer_gives_the_same_text() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let short_fraction = (random.i64(..) >> random.u32(11..64)) as f64 / 2_f64.powi(random.i32(0..40));
            let ordinary = (random.f64() - 0.5) * 10_f64.powi(random.i32(-9..19));
            let round = f64::from(random.i32(1..200)) * 10_f64.powi(random.i32(-9..19));
            let values = [f64::from_bits(random.u64(..)), short_fraction, ordinary, round];
            for value in values.into_iter().filter(|value| value.is_finite()) {
                let mut text = Vec::new();
                Shortest(value).append_to(&mut text);
                assert_eq!(String::from_utf8(text).unwrap(), Shortest(value).to_string());
            }
        }
    }
}
