//! The current node, as the checker will see it. It has the same bounds and rows there, and no more live gaps.

use std::sync::Arc;

use super::problem::{NO_SIDES, Problem, Row, Sides};

#[derive(Clone, Copy, PartialEq)]
pub struct Bound {
    pub column: usize,
    /// 0 for a lower bound, and 1 for an upper.
    pub side: usize,
    pub value: f64,
}

impl Bound {
    /// What holds for an integer column wherever this bound does not.
    pub fn opposite(self) -> Self {
        Self { column: self.column, side: 1 - self.side, value: self.value + [-1.0, 1.0][self.side] }
    }
}

/// A place on the path to go back to.
#[derive(Clone, Copy)]
pub struct Depth {
    trail: usize,
    rows: usize,
}

#[derive(Clone)]
pub struct Node<'a> {
    pub problem: &'a Problem<'a>,
    pub bounds: Vec<Sides>,
    pub rows: Vec<Arc<Row>>,
    /// The gaps that may still hold a solution of this node.
    pub live: Vec<usize>,
    /// The bounds that the path has replaced.
    trail: Vec<Bound>,
    /// The columns whose bounds the LP has yet to follow.
    pub changed: Vec<usize>,
    /// The bounds that have yet to be propagated.
    pub tightened: Vec<Bound>,
}

impl<'a> Node<'a> {
    pub fn root(problem: &'a Problem) -> Self {
        let is_empty = problem.bounds.iter().any(|[lower, upper]| lower > upper);
        let live = (0..problem.gaps.len()).filter(|_| !is_empty).collect();
        let (bounds, rows) = (problem.bounds.clone(), problem.rows.clone());
        Self { problem, bounds, rows, live, trail: Vec::new(), changed: Vec::new(), tightened: Vec::new() }
    }

    pub fn tighten(&mut self, bound @ Bound { column, side, value }: Bound) {
        let bounds = &mut self.bounds[column];
        if if side == 0 { value > bounds[0] } else { value < bounds[1] } {
            self.trail.push(Bound { value: std::mem::replace(&mut bounds[side], value), ..bound });
            self.changed.push(column);
            self.tightened.push(bound);
        }
        if bounds[0] > bounds[1] {
            self.live.clear();
        }
    }

    pub fn depth(&self) -> Depth {
        Depth { trail: self.trail.len(), rows: self.rows.len() }
    }

    pub fn go_back(&mut self, depth: Depth) {
        for old in self.trail.drain(depth.trail..).rev() {
            self.bounds[old.column][old.side] = old.value;
            self.changed.push(old.column);
        }
        self.rows.truncate(depth.rows);
        self.tightened.clear();
    }

    pub fn is_fixed(&self, column: usize) -> bool {
        self.bounds[column][0] == self.bounds[column][1]
    }

    /// A row's sides, which are infinite unless its indicator is on.
    pub fn sides(&self, row: usize) -> Sides {
        let row = &self.rows[row];
        if row.indicator.is_none_or(|(column, value)| self.bounds[column] == [value; 2]) { row.sides } else { NO_SIDES }
    }

    /// The same, but an objective has the upper side that the live gaps give it.
    pub fn sides_in_gaps(&self, row: usize) -> Sides {
        if row >= self.problem.objectives() {
            return self.sides(row);
        }
        let corners = self.live.iter().map(|&gap| self.problem.gaps[gap].corner[row]);
        [f64::NEG_INFINITY, corners.fold(f64::NEG_INFINITY, f64::max)]
    }
}
