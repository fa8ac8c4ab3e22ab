//! The front of a linear program is convex, so it needs no tree. The sandwich method bounds it from coarse to fine, and the
//! parametric simplex walks it exactly. Whatever they leave open goes to the general engine.

mod chain;
mod points;
mod sandwich;
mod walk;

use super::front_gap::FrontGap;
use super::state::PlanarState;
use crate::engine::{Count, Criterion, LinearProgram, LinearSolver, Meter, PARAMETRIC_SIMPLEX, Spares, Support};
use crate::front::{OpenRegion, Piece, Span};
pub use points::Points;

/// On the way to the exact front, the sandwich method proves each of these gaps in turn.
const MILESTONES: [f64; 4] = [1e-2, 1e-3, 1e-4, 1e-5];
/// Between two of them, the walks get this many times the work done so far.
const WALKING_SHARE: u64 = 8;

pub struct Convex<'a> {
    state: &'a PlanarState<'a>,
    /// The part of objective space that this run searches.
    strip: OpenRegion,
    program: &'a LinearProgram,
    solvers: Spares<LinearSolver<'a>>,
}

impl<'a> Convex<'a> {
    pub fn new(state: &'a PlanarState, strip: OpenRegion, program: &'a LinearProgram) -> Self {
        Self { state, strip, program, solvers: Spares::default() }
    }

    fn new_solver(&self) -> LinearSolver<'a> {
        LinearSolver::new(self.state.run.shared, self.program)
    }

    /// The run's own open regions that are not within `gap` of the archive, cut to what the lower bounds leave.
    fn unfinished(&self, gap: f64) -> Vec<OpenRegion> {
        let mut regions = self.state.bounded_regions();
        let (measure, archive) = (FrontGap::new(self.state.run.problem), self.state.archive());
        regions
            .retain(|region| !region.intersect(&self.strip).is_empty() && !measure.is_within(&*archive, region, gap));
        regions
    }

    /// True if the front is proven to the gap that the run asks for.
    pub fn search(&self, meter: &mut Meter) -> bool {
        let (target, control) = (self.state.run.target_gap(), meter.control);
        chain::connect(self.state);
        self.state.move_floors_to_bounds();
        if target < MILESTONES[MILESTONES.len() - 1] && control.is_on(PARAMETRIC_SIMPLEX) {
            let mut walks = None;
            for (index, gap) in MILESTONES.into_iter().enumerate() {
                if !sandwich::refine(self, gap, meter) {
                    return false;
                }
                meter.poll();
                let is_last = index + 1 == MILESTONES.len();
                let until = if is_last { u64::MAX } else { (1 + WALKING_SHARE) * control.count(Count::Work) };
                if walks.get_or_insert_with(|| walk::Walks::new(self)).go_on(until, meter) {
                    break;
                }
            }
        }
        let has_ended = sandwich::refine(self, target, meter);
        for region in self.state.regions().iter().filter(|region| self.state.is_within(region, 0.0)) {
            self.state.replace(region, &[]);
        }
        if self.program.has_interior_points() && self.unfinished(0.0).is_empty() {
            self.end_at_vertices(meter);
        }
        has_ended && self.unfinished(target).is_empty()
    }

    /// An interior point may beat an end of the exact front by noise in one objective, and be far worse in the other.
    fn end_at_vertices(&self, meter: &mut Meter) {
        let (archive, resolutions) = (self.state.run.shared.planar(), self.state.resolutions());
        let is_own = [self.strip.best[0], self.strip.worst[0]].map(f64::is_infinite);
        for k in (0..2).filter(|&k| is_own[k]) {
            let solve = |solver: &mut LinearSolver| solver.pareto_optimum(&Criterion::only(k).weights(), meter);
            let Ok(Support { point, .. }) = self.solvers.lend(|| self.new_solver(), solve) else { continue };
            let mut beyond = point.at;
            beyond[k] -= 2.0 * resolutions.0[k].at(beyond[k]);
            archive.lock().remove_dominated(&Span::point(beyond));
            archive.prefer(Piece::point(&point));
        }
    }
}
