//! Orbitopes: blocks of columns, such as bins or machines, that can be permuted freely. They are put in lexicographic order
//! (Kaibel and Pfetsch, 2008).

use super::super::hash::Map;
use super::super::presolver::Presolver;
use super::super::row::Row;
use super::graph::{Colours, Graph, Permutation, image};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::lp::Matrix;

/// After this many columns of a cell that start no new block, the rest are not tried.
const MOST_FAILURES: usize = 3;
/// Binary columns of a block that a lexicographic row compares. Each doubles its largest coefficient.
const MOST_DIGITS: usize = 6;
/// Rows on later items are longer and cut off less, so new nonzeros are limited to a fraction of the blocks' own.
const NONZEROS_FOR_EACH_NEW: usize = 4;
const MOST_NEW_NONZEROS: usize = 20_000;

/// A row of the orbitope: one column from each block, all in the same role.
type Line = Vec<u32>;

/// Holds only the integer columns.
pub struct Orbitope {
    lines: Vec<Line>,
}

impl Orbitope {
    /// The one with the most blocks that could be found.
    pub fn find(graph: &mut Graph, colours: &Colours, presolver: &Presolver, meter: &mut Meter) -> Option<Self> {
        let (mut best, mut is_covered): (Option<Self>, _) = (None, vec![false; graph.width]);
        let mut failures = 0;
        for cell in graph.cells(colours) {
            if is_covered[cell[0] as usize] || best.as_ref().is_some_and(|best| best.blocks() >= cell.len()) {
                continue;
            }
            let Some(mut found) = Self::around(&cell, graph, colours, meter) else {
                failures += 1;
                if failures < MOST_FAILURES { continue } else { break }
            };
            found.lines.retain(|line| presolver.integer[line[0] as usize]);
            found.lines.iter().flatten().for_each(|&j| is_covered[j as usize] = true);
            best = best.filter(|best| best.blocks() >= found.blocks()).or(Some(found));
        }
        best
    }

    /// From the automorphisms that exchange the block of the cell's first column with one other block.
    fn around(cell: &[u32], graph: &mut Graph, colours: &Colours, meter: &mut Meter) -> Option<Self> {
        let from = graph.individualised(colours, cell[0], meter)?;
        let (mut lines, mut is_taken, mut failures): (Vec<Line>, _, _) = (Vec::new(), vec![false; graph.width], 0);
        for &target in &cell[1..] {
            if is_taken[target as usize] {
                continue;
            }
            let mut swap = graph.automorphism(colours, &from, target, meter).unwrap_or_default();
            swap.retain(|pair| (pair.0 as usize) < graph.width);
            if !swap.is_empty()
                && swap.iter().all(|&(a, b)| image(&swap, b) == a)
                && add_block(&mut lines, &swap, &is_taken)
            {
                swap.iter().for_each(|pair| is_taken[pair.0 as usize] = true);
            } else {
                failures += 1;
                if failures == MOST_FAILURES {
                    break;
                }
            }
        }
        (!lines.is_empty()).then_some(Self { lines })
    }

    fn blocks(&self) -> usize {
        self.lines.first().map_or(0, Vec::len)
    }

    /// Orders the blocks, and returns the columns that this has restricted.
    pub fn order(mut self, presolver: &mut Presolver, columns: &Matrix) -> Result<Vec<u32>, Infeasible> {
        let rows =
            |line: &Line| columns.line(line[0] as usize).iter().map(|&(row, a)| (&presolver.rows[row as usize], a));
        // The sum of its coefficients, each relative to its row's largest. Large items have the fewest places to go.
        let mut largest = Map::default();
        let mut size = |line: &Line| -> f64 {
            let share = |&(row, a): &(u32, f64)| {
                let terms = presolver.rows[row as usize].terms();
                a.abs() / *largest.entry(row).or_insert_with(|| terms.map(|term| term.1.abs()).fold(0.0, f64::max))
            };
            columns.line(line[0] as usize).iter().map(share).sum()
        };
        self.lines.sort_by_cached_key(|line| std::cmp::Reverse(size(line).to_bits()));
        let is_item = |line: &Line| {
            rows(line)
                .any(|(row, _)| line.iter().all(|&j| row.coefficient(j as usize) == 1.0) && presolver.is_packing(row))
        };
        let nonzeros: usize = self.lines.iter().flatten().map(|&j| columns.line(j as usize).len()).sum();
        let (mut items, mut others): (Vec<Line>, Vec<Line>) = self.lines.into_iter().partition(is_item);
        // A block that is not used has no items, so the used ones can come first without upsetting the order of the items.
        let holds_all_items = |line: &Line| {
            let is_switch = |&(row, own): &(&Row, f64)| {
                let is_held =
                    |(j, a): (usize, f64)| j == line[0] as usize || (a * own < 0.0 && presolver.lower[j] == 0.0);
                (if own < 0.0 { row.upper } else { row.lower }) == 0.0 && row.terms().all(is_held)
            };
            let mut held: Vec<usize> =
                rows(line).filter(is_switch).flat_map(|(row, _)| row.terms().map(|term| term.0)).collect();
            held.sort_unstable();
            presolver.is_binary(line[0] as usize)
                && items.iter().all(|item| held.binary_search(&(item[0] as usize)).is_ok())
        };
        if items.is_empty() {
            let digits =
                others.iter().take(MOST_DIGITS).take_while(|line| presolver.is_binary(line[0] as usize)).count();
            others.truncate(digits.max(1));
        } else {
            others = others.into_iter().find(holds_all_items).into_iter().collect();
        }
        order_as_numbers(&others, presolver);
        let restricted = order_items(&items, MOST_NEW_NONZEROS.min(nonzeros / NONZEROS_FOR_EACH_NEW), presolver)?;
        items.truncate(restricted);
        Ok(items.into_iter().chain(others).flatten().collect())
    }
}

/// Adds the block that `swap` exchanges with the first. False unless its columns are in no block yet.
fn add_block(lines: &mut Vec<Line>, swap: &Permutation, is_taken: &[bool]) -> bool {
    if lines.is_empty() {
        lines.extend(swap.iter().filter(|pair| pair.0 < pair.1).map(|&(a, b)| vec![a, b]));
        return true;
    }
    // One exchange does not tell which of two columns belongs to the first block. The second does.
    let first = |line: &Line| usize::from(line.len() == 2 && image(swap, line[0]) == line[0]);
    let fits =
        swap.len() == 2 * lines.len() && lines.iter().all(|line| !is_taken[image(swap, line[first(line)]) as usize]);
    for line in lines.iter_mut().filter(|_| fits) {
        let first = first(line);
        line.swap(0, first);
        line.push(image(swap, line[0]));
    }
    fits
}

/// Each block, read as a binary number with these digits, is at least the next.
fn order_as_numbers(digits: &[Line], presolver: &mut Presolver) {
    for block in 1..digits.first().map_or(0, Vec::len) {
        let weighted = digits.iter().rev().zip((0..).map(|place| f64::from(1 << place)));
        let entries = weighted.flat_map(|(line, weight)| [(line[block], weight), (line[block - 1], -weight)]);
        presolver.add_row(Row::new(f64::NEG_INFINITY, entries.collect(), 0.0));
    }
}

/// Each item is in at most one block, and a block's first item comes after that of the block before. Returns how many items
/// that restricts. `room` limits the nonzeros of the new rows.
fn order_items(items: &[Line], mut room: usize, presolver: &mut Presolver) -> Result<usize, Infeasible> {
    let blocks = items.first().map_or(0, Vec::len);
    for (index, item) in items.iter().enumerate() {
        item.iter().skip(index + 1).try_for_each(|&j| presolver.restrict(j as usize, [0.0; 2]))?;
    }
    let mut index = 1;
    while let Some(item) = items.get(index)
        && let Some(left) = room.checked_sub((index + 1) * index.min(blocks - 1))
    {
        for block in 1..blocks.min(index + 1) {
            let later = item[block..blocks.min(index + 1)].iter().map(|&j| (j, 1.0));
            let earlier = items[block - 1..index].iter().map(|item| (item[block - 1], -1.0));
            presolver.add_row(Row::new(f64::NEG_INFINITY, later.chain(earlier).collect(), 0.0));
        }
        (room, index) = (left, index + 1);
    }
    Ok(index.max(blocks))
}
