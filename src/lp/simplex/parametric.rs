//! The parametric simplex (Gass and Saaty, 1955): from a basis that is optimal for the costs `c0 + slope * c1`, each pivot
//! goes to the basis that takes over as the slope rises. The walk only proposes vertices. Each edge has its own proof.

use super::{FREE, Pace, Simplex};
use crate::lp::tolerance::NEGLIGIBLE;
use crate::lp::tolerance::parametric::{COLLINEAR, LEVEL, SHORT_OF_BREAKPOINT, TIE};
use crate::lp::{Solved, power_of_two};

pub struct Walk {
    costs: [Vec<f64>; 2],
    /// The size of a typical cost of each objective.
    units: [f64; 2],
    reduced: [Vec<f64>; 2],
    /// For which the basis is optimal.
    pub slope: f64,
}

/// What ends one stride of a walk.
pub enum Stride {
    /// The point has moved along an edge. `c0 + slope * c1` is at least `level` everywhere.
    Edge { slope: f64, level: f64 },
    /// The second objective can fall no further.
    End,
    /// The walk was stopped, found a ray, or ran out of precision.
    Broken(Solved),
}

impl Simplex {
    /// After an optimal solve for this slope. `costs` are for the columns.
    pub fn begin_walk(&mut self, costs: [&[f64]; 2], units: [f64; 2], slope: f64) -> Walk {
        let total = self.status.len();
        let costs = costs.map(|costs| Vec::from_iter(costs.iter().copied().chain(std::iter::repeat(0.0)).take(total)));
        let mut walk = Walk { costs, units, reduced: Default::default(), slope };
        self.restore_costs();
        self.weight.fill(1.0);
        self.trouble = None;
        self.refresh_walk(&mut walk);
        walk
    }

    fn load_costs(&mut self, walk: &Walk, weights: [f64; 2]) {
        let terms = walk.costs[0].iter().zip(&walk.costs[1]);
        self.cost.iter_mut().zip(terms).for_each(|(cost, (a, b))| *cost = weights[0] * a + weights[1] * b);
        self.working_cost.copy_from_slice(&self.cost);
        self.costed.clear();
        self.costed.extend((0..self.width() as u32).filter(|&j| self.cost[j as usize] != 0.0));
        (self.is_solved, self.has_new_costs) = (false, true);
        self.cost_edition += 1;
        self.work += 4 * self.cost.len();
    }

    fn refresh_walk(&mut self, walk: &mut Walk) {
        self.refactor();
        self.compute_values();
        for (k, mut weights) in [[0.0; 2]; 2].into_iter().enumerate() {
            weights[k] = 1.0 / walk.units[k];
            self.load_costs(walk, weights);
            self.compute_reduced_costs();
            walk.reduced[k].clear();
            walk.reduced[k].extend(self.reduced.iter().map(|reduced| reduced * walk.units[k]));
        }
    }

    /// The variable whose reduced cost is the first to change its sign, its direction, and the slope at which it does. Of
    /// those that tie, it is the one that lowers the second objective fastest.
    fn next_breakpoint(&mut self, walk: &Walk) -> Option<(usize, f64, f64)> {
        let (mut best, mut earliest, mut fastest) = (None, f64::INFINITY, 0.0);
        for (j, ((&sense, first), second)) in self.sense.iter().zip(&walk.reduced[0]).zip(&walk.reduced[1]).enumerate()
        {
            let direction = if sense == FREE { -second.signum() } else { f64::from(sense) };
            let (loss, gain) = (direction * first, -direction * second);
            if (gain > LEVEL * walk.units[1]) & (loss <= (1.0 + TIE) * earliest * gain) {
                let slope = (loss / gain).max(walk.slope);
                if slope < (1.0 - TIE) * earliest || gain > fastest {
                    (best, earliest, fastest) = (Some((j, direction, slope)), earliest.min(slope), gain);
                }
            }
        }
        self.work += 3 * self.sense.len();
        best
    }

    /// A lower bound on `c0 + slope * c1`. None if the present basis is not optimal for that, and the errors of the updates
    /// may be to blame.
    fn prove_slope(&mut self, walk: &Walk, slope: f64, pace: &mut dyn Pace) -> Option<f64> {
        let unit = power_of_two(walk.units[0].max(slope * walk.units[1]));
        self.load_costs(walk, [1.0 / unit, slope / unit]);
        self.is_dual_feasible = true;
        if self.prove_bound().in_question.is_none()
            && self.is_dual_feasible
            && self.confirmed_cost(&self.value).is_some()
        {
            return Some(unit * self.optimum(&self.value));
        } else if !self.is_dual_feasible && !self.factor.is_fresh() {
            return None;
        }
        // Where many breakpoints tie, rounding leaves slight slopes. A solve settles those, and may leave the walk's path.
        let mut solver = self.clone();
        (solver.work, solver.drift) = (10 * self.status.len(), f64::INFINITY);
        let is_solved = solver.solve_precisely(pace) == Solved::Optimal;
        self.refines_duals = solver.refines_duals;
        Some(unit * if is_solved { solver.optimum(&solver.value) } else { self.bound })
    }

    /// Pivots until the point has moved, and the front bends.
    pub fn stride(&mut self, walk: &mut Walk, pace: &mut dyn Pace) -> Stride {
        let stride = self.pivot_to_next_bend(walk, pace);
        // The shortlist of the dual method has not followed the values.
        self.drift = f64::INFINITY;
        stride
    }

    fn pivot_to_next_bend(&mut self, walk: &mut Walk, pace: &mut dyn Pace) -> Stride {
        // Once the point has moved: the slope at which it did, and the proof.
        let mut edge = None::<(f64, Stride)>;
        for _ in 0..self.iteration_limit() {
            if self.needs_rebuild {
                self.refresh_walk(walk);
            }
            let began = self.gather_work();
            let last_slope = edge.as_ref().map_or(f64::INFINITY, |edge| (1.0 + COLLINEAR) * edge.0);
            let Some((entering, direction, slope)) = self.next_breakpoint(walk).filter(|next| next.2 <= last_slope)
            else {
                return edge.map_or(Stride::End, |edge| edge.1);
            };
            self.compute_pivot_column(entering);
            let range = self.upper[entering] - self.lower[entering];
            let blocked = self.blocking_row(direction).filter(|&(_, step)| step < range);
            let step = blocked.map_or(range, |(_, step)| step);
            if step.is_infinite() {
                return Stride::Broken(Solved::Unbounded);
            }
            let mut proof = None;
            if step > NEGLIGIBLE && edge.is_none() {
                // At the breakpoint itself, rounding could give the entering variable a slope towards a missing bound.
                let proven = ((1.0 - SHORT_OF_BREAKPOINT) * slope).max(walk.slope.midpoint(slope).min(slope));
                let Some(level) = self.prove_slope(walk, proven, pace) else {
                    self.needs_rebuild = true;
                    continue;
                };
                proof = Some((slope, Stride::Edge { slope: proven, level }));
            }
            match blocked {
                None => {
                    self.move_along_edge(entering, direction * step);
                    self.flip(entering);
                }
                Some((leaving, _)) if self.walk_pivot(walk, leaving, entering, direction * step) => {}
                Some(_) if self.factor.is_fresh() => return Stride::Broken(Solved::Doubt),
                Some(_) => {
                    self.needs_rebuild = true;
                    continue;
                }
            }
            (walk.slope, edge) = (slope, edge.or(proof));
            if !self.end_iteration(began, pace) {
                return Stride::Broken(Solved::Stopped);
            }
        }
        Stride::Broken(Solved::Doubt)
    }

    /// False if the factors have lost too much accuracy for it.
    fn walk_pivot(&mut self, walk: &mut Walk, leaving: usize, entering: usize, step: f64) -> bool {
        self.compute_inverse_row(leaving);
        self.compute_pivot_row();
        let (entry, pivot) = (self.pivot_row.iter().find(|entry| entry.0 as usize == entering), self.pivot_of(leaving));
        if !entry.is_some_and(|entry| self.pivot_agrees(pivot, entry.1)) {
            return false;
        }
        for reduced in &mut walk.reduced {
            let dual_step = reduced[entering] / pivot;
            self.pivot_row.iter().for_each(|&(j, entry)| reduced[j as usize] -= dual_step * entry);
            (reduced[entering], reduced[leaving]) = (0.0, -dual_step);
        }
        self.reduced[entering] = 0.0;
        self.move_along_edge(entering, step);
        self.pivot_at_bound(leaving, entering, step.signum());
        true
    }
}
