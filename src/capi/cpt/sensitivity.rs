//! Bounds on the optimum of an edited model, without solving it.

use std::ffi::c_int;

use super::call;
use crate::capi::handle::Handle;
use crate::capi::pointer::{fill, natural, put, put_count, require};
use crate::capi::session::Outset;
use crate::model::{Method, Settings};

/// Solves for the first objective, and then grows and keeps a tree for sensitivity analysis, which takes up to some
/// seconds more. The tree lasts until the model is replaced or loses a row or a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_analyzeSensitivity(solver: *mut Handle) -> c_int {
    call(solver, |session| {
        let settings = Settings { method: Method::Single, primary_objective: 0, ..session.settings.clone() };
        session.require_linear()?;
        session.solve(&settings, Outset::Warm, None)?;
        session.grow_tree(&settings)
    })
}

/// Bounds from the kept tree on the first objective's optimum, for the model as it now is. Either may be infinite.
/// They meet if the solve was finished and nothing has changed. An infeasible model's optimum is infinitely bad.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOptimumBounds(solver: *const Handle, lower: *mut f64, upper: *mut f64) -> c_int {
    call(solver, |session| {
        require(lower).and(require(upper))?;
        let (tree, model) = (session.tree()?, session.model());
        let (dual, primal) = (tree.dual_bound(model), tree.primal_bound(model));
        put(lower, dual.min(primal)).and(put(upper, dual.max(primal)))
    })
}

/// The number of leaves of the kept tree, each of which has a dual piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumDualPieces(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.tree()?.leaves()))
}

/// A leaf's bound on the model that was analyzed, and a dual for each row. If the rows' bounds move by d, no solution
/// is better than the best `bound + duals . d` of all pieces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getDualPiece(
    solver: *const Handle,
    piece: c_int,
    bound: *mut f64,
    duals: *mut f64,
) -> c_int {
    call(solver, |session| {
        let piece = session.dual_piece(natural(piece, "piece")?)?;
        require(bound)?;
        fill(duals, piece.duals)?;
        put(bound, piece.bound)
    })
}
