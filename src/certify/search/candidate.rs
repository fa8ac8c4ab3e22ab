//! Whether a point of the LP is a solution that the front misses.

use dashu_ratio::RBig;

use super::exact::terms;
use super::node::Node;
use crate::certify::numbers::decimal;

/// What a sum with continuous columns may be off by, as a share of its terms. It allows for the rounding of a refined point.
const TOLERANCE: f64 = 1e-13;
/// Where the terms should all be 0, they count as this many times the least coefficient.
const DUST: f64 = 100.0;

fn exact_activity(node: &Node, row: usize, point: &[f64]) -> RBig {
    terms(node, row).iter().fold(RBig::ZERO, |sum, (column, entry)| sum + entry * decimal(point[*column]))
}

/// A sum of integer columns is judged exactly.
fn is_within(node: &Node, row: usize, point: &[f64], exact_sides: [Option<&RBig>; 2], sides: [f64; 2]) -> bool {
    let own = &node.rows[row];
    let size: f64 = own.terms.iter().map(|&(column, entry)| (entry * point[column as usize]).abs()).sum();
    let least = own.terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(0.0);
    let (activity, allowed) = (own.activity(point), TOLERANCE * size.max(DUST * least));
    let excess = (sides[0] - activity).max(activity - sides[1]);
    if excess.abs() <= allowed && own.terms.iter().all(|term| node.problem.is_integer[term.0 as usize]) {
        let activity = exact_activity(node, row, point);
        return exact_sides[0].is_none_or(|lower| *lower <= activity)
            && exact_sides[1].is_none_or(|upper| activity <= *upper);
    }
    excess <= allowed
}

/// The first row of the model that an integral point breaks.
pub fn broken_row(node: &Node, point: &[f64]) -> Option<usize> {
    let rows = (node.problem.objectives()..).zip(&node.problem.statement.rows);
    let mut rows =
        rows.filter(|(row, _)| node.rows[*row].indicator.is_none_or(|(column, value)| point[column] == value));
    let is_met = |row, sides: &[Option<RBig>; 2]| {
        is_within(node, row, point, sides.each_ref().map(Option::as_ref), node.rows[row].sides)
    };
    rows.find(|(row, exact)| !is_met(*row, &exact.sides)).map(|item| item.0)
}

/// An objective in which an integral point lies outside a gap.
pub fn objective_outside(node: &Node, gap: usize, point: &[f64]) -> Option<usize> {
    let (own, vertices) = (&node.problem.gaps[gap], &node.problem.exact_gaps[gap].vertices);
    let is_under = |k: usize| {
        let exact = vertices.iter().map(|vertex| vertex[k].as_ref()).max().flatten();
        own.corner[k].is_infinite() || is_within(node, k, point, [None, exact], [f64::NEG_INFINITY, own.corner[k]])
    };
    let values = Vec::from_iter((0..own.corner.len()).map(|k| node.rows[k].activity(point)));
    let is_above_facet = !own.is_box() && own.weights.dot(&values) > own.ceiling(&own.weights);
    (0..values.len()).find(|&k| !is_under(k) || (is_above_facet && own.weights[k] > 0.0))
}
