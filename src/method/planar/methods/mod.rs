//! One file for each method.

mod bisection;
mod chebyshev;
mod epsilon;
pub mod one_outcome;
pub mod plain;
pub mod spread;
mod supported;
pub mod triangles;
pub mod within_gap;

use super::strategy::Strategy;
use crate::method::plan::Plan;
use crate::method::run::RunState;
use crate::model::Method;

/// For a plan that works through regions.
pub fn strategy(run: &RunState) -> &'static dyn Strategy {
    match run.settings.method {
        Method::Supported => &supported::Supported,
        Method::Bisection => &bisection::Bisection,
        _ if run.plan == Plan::Approximation => &spread::Spread,
        Method::Chebyshev => &chebyshev::Chebyshev,
        Method::Epsilon => &epsilon::Epsilon,
        _ => &triangles::Triangles,
    }
}
