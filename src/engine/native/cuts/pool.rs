//! The global cut pool: cuts that have been binding in some LP, on any thread and anywhere on the front.

use std::sync::{Arc, Mutex};

use crate::engine::native::relaxation::Cut;
use crate::engine::objective::Limits;
use crate::engine::sync::lock;
use crate::engine::tolerance::LEAST_CUT_DEPTH;

/// Beyond this many entries, the cuts that have gone longest without being violated are dropped.
const MOST_ENTRIES: usize = 100_000;

#[derive(Default)]
pub struct CutPool(Mutex<Vec<Aged>>);

struct Aged {
    cut: Arc<Cut>,
    /// Scans of the pool since it was last violated or tight.
    age: u32,
}

impl CutPool {
    pub fn insert(&self, cuts: impl Iterator<Item = Arc<Cut>>) {
        let mut pool = lock(&self.0);
        pool.extend(cuts.map(|cut| Aged { cut, age: 0 }));
        if pool.iter().map(|aged| aged.cut.entries.len()).sum::<usize>() > MOST_ENTRIES {
            pool.sort_by_key(|aged| aged.age);
            let kept = 2 * pool.len() / 3;
            pool.truncate(kept);
        }
    }

    /// The cuts that are valid under the objective limits `limit`, and that `point` violates.
    pub fn violated(&self, point: &[f64], limit: &Limits, work: &mut u64) -> Vec<Arc<Cut>> {
        let mut violated = Vec::new();
        for Aged { cut, age } in lock(&self.0).iter_mut() {
            *work += 10 + 2 * cut.entries.len() as u64;
            let depth = if cut.holds_under(limit) { cut.depth(|j| point[j]) } else { f64::NEG_INFINITY };
            *age = if depth > -LEAST_CUT_DEPTH { 0 } else { age.saturating_add(1) };
            violated.extend((depth > LEAST_CUT_DEPTH).then(|| cut.clone()));
        }
        violated
    }
}
