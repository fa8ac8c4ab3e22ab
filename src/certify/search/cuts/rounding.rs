//! The mixed-integer rounding cut of a sum of rows (Gomory, 1960; Marchand and Wolsey, 2001), with the split that proves it.
//!
//! Each row equals its activity, so a sum of rows is an equation. With each column and activity measured from a bound, it reads
//! `a . t = b` with `t >= 0`. Round `a` to `p` on the integer variables, and let `f` be the fraction of `b`. Then `p . t` is at
//! most `floor(b)` or at least `floor(b) + 1`, and either way `g . t >= 1`, where `g = max((a - p) / f, (p - a) / (1 - f))`.

use super::super::node::Node;
use super::Point;
use crate::certify::numbers::EXACT;
use crate::lp::Entry;

/// A fraction nearer to an integer gives a cut that is all rounding.
const LEAST_FRACTION: f64 = 5e-3;
/// A coefficient under this share of its terms has cancelled.
const CANCELLED: f64 = 1e-11;

/// A column or a row's activity, measured from a bound.
#[derive(Clone, Copy)]
pub struct Variable {
    pub index: usize,
    pub is_row: bool,
    pub bound: f64,
    /// 1 from a lower bound, and -1 from an upper.
    pub sign: f64,
    /// Its `a`.
    pub coefficient: f64,
    /// Its `t` at the point.
    pub distance: f64,
    pub is_integer: bool,
    pub is_fixed: bool,
    /// The squared length of its row, or 1.
    norm: f64,
}

pub struct Equation {
    pub variables: Vec<Variable>,
    side: f64,
}

/// An equation with the divisor under which it is rounded.
pub struct Rounding {
    pub equation: Equation,
    pub divisor: f64,
}

impl Variable {
    /// Its `a - p` and its `g`.
    pub fn rounded(&self, divisor: f64, fraction: f64) -> [f64; 2] {
        let mut rest = self.coefficient / divisor;
        if self.is_integer && !self.is_fixed {
            rest -= rest.floor();
            rest -= f64::from(rest > fraction);
        }
        [rest, if self.is_fixed { 0.0 } else { (rest / fraction).max(-rest / (1.0 - fraction)) }]
    }
}

/// The coefficients of a sum of rows, each with the size of its terms.
pub fn add_up(node: &Node, multipliers: impl Iterator<Item = Entry>, room: &mut [[f64; 2]]) -> Vec<(usize, [f64; 2])> {
    let mut columns = Vec::new();
    for (row, multiplier) in multipliers.filter(|entry| entry.1 != 0.0) {
        for &(column, entry) in &node.rows[row as usize].terms {
            let sum = &mut room[column as usize];
            columns.extend((sum[1] == 0.0).then_some(column as usize));
            *sum = [sum[0] + multiplier * entry, sum[1] + (multiplier * entry).abs()];
        }
    }
    columns.into_iter().map(|column| (column, std::mem::take(&mut room[column]))).collect()
}

impl Equation {
    /// None if a variable has no bound.
    pub fn new(node: &Node, point: &mut Point, multipliers: &[Entry]) -> Option<Self> {
        let columns = add_up(node, multipliers.iter().copied(), &mut point.room);
        let columns = columns
            .into_iter()
            .filter(|(_, [sum, size])| sum.abs() > CANCELLED * size)
            .map(|(j, [sum, _])| (j, false, sum, point.values[j], node.bounds[j], node.problem.is_integer[j], 1.0));
        let rows = multipliers.iter().map(|&(row, multiplier)| {
            let (index, own) = (row as usize, &node.rows[row as usize]);
            (index, true, -multiplier, point.activities[index], point.sides[index], own.is_integer, point.norms[index])
        });
        let mut equation = Self { variables: Vec::new(), side: 0.0 };
        for (index, is_row, coefficient, value, [lower, upper], is_integer, norm) in columns.chain(rows) {
            let (bound, sign) = if value - lower <= upper - value { (lower, 1.0) } else { (upper, -1.0) };
            (bound.abs() < EXACT).then_some(())?;
            equation.side -= coefficient * bound;
            let (coefficient, distance) = (sign * coefficient, (sign * (value - bound)).max(0.0));
            let (is_integer, is_fixed) = (is_integer && bound.fract() == 0.0, lower == upper);
            if is_row || !is_fixed {
                let variable =
                    Variable { index, is_row, bound, sign, coefficient, distance, is_integer, is_fixed, norm };
                equation.variables.push(variable);
            }
        }
        Some(equation)
    }

    /// `b` under a divisor, as its floor and its fraction.
    pub fn side(&self, divisor: f64) -> [f64; 2] {
        let side = self.side / divisor;
        [side.floor(), side - side.floor()]
    }

    /// By how much the point breaks the cut, and an estimate of its distance from it.
    pub fn violation(&self, divisor: f64) -> [f64; 2] {
        let [floor, fraction] = self.side(divisor);
        if !(LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) || floor.abs() > 1e7 {
            return [0.0; 2];
        }
        let (mut violation, mut norm) = (1.0, 0.0);
        for variable in &self.variables {
            let [_, factor] = variable.rounded(divisor, fraction);
            (violation, norm) = (violation - factor * variable.distance, norm + factor * factor * variable.norm);
        }
        [violation, violation / norm.sqrt().max(1e-9)]
    }

    /// Tries the coefficients of the integer columns that are off their bounds, and fractions of the best.
    pub fn best_rounding(self) -> Option<Rounding> {
        const MOST_DIVISORS: usize = 8;
        let mut divisors = Vec::new();
        for variable in self.variables.iter().filter(|own| own.is_integer && !own.is_row && own.distance > 1e-6) {
            if divisors.len() < MOST_DIVISORS && !divisors.contains(&variable.coefficient.abs()) {
                divisors.push(variable.coefficient.abs());
            }
        }
        let best = |divisors: &[f64]| {
            let scored =
                divisors.iter().map(|&divisor| (divisor, self.violation(divisor))).filter(|item| item.1[0] > 1e-3);
            scored.max_by(|a, b| a.1[1].total_cmp(&b.1[1])).map(|item| item.0)
        };
        let divisor = best(&divisors)?;
        let divisor = best(&[8.0, 4.0, 2.0, 1.0].map(|parts| divisor / parts))?;
        Some(Rounding { equation: self, divisor })
    }
}
