//! Between doubles and the exact numbers of a certificate.

use dashu_int::IBig;
use dashu_ratio::RBig;

/// Integers up to this size are exact as doubles, and so are sums of a few.
pub const EXACT: f64 = 1e15;

/// The shortest decimal that reads back as this finite number, which is what a model file has: 0.1 is one tenth.
pub fn decimal(value: f64) -> RBig {
    if value.fract() == 0.0 && value.abs() < EXACT {
        return RBig::from(value as i64);
    }
    counterpoint_checker::number(&format!("{value:e}")).expect("a finite number prints as a decimal")
}

/// The integer that a finite double with no fraction holds.
pub fn integer(value: f64) -> IBig {
    RBig::try_from(value).expect("the number is finite").trunc()
}

pub fn nearest(value: &RBig) -> f64 {
    value.to_f64().value()
}
