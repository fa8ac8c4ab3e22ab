//! The presolved LP that all threads of a run share.

use std::sync::Arc;

use super::compact::Store;
use super::{INTERIOR_POINT, LINEAR_PATH, PRESOLVE, SIMPLEX};
use crate::engine::meter::Meter;
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::front::{BasisStatus, WarmStart};
use crate::lp::{Matrix, Methods, Presolved, Program, WeightedSums};
use crate::model::{Engine, Settings};

pub struct LinearProgram {
    pub(super) sums: WeightedSums,
    pub(super) store: Arc<Store>,
}

fn original(problem: &Problem) -> Program {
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
        let (problem, control) = (&shared.problem, meter.control);
        let has_integers = problem.model.columns.iter().any(|column| column.integer);
        if has_integers || settings.engine == Engine::Cbc || !control.is_on(LINEAR_PATH) || !meter.poll() {
            return None;
        }
        let began = meter.begin();
        let presolved = Presolved::new(original(problem), control.is_on(PRESOLVE) && control.is_on("presolve"), meter);
        meter.end(PRESOLVE, began, usize::from(presolved.is_some()));
        let (presolved, [simplex, interior]) = (presolved?, [SIMPLEX, INTERIOR_POINT].map(|part| control.is_on(part)));
        let program = &presolved.program;
        shared.presolved_size.get_or_init(|| [program.height(), program.width(), 0, program.columns.nonzeros()]);
        let methods = Methods { simplex, interior, warm_starts: settings.warm_start };
        let mut sums = WeightedSums::new(presolved, methods, control.seed);
        let store = Store::new(sums.vertices(), control.tuning.full_values).into();
        if let Some(start) = start.filter(|start| !start.columns.is_empty()) {
            let status = |origin: usize| match origin.checked_sub(problem.model.columns.len()) {
                None => start.columns.get(origin).copied().unwrap_or(BasisStatus::Lower),
                Some(row) => start.rows.get(row).copied().unwrap_or(BasisStatus::Basic),
            };
            sums.start_from(&Vec::from_iter(sums.presolved.origins().map(status)));
        }
        Some(Self { sums, store })
    }

    /// Writes the basis that was best for the first objective, in the model's terms.
    pub fn export(&self, problem: &Problem, start: &mut WarmStart) {
        let Some(basis) = self.sums.first_basis() else { return };
        let width = problem.model.columns.len();
        start.columns = [vec![BasisStatus::Lower; width], vec![BasisStatus::Basic; problem.model.rows.len()]].concat();
        self.sums.presolved.origins().zip(basis).for_each(|(origin, status)| start.columns[origin] = status);
        start.rows = start.columns.split_off(width);
    }
}
