//! Path inequalities, by sequential pairing (Guan, Ahmed and Nemhauser, 2007). For lot sizing they are the (l, S)
//! inequalities.

use super::set::{KnapsackSet, Term};
use crate::engine::tolerance::{INTEGRALITY, LEAST_CUT_DEPTH};

const MOST_TERMS: usize = 60;

/// Each set, negated, reads `terms >= demand`, and the demands grow along the path. The coefficient of an integer term is
/// capped at the total growth over the sets that contain it.
pub fn mix(path: &[KnapsackSet], work: &mut u64) -> Option<KnapsackSet> {
    let mut mixed = KnapsackSet { terms: Vec::new(), side: 0.0, limit: path.last()?.limit };
    let (mut growths, mut best, mut count): (Vec<f64>, Option<KnapsackSet>, _) = (Vec::new(), None, 0);
    for set in path.iter().take_while(|set| set.terms.len() <= MOST_TERMS) {
        let growth = mixed.side - set.side;
        if growth <= INTEGRALITY {
            continue;
        }
        *work += (20 + mixed.terms.len() as u64) * 2 * set.terms.len() as u64;
        for term in set.terms.iter().filter(|term| term.coefficient < 0.0) {
            let is_same = |known: &Term| {
                (known.signed, known.is_from_variable_bound) == (term.signed, term.is_from_variable_bound)
            };
            let at = mixed.terms.iter().position(is_same).unwrap_or_else(|| {
                mixed.terms.push(*term);
                growths.push(0.0);
                growths.len() - 1
            });
            mixed.terms[at].coefficient = mixed.terms[at].coefficient.min(term.coefficient);
            growths[at] += if term.is_integer { growth } else { f64::INFINITY };
        }
        (mixed.side, count) = (set.side, count + 1);
        let activity: f64 =
            mixed.terms.iter().zip(&growths).map(|(term, growth)| term.coefficient.max(-growth) * term.value).sum();
        if count > 1 && activity - mixed.side > -LEAST_CUT_DEPTH * mixed.side {
            let mut cut = mixed.clone();
            cut.terms
                .iter_mut()
                .zip(&growths)
                .for_each(|(term, growth)| term.coefficient = term.coefficient.max(-growth));
            best = best.filter(|best| best.depth() > cut.depth()).or(Some(cut));
        }
    }
    best
}
