//! Clique cuts: binary columns, or their complements, of which at most one can be 1. Probing gives the conflict graph.

use std::sync::Arc;

use super::round::{Round, Separator};
use crate::engine::native::domain::{Bound, Signed};
use crate::engine::objective::Limits;
use crate::engine::tolerance::LEAST_CUT_DEPTH;
use crate::lp::Entry;

const MOST_COLUMNS: usize = 512;
/// Members that are 0 in the LP solution strengthen a clique elsewhere, but each costs a probe.
const MOST_ZERO_MEMBERS: usize = 30;

pub struct Cliques;

/// A literal that is fractional in the LP solution.
struct Vertex {
    literal: Signed,
    value: f64,
    implied: Arc<[Bound]>,
}

fn excludes(implied: &[Bound], literal: Signed) -> bool {
    implied.binary_search_by_key(&literal.negated(), |bound| bound.signed).is_ok()
}

impl Separator for Cliques {
    fn name(&self) -> &'static str {
        "clique"
    }

    fn separate(&self, round: &mut Round) {
        let vertices = vertices(round);
        let count = vertices.len();
        let mut places = vec![u32::MAX; 2 * round.mip.width()];
        vertices.iter().zip(0..).for_each(|(vertex, place)| places[vertex.literal.index()] = place);
        let mut neighbours = vec![Vec::new(); count];
        let mut is_edge = vec![false; count * count];
        for (a, vertex) in vertices.iter().enumerate() {
            round.work += 4 * vertex.implied.len() as u64 + count as u64 / 8;
            for b in vertex
                .implied
                .iter()
                .map(|bound| places[bound.signed.negated().index()] as usize)
                .filter(|&b| b < count)
            {
                if !std::mem::replace(&mut is_edge[a * count + b], true) {
                    is_edge[b * count + a] = true;
                    neighbours[a].push(b);
                    neighbours[b].push(a);
                }
            }
        }
        let mut is_covered = vec![false; count];
        for start in 0..count {
            if is_covered[start] || round.is_spent() {
                continue;
            }
            let mut clique = vec![start];
            neighbours[start].sort_unstable();
            round.work += 20 * neighbours[start].len() as u64;
            for &next in &neighbours[start] {
                if clique.iter().all(|&member| is_edge[next * count + member]) {
                    clique.push(next);
                }
            }
            if clique.iter().map(|&member| vertices[member].value).sum::<f64>() > 1.0 + 10.0 * LEAST_CUT_DEPTH {
                clique.iter().for_each(|&member| is_covered[member] = true);
                offer_extended(&clique.iter().map(|&member| &vertices[member]).collect::<Vec<_>>(), round);
            }
        }
    }
}

/// Largest value first. A literal that probing rules out is cut off at once.
fn vertices(round: &mut Round) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    for j in round.fractional_binaries.clone().into_iter().take(MOST_COLUMNS) {
        for (is_negated, value) in [(false, round.variables[j].value), (true, 1.0 - round.variables[j].value)] {
            let literal = Signed::new(j, is_negated);
            match round.implied_by(literal) {
                Some(implied) => vertices.push(Vertex { literal, value, implied }),
                None => offer(&[literal], 0.0, round),
            }
        }
        if 2 * round.work > round.work_limit {
            break;
        }
    }
    vertices.sort_by(|a, b| b.value.total_cmp(&a.value));
    vertices
}

fn offer_extended(clique: &[&Vertex], round: &mut Round) {
    let mut members: Vec<Signed> = clique.iter().map(|vertex| vertex.literal).collect();
    let mut common: Vec<Signed> = clique[0].implied.iter().map(|bound| bound.signed.negated()).collect();
    round.work += 60 * (common.len() * clique.len().min(4)) as u64;
    common.retain(|&literal| {
        round.mip.is_binary(literal.column()) && clique.iter().all(|vertex| excludes(&vertex.implied, literal))
    });
    for _ in 0..MOST_ZERO_MEMBERS {
        let Some(literal) = common.pop().filter(|_| !round.is_spent()) else { break };
        if let Some(implied) = round.implied_by(literal) {
            round.work += 60 * common.len() as u64;
            common.retain(|&other| excludes(&implied, other));
            members.push(literal);
        }
    }
    offer(&members, 1.0, round);
}

fn offer(literals: &[Signed], most: f64, round: &mut Round) {
    let entry = |literal: &Signed| (literal.column() as u32, if literal.is_negated() { -1.0 } else { 1.0 });
    let complements = literals.iter().filter(|literal| literal.is_negated()).count();
    round.offer(&literals.iter().map(entry).collect::<Vec<Entry>>(), most - complements as f64, Limits::NONE);
}
