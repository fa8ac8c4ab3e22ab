//! How far the front's solutions are from feasible.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use crate::statement::{Statement, Terms};

pub(crate) fn activity(terms: &Terms, solution: &[RBig]) -> RBig {
    let used = terms.iter().filter(|term| !solution[term.0].is_zero());
    used.fold(RBig::ZERO, |sum, (column, coefficient)| sum + coefficient * &solution[*column])
}

fn excess(value: &RBig, [lower, upper]: &[Option<RBig>; 2]) -> RBig {
    let below = lower.iter().filter(|&lower| value < lower).map(|lower| lower - value);
    let above = upper.iter().filter(|&upper| value > upper).map(|upper| value - upper);
    below.chain(above).max().unwrap_or_default()
}

/// The most by which `solution` misses a constraint. If that is 0 for `start` too, the segment between the two is feasible.
pub(crate) fn violation(statement: &Statement, solution: &[RBig], start: &[RBig]) -> RBig {
    let size = |column: usize| solution[column].clone().abs().max(start[column].clone().abs());
    let mut most = RBig::ZERO;
    for (index, (column, value)) in statement.columns.iter().zip(solution).enumerate() {
        let mut own = excess(value, &column.bounds);
        if column.is_semi {
            own = own.max(excess(&start[index], &column.bounds)).min(size(index));
        }
        if column.is_integer {
            own = own.max((value - value.round()).abs()).max((value - &start[index]).abs());
        }
        most = most.max(own);
    }
    for row in &statement.rows {
        if row.indicator.is_none_or(|(column, value)| solution[column] == RBig::from(value)) {
            most = most.max(excess(&activity(&row.terms, solution), &row.sides));
        }
    }
    for set in &statement.sets {
        // Of two members that are too far apart, one must be 0.
        let mut largest_before = RBig::ZERO;
        for (&early, &late) in set.members.iter().zip(set.members.iter().skip(set.width)) {
            largest_before = largest_before.max(size(early));
            most = most.max(size(late).min(largest_before.clone()));
        }
    }
    most
}
