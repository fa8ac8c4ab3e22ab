//! The choice between the two ways to complete an assignment: the simplex from its last basis, or a presolve of its own.
//!
//! The first is far quicker on a small LP, and on a large one while assignments are alike. So it goes first, on a credit: about
//! what the other would have cost so far. Once that is used up, the other takes over.

use crate::engine::control::Control;
use crate::engine::linear::FixedProgram;
use crate::engine::meter::Meter;
use crate::engine::objective::Limits;
use crate::engine::problem::Problem;
use crate::front::{Point, Solution, WarmStart};

/// Each assignment adds `CREDIT + CREDIT_A_NONZERO * nonzeros` to `Tuning::completion_credit`.
const CREDIT: u64 = 10_000_000;
const CREDIT_A_NONZERO: u64 = 1500;

pub struct PresolvedCompletions {
    /// The work that the simplex may still do. At zero it has lost.
    pub credit: u64,
    nonzeros: u64,
    /// For the present assignment, once it is asked for: the limits on the objectives, and the program if it is feasible.
    program: Option<(Limits, Option<FixedProgram>)>,
    basis: WarmStart,
}

impl PresolvedCompletions {
    pub fn new(problem: &Problem, control: &Control) -> Self {
        let nonzeros = problem.model.columns.iter().map(|column| column.entries.len() as u64).sum();
        // Only the simplex can take lazy rows.
        let credit = if problem.lazy.is_some() { u64::MAX / 4 } else { control.tuning.completion_credit };
        Self { credit, nonzeros, program: None, basis: WarmStart::default() }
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

    /// The best point by `weights` within `limits`, over the `continuous` columns. None if no optimum was found.
    pub fn minimise(
        &mut self,
        problem: &Problem,
        (given, continuous): (&Solution, &[usize]),
        weights: &[f64],
        limits: &Limits,
        meter: &mut Meter,
    ) -> Option<Point> {
        if self.program.as_ref().is_some_and(|program| program.0 != *limits) {
            self.drop_program(problem);
        }
        let make = || (*limits, FixedProgram::new(problem, given, continuous, &limits[..], &self.basis, meter));
        self.program.get_or_insert_with(make).1.as_ref()?.minimise(problem, weights, meter)
    }

    fn drop_program(&mut self, problem: &Problem) {
        if let Some((_, Some(program))) = self.program.take() {
            program.export(problem, &mut self.basis);
        }
    }
}
