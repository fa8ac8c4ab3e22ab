//! For tests: known Pareto solutions, and the first step of the engine that wrongly removed one.
//!
//! A cut, a bound change or a pruning must keep every such solution that is still wanted. A reduction may drop one for
//! another with the same outcome, so it is blamed only if that outcome is missing in the end.

use std::sync::{Mutex, OnceLock};

use super::problem::Problem;
use super::sync::lock;
use crate::front::Solution;
use crate::front::general::{ManyPoint, Vector};

pub struct DebugFront {
    points: Vec<ManyPoint>,
    /// For each point, the reduction that removed it.
    removed_by: Mutex<Vec<Option<&'static str>>>,
    fault: OnceLock<String>,
}

impl DebugFront {
    /// Solutions that fail the check are left out.
    pub fn new(problem: &Problem, solutions: &[Solution]) -> Self {
        let checked = solutions.iter().flat_map(|solution| problem.check_within_tolerance(solution.clone()));
        let points = Vec::from_iter(checked.filter_map(|point| problem.with_all_values(point)));
        Self { removed_by: Mutex::new(vec![None; points.len()]), points, fault: OnceLock::new() }
    }

    /// Those that no reduction has removed.
    pub fn remaining(&self) -> Vec<&ManyPoint> {
        self.points.iter().zip(&*lock(&self.removed_by)).filter(|item| item.1.is_none()).map(|item| item.0).collect()
    }

    pub fn follow_reduction(&self, name: &'static str, keeps: impl Fn(&Solution) -> bool) {
        for (point, removed_by) in self.points.iter().zip(&mut *lock(&self.removed_by)) {
            *removed_by = removed_by.or_else(|| (!keeps(&point.solution)).then_some(name));
        }
    }

    /// Only the first culprit is kept.
    pub fn blame(&self, culprit: &str, outcome: Vector) {
        self.fault.get_or_init(|| format!("{culprit} removed a Pareto solution with the outcome {outcome:?}"));
    }

    /// `is_missing` says whether a run that claims to have every outcome lacks this one.
    pub fn fault(&self, problem: &Problem, is_missing: impl Fn(&[f64]) -> bool) -> Option<String> {
        for (point, removed_by) in self.points.iter().zip(&*lock(&self.removed_by)) {
            let at = Vector::from_fn(point.at.len(), |k| problem.all_resolutions[k].surely_worse(point.at[k]));
            if let Some(name) = removed_by.filter(|_| is_missing(&at)) {
                self.blame(&format!("the reduction {name}"), point.at);
            }
        }
        self.fault.get().cloned()
    }
}
