//! Lifted cover cuts. A cover is a set of binary terms whose coefficients sum to more than the right-hand side. After
//! variable bound substitution, these are lifted flow covers.

use super::set::{KnapsackSet, Term};
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY, LEAST_CUT_DEPTH};

pub fn lifted_cover(set: &KnapsackSet) -> Option<KnapsackSet> {
    let is_binary = |term: &Term| term.is_integer && term.range == 1.0;
    if !set.terms.iter().any(|term| is_binary(term) && term.is_inside()) {
        return None;
    }
    let mut set = set.clone();
    for term in set.terms.iter_mut().filter(|term| term.is_integer && term.coefficient < 0.0) {
        if term.range.is_finite() && (term.range == 1.0 || term.value > INTEGRALITY) {
            set.side += term.complement();
        } else {
            term.is_integer = false;
        }
    }
    let mut cover: Vec<usize> =
        (0..set.terms.len()).filter(|&at| is_binary(&set.terms[at]) && set.terms[at].value > INTEGRALITY).collect();
    let price = |&at: &usize| ((1.0 - set.terms[at].value) / set.terms[at].coefficient, -set.terms[at].coefficient);
    cover.sort_unstable_by(|a, b| price(a).0.total_cmp(&price(b).0).then(price(a).1.total_cmp(&price(b).1)));
    let (mut excess, least_excess) = (-set.side, 10.0 * INTEGRALITY * set.side.max(1.0));
    let last = cover.iter().position(|&at| {
        excess += set.terms[at].coefficient;
        excess > least_excess
    });
    cover.truncate(last.filter(|_| set.side > 0.0)? + 1);
    cover.sort_unstable_by(|&a, &b| set.terms[b].coefficient.total_cmp(&set.terms[a].coefficient));
    if set.terms.iter().all(|term| term.is_integer) {
        lift_pure(&mut set, cover, excess, least_excess);
    } else {
        lift_mixed(&mut set, &cover, excess)?;
    }
    (set.depth() > LEAST_CUT_DEPTH).then_some(set)
}

fn running_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |sum: &mut f64, weight| {
        *sum += weight;
        Some(*sum)
    };
    weights.scan(0.0, add).collect()
}

/// Letchford and Souli (2019). `cover` is sorted, heaviest first.
fn lift_pure(set: &mut KnapsackSet, mut cover: Vec<usize>, mut excess: f64, least_excess: f64) {
    let mut by_value = cover.clone();
    by_value.sort_by(|&a, &b| set.terms[a].value.total_cmp(&set.terms[b].value));
    for at in by_value {
        if excess - set.terms[at].coefficient > least_excess {
            excess -= set.terms[at].coefficient;
            cover.retain(|&member| member != at);
        }
    }
    let weights: Vec<f64> = cover.iter().map(|&at| set.terms[at].coefficient).collect();
    // The level at which the weights must be capped for their sum to equal the right-hand side.
    let levels = running_sums(weights.iter().copied())
        .into_iter()
        .zip(1..)
        .map(|(sum, count)| (sum - excess) / f64::from(count));
    let level = levels.fold(0.0, f64::max);
    let sums = running_sums(weights.iter().map(|weight| weight.min(level)));
    let margin = CONTINUOUS_ERROR * set.side;
    set.terms
        .iter_mut()
        .for_each(|term| term.coefficient = sums.partition_point(|&sum| sum + margin < term.coefficient) as f64);
    cover.iter().for_each(|&at| set.terms[at].coefficient = set.terms[at].coefficient.max(1.0));
    set.side = cover.len() as f64 - 1.0;
}

/// Marchand and Wolsey (1999), whose lifting function is superadditive.
fn lift_mixed(set: &mut KnapsackSet, cover: &[usize], excess: f64) -> Option<()> {
    let weights: Vec<f64> = cover.iter().map(|&at| set.terms[at].coefficient).collect();
    let sums = running_sums(weights.iter().copied().take_while(|&weight| weight > excess));
    let last = sums.len().checked_sub(1)?;
    for term in &mut set.terms {
        if term.is_integer {
            let passed = sums.partition_point(|&sum| sum < term.coefficient).min(last);
            term.coefficient = passed as f64 * excess + (term.coefficient - sums[passed] + excess).max(0.0);
        }
        term.coefficient /= excess;
    }
    cover.iter().zip(&weights).for_each(|(&at, weight)| set.terms[at].coefficient = (weight / excess).min(1.0));
    set.side = cover.iter().map(|&at| set.terms[at].coefficient).sum::<f64>() - 1.0;
    Some(())
}
