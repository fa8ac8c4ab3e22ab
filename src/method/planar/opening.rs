//! The regions and bounds that a run starts with.

use crate::engine::{Criterion, Problem};
use crate::front::{Line, LowerBoundSet, NO_LIMIT, OpenRegion};
use crate::method::plan::Plan;

/// All outcomes with `from <= y0 < to`.
pub fn strip(from: f64, to: f64) -> OpenRegion {
    OpenRegion::new([from, f64::NEG_INFINITY], [to, f64::INFINITY])
}

pub struct Opening {
    /// All open regions. Each lies inside `strip` or outside it.
    pub regions: Vec<OpenRegion>,
    /// What this run searches.
    pub strip: OpenRegion,
    pub bounds: Option<LowerBoundSet>,
}

impl Opening {
    /// Starts from the regions that an earlier run left `open`. Only the first objective's interval of `within` counts.
    pub fn new(problem: &Problem, plan: Plan, open: Vec<OpenRegion>, within: OpenRegion) -> Self {
        let mut bounds = LowerBoundSet::new(problem.resolutions);
        for k in 0..2 {
            let line = Line { weights: Criterion::only(k).weights(), level: problem.least_value(k) };
            bounds.add(f64::NEG_INFINITY, NO_LIMIT, line);
        }
        let mut joined = join_neighbours(&open, &mut bounds);
        if plan == Plan::Supported {
            // That method reads a floor as proof that the region has no extreme supported outcome.
            joined.iter_mut().for_each(|region| region.floor = None);
        }
        let (from, to) = (within.best[0], within.worst[0]);
        let strips = [strip(f64::NEG_INFINITY, from), strip(from, to), strip(to.max(from), f64::INFINITY)];
        let parts = strips.iter().flat_map(|strip| joined.iter().map(move |region| region.intersect(strip)));
        let regions = parts.filter(|region| !region.is_empty()).collect();
        // The extreme outcomes of a linear program are the vertices of its whole front.
        let is_whole = plan == Plan::Whole || (plan == Plan::Supported && !problem.model.has_integers());
        Self { regions, strip: strips[1], bounds: is_whole.then_some(bounds) }
    }
}

/// A stopped run cuts its regions into strips, one for each lower bound. Searching them one by one would repeat most of
/// the work, so adjacent strips are joined, and their bounds move to `bounds`.
fn join_neighbours(open: &[OpenRegion], bounds: &mut LowerBoundSet) -> Vec<OpenRegion> {
    let join = |strips: &[OpenRegion]| {
        if let [alone] = strips {
            return *alone;
        }
        strips.iter().for_each(|strip| bounds.add_region(strip));
        let widen = |all: OpenRegion, next: &OpenRegion| OpenRegion {
            floor: all.floor.filter(|_| all.floor == next.floor),
            ..OpenRegion::new(
                [all.best[0], all.best[1].min(next.best[1])],
                [next.worst[0], all.worst[1].max(next.worst[1])],
            )
        };
        strips.iter().fold(strips[0], widen)
    };
    open.chunk_by(|left, right| left.worst[0] == right.best[0]).map(join).collect()
}
