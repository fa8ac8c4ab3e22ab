//! The default method: the supported outcomes, then one tree for each triangle between two of them.

use super::epsilon::{Epsilon, split_at_first};
use super::supported::dichotomise;
use crate::engine::{Control, Count, Criterion, End, Sweep};
use crate::front::{Archive, Line, OpenRegion, Resolution, Span, dot};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// Outcomes in each part of a crowded region.
const PART: usize = 100;
/// Values of the second objective in a region, up to which one tree for each beats a weighted sum and then a sweep: where
/// trees are tiny, for an objective that is one column, and for any other.
const MOST_VALUES: [f64; 3] = [64.0, 16.0, 2.0];
/// The nodes of such a tree, on average.
const TINY_TREE: u64 = 30;
/// A region is swept at once if it is no deeper than this many times the relaxation's gap: as a rule, and where searches are
/// so short, about five milliseconds, that starting one is much of its cost.
const DEPTHS: [f64; 2] = [0.5, 1.5];
const SHORT_SEARCH: u64 = 10_000_000;

pub struct Triangles;

impl Strategy for Triangles {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let has_tiny_trees = has_tiny_trees(worker);
        if is_better_sliced(region, has_tiny_trees, worker) {
            // In order, each LP starts next to the last. Halves serve threads, and a run that may stop.
            let control = worker.meter.control;
            let is_in_order = has_tiny_trees && control.threads == 1 && control.horizon().is_infinite();
            return if is_in_order { split_at_first(region, false, worker) } else { Epsilon.step(region, worker) };
        }
        let Some(floor) = region.floor else {
            if let Some(floor) = distant_floor(region, worker) {
                return Ok(Left::Parts(vec![OpenRegion { floor: Some(floor), ..*region }]));
            }
            return dichotomise(region, worker).map(|left| match left {
                Left::Open(triangle) => Left::Parts(vec![triangle]),
                parts => parts,
            });
        };
        let (state, mut region) = (worker.state, *region);
        worker.state.run.announce(&floor.weights);
        let sweep = worker.solver.sweep(&{ region }, worker.meter, &mut |floor| {
            region.floor = Some(floor);
            state.replace(&region, &[region]);
        });
        match sweep {
            Sweep::Closed => {
                // The tree had no lower limits, so it also rules out what lies left of the region and as low.
                let first = state.resolutions().0[0].worse(region.best[0]);
                let start = state.archive().before(first).next().map(|piece| piece.span);
                if let Some(start) = start.filter(|span| span.is_point() && state.has_own_floors) {
                    state.raise_left_of(region.best[0], start.from[1].min(region.worst[1]));
                }
                Ok(Left::Parts(Vec::new()))
            }
            Sweep::Crowded => Ok(Left::Parts(cut_at_outcomes(&region, &state.archive(), PART))),
            Sweep::Open(end) => Err(end),
        }
    }

    /// All supported outcomes come first, so that a stopped run has outcomes all over the front. Next come the parts of
    /// crowded regions, where much is found and little proven.
    fn class(&self, region: &OpenRegion, state: &PlanarState) -> u8 {
        if region.floor.is_none() { 2 } else { u8::from(is_full(region, state)) }
    }

    fn may_start_early(&self) -> bool {
        true
    }

    /// Large regions first leave small ones to even out the threads. Of full ones, the small are the quick ones.
    fn priority(&self, region: &OpenRegion, _: u64, state: &PlanarState) -> f64 {
        if region.floor.is_some() && is_full(region, state) { -region.size() } else { region.size() }
    }
}

/// Whether each value of the second objective is best taken by itself, as a limit.
fn is_better_sliced(region: &OpenRegion, has_tiny_trees: bool, worker: &Worker) -> bool {
    let problem = worker.state.run.problem;
    let most = match problem.range_of_lone_column(1) {
        _ if has_tiny_trees => MOST_VALUES[0],
        Some(_) => MOST_VALUES[1],
        None => MOST_VALUES[2],
    };
    region.floor.is_none() && region.sides()[1] <= most && problem.resolutions.0[1] == Resolution::Step
}

fn has_short_searches(control: &Control) -> bool {
    control.count(Count::Work) < SHORT_SEARCH * control.count(Count::Subproblems)
}

/// Whether the work is in moving a large LP along a front of few values, and not in branching.
fn has_tiny_trees(worker: &Worker) -> bool {
    let (control, extent) = (worker.meter.control, worker.state.extent());
    extent.is_some_and(|[best, worst]| worst[1] - best[1] <= MOST_VALUES[0])
        && !has_short_searches(control)
        && control.count(Count::Nodes) < TINY_TREE * control.count(Count::Subproblems)
}

/// The relaxation's bound, if it lies so far under the region that a tree for the whole region costs hardly more than one for a
/// single weighted sum. The region is then searched without looking for its supported outcomes first.
fn distant_floor(region: &OpenRegion, worker: &mut Worker) -> Option<Line> {
    let resolutions = worker.state.resolutions();
    // Across the whole front, the distance is mostly the bulge of the front itself.
    if worker.state.shares(region).iter().all(|&share| share > 0.9) {
        return None;
    }
    let [from, to] = region.flanks(resolutions);
    // With the weights that `dichotomise` takes, its root is solved already.
    let (weights, corner) =
        (Criterion::sum(Span { from, to }.normal(), resolutions).weights(), resolutions.better(region.worst));
    let level = worker.solver.relaxed_bound(weights, corner, worker.meter)?;
    let known = worker.best_known(&Criterion::Sum { weights }, corner, Some(from));
    let reached = dot(weights, known.map_or(from, |point| point.at));
    let depth = DEPTHS[usize::from(has_short_searches(worker.meter.control))];
    (dot(weights, corner) - reached < depth * (reached - level)).then_some(Line { weights, level })
}

fn is_full(region: &OpenRegion, state: &PlanarState) -> bool {
    state.archive().around(region.best[0]).nth(PART - 1).is_some_and(|piece| piece.span.from[0] < region.worst[0])
}

/// Cuts a region at every `spacing`-th piece of the archive inside it.
pub fn cut_at_outcomes(region: &OpenRegion, archive: &Archive, spacing: usize) -> Vec<OpenRegion> {
    let (mut parts, mut rest) = (Vec::new(), *region);
    let starts =
        archive.around(region.best[0]).map(|piece| piece.span.from).skip_while(|start| start[0] <= region.best[0]);
    for start in starts.take_while(|start| start[0] < region.worst[0]).skip(spacing - 1).step_by(spacing) {
        parts.push(OpenRegion { worst: [start[0], rest.worst[1]], ..rest });
        (rest.best[0], rest.worst[1]) = (start[0], rest.worst[1].min(start[1]));
    }
    parts.push(rest);
    parts
}
