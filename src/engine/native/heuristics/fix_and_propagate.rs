//! Rounds the LP solution one column at a time, least fractional first, and propagates after each.

use super::heuristic::{Heuristic, Host};
use crate::engine::meter::Meter;
use crate::engine::native::relaxation::NodeLp;
use crate::engine::native::tree::{Node, Search};
use crate::engine::tolerance::fractionality;

/// If rounding to the nearest integer finds no solution, more is rounded up, which turns on what the LP uses in part.
const THRESHOLDS: [f64; 3] = [0.5, 0.15, 1e-4];

pub struct FixAndPropagate;

impl Heuristic for FixAndPropagate {
    fn name(&self) -> &'static str {
        "fix-and-propagate"
    }

    fn run(&self, host: &mut dyn Host, _: &Node, search: &mut Search, _: &mut fastrand::Rng, meter: &mut Meter) {
        let (node, version) = (host.node_lp(), search.goal.version());
        node.write_point(search.point);
        let (relaxed, length) = (search.point.clone(), node.domain.trail().len());
        let mut order: Vec<usize> = (0..relaxed.len()).collect();
        order.sort_by(|&a, &b| fractionality(relaxed[a]).total_cmp(&fractionality(relaxed[b])));
        for threshold in THRESHOLDS {
            meter.work += 20 * order.len() as u64;
            let mut is_fixed = |j: usize| {
                let fixed = (meter.spend(0) && meter.work < search.allowance)
                    .then(|| fix(node, j, relaxed[j], threshold, meter));
                fixed.flatten().map(|value| search.point[j] = value).is_some()
            };
            // A rejected guess costs nothing but its work.
            let is_solution = order.iter().all(|&j| is_fixed(j))
                && search.checker.consider(search.point, None, &mut search.goal, self.name(), meter).is_ok();
            if is_solution || search.goal.version() != version {
                return;
            }
            node.backtrack(length);
        }
    }
}

/// Fixes a column at `value`, rounded up if its fraction is over `threshold`, or else at the integer on its other side.
fn fix(node: &mut NodeLp, column: usize, value: f64, threshold: f64, meter: &mut Meter) -> Option<f64> {
    let [lower, upper] = [node.domain.lower(column), node.domain.upper(column)];
    let first = (value - threshold).ceil().clamp(lower, upper) + 0.0;
    let other = if first == lower || (first < value && first < upper) { first + 1.0 } else { first - 1.0 };
    [first, other].into_iter().find(|&integer| node.domain.try_fixing(column, integer, &mut meter.work))
}
