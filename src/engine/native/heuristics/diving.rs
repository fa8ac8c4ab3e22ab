//! Diving (Achterberg, 2007, section 9.2): round a column, solve again, and on failure try its other side once.

use super::heuristic::{Heuristic, Host};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Bound;
use crate::engine::native::relaxation::NodeLp;
use crate::engine::native::tree::{Node, Search};
use crate::lp::Solved;

/// Up to this fraction of the fractional columns is rounded at once, of those that must move less than the second number.
const BATCH: (f64, f64) = (0.2, 0.2);

/// A dive that runs out of work finds nothing. So it also rounds so many at once that it would end within this share of the
/// rounds that its work allows.
const HURRY: f64 = 0.3;

enum Rule {
    /// Up, which opens a facility or picks a set, and so propagates the most.
    Up,
    Nearest,
    /// Towards a known solution.
    Guided(Vec<f64>),
}

impl Rule {
    /// How far the column has to move, and the bound that moves it.
    fn rounding(&self, column: usize, value: f64) -> (f64, Bound) {
        let up = match self {
            Rule::Up => true,
            Rule::Nearest => value - value.floor() > 0.5,
            Rule::Guided(guide) => guide[column] > value,
        };
        if up {
            (value.ceil() - value, Bound::lower(column, value.ceil()))
        } else {
            (value - value.floor(), Bound::upper(column, value.floor()))
        }
    }
}

pub struct Diving;

impl Heuristic for Diving {
    fn name(&self) -> &'static str {
        "diving"
    }

    fn run(
        &self,
        host: &mut dyn Host,
        node: &Node,
        search: &mut Search,
        random: &mut fastrand::Rng,
        meter: &mut Meter,
    ) {
        let rule = match random.u8(..4) {
            0 => Rule::Nearest,
            1 => search.guide(node, random).map_or(Rule::Up, Rule::Guided),
            _ => Rule::Up,
        };
        let Some(cutoff) = search.ceiling(node).map(|score| node.cost_map.cost(score)) else { return };
        let (lp, began) = (host.node_lp(), meter.work);
        for round in 1_u64.. {
            let Some(left) = search.allowance.checked_sub(meter.work) else { return };
            let rounding = |(j, value)| rule.rounding(j, value);
            let mut roundings: Vec<(f64, Bound)> = lp.fractional_columns().map(rounding).collect();
            if roundings.is_empty() {
                lp.write_point(search.point);
                let outcome = lp.lp.outcome();
                // A rejected guess costs nothing but its work.
                return search
                    .checker
                    .consider(search.point, Some([outcome[0], outcome[1]]), &mut search.goal, self.name(), meter)
                    .unwrap_or_default();
            }
            meter.work += 100 * roundings.len() as u64;
            roundings.iter_mut().for_each(|rounding| rounding.0 += 0.05 * random.f64());
            roundings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let count = roundings
                .partition_point(|rounding| rounding.0 < BATCH.1)
                .min((BATCH.0 * roundings.len() as f64) as usize);
            let rounds_left = HURRY * left as f64 * round as f64 / (meter.work - began) as f64;
            let needed = (roundings.len() as f64 / rounds_left.max(2.0)) as usize;
            let bounds = Vec::from_iter(roundings.iter().map(|rounding| rounding.1));
            let smaller = |&count: &usize| (count > 1).then_some((count / 4).max(1));
            let mut counts = std::iter::successors(Some(count.max(needed).max(1)), smaller);
            if !counts.any(|count| descend(lp, &bounds[..count], cutoff, meter))
                && !descend(lp, &[bounds[0].opposite()], cutoff, meter)
            {
                return;
            }
        }
    }
}

/// Skips each bound that propagation refuses, given the earlier ones. Leaves the bounds as they were if it fails.
fn descend(lp: &mut NodeLp, bounds: &[Bound], cutoff: f64, meter: &mut Meter) -> bool {
    let start = lp.domain.trail().len();
    for (index, &bound) in bounds.iter().enumerate() {
        let length = lp.domain.trail().len();
        if lp.branch(bound, meter).is_err() {
            lp.backtrack(length);
            if index == 0 {
                return false;
            }
        }
    }
    let is_open = lp.solve(cutoff, u64::MAX, meter) == Solved::Optimal;
    if !is_open {
        lp.backtrack(start);
    }
    is_open
}
