//! Bound propagation, one row at a time.

use std::collections::BTreeMap;

use crate::model::{Model, Row, effective_bound};

const MOST_ROUNDS: usize = 20;
/// Covers the engine's feasibility tolerance and the rounding here, relative to the size of a sum or to 1.
pub const MARGIN: f64 = 2e-6;

/// The lower and the upper bound of each column.
pub type Ranges = Vec<[f64; 2]>;

/// For each indicator column, the rows that hold while it is 0, and while it is 1.
pub fn indicator_rows(model: &Model) -> BTreeMap<usize, [Vec<usize>; 2]> {
    let mut cases: BTreeMap<usize, [Vec<usize>; 2]> = BTreeMap::new();
    for (index, indicator) in model.rows.iter().enumerate().filter_map(|(index, row)| Some((index, row.indicator?))) {
        cases.entry(indicator.column).or_default()[usize::from(indicator.value)].push(index);
    }
    cases
}

/// Bounds that every solution of `model` meets.
pub fn propagate(model: &Model, by_row: &[Vec<(usize, f64)>]) -> Ranges {
    let mut ranges: Ranges = model.columns.iter().map(|column| column.range()).collect();
    let cases = indicator_rows(model);
    let implied = |row: usize, ranges: &Ranges| implied_by_row(&by_row[row], &model.rows[row], ranges);
    for _ in 0..MOST_ROUNDS {
        let mut gained = false;
        for row in (0..model.rows.len()).filter(|&row| model.rows[row].indicator.is_none()) {
            gained |= tighten(model, implied(row, &ranges), &mut ranges);
        }
        // Whichever value an indicator takes, the wider of the two cases' bounds holds.
        for rows in cases.values() {
            let [off, on] = rows.each_ref().map(|rows| {
                let mut case = BTreeMap::new();
                for (column, range) in rows.iter().flat_map(|&row| implied(row, &ranges)) {
                    case.entry(column).and_modify(|known| *known = narrower(*known, range)).or_insert(range);
                }
                case
            });
            let wider =
                |(column, a): (usize, [f64; 2])| on.get(&column).map(|b| (column, [a[0].min(b[0]), a[1].max(b[1])]));
            gained |= tighten(model, off.into_iter().filter_map(wider).collect(), &mut ranges);
        }
        if !gained {
            break;
        }
    }
    ranges
}

pub fn narrower(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].max(b[0]), a[1].min(b[1])]
}

/// Returns whether a range shrank by enough to be worth another round.
fn tighten(model: &Model, implied: Vec<(usize, [f64; 2])>, ranges: &mut Ranges) -> bool {
    let mut gained = false;
    for (column, [lower, upper]) in implied {
        let range = if model.columns[column].integer { [lower.ceil(), upper.floor()] } else { [lower, upper] };
        let (old, new) = (ranges[column], narrower(ranges[column], range));
        // Crossed bounds mean that there is no solution, which is for the engine to say.
        if new[0] <= new[1] {
            gained |= (0..2).any(|side| (new[side] - old[side]).abs() > 0.1 * new[side].abs().max(1.0));
            ranges[column] = new;
        }
    }
    gained
}

pub fn implied_by_row(terms: &[(usize, f64)], row: &Row, ranges: &Ranges) -> Vec<(usize, [f64; 2])> {
    let sides = [row.lower, row.upper].map(effective_bound);
    let mut implied: Vec<_> = terms.iter().map(|term| (term.0, [f64::NEG_INFINITY, f64::INFINITY])).collect();
    for (sign, limit) in [(-1.0, -sides[0]), (1.0, sides[1])].into_iter().filter(|side| side.1.is_finite()) {
        let least = |&(column, value): &(usize, f64)| sign * value * ranges[column][usize::from(sign * value < 0.0)];
        let finite = || terms.iter().map(least).filter(|least| least.is_finite());
        let (infinite, sum) = (terms.len() - finite().count(), finite().sum::<f64>());
        let slack = limit - sum + MARGIN * (1.0 + limit.abs() + finite().map(f64::abs).sum::<f64>());
        for (term, (_, range)) in terms.iter().zip(&mut implied) {
            let (own, factor) = (least(term), sign * term.1);
            if infinite == usize::from(!own.is_finite()) {
                let bound = (slack + if own.is_finite() { own } else { 0.0 }) / factor;
                if bound.is_finite() {
                    range[usize::from(factor > 0.0)] = bound;
                }
            }
        }
    }
    implied
}
