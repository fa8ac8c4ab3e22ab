//! Callbacks that add rows during a solve.

use std::ffi::{c_int, c_void};

use super::call;
use super::codes::error_code;
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::{Handle, guard};
use crate::capi::pointer::{count_up_to, entries};
use crate::capi::session::{AddedRows, OnPoint};
use crate::front::LazyRow;
use crate::model::{check_bounds, check_entries};

/// Gets a value for each column, and passes the rows that those break to Cpt_addLazyRow. Returns 0, or nonzero if it has
/// failed. Calls come one at a time, on any thread of the solve, and must return: no exception and no longjmp.
pub type Cpt_RowCallback =
    Option<unsafe extern "C" fn(user: *mut c_void, numcols: c_int, x: *const f64, rows: *mut AddedRows) -> c_int>;

fn on_point(callback: Cpt_RowCallback, user: *mut c_void) -> Option<Box<OnPoint>> {
    // The caller has been told that its data is used from the solve's threads.
    let (callback, user) = (callback?, user.expose_provenance());
    Some(Box::new(move |values: &[f64]| {
        let (mut added, user) = (AddedRows::new(values.len()), std::ptr::with_exposed_provenance_mut(user));
        // SAFETY: the caller's own function and data, with arrays that outlive the call.
        let code = unsafe { callback(user, values.len() as c_int, values.as_ptr(), &mut added) };
        added.into_answer(code)
    }))
}

/// Gives the model more rows than are written, or takes the callback away if null. It sees each candidate solution, and
/// accepts it by adding no row. The front is then exact for the whole model. If the callback fails, or adds a row that the
/// candidate does not break, the solve returns CPT_ERROR_CALLBACK and keeps what it has found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setLazyCallback(
    solver: *mut Handle,
    callback: Cpt_RowCallback,
    user: *mut c_void,
) -> c_int {
    call(solver, |session| {
        session.listeners.lazy_rows = on_point(callback, user);
        Ok(())
    })
}

/// The same for fractional points of the search. Its rows must hold for every solution of the whole model, and those that
/// the point does not break are dropped. They only save time: not every point is shown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setCutCallback(
    solver: *mut Handle,
    callback: Cpt_RowCallback,
    user: *mut c_void,
) -> c_int {
    call(solver, |session| {
        session.listeners.cuts = on_point(callback, user);
        Ok(())
    })
}

/// From inside a Cpt_RowCallback: adds a row, as for Cpt_addRow. An error here also counts as a failure of the callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_addLazyRow(
    rows: *mut AddedRows,
    count: c_int,
    columns: *const c_int,
    elements: *const f64,
    rowlb: f64,
    rowub: f64,
) -> c_int {
    let Some(added) = rows.as_mut() else { return error_code(Err(Kind::Argument.because("rows is null"))) };
    let read = || -> Result<LazyRow> {
        let entries = entries(columns, elements, count_up_to(count, added.width, "column")?)?;
        check_bounds(rowlb, rowub)?;
        check_entries(&entries, added.width, "column")?;
        Ok(LazyRow::new(rowlb, rowub, entries))
    };
    let row = guard(read);
    error_code(added.push(row))
}
