//! The [`Frontier`] of vertices and faces.

use std::sync::MutexGuard;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::refiner::Refiner;
use super::sandwich::{Sandwich, Task};
use super::{oracle, result, saved};
use crate::engine::{End, LinearProgram, Meter, Native, Spares};
use crate::front::general::Vector;
use crate::front::{Front, Outcome, Region, Status};
use crate::method::run::{Frontier, RunState};
use crate::model::Error;

pub struct Faces<'a> {
    run: &'a RunState<'a>,
    refiner: Refiner<'a>,
    solvers: Spares<Native<'a>>,
}

impl<'a> Faces<'a> {
    pub fn open(run: &'a RunState, resume: Option<&Front>, within: Option<&Region>) -> Result<Self, Error> {
        let refiner = Refiner::new(run, run.settings.front_gap.unwrap_or(0.0));
        refiner.sandwich().strip = saved::strip(run.problem, within)?;
        resume.map_or(Ok(()), |front| saved::adopt(&mut refiner.sandwich(), run.shared, front))?;
        Ok(Self { run, refiner, solvers: Spares::default() })
    }

    /// Do not poll a meter while holding it, since a report takes it too.
    fn sandwich(&self) -> MutexGuard<'_, Sandwich<'a>> {
        self.refiner.sandwich()
    }

    fn lend<T>(&self, work: impl FnOnce(&mut Native<'a>) -> T) -> T {
        let run = self.run;
        self.solvers.lend(|| Native::new(run.shared, run.prepared(), run.settings.warm_start), work)
    }

    fn conclude(&self) -> Front {
        // What a finished job leaves is for other jobs.
        let is_done = self.sandwich().has_finished_strip();
        let front = self.snapshot(if is_done { Status::Partial } else { self.run.shortfall() });
        if front.status == Status::Complete {
            let values = self.sandwich().points.iter().map(|point| point.at).reduce(|a, b| a.zip(&b, f64::min));
            values.iter().for_each(|best| self.run.announce_utopia(best));
        }
        front
    }
}

impl Frontier for Faces<'_> {
    fn suits_linear(&self) -> bool {
        true
    }

    fn search_linear(&self, program: &LinearProgram, meter: &mut Meter) -> Option<Front> {
        self.refiner.refine_linear(program, meter).then(|| self.conclude())
    }

    fn unbounded_objective(&self, _: &mut Meter) -> Option<usize> {
        self.run.prepared().unbounded.first().copied()
    }

    fn is_feasible(&self, meter: &mut Meter) -> Result<bool, End> {
        let (shared, none) = (self.run.shared, Vector::splat(self.run.problem.objective_count(), 0.0));
        Ok(self.lend(|solver| oracle::minimise(solver, shared, none, meter))?.is_some())
    }

    fn search(&self, meter: &mut Meter) -> Result<Front, Error> {
        let is_infeasible = AtomicBool::new(false);
        let solve = |Task { weights, .. }, meter: &mut Meter| {
            let best = self.lend(|solver| oracle::support(solver, self.run.shared, weights, meter))?;
            is_infeasible.fetch_or(best.is_none(), Relaxed);
            best.map(|(point, level)| (Some(point), level)).ok_or(End::Proved)
        };
        self.refiner.refine(&solve, meter).unwrap_or_else(|end| self.run.fall_short(end));
        Ok(match is_infeasible.into_inner() && !self.run.shared.has_solution() {
            true => Front { status: Status::Infeasible, ..Front::default() },
            false => self.conclude(),
        })
    }

    fn open_count(&self) -> usize {
        self.sandwich().facets().filter(|facet| !facet.is_closed()).count()
    }

    fn gap_and_closed(&self) -> (f64, f64) {
        let gap = result::open_share(&self.sandwich());
        (gap, self.finished_share())
    }

    fn front_gap(&self) -> Option<f64> {
        self.sandwich().gap()
    }

    /// Until the end, a vertex may still turn out to lie on a face but for rounding error.
    fn proven(&self) -> Vec<Outcome> {
        Vec::new()
    }

    fn snapshot(&self, status: Status) -> Front {
        result::front(self.run.problem, &self.sandwich(), status)
    }

    fn finished_share(&self) -> f64 {
        let sandwich = self.sandwich();
        let finished = sandwich.facets().filter(|facet| facet.gap() <= sandwich.target).count();
        finished as f64 / sandwich.facets().count().max(1) as f64
    }

    fn may_improve(&self) -> bool {
        false
    }

    fn improve(&self, _seed: u64, _meter: &mut Meter) -> Option<f64> {
        None
    }

    fn bound(&self, _meter: &mut Meter) -> bool {
        false
    }
}
