//! Reading solutions.

use std::ffi::c_int;

use super::{call, on_session};
use crate::capi::fault::Kind;
use crate::capi::handle::Handle;
use crate::capi::pointer::{fill, item, put, put_count, require};
use crate::capi::session::Stage;
use crate::front::Solution;
use crate::model::Model;

/// The best solution; after sym_mc_solve, that of the point with the best first objective. It outlives edits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_col_solution(env: *mut Handle, colsol: *mut f64) -> c_int {
    on_session(env, |session| fill(colsol, session.incumbent()?.solution.to_dense(session.columns())))
}

/// Each row's activity at that solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_row_activity(env: *mut Handle, rowact: *mut f64) -> c_int {
    on_session(env, |session| fill(rowact, session.row_activity(&session.incumbent()?.solution)))
}

/// That solution's value. With no solution it fails, and writes the value at the columns' lower bounds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_obj_val(env: *mut Handle, objval: *mut f64) -> c_int {
    call(env, |contents| {
        let (session, offset) = (&contents.session, contents.legacy.parameters.offset());
        match session.incumbent() {
            Ok(point) => put(objval, point.value + offset),
            Err(fault) => {
                let lower: Vec<_> = session.model().columns().iter().map(|column| column.lower).collect();
                put(objval, session.point(&Solution::from_dense(&lower)).value).and(Err(fault))
            }
        }
    })
}

/// The value that the next solve has to beat; infinite if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_primal_bound(env: *mut Handle, ub: *mut f64) -> c_int {
    call(env, |contents| {
        put(
            ub,
            contents.session.first_objective().sense.sign()
                * contents.legacy.primal_bound(&contents.session).unwrap_or(Model::INFINITE_BOUND),
        )
    })
}

/// The tree nodes of the last solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_iteration_count(env: *mut Handle, numnodes: *mut c_int) -> c_int {
    call(env, |contents| {
        let nodes = contents.legacy.nodes.ok_or_else(|| Kind::NoResult.because("the model has not been solved"))?;
        put(numnodes, c_int::try_from(nodes).unwrap_or(c_int::MAX))
    })
}

/// The number of solutions in the pool, at most max_sp_size. Before a solve it writes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_sp_size(env: *mut Handle, size: *mut c_int) -> c_int {
    call(env, |contents| match contents.session.stage {
        Stage::Loaded | Stage::Fresh if contents.session.pool.is_empty() => require(size),
        _ => put_count(size, contents.legacy.pool(&contents.session)?.len()),
    })
}

/// A solution from the pool, where the best is last, and its value in minimisation sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_sp_solution(
    env: *mut Handle,
    index: c_int,
    colsol: *mut f64,
    objval: *mut f64,
) -> c_int {
    call(env, |contents| {
        let (session, offset) = (&contents.session, contents.legacy.parameters.offset());
        let point = item(contents.legacy.pool(session)?, index, "pool solution")?;
        require(objval)?;
        fill(colsol, point.solution.to_dense(session.columns()))?;
        put(objval, session.first_objective().sense.sign() * (point.value + offset))
    })
}
