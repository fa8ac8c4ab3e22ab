//! Sums in exact arithmetic, for what doubles cannot prove.
//!
//! A column with no bound needs a slope of exactly 0, which rounded multipliers do not give it. So the multipliers are corrected
//! by Gaussian elimination in rationals (Applegate, Cook, Dash and Espinoza, 2007).

use std::collections::{BTreeMap, BTreeSet};

use counterpoint_checker::common_denominator;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::node::Node;
use crate::certify::numbers::{decimal, integer, nearest};
use crate::lp::{Entry, Pace};

/// A slope that is under this share of its terms is meant to be 0.
const CANCELLED: f64 = 1e-9;
/// Over a narrower range, such a slope costs next to nothing.
const WIDE: f64 = 1e4;

type Sparse = BTreeMap<usize, RBig>;

pub struct ExactSum {
    pub multipliers: Vec<(usize, IBig)>,
    /// The live gaps that it rules out.
    pub closed: Vec<usize>,
}

pub fn terms(node: &Node, row: usize) -> Vec<(usize, RBig)> {
    let statement = node.problem.statement;
    match row.checked_sub(statement.objectives.len()).map(|own| statement.rows.get(own)) {
        None => statement.objectives[row].terms.clone(),
        Some(Some(own)) => own.terms.clone(),
        Some(None) => node.rows[row].terms.iter().map(|&(j, entry)| (j as usize, integer(entry).into())).collect(),
    }
}

/// `multipliers` are integers. `is_basic` tells the columns whose slopes matter most.
pub fn corrected(
    node: &Node,
    multipliers: &[Entry],
    is_basic: impl Fn(usize) -> bool,
    pace: &mut dyn Pace,
) -> Option<ExactSum> {
    // For each column, its entries by the place of their rows among the multipliers.
    let mut columns = BTreeMap::<usize, Sparse>::new();
    for (place, &(row, _)) in multipliers.iter().enumerate() {
        for (column, entry) in terms(node, row as usize).into_iter().filter(|term| node.bounds[term.0] != [0.0; 2]) {
            columns.entry(column).or_default().insert(place, entry);
        }
    }
    let needs_zero = |&(&column, entries): &(&usize, &Sparse)| {
        let terms = entries.iter().map(|(&place, entry)| multipliers[place].1 * nearest(entry));
        let (slope, size) = terms.fold((0.0, 0.0), |(slope, size), term| (slope + term, size + term.abs()));
        let [lower, upper] = node.bounds[column];
        let is_unbounded = if slope > 0.0 { lower.is_infinite() } else { upper.is_infinite() };
        is_unbounded || (upper - lower > WIDE && slope.abs() <= CANCELLED * size)
    };
    let mut equations = Vec::from_iter(columns.iter().filter(needs_zero));
    equations.sort_by_key(|(column, entries)| (!is_basic(**column), entries.len()));
    let mut values = Vec::from_iter(multipliers.iter().map(|entry| RBig::from(integer(entry.1))));
    solve(equations.into_iter().map(|equation| equation.1), &mut values, pace)?;

    let unit = common_denominator(values.iter());
    let rows = multipliers.iter().map(|entry| entry.0 as usize);
    let multipliers = Vec::from_iter(rows.zip(values.iter().map(|value| (value * &unit).trunc())));
    let closed = closed_gaps(node, &multipliers, &columns)?;
    Some(ExactSum { multipliers: multipliers.into_iter().filter(|item| !item.1.is_zero()).collect(), closed })
}

/// Changes some of the values so that each equation gives 0. One that would need all of its values to vanish is passed over.
fn solve<'a>(
    equations: impl Iterator<Item = &'a Sparse> + Clone,
    values: &mut [RBig],
    pace: &mut dyn Pace,
) -> Option<()> {
    let sizes = Vec::from_iter(values.iter().map(|value| nearest(value).abs()));
    let mut uses = vec![0usize; values.len()];
    equations.clone().flat_map(Sparse::keys).for_each(|&place| uses[place] += 1);
    // Each pivot with what it equals. `order` has the place of a pivot in this list.
    let (mut pivots, mut order) = (Vec::<(usize, Sparse)>::new(), vec![None; values.len()]);
    for equation in equations {
        let mut equation = equation.clone();
        equation.keys().for_each(|&place| uses[place] -= 1);
        let mut due = BTreeSet::from_iter(equation.keys().filter_map(|&place| order[place]));
        while let Some(next) = due.pop_first() {
            let (pivot, rest): &(usize, Sparse) = &pivots[next];
            let Some(factor) = equation.remove(pivot) else { continue };
            for (&place, entry) in rest {
                *equation.entry(place).or_default() += &factor * entry;
                due.extend(order[place]);
            }
            pace.spend(rest.len()).then_some(())?;
        }
        equation.retain(|_, entry| !entry.is_zero());
        // The pivot takes up the rounding of all the terms, so its own must not be tiny. Of the others, the least used fills least.
        let term = |place: &usize| sizes[*place] * nearest(&equation[place]).abs();
        let largest = equation.keys().map(term).fold(0.0, f64::max);
        let pivot = equation.keys().filter(|place| term(place) >= 1e-3 * largest).min_by_key(|&&place| uses[place]);
        let Some(&pivot) = pivot.filter(|_| equation.len() > 1) else { continue };
        let divisor = -equation.remove(&pivot)?;
        equation.values_mut().for_each(|entry| *entry /= &divisor);
        order[pivot] = Some(pivots.len());
        pivots.push((pivot, equation));
    }
    for (pivot, rest) in pivots.iter().rev() {
        values[*pivot] = rest.iter().fold(RBig::ZERO, |sum, (&place, entry)| sum + entry * &values[place]);
        pace.spend(rest.len()).then_some(())?;
    }
    Some(())
}

/// None if the multipliers need a side or a bound that is infinite.
fn closed_gaps(node: &Node, multipliers: &[(usize, IBig)], columns: &BTreeMap<usize, Sparse>) -> Option<Vec<usize>> {
    let finite = |value: f64| value.is_finite().then(|| decimal(value));
    let (mut level, mut weights) = (RBig::ZERO, Vec::new());
    for (row, multiplier) in multipliers.iter().filter(|item| !item.1.is_zero()) {
        let is_positive = *multiplier > IBig::ZERO;
        if *row < node.problem.objectives() {
            weights.push(is_positive.then_some((*row, multiplier))?);
        } else {
            level -= finite(node.sides(*row)[usize::from(is_positive)])? * multiplier;
        }
    }
    for (&column, entries) in columns {
        let slope = entries.iter().fold(RBig::ZERO, |sum, (&place, entry)| sum + entry * &multipliers[place].1);
        if !slope.is_zero() {
            level += finite(node.bounds[column][usize::from(slope < RBig::ZERO)])? * slope;
        }
    }
    let is_under = |vertex: &Vec<Option<RBig>>| {
        let score = weights.iter().try_fold(RBig::ZERO, |sum, &(k, weight)| Some(sum + vertex[k].as_ref()? * weight));
        score.is_some_and(|score| score < level)
    };
    Some(node.live.iter().copied().filter(|&gap| node.problem.exact_gaps[gap].vertices.iter().all(is_under)).collect())
}
