//! Extends each set packing row to a maximal clique of the conflict graph, and drops the rows that the clique contains
//! (Achterberg and others, 2020, section 6.5).

use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::lp::Matrix;

const WORK_PER_NONZERO: usize = 40;
const WORK_PER_SUCCESS: usize = 5_000;

pub struct CliqueMerging;

impl Reduction for CliqueMerging {
    fn name(&self) -> &'static str {
        "clique-merging"
    }

    fn timing(&self) -> Timing {
        Timing::Seldom
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let mut graph = Graph::new(presolver);
        let mut order: Vec<usize> = (0..graph.rows.len()).filter(|&clique| graph.is_open[clique]).collect();
        order.sort_by_key(|&clique| std::cmp::Reverse(graph.cliques.line(clique).len()));
        let mut work_limit = WorkLimit::new(WORK_PER_NONZERO, presolver.nonzeros(), meter);
        for clique in order {
            if !std::mem::take(&mut graph.is_open[clique]) {
                continue;
            }
            let literals = graph.extend(clique, &work_limit, meter);
            let added = literals.len() - graph.cliques.line(clique).len();
            if added > 0 {
                let contained = graph.contained_in(&literals);
                for &other in &contained {
                    graph.is_open[other] = false;
                    presolver.rows[graph.rows[other]].remove();
                }
                let entries = literals.iter().map(|&literal| (literal / 2, if literal % 2 == 0 { 1.0 } else { -1.0 }));
                let negated = literals.iter().filter(|&literal| literal % 2 == 1).count();
                let row = &mut presolver.rows[graph.rows[clique]];
                *row =
                    Row { origin: row.origin, ..Row::new(f64::NEG_INFINITY, entries.collect(), 1.0 - negated as f64) };
                presolver.changes += 1 + contained.len();
                work_limit.earn(WORK_PER_SUCCESS * (1 + contained.len()));
            }
            if !work_limit.spend(0, meter) {
                break;
            }
        }
        Ok(())
    }
}

/// Literal `2 j` says that column `j` is 1, and `2 j + 1` that it is 0.
struct Graph {
    cliques: Matrix,
    /// Each clique's row.
    rows: Vec<usize>,
    /// Whether the clique still implies that row, so that the row can be replaced or dropped.
    is_open: Vec<bool>,
    /// Each literal's cliques.
    occurrences: Matrix,
    /// By literal: the last visit that reached it, and how many open cliques it shares with the members so far.
    marks: Vec<(u64, u32)>,
    visit: u64,
    /// By clique: how many of its literals have been seen. Zero between uses.
    counts: Vec<u32>,
}

impl Graph {
    fn new(presolver: &Presolver) -> Self {
        let (mut cliques, mut rows, mut is_open) = (Matrix::default(), Vec::new(), Vec::new());
        for (index, row) in presolver.rows.iter().enumerate() {
            if row.entries.len() < 2 || !row.terms().all(|(j, a)| a.abs() == 1.0 && presolver.is_binary(j)) {
                continue;
            }
            for (sign, side) in row.sides() {
                if side == 1.0 - row.terms().filter(|term| sign * term.1 < 0.0).count() as f64 {
                    cliques.push_line(row.entries.iter().map(|&(j, a)| (2 * j + u32::from(sign * a < 0.0), 1.0)));
                    rows.push(index);
                    is_open.push(row.only_side().is_some());
                }
            }
        }
        let literals = if rows.is_empty() { 0 } else { 2 * presolver.width() };
        let (occurrences, counts) = (cliques.transposed(literals), vec![0; rows.len()]);
        Self { cliques, rows, is_open, occurrences, marks: vec![(0, 0); literals], visit: 0, counts }
    }

    /// Marks the neighbours of `literal` in the conflict graph, and calls `found` for each. Returns the work.
    fn visit(&mut self, literal: u32, skipped: usize, mut found: impl FnMut(u32, &mut u32)) -> usize {
        self.visit += 1;
        let mut work = 0;
        for clique in self
            .occurrences
            .line(literal as usize)
            .iter()
            .map(|entry| entry.0 as usize)
            .filter(|&clique| clique != skipped)
        {
            work += 10 + 3 * self.cliques.line(clique).len();
            for &(other, _) in self.cliques.line(clique) {
                let mark = &mut self.marks[other as usize];
                if std::mem::replace(&mut mark.0, self.visit) != self.visit {
                    found(other, &mut mark.1);
                }
                mark.1 += u32::from(self.is_open[clique]);
            }
        }
        work
    }

    /// The clique's literals and more, chosen greedily so that they cover many open cliques.
    fn extend(&mut self, clique: usize, work_limit: &WorkLimit, meter: &mut Meter) -> Vec<u32> {
        let mut members: Vec<u32> = self.cliques.line(clique).iter().map(|entry| entry.0).collect();
        members.sort_by_key(|&literal| self.occurrences.line(literal as usize).len());
        let mut candidates = Vec::new();
        for next in 0.. {
            if next == members.len() {
                members.extend(candidates.iter().max_by_key(|&&literal| self.marks[literal as usize].1));
            }
            let Some(&member) = members.get(next) else { break };
            let work = self.visit(member, clique, |literal, score| {
                if next == 0 {
                    candidates.push(literal);
                    *score = 0;
                }
            });
            candidates.retain(|&literal| self.marks[literal as usize].0 == self.visit && literal / 2 != member / 2);
            if !work_limit.spend(work + 3 * candidates.len(), meter) || candidates.is_empty() {
                break;
            }
        }
        members
    }

    /// The open cliques that are subsets of `literals`.
    fn contained_in(&mut self, literals: &[u32]) -> Vec<usize> {
        let cliques = || {
            literals.iter().flat_map(|&literal| self.occurrences.line(literal as usize)).map(|entry| entry.0 as usize)
        };
        cliques().for_each(|clique| self.counts[clique] += 1);
        let is_contained = |&clique: &usize| {
            std::mem::take(&mut self.counts[clique]) as usize == self.cliques.line(clique).len() && self.is_open[clique]
        };
        cliques().filter(is_contained).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::CliqueMerging;

    #[test]
    fn three_pairs_become_one_row() {
        let rows: Rows =
            &[(-INFINITY, &[1.0, 1.0], 1.0), (-INFINITY, &[1.0, 0.0, -1.0], 0.0), (0.0, &[0.0, -1.0, 1.0], INFINITY)];
        let presolver = reduced(&CliqueMerging, 3, &[BINARY; 3], rows, FREE);
        assert_eq!(dense(&presolver), [(-INFINITY, vec![1.0, 1.0, -1.0], 0.0)]);
    }
}
