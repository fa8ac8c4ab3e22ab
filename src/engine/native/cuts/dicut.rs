//! Mixed dicut inequalities for fixed-charge networks (Ortega and Wolsey, 2003): a set of nodes with a demand needs an open
//! arc into it. The sets are minimum cuts, nested as in Koch and Martin (1998).

use std::sync::Arc;

use super::accumulator::Accumulator;
use super::network::{Network, OUTSIDE};
use super::round::{Round, Separator};
use crate::engine::native::domain::Signed;
use crate::engine::objective::Limits;
use crate::engine::tolerance::{ARITHMETIC_NOISE, INTEGRALITY};

/// A terminal that gets this fraction of its demand has no cut worth adding.
const SERVED: f64 = 0.99;
const MOST_NESTED: usize = 3;

pub struct Dicuts;

impl Separator for Dicuts {
    fn name(&self) -> &'static str {
        "dicut"
    }

    fn separate(&self, round: &mut Round) {
        let network = Arc::clone(&round.structure.network);
        if network.arcs.iter().all(|arc| switch_of(arc.column, round).is_none()) {
            return;
        }
        let mut terminals: Vec<(usize, usize)> =
            (0..network.nodes.len()).flat_map(|node| [(node, 0), (node, 1)]).collect();
        terminals.retain(|&(node, end)| demand(&network, node, end, round) > INTEGRALITY);
        round.structure.random.shuffle(&mut terminals);
        let mut sum = Accumulator::default();
        for (terminal, end) in terminals {
            let mut flow = Flow::new(&network, terminal, end, round);
            for _ in 0..MOST_NESTED {
                let Some(set) = flow.minimum_cut(round) else { break };
                for &node in &set {
                    let node = &network.nodes[node];
                    round.add_row(
                        &mut sum,
                        round.lp.first_constraint() + node.constraint,
                        -direction(end) * node.multiplier,
                    );
                }
                offer_dicut(&sum, round);
                sum.clear();
                flow.open_arcs_into(&set);
            }
            if round.is_spent() {
                return;
            }
        }
    }
}

/// A supply is a demand in the reversed network. `end` is 1 where arcs lead to their heads, and 0 where they are reversed.
fn direction(end: usize) -> f64 {
    if end == 1 { 1.0 } else { -1.0 }
}

fn demand(network: &Network, node: usize, end: usize, round: &Round) -> f64 {
    let (node, row) = (&network.nodes[node], &round.mip.rows[network.nodes[node].constraint]);
    let multiplier = direction(end) * node.multiplier;
    multiplier * if multiplier > 0.0 { row.lower } else { row.upper }
}

/// The integer column y and the capacity u of a flow's variable upper bound `x <= u y`.
fn switch_of(column: usize, round: &Round) -> Option<(u32, f64)> {
    let bound = round.variable_bounds.get(Signed::new(column, true).index()).copied()??;
    let is_switch = bound.constant >= 0.0 && bound.slope < 0.0 && round.variables[bound.integer as usize].lower >= 0.0;
    is_switch.then_some((bound.integer, -bound.slope))
}

/// From `sum <= 0`, in which the flows into a set have negative coefficients.
fn offer_dicut(sum: &Accumulator, round: &mut Round) {
    let (mut demand, mut size, mut inflows) = (0.0, 0.0, Vec::new());
    for &(j, coefficient) in sum.entries().iter().filter(|entry| entry.1 != 0.0) {
        let variable = round.variables[j as usize];
        if coefficient < 0.0 && (j as usize) < round.mip.width() {
            inflows.push((j, -coefficient));
        } else {
            let least = coefficient * if coefficient > 0.0 { variable.lower } else { variable.upper };
            (demand, size) = (demand + least, size + least.abs());
        }
    }
    if demand <= INTEGRALITY * size {
        return;
    }
    let mut cut = std::mem::take(&mut round.scratch);
    for (j, weight) in inflows {
        let (value, share) = (round.variables[j as usize].value, weight / demand);
        match switch_of(j as usize, round) {
            Some((switch, capacity))
                if share * capacity >= 1.0 && round.variables[switch as usize].value <= share * value + INTEGRALITY =>
            {
                cut.add(switch as usize, -1.0)
            }
            _ => cut.add(j as usize, -share),
        }
    }
    round.offer(cut.entries(), ARITHMETIC_NOISE * size / demand - 1.0, Limits::NONE);
    cut.clear();
    round.scratch = cut;
}

/// A maximum flow from the sources to one terminal, scaled so that its demand is 1.
struct Flow<'n> {
    network: &'n Network,
    terminal: usize,
    end: usize,
    /// For each arc, its residual capacity and its flow.
    room: Vec<[f64; 2]>,
    value: f64,
    /// For each node that the last search reached, the arc that leads on to the terminal.
    onward: Vec<Option<usize>>,
}

impl<'n> Flow<'n> {
    fn new(network: &'n Network, terminal: usize, end: usize, round: &mut Round) -> Self {
        let demand = demand(network, terminal, end, round);
        let capacity = |column: usize| {
            let opened = switch_of(column, round).map_or(1.0, |switch| round.variables[switch.0 as usize].value);
            opened.min(round.variables[column].value / demand)
        };
        let room = network.arcs.iter().map(|arc| [capacity(arc.column), 0.0]).collect();
        round.work += 20 * network.arcs.len() as u64;
        Self { network, terminal, end, room, value: 0.0, onward: vec![None; network.nodes.len()] }
    }

    /// The terminal's side of a cut whose capacity is below `SERVED`, if there is one.
    fn minimum_cut(&mut self, round: &mut Round) -> Option<Vec<usize>> {
        while self.value < SERVED && !round.is_spent() {
            match self.find_path(round) {
                Ok((arc, node)) => self.augment(arc, node),
                Err(reached) => return Some(reached),
            }
        }
        None
    }

    /// Whether moving towards `node` uses the arc forwards (0) or backwards (1), and the node at its other end.
    fn towards(&self, arc: usize, node: usize) -> (usize, usize) {
        let ends = self.network.arcs[arc].ends;
        if ends[self.end] == node { (0, ends[1 - self.end]) } else { (1, ends[self.end]) }
    }

    /// The first arc of a shortest path from a source, and the node that it enters. Or else all nodes that were reached.
    fn find_path(&mut self, round: &mut Round) -> Result<(usize, usize), Vec<usize>> {
        self.onward.fill(None);
        let (mut reached, mut next) = (vec![self.terminal], 0);
        while let Some(&node) = reached.get(next) {
            round.work += 20 + 10 * self.network.nodes[node].arcs.len() as u64;
            for &arc in &self.network.nodes[node].arcs {
                let (side, from) = self.towards(arc, node);
                if self.room[arc][side] <= INTEGRALITY || from == self.terminal {
                    continue;
                } else if from == OUTSIDE || demand(self.network, from, self.end, round) < 0.0 {
                    return Ok((arc, node));
                } else if self.onward[from].is_none() {
                    self.onward[from] = Some(arc);
                    reached.push(from);
                }
            }
            next += 1;
        }
        Err(reached)
    }

    fn augment(&mut self, arc: usize, mut node: usize) {
        let mut path = vec![(arc, self.towards(arc, node).0)];
        while let Some(arc) = self.onward[node] {
            node = self.towards(arc, node).1;
            path.push((arc, self.towards(arc, node).0));
        }
        let amount = path.iter().fold(1.0, |least, &(arc, side)| self.room[arc][side].min(least));
        for (arc, side) in path {
            self.room[arc][side] -= amount;
            self.room[arc][1 - side] += amount;
        }
        self.value += amount;
    }

    /// Raises the capacity of the cut's arcs to 1, so that the next cut shares none of them.
    fn open_arcs_into(&mut self, set: &[usize]) {
        for &node in set {
            for &arc in &self.network.nodes[node].arcs {
                let (side, from) = self.towards(arc, node);
                if side == 0 && from != self.terminal && self.onward.get(from).is_none_or(Option::is_none) {
                    self.room[arc][0] = 1.0;
                }
            }
        }
    }
}
