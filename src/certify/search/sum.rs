//! What a weighted sum of rows proves. All rounding is charged against it (Neumaier and Shcherbina, 2004), so the checker's exact
//! arithmetic finds at least as much.

use super::node::{Bound, Node};
use crate::certify::numbers::EXACT;
use crate::front::general::Vector;
use crate::lp::Entry;

/// A bound of a continuous column, or of an integer one with a wide range, is worth a step only if it shrinks the range this much.
const SHRINKING: f64 = 1e-3;
/// In a wider range than this, tightening an integer column by small amounts might never end.
const WIDE: f64 = 1e3;

/// The rows add up to `slopes . x - sides <= weights . objectives`.
#[derive(Clone)]
pub struct Sum {
    /// Rows with their multipliers, which are integers. A positive one takes the row's upper side.
    pub multipliers: Vec<Entry>,
    pub weights: Vector,
    /// The least of the left side within the bounds, but for the columns in `unbounded`.
    least: f64,
    unbounded: Vec<usize>,
    /// For each column, its coefficient and the total size of the terms that made it.
    slopes: Vec<[f64; 2]>,
    /// Those that have a term.
    columns: Vec<u32>,
    /// The most that rounding adds to a result, as a share of its terms.
    rounding: f64,
    /// The number of terms, which the checker's time follows.
    pub terms: usize,
}

impl Sum {
    pub fn new(node: &Node) -> Self {
        let (weights, slopes) = (Vector::splat(node.problem.objectives(), 0.0), vec![[0.0; 2]; node.bounds.len()]);
        let (multipliers, unbounded, columns) = Default::default();
        Self { multipliers, weights, least: 0.0, unbounded, slopes, columns, rounding: 0.0, terms: 0 }
    }

    pub fn add_up(&mut self, node: &Node, multipliers: impl IntoIterator<Item = Entry>) {
        self.multipliers.clear();
        self.multipliers.extend(multipliers.into_iter().filter(|entry| entry.1 != 0.0));
        self.columns.drain(..).for_each(|column| self.slopes[column as usize] = [0.0; 2]);
        self.unbounded.clear();
        (self.weights, self.terms) = (Vector::splat(self.weights.len(), 0.0), 0);
        let (mut least, mut magnitude) = (0.0, 0.0);
        for &(row, multiplier) in &self.multipliers {
            let row = row as usize;
            if row < self.weights.len() {
                self.weights = self.weights.with(row, multiplier);
            } else {
                let term = multiplier * node.sides(row)[usize::from(multiplier > 0.0)];
                (least, magnitude) = (least - term, magnitude + term.abs());
            }
            for &(column, entry) in node.rows[row].terms.iter().filter(|term| node.bounds[term.0 as usize] != [0.0; 2])
            {
                let (slope, term) = (&mut self.slopes[column as usize], multiplier * entry);
                if slope[1] == 0.0 {
                    self.columns.push(column);
                }
                *slope = [slope[0] + term, slope[1] + term.abs()];
                self.terms += 1;
            }
        }
        self.rounding = (self.multipliers.len() + self.columns.len() + 8) as f64 * f64::EPSILON;
        for &column in &self.columns {
            let ([slope, size], [lower, upper]) = (self.slopes[column as usize], node.bounds[column as usize]);
            let at = if slope > 0.0 { lower } else { upper };
            // Where rounding may have turned the slope, the least may lie at either bound.
            let reach = if slope.abs() > self.rounding * size { at.abs() } else { 3.0 * lower.abs().max(upper.abs()) };
            if reach == f64::INFINITY {
                self.unbounded.push(column as usize);
            } else {
                (least, magnitude) = (least + slope * at, magnitude + size * reach);
            }
        }
        self.least = if magnitude.is_finite() { least - self.rounding * magnitude } else { f64::NEG_INFINITY };
    }

    /// A lower bound on the weighted sum of the objectives in the node.
    pub fn level(&self) -> f64 {
        if self.unbounded.is_empty() { self.least } else { f64::NEG_INFINITY }
    }

    /// How far a gap reaches above the level. If that is negative, the gap holds no solution of the node.
    pub fn depth(&self, node: &Node, gap: usize) -> f64 {
        node.problem.gaps[gap].ceiling(&self.weights) - self.level()
    }

    /// The greatest weighted sum of the objectives in any live gap.
    pub fn ceiling(&self, node: &Node) -> f64 {
        node.live.iter().map(|&gap| node.problem.gaps[gap].ceiling(&self.weights)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The integer bounds that hold in all live gaps, where they are worth a step.
    pub fn implied_bounds(&self, node: &Node, bounds: &mut Vec<Bound>) {
        let slack = self.ceiling(node) - self.least;
        match self.unbounded[..] {
            _ if !slack.is_finite() => {}
            [] => bounds.extend(self.columns.iter().filter_map(|&j| self.implied_bound(node, j as usize, slack))),
            [column] => bounds.extend(self.implied_bound(node, column, slack)),
            _ => {}
        }
    }

    fn implied_bound(&self, node: &Node, column: usize, slack: f64) -> Option<Bound> {
        let ([slope, size], [lower, upper]) = (self.slopes[column], node.bounds[column]);
        if slope.abs() * (upper - lower) <= slack || slope.abs() <= 4.0 * self.rounding * size {
            return None;
        }
        // With the column's sign turned so that its slope is positive, this is an upper bound.
        let (sign, start, end) = if slope > 0.0 { (1.0, lower, upper) } else { (-1.0, -upper, -lower) };
        let (from, distance) = (if start.is_finite() { start } else { 0.0 }, slack / slope.abs());
        let error = 2.0 * self.rounding * (distance.abs() * size / slope.abs() + from.abs());
        let is_integer = node.problem.is_integer[column];
        let value = (from + distance + error).floor() + f64::from(!is_integer);
        let gains = match end - start {
            range if is_integer && range <= WIDE => value < end,
            f64::INFINITY => end == f64::INFINITY,
            range => value - start < range * if is_integer { 0.9 } else { SHRINKING },
        };
        (gains && value.abs() < EXACT).then(|| Bound { column, side: usize::from(slope > 0.0), value: sign * value })
    }
}
