//! The outcomes that one assignment of the integer columns attains form a convex set, its *patch*. A mix of two solutions
//! in it is a solution too, and costs no LP. So each patch is approximated from inside by vertices, and from outside by the
//! planes that support it there.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

use super::worker::Worker;
use crate::engine::Problem;
use crate::front::general::{ManyPoint, Plane, Vector, is_all_infinite};
use crate::front::{Resolution, Solution};
use crate::method::faces::Mix;

/// The patches that were last of use are kept, up to this many.
const MOST_PATCHES: usize = 200;
/// A box looks at the patches of this many outcomes near its corner, besides those that are kept.
const NEAR_OUTCOMES: usize = 6;
/// An outcome within this relative distance of a patch's mixes adds nothing to it.
const NEAR_HULL: f64 = 1e-6;
/// In one solve after another, the share of the weights that comes from the archive's hull. The rest comes from the patch,
/// whose own weights swing widely while it has few vertices.
const SMOOTHING: [f64; 4] = [0.7, 0.3, 0.1, 0.03];

/// The search for an outcome at most `corner - depth * sizes`.
pub struct Hole {
    pub corner: Vector,
    pub sizes: Vector,
    pub depth: f64,
}

struct Patch {
    /// A hash of the assignment. A mix is checked like any solution, so a collision only wastes work.
    key: u64,
    outcomes: Vec<Vector>,
    solutions: Vec<Solution>,
    planes: Vec<Plane>,
}

impl Patch {
    /// An empty one for the assignment of this outcome, which settles the objectives that no continuous column moves.
    fn new(key: u64, problem: &Problem, at: &Vector) -> Self {
        let settled = (0..at.len()).filter(|&k| !matches!(problem.all_resolutions[k], Resolution::Continuous { .. }));
        let planes = settled.map(|k| Plane { weights: Vector::unit(at.len(), k), level: at[k] }).collect();
        Self { key, outcomes: Vec::new(), solutions: Vec::new(), planes }
    }

    fn add(&mut self, point: ManyPoint) {
        self.outcomes.push(point.at);
        self.solutions.push(point.solution);
    }

    /// False if a plane shows that it has nothing in the hole.
    fn may_fill(&self, Hole { corner, sizes, depth }: &Hole) -> bool {
        let target = corner.zip(sizes, |side, size| side - depth * size);
        self.planes.iter().all(|plane| plane.weights.score(&target) >= plane.level)
    }

    fn mix(&self, hole: &Hole, work: &mut u64) -> Option<Mix> {
        *work += 2000 + 300 * self.outcomes.len() as u64;
        Mix::deepest(&self.outcomes, &hole.corner, &hole.sizes)
    }

    /// True if the archive has gained the mix.
    fn record(&self, mix: &Mix, Worker { state, meter, .. }: &mut Worker) -> bool {
        let (shared, version) = (state.run.shared, state.run.shared.version());
        let Some(solution) = mix.solution(|own| self.solutions[own].clone()) else { return false };
        meter.work += shared.problem.check_work(&solution);
        shared.problem.check_within_tolerance(solution).iter().for_each(|point| shared.record(point));
        shared.version() != version
    }
}

fn key(problem: &Problem, solution: &Solution) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    let integers = solution.nonzeros().filter(|entry| problem.model.columns[entry.0].integer);
    integers.for_each(|(column, value)| (column, value.to_bits()).hash(&mut hasher));
    hasher.finish()
}

/// The one that was last of use comes last.
#[derive(Default)]
pub struct Patches(Vec<Patch>);

impl Patches {
    /// Gives the archive the mix that lies deepest in the hole. False if none is deep enough.
    pub fn mix_into(&mut self, hole: &Hole, worker: &mut Worker) -> bool {
        if is_all_infinite(&hole.corner) {
            return false;
        }
        self.adopt_near(hole, worker);
        let Some((index, mix)) = self.most_promising(hole, worker) else { return false };
        mix.depth >= hole.depth && self.touch(index).record(&mix, worker)
    }

    /// The same, after some more vertices of the patch that comes nearest. `normal` has positive weights that suit the front
    /// there.
    pub fn extend_into(&mut self, hole: &Hole, normal: &Vector, worker: &mut Worker) {
        let Some((index, mut mix)) = self.most_promising(hole, worker) else { return };
        let patch = self.touch(index);
        for share in SMOOTHING {
            let weights = normal.zip(&mix.weights, |normal, own| share * normal + (1.0 - share) * own);
            let Some(vertex) = worker.solver.complete(&patch.solutions[0], &weights, worker.meter) else { break };
            patch.planes.push(Plane { weights, level: weights.score(&vertex.at) });
            patch.add(vertex);
            mix = patch.mix(hole, &mut worker.meter.work).unwrap_or(mix);
            if (mix.depth >= hole.depth && patch.record(&mix, worker)) || !patch.may_fill(hole) {
                return;
            }
        }
        // What is left is a sliver, which is not worth more solves.
        patch.planes.push(Plane { weights: mix.weights, level: mix.weights.score(&hole.corner) - mix.depth });
    }

    fn touch(&mut self, index: usize) -> &mut Patch {
        self.0[index..].rotate_left(1);
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    fn most_promising(&self, hole: &Hole, worker: &mut Worker) -> Option<(usize, Mix)> {
        let open = self.0.iter().enumerate().filter(|item| item.1.may_fill(hole));
        let mixes = open.filter_map(|(index, patch)| Some((index, patch.mix(hole, &mut worker.meter.work)?)));
        mixes.max_by(|a, b| a.1.depth.total_cmp(&b.1.depth))
    }

    /// Adds the archive's outcomes that come nearest to the hole to their patches.
    fn adopt_near(&mut self, Hole { corner, sizes, .. }: &Hole, Worker { state, meter, .. }: &mut Worker) {
        let excess = |at: &[f64], _: &[f64]| {
            (0..at.len()).map(|k| (at[k] - corner[k]) / sizes[k]).fold(f64::NEG_INFINITY, f64::max)
        };
        let (problem, near) = (state.run.problem, state.archive().least(NEAR_OUTCOMES, excess));
        for (_, point) in near {
            meter.work += 5000 + 4 * point.solution.nonzeros().len() as u64;
            let key = key(problem, &point.solution);
            let index = self.0.iter().position(|patch| patch.key == key).unwrap_or(self.0.len());
            self.0.extend((index == self.0.len()).then(|| Patch::new(key, problem, &point.at)));
            let (patch, own) = (self.touch(index), Hole { corner: point.at, sizes: *sizes, depth: -NEAR_HULL });
            if patch.mix(&own, &mut meter.work).is_none_or(|mix| mix.depth < own.depth) {
                patch.add(point);
            }
        }
        self.0.drain(..self.0.len().saturating_sub(MOST_PATCHES));
    }
}
