//! A plain best-bound branch and bound. Each node is solved when it is created, so it can stop at any time.

use std::collections::BinaryHeap;

use super::DualTree;
use super::leaf::Leaf;
use super::program::Program;
use super::pseudo_costs::PseudoCosts;
use super::relaxation::Relaxation;
use crate::engine::{Control, LinearProgram, LinearSolver, Meter, Problem, Shared, fractionality};
use crate::front::{Cancel, Front, Solution, Status};
use crate::lp::{BasisStatus, Entry, Solved};
use crate::model::{Model, Settings};

/// Without cuts a tree may never end, so it is given about five seconds.
const MOST_WORK: u64 = 10_000_000_000;
/// Bounding a leaf reads the whole model. This limits leaves times model size, and with it the tree's memory.
const MOST_READS: usize = 50_000_000;
const MOST_LEAVES: usize = 50_000;
/// A value this near to an integer is not branched on.
const INTEGRALITY: f64 = 1e-7;
/// A leaf whose bound is within this relative gap of the incumbent is finished.
const GAP: f64 = 1e-10;

/// A leaf that is worth branching on.
struct Open {
    leaf: Leaf,
    /// Its LP's bound, which is finite even where the bound from its duals is not.
    bound: f64,
    basis: Vec<BasisStatus>,
    fractional: Vec<(usize, f64)>,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

struct Builder<'a> {
    program: Program<'a>,
    problem: Problem<'a>,
    relaxation: Relaxation,
    meter: Meter<'a>,
    open: BinaryHeap<Open>,
    finished: Vec<Leaf>,
    solutions: Vec<Solution>,
    best_cost: f64,
}

impl DualTree {
    /// `solved` is from a solve of the first objective alone under `settings`, whose limits also hold here.
    pub fn grow(model: &Model, solved: &Front, settings: &Settings, cancel: &Cancel) -> Self {
        let time_limit = settings.time_limit.map(|limit| limit - solved.statistics.seconds);
        let control = Control::new(&Settings { time_limit, ..settings.clone() }, cancel.clone(), 1);
        let program = Program::new(model);
        let mut search = Builder {
            relaxation: Relaxation::new(&program),
            program,
            problem: Problem::new(model, [Some(0), None]),
            meter: Meter::new(&control, None),
            open: BinaryHeap::new(),
            finished: Vec::new(),
            solutions: Vec::new(),
            best_cost: f64::INFINITY,
        };
        solved.warm_start.solutions.iter().for_each(|solution| search.keep(solution.clone()));
        let root_basis = if let Some(leaf) = search.only_leaf(solved, settings) {
            search.finished.push(leaf);
            [&solved.warm_start.columns[..], &solved.warm_start.rows].concat()
        } else {
            search.visit(Leaf::root(), &[]);
            search.relaxation.basis().to_vec()
        };
        search.branch_while_worthwhile();

        let Builder { program, open, finished: mut leaves, solutions, best_cost, .. } = search;
        leaves.extend(open.into_iter().map(|open| open.leaf));
        leaves.iter_mut().for_each(|leaf| follow_ray(&program, leaf, best_cost));
        Self {
            model: model.clone(),
            solved_bound: solved_bound(model, solved, settings),
            leaves,
            root_basis,
            solutions,
        }
    }
}

fn solved_bound(model: &Model, solved: &Front, settings: &Settings) -> f64 {
    let objective = &model.objectives[0];
    let cost = |value: f64| objective.sense.sign() * (value - objective.constant);
    let below_cutoff = match solved.status {
        Status::Optimal => cost(solved.outcomes[0].values[0]),
        Status::Infeasible => f64::INFINITY,
        Status::Unbounded => f64::NEG_INFINITY,
        _ => solved.bound.map_or(f64::NEG_INFINITY, cost),
    };
    settings.cutoff.map_or(below_cutoff, |cutoff| below_cutoff.min(cost(cutoff)))
}

/// An infeasible leaf has only its parent's duals. Moves them along its Farkas ray until their bound passes `best_cost`.
fn follow_ray(program: &Program, leaf: &mut Leaf, best_cost: f64) {
    if leaf.ray.is_empty() {
        return;
    }
    let bounds = program.bounds_within(&leaf.branches);
    let target = if best_cost.is_finite() { best_cost.max(leaf.bound) } else { leaf.bound };
    let step = (target + 1.0 + target.abs() - leaf.bound) / program.infeasibility(&leaf.ray, &bounds);
    if step.is_finite() && step > 0.0 {
        let mut sum = vec![0.0; program.sides.len()];
        leaf.duals.iter().for_each(|&(row, dual)| sum[row as usize] = dual);
        leaf.ray.iter().for_each(|&(row, multiplier)| sum[row as usize] += step * multiplier);
        offer_duals(program, leaf, (0..).zip(sum).filter(|entry| entry.1 != 0.0), &bounds);
    }
}

/// Takes the duals if they prove no less than the leaf's own.
fn offer_duals(program: &Program, leaf: &mut Leaf, duals: impl Iterator<Item = Entry>, bounds: &[[f64; 2]]) {
    let duals: Vec<_> = duals.filter(|entry| program.has_side_for(entry)).collect();
    let bound = program.dual_bound(&duals, bounds);
    if bound >= leaf.bound {
        (leaf.duals, leaf.bound) = (duals, bound);
    }
}

impl Builder<'_> {
    /// With nothing to branch on, the duals come from the presolved LP, at the basis at which the solve has ended.
    fn only_leaf(&mut self, solved: &Front, settings: &Settings) -> Option<Leaf> {
        (solved.status == Status::Optimal).then_some(())?;
        let shared = Shared::new(Problem::new(self.program.model, [Some(0), None]));
        let linear = LinearProgram::with_duals(&shared, settings, &solved.warm_start, &mut self.meter)?;
        let duals = LinearSolver::new(&shared, &linear).row_duals(&[1.0, 0.0], &mut self.meter)?;
        let (mut leaf, unit) = (Leaf::root(), shared.problem.scales[0].unit().abs());
        let duals = (0..).zip(duals).filter(|entry| entry.1 != 0.0).map(|(row, dual)| (row, unit * dual));
        offer_duals(&self.program, &mut leaf, duals, &self.program.bounds);
        leaf.bound.is_finite().then_some(leaf)
    }

    fn branch_while_worthwhile(&mut self) {
        let model = self.program.model;
        let size = model.rows.len() + model.columns.iter().map(|column| 1 + column.entries.len()).sum::<usize>();
        let most_leaves = MOST_LEAVES.min(MOST_READS / size.max(1));
        let mut pseudo_costs = PseudoCosts::new(model.columns.len());
        while self.open.len() + self.finished.len() < most_leaves && self.meter.work < MOST_WORK && self.meter.poll() {
            let Some(parent) = self.open.pop() else { break };
            let is_beaten = parent.bound + GAP * parent.bound.abs().max(1.0) >= self.best_cost;
            let Some((column, value)) = pseudo_costs.choose(&parent.fractional).filter(|_| !is_beaten) else {
                self.finished.push(parent.leaf);
                continue;
            };
            for up in [false, true] {
                let bound = self.visit(parent.leaf.child(column, value, up), &parent.basis);
                pseudo_costs.learn((column, value), up, bound.min(self.best_cost) - parent.bound);
            }
            self.meter.work += 10 * size as u64;
        }
    }

    /// Solves a new leaf and stores it as open or finished. Returns its LP's bound.
    fn visit(&mut self, mut leaf: Leaf, basis: &[BasisStatus]) -> f64 {
        self.meter.count_node();
        let bounds = self.program.bounds_within(&leaf.branches);
        // No cutoff: the further a leaf's bound is above the optimum, the larger the change that it survives.
        let solved = self.relaxation.solve(&bounds, basis, &mut self.meter.until(MOST_WORK));
        let bound = self.relaxation.bound(solved);
        if solved == Solved::Excluded {
            leaf.ray = self.relaxation.multipliers().filter(|entry| self.program.has_side_for(entry)).collect();
            // In case no parent has left it duals.
            offer_duals(&self.program, &mut leaf, std::iter::empty(), &bounds);
        } else {
            offer_duals(&self.program, &mut leaf, self.relaxation.multipliers(), &bounds);
        }
        let fractional = if solved == Solved::Optimal { self.fractional_columns(&bounds) } else { Vec::new() };
        if fractional.is_empty() {
            self.finished.push(leaf);
        } else {
            self.open.push(Open { leaf, bound, basis: self.relaxation.basis().to_vec(), fractional });
        }
        bound
    }

    /// The LP's point, with its slight violations of `bounds` removed.
    fn point(&self, bounds: &[[f64; 2]]) -> Vec<f64> {
        self.relaxation.values().iter().zip(bounds).map(|(value, range)| value.clamp(range[0], range[1])).collect()
    }

    /// Those of the LP's optimum, with their values. If there are none, the point gives a solution.
    fn fractional_columns(&mut self, bounds: &[[f64; 2]]) -> Vec<(usize, f64)> {
        let (mut fixed, mut fractional) = (bounds.to_vec(), Vec::new());
        for (column, value) in self.point(bounds).into_iter().enumerate() {
            if self.program.model.columns[column].integer {
                fractional.extend((fractionality(value) > INTEGRALITY).then_some((column, value)));
                fixed[column] = [value.round(); 2];
            }
        }
        // The continuous columns are solved again after rounding, or the solution would exploit the rows' tolerance.
        if fractional.is_empty()
            && self.relaxation.solve(&fixed, &[], &mut self.meter.until(MOST_WORK)) == Solved::Optimal
        {
            self.keep(Solution::from_dense(&self.point(&fixed)));
        }
        fractional
    }

    fn keep(&mut self, solution: Solution) {
        if let Some(point) = self.problem.check(solution) {
            let cost = point.solution.nonzeros().map(|(column, value)| self.program.costs[column] * value).sum();
            self.best_cost = self.best_cost.min(cost);
            self.solutions.push(point.solution);
        }
    }
}
