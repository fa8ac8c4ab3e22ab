//! Rounds the LP solution one column at a time, least fractional first, and propagates after each.

use super::heuristic::{Heuristic, Host};
use crate::engine::meter::Meter;
use crate::engine::native::relaxation::NodeLp;
use crate::engine::native::tree::{Node, Search};
use crate::engine::tolerance::fractionality;

pub struct FixAndPropagate;

impl Heuristic for FixAndPropagate {
    fn name(&self) -> &'static str {
        "fix-and-propagate"
    }

    fn run(&self, host: &mut dyn Host, _: &Node, search: &mut Search, _: &mut fastrand::Rng, meter: &mut Meter) {
        let node = host.node_lp();
        node.write_point(search.point);
        let distance = |j: usize| fractionality(search.point[j]);
        let mut order: Vec<usize> = (0..search.point.len()).collect();
        order.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        meter.work += 20 * order.len() as u64;
        if order
            .into_iter()
            .all(|j| meter.spend(0) && meter.work < search.allowance && fix(node, j, &mut search.point[j], meter))
        {
            // A rejected guess costs nothing but its work.
            search.checker.consider(search.point, None, &mut search.goal, self.name(), meter).unwrap_or_default();
        }
    }
}

/// Fixes a column at the integer nearest to `value`, or else at the one on its other side.
fn fix(node: &mut NodeLp, column: usize, value: &mut f64, meter: &mut Meter) -> bool {
    let [lower, upper] = [node.domain.lower(column), node.domain.upper(column)];
    let nearest = value.round().clamp(lower, upper);
    let other = if nearest == lower || (nearest < *value && nearest < upper) { nearest + 1.0 } else { nearest - 1.0 };
    let fixed = [nearest, other].into_iter().find(|&integer| node.domain.try_fixing(column, integer, &mut meter.work));
    fixed.map(|integer| *value = integer).is_some()
}
