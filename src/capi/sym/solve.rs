//! Solving, and how a solve ended.

use std::ffi::{c_char, c_int};

use super::constants::*;
use super::{answer, call};
use crate::capi::handle::Handle;
use crate::capi::legacy::{Goal, offer_solution};
use crate::capi::pointer::{array, put, require, texts};
use crate::capi::session::Stage;
use crate::front::Status;

/// What `cut_pool *` would point to.
pub struct CutPool;

/// Clients look the code up in a table of the header's, so no new one may appear.
fn status_code(stage: Stage) -> c_int {
    match stage {
        Stage::Fresh => TM_NO_PROBLEM,
        Stage::Loaded | Stage::Solved(Status::Infeasible) => TM_NO_SOLUTION,
        Stage::Solved(Status::Complete | Status::Optimal | Status::Supported | Status::Approximate) => {
            TM_OPTIMAL_SOLUTION_FOUND
        }
        Stage::Solved(Status::Unbounded) => TM_UNBOUNDED,
        Stage::Solved(Status::TimeLimit) => TM_TIME_LIMIT_EXCEEDED,
        Stage::Solved(Status::NodeLimit) => TM_NODE_LIMIT_EXCEEDED,
        Stage::Solved(Status::GapLimit) => TM_TARGET_GAP_ACHIEVED,
        Stage::Solved(Status::FirstFeasible) => TM_FOUND_FIRST_FEASIBLE,
        Stage::Solved(Status::Cancelled) => TM_SIGNAL_CAUGHT,
        Stage::Solved(Status::MemoryLimit | Status::Partial) => TM_UNFINISHED,
        Stage::Solved(Status::Unproven) => TM_ERROR__NUMERICAL_INSTABILITY,
        Stage::Solved(Status::CallbackFailed) | Stage::Failed => TM_ERROR__USER,
    }
}

unsafe fn solve(env: *mut Handle, goal: Goal) -> c_int {
    answer(env, |contents| {
        if let Err(fault) = contents.legacy.solve_and_report(&mut contents.session, goal) {
            contents.record(&fault);
        }
        Ok(status_code(contents.session.stage))
    })
}

/// 1 or 0. A null or busy environment gives 0, because callers take any other number for yes.
unsafe fn ended_with(env: *mut Handle, codes: &[c_int]) -> c_int {
    let stage = Handle::enter(env, |contents| Ok(contents.session.stage));
    stage.is_ok_and(|stage| matches!(stage, Stage::Solved(_)) && codes.contains(&status_code(stage))).into()
}

/// Solves the first objective, and returns the status. With prep_level at 2 or less, every solve first turns each G row
/// into an L row, by negating both its sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_solve(env: *mut Handle) -> c_int {
    solve(env, Goal::Optimum)
}

/// As sym_solve, from the basis and the solutions of the warm start. Any edit may come between. On an unchanged model,
/// it goes on with a search that a time or node limit has stopped: that of sym_warm_solve, or of sym_solve under
/// keep_warm_start. Each call has the whole limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_warm_solve(env: *mut Handle) -> c_int {
    solve(env, Goal::OptimumFromWarmStart)
}

/// Finds and prints the Pareto front, and returns the status. Read it with Cpt_getNumOutcomes and related calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_mc_solve(env: *mut Handle) -> c_int {
    solve(env, Goal::Front)
}

/// Has no effect.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_find_initial_bounds(env: *mut Handle) -> c_int {
    call(env, |_| Ok(()))
}

/// Has no effect, and gives the parameter max_cp_num.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_create_permanent_cut_pools(env: *mut Handle, cp_num: *mut c_int) -> c_int {
    call(env, |contents| put(cp_num, contents.legacy.parameters.int("max_cp_num")?))
}

/// Null, as there are no pools: cuts last for one solve.
#[unsafe(no_mangle)]
pub extern "C" fn sym_get_permanent_cut_pools(_env: *mut Handle) -> *mut *mut CutPool {
    std::ptr::null_mut()
}

/// Makes a feasible point the solution, and the start of the next solve. An infeasible one fails, and leaves none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_col_solution(env: *mut Handle, colsol: *mut f64) -> c_int {
    call(env, |contents| {
        require(colsol)?;
        let values = array(colsol, contents.session.columns(), "colsol")?;
        offer_solution(&mut contents.session, values)
    })
}

/// Has the next solve accept only strictly better values. It only tightens.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_primal_bound(env: *mut Handle, bound: f64) -> c_int {
    call(env, |contents| contents.legacy.tighten_cutoff(&contents.session, bound))
}

/// TM_NO_PROBLEM when fresh, TM_NO_SOLUTION after a load, and then what the last solve returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_status(env: *mut Handle) -> c_int {
    answer(env, |contents| Ok(status_code(contents.session.stage)))
}

/// 1 if the last solve proved its result, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_proven_optimal(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_OPTIMAL_SOLUTION_FOUND])
}

/// 1 if the last solve proved that there is no solution, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_proven_primal_infeasible(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_NO_SOLUTION])
}

/// 1 if the last solve stopped at the node limit or at its first solution, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_iteration_limit_reached(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_NODE_LIMIT_EXCEEDED, TM_FOUND_FIRST_FEASIBLE])
}

/// 1 if the last solve stopped at the time limit, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_time_limit_reached(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_TIME_LIMIT_EXCEEDED])
}

/// 1 if the last solve reached the gap limit or the optimum, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_target_gap_achieved(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_TARGET_GAP_ACHIEVED, TM_OPTIMAL_SOLUTION_FOUND])
}

/// 1 if the last solve gave up for numerical reasons, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_is_abandoned(env: *mut Handle) -> c_int {
    ended_with(env, &[TM_ERROR__NUMERICAL_INSTABILITY])
}

/// Applies the flags, and solves each MIPLIB 3 file in the folder of -T. `test_status` is 1 if an optimum differs
/// from the one in the file's header, else 0. Returns the last status, or ERROR__READING_MPS_FILE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_test(
    env: *mut Handle,
    argc: c_int,
    argv: *mut *mut c_char,
    test_status: *mut c_int,
) -> c_int {
    answer(env, |contents| {
        require(test_status)?;
        let arguments = texts(argv.cast(), argc, "argv")?;
        if arguments.len() > 1 {
            contents.legacy.parse_command_line(&arguments)?;
        }
        match contents.legacy.self_test(&mut contents.session) {
            Ok(all_right) => put(test_status, (!all_right).into()).map(|()| status_code(contents.session.stage)),
            Err(fault) => {
                contents.legacy.say(-1, &format!("The test stopped: {}", fault.message));
                contents.record(&fault);
                Ok(ERROR__READING_MPS_FILE)
            }
        }
    })
}
