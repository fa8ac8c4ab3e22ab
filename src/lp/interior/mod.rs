//! A primal-dual interior point method (Mehrotra, 1992), with multiple centrality correctors (Gondzio, 1996).

mod bound;
mod columns;
mod iterate;
mod ldl;
mod newton;
mod path;
mod projection;
mod standard;
mod start;
mod vectors;

use super::Program;
use columns::Columns;
pub use iterate::KeptIterate;
use newton::Analysis;
pub use path::Path;
use standard::Standard;
pub use vectors::inner;

/// What all solves of one program share, whatever their costs.
pub struct Interior {
    standard: Standard,
    columns: Columns,
    analysis: Analysis,
}

impl Interior {
    /// None if the factors would be too large to index.
    pub fn new(program: &Program) -> Option<Self> {
        let (mut standard, mut matrix) = Standard::new(program);
        let analysis = Analysis::new(&mut matrix, &mut standard.sides)?;
        Some(Self { standard, columns: Columns::new(&matrix), analysis })
    }

    /// About the work of one iteration, in the units of [`Pace`](super::Pace).
    pub fn iteration_work(&self) -> usize {
        self.analysis.factor_work + 3 * self.analysis.solve_work
    }

    /// About what one solve holds.
    pub fn bytes(&self) -> usize {
        self.analysis.factor_bytes() + 200 * self.standard.width()
    }
}
