//! Makes a nearly feasible iterate feasible to the last digits. The factors of the last iteration give projections in which
//! a variable moves in proportion to its distance from its bounds.

use super::bound::dual_noise;
use super::iterate::Iterate;
use super::path::Path;
use super::vectors::add_multiple;
use crate::lp::Program;

const ROUNDS: usize = 10;
/// A residual under this share of its terms needs no further round.
const ENOUGH: f64 = 1e-12;
/// The scaling of a variable that must not move.
const PINNED: f64 = 1e-50;

impl Path<'_> {
    fn columns(&self, program: &Program, x: &[f64]) -> Vec<f64> {
        let mut values = program.lower[..program.width()].to_vec();
        for (origin, x) in self.interior.standard.origins.iter().zip(x).filter(|item| item.0.variable < program.width())
        {
            values[origin.variable] = origin.anchor + origin.sign * x;
        }
        values
    }

    fn rows(&self, y: &[f64]) -> Vec<f64> {
        self.interior.analysis.row_places.iter().map(|&place| y[place as usize]).collect()
    }

    /// The values of the program's columns at the iterate.
    pub fn point(&self, program: &Program) -> Vec<f64> {
        self.columns(program, &self.point.x)
    }

    /// The multipliers of the program's rows there.
    pub fn duals(&self) -> Vec<f64> {
        self.rows(&self.point.y)
    }

    pub fn feasible_point(&mut self, program: &Program) -> Vec<f64> {
        let x = self.project(self.point.x.clone());
        self.columns(program, &x)
    }

    /// The same with those variables on their bounds that would vanish if `costs`, a part of the path's own, grew without limit.
    /// The Newton direction for doubling that part takes each of them nearly all the way. None if there are none.
    pub fn pinned_point(&mut self, program: &Program, costs: &[f64]) -> Option<Vec<f64>> {
        let standard = &self.interior.standard;
        let costs = Vec::from_iter(standard.origins.iter().map(|origin| origin.cost(costs)));
        self.factor();
        let (mut x, mut dx, dy) = (self.point.x.clone(), costs, &mut self.direction.y);
        dy.fill(0.0);
        self.newton.solve(&mut dx, dy);
        let mut pinned = 0;
        for j in 0..standard.bounded {
            let reaches_upper = self.point.s.get(j).is_some_and(|s| dx[j] > 0.5 * s);
            if reaches_upper || -dx[j] > 0.5 * x[j] {
                (x[j], self.newton.theta[j]) = (if reaches_upper { standard.upper[j] } else { 0.0 }, PINNED);
                pinned += 1;
            }
        }
        (pinned > 0).then_some(())?;
        self.work += 2 * self.interior.analysis.factor_work;
        self.newton.factor();
        let x = self.project(x);
        self.needs_factors = true;
        Some(self.columns(program, &x))
    }

    fn project(&mut self, mut x: Vec<f64>) -> Vec<f64> {
        let standard = &self.interior.standard;
        if std::mem::take(&mut self.needs_factors) {
            self.factor();
        }
        let Iterate { x: dx, y: residual, .. } = &mut self.direction;
        let (mut sizes, mut last) = (vec![1.0; residual.len()], f64::INFINITY);
        self.interior.columns.for_each(|j, line| {
            let terms = line.positions.iter().zip(line.entries);
            terms.for_each(|(&row, entry)| sizes[row as usize] += (entry * x[j]).abs());
        });
        for _ in 0..ROUNDS {
            self.interior.columns.primal_residual(&standard.sides, &x, residual);
            let error = residual.iter().zip(&sizes).fold(0.0, |most, (own, size)| (own.abs() / size).max(most));
            if error < ENOUGH || error > 0.5 * std::mem::replace(&mut last, error) {
                break;
            }
            dx.fill(0.0);
            self.newton.solve(dx, residual);
            self.work += self.interior.analysis.solve_work;
            let moves = x.iter_mut().zip(&*dx).zip(&self.newton.theta);
            moves.for_each(|((x, dx), &theta)| *x += if theta == PINNED { 0.0 } else { *dx });
            x[..standard.bounded].iter_mut().for_each(|x| *x = x.max(0.0));
            x.iter_mut().zip(&standard.upper).for_each(|(x, upper)| *x = x.min(*upper));
        }
        x
    }

    pub fn feasible_duals(&mut self) -> Vec<f64> {
        let (standard, mut y) = (&self.interior.standard, self.point.y.clone());
        let (Iterate { x: residual, y: dy, .. }, mut last) = (&mut self.direction, f64::INFINITY);
        let (Iterate { z, w, .. }, noise) = (&self.point, 0.5 * dual_noise(&y));
        let mut wanted = vec![0.0; standard.width()];
        add_multiple(&mut wanted, 1.0, z);
        add_multiple(&mut wanted, -1.0, w);
        // Along a ray that costs nothing, all slopes must be zero, though the iterates keep them positive. Its variables have
        // run on until the regularisation stopped them, or they show up as the projections fail to keep them positive.
        let one_sided = standard.upper.len()..standard.bounded;
        one_sided.filter(|&j| z[j] < 10.0 * self.regularisation * self.point.x[j]).for_each(|j| wanted[j] = 0.0);
        for round in 0..ROUNDS {
            let (mut error, mut has_new_level) = (0.0_f64, false);
            self.interior.columns.reduced_costs(&self.costs, &y, residual);
            for j in 0..residual.len() {
                let reduced = residual[j];
                // Only a slope towards a missing bound spoils the proof.
                if j >= standard.bounded || (j >= standard.upper.len() && reduced < 0.5 * wanted[j]) {
                    error = error.max(if j < standard.bounded { -reduced } else { reduced.abs() });
                    has_new_level |= round > 0 && std::mem::take(&mut wanted[j]) != 0.0;
                }
                residual[j] = reduced - wanted[j];
            }
            if error <= noise || (error > 0.5 * std::mem::replace(&mut last, error) && !has_new_level) {
                break;
            }
            dy.fill(0.0);
            self.newton.solve(residual, dy);
            self.work += self.interior.analysis.solve_work;
            add_multiple(&mut y, 1.0, dy);
        }
        self.rows(&y)
    }
}
