//! The methods that find a front of two objectives, or a part of it.

pub mod bisection;
pub mod chebyshev;
pub mod epsilon;
pub mod spread;
pub mod supported;
pub mod triangles;
pub mod within_gap;
