//! Going back to a solved state, for strong branching and dives.

use super::Simplex;

/// A state to go back to. It shares the factors' triangles. Reusing one saves its allocations.
#[derive(Clone, Debug, Default)]
pub struct Checkpoint(Option<Simplex>);

impl Simplex {
    /// Notes the present state, for [`Simplex::rollback`].
    pub fn checkpoint(&self, into: &mut Checkpoint) {
        let saved = into.0.get_or_insert_default();
        saved.copy_state(self);
        saved.lower.clone_from(&self.lower);
        saved.upper.clone_from(&self.upper);
        (saved.matrix_edition, saved.cost_edition) = (self.matrix_edition, self.cost_edition);
    }

    /// Goes back to the basis, factors, weights and solution of a checkpoint of this simplex, whose rows must not have changed
    /// since. Bounds and costs stay as they are: the next solve follows any that differ from the checkpoint's.
    pub fn rollback(&mut self, from: &Checkpoint) {
        const BLOCK: usize = 32;
        let Some(saved) = from.0.as_ref().filter(|saved| saved.matrix_edition == self.matrix_edition) else {
            debug_assert!(false, "no checkpoint of these rows");
            return;
        };
        self.restore_costs();
        self.copy_state(saved);
        self.has_new_costs |= !saved.shifted.is_empty() || saved.cost_edition != self.cost_edition;
        self.is_solved &= !self.has_new_costs;
        self.shifted.clear();
        let differ = |a: &[f64], b: &[f64]| a.iter().zip(b).fold(false, |differ, (a, b)| differ | (a != b));
        for start in (0..self.status.len()).step_by(BLOCK) {
            let block = start..self.status.len().min(start + BLOCK);
            if differ(&self.lower[block.clone()], &saved.lower[block.clone()])
                || differ(&self.upper[block.clone()], &saved.upper[block.clone()])
            {
                block.for_each(|j| self.note_bounds(j, [saved.lower[j], saved.upper[j]]));
            }
        }
        self.work += 4 * self.status.len() + self.factor.size();
    }

    /// Copies all that a solve changes, but for the working costs.
    fn copy_state(&mut self, other: &Self) {
        self.value.clone_from(&other.value);
        self.reduced.clone_from(&other.reduced);
        self.weight.clone_from(&other.weight);
        self.status.clone_from(&other.status);
        self.sense.clone_from(&other.sense);
        self.basis.clone_from(&other.basis);
        self.slot.clone_from(&other.slot);
        self.owner.clone_from(&other.owner);
        self.position.clone_from(&other.position);
        self.duals.clone_from(&other.duals);
        self.shifted.clone_from(&other.shifted);
        self.factor.copy_from(&other.factor);
        self.live.copy_from(&other.live);
        self.changes.copy_from(&other.changes);
        self.shortlist.copy_from(&other.shortlist);
        (self.bound, self.trouble, self.drift) = (other.bound, other.trouble, other.drift);
        (self.is_solved, self.is_factored, self.needs_rebuild) =
            (other.is_solved, other.is_factored, other.needs_rebuild);
        (self.has_new_costs, self.has_new_statuses) = (other.has_new_costs, other.has_new_statuses);
        (self.is_dual_feasible, self.proof_has_costs) = (other.is_dual_feasible, other.proof_has_costs);
    }
}
