//! Cuts for a short knapsack of integer columns, from its weights rounded down to a coarse grid. Dynamic programming gives the
//! exact right-hand side, which can be below what any rounding of the row proves, as in cutting stock.

use super::set::{KnapsackSet, Term};
use crate::engine::tolerance::{INTEGRALITY, WIDEST_CUT_RATIO};

const MOST_TERMS: usize = 12;
/// The capacity has at most this many steps of the grid.
const MOST_STEPS: f64 = 24.0;
/// A step is the weight of some term, divided by up to this.
const MOST_PARTS: u32 = 3;

pub fn coarse_knapsack(set: &KnapsackSet, work: &mut u64) -> Option<KnapsackSet> {
    let is_suitable = |term: &Term| term.is_integer && (term.coefficient > 0.0 || term.range < WIDEST_CUT_RATIO);
    if set.terms.len() > MOST_TERMS || !set.terms.iter().all(is_suitable) {
        return None;
    }
    let mut set = set.clone();
    set.side += set.terms.iter_mut().filter(|term| term.coefficient < 0.0).map(Term::complement).sum::<f64>();
    set.terms.sort_unstable_by(|a, b| a.coefficient.total_cmp(&b.coefficient));
    let used = set.terms.iter().filter(|term| term.value > INTEGRALITY);
    let steps = used.flat_map(|term| (1..=MOST_PARTS).map(|parts| term.coefficient / f64::from(parts)));
    let cuts =
        steps.filter(|step| (1.0..MOST_STEPS).contains(&(set.side / step))).map(|step| on_grid(&set, step, work));
    cuts.max_by(|a, b| a.depth().total_cmp(&b.depth()))
}

/// The terms are sorted by weight. If the last is binary, such as the complement of a switch, it is lifted exactly.
fn on_grid(set: &KnapsackSet, step: f64, work: &mut u64) -> KnapsackSet {
    let (mut cut, slack) = (set.clone(), INTEGRALITY * set.side.max(step));
    let lifted = cut.terms.pop_if(|term| term.range == 1.0);
    // The least weight that has each number of steps. No plan that fits has more than these.
    let totals = (set.side / step) as usize + 2;
    let mut least = vec![f64::INFINITY; totals];
    least[0] = 0.0;
    for term in &mut cut.terms {
        let (weight, steps) = (term.coefficient, ((term.coefficient / step + INTEGRALITY) as usize).min(totals));
        let copies = totals.checked_div(steps).map_or(0, |most| most.min(term.range as usize));
        for total in (0..copies).flat_map(|_| (steps..totals).rev()) {
            least[total] = least[total].min(least[total - steps] + weight);
        }
        *work += 50 + 4 * (copies * totals) as u64;
        term.coefficient = steps as f64;
    }
    let most_steps = |room: f64| least.iter().rposition(|&weight| weight <= room + slack).unwrap_or(0) as f64;
    cut.side = most_steps(set.side);
    let lift = |term: Term| Term { coefficient: cut.side - most_steps(set.side - term.coefficient), ..term };
    let lifted = lifted.map(lift);
    cut.terms.extend(lifted);
    cut
}
