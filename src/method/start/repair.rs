//! Repairs an infeasible start: first with its integer values fixed, and then by minimising the change in them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use crate::engine::LazyRows;
use crate::front::{Front, Key, Observer, Progress, Solution, Start, Status};
use crate::method::plan::Plan;
use crate::method::run::RunState;
use crate::model::{Engine, Error, Method, Model, Sense, Settings};

/// The node limit of each repair solve.
const MOST_NODES: u64 = 500;
/// No repair begins after this share of the time limit, or after this many seconds if there is none.
const TIME_SHARE: f64 = 0.25;
const MOST_SECONDS: f64 = 30.0;
/// Each repair solve may take this share of the time that is left.
const SOLVE_SHARE: f64 = 0.2;

const OUT_OF_TIME: &str = "no time was left to repair it";

pub type Solve = fn(&Model, &Settings, Option<&LazyRows>, &mut dyn Observer) -> Result<Front, Error>;
/// Takes a solution, and says whether it is feasible.
type Offer<'o> = &'o mut dyn FnMut(Solution) -> bool;
/// Integral values within their bounds for some integer columns, sorted by column.
type Assignment = Vec<(usize, f64)>;
/// On failure, why.
type Repair = Result<(), &'static str>;

pub struct Repairer<'a> {
    run: &'a RunState<'a>,
    tick: &'a dyn Fn(),
    solve: Solve,
    /// By integer values, which the solutions along a chain of segments share.
    tried: BTreeMap<Vec<(usize, Key)>, Repair>,
}

/// A repair solve keeps the run's observer informed, and stops when the run does.
impl Observer for Repairer<'_> {
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        (self.tick)();
        if self.run.control.may_go_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl<'a> Repairer<'a> {
    pub fn new(run: &'a RunState<'a>, tick: &'a dyn Fn(), solve: Solve) -> Self {
        Self { run, tick, solve, tried: BTreeMap::new() }
    }

    pub fn repair(&mut self, start: &Start, offer: Offer) -> Repair {
        let integers = start.values.iter().filter(|entry| self.model().columns[entry.0].integer);
        let mut stated: Assignment = integers.map(|&(column, value)| (column, self.allowed(column, value))).collect();
        stated.sort_unstable_by_key(|entry| entry.0);
        let key: Vec<_> = stated.iter().map(|&(column, value)| (column, Key::new(value))).collect();
        if let Some(&result) = self.tried.get(&key) {
            return result;
        }
        let patience = self.run.settings.time_limit.map_or(MOST_SECONDS, |limit| TIME_SHARE * limit);
        if !self.run.control.may_go_on() || self.seconds() > patience {
            return Err(OUT_OF_TIME);
        }
        let result = self.change_as_little_as_needed(&stated, offer);
        self.tried.insert(key, result);
        result
    }

    fn change_as_little_as_needed(&mut self, stated: &Assignment, offer: Offer) -> Repair {
        let all = self.assignment_of(&Solution::from_nonzeros(stated.iter().copied()));
        if self.complete(&all, offer) || (stated.len() < all.len() && self.complete(stated, offer)) {
            return Ok(());
        }
        let model = with_distance_objective(self.model(), &all).map_err(|_| "its values are too large to repair")?;
        let nearest = self.solve_briefly(&model, Method::Single, 0);
        let Some(outcome) = nearest.outcomes.first() else {
            return Err(match nearest.status {
                Status::Infeasible => "the model has no feasible plan",
                Status::TimeLimit | Status::Cancelled => OUT_OF_TIME,
                _ => "a short search found no feasible plan near it",
            });
        };
        let solution = Solution::from_dense(&outcome.solution.to_dense(self.model().columns.len()));
        let is_completed = self.complete(&self.assignment_of(&solution), offer);
        if is_completed || offer(solution) { Ok(()) } else { Err("the plan found near it failed the check") }
    }

    /// Offers the best solutions with these integer values. False if there is none.
    fn complete(&mut self, fixed: &Assignment, offer: Offer) -> bool {
        if fixed.len() == self.model().columns.len() {
            return offer(Solution::from_nonzeros(fixed.iter().copied()));
        }
        let mut model = self.model().clone();
        for &(column, value) in fixed {
            (model.columns[column].lower, model.columns[column].upper) = (value, value);
        }
        let method = if self.run.plan == Plan::Plain { Method::Single } else { Method::Triangles };
        let Front { outcomes, segments, .. } = self.solve_briefly(&model, method, self.run.settings.primary_objective);
        let ends = segments.into_iter().flat_map(|segment| [segment.from_solution, segment.to_solution]);
        outcomes.into_iter().map(|outcome| outcome.solution).chain(ends).map(offer).filter(|&fits| fits).count() > 0
    }

    fn solve_briefly(&mut self, model: &Model, method: Method, primary_objective: usize) -> Front {
        let time_limit = self.run.settings.time_limit.map(|limit| SOLVE_SHARE * (limit - self.seconds()).max(0.0));
        let (engine, node_limit) = (Engine::Native, Some(MOST_NODES));
        let memory_limit = self.run.control.megabytes_left();
        let settings =
            Settings { method, engine, primary_objective, time_limit, node_limit, memory_limit, ..Settings::default() };
        // A start is optional, so an error only loses the start.
        (self.solve)(model, &settings, self.run.problem.lazy, self).unwrap_or_default()
    }

    fn assignment_of(&self, solution: &Solution) -> Assignment {
        let integers = self.model().columns.iter().enumerate().filter(|item| item.1.integer);
        integers.map(|(column, _)| (column, self.allowed(column, solution.value(column)))).collect()
    }

    /// The nearest value that an integer column may take.
    fn allowed(&self, column: usize, value: f64) -> f64 {
        let [lower, upper] = self.run.problem.bounds(column);
        value.round().max(lower).min(upper)
    }

    fn model(&self) -> &'a Model {
        self.run.problem.model
    }

    fn seconds(&self) -> f64 {
        self.run.control.elapsed().as_secs_f64()
    }
}

/// The model that minimises the L1 distance of the integer columns from `target`. Its first columns are the original's.
fn with_distance_objective(original: &Model, target: &Assignment) -> Result<Model, Error> {
    let mut model = Model { objectives: Vec::new(), ..original.clone() };
    let mut costs = Vec::with_capacity(target.len());
    for &(index, value) in target {
        let column = &original.columns[index];
        if value <= column.lower {
            costs.push((index, 1.0));
            continue;
        }
        costs.push((index, -1.0));
        if value < column.upper {
            // |x - value| = value - x + 2 max(x - value, 0).
            let excess = model.add_column("", 0.0, (column.upper - value).floor() + 1.0, true, &[])?;
            model.add_row("", f64::NEG_INFINITY, value, &[(index, 1.0), (excess, -1.0)])?;
            costs.push((excess, 2.0));
        }
    }
    model.add_objective("", Sense::Minimise, &costs)?;
    Ok(model)
}
