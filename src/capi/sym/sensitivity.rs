//! Bounds on the optimum after listed changes.

use std::ffi::c_int;

use super::call;
use crate::capi::fault::Result;
use crate::capi::handle::Handle;
use crate::capi::legacy::Changes;
use crate::capi::pointer::{count_up_to, entries, fill_with_blocks, natural, put, put_count, require};

/// New values for some of `most` rows or columns.
unsafe fn listed(count: c_int, at: *mut c_int, values: *mut f64, most: usize, kind: &str) -> Result<Vec<(usize, f64)>> {
    entries(at, values, count_up_to(count, most, kind)?)
}

/// A lower bound on the optimum with these new right-hand sides, lower bounds and upper bounds. The first need the
/// parameter sensitivity_rhs, and the others sensitivity_bounds. Like the next four, it needs a solve with
/// sensitivity_analysis set, leaves the model as it is, and has all values in minimisation sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_lb_for_new_rhs(
    env: *mut Handle,
    rhs_cnt: c_int,
    new_rhs_ind: *mut c_int,
    new_rhs_val: *mut f64,
    lb_cnt: c_int,
    new_lb_ind: *mut c_int,
    new_lb_val: *mut f64,
    ub_cnt: c_int,
    new_ub_ind: *mut c_int,
    new_ub_val: *mut f64,
    lb_for_new_rhs: *mut f64,
) -> c_int {
    call(env, |contents| {
        let (legacy, session) = (&contents.legacy, &contents.session);
        // Programs built against our first release pass five arguments under this name, and know neither parameter.
        legacy.require_parameter(&["sensitivity_rhs", "sensitivity_bounds"])?;
        if rhs_cnt > 0 {
            legacy.require_parameter(&["sensitivity_rhs"])?;
        }
        if lb_cnt > 0 || ub_cnt > 0 {
            legacy.require_parameter(&["sensitivity_bounds"])?;
        }
        let changes = Changes {
            rhs: listed(rhs_cnt, new_rhs_ind, new_rhs_val, session.rows(), "row")?,
            lower: listed(lb_cnt, new_lb_ind, new_lb_val, session.columns(), "column")?,
            upper: listed(ub_cnt, new_ub_ind, new_ub_val, session.columns(), "column")?,
            ..Changes::default()
        };
        put(lb_for_new_rhs, legacy.lower_bound_after(session, &changes)?)
    })
}

/// SYMPHONY 5.6's sym_get_lb_for_new_rhs, which needs no sensitivity_rhs. A call with five arguments comes here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_lb_for_new_rhs_5_6(
    env: *mut Handle,
    cnt: c_int,
    new_rhs_ind: *mut c_int,
    new_rhs_val: *mut f64,
    lb_for_new_rhs: *mut f64,
) -> c_int {
    call(env, |contents| {
        let rhs = listed(cnt, new_rhs_ind, new_rhs_val, contents.session.rows(), "row")?;
        let changes = Changes { rhs, ..Changes::default() };
        put(lb_for_new_rhs, contents.legacy.lower_bound_after(&contents.session, &changes)?)
    })
}

/// The best value among the known solutions that stay feasible with these right-hand sides; SYM_INFINITY if none does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_ub_for_new_rhs(
    env: *mut Handle,
    cnt: c_int,
    new_rhs_ind: *mut c_int,
    new_rhs_val: *mut f64,
    ub_for_new_rhs: *mut f64,
) -> c_int {
    call(env, |contents| {
        let rhs = listed(cnt, new_rhs_ind, new_rhs_val, contents.session.rows(), "row")?;
        let changes = Changes { rhs, ..Changes::default() };
        put(ub_for_new_rhs, contents.legacy.upper_bound_after(&contents.session, &changes)?)
    })
}

/// The best value among the known solutions, with these new costs; SYM_INFINITY if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_ub_for_new_obj(
    env: *mut Handle,
    cnt: c_int,
    new_obj_ind: *mut c_int,
    new_obj_val: *mut f64,
    ub_for_new_obj: *mut f64,
) -> c_int {
    call(env, |contents| {
        let costs = listed(cnt, new_obj_ind, new_obj_val, contents.session.columns(), "column")?;
        let changes = Changes { costs, ..Changes::default() };
        put(ub_for_new_obj, contents.legacy.upper_bound_after(&contents.session, &changes)?)
    })
}

/// Gives each leaf of the tree a block in `pieces`: its bound, and then a dual for each row. Release each with free().
/// It fails if there are more than `most` leaves; Cpt_getNumDualPieces counts them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_dual_pruned(
    env: *mut Handle,
    pieces: *mut *mut f64,
    count: *mut c_int,
    most: c_int,
) -> c_int {
    call(env, |contents| {
        require(count)?;
        let blocks = contents.legacy.dual_pieces(&contents.session, natural(most, "most")?)?;
        fill_with_blocks(pieces, &blocks)?;
        put_count(count, blocks.len())
    })
}
