//! The sparse revised simplex method with bounds.
//!
//! Each row has a logical variable that equals its activity, so the constraints read `[A -I] v = 0`. Variables are
//! numbered columns first, then rows. Whatever excludes a point is checked against the matrix itself (`proof.rs`).
//!
//! Factors, values, reduced costs and edge weights carry over from one solve to the next (`changes.rs`).

mod basis;
mod changes;
mod checkpoint;
mod crossover;
mod dual;
mod edit;
mod live;
mod parametric;
mod price;
mod primal;
mod proof;
mod ratio;
mod shortlist;
mod sifting;
mod slight_slopes;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use super::lu::Factor;
use super::tolerance::{CONFIRMED, MOST_DRIFT, OPTIMALITY};
use super::{BasisStatus, Entry, Matrix, PreciseSum, Solved, violation};
use changes::Changes;
pub use checkpoint::Checkpoint;
use live::Live;
pub use parametric::{Stride, Walk};
use ratio::Candidate;
use shortlist::Shortlist;

/// The sense of a variable outside the basis that has no bound.
const FREE: i8 = 2;
/// The units of [`Pace::iterate`] in one of ours.
const WORK_SCALE: usize = 2;

/// Counts iterations, and can stop a solve.
pub trait Pace {
    /// An iteration has ended. `work` is all that was done since the last call, at about two units a nanosecond. False stops
    /// the solve.
    fn iterate(&mut self, work: usize) -> bool;

    /// The same for work that is no simplex iteration.
    fn spend(&mut self, work: usize) -> bool {
        self.iterate(work)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Simplex {
    // The program. What is in an `Arc` is shared between copies, which threads make often.
    /// With the logical columns.
    columns: Arc<Matrix>,
    /// Without them.
    rows: Arc<Matrix>,
    live: Live,
    cost: Vec<f64>,
    /// The variables whose cost is not zero. While `has_new_costs`, there may be others and repeats.
    costed: Vec<u32>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// How many lower bounds are above their upper ones.
    crossed: usize,
    /// The columns' lower and upper bounds at their widest, and the least and greatest activity of each row over those.
    first_bounds: Arc<[Vec<f64>; 2]>,
    activities: Vec<[f64; 2]>,
    /// See [`Simplex::set_continuous`].
    continuous: Range<usize>,
    /// See [`Simplex::set_row_tolerances`].
    row_tolerances: Arc<[Option<f64>]>,
    /// The widest of them, which holds for a cut: it is a sum of those rows.
    cut_tolerance: f64,
    /// See [`Simplex::expect_only_new_costs`].
    has_fixed_bounds: bool,
    /// Counts of changes, by which a checkpoint knows that it is out of date.
    matrix_edition: u64,
    cost_edition: u64,

    // The basis.
    /// A free variable outside the basis is `Lower`. If it is a column, its value is 0.
    status: Vec<BasisStatus>,
    /// Which way each variable can leave its bound: 1, -1 or `FREE`. Zero if it is basic or fixed.
    sense: Vec<i8>,
    /// The basic variables, by position.
    basis: Vec<u32>,
    factor: Factor,
    /// The factors' slot of each variable, or `NONE`; and the variable and the position of each slot.
    slot: Vec<u32>,
    owner: Vec<u32>,
    position: Vec<u32>,
    /// Steepest-edge weights of the basic variables.
    weight: Vec<f64>,

    // The solution.
    value: Vec<f64>,
    /// How far values have been moved since they were computed.
    drift: f64,
    /// The basic variables that pass a bound.
    shortlist: Shortlist,
    /// `cost`, but for the variables in `shifted`.
    working_cost: Vec<f64>,
    shifted: Vec<u32>,
    /// For the working costs. Kept for the logical variables, and for the columns that are not fixed.
    reduced: Vec<f64>,
    /// The multipliers of the last proof.
    duals: Vec<Entry>,
    proof_has_costs: bool,
    /// See [`Simplex::solve_precisely`].
    refines_duals: bool,
    bound: f64,
    /// What reduced costs that are within the tolerances could still gain.
    ignored_gain: f64,
    /// By how much the multipliers without the costs rule every point out.
    infeasibility: f64,
    /// See [`Simplex::trouble`].
    trouble: Option<usize>,

    // What is out of date.
    changes: Changes,
    has_new_costs: bool,
    has_new_statuses: bool,
    is_factored: bool,
    /// Whether the factors are due to be rebuilt.
    needs_rebuild: bool,
    /// False if some reduced cost may have the wrong sign.
    is_dual_feasible: bool,
    /// Whether the last solve's optimum, bound and reduced costs still hold, once the bounds in `changes` are put back.
    is_solved: bool,
    /// Whether the factors hold steps that the basic variables have yet to follow.
    has_steps: bool,

    // One iteration.
    inverse_row: Vec<Entry>,
    inverse_norm: f64,
    /// Over the variables that can move. So many columns come first, and then logical variables.
    pivot_row: Vec<Entry>,
    pivot_row_columns: usize,
    /// By slot.
    pivot_column: Vec<Entry>,
    candidates: Vec<Candidate>,

    // Room to work in. The first three are all zero between uses.
    products: Vec<f64>,
    slopes: Vec<[f64; 2]>,
    dense_row: Vec<f64>,
    overlaps: Vec<Option<f64>>,
    touched: Vec<u32>,
    moves: Vec<Entry>,

    /// Done and not yet reported.
    work: usize,
    /// A moving average over iterations, or zero before the first.
    recent_work: usize,
    random: u64,
}

impl Simplex {
    /// `rows` are over `columns` columns; `lower` and `upper` cover columns and then rows. All costs start as zero.
    /// Columns may later be narrowed, but never made wider than this.
    pub fn new(rows: &Matrix, columns: usize, lower: Vec<f64>, upper: Vec<f64>) -> Self {
        let mut by_column = rows.transposed(columns);
        (0..rows.len() as u32).for_each(|row| by_column.push_line([(row, -1.0)]));
        let mut simplex = Self {
            columns: Arc::new(by_column),
            rows: Arc::new(rows.clone()),
            activities: rows.lines().map(|line| proof::activity_range(line, &lower, &upper)).collect(),
            first_bounds: Arc::new([lower[..columns].to_vec(), upper[..columns].to_vec()]),
            continuous: 0..columns,
            lower,
            upper,
            status: vec![BasisStatus::Lower; columns],
            bound: f64::NEG_INFINITY,
            random: 0x9E37_79B9_7F4A_7C15,
            ..Self::default()
        };
        simplex.fit_to_matrix();
        simplex
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns, logical ones apart.
    pub fn width(&self) -> usize {
        self.columns.len() - self.rows.len()
    }

    pub fn values(&self) -> &[f64] {
        &self.value
    }

    pub fn costs(&self) -> &[f64] {
        &self.cost
    }

    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    pub fn statuses(&self) -> &[BasisStatus] {
        &self.status
    }

    /// The basic variables by position, as of the last solve. Empty if the matrix has changed since.
    pub fn basis(&self) -> &[u32] {
        &self.basis
    }

    /// After an optimal solve, for the variables that are not fixed.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.reduced
    }

    /// After an optimal or stopped solve, a limit on the cost that holds in spite of rounding. Moving a variable by `t`
    /// from the bound that its reduced cost `d` favours raises the limit by `|d| t`.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// After an optimal solve, the cost of `point`, which is the solve's own or a refinement of it, less its rounding and any
    /// gain that was ignored. That is the optimum if the bound is within the tolerances of it. Otherwise this returns the bound.
    pub fn optimum(&self, point: &[f64]) -> f64 {
        self.confirmed_cost(point).map_or(self.bound, |cost| self.bound.max(cost))
    }

    fn confirmed_cost(&self, point: &[f64]) -> Option<f64> {
        let terms = self.costed.iter().map(|&j| self.cost[j as usize] * point[j as usize]);
        let (cost, size) = (terms.clone().collect::<PreciseSum>().total(), terms.map(f64::abs).sum::<f64>());
        let is_confirmed = self.trouble.is_none() && cost - self.bound <= CONFIRMED * (1.0 + size);
        is_confirmed.then_some(cost - self.ignored_gain - f64::EPSILON * size)
    }

    /// The true cost of the point.
    pub fn objective(&self) -> f64 {
        self.costed.iter().map(|&j| self.cost[j as usize] * self.value[j as usize]).sum()
    }

    /// After a solve that was excluded without the costs: by how much its multipliers rule every point out.
    pub fn infeasibility(&self) -> f64 {
        self.infeasibility
    }

    /// The variable at which the last solve ran out of precision, if it did. If the solve still ended optimal, the cost may fall
    /// along that variable, and only the bound holds.
    pub fn trouble(&self) -> Option<usize> {
        self.trouble
    }

    /// A proof may take a distant bound for idle only on these columns, and on the rows that have one. At first they are all.
    pub fn set_continuous(&mut self, columns: Range<usize>) {
        self.continuous = columns;
    }

    /// By how much each of the first rows may be missed before that alone counts as infeasible. A proof that uses a row with
    /// `None`, such as a limit on an objective, makes no such allowance.
    pub fn set_row_tolerances(&mut self, tolerances: Arc<[Option<f64>]>) {
        self.cut_tolerance = tolerances.iter().flatten().fold(0.0, |widest, &own| own.max(widest));
        self.row_tolerances = tolerances;
    }

    /// A row's entries, without its logical variable.
    pub fn row(&self, row: usize) -> &[Entry] {
        self.rows.line(row)
    }

    /// A limit on the row's value over the columns' first bounds.
    pub fn greatest_activity(&self, row: usize) -> f64 {
        self.activities[row][1]
    }

    /// A column's bounds at their widest.
    pub fn first_bounds(&self, column: usize) -> [f64; 2] {
        [self.first_bounds[0][column], self.first_bounds[1][column]]
    }

    pub fn column(&self, column: usize) -> &[Entry] {
        self.columns.line(column)
    }

    /// A rough price of one iteration, from the last few, in the units of [`Pace::iterate`].
    pub fn iteration_work(&self) -> usize {
        WORK_SCALE * self.mean_iteration()
    }

    fn mean_iteration(&self) -> usize {
        if self.recent_work > 0 { self.recent_work } else { 400 + 3 * self.height() + self.live.entries() / 2 }
    }

    /// A hint that only the costs will change between solves, which leaves little to the dual method.
    pub fn expect_only_new_costs(&mut self) {
        self.has_fixed_bounds = true;
    }

    /// Seeds the perturbations.
    pub fn set_seed(&mut self, seed: u64) {
        self.random = seed;
    }

    /// Whether the variable's value still suits its bounds and its status.
    pub fn is_settled(&self, variable: usize) -> bool {
        match self.status[variable] {
            BasisStatus::Basic => self.primal_violation(variable) == 0.0,
            BasisStatus::Lower => self.value[variable] == self.lower[variable],
            BasisStatus::Upper => self.value[variable] == self.upper[variable],
        }
    }

    /// Minimises the cost. Gives up as soon as it is proven to exceed `cutoff`.
    pub fn solve(&mut self, cutoff: f64, pace: &mut dyn Pace) -> Solved {
        if self.is_still_solved() {
            self.changes.clear();
            return if self.bound > cutoff { Solved::Excluded } else { Solved::Optimal };
        }
        if !self.begin_solve() {
            return Solved::Excluded;
        }
        let mut solved = self.solve_from_basis(cutoff, pace);
        if solved == Solved::Doubt {
            self.forget_basis();
            self.trouble = None;
            solved = self.solve_from_basis(cutoff, pace);
        }
        self.is_solved = solved == Solved::Optimal;
        solved
    }

    /// Solves with no cutoff. If the bound is too weak for [`Simplex::optimum`], it solves again with fresh factors, and refines
    /// the duals of all later proofs.
    pub fn solve_precisely(&mut self, pace: &mut dyn Pace) -> Solved {
        match self.solve(f64::INFINITY, pace) {
            Solved::Optimal if self.confirmed_cost(&self.value).is_none() => {
                self.refines_duals = true;
                self.invalidate();
                self.solve(f64::INFINITY, pace)
            }
            solved => solved,
        }
    }

    /// Forgets the last answer. False if bounds are crossed.
    fn begin_solve(&mut self) -> bool {
        (self.bound, self.is_solved, self.proof_has_costs) = (f64::NEG_INFINITY, false, false);
        self.duals.clear();
        self.trouble = None;
        self.crossed == 0
    }

    /// The dual method reaches a feasible point on costs bent to suit it; the primal one then restores the true costs.
    fn solve_from_basis(&mut self, cutoff: f64, pace: &mut dyn Pace) -> Solved {
        let had_new_costs = self.has_new_costs;
        self.catch_up();
        let mut has_followed_slopes = false;
        for round in 0..10 {
            if !self.is_dual_feasible {
                let mut wrong = self.dual_infeasibilities();
                let may_flip = round == 0 && (!had_new_costs || self.flips_are_cheap(wrong.len()));
                if !may_flip && self.shortlist.is_empty() && !wrong.is_empty() {
                    debug_assert!(self.shifted.is_empty());
                    match self.run_primal(&wrong, false, pace) {
                        Solved::Optimal => wrong = self.dual_infeasibilities(),
                        other => return other,
                    }
                }
                self.make_dual_feasible(&wrong, may_flip);
            }
            if round == 0 {
                self.perturb_cold_start();
            }
            let mut solved = self.run_dual(cutoff, pace);
            // Values that went far and came back keep the errors of the journey.
            if solved == Solved::Optimal && self.drift > MOST_DRIFT && self.drift.is_finite() {
                self.compute_values();
                solved = self.run_dual(cutoff, pace);
            }
            let proof = matches!(solved, Solved::Optimal | Solved::Stopped).then(|| self.prove_bound());
            if let Some((slope, bound_on_trust)) = proof.and_then(|proof| proof.in_question)
                && (solved == Solved::Optimal && self.is_dual_feasible && self.bound <= cutoff)
            {
                if !std::mem::replace(&mut has_followed_slopes, true) {
                    match self.follow_slight_slopes(slope, pace) {
                        Solved::Optimal => self.trouble = None,
                        Solved::Stopped => {
                            self.prove_bound();
                            return Solved::Stopped;
                        }
                        _ => self.trouble = self.trouble.or(Some(slope.variable)),
                    }
                    continue;
                } else if self.trouble.is_none() {
                    // Each slope that is left has proved to be noise.
                    self.bound = bound_on_trust;
                }
            }
            match solved {
                Solved::Optimal if self.bound > cutoff => return Solved::Excluded,
                Solved::Optimal if !self.is_dual_feasible => {}
                solved => return solved,
            }
        }
        Solved::Doubt
    }

    /// The work that is not yet reported.
    fn gather_work(&mut self) -> usize {
        self.work += self.factor.take_work();
        self.work
    }

    /// Reports an iteration, at whose start the work stood at `began`. False if the solve is to stop.
    fn end_iteration(&mut self, began: usize, pace: &mut dyn Pace) -> bool {
        self.recent_work = (31 * self.mean_iteration() + self.gather_work() - began) / 32;
        pace.iterate(WORK_SCALE * std::mem::take(&mut self.work))
    }

    #[inline(always)]
    fn is_basic(&self, variable: usize) -> bool {
        self.status[variable] == BasisStatus::Basic
    }

    #[inline(always)]
    fn is_live(&self, variable: usize) -> bool {
        self.lower[variable] != 0.0 || self.upper[variable] != 0.0
    }

    #[inline(always)]
    fn primal_violation(&self, variable: usize) -> f64 {
        violation(self.value[variable], self.lower[variable], self.upper[variable])
    }

    /// The reduced cost, if moving the variable would lower the cost.
    #[inline(always)]
    fn dual_violation(&self, variable: usize) -> f64 {
        if has_wrong_sign(self.reduced[variable], self.sense[variable]) { self.reduced[variable] } else { 0.0 }
    }

    /// Between 1 and 2.
    fn jitter(&mut self) -> f64 {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        1.0 + (self.random >> 40) as f64 / (1 << 24) as f64
    }

    fn iteration_limit(&self) -> usize {
        2000 + 20 * self.columns.len()
    }
}

#[inline(always)]
fn has_wrong_sign(reduced: f64, sense: i8) -> bool {
    ((reduced < -OPTIMALITY) & (sense > 0)) | ((reduced > OPTIMALITY) & ((sense < 0) | (sense == FREE)))
}
