//! From a rounding to a cut with integer coefficients, and the steps that prove it.

use std::sync::Arc;

use super::super::node::Node;
use super::super::problem::Row;
use super::super::prover::Prover;
use super::Point;
use super::rounding::{Rounding, Variable, add_up};
use crate::certify::numbers::EXACT;
use crate::lp::{Entry, power_of_two};

/// Rounding the coefficients may cost this share of the violation.
const LOSS: f64 = 1e-3;
/// A column with a wider range has its coefficient rounded away from the far bound, which then costs nothing.
const WIDE: f64 = 1e4;

/// `terms . x` is at most about `side`.
pub struct Cut {
    rounding: Rounding,
    /// In ascending order.
    pub terms: Vec<Entry>,
    side: f64,
    /// The cut over `g . t >= 1`.
    scale: f64,
    pub norm: f64,
    /// The point's distance from it.
    pub efficacy: f64,
}

/// `factor . t`, as coefficients of the columns and a constant.
fn expand(node: &Node, point: &mut Point, rounding: &Rounding, factor: impl Fn(&Variable) -> f64) -> (Vec<Entry>, f64) {
    let terms = Vec::from_iter(rounding.equation.variables.iter().map(|own| (own, own.sign * factor(own))));
    let rows = terms.iter().filter(|term| term.0.is_row).map(|term| (term.0.index as u32, term.1));
    let from_rows = add_up(node, rows, &mut point.room).into_iter().map(|(column, sum)| (column as u32, sum[0]));
    let own = terms.iter().filter(|term| !term.0.is_row).map(|term| (term.0.index as u32, term.1));
    let mut entries = Vec::from_iter(from_rows.chain(own));
    entries.sort_unstable_by_key(|entry| entry.0);
    let merged = entries.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum()));
    (merged.collect(), terms.iter().map(|term| -term.1 * term.0.bound).sum())
}

impl Cut {
    pub fn new(node: &Node, point: &mut Point, rounding: Rounding) -> Option<Self> {
        let (divisor, [_, fraction]) = (rounding.divisor, rounding.equation.side(rounding.divisor));
        let violation = Some(rounding.equation.violation(divisor)[0]).filter(|&violation| violation > 1e-3)?;
        let (mut terms, constant) = expand(node, point, &rounding, |own| -own.rounded(divisor, fraction)[1]);
        let range = |column: u32| node.bounds[column as usize][1] - node.bounds[column as usize][0];
        let reach =
            |column: u32| if range(column) <= WIDE { range(column) } else { 1.0 + point.values[column as usize].abs() };
        let scale = power_of_two(terms.iter().map(|term| reach(term.0)).sum::<f64>() / (LOSS * violation));
        let largest = terms.iter().filter(|term| range(term.0) > 0.0).fold(0.0, |most, term| term.1.abs().max(most));
        let mut side = -scale * (1.0 + constant);
        for (column, entry) in &mut terms {
            let (exact, [lower, upper], value) =
                (scale * *entry, node.bounds[*column as usize], point.values[*column as usize]);
            let is_lower = value - lower <= upper - value;
            *entry = match range(*column) {
                range if range <= WIDE && (range == 0.0 || entry.abs() < 1e-7 * largest) => 0.0,
                range if range <= WIDE => exact.round(),
                _ if is_lower => (exact - 0.1).floor(),
                _ => (exact + 0.1).ceil(),
            };
            side += (*entry - exact) * if *entry > exact { upper } else { lower };
        }
        terms.retain(|term| term.1 != 0.0);
        let norm = terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
        let efficacy = (terms.iter().map(|term| term.1 * point.values[term.0 as usize]).sum::<f64>() - side) / norm;
        (efficacy > 0.0 && efficacy.is_finite() && norm < EXACT).then_some(Self {
            rounding,
            terms,
            side,
            scale,
            norm,
            efficacy,
        })
    }

    /// Adds the cut to the node, if its proof gives a side that the point still breaks.
    pub fn derive(self, prover: &mut Prover, point: &mut Point) {
        let Prover { node, sum, script, .. } = prover;
        let (Rounding { equation, divisor }, first) = (&self.rounding, node.rows.len());
        let [floor, fraction] = equation.side(*divisor);
        let integral_part = |own: &Variable| (own.coefficient / divisor - own.rounded(*divisor, fraction)[0]).round();
        let (mut split, constant) = expand(node, point, &self.rounding, integral_part);
        split.retain(|term| term.1 != 0.0);
        let (is_integer, split_side) = (&node.problem.is_integer, floor - constant);
        let cut = Row::new(self.terms, [self.side.round(), f64::INFINITY], is_integer);
        let split = Row::new(split, [split_side + 1.0, split_side], is_integer);
        if !split.is_integer || split_side.fract() != 0.0 || split_side.abs() >= EXACT {
            return;
        }
        // The weight on the cut is so large that rounding the other multipliers moves no coefficient by more than a hundredth.
        let rows = || equation.variables.iter().filter(|own| own.is_row);
        let weight =
            power_of_two(100.0 * (split.size + rows().map(|own| node.rows[own.index].size).sum::<f64>()).max(1.0));
        node.rows.extend([cut, split].map(Arc::new));
        let (mut shortfall, mut checked_terms) = (f64::NEG_INFINITY, 0);
        let sums = [-1.0 / (1.0 - fraction), 1.0 / fraction].map(|on_split| {
            let on_rows = rows().map(|own| {
                let [rest, factor] = own.rounded(*divisor, fraction);
                let slack = factor - rest * on_split;
                (own.index as u32, -own.sign * if own.is_fixed { slack } else { slack.max(0.0) })
            });
            let scaled = on_rows
                .chain([(first as u32 + 1, on_split)])
                .map(|(row, own)| (row, (own * weight * self.scale).round()));
            sum.add_up(node, scaled.chain([(first as u32, -weight)]));
            shortfall = shortfall.max((sum.ceiling(node) - sum.level()) / weight);
            checked_terms += sum.terms + 4 * sum.multipliers.len();
            sum.multipliers.clone()
        });
        let [cut, split] = [0, 1].map(|offset| node.rows[first + offset].clone());
        node.rows.truncate(first);
        // The sums refute `terms . x >= sides[0] + shortfall`, and so prove the side below that, or at it.
        let refuted = cut.sides[0] + (shortfall + 1e-9 * shortfall.abs()).floor() + 1.0;
        let side = refuted - f64::from(cut.is_integer);
        if side.abs() < EXACT && cut.activity(&point.values) - side > 0.5 * self.efficacy * self.norm {
            script.word("split ").integer(side).terms(&cut.terms).end_line();
            script.word("split ").integer(split_side).terms(&split.terms).end_line();
            sums.iter().for_each(|sum| script.word("sum").terms(sum).word("\nleaf").end_line());
            node.rows.push(Arc::new(Row::new(cut.terms.clone(), [f64::NEG_INFINITY, side], is_integer)));
            prover.count_checking(2 * checked_terms, 2 * prover.node.live.len());
        }
    }
}
