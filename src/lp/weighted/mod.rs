//! Minimises weighted sums of a presolved program's objectives, by the simplex or the interior point method.
//!
//! Neither is always the faster. The simplex goes first, on a credit: what the other method would have cost for the solves so
//! far. Once that is used up, the interior point method takes over.

mod allowance;
mod barrier;
mod root;
mod starts;
#[cfg(test)]
mod tests;
mod vertex;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::interior::{Interior, Path};
use super::simplex::{Stride, Walk};
use super::{BasisStatus, Pace, Presolved, Simplex, Solved, Vertices, power_of_two, typical_size};
pub use root::{solve_by_either_method, solve_if_easy, start_from_presolved};
use starts::{Start, Starts};

/// The work of analysing a program for the interior point method, for each entry.
const ANALYSIS_WORK: usize = 1000;
/// Where the simplex needs less work than this in all, its vertices are worth more than any time saved.
const LEAST_CREDIT: usize = 40_000_000;
/// The credit for a solve, in interior point iterations: about what one takes from a warm start. The first solve gets no more,
/// since all its credit is lost if the simplex does not finish.
const CREDIT: usize = 10;
/// What a later solve gets on top if the other method would start it cold, and what any gets if it must end at a vertex.
const COLD_CREDIT: usize = 30;
const VERTEX_CREDIT: usize = 12;
/// No cost is scaled to more than this.
const LARGEST_COST: f64 = 1e6;

/// Which methods may go first. The simplex always finishes what the other cannot.
#[derive(Clone, Copy)]
pub struct Methods {
    pub simplex: bool,
    pub interior: bool,
    /// Whether a solve may start from the earlier ones.
    pub warm_starts: bool,
}

pub struct Request<'a> {
    /// None is negative.
    pub weights: &'a [f64],
    /// The solve may end once `weights . y - level <= gap * weights . |y - zero|`. At 0, it ends at an optimal vertex.
    pub gap: f64,
    pub zero: &'a [f64],
    /// It may also end, with no point, once the level is above this.
    pub enough: f64,
}

pub struct Answer<T> {
    pub point: Option<T>,
    /// A proven lower bound on the weighted sum.
    pub level: f64,
    pub is_vertex: bool,
}

/// The caller's side of a solve.
pub trait Client: Pace {
    type Point;

    /// Checks the values of the original columns.
    fn accept(&mut self, values: Vec<f64>) -> Option<Self::Point>;

    /// Whether the limits leave room for this many bytes, and for this much work that cannot be stopped.
    fn can_afford(&self, bytes: usize, work: usize) -> bool;
}

/// What the threads of a run share.
pub struct WeightedSums {
    pub presolved: Arc<Presolved>,
    methods: Methods,
    simplex: Simplex,
    interior: OnceLock<Option<Interior>>,
    history: Mutex<History>,
}

#[derive(Default)]
struct History {
    starts: Starts,
    /// The simplex's credit, in interior point iterations, and the work that it has used.
    credit: usize,
    used: usize,
    /// Whether it has once run out of credit.
    has_lost: bool,
}

/// A weighted sum in the units of the solvers.
struct Costs {
    columns: Vec<f64>,
    unit: f64,
    offset: f64,
}

impl Costs {
    fn level(&self, bound: f64) -> f64 {
        let level = bound * self.unit + self.offset;
        level - 2.0 * f64::EPSILON * (level.abs() + self.offset.abs())
    }
}

fn unit_of(costs: &[f64]) -> f64 {
    let largest = costs.iter().fold(0.0, |most, cost| cost.abs().max(most));
    power_of_two(typical_size(costs.iter().copied()).unwrap_or(1.0).max(largest / LARGEST_COST))
}

impl WeightedSums {
    pub fn new(presolved: Presolved, methods: Methods, seed: u64) -> Self {
        let mut simplex = presolved.program.simplex();
        simplex.set_seed(seed);
        simplex.expect_only_new_costs();
        Self { presolved: presolved.into(), methods, simplex, interior: OnceLock::new(), history: Mutex::default() }
    }

    /// Gives the first solve a basis of the presolved program to start from.
    pub fn start_from(&mut self, statuses: &[BasisStatus]) {
        self.simplex.set_statuses(statuses);
    }

    /// The basis that was found for the greatest share of the first objective.
    pub fn first_basis(&self) -> Option<Vec<BasisStatus>> {
        self.history().starts.first_basis()
    }

    pub fn has_used_interior(&self) -> bool {
        self.methods.interior && self.history().has_lost
    }

    pub fn vertices(&self) -> Vertices {
        Vertices { postsolve: self.presolved.postsolve.clone(), simplex: self.simplex.clone() }
    }

    fn history(&self) -> MutexGuard<'_, History> {
        self.history.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What the columns' bounds alone allow a weighted sum.
    fn least_sum(&self, weights: &[f64]) -> f64 {
        let weighted = weights.iter().zip(&self.presolved.least_values).filter(|item| *item.0 > 0.0);
        weighted.map(|(weight, least)| weight * least).map(|term| term - 4.0 * f64::EPSILON * term.abs()).sum()
    }

    fn costs(&self, weights: &[f64]) -> Costs {
        let mut columns = self.presolved.program.weighted_costs(weights);
        let unit = unit_of(&columns);
        columns.iter_mut().for_each(|cost| *cost /= unit);
        let offsets = weights.iter().zip(&self.presolved.offsets).map(|(weight, offset)| weight * offset);
        Costs { columns, unit, offset: offsets.map(|offset| offset - f64::EPSILON * offset.abs()).sum() }
    }

    fn interior(&self, client: &impl Client) -> Option<&Interior> {
        let analyse = || Interior::new(&self.presolved.program);
        let interior = self.methods.interior.then(|| self.interior.get_or_init(analyse).as_ref()).flatten();
        interior.filter(|interior| client.can_afford(interior.bytes(), interior.iteration_work()))
    }
}

/// One thread's solver.
pub struct WeightedSolver<'a> {
    sums: &'a WeightedSums,
    simplex: Option<Simplex>,
    path: Option<Path<'a>>,
}

impl<'a> WeightedSolver<'a> {
    pub fn new(sums: &'a WeightedSums) -> Self {
        Self { sums, simplex: None, path: None }
    }

    /// An error is never `Optimal`.
    pub fn minimise<C: Client>(&mut self, request: &Request, client: &mut C) -> Result<Answer<C::Point>, Solved> {
        let (sums, level) = (self.sums, self.sums.least_sum(request.weights));
        if level > request.enough {
            return Ok(Answer { point: None, level, is_vertex: false });
        }
        let (costs, needs_vertex) = (sums.costs(request.weights), request.gap == 0.0);
        let (neighbours, has_lost) = {
            let history = sums.history();
            let neighbours = if sums.methods.warm_starts { history.starts.around(request.weights) } else { Vec::new() };
            (neighbours, history.has_lost)
        };
        let is_cold = sums.history().credit > 0 && !starts::surround(&neighbours);
        let credit = CREDIT + usize::from(is_cold) * COLD_CREDIT + usize::from(needs_vertex) * VERTEX_CREDIT;
        let basis = starts::nearest_basis(&neighbours);
        let mut solved = None;
        if sums.methods.simplex && (!has_lost || (needs_vertex && basis.is_some())) {
            solved = self.simplex_on_credit(&costs, basis, credit, client);
        }
        // Only now, or threads would spend each other's credit.
        sums.history().credit += credit;
        let mut start = Start::new(request.weights, costs.unit);
        if solved.is_none() {
            sums.history().has_lost = true;
            if let Some(interior) = sums.interior(client) {
                let path = self.path.get_or_insert_with(|| Path::new(interior));
                match barrier::solve(sums, path, request, &costs, &neighbours, &mut start, client)? {
                    barrier::End::Answer(answer) => {
                        sums.history().starts.add(start);
                        return Ok(answer);
                    }
                    barrier::End::Near { point, duals } => self.load(&costs, None).cross_over(&point, &duals, client),
                    barrier::End::Lost => {}
                }
            }
        }
        let simplex = self.load(&costs, None);
        match solved.filter(|&solved| solved != Solved::Optimal).unwrap_or_else(|| simplex.solve_precisely(client)) {
            Solved::Optimal => {
                start.basis = Some(simplex.statuses().into());
                sums.history().starts.add(start);
                let (point, values) = vertex::accepted(&sums.presolved, simplex, client).ok_or(Solved::Doubt)?;
                Ok(Answer { point: Some(point), level: costs.level(simplex.optimum(&values)), is_vertex: true })
            }
            other => Err(other),
        }
    }

    fn load(&mut self, costs: &Costs, basis: Option<&[BasisStatus]>) -> &mut Simplex {
        let simplex = self.simplex.get_or_insert_with(|| self.sums.simplex.clone());
        costs.columns.iter().enumerate().for_each(|(j, &cost)| simplex.set_cost(j, cost));
        basis.into_iter().for_each(|basis| simplex.set_statuses(basis));
        simplex
    }

    /// None if the credit runs out, or if the simplex is in doubt.
    fn simplex_on_credit<C: Client>(
        &mut self,
        costs: &Costs,
        basis: Option<&[BasisStatus]>,
        own_credit: usize,
        client: &mut C,
    ) -> Option<Solved> {
        let sums = self.sums;
        if !sums.methods.warm_starts {
            self.simplex = None;
        }
        // The other method is not even analysed while the simplex has done less work than that would take.
        let (analysis, used) =
            (ANALYSIS_WORK * sums.presolved.program.columns.nonzeros() + LEAST_CREDIT, sums.history().used);
        let credit = |client: &mut C| {
            let iterations = sums.history().credit + own_credit;
            let credit = sums.interior(client).map(|interior| iterations.saturating_mul(interior.iteration_work()));
            credit.map_or(usize::MAX, |credit| credit.saturating_add(analysis).saturating_sub(used))
        };
        let (solved, work) = allowance::solve(self.load(costs, basis), analysis.saturating_sub(used), credit, client);
        // What a lost solve has used is no debt for the next.
        sums.history().used += if solved.is_some() { work } else { 0 };
        solved.filter(|&solved| solved != Solved::Doubt)
    }

    /// After a solve that has ended at a vertex: a program that holds just its optima, for breaking ties.
    pub fn optimal_face(&self, pace: &mut dyn Pace) -> Option<WeightedSums> {
        let face = self.sums.presolved.face(self.simplex.as_ref()?.optimal_face(), pace)?;
        Some(WeightedSums::new(face, self.sums.methods, 0))
    }

    /// After such a solve for these weights: the multipliers of the original rows. See [`Presolved::original_duals`].
    pub fn original_duals(&self, weights: &[f64]) -> Option<Vec<f64>> {
        let (unit, duals) = (self.sums.costs(weights).unit, self.simplex.as_ref()?.dense_duals());
        self.sums.presolved.original_duals(weights, &Vec::from_iter(duals.iter().map(|dual| dual * unit)))
    }

    /// Follows a solve that has ended at a vertex for the weights `[1, slope]`.
    pub fn begin_walk(&mut self, slope: f64) -> Option<Walk> {
        let costs = [0, 1].map(|k| &self.sums.presolved.program.costs[k][..]);
        Some(self.simplex.as_mut()?.begin_walk(costs, costs.map(unit_of), slope))
    }

    /// The level of an edge includes the objectives' constants.
    pub fn stride(&mut self, walk: &mut Walk, pace: &mut dyn Pace) -> Stride {
        let (Some(simplex), offsets) = (&mut self.simplex, &self.sums.presolved.offsets) else { return Stride::End };
        match simplex.stride(walk, pace) {
            Stride::Edge { slope, level } => {
                let terms = [level, offsets[0], slope * offsets[1]];
                Stride::Edge { slope, level: terms.map(|term| term - 4.0 * f64::EPSILON * term.abs()).iter().sum() }
            }
            other => other,
        }
    }

    /// Where a walk stands.
    pub fn basis(&self) -> &[BasisStatus] {
        self.simplex.as_ref().map_or(&[], Simplex::statuses)
    }

    /// The checked point there.
    pub fn vertex<C: Client>(&mut self, client: &mut C) -> Option<C::Point> {
        Some(vertex::accepted(&self.sums.presolved, self.simplex.as_mut()?, client)?.0)
    }
}
