//! The exact front of a minimum cost flow problem with two objectives, in whole numbers.

use num_bigint::BigInt;

/// More than any flow.
pub const UNLIMITED: i128 = 1 << 50;

#[derive(Clone, Copy)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub capacity: i128,
    pub costs: [i128; 2],
}

/// An outcome, and the flow on each arc.
pub type Vertex = ([i128; 2], Vec<i128>);

/// By successive shortest paths, after arcs of negative cost are filled. `demands` add up to zero.
fn cheapest(arcs: &[Arc], demands: &[i128], weights: [i128; 2]) -> Option<Vertex> {
    let cost = |arc: &Arc| weights[0] * arc.costs[0] + weights[1] * arc.costs[1];
    let mut flows = Vec::from_iter(arcs.iter().map(|arc| if cost(arc) < 0 { arc.capacity } else { 0 }));
    let mut unmet = demands.to_vec();
    for (arc, flow) in arcs.iter().zip(&flows) {
        (unmet[arc.from], unmet[arc.to]) = (unmet[arc.from] + flow, unmet[arc.to] - flow);
    }
    while let Some(sink) = unmet.iter().position(|&amount| amount > 0) {
        let mut distances = Vec::from_iter(unmet.iter().map(|&amount| (amount < 0).then_some(0)));
        let (mut last_steps, mut has_changed) = (vec![None; unmet.len()], true);
        while std::mem::take(&mut has_changed) {
            for (index, arc) in arcs.iter().enumerate() {
                for (from, to, sign, room) in
                    [(arc.from, arc.to, 1, arc.capacity - flows[index]), (arc.to, arc.from, -1, flows[index])]
                {
                    let reached = distances[from].filter(|_| room > 0).map(|distance| distance + sign * cost(arc));
                    if reached.is_some_and(|reached| distances[to].is_none_or(|known| reached < known)) {
                        (distances[to], last_steps[to], has_changed) = (reached, Some((index, from, sign, room)), true);
                    }
                }
            }
        }
        let path = Vec::from_iter(std::iter::successors(last_steps[sink], |step| last_steps[step.1]));
        let source = path.last()?.1;
        let amount = path.iter().map(|step| step.3).fold(unmet[sink].min(-unmet[source]), i128::min);
        path.iter().for_each(|&(index, _, sign, _)| flows[index] += sign * amount);
        (unmet[source], unmet[sink]) = (unmet[source] + amount, unmet[sink] - amount);
    }
    Some(([0, 1].map(|k| arcs.iter().zip(&flows).map(|(arc, flow)| arc.costs[k] * flow).sum()), flows))
}

/// The corners of the front, in the order of the first objective. Empty if the demands cannot be met.
pub fn chain(arcs: &[Arc], demands: &[i128]) -> Vec<Vertex> {
    let outweighing = |k: usize| 1 + arcs.iter().map(|arc| arc.costs[k].abs()).sum::<i128>();
    let mut chain = Vec::from_iter(cheapest(arcs, demands, [outweighing(1), 1]));
    if chain.is_empty() || outweighing(1) == 1 {
        return chain;
    }
    let mut ahead = Vec::from_iter(cheapest(arcs, demands, [1, outweighing(0)]).filter(|end| end.0 != chain[0].0));
    while let Some((right, _)) = ahead.last() {
        let left = chain[chain.len() - 1].0;
        let weights = [left[1] - right[1], right[0] - left[0]];
        let middle = cheapest(arcs, demands, weights).unwrap();
        if BigInt::from(weights[0]) * (middle.0[0] - left[0]) < BigInt::from(weights[1]) * (left[1] - middle.0[1]) {
            ahead.push(middle);
        } else {
            chain.extend(ahead.pop());
        }
    }
    chain
}
