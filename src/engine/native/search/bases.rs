//! The optimal bases of earlier roots, shared by all threads, from which later roots start.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex};

use crate::engine::native::relaxation::Basis;
use crate::engine::objective::{Limits, Scalarisation};
use crate::engine::sync::lock;
use crate::front::Key;
use crate::front::general::Vector;

/// Bytes of remembered bases at most.
const MOST_BYTES: usize = 16 << 20;
/// A basis inside a limit counts as this many times further from it: one beyond it suits the dual method.
const INSIDE: f64 = 3.0;
const MOST_BY_WEIGHTS: usize = 200;
/// A later basis has better cuts, so each one adds this to the distance of the earlier ones' weights.
const AGEING: f64 = 0.002;

/// Each with its outcome, by the first objective's value.
#[derive(Default)]
pub struct Bases(Mutex<BTreeMap<Key, (Vector, Arc<Basis>)>>);

impl Bases {
    pub fn insert(&self, outcome: Vector, basis: Basis) {
        let mut bases = lock(&self.0);
        if bases.len() * basis.bytes() > MOST_BYTES {
            let mut every_other = [true, false].into_iter().cycle();
            bases.retain(|_, _| every_other.next() == Some(true));
        }
        bases.insert(Key::new(outcome[0]), (outcome, basis.into()));
    }

    pub fn remove(&self, first_objective: f64) {
        lock(&self.0).remove(&Key::new(first_objective));
    }

    /// The one with the best first objective.
    pub fn first(&self) -> Option<Arc<Basis>> {
        lock(&self.0).values().next().map(|basis| basis.1.clone())
    }

    /// The one that scores best. If that passes a limit, the optimum lies on the limit, and the one nearest to it is taken.
    pub fn nearest(&self, scalarisation: &Scalarisation, limit: &Limits) -> Option<Arc<Basis>> {
        let (bases, key) = (lock(&self.0), Key::new(limit[0]));
        let near = bases.range(..=key).rev().take(32).chain(bases.range(key..).take(1)).map(|entry| entry.1);
        let least =
            |measure: &dyn Fn(&[f64]) -> f64| near.clone().min_by(|a, b| measure(&a.0).total_cmp(&measure(&b.0)));
        let best = least(&|at| scalarisation.score(at))?;
        let distance = |k: usize, at: &[f64]| (at[k] - limit[k]).max(INSIDE * (limit[k] - at[k]));
        let passed = (0..best.0.len()).find(|&k| best.0[k] > limit[k]);
        passed.map_or(Some(best), |k| least(&|at| distance(k, at))).map(|basis| basis.1.clone())
    }
}

/// With three objectives or more, where no order says what is near: the latest bases of roots without limits, each with its
/// weights and its outcome.
#[derive(Default)]
pub struct BasesByWeights(Mutex<VecDeque<(Vector, Vector, Arc<Basis>)>>);

impl BasesByWeights {
    pub fn insert(&self, weights: Vector, outcome: Vector, basis: Basis) {
        let mut bases = lock(&self.0);
        bases.retain(|entry| entry.0 != weights);
        bases.truncate((MOST_BYTES / basis.bytes()).min(MOST_BY_WEIGHTS));
        bases.push_front((weights, outcome, basis.into()));
    }

    /// The one with the most similar weights, on objectives scaled to their ranges.
    pub fn nearest(&self, weights: &Vector) -> Option<Arc<Basis>> {
        let bases = lock(&self.0);
        let extreme = |pick: fn(f64, f64) -> f64| bases.iter().map(|entry| entry.1).reduce(|a, b| a.zip(&b, pick));
        let ranges = extreme(f64::max)?.zip(&extreme(f64::min)?, |most, least| most - least);
        let shares = |weights: &Vector| {
            let sum = weights.dot(&ranges).max(f64::MIN_POSITIVE);
            weights.zip(&ranges, |weight, range| weight * range / sum)
        };
        let wanted = shares(weights);
        let distance = |own: &Vector| shares(own).zip(&wanted, |a, b| (a - b).abs()).iter().sum::<f64>();
        let distances = bases.iter().zip(0..).map(|(entry, age)| (distance(&entry.0) + AGEING * f64::from(age), entry));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, entry)| entry.2.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::BasisStatus;

    #[test]
    fn a_root_under_a_limit_starts_next_to_that_limit() {
        let bases = Bases::default();
        for (length, outcome) in [[100.0, 30.0], [900.0, 9.0], [5000.0, 2.0]].into_iter().enumerate() {
            let mut basis = Basis::default();
            basis.statuses = vec![BasisStatus::Basic; length];
            bases.insert(outcome[..].into(), basis);
        }
        let first = Scalarisation::from(&Vector::unit(2, 0));
        let nearest = |limit| bases.nearest(&first, &Limits::of(&[f64::INFINITY, limit])).unwrap().statuses.len();
        assert_eq!([f64::INFINITY, 28.0, 8.0, 2.0].map(nearest), [0, 0, 1, 2]);
    }

    #[test]
    fn a_root_without_limits_starts_from_similar_weights() {
        let bases = BasesByWeights::default();
        for (k, outcome) in [[0.0, 900.0, 1.0], [1.0, 0.0, 1.0], [1.0, 900.0, 0.0]].into_iter().enumerate() {
            let mut basis = Basis::default();
            basis.statuses = vec![BasisStatus::Basic; k];
            bases.insert(Vector::unit(3, k), outcome[..].into(), basis);
        }
        let nearest = |weights: [f64; 3]| bases.nearest(&weights[..].into()).unwrap().statuses.len();
        assert_eq!([[5.0, 0.001, 1.0], [5.0, 0.1, 1.0], [1.0, 0.0, 2.0]].map(nearest), [0, 1, 2]);
    }
}
