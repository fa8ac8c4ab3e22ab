//! Implied bound cuts: the bounds that probing a binary column gives a non-binary one, written as a row.

use super::round::{Round, Separator, VariableBound};
use crate::engine::native::domain::Signed;
use crate::engine::objective::Limits;
use crate::engine::tolerance::LEAST_CUT_DEPTH;

pub struct ImpliedBounds;

impl Separator for ImpliedBounds {
    fn name(&self) -> &'static str {
        "implied-bounds"
    }

    fn separate(&self, round: &mut Round) {
        if (0..round.mip.width()).all(|j| round.mip.is_binary(j)) {
            return;
        }
        for binary in round.fractional_binaries.clone() {
            if round.is_spent() {
                return;
            }
            let [Some(at_zero), Some(at_one)] =
                [true, false].map(|is_negated| round.implied_by(Signed::new(binary, is_negated)))
            else {
                continue;
            };
            round.work += 30 * (at_zero.len() + at_one.len()) as u64;
            for signed in at_zero.iter().chain(&*at_one).map(|bound| bound.signed) {
                let (j, sign) = (signed.column(), if signed.is_negated() { -1.0 } else { 1.0 });
                let variable = round.variables[j];
                let [constant, other] = [&at_zero, &at_one].map(|implied| {
                    match implied.binary_search_by_key(&signed, |bound| bound.signed) {
                        Ok(at) => implied[at].least,
                        Err(_) => sign * if signed.is_negated() { variable.upper } else { variable.lower },
                    }
                });
                let bound = VariableBound { integer: binary as u32, slope: other - constant, constant };
                if round.mip.is_binary(j) || !bound.slope.is_finite() {
                    continue;
                } else if !variable.is_integer {
                    round.note_variable_bound(signed, bound);
                }
                if round.value_of(bound) - sign * variable.value > LEAST_CUT_DEPTH * bound.slope.abs() {
                    round.offer(&[(binary as u32, bound.slope), (j as u32, -sign)], -constant, Limits::NONE);
                }
            }
        }
    }
}
