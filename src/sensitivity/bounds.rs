//! The bounds that a tree gives for an edited model, which has all the original rows and columns and may have more.

use super::DualTree;
use super::leaf::Leaf;
use super::program::Program;
use super::relaxation::Relaxation;
use crate::engine::{Control, Meter, Problem, Scale};
use crate::front::Cancel;
use crate::model::{Model, Settings};

/// Only the least bound counts, and old duals can be poor for a few leaves. Up to this many are solved again.
const MOST_RESOLVES: usize = 32;
/// For all of those together: about half a second.
const MOST_WORK: u64 = 1_000_000_000;

impl DualTree {
    /// The best value among the known solutions that are feasible in `model`. With none, infinitely bad.
    pub fn primal_bound(&self, model: &Model) -> f64 {
        let problem = Problem::new(model, [Some(0), None]);
        let values = self.solutions.iter().filter_map(|solution| Some(problem.check(solution.clone())?.at[0]));
        let none = model.objectives[0].sense.sign() * f64::INFINITY;
        values.reduce(f64::min).map_or(none, |best| problem.scales[0].to_model(best))
    }

    /// A value that no solution of `model` beats. An infinitely bad one means that there is no solution.
    pub fn dual_bound(&self, model: &Model) -> f64 {
        let objective = &model.objectives[0];
        let inherited = if is_restriction(model, &self.model) { self.solved_bound } else { f64::NEG_INFINITY };
        let (sign, cost) = (objective.sense.sign(), self.least_leaf_bound(&Program::new(model)).max(inherited));
        let (scale, mut value) = (Scale::new(model, objective), sign * cost + objective.constant);
        if value.is_finite() {
            value = scale.to_model(scale.threshold(value));
        }
        // Tolerances must not let the two bounds cross.
        sign * (sign * value).min(sign * self.primal_bound(model))
    }

    fn least_leaf_bound(&self, program: &Program) -> f64 {
        let control = Control::new(&Settings::default(), Cancel::new(), 1);
        let (mut meter, mut relaxation) = (Meter::new(&control, None), Relaxation::new(program));
        let mut solve = |bounds: &[[f64; 2]], basis| {
            let solved = relaxation.solve(bounds, basis, &mut meter.until(MOST_WORK));
            relaxation.bound(solved)
        };
        let root = solve(&program.bounds, &self.root_basis);
        let mut leaves: Vec<_> = self.leaves.iter().map(|leaf| (bound_by_old_duals(program, leaf), leaf)).collect();
        leaves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut least = f64::INFINITY;
        for (index, (bound, leaf)) in leaves.into_iter().enumerate() {
            if bound >= least || index == MOST_RESOLVES {
                least = least.min(bound);
                break;
            }
            least = least.min(bound.max(solve(&program.bounds_within(&leaf.branches), &[])));
        }
        least.max(root)
    }
}

fn bound_by_old_duals(program: &Program, leaf: &Leaf) -> f64 {
    let bounds = program.bounds_within(&leaf.branches);
    let is_empty = !leaf.ray.is_empty() && program.infeasibility(&leaf.ray, &bounds) > 0.0;
    if is_empty { f64::INFINITY } else { program.dual_bound(&leaf.duals, &bounds) }
}

/// Whether `new` is `old` with the same costs, and bounds and sides that are no wider.
fn is_restriction(new: &Model, old: &Model) -> bool {
    let (ours, theirs) = (&new.objectives[0], &old.objectives[0]);
    let mut columns = new.columns.iter().zip(&old.columns);
    (ours.sense, &ours.costs) == (theirs.sense, &theirs.costs)
        && new.rows.iter().zip(&old.rows).all(|(new, old)| new.lower >= old.lower && new.upper <= old.upper)
        && columns.all(|(new, old)| {
            let is_narrower = new.lower >= old.lower && new.upper <= old.upper && new.integer >= old.integer;
            // An entry in a new row comes last.
            is_narrower && new.entries.starts_with(&old.entries)
        })
}
