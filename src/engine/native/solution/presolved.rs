//! The choice between the two ways to complete an assignment: the simplex from its last basis, or a presolve of its own.
//!
//! The first is far quicker on a small LP, and on a large one while assignments are alike. So it goes first, on a credit: about
//! what the other would have cost so far. Once that is used up, the other takes over.

use super::completion::{Completion, Rejection};
use crate::engine::control::Control;
use crate::engine::linear::FixedProgram;
use crate::engine::meter::Meter;
use crate::engine::objective::Limits;
use crate::engine::problem::Problem;
use crate::front::{Point, WarmStart};

/// Each assignment adds `CREDIT + CREDIT_A_NONZERO * nonzeros` to `Tuning::completion_credit`.
const CREDIT: u64 = 10_000_000;
const CREDIT_A_NONZERO: u64 = 1500;

pub struct PresolvedCompletions {
    /// The work that the simplex may still do. At zero it has lost.
    credit: u64,
    nonzeros: u64,
    /// For the present assignment, once it is asked for: the limits on the objectives, and the program if it is feasible.
    program: Option<(Limits, Option<FixedProgram>)>,
    basis: WarmStart,
}

impl PresolvedCompletions {
    pub fn new(problem: &Problem, control: &Control) -> Self {
        let nonzeros = problem.model.columns.iter().map(|column| column.entries.len() as u64).sum();
        Self { credit: control.tuning.completion_credit, nonzeros, program: None, basis: WarmStart::default() }
    }

    pub fn has_taken_over(&self) -> bool {
        self.credit == 0
    }

    pub fn begin_assignment(&mut self, problem: &Problem) {
        self.drop_program(problem);
        if self.credit > 0 {
            self.credit += CREDIT + CREDIT_A_NONZERO * self.nonzeros;
        }
    }

    fn drop_program(&mut self, problem: &Problem) {
        if let Some((_, Some(program))) = self.program.take() {
            program.export(problem, &mut self.basis);
        }
    }
}

impl Completion<'_> {
    /// The best point by `weights` within `limits`. `by_simplex` finds the same from the last basis.
    pub(super) fn by_either_way(
        &mut self,
        weights: &[f64],
        limits: &Limits,
        by_simplex: impl Fn(&mut Self, &mut Meter) -> Result<Point, Rejection>,
        meter: &mut Meter,
    ) -> Result<Point, Rejection> {
        let began = meter.work;
        if !self.presolved.has_taken_over() {
            self.until = began + self.presolved.credit;
            let result = by_simplex(self, meter);
            (self.until, self.presolved.credit) = (u64::MAX, self.presolved.credit.saturating_sub(meter.work - began));
            if !self.presolved.has_taken_over() || !matches!(result, Err(Rejection::Stopped)) {
                return result;
            }
        }
        let (problem, presolved) = (&self.shared.problem, &mut *self.presolved);
        let given = self.given.as_ref().ok_or(Rejection::Infeasible)?;
        if presolved.program.as_ref().is_some_and(|program| program.0 != *limits) {
            presolved.drop_program(problem);
        }
        let make = || {
            (*limits, FixedProgram::new(problem, given, &self.problem.continuous, &limits[..], &presolved.basis, meter))
        };
        let program = presolved.program.get_or_insert_with(make).1.as_ref();
        match program.and_then(|program| program.minimise(problem, weights, meter)) {
            Some(point) => Ok(point),
            None if !meter.poll() => Err(Rejection::Stopped),
            None if self.is_guess => Err(Rejection::Infeasible),
            // That way finds optima only, so the simplex has to say why there is none.
            None => by_simplex(self, meter),
        }
    }
}
