//! Plain data: outcomes, open regions and status. Public values are in the model's own sign, constants included.

pub(crate) mod general;
mod lazy_row;
mod observer;
mod planar;
mod resolution;
mod scope;
mod solution;
mod start;
mod status;
mod warm_start;

pub(crate) use planar::{Archive, Line, LowerBoundSet, OpenRegion, Piece, Point, Span};
pub(crate) use resolution::{Key, NO_LIMIT, Pair, Resolution, Resolutions, dot};

pub use lazy_row::{LazyRow, Separation};
pub use observer::{Cancel, Observer, Progress};
pub use scope::Limit;
pub(crate) use scope::Scope;
pub(crate) use solution::Derivation;
pub use solution::Solution;
pub use start::{Start, StartReport};
pub use status::Status;
pub use warm_start::{BasisStatus, WarmStart};

/// All that a run knows: the outcomes so far, and the regions of objective space still open.
///
/// Every Pareto outcome is in `outcomes`, on a segment or a face, or in an open region.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// How the run ended.
    pub status: Status,
    /// Why, where the status alone does not say.
    pub message: Option<String>,
    /// Isolated outcomes, from the best first objective to the worst.
    pub outcomes: Vec<Outcome>,
    /// Stretches of the front along which continuous columns trade one objective for the other, in the same order.
    pub segments: Vec<Segment>,
    /// Under [`Settings::faces`](crate::Settings::faces), the maximal nondominated faces between the outcomes, sorted.
    pub faces: Vec<Face>,
    /// Where outcomes may still be missing, in the same order. Empty after a single-objective solve.
    pub open_regions: Vec<Region>,
    /// The open regions' fraction of the box between the front's two ends: 0 when none is open, 1 until the ends are known.
    /// With more objectives, the fraction of regions that are open. With one, `min(|value - bound| / |value|, 1)`.
    pub gap: f64,
    /// The proven relative gap G: every Pareto outcome z has a returned point y, an outcome or on a segment or a face,
    /// that is worse by at most `G |y|` in each objective. 0 for a complete front, and no useful bound from 1 on. None while
    /// no gap is proven, and after a single-objective solve.
    pub front_gap: Option<f64>,
    /// After a single-objective solve, the proven dual bound, if it is finite.
    pub bound: Option<f64>,
    /// The work done.
    pub statistics: Statistics,
    /// What a later run can start from.
    pub warm_start: WarmStart,
    /// With three objectives or more, open regions overlap, and so do not show what a job has done. These are the worst
    /// corners of regions whose Pareto outcomes are all here. Empty once nothing is open.
    pub(crate) closed_regions: Vec<Vec<f64>>,
    /// In a front with faces, half-spaces that hold every outcome. Empty once nothing is open.
    pub(crate) floors: Vec<Floor>,
    pub(crate) scope: Scope,
    /// Whether it is the front that a run resumed, which stopped before it had checked it.
    pub(crate) is_unchecked: bool,
}

impl Front {
    /// The limits on the objectives within which it was found, from the setting `limit`. All that it says is of that part.
    pub fn limits(&self) -> &[Limit] {
        &self.scope.limits
    }

    pub(crate) fn add_warning(&mut self, warning: Option<String>) {
        let parts = [self.message.take(), warning].into_iter().flatten();
        self.message = parts.reduce(|cause, more| format!("{cause}; {more}"));
    }

    /// The same, as the front of `scope`.
    pub(crate) fn of(mut self, scope: Scope) -> Self {
        let is_said = |warning: &String| self.message.as_ref().is_some_and(|message| message.contains(warning));
        self.add_warning(scope.warning().filter(|warning| !is_said(warning)));
        Self { scope, ..self }
    }

    /// Keeps the solutions, and opens `everything` again.
    pub(crate) fn forget_proofs(&mut self, everything: Region) {
        self.outcomes.iter_mut().for_each(|outcome| (outcome.proven, outcome.supported) = (false, false));
        self.segments.iter_mut().for_each(|segment| segment.proven = false);
        (self.open_regions, self.closed_regions) = (vec![everything], Vec::new());
        (self.gap, self.front_gap, self.bound) = (1.0, None, None);
    }

    /// The outcomes' solutions, and then those of the segments' ends.
    pub(crate) fn solutions(&self) -> impl Iterator<Item = &Solution> + Clone {
        let ends = self.segments.iter().flat_map(|segment| [&segment.from_solution, &segment.to_solution]);
        self.outcomes.iter().map(|outcome| &outcome.solution).chain(ends)
    }
}

/// A point in objective space, with a solution that attains it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each objective.
    pub values: Vec<f64>,
    /// Checked against the model.
    pub solution: Solution,
    /// Whether some weighted sum is optimal here. In a partial front, only where that is proven.
    pub supported: bool,
    /// Whether it is proven Pareto (after a single-objective solve, optimal).
    pub proven: bool,
    /// The weights on the first objective for which this is the best of the outcomes returned: by weighted sum for the
    /// supported method, otherwise by Chebyshev norm. None after a single solve, on a front with segments,
    /// and with three objectives or more.
    pub weight_range: Option<WeightRange>,
}

/// An interval of weights on the first objective, within 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WeightRange {
    /// The least weight.
    pub low: f64,
    /// The greatest weight.
    pub high: f64,
}

/// A straight stretch of the front. Its two solutions agree in every integer column.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The end with the better first objective.
    pub from: Vec<f64>,
    /// The other end.
    pub to: Vec<f64>,
    /// Whether `from` itself is dominated, and so not part of the front.
    pub from_open: bool,
    /// Whether `to` itself is dominated, and so not part of the front.
    pub to_open: bool,
    /// Attains `from`.
    pub from_solution: Solution,
    /// Attains `to`.
    pub to_solution: Solution,
    /// Whether all of it is proven Pareto.
    pub proven: bool,
}

impl Segment {
    /// The convex combination of the two solutions, from `from` (`along` = 0) to `to` (1).
    pub fn solution_at(&self, along: f64) -> Solution {
        self.from_solution.towards(&self.to_solution, along.clamp(0.0, 1.0))
    }
}

/// A flat part of the front of a linear program with three objectives or more. Every convex combination of its vertices'
/// solutions is a solution, and is Pareto if all those vertices are proven.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// Two or more indices into [`Front::outcomes`], ascending.
    pub vertices: Vec<usize>,
}

/// A box of objective space that may hold outcomes not yet found. Its sides may be infinite.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// For each objective, the best value inside.
    pub best: Vec<f64>,
    /// For each objective, the value that everything inside is strictly better than.
    pub worst: Vec<f64>,
    /// A bound on a weighted sum that cuts off the best corner, where one is proven.
    pub floor: Option<Floor>,
}

/// The half-space `weights . values >= level`. A maximised objective has a negative weight.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Floor {
    /// One for each objective.
    pub weights: Vec<f64>,
    /// The least weighted sum inside.
    pub level: f64,
}

/// The work that a run did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Wall time.
    pub seconds: f64,
    /// Trees searched, on either engine.
    pub subproblems: u64,
    /// How many of them Cbc solved.
    pub cbc_subproblems: u64,
    /// Tree nodes.
    pub nodes: u64,
    /// Simplex iterations of the native engine.
    pub iterations: u64,
    /// How many of them were spent at the roots of trees.
    pub root_iterations: u64,
}
