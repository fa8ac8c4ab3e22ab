//! Starting, following and stopping a solve.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ops::ControlFlow;

use super::call;
use super::codes::error_code;
use crate::capi::handle::Handle;
use crate::capi::pointer::{array, borrow};
use crate::capi::session::{Outset, solution_from};
use crate::front::Progress;
use crate::model::{Method, Settings};

/// How far a run has come. Later releases may add fields at the end.
#[repr(C)]
pub struct Cpt_Progress {
    /// Outcomes and segments held, proven or not.
    pub outcomes: i64,
    /// Tree nodes so far.
    pub nodes: i64,
    /// Wall time so far.
    pub seconds: f64,
    /// See Cpt_getGap.
    pub gap: f64,
    /// How much of the front is closed, from 0 to 1. It suits a progress bar.
    pub closed: f64,
    /// See Cpt_getFrontGap.
    pub front_gap: f64,
}

/// Called at the start, at the end, and about twenty times a second between. Return nonzero to stop the run.
pub type Cpt_ProgressCallback = Option<unsafe extern "C" fn(user: *mut c_void, progress: *const Cpt_Progress) -> c_int>;

/// Called once for each isolated outcome, when it is proven. The arrays last until it returns. Return nonzero to stop
/// the run.
pub type Cpt_OutcomeCallback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        numobjs: c_int,
        values: *const f64,
        numcols: c_int,
        solution: *const f64,
    ) -> c_int,
>;

/// Called with each line that the options "verbose" and "statistics" ask for. It has no newline, and lasts until the
/// callback returns.
pub type Cpt_LogCallback = Option<unsafe extern "C" fn(user: *mut c_void, line: *const c_char)>;

fn verdict(answer: c_int) -> ControlFlow<()> {
    if answer == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Finds the front by the option "method"; by default, every Pareto outcome. A limit or an infeasible model is no
/// error: see Cpt_getStatus. After edits, it starts from the last solve's basis and solutions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_multiCriteriaBranchAndBound(solver: *mut Handle) -> c_int {
    call(solver, |session| session.solve(&session.settings.clone(), Outset::Warm, None))
}

/// Solves for one objective alone: the first, unless the option "primary_objective" says otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_branchAndBound(solver: *mut Handle) -> c_int {
    call(solver, |session| {
        let settings = Settings { method: Method::Single, ..session.settings.clone() };
        session.solve(&settings, Outset::Warm, None)
    })
}

/// Resumes from the handle's front, after a stop or Cpt_readFront. Closed regions are not searched again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_resume(solver: *mut Handle) -> c_int {
    call(solver, |session| session.solve(&session.settings.clone(), Outset::Resume, None))
}

/// Offers the next solve a value for each column to start from. It is ignored if it is not feasible.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setColSolution(solver: *mut Handle, solution: *const f64) -> c_int {
    call(solver, |session| {
        session.hint = Some(solution_from(array(solution, session.columns(), "solution")?)?);
        Ok(())
    })
}

/// Stops the solve that is running on this handle, if one is. It may be called from any thread, a callback or a
/// signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_cancel(solver: *mut Handle) -> c_int {
    error_code(borrow(solver, "the handle").map(|handle| handle.cancel.cancel()))
}

/// Sets the progress callback, or removes it if null. Callbacks come on the thread that called the solve, and must
/// return: no exception and no longjmp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setProgressCallback(
    solver: *mut Handle,
    callback: Cpt_ProgressCallback,
    user: *mut c_void,
) -> c_int {
    call(solver, |session| {
        session.listeners.progress = callback.map(|callback| {
            Box::new(move |progress: &Progress| {
                let Progress { outcomes, gap, front_gap, closed, statistics } = *progress;
                let (outcomes, nodes) = (outcomes as i64, statistics.nodes as i64);
                let (seconds, front_gap) = (statistics.seconds, front_gap.unwrap_or(f64::INFINITY));
                verdict(callback(user, &Cpt_Progress { outcomes, nodes, seconds, gap, closed, front_gap }))
            }) as _
        });
        Ok(())
    })
}

/// Sets the outcome callback, or removes it if null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setOutcomeCallback(
    solver: *mut Handle,
    callback: Cpt_OutcomeCallback,
    user: *mut c_void,
) -> c_int {
    call(solver, |session| {
        session.listeners.outcome = callback.map(|callback| {
            Box::new(move |values: &[f64], solution: &[f64]| {
                verdict(callback(
                    user,
                    values.len() as c_int,
                    values.as_ptr(),
                    solution.len() as c_int,
                    solution.as_ptr(),
                ))
            }) as _
        });
        Ok(())
    })
}

/// Sets the log callback, or removes it if null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setLogCallback(
    solver: *mut Handle,
    callback: Cpt_LogCallback,
    user: *mut c_void,
) -> c_int {
    call(solver, |session| {
        session.listeners.log = callback.map(|callback| {
            Box::new(move |line: &str| callback(user, CString::new(line).unwrap_or_default().as_ptr())) as _
        });
        Ok(())
    })
}
