//! RINS (Danna, Rothberg and Le Pape, 2005): the sub-MIP that fixes each column on which the LP solution agrees with a
//! known one. That is the archive's best by the node's weights, even if it violates the node's objective limits.

use super::heuristic::{Heuristic, Host};
use super::widening::search_widening;
use crate::engine::meter::Meter;
use crate::engine::native::tree::{Node, Search};

const LEAST_FIXED_SHARE: f64 = 0.3;
/// Values count as equal within a random distance of up to this, so that the sub-MIPs differ.
const MOST_DISTANCE: f64 = 0.2;

pub struct Rins;

impl Heuristic for Rins {
    fn name(&self) -> &'static str {
        "rins"
    }

    fn run(
        &self,
        host: &mut dyn Host,
        node: &Node,
        search: &mut Search,
        random: &mut fastrand::Rng,
        meter: &mut Meter,
    ) {
        let Some(guide) = search.guide(node, random) else { return };
        host.node_lp().write_point(search.point);
        let distance = MOST_DISTANCE * random.f64();
        let agreed = guide.into_iter().enumerate().filter(|&(j, value)| (value - search.point[j]).abs() <= distance);
        search_widening(host, (agreed.collect(), LEAST_FIXED_SHARE), node, search, random, meter);
    }
}
