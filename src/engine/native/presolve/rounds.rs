//! Applies reductions until none finds more.

use super::presolved::PresolvedProblem;
use super::presolver::{Presolver, Reduction, Timing};
use crate::engine::meter::Meter;
use crate::engine::native::domain::Infeasible;
use crate::engine::native::part;
use crate::engine::shared::Shared;

/// No reduction starts after `LEAST_WORK + WORK_PER_NONZERO * nonzeros`.
const WORK_PER_NONZERO: u64 = 2_000;
const LEAST_WORK: u64 = 2_000_000_000;
/// The work of a reduction does not count there if it changes more than one in this many of the rows and columns.
const PAYING_PART: usize = 20;

/// What a reduction has done so far.
#[derive(Clone, Copy, Default)]
struct Progress {
    runs: usize,
    /// The presolver's count of changes when it last ran.
    seen: usize,
}

impl Progress {
    /// `size` counts rows and columns.
    fn is_due(self, timing: Timing, changes: usize, size: usize) -> bool {
        let (most_runs, least_changes) = match timing {
            Timing::Always => (100, 0),
            Timing::Often => (20, size / 2000),
            Timing::Seldom => (4, size / 100),
            Timing::First | Timing::Once => (1, 0),
        };
        self.runs == 0 || (self.runs < most_runs && changes > self.seen + least_changes)
    }
}

/// None if the model is infeasible, or if the run has stopped.
pub fn reduce(
    shared: &Shared,
    reductions: &[&dyn Reduction],
    bounds: &[(usize, [f64; 2])],
    meter: &mut Meter,
) -> Option<PresolvedProblem> {
    let (began, control) = (meter.begin(), meter.control);
    let go_on = || control.may_go_on().then_some(());
    go_on()?;
    let mut presolver = Presolver::new(&shared.problem).ok()?;
    for &(column, own) in bounds {
        presolver.restrict(column, own.map(|bound| bound / presolver.units.column(column))).ok()?;
    }
    go_on()?;
    if meter.control.is_on(part::PRESOLVE) {
        run_rounds(&mut presolver, reductions, shared, meter).ok()?;
    }
    go_on()?;
    let mut problem = presolver.finish().ok()?;
    problem.leave_derived_values_open(&shared.problem);
    meter.end(part::PRESOLVE, began, shared.problem.model.columns.len() - problem.mip.width());
    go_on().map(|()| problem)
}

/// Restarts from the first reduction after each success, so that the expensive ones see what the cheap ones leave.
fn run_rounds(
    presolver: &mut Presolver,
    reductions: &[&dyn Reduction],
    shared: &Shared,
    meter: &mut Meter,
) -> Result<(), Infeasible> {
    let (control, is_wide) = (meter.control, presolver.is_wide());
    let is_wanted = |reduction: &&&dyn Reduction| {
        control.is_on(reduction.name()) && (!is_wide || matches!(reduction.timing(), Timing::Always | Timing::First))
    };
    let mut schedule: Vec<_> = reductions.iter().filter(is_wanted).map(|&next| (next, Progress::default())).collect();
    let mut until = meter.work + LEAST_WORK + WORK_PER_NONZERO * presolver.nonzeros() as u64;
    let size = presolver.rows.len() + presolver.width();
    while let Some((reduction, progress)) =
        schedule.iter_mut().find(|(next, progress)| progress.is_due(next.timing(), presolver.changes, size))
    {
        let (began, start, before) = (meter.begin(), meter.work, presolver.changes);
        let result = reduction.apply(presolver, meter);
        until += if presolver.changes - before > size / PAYING_PART { meter.work - start } else { 0 };
        let may_go_on = meter.spend(5 * (presolver.nonzeros() + size)) && meter.work < until;
        meter.end(reduction.name(), began, presolver.changes - before);
        // A single-pass reduction may find more after its own changes.
        let seen = if reduction.timing() == Timing::Often { before } else { presolver.changes };
        *progress = Progress { runs: progress.runs + 1, seen };
        if let Some(front) = &shared.debug_front {
            front.follow_reduction(reduction.name(), |solution| result.is_ok() && presolver.admits(solution));
        }
        result?;
        if !may_go_on {
            break;
        }
    }
    Ok(())
}
