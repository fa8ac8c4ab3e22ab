//! What the other objectives and the rows are worth at one plan.

use std::ffi::c_int;

use super::call;
use super::codes::CPT_PROVEN;
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::Handle;
use crate::capi::pointer::{array, fill, put, require};
use crate::capi::session::solution_from;
use crate::sensitivity::Side;

/// The side of a plan on which the first objective is better, and the others are worse.
pub const CPT_LOOSER: c_int = 0;
/// The side of a plan on which the first objective is worse, and the others are better.
pub const CPT_TIGHTER: c_int = 1;
/// A rate is the slope of a segment, and not the average over a jump to the next plan.
pub const CPT_MARGINAL: c_int = 16;

fn side_from(code: c_int) -> Result<Side> {
    match code {
        CPT_LOOSER => Ok(Side::Looser),
        CPT_TIGHTER => Ok(Side::Tighter),
        _ => Err(Kind::Argument.because(format!("side must be CPT_LOOSER or CPT_TIGHTER, not {code}"))),
    }
}

/// What a unit of the second objective is worth, in units of the first, on one side of the point (`first`, `second`)
/// of a front of two objectives. At a corner the two sides differ. The flags are CPT_MARGINAL and CPT_PROVEN.
/// CPT_ERROR_NO_RESULT where the front ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getRate(
    solver: *const Handle,
    first: f64,
    second: f64,
    side: c_int,
    price: *mut f64,
    flags: *mut c_int,
) -> c_int {
    call(solver, |session| {
        require(price).and(require(flags))?;
        let rate = session.rate(&[first, second], side_from(side)?)?;
        put(price, rate.price)?;
        put(flags, (c_int::from(rate.proven) * CPT_PROVEN) | (c_int::from(rate.marginal) * CPT_MARGINAL))
    })
}

/// The duals at a plan, which `solution` gives as a value for each column. It solves the LP that is left with the
/// integer columns fixed, and with every objective but the first held a millionth looser or tighter than in the plan.
/// `duals` gets, for each row, the change in the first objective for each unit that the row's bounds rise. `rates` gets,
/// for each objective, what a unit of it is worth in the first. `excess` is by how much the plan is worse than these
/// duals allow: next to 0, unless they belong to a better plan. It heeds the option "time_limit", and Cpt_cancel.
/// CPT_ERROR_NO_RESULT if the LP has no solution, as on the tighter side of an isolated point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getDuals(
    solver: *const Handle,
    solution: *const f64,
    side: c_int,
    duals: *mut f64,
    rates: *mut f64,
    excess: *mut f64,
) -> c_int {
    call(solver, |session| {
        session.front_that_fits()?;
        require(rates).and(require(excess))?;
        let solution = solution_from(array(solution, session.columns(), "solution")?)?;
        let found = session.duals(&solution, side_from(side)?)?;
        fill(duals, found.rows)?;
        fill(rates, found.rates).and(put(excess, found.excess))
    })
}
