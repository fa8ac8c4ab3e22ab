//! LP-based bound tightening, for integer columns that only several rows together keep finite.
//!
//! Where rounding leaves a relaxation in doubt, a tree goes on by splitting ranges, which ends only if they are finite.

use super::lp::LpRelaxation;
use crate::engine::meter::Meter;
use crate::engine::native::domain::integral_bounds;
use crate::engine::native::mip::Mip;
use crate::engine::tolerance::LARGEST_DERIVED_BOUND;
use crate::lp::Solved;

/// About a millisecond. Most columns without a bound have none to find.
const MOST_WORK: u64 = 2_000_000;

/// Gives each infinite side of an integer column the bound that `lp` puts on it. True if there was any.
pub fn tighten_infinite_bounds(mip: &mut Mip, lp: &LpRelaxation, meter: &mut Meter) -> bool {
    let (mut simplex, mut changed, until) = (None, false, meter.work + MOST_WORK);
    for j in 0..mip.integers {
        for (sign, bound) in [(1.0, &mut mip.lower[j]), (-1.0, &mut mip.upper[j])] {
            if bound.is_finite() || meter.work >= until {
                continue;
            }
            let simplex = simplex.get_or_insert_with(|| lp.simplex.clone());
            simplex.set_cost(j, sign);
            let solved = simplex.solve(f64::INFINITY, &mut meter.until(until));
            meter.work += simplex.iteration_work() as u64;
            if solved == Solved::Optimal && simplex.bound().abs() < LARGEST_DERIVED_BOUND {
                // One to spare keeps the bounds from crossing where no integer fits.
                (*bound, changed) = (sign * (integral_bounds([simplex.bound(); 2])[0] - 1.0) + 0.0, true);
            }
            simplex.set_cost(j, 0.0);
        }
    }
    changed
}
