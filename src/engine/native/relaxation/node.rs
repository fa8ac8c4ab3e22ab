//! An LP relaxation that follows a domain, with a stack of states to go back to.

use super::cuts::Basis;
use super::lp::LpRelaxation;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Bound, Change, Domain, Infeasible, Reason};
use crate::engine::native::part;
use crate::engine::objective::Limits;
use crate::engine::tolerance::{
    INTEGRALITY, LARGEST_DERIVED_BOUND, LEAST_REDUCED_COST, PRODUCT_ROUNDING, fractionality,
};
use crate::front::general::Vector;
use crate::lp::{Checkpoint, Solved};

/// Saved variables up to which a state keeps its factors and solution, and up to which it keeps its basis.
const MOST_CHECKPOINTED: usize = 400_000;
const MOST_IN_BASES: usize = 32 << 20;

#[derive(Default)]
struct Saved {
    trail: usize,
    costs: Vector,
    limits: Limits,
    /// Empty if there was no room for it.
    basis: Basis,
    checkpoint: Checkpoint,
    /// The LP's edition that the checkpoint belongs to, if one was taken.
    edition: Option<u64>,
}

/// What it takes to come back to a saved state from the first one.
#[derive(Default)]
pub struct Path {
    /// Those that propagation will not find again.
    pub changes: Vec<(Bound, Reason)>,
    costs: Vector,
    limits: Limits,
    pub basis: Basis,
}

/// Memory for saved states, which outlives a tree.
#[derive(Default)]
pub struct SavedStates(Vec<Saved>);

/// The LP gets the domain's bounds on integer columns. Those on continuous columns follow from its rows. Both are put back
/// when this is dropped.
pub struct NodeLp<'a> {
    pub lp: &'a mut LpRelaxation,
    pub domain: &'a mut Domain,
    /// On the objective rows.
    costs: Vector,
    /// The costs that the domain's cutoff and conflicts are for.
    root_costs: Vector,
    /// The trail's length at the start.
    base: usize,
    /// How much of the trail the LP has.
    synced: usize,
    saved: &'a mut Vec<Saved>,
    depth: usize,
    /// Whether failures are analysed.
    pub learns: bool,
}

impl<'a> NodeLp<'a> {
    pub fn new(lp: &'a mut LpRelaxation, domain: &'a mut Domain, states: &'a mut SavedStates) -> Self {
        let (base, saved, costs) = (domain.trail().len(), &mut states.0, lp.costs());
        let mut node =
            Self { lp, domain, costs, root_costs: costs, base, synced: base, saved, depth: 0, learns: false };
        (0..costs.len()).for_each(|k| _ = node.limit(k, f64::INFINITY));
        node.save();
        node
    }

    /// The number of saved states, which is 1 at the start.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn set_costs(&mut self, costs: &[f64]) {
        self.costs = costs.into();
        self.lp.set_costs(costs);
    }

    fn limit_variable(&mut self, variable: usize, upper: f64, reason: Reason) {
        let result = self.domain.tighten(Bound::upper(variable, upper), reason);
        debug_assert!(result.is_ok(), "an objective has no lower bound to cross");
    }

    /// Lowers the upper bound of objective row `k`. True if that cuts off the point.
    pub fn limit(&mut self, k: usize, limit: f64) -> bool {
        let variable = self.lp.objective(k);
        let old = self.lp.simplex.upper()[variable];
        self.lp.simplex.set_bounds(variable, f64::NEG_INFINITY, limit.min(old));
        self.limit_variable(self.domain.objective(k), limit.min(old) * self.lp.axes[k].unit, Reason::ObjectiveLimit);
        limit < old && !self.lp.simplex.is_settled(variable)
    }

    /// Tells the domain that nothing which costs more is wanted. What is deduced from a cutoff must come after this.
    pub fn set_cutoff(&mut self, cutoff: f64) {
        let (variable, units) = self.lp.cutoff_variable(&self.costs, self.domain);
        if self.costs == self.root_costs || variable != self.domain.cost() {
            self.limit_variable(variable, units * (cutoff + PRODUCT_ROUNDING * cutoff.abs()), Reason::Cutoff);
        }
    }

    /// The cost that is `gap` above the solved LP's bound. Under an infinite gap, that bound may be infinite too.
    pub fn cutoff_at(&self, gap: f64) -> f64 {
        if gap.is_finite() { self.lp.simplex.bound() + gap } else { gap }
    }

    /// Hands the domain's new bounds to the LP. True if they cut off its point.
    pub fn sync(&mut self) -> bool {
        let mut is_cut_off = false;
        for change in &self.domain.trail()[self.synced..] {
            if change.bound.signed.column() < self.lp.integers {
                self.lp.set_bound(change.bound);
                is_cut_off |= !self.lp.is_settled(change.bound.signed.column());
            }
        }
        self.synced = self.domain.trail().len();
        is_cut_off
    }

    fn follows_domain(&self) -> bool {
        let (simplex, domain, limits) = (&self.lp.simplex, &self.domain, self.lp.limits());
        (0..self.lp.integers).all(|j| simplex.lower()[j] <= domain.lower(j) && simplex.upper()[j] >= domain.upper(j))
            && (0..self.costs.len()).all(|k| limits[k] >= domain.upper(domain.objective(k)))
    }

    fn analyse(&mut self, meter: &mut Meter, learn: impl FnOnce(&mut Self, &mut u64) -> bool) {
        if self.learns && !self.lp.has_norm {
            debug_assert!(self.costs == self.root_costs, "the cutoff of other costs is not on the trail");
            let began = meter.begin();
            let is_learnt = learn(self, &mut meter.work);
            meter.end(part::CONFLICTS, began, usize::from(is_learnt));
        }
    }

    pub fn propagate(&mut self, meter: &mut Meter) -> Result<(), Infeasible> {
        if !meter.control.is_on(part::PROPAGATION) {
            return Ok(());
        }
        let began = meter.begin();
        let result = self.domain.propagate(&mut meter.work);
        meter.end(part::PROPAGATION, began, usize::from(result.is_err()));
        result.inspect_err(|Infeasible| self.analyse(meter, |node, work| node.domain.learn_from_failure(work)))
    }

    pub fn branch(&mut self, bound: Bound, meter: &mut Meter) -> Result<(), Infeasible> {
        self.domain.tighten(bound, Reason::Branching)?;
        self.propagate(meter)
    }

    /// Stops after at most this many iterations.
    pub fn solve(&mut self, cutoff: f64, iterations: u64, meter: &mut Meter) -> Solved {
        self.set_cutoff(cutoff);
        self.sync();
        debug_assert!(self.follows_domain(), "a conflict names the domain's bounds, so the LP's must be no tighter");
        let solved = self.lp.simplex.solve(cutoff, &mut meter.for_iterations(iterations));
        meter.work += 500 + 2 * self.lp.simplex.statuses().len() as u64;
        if solved == Solved::Excluded {
            self.analyse(meter, |node, work| node.lp.analyse_exclusion(&node.costs, cutoff, node.domain, work));
        }
        solved
    }

    /// A safe bound on objective row `k` alone. Writes the point that gave it.
    pub fn least_objective_row(&mut self, k: usize, point: &mut [f64], meter: &mut Meter) -> f64 {
        self.save();
        self.lp.set_norm_cost(0.0);
        self.lp.set_costs(&Vector::unit(self.costs.len(), k));
        let least = match self.lp.simplex.solve(f64::INFINITY, meter) {
            Solved::Optimal => self.lp.simplex.bound(),
            Solved::Excluded => f64::INFINITY,
            Solved::Stopped | Solved::Doubt | Solved::Unbounded => f64::NEG_INFINITY,
        };
        self.write_point(point);
        self.lp.set_norm_cost(1.0);
        self.restore();
        least
    }

    /// Narrows the integer columns that cannot move far for `gap` more cost than the solved LP's bound.
    pub fn fix_by_reduced_costs(&mut self, gap: f64, meter: &mut Meter) -> Result<(), Infeasible> {
        self.set_cutoff(self.cutoff_at(gap));
        if !meter.control.is_on(part::REDUCED_COST_FIXING) {
            return Ok(());
        }
        let (simplex, began, before) = (&self.lp.simplex, meter.begin(), self.domain.trail().len());
        let result = simplex.reduced_costs()[..self.lp.integers].iter().enumerate().try_for_each(|(j, &reduced)| {
            let (lower, upper) = (simplex.lower()[j], simplex.upper()[j]);
            if lower == upper || reduced.abs() <= LEAST_REDUCED_COST || reduced.abs() * (upper - lower) <= gap {
                return Ok(());
            }
            let range = (gap / reduced.abs() * (1.0 + INTEGRALITY)).floor();
            let bound = if reduced > 0.0 { Bound::upper(j, lower + range) } else { Bound::lower(j, upper - range) };
            let is_useful = range < LARGEST_DERIVED_BOUND && bound.least.is_finite();
            if is_useful { self.domain.tighten(bound, Reason::ReducedCost) } else { Ok(()) }
        });
        meter.work += 2 * self.lp.integers as u64;
        meter.end(part::REDUCED_COST_FIXING, began, self.domain.trail().len() - before);
        result
    }

    /// The integer columns that are not integral at the LP's point, with their values. The switch of a broken gate counts as a half.
    pub fn fractional_columns(&self) -> impl Iterator<Item = (usize, f64)> {
        let simplex = &self.lp.simplex;
        let basic = simplex.basis().iter().map(|&j| j as usize).filter(|&j| j < self.lp.integers);
        let fractional = basic.map(|j| (j, simplex.values()[j])).filter(|&(j, value)| {
            value > self.domain.lower(j) && value < self.domain.upper(j) && fractionality(value) >= INTEGRALITY
        });
        fractional.chain(self.lp.broken_switches(self.domain).map(|switch| (switch, 0.5)))
    }

    /// The integer columns' values, within their bounds.
    pub fn write_point(&self, point: &mut [f64]) {
        for (j, value) in point.iter_mut().enumerate() {
            *value = self.lp.simplex.values()[j].max(self.domain.lower(j)).min(self.domain.upper(j));
        }
    }

    pub fn save(&mut self) {
        if self.depth == self.saved.len() {
            self.saved.push(Saved::default());
        }
        let (saved, variables) = (&mut self.saved[self.depth], self.depth * self.lp.simplex.statuses().len());
        (saved.trail, saved.costs, saved.limits) = (self.domain.trail().len(), self.costs, self.lp.row_limits());
        saved.edition = (variables < MOST_CHECKPOINTED).then_some(self.lp.edition);
        saved.edition.inspect(|_| self.lp.simplex.checkpoint(&mut saved.checkpoint));
        if variables < MOST_IN_BASES {
            self.lp.save_basis(&mut saved.basis);
        } else {
            saved.basis = Basis::default();
        }
        self.depth += 1;
    }

    /// Goes back to the bounds of the last saved state, which stays saved.
    pub fn rewind_bounds(&mut self) {
        let saved = &self.saved[self.depth - 1];
        saved.put_bounds_back(self.lp, &self.domain.trail()[..self.synced]);
        self.domain.backtrack(saved.trail);
        (self.synced, self.costs) = (self.synced.min(saved.trail), saved.costs);
    }

    /// Takes back the changes to columns after the first `length`, which came after the last saved state.
    pub fn backtrack(&mut self, length: usize) {
        put_columns_back(self.lp, self.domain.trail()[..self.synced].get(length..).unwrap_or_default());
        self.domain.backtrack(length);
        self.synced = self.synced.min(length);
    }

    /// Goes back to the bounds and the basis of the last saved state, which stays saved.
    pub fn rewind(&mut self) {
        self.rewind_bounds();
        let saved = &self.saved[self.depth - 1];
        if saved.edition == Some(self.lp.edition) {
            self.lp.simplex.rollback(&saved.checkpoint);
        } else if !saved.basis.statuses.is_empty() {
            self.lp.set_basis(&saved.basis);
        }
    }

    /// Forgets the last saved state.
    pub fn discard(&mut self) {
        self.depth -= 1;
    }

    pub fn restore(&mut self) {
        self.rewind();
        self.discard();
    }

    /// Forgets the states that were saved after the first `depth`, and goes back to the oldest of them.
    pub fn restore_to(&mut self, depth: usize) {
        if self.depth > depth {
            self.depth = depth + 1;
            self.restore();
        }
    }

    /// The last state that was saved has `age` 1.
    pub fn path_to_saved(&self, age: usize) -> Path {
        let saved = &self.saved[self.depth - age];
        let changes = self.domain.trail()[self.saved[0].trail..saved.trail]
            .iter()
            .filter(|change| !change.reason.is_propagated());
        let changes = changes.map(|change| (change.bound, change.reason)).collect();
        Path { changes, costs: saved.costs, limits: saved.limits, basis: saved.basis.clone() }
    }

    /// Goes to the end of a path. False if its bounds leave nothing.
    pub fn follow(&mut self, path: &Path) -> bool {
        self.rewind_bounds();
        self.set_costs(&path.costs);
        self.lp.set_row_limits(&path.limits);
        if !path.basis.statuses.is_empty() {
            self.lp.set_basis(&path.basis);
        }
        path.changes.iter().all(|&(bound, reason)| self.domain.tighten(bound, reason).is_ok())
    }

    /// Copies of the LP and the domain with the bounds and costs of the start.
    pub fn copy_root(&self) -> (LpRelaxation, Domain) {
        let (mut lp, mut domain) = (self.lp.clone(), self.domain.clone());
        self.saved[0].put_bounds_back(&mut lp, &self.domain.trail()[..self.synced]);
        domain.backtrack(self.base);
        (lp, domain)
    }
}

fn put_columns_back(lp: &mut LpRelaxation, changes: &[Change]) {
    for change in changes.iter().rev() {
        if change.bound.signed.column() < lp.integers {
            lp.set_bound(Bound { least: change.old, ..change.bound });
        }
    }
}

impl LpRelaxation {
    /// Takes the bounds that its limits on the objectives imply, in a domain with no changes yet.
    pub fn narrow_to_limits(&mut self, domain: &mut Domain, meter: &mut Meter) -> Result<(), Infeasible> {
        debug_assert!(domain.trail().is_empty());
        for (k, limit) in self.limits().into_iter().take(self.axes.count()).enumerate() {
            domain.tighten(Bound::upper(domain.objective(k), limit), Reason::ObjectiveLimit)?;
        }
        if meter.control.is_on(part::PROPAGATION) {
            domain.propagate(&mut meter.work).inspect_err(|Infeasible| domain.backtrack(0))?;
        }
        let integers = self.integers;
        domain
            .trail()
            .iter()
            .filter(|change| change.bound.signed.column() < integers)
            .for_each(|change| self.set_bound(change.bound));
        Ok(())
    }

    /// Undoes [`LpRelaxation::narrow_to_limits`].
    pub fn widen(&mut self, domain: &mut Domain) {
        put_columns_back(self, domain.trail());
        domain.backtrack(0);
    }
}

impl Saved {
    fn put_bounds_back(&self, lp: &mut LpRelaxation, synced: &[Change]) {
        put_columns_back(lp, synced.get(self.trail..).unwrap_or_default());
        lp.set_row_limits(&self.limits);
        lp.set_costs(&self.costs);
    }
}

impl Drop for NodeLp<'_> {
    fn drop(&mut self) {
        self.restore_to(0);
        self.domain.backtrack(self.base);
    }
}
