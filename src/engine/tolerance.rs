//! The engine's tolerances, each with its reason. Those of the simplex are in `lp/tolerance.rs`, and what counts as a
//! better outcome is in `front/resolution.rs`.

/// How far a row, or the bound of an integer column, may be passed. It is what HiGHS and SCIP allow, so a model that they
/// solve with rounded coefficients is solved here. `reading.rs` says how it is applied.
pub const FEASIBILITY: f64 = 1e-6;
/// A row of small coefficients is allowed only this share of the largest, so that its scale does not decide what it means.
pub const FEASIBILITY_SHARE: f64 = 1e-5;
/// A row with a continuous column may be missed by this share of its terms as well, which is what printing 12 digits leaves.
pub const PRINTING_ERROR: f64 = 1e-11;
/// What presolve's arithmetic may do to a continuous column's value, as a share of its size or of 1. It is far inside
/// `CONTINUOUS_ERROR`, so what presolve lets pass, the final check does too.
pub const PRESOLVE_ERROR: f64 = 5e-11;

/// A value this near to an integer is tried as that number before any branch, and an implied bound is rounded to it.
pub const INTEGRALITY: f64 = 1e-6;
/// The share of a step by which a bound on an integral objective is lowered, where rows may give way.
pub const STEP_MARGIN: f64 = 1e-4;
/// The error of a value from the simplex, as a share of its size or of 1. No continuous column is known any better.
pub const CONTINUOUS_ERROR: f64 = 1e-9;
/// A smaller reduced cost is within the simplex's own tolerance of zero, and fixes nothing.
pub const LEAST_REDUCED_COST: f64 = 1e-8;
/// The least gap between a node's bound and its cutoff. A column can move `gap / reduced cost`, which must stay large where
/// both are exactly zero.
pub const LEAST_GAP: f64 = 1e-16;
/// How far a scaled relaxation's value may fall short of a tie, since its point may pass the rows by the simplex's tolerance.
/// It only says when to look closer, and no proof rests on it.
pub const SHORTFALL: f64 = 4e-9;
/// A finer implied step, as a share of a typical cost, is not well clear of what the simplex lets pass beside a big M.
pub const LEAST_IMPLIED_STEP: f64 = 1e-4;
/// What a listed point may pass a bound by: shares of what all moves can add to the row, and of its value. They cover the
/// listing's own sums, and only admit more points to the check.
pub const LISTING_ERROR: [f64; 2] = [1e-6, 1e-8];
/// What is left of a zero after some dozens of pivots. A tableau entry or a share that is no larger counts as zero.
pub const PIVOT_NOISE: f64 = 1e-11;
/// The last three digits of a double, which a chain of operations leaves in doubt.
pub const ARITHMETIC_NOISE: f64 = 1e-13;
/// The error of a sum of products, as a share of the size of its terms.
pub const SUM_ROUNDING: f64 = 1e-14;
/// The error of a few products, as a share of their size.
pub const PRODUCT_ROUNDING: f64 = 1e-15;
/// A derived bound beyond this would do the simplex more harm than good.
pub const LARGEST_DERIVED_BOUND: f64 = 1e9;
/// The widest ratio of coefficients that a simplex's tolerances can serve in one row. Cbc's proofs rest on those.
pub const WIDEST_TRUSTED_RATIO: f64 = 1e6;
/// The widest ratio between two coefficients of a cut, and between the multipliers that lead to it. Errors grow by as much.
pub const WIDEST_CUT_RATIO: f64 = 1e5;
/// A cut that misses the point by less is not worth a row, and may miss it through rounding alone.
pub const LEAST_CUT_DEPTH: f64 = 1e-4;

/// The distance to the nearest integer.
#[inline(always)]
pub fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// The `tolerance` of a row whose largest number has this size.
pub fn row_tolerance(tolerance: f64, largest: f64) -> f64 {
    if largest > 0.0 { tolerance.min(FEASIBILITY_SHARE * largest) } else { tolerance }
}
