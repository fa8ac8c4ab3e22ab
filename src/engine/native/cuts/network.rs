//! The flow network formed by the rows of continuous columns. It only guides separation: no cut's validity depends on it.

use crate::engine::native::mip::{Constraint, Mip};

/// The end of an arc whose column is in one node's row only.
pub const OUTSIDE: usize = usize::MAX;

#[derive(Clone)]
pub struct Node {
    pub constraint: usize,
    /// This multiple of the row is inflow minus outflow.
    pub multiplier: f64,
    pub arcs: Vec<usize>,
}

#[derive(Clone)]
pub struct Arc {
    pub column: usize,
    /// The tail and the head.
    pub ends: [usize; 2],
}

#[derive(Clone, Default)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
}

fn is_balance(row: &Constraint, mip: &Mip) -> bool {
    let is_flow = |j: usize| j >= mip.integers && mip.lower[j] >= 0.0;
    row.entries.iter().all(|&(j, entry)| is_flow(j as usize) && entry.abs() == row.entries[0].1.abs())
}

impl Network {
    /// Takes the flow balance rows, equations first, as long as no column is in more than two.
    pub fn new(mip: &Mip) -> Self {
        let mut balances: Vec<usize> = (0..mip.rows.len()).filter(|&row| is_balance(&mip.rows[row], mip)).collect();
        balances.sort_by_key(|&row| mip.rows[row].lower != mip.rows[row].upper);
        let (mut network, mut holders) = (Self::default(), vec![Vec::new(); mip.width() - mip.integers]);
        for constraint in balances {
            let entries = &mip.rows[constraint].entries;
            if entries.len() > 1 && entries.iter().all(|entry| holders[entry.0 as usize - mip.integers].len() < 2) {
                for &(j, entry) in entries {
                    holders[j as usize - mip.integers].push((network.nodes.len(), entry));
                }
                network.nodes.push(Node { constraint, multiplier: 0.0, arcs: Vec::new() });
            }
        }
        network.orient(mip, &holders);
        for (column, holders) in (mip.integers..).zip(holders).filter(|item| !item.1.is_empty()) {
            let mut ends = [OUTSIDE; 2];
            for (node, entry) in holders {
                ends[usize::from(entry * network.nodes[node].multiplier > 0.0)] = node;
            }
            for node in ends.into_iter().filter(|&node| node != OUTSIDE) {
                network.nodes[node].arcs.push(network.arcs.len());
            }
            network.arcs.push(Arc { column, ends });
        }
        network
    }

    /// Chooses the multipliers so that a column which two nodes share cancels in their sum.
    fn orient(&mut self, mip: &Mip, holders: &[Vec<(usize, f64)>]) {
        for start in 0..self.nodes.len() {
            let mut waiting = vec![(start, 1.0 / mip.rows[self.nodes[start].constraint].entries[0].1.abs())];
            while let Some((node, multiplier)) = waiting.pop() {
                if self.nodes[node].multiplier == 0.0 {
                    self.nodes[node].multiplier = multiplier;
                    for &(j, entry) in &mip.rows[self.nodes[node].constraint].entries {
                        let others = holders[j as usize - mip.integers].iter().filter(|other| other.0 != node);
                        waiting.extend(others.map(|&(other, theirs)| (other, -(multiplier * entry).signum() / theirs)));
                    }
                }
            }
        }
    }
}
