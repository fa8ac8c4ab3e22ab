//! Short sums of rows in which continuous columns cancel, or give way to their variable bounds (Marchand and Wolsey, 2001).

use super::super::node::Node;
use super::Point;
use super::rounding::{Equation, Rounding, add_up};
use crate::lp::Entry;

const MOST_ROWS: usize = 6;
/// A distance this small from a bound or a side is none.
const TIGHT: f64 = 1e-6;

pub struct Aggregator {
    /// For each continuous column that is best measured from a variable bound, that row and its coefficient there.
    variable_bounds: Vec<Option<Entry>>,
    /// For each continuous column, its distance from the nearest bound of either kind.
    distances: Vec<f64>,
}

impl Aggregator {
    /// `prefers_variable` settles ties between a simple and a variable bound.
    pub fn new(node: &Node, point: &Point, prefers_variable: bool) -> Self {
        let (problem, width) = (node.problem, node.problem.width());
        let (mut variable_bounds, mut distances) = (vec![None; width], vec![0.0; width]);
        for column in (0..width).filter(|&column| !problem.is_integer[column] && !node.is_fixed(column)) {
            let (value, [lower, upper]) = (point.values[column], node.bounds[column]);
            distances[column] = (value - lower).min(upper - value);
            for &(row, entry) in problem.columns[column].iter().filter(|entry| entry.0 as usize >= problem.objectives())
            {
                let (terms, distance) = (&node.rows[row as usize].terms, point.slack(row as usize) / entry.abs());
                let is_nearer = distance < distances[column] + if prefers_variable { TIGHT } else { -TIGHT };
                if is_nearer && terms.len() == 2 && terms.iter().any(|term| problem.is_integer[term.0 as usize]) {
                    (variable_bounds[column], distances[column]) = (Some((row, entry)), distance);
                }
            }
        }
        Self { variable_bounds, distances }
    }

    /// The first sum that starts from this row and gives a cut.
    pub fn round(&self, node: &Node, point: &mut Point, start: usize) -> Option<Rounding> {
        let mut rows = vec![(start as u32, 1.0)];
        loop {
            let mut sum = add_up(node, rows.iter().copied(), &mut point.room);
            sum.retain(|(column, [sum, size])| !node.problem.is_integer[*column] && sum.abs() > 1e-9 * size);
            let is_new = |row: u32| rows.iter().all(|own| own.0 != row);
            let bounds = sum.iter().filter_map(|&(column, [sum, _])| {
                self.variable_bounds[column].filter(|bound| is_new(bound.0)).map(|(row, entry)| (row, -sum / entry))
            });
            let all = Vec::from_iter(rows.iter().copied().chain(bounds));
            let rounding = Equation::new(node, point, &all).and_then(Equation::best_rounding);
            if rounding.is_some() || rows.len() == MOST_ROWS {
                return rounding;
            }
            // The column that is furthest from its bounds weakens the cut most.
            sum.retain(|item| self.distances[item.0] > TIGHT);
            sum.sort_by(|a, b| self.distances[b.0].total_cmp(&self.distances[a.0]));
            let next = sum.iter().find_map(|&(column, [sum, _])| {
                let is_tight =
                    |entry: &&Entry| is_new(entry.0) && point.slack(entry.0 as usize) <= TIGHT * entry.1.abs();
                let tight = node.problem.columns[column].iter().filter(is_tight);
                tight
                    .min_by_key(|entry| node.rows[entry.0 as usize].terms.len())
                    .map(|&(row, entry)| (row, -sum / entry))
            });
            rows.push(next?);
        }
    }
}
