//! Gates in a relaxation. The LP knows of one only once its switch is fixed at 0, so a point that breaks it counts as fractional
//! in that switch. That is branching on a set or an indicator itself (Beale and Tomlin, 1970; Fischer and Pfetsch, 2018).

use foldhash::HashMap;

use super::lp::LpRelaxation;
use crate::engine::native::domain::Domain;
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY};
use crate::model::Gate;

impl LpRelaxation {
    fn slacks_of(&self, switch: usize) -> impl Iterator<Item = usize> + use<> {
        let (gates, first) = (self.gates.clone(), self.gates.partition_point(|gate| gate.switch < switch));
        (first..gates.len())
            .map(move |at| gates[at])
            .take_while(move |gate| gate.switch == switch)
            .map(|gate| gate.slack)
    }

    /// After a change to the bounds of an integer column: opens or closes its gates.
    pub(super) fn follow_switch(&mut self, switch: usize) {
        let is_closed = self.simplex.upper()[switch] == 0.0;
        for slack in self.slacks_of(switch) {
            let [lower, upper] = self.simplex.first_bounds(slack);
            self.simplex.set_bounds(slack, lower, if is_closed { 0.0 } else { upper });
        }
    }

    /// Whether the point still suits the bounds of an integer column, and of the slacks that it gates.
    #[inline]
    pub(super) fn is_settled(&self, column: usize) -> bool {
        self.simplex.is_settled(column)
            && (self.gates.is_empty() || self.slacks_of(column).all(|slack| self.simplex.is_settled(slack)))
    }

    fn is_used(&self, slack: usize) -> bool {
        self.simplex.values()[slack] > CONTINUOUS_ERROR
    }

    /// The open switches that are 0 at the point, although a slack of theirs is not.
    pub(super) fn broken_switches(&self, domain: &Domain) -> impl Iterator<Item = usize> {
        let is_broken = |gates: &&[Gate]| {
            let switch = gates[0].switch;
            self.simplex.values()[switch] < INTEGRALITY
                && domain.lower(switch) < domain.upper(switch)
                && gates.iter().any(|gate| self.is_used(gate.slack))
        };
        self.gates.chunk_by(|a, b| a.switch == b.switch).filter(is_broken).map(|gates| gates[0].switch)
    }

    /// Whether the point would stay as good if `switch` were set to 1, with all that this implies for the integer columns.
    pub fn opens_for_free(&self, switch: usize, domain: &mut Domain, work: &mut u64) -> bool {
        let (simplex, length, mut changes) = (&self.simplex, domain.trail().len(), HashMap::<usize, f64>::default());
        let mut is_free = domain.try_fixing(switch, 1.0, work);
        let mut moved = Vec::from_iter(domain.trail()[length..].iter().map(|change| change.bound.signed.column()));
        moved.retain(|&j| j < self.integers);
        moved.sort_unstable();
        moved.dedup();
        for j in moved {
            let step = simplex.values()[j].max(domain.lower(j)).min(domain.upper(j)) - simplex.values()[j];
            simplex.column(j).iter().for_each(|&(row, a)| *changes.entry(row as usize).or_default() += a * step);
            is_free &= domain.upper(j) > 0.0 || !self.slacks_of(j).any(|slack| self.is_used(slack));
            *work += 40 * simplex.column(j).len() as u64;
        }
        domain.backtrack(length);
        let allows = |(row, change): (usize, f64)| {
            let j = simplex.width() + row;
            let most = if row < self.first_constraint() { simplex.values()[j] } else { simplex.upper()[j] };
            (simplex.lower()[j] - INTEGRALITY..=most + INTEGRALITY).contains(&(simplex.values()[j] + change))
        };
        is_free && changes.into_iter().all(allows)
    }
}
