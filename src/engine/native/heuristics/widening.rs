//! The sub-MIPs of a list of fixings: first with all of them, and then with ever fewer for as long as that is quick. On a
//! degenerate LP a vertex is nearly all integral, and what it leaves free is too little to hold a solution.

use super::heuristic::Host;
use crate::engine::meter::Meter;
use crate::engine::native::relaxation::NodeLp;
use crate::engine::native::tree::{Node, Search};
use crate::engine::tolerance::LEAST_REDUCED_COST;

/// The fixings are made in this many batches, with one propagation for each.
const BATCHES: usize = 64;
/// Each sub-MIP has at least this many times the free columns of the last.
const GROWTH: f64 = 1.6;
/// A wider one follows while less than this share of the work is spent.
const QUICK_SHARE: f64 = 0.3;

/// `fixings` has columns and values. No sub-MIP has less than `least_share` of the node's free columns fixed.
pub fn search_widening(
    host: &mut dyn Host,
    (mut fixings, least_share): (Vec<(usize, f64)>, f64),
    node: &Node,
    search: &mut Search,
    random: &mut fastrand::Rng,
    meter: &mut Meter,
) {
    let (lp, effort) = (host.node_lp(), search.allowance.saturating_sub(meter.work));
    let most_free = (1.0 - least_share) * free_count(lp) as f64;
    fixings.retain(|&(j, _)| lp.domain.lower(j) < lp.domain.upper(j));
    random.shuffle(&mut fixings);
    // What the LP would pay most to change is freed last. A choice, which fixes its alternatives, is freed after them.
    let cost = |j: usize| lp.lp.simplex.reduced_costs()[j].abs().max(LEAST_REDUCED_COST);
    fixings.sort_by(|a, b| cost(b.0).total_cmp(&cost(a.0)).then((a.1 == 0.0).cmp(&(b.1 == 0.0))));
    let mut stages = vec![(lp.domain.trail().len(), free_count(lp))];
    for batch in fixings.chunks(fixings.len().div_ceil(BATCHES).max(1)) {
        if !fix(lp, batch, meter) {
            return;
        }
        stages.push((lp.domain.trail().len(), free_count(lp)));
    }
    let (began, mut least_free) = (meter.work, 0.0);
    // On a large problem the fixings alone may have used up the allowance.
    search.allowance = search.allowance.max(began + effort / 2);
    for (length, free) in stages.into_iter().rev().take_while(|stage| stage.1 as f64 <= most_free) {
        if (free as f64) < least_free {
            continue;
        }
        let depth = host.node_lp().depth();
        host.node_lp().backtrack(length);
        host.node_lp().save();
        let is_finished = host.search_sub_mip(node, search, meter);
        host.node_lp().restore_to(depth);
        let is_quick = ((meter.work - began) as f64) < QUICK_SHARE * effort as f64;
        if !(is_finished && is_quick) {
            return;
        }
        least_free = GROWTH * free as f64 + 1.0;
    }
}

fn free_count(lp: &NodeLp) -> usize {
    (0..lp.lp.integers).filter(|&j| lp.domain.lower(j) < lp.domain.upper(j)).count()
}

/// Fixes each column at its value, unless propagation rules that out. False if the run must stop.
fn fix(lp: &mut NodeLp, batch: &[(usize, f64)], meter: &mut Meter) -> bool {
    if !lp.domain.try_fixing_all(batch, &mut meter.work) && batch.len() > 1 {
        let (first, second) = batch.split_at(batch.len() / 2);
        return fix(lp, first, meter) && fix(lp, second, meter);
    }
    meter.spend(20 * batch.len())
}
