//! Whether a point of the LP is a solution that the front misses. To say so wrongly would be as bad as to miss it, so the sums
//! are exact.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use super::exact::terms;
use super::node::Node;
use crate::certify::numbers::decimal;

/// What a row with continuous columns may be off by, as a share of its terms. It allows for the rounding of a refined point.
const TOLERANCE: f64 = 1e-13;
/// Where the terms should all be 0, they count as this many times the least coefficient.
const DUST: f64 = 100.0;
/// However large the terms are, no row may be off by more.
const WIDEST_TOLERANCE: f64 = 1e-6;
/// The LP's point lies on a gap's limit, and may pass it by this share of the margin.
const MARGIN_SHARE: f64 = 1e-3;

fn activity(node: &Node, row: usize, point: &[f64]) -> RBig {
    let used = terms(node, row).into_iter().filter(|term| point[term.0] != 0.0);
    used.fold(RBig::ZERO, |sum, (column, entry)| sum + entry * decimal(point[column]))
}

fn tolerance(node: &Node, row: usize, point: &[f64]) -> f64 {
    let terms = node.rows[row].terms.iter().map(|&(column, entry)| (column as usize, entry.abs()));
    if terms.clone().all(|term| node.problem.is_integer[term.0]) {
        return 0.0;
    }
    let least = terms.clone().map(|term| term.1).fold(f64::INFINITY, f64::min);
    let size: f64 = terms.map(|(column, entry)| entry * point[column].abs()).sum();
    (TOLERANCE * size.max(DUST * least)).min(WIDEST_TOLERANCE)
}

/// The first row of the model that an integral point breaks.
pub fn broken_row(node: &Node, point: &[f64]) -> Option<usize> {
    let is_broken = |row: usize, [lower, upper]: &[Option<RBig>; 2]| {
        let (activity, allowed) = (activity(node, row, point), decimal(tolerance(node, row, point)));
        lower.iter().any(|lower| lower - &activity > allowed) || upper.iter().any(|upper| &activity - upper > allowed)
    };
    let is_on = |row: usize| node.rows[row].indicator.is_none_or(|(column, value)| point[column] == value);
    let mut rows = (node.problem.objectives()..).zip(&node.problem.statement.rows);
    rows.find(|(row, own)| is_on(*row) && is_broken(*row, &own.sides)).map(|item| item.0)
}

/// A point's objective values, less what they may pass a gap by.
pub fn outcome(node: &Node, point: &[f64]) -> Vec<RBig> {
    let value = |(k, margin): (usize, &counterpoint_checker::Margin)| {
        let value = activity(node, k, point);
        let margin = &margin.relative * value.clone().abs() + (&margin.absolute).min(&margin.relative);
        value - decimal(MARGIN_SHARE) * margin
    };
    node.problem.statement.margins.iter().enumerate().map(value).collect()
}

/// An objective in which an outcome lies outside a gap.
pub fn objective_outside(node: &Node, gap: usize, outcome: &[RBig]) -> Option<usize> {
    let counterpoint_checker::Gap { vertices, normal } = &node.problem.exact_gaps[gap];
    let lead = |(k, weight): (usize, &RBig)| Some(weight * (&outcome[k] - vertices[0][k].as_ref()?));
    let is_above_facet = normal.iter().enumerate().filter_map(lead).fold(RBig::ZERO, |sum, own| sum + own) > RBig::ZERO;
    let is_above_corner =
        |k: usize| vertices.iter().all(|vertex| vertex[k].as_ref().is_some_and(|side| outcome[k] > *side));
    (0..outcome.len()).find(|&k| is_above_corner(k) || (is_above_facet && !normal[k].is_zero()))
}
