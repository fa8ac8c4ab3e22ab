//! Rounds of cuts at the root of a tree or of a large subtree.

mod aggregation;
mod derivation;
mod rounding;

use super::node::Node;
use super::problem::Sides;
use super::prover::Prover;
use crate::lp::{Entry, Solved};
use aggregation::Aggregator;
use derivation::Cut;
use rounding::{Equation, Rounding};

const MOST_ROUNDS: usize = 30;
/// The rounds end once so many in a row leave more than this share of the room.
const STALLED_ROUNDS: usize = 3;
const STALLED: f64 = 0.97;
/// Cuts that leave a larger share of the room slow the LP for nothing.
const WORTH_KEEPING: f64 = 0.9;
/// In one round.
const MOST_TABLEAU_ROWS: usize = 50;
const MOST_CUTS: usize = 200;
/// A cut may have this many terms, and one for each ten columns.
const SPARSE: usize = 50;
/// The cosine above which the weaker of two cuts is dropped.
const PARALLEL: f64 = 0.8;

/// The point to cut off, and what is known of each row there.
pub struct Point {
    values: Vec<f64>,
    activities: Vec<f64>,
    sides: Vec<Sides>,
    /// Squared lengths.
    norms: Vec<f64>,
    /// Room for a sum of rows. It is all zero between uses.
    room: Vec<[f64; 2]>,
}

impl Point {
    fn new(node: &Node, values: Vec<f64>) -> Self {
        Self {
            activities: node.rows.iter().map(|row| row.activity(&values)).collect(),
            sides: (0..node.rows.len()).map(|row| node.sides_in_gaps(row)).collect(),
            norms: node.rows.iter().map(|row| row.terms.iter().map(|term| term.1 * term.1).sum()).collect(),
            room: vec![[0.0; 2]; values.len()],
            values,
        }
    }

    fn slack(&self, row: usize) -> f64 {
        (self.activities[row] - self.sides[row][0]).min(self.sides[row][1] - self.activities[row]).max(0.0)
    }
}

/// Adds cuts for as long as they take much of the room that the LP has in a gap. The LP must be solved for that gap.
pub fn tighten(prover: &mut Prover, gap: usize) {
    let (first, mut rooms) = (prover.node.rows.len(), vec![prover.lp.room()]);
    for round in 0..MOST_ROUNDS {
        let (mut point, before) = (Point::new(&prover.node, prover.lp.point()), prover.node.rows.len());
        let cuts = separate(prover, &mut point, round % 2 == 0);
        select(cuts).into_iter().for_each(|cut| cut.derive(prover, &mut point));
        if prover.node.rows.len() == before {
            break;
        }
        prover.lp.add_cuts(&prover.node, before);
        if prover.solve(gap) != Solved::Optimal || !prover.is_live(gap) {
            return;
        }
        prover.lp.drop_slack_cuts(first);
        prover.propagate();
        if !prover.is_live(gap) || prover.solve(gap) != Solved::Optimal || !prover.is_live(gap) {
            return;
        }
        rooms.push(prover.lp.room());
        if rooms.len() > STALLED_ROUNDS && prover.lp.room() > STALLED * rooms[rooms.len() - 1 - STALLED_ROUNDS] {
            break;
        }
    }
    if prover.lp.room() > WORTH_KEEPING * rooms[0] {
        prover.lp.drop_cuts(first);
    }
}

fn separate(prover: &mut Prover, point: &mut Point, prefers_variable_bounds: bool) -> Vec<Cut> {
    let Prover { node, lp, board, .. } = prover;
    let fraction = |column: &usize| (point.values[*column] - point.values[*column].round()).abs();
    let mut columns = node.problem.integer_columns.clone();
    columns.retain(|column| fraction(column) > 0.01 && lp.is_basic(*column));
    columns.sort_by(|a, b| fraction(b).total_cmp(&fraction(a)));
    let mut roundings = Vec::new();
    for &column in columns.iter().take(MOST_TABLEAU_ROWS) {
        let equation = Equation::new(node, point, &lp.tableau_row(column));
        roundings.extend(equation.map(|equation| Rounding { equation, divisor: 1.0 }));
    }
    let aggregator = Aggregator::new(node, point, prefers_variable_bounds);
    for row in (0..node.problem.rows.len()).take_while(|_| !columns.is_empty() && !board.is_stopped()) {
        if point.slack(row) <= 0.5 * node.rows[row].size {
            roundings.extend(aggregator.round(node, point, row));
        }
    }
    let mut cuts = Vec::from_iter(roundings.into_iter().filter_map(|rounding| Cut::new(node, point, rounding)));
    cuts.retain(|cut| cut.terms.len() <= SPARSE + node.problem.width() / 10);
    cuts
}

fn dot(a: &[Entry], b: &[Entry]) -> f64 {
    let mut others = b.iter().peekable();
    let product = |&(column, entry): &Entry| {
        while others.next_if(|other| other.0 < column).is_some() {}
        others.peek().filter(|other| other.0 == column).map_or(0.0, |other| entry * other.1)
    };
    a.iter().map(product).sum()
}

/// The most efficacious cuts that are not nearly parallel.
fn select(mut cuts: Vec<Cut>) -> Vec<Cut> {
    cuts.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let mut chosen: Vec<Cut> = Vec::new();
    for cut in cuts {
        let is_parallel = |other: &Cut| dot(&cut.terms, &other.terms) > PARALLEL * cut.norm * other.norm;
        if chosen.len() < MOST_CUTS && !chosen.iter().any(is_parallel) {
            chosen.push(cut);
        }
    }
    chosen
}
