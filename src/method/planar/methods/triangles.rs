//! The default method, in two phases: the supported outcomes, and then one tree for each triangle between two of them.

use super::epsilon::split_by_limit;
use super::supported::dichotomise;
use crate::engine::{Control, Count, Criterion, End, Sweep};
use crate::front::{Archive, Line, OpenRegion, Resolution, Span, dot};
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

/// The outcomes in each part of a crowded region.
pub const PART: usize = 100;

pub struct Triangles;

impl Strategy for Triangles {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        let few = [1, 0].into_iter().filter(|&k| has_few_values(region, k, worker));
        if let Some(k) = few.min_by(|&a, &b| region.sides()[a].total_cmp(&region.sides()[b])) {
            // In order, each LP starts next to the last. Halving serves threads, and a run that may be stopped.
            let control = worker.meter.control;
            let is_in_order = has_tiny_trees(k, worker) && control.threads == 1 && control.horizon().is_infinite();
            return split_by_limit(region, k, !is_in_order, worker);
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
                // The tree had no lower limits, so its proof also holds to the left of the region, at the same heights.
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

    /// Supported outcomes come first, so that a stopped run has outcomes all over the front. Next come crowded regions,
    /// where much is found and little proven.
    fn class(&self, region: &OpenRegion, state: &PlanarState) -> u8 {
        match region.floor {
            None => 2,
            Some(_) if is_crowded(region, state) => 1,
            Some(_) => 0,
        }
    }

    fn may_start_early(&self) -> bool {
        true
    }

    /// Large regions go first, which leaves small ones to balance the threads. Among crowded regions the small go
    /// first, since they close quickly.
    fn priority(&self, region: &OpenRegion, _: u64, state: &PlanarState) -> f64 {
        if region.floor.is_some() && is_crowded(region, state) { -region.size() } else { region.size() }
    }
}

/// Whether it is best to take the values of objective `k` one by one, as limits.
fn has_few_values(region: &OpenRegion, k: usize, worker: &Worker) -> bool {
    let (problem, tuning) = (worker.state.run.problem, &worker.meter.control.tuning);
    let most = match problem.range_of_single_column(k) {
        _ if has_tiny_trees(k, worker) => tuning.few_values_in_tiny_trees,
        Some(_) => tuning.few_values_of_a_column,
        None => tuning.few_values,
    };
    region.floor.is_none() && region.sides()[k] <= most && problem.resolutions.0[k] == Resolution::Step
}

fn has_short_searches(control: &Control) -> bool {
    control.count(Count::Work) < control.tuning.short_search * control.count(Count::Subproblems)
}

/// Whether the work is in moving a large LP through the few values of objective `k`, and not in branching.
fn has_tiny_trees(k: usize, worker: &Worker) -> bool {
    let (control, extent) = (worker.meter.control, worker.state.extent());
    extent.is_some_and(|[best, worst]| worst[k] - best[k] <= control.tuning.few_values_in_tiny_trees)
        && !has_short_searches(control)
        && control.count(Count::Nodes) < control.tuning.tiny_tree * control.count(Count::Subproblems)
}

/// The LP bound, if it is so far under the region that sweeping the region costs hardly more than one weighted sum. The
/// search for supported outcomes is then skipped. See `Tuning::sweep_depth`.
fn distant_floor(region: &OpenRegion, worker: &mut Worker) -> Option<Line> {
    let resolutions = worker.state.resolutions();
    // For the whole front, the distance is mostly the curvature of the front itself.
    if worker.state.shares(region).iter().all(|&share| share > 0.9) {
        return None;
    }
    let [from, to] = region.flanks(resolutions);
    // These are the weights of `dichotomise`, which can then reuse the root LP.
    let (weights, corner) =
        (Criterion::sum(Span { from, to }.normal(), resolutions).weights(), resolutions.better(region.worst));
    let level = worker.solver.native().relaxed_bound(weights, corner, worker.meter)?;
    let known = worker.best_known(&Criterion::Sum { weights }, corner, Some(from));
    let reached = dot(weights, known.map_or(from, |point| point.at));
    let control = worker.meter.control;
    let depth = if has_short_searches(control) {
        control.tuning.sweep_depth_in_short_searches
    } else {
        control.tuning.sweep_depth
    };
    (dot(weights, corner) - reached < depth * (reached - level)).then_some(Line { weights, level })
}

pub fn is_crowded(region: &OpenRegion, state: &PlanarState) -> bool {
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
