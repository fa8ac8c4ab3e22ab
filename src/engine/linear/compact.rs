//! Keeps the vertices of a long walk as bases. Neighbouring vertices differ in most of their values, but their bases in only a
//! few statuses. The values are computed again when they are read, by the same steps that gave the checked ones.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use crate::engine::sync::lock;
use crate::front::{BasisStatus, Derivation, Solution};
use crate::lp::Vertices;

/// This many of the solutions that were read last stay in full.
const RECENT: usize = 8;
/// A basis is kept in full if it differs from the last such one in over this share of its statuses.
const MOST_CHANGES: f64 = 0.002;

/// What all solutions of a run share.
pub struct Store {
    pub vertices: Vertices,
    /// How many more values may be kept in full.
    room: AtomicUsize,
    count: AtomicU64,
    recent: Mutex<VecDeque<(u64, Solution)>>,
}

pub struct Vertex {
    pub store: Arc<Store>,
    number: u64,
    base: Arc<[BasisStatus]>,
    changes: Box<[(u32, BasisStatus)]>,
    /// The values that were moved onto a bound before the check.
    pub cleaned: Box<[(u32, f64)]>,
}

impl Store {
    pub fn new(vertices: Vertices, room: usize) -> Self {
        Self { vertices, room: room.into(), count: 0.into(), recent: Mutex::default() }
    }

    pub fn has_room(&self) -> bool {
        self.room.load(Relaxed) > 0
    }

    pub fn note_kept(&self, solution: &Solution) {
        self.room.store(self.room.load(Relaxed).saturating_sub(solution.nonzeros().len()), Relaxed);
    }

    /// The vertex of `basis`, but for the `cleaned` values. `base` is the last basis kept in full.
    pub fn vertex(
        self: &Arc<Self>,
        basis: &[BasisStatus],
        base: &mut Arc<[BasisStatus]>,
        cleaned: Box<[(u32, f64)]>,
    ) -> Vertex {
        let changed = (0..).zip(basis).zip(base.iter()).filter(|((_, new), old)| new != old);
        let mut changes = Box::from_iter(changed.map(|((variable, &new), _)| (variable, new)));
        if base.len() != basis.len() || changes.len() as f64 > MOST_CHANGES * basis.len() as f64 {
            (*base, changes) = (basis.into(), Box::default());
        }
        Vertex { store: self.clone(), number: self.count.fetch_add(1, Relaxed), base: base.clone(), changes, cleaned }
    }
}

impl Vertex {
    /// None if the solution is kept in full.
    pub fn of(solution: &Solution) -> Option<&Self> {
        (solution.derivation()? as &dyn Any).downcast_ref()
    }

    pub fn basis(&self) -> Vec<BasisStatus> {
        let mut basis = self.base.to_vec();
        self.changes.iter().for_each(|&(variable, status)| basis[variable as usize] = status);
        basis
    }

    /// Just after it is made: about the memory that it has added.
    pub fn bytes(&self) -> usize {
        let is_first = Arc::strong_count(&self.base) == 2;
        size_of_val(&*self.changes) + size_of_val(&*self.cleaned) + usize::from(is_first) * self.base.len()
    }
}

impl From<Vertex> for Solution {
    fn from(vertex: Vertex) -> Self {
        Solution::derived(Arc::new(vertex))
    }
}

impl Derivation for Vertex {
    fn derive(&self) -> Solution {
        if let Some((_, solution)) = lock(&self.store.recent).iter().find(|known| known.0 == self.number) {
            return solution.clone();
        }
        let mut values = self.store.vertices.original_point(&self.basis());
        self.cleaned.iter().for_each(|&(column, value)| values[column as usize] = value);
        let (solution, recent) = (Solution::from_dense(&values), &mut lock(&self.store.recent));
        recent.truncate(RECENT - 1);
        recent.push_front((self.number, solution.clone()));
        solution
    }
}
