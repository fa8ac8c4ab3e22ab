//! RENS (Berthold, 2014): the sub-MIP that fixes each column that is integral in the LP solution.

use super::heuristic::{Heuristic, Host};
use super::widening::search_widening;
use crate::engine::meter::Meter;
use crate::engine::native::tree::{Node, Search};
use crate::engine::tolerance::INTEGRALITY;

const LEAST_FIXED_SHARE: f64 = 0.4;

pub struct Rens;

impl Heuristic for Rens {
    fn name(&self) -> &'static str {
        "rens"
    }

    fn run(
        &self,
        host: &mut dyn Host,
        node: &Node,
        search: &mut Search,
        random: &mut fastrand::Rng,
        meter: &mut Meter,
    ) {
        host.node_lp().write_point(search.point);
        let rounded = search.point.iter().map(|value| value.round()).enumerate();
        let integral = rounded.filter(|&(j, value)| (value - search.point[j]).abs() < INTEGRALITY);
        search_widening(host, (integral.collect(), LEAST_FIXED_SHARE), node, search, random, meter);
    }
}
