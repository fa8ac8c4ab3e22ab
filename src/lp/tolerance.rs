//! Every tolerance of the simplex methods. They assume a program scaled so that its entries and costs are near 1.

/// How far a value may pass a bound of magnitude 1 or less.
pub const FEASIBILITY: f64 = 1e-9;
/// The share of its own size that a sum may be off by. It widens `FEASIBILITY` for large values.
pub const RELATIVE: f64 = 1e-12;
/// A reduced cost of the wrong sign and at most this size counts as zero.
pub const OPTIMALITY: f64 = 1e-9;
/// A violation or a step this small counts as none, well inside the two tolerances above.
pub const NEGLIGIBLE: f64 = 1e-10;
/// A violation of this share that can be neither repaired nor proven is let pass, which only relaxes the program.
pub const SLIGHT: f64 = 1e-6;
/// The safety margins of a dual bound may leave it this far below an optimal vertex, as a share of the cost's terms.
pub const CONFIRMED: f64 = 1e-8;
/// The size of a perturbation of a cost or a bound: far above the tolerances, and below most real differences.
pub const PERTURBATION: f64 = 1e-6;
/// The share by which the cost must rise before a proof that has failed is tried again.
pub const PROGRESS: f64 = 1e-4;

// Factors and pivots.

/// A smaller result of an elimination is rounding noise, and is dropped to keep vectors sparse.
pub const DROP: f64 = 1e-14;
/// The same for a sum of products of such results, or as a share of its terms.
pub const CANCELLED: f64 = 1e-13;
/// A column with no larger entry left depends on the others.
pub const SINGULAR: f64 = 1e-11;
/// The same for the first basis of a crossover, whose columns are often dependent but for rounding.
pub const INDEPENDENT: f64 = 1e-3;
/// A pivot of a factorisation is at least this share of the largest in its column, which limits growth.
pub const PIVOT_THRESHOLD: f64 = 0.1;
/// What a dense row's entries count for in that test. A pivot there would make another row dense, so it is put off.
pub const DENSE_ROW_SHARE: f64 = 0.01;
/// A pivot towards given statuses is at least this share of the largest in its column; else they are factored afresh.
pub const EXCHANGE_THRESHOLD: f64 = 1e-3;
/// Smaller entries are never pivots of the sparse simplex.
pub const LEAST_PIVOT: f64 = 1e-9;
/// Nor are these of a crossover, which has no way back from a bad one.
pub const PUSH_PIVOT: f64 = 1e-6;
/// A pivot that is computed in two ways may differ by this share, before updated factors are rebuilt.
pub const UPDATE_AGREEMENT: f64 = 1e-8;
/// The same for fresh factors, where there is nothing better to be had.
pub const FRESH_AGREEMENT: f64 = 1e-3;
/// An update whose column has an entry this many times its pivot passes errors on to later bases, so it is not kept.
pub const MOST_UPDATE_GROWTH: f64 = 1e5;
/// Updated values are recomputed once they have moved this far in all, since their errors then near `FEASIBILITY`.
pub const MOST_DRIFT: f64 = 1e4;
/// A flip across a wider range would leave errors above `FEASIBILITY` in the values.
pub const WIDEST_FLIP: f64 = 1e7;
/// Edge weights stay within these, so that errors in their updates cannot make a score vanish or overflow.
pub const WEIGHTS: [f64; 2] = [1e-4, 1e30];

/// For bounds that hold whatever the factors' errors.
pub mod proof {
    /// Covers the rounding of a product and of a compensated or short sum.
    pub const ROUNDING: f64 = 8.0 * f64::EPSILON;
    /// A variable with no bound is assumed to move at most this many times its own size along a cancelled slope.
    pub const NEAR: f64 = 10.0;
    /// Along a slope that is noise in the duals, it may move this many times the largest value of any variable.
    pub const FAR: f64 = 1e3;
    /// For those two rules, a continuous variable's bound counts as none if it is this many times its own size away.
    pub const IDLE: f64 = 1e5;
    /// A reduced cost up to this share of the largest terms that gave the duals is noise.
    pub const DUAL_NOISE: f64 = 4.0 * ROUNDING;
    /// So is one of a proof of infeasibility, up to this many times the largest that a basic column has in place of zero.
    pub const RESIDUAL_GROWTH: f64 = 100.0;
    /// Slight slopes are followed if they could lower the cost by this share of its terms.
    pub const LEAST_GAIN: f64 = 1e-12;
    /// They are also followed away from a value of this size, which is most likely a bound that stands for infinity.
    pub const FAR_OUT: f64 = 1e7;
    /// An edge is level if the cost changes along it by less than this share of its terms.
    pub const LEAST_DESCENT: f64 = 1e-14;
}

/// For the parametric simplex. No proof rests on them.
pub mod parametric {
    /// A smaller reduced cost, as a share of a typical cost, is noise.
    pub const LEVEL: f64 = 1e-11;
    /// Breakpoints that differ by less than this share are one.
    pub const TIE: f64 = 1e-13;
    /// Edges whose slopes differ by less than this share are one.
    pub const COLLINEAR: f64 = 1e-10;
    /// An edge is proven for a slope that is less than its own by this share.
    pub const SHORT_OF_BREAKPOINT: f64 = 1e-11;
}

/// For presolve, which works on the program as given, so the first two are shares of the terms in question.
pub mod presolve {
    /// A smaller sum is the rounding of its terms, and counts as zero.
    pub const CANCELLED: f64 = 4e-15;
    /// Bounds that cross by no more than this are taken to meet.
    pub const ROUNDING: f64 = 1e-12;
    /// The noise in a solver's value, as a share of its size or of 1 in the scaled program.
    pub const DUST: f64 = 1e-13;
}

/// For the dense tableau, which is never refactored.
pub mod tableau {
    /// Smaller entries are taken for rounding noise. What they could do is counted as error.
    pub const NOISE: f64 = 1e-11;
    /// Smaller entries are never pivots.
    pub const LEAST_PIVOT: f64 = 1e-6;
    /// How far the ratio test lets a reduced cost go below zero for the sake of a larger pivot.
    pub const HARRIS: f64 = 4e-12;
    /// A pivot that is only for tidiness must be this large, so that it adds no error.
    pub const SAFE_PIVOT: f64 = 1e-3;
    /// Added to each edge weight, which is zero for a row that no column can move.
    pub const LEAST_WEIGHT: f64 = 1e-3;
    /// Larger entries of the basis inverse would leave more than `CANCELLED` where they cancel.
    pub const MOST_INVERSE_ENTRY: f64 = 1e3;
    /// A bound that is further below the cost than this share shows that the errors have grown too large.
    pub const LOOSE: f64 = 1e-6;
    /// It is still of use if it gives away no more than this share of the gap to the cutoff.
    pub const LOOSE_SHARE: f64 = 0.01;
    /// Dual steps that are tried along a row with no pivot. Longer ones would magnify `NOISE` past the tolerances.
    pub const LONG_STEPS: [f64; 2] = [1e3, 1e5];
}
