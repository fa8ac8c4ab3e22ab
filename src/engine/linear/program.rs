//! The presolved LP that all threads of a run share.

use std::sync::Arc;

use super::compact::Store;
use super::{INTERIOR_POINT, LINEAR_PATH, PRESOLVE, SIMPLEX};
use crate::engine::control::PRESOLVE as ALL_PRESOLVE;
use crate::engine::meter::Meter;
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::front::{BasisStatus, WarmStart};
use crate::lp::{Matrix, Methods, Presolve, Presolved, Program, WeightedSums};
use crate::model::{Engine, Settings};

pub struct LinearProgram {
    pub(super) sums: WeightedSums,
    pub(super) store: Arc<Store>,
}

pub(super) fn original(problem: &Problem) -> Program {
    let (reading, mut columns) = (&problem.reading, Matrix::default());
    for column in reading.columns.iter() {
        columns.push_line(column.entries.iter().map(|&(row, entry)| (row as u32, entry)));
    }
    let bounds = (0..columns.len()).map(|j| problem.bounds(j)).chain(reading.sides.iter().copied());
    let (lower, upper) = bounds.map(|[lower, upper]| (lower, upper)).unzip();
    Program { columns, lower, upper, costs: problem.all_scales().map(|scale| scale.costs.clone()).collect() }
}

impl LinearProgram {
    /// None leaves the model to the general engine: it has integer columns, the settings say so, presolve takes it for
    /// infeasible, or the run has stopped.
    pub fn new(shared: &Shared, settings: &Settings, start: Option<&WarmStart>, meter: &mut Meter) -> Option<Self> {
        let has_integers = shared.problem.model.has_integers();
        let reduces = [PRESOLVE, ALL_PRESOLVE].iter().all(|part| meter.control.is_on(part));
        let presolve = if reduces { Presolve::Primal } else { Presolve::Off };
        (!has_integers).then(|| Self::presolved(shared, settings, start, presolve, meter)).flatten()
    }

    /// The same, for [`LinearSolver::row_duals`](super::LinearSolver::row_duals). Integer columns must be fixed.
    pub fn with_duals(shared: &Shared, settings: &Settings, start: &WarmStart, meter: &mut Meter) -> Option<Self> {
        let is_linear =
            shared.problem.model.columns.iter().all(|column| !column.integer || column.lower == column.upper);
        is_linear.then(|| Self::presolved(shared, settings, Some(start), Presolve::PrimalAndDual, meter)).flatten()
    }

    fn presolved(
        shared: &Shared,
        settings: &Settings,
        start: Option<&WarmStart>,
        presolve: Presolve,
        meter: &mut Meter,
    ) -> Option<Self> {
        let (problem, control) = (&shared.problem, meter.control);
        if settings.engine == Engine::Cbc || !control.is_on(LINEAR_PATH) || !meter.poll() {
            return None;
        }
        let began = meter.begin();
        let presolved = Presolved::new(original(problem), presolve, meter);
        meter.end(PRESOLVE, began, usize::from(presolved.is_some()));
        let (presolved, [simplex, interior]) = (presolved?, [SIMPLEX, INTERIOR_POINT].map(|part| control.is_on(part)));
        let program = &presolved.program;
        shared.presolved_size.get_or_init(|| [program.height(), program.width(), 0, program.columns.nonzeros()]);
        let methods = Methods { simplex, interior, warm_starts: settings.warm_start };
        let mut sums = WeightedSums::new(presolved, methods, control.seed);
        let store = Store::new(sums.vertices(), control.tuning.full_values).into();
        start.into_iter().for_each(|start| Self::start_from(&mut sums, problem, start));
        Some(Self { sums, store })
    }

    pub(super) fn start_from(sums: &mut WeightedSums, problem: &Problem, start: &WarmStart) {
        let status = |origin: usize| match origin.checked_sub(problem.model.columns.len()) {
            None => start.columns.get(origin).copied().unwrap_or(BasisStatus::Lower),
            Some(row) => start.rows.get(row).copied().unwrap_or(BasisStatus::Basic),
        };
        if !start.columns.is_empty() {
            sums.start_from(&Vec::from_iter(sums.presolved.origins().map(status)));
        }
    }

    /// Whether some solves may have ended at points that are no vertices.
    pub fn has_interior_points(&self) -> bool {
        self.sums.has_used_interior()
    }

    /// Writes the basis that was best for the first objective, in the model's terms.
    pub fn export(&self, problem: &Problem, start: &mut WarmStart) {
        Self::write_basis(&self.sums, problem, start);
    }

    pub(super) fn write_basis(sums: &WeightedSums, problem: &Problem, start: &mut WarmStart) {
        let Some(basis) = sums.first_basis() else { return };
        let width = problem.model.columns.len();
        start.columns = [vec![BasisStatus::Lower; width], vec![BasisStatus::Basic; problem.model.rows.len()]].concat();
        sums.presolved
            .origins()
            .zip(basis)
            .for_each(|(origin, status)| start.columns.get_mut(origin).into_iter().for_each(|own| *own = status));
        start.rows = start.columns.split_off(width);
    }
}
