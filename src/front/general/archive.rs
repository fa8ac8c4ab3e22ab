//! The nondominated outcomes found so far.

use super::nd_tree::NdTree;
use super::vector::{Vector, is_at_most};
use crate::front::resolution::Resolution;
use crate::front::solution::Solution;

#[derive(Clone, Debug)]
pub struct ManyPoint {
    pub at: Vector,
    pub solution: Solution,
}

pub struct ManyArchive {
    resolutions: Vec<Resolution>,
    /// Each with its place in the log.
    tree: NdTree<(Solution, usize)>,
    /// Every outcome ever inserted, in order, and whether it is still nondominated.
    log: Vec<f64>,
    is_held: Vec<bool>,
}

impl ManyArchive {
    pub fn new(resolutions: Vec<Resolution>) -> Self {
        Self { tree: NdTree::new(resolutions.len()), resolutions, log: Vec::new(), is_held: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// The best and the worst value of each objective.
    pub fn extent(&self) -> Option<[Vector; 2]> {
        (self.len() > 0).then(|| self.tree.extent())
    }

    /// `at`, moved by the noise that [`Resolution::meets`] allows.
    fn blurred(&self, at: &[f64], sign: f64) -> Vector {
        at.iter()
            .zip(&self.resolutions)
            .map(|(&value, resolution)| value + sign * 0.25 * resolution.at(value))
            .collect()
    }

    pub fn would_gain(&self, at: &[f64]) -> bool {
        self.dominating(at).is_none()
    }

    /// An outcome that weakly dominates `at`, up to noise.
    pub fn dominating(&self, at: &[f64]) -> Option<Vector> {
        self.tree.find_at_most(&self.blurred(at, 1.0))
    }

    /// False if a stored outcome weakly dominates it.
    pub fn insert(&mut self, ManyPoint { at, solution }: ManyPoint) -> bool {
        if !self.would_gain(&at) {
            return false;
        }
        self.tree.retain_at_least(&self.blurred(&at, -1.0), |_, beaten| !std::mem::take(&mut self.is_held[beaten.1]));
        self.tree.insert(&at, (solution, self.is_held.len()));
        self.log.extend_from_slice(&at);
        self.is_held.push(true);
        true
    }

    /// The number of outcomes ever inserted.
    pub fn version(&self) -> usize {
        self.is_held.len()
    }

    /// Those inserted since `version` that are still nondominated.
    pub fn since(&self, version: usize) -> impl Iterator<Item = &[f64]> {
        self.entered_since(version).map(|entry| entry.0)
    }

    /// The same, each with the version before its insertion.
    pub fn entered_since(&self, version: usize) -> impl Iterator<Item = (&[f64], usize)> {
        let entered = self.log[version * self.resolutions.len()..].chunks_exact(self.resolutions.len());
        entered.zip(version..).filter(|entry| self.is_held[entry.1])
    }

    /// Visits them in tree order, which keeps nearby outcomes together.
    pub fn for_each(&self, mut visit: impl FnMut(&[f64])) {
        self.tree.for_each(|at, _| visit(at));
    }

    pub fn points(&self) -> Vec<ManyPoint> {
        let mut points = Vec::with_capacity(self.len());
        self.tree.for_each(|at, item| points.push(ManyPoint { at: at.into(), solution: item.0.clone() }));
        points
    }

    /// See [`NdTree::least`].
    pub fn least(&self, count: usize, measure: impl Fn(&[f64], &[f64]) -> f64) -> Vec<(f64, ManyPoint)> {
        let found = self.tree.least(count, measure, |_, _| true).into_iter();
        found.map(|(measure, at, item)| (measure, ManyPoint { at: at.into(), solution: item.0.clone() })).collect()
    }

    /// The `count` outcomes within `limit` that have the least weighted sum.
    pub fn best(&self, count: usize, weights: &Vector, limit: &[f64]) -> Vec<ManyPoint> {
        let limit = self.blurred(limit, 1.0);
        let score =
            |ideal: &[f64], _: &[f64]| if is_at_most(ideal, &limit) { weights.score(ideal) } else { f64::INFINITY };
        self.least(count, score).into_iter().map(|found| found.1).collect()
    }
}
