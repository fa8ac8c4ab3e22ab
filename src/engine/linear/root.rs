//! The choice between the simplex and the interior point method, for the root of a tree.

use super::INTERIOR_POINT;
use crate::engine::meter::Meter;
use crate::lp::{Client, Pace, Simplex, Solved, solve_by_either_method};

/// Only the basis is wanted, and the tree's own simplex checks that.
struct Root<'a, 'm>(&'a mut Meter<'m>);

impl Pace for Root<'_, '_> {
    fn iterate(&mut self, work: usize) -> bool {
        self.0.iterate(work)
    }
}

impl Client for Root<'_, '_> {
    type Point = ();

    fn accept(&mut self, _: Vec<f64>) -> Option<()> {
        Some(())
    }

    fn can_afford(&self, bytes: usize, work: usize) -> bool {
        self.0.control.is_on(INTERIOR_POINT) && self.0.control.can_afford(bytes as f64, work as f64)
    }
}

pub fn solve_root(simplex: &mut Simplex, meter: &mut Meter) -> Solved {
    solve_by_either_method(simplex, &mut Root(meter))
}
