//! Complemented mixed-integer rounding (Marchand and Wolsey, 2001).

use super::set::{KnapsackSet, Term};
use crate::engine::tolerance::{INTEGRALITY, LEAST_CUT_DEPTH, WIDEST_CUT_RATIO};

const MOST_DIVISORS: usize = 6;
const MOST_COMPLEMENTS: usize = 8;
/// Rounding divides errors by the right-hand side's distance from an integer.
const LEAST_FRACTION: f64 = 0.01;

/// The terms that are nonzero in the LP solution: only they decide a cut's efficacy.
struct Support {
    integers: Vec<Term>,
    /// The sum of the continuous terms, and of their squared coefficients.
    continuous: [f64; 2],
    side: f64,
}

#[inline(always)]
fn rounded(coefficient: f64, fraction: f64) -> f64 {
    // From the ceiling, so that a tiny coefficient keeps its digits.
    let ceiling = coefficient.ceil();
    (ceiling - (ceiling - coefficient) / (1.0 - fraction)).max(ceiling - 1.0)
}

impl Support {
    fn depth(&self, divisor: f64) -> f64 {
        let side = self.side / divisor;
        let fraction = side - side.floor();
        if !(LEAST_FRACTION..=1.0 - LEAST_FRACTION).contains(&fraction) || side.abs() > WIDEST_CUT_RATIO {
            return 0.0;
        }
        let factor = 1.0 / (divisor * (1.0 - fraction));
        let (mut activity, mut norm) = (self.continuous[0] * factor, self.continuous[1] * factor * factor);
        for term in &self.integers {
            let coefficient = rounded(term.coefficient / divisor, fraction);
            activity += coefficient * term.value;
            norm += coefficient * coefficient;
        }
        let excess = activity - side.floor();
        if excess > LEAST_CUT_DEPTH { excess / (norm.sqrt() + INTEGRALITY) } else { 0.0 }
    }
}

pub fn complemented_mir(set: &KnapsackSet, work: &mut u64) -> Option<KnapsackSet> {
    let mut set = set.clone();
    let nearer_to_upper = set.terms.iter_mut().filter(|term| term.is_integer && 2.0 * term.value > term.range);
    set.side += nearer_to_upper.map(Term::complement).sum::<f64>();
    let mut support = Support { integers: Vec::new(), continuous: [0.0; 2], side: set.side };
    for term in set.terms.extract_if(.., |term| term.is_integer && term.value > INTEGRALITY) {
        support.integers.push(term);
    }
    for term in set.terms.iter().filter(|term| term.value > INTEGRALITY) {
        support.continuous[0] += term.coefficient * term.value;
        support.continuous[1] += term.coefficient * term.coefficient;
    }
    support.integers.sort_unstable_by(|a, b| b.value.total_cmp(&a.value));
    let mut divisors: Vec<f64> = Vec::with_capacity(MOST_DIVISORS + 2);
    let sizes = support.integers.iter().map(|term| term.coefficient.abs());
    for size in [1.0, 1.0 + sizes.clone().fold(0.0, f64::max)].into_iter().chain(sizes) {
        if divisors.len() < MOST_DIVISORS + 2 && divisors.iter().all(|known| (known - size).abs() > INTEGRALITY * size)
        {
            divisors.push(size);
        }
    }
    let trial_work = 40 + 12 * support.integers.len() as u64;
    *work += trial_work * divisors.len() as u64;
    let deepest = |divisors: &[f64], support: &Support| {
        let depths = divisors.iter().map(|&divisor| (support.depth(divisor), divisor));
        depths.rev().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0)
    };
    let first = deepest(&divisors, &support)?.1;
    let (mut depth, divisor) = deepest(&[1.0, 2.0, 4.0, 8.0].map(|parts| first / parts), &support)?;
    *work += trial_work * (4 + MOST_COMPLEMENTS as u64);
    for index in 0..support.integers.len().min(MOST_COMPLEMENTS) {
        let (term, side) = (support.integers[index], support.side);
        if term.range < WIDEST_CUT_RATIO {
            support.side += support.integers[index].complement();
            match support.depth(divisor) {
                deeper if deeper > depth => depth = deeper,
                _ => (support.integers[index], support.side) = (term, side),
            }
        }
    }
    set.terms.append(&mut support.integers);
    set.side = (support.side / divisor).floor();
    let fraction = support.side / divisor - set.side;
    for Term { coefficient, is_integer, .. } in &mut set.terms {
        *coefficient = if *is_integer {
            rounded(*coefficient / divisor, fraction)
        } else {
            *coefficient / divisor / (1.0 - fraction)
        };
    }
    Some(set)
}
