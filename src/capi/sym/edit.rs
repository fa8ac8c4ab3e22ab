//! Edits of the model.

use std::ffi::{c_char, c_int};

use super::constants::MAX_NAME_SIZE;
use super::on_session;
use crate::capi::fault::Result;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, array, bytes, count_up_to, entries, natural, require};
use crate::capi::session::RowForm;
use crate::model::Sense;

/// A column's name, cut to SYMPHONY's length. Null is no name.
unsafe fn column_name(name: *const c_char) -> String {
    let name = bytes(name, "name").unwrap_or_default();
    String::from_utf8_lossy(&name[..name.len().min(MAX_NAME_SIZE as usize - 1)]).into_owned()
}

/// How many rows or columns it takes to hold these entries.
fn extent(entries: &[(usize, f64)]) -> usize {
    entries.iter().map(|entry| entry.0 + 1).max().unwrap_or(0)
}

unsafe fn doomed(num: c_int, indices: *const c_int, most: usize, kind: &str) -> Result<Vec<usize>> {
    pointer::indices(indices, count_up_to(num, most, kind)?)
}

/// Sets a cost of the first objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_obj_coeff(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_cost(0, natural(index, "index")?, value))
}

/// Sets a cost of the second objective, which is made if the model has only one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_obj2_coeff(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_second_cost(natural(index, "index")?, value))
}

/// -1 maximises both objectives. Any other value minimises them, SYM_MAXIMIZE included. It outlives the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_obj_sense(env: *mut Handle, sense: c_int) -> c_int {
    on_session(env, |session| session.choose_sense(if sense == -1 { Sense::Maximise } else { Sense::Minimise }))
}

/// Sets a column's lower bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_col_lower(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_column_bounds(natural(index, "index")?, Some(value), None))
}

/// Sets a column's upper bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_col_upper(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_column_bounds(natural(index, "index")?, None, Some(value)))
}

/// Sets a row's lower bound, and derives its sense again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_row_lower(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_row_bounds(natural(index, "index")?, Some(value), None))
}

/// Sets a row's upper bound, and derives its sense again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_row_upper(env: *mut Handle, index: c_int, value: f64) -> c_int {
    on_session(env, |session| session.set_row_bounds(natural(index, "index")?, None, Some(value)))
}

/// Sets a row's sense, right-hand side and range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_row_type(
    env: *mut Handle,
    index: c_int,
    rowsense: c_char,
    rowrhs: f64,
    rowrng: f64,
) -> c_int {
    on_session(env, |session| {
        session.set_row_form(natural(index, "index")?, RowForm::new(rowsense as u8, rowrhs, rowrng)?)
    })
}

/// Makes a column continuous.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_continuous(env: *mut Handle, index: c_int) -> c_int {
    on_session(env, |session| session.set_integer(natural(index, "index")?, false))
}

/// Makes a column integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_integer(env: *mut Handle, index: c_int) -> c_int {
    on_session(env, |session| session.set_integer(natural(index, "index")?, true))
}

/// Names every column. A null entry is no name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_col_names(env: *mut Handle, colname: *mut *mut c_char) -> c_int {
    on_session(env, |session| {
        require(colname)?;
        let mut names = array(colname, session.columns(), "colname")?.iter().enumerate();
        session.rename(|model| names.try_for_each(|(column, &name)| model.set_column_name(column, column_name(name))))
    })
}

/// Appends a column, whose second cost is 0. An index past the last row makes free rows. `name` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_add_col(
    env: *mut Handle,
    numelems: c_int,
    indices: *mut c_int,
    elements: *mut f64,
    collb: f64,
    colub: f64,
    obj: f64,
    is_int: c_char,
    name: *mut c_char,
) -> c_int {
    on_session(env, |session| {
        let mut entries = entries(indices, elements, natural(numelems, "numelems")?)?;
        entries.sort_by_key(|entry| entry.0);
        session.grown_to(0, extent(&entries), |session| {
            let column = session.add_column((collb, colub), obj, &entries)?;
            session.set_integer(column, is_int != 0)?;
            session.rename(|model| model.set_column_name(column, column_name(name)))
        })
    })
}

/// Appends a row. An index past the last column makes continuous columns in [0, infinity).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_add_row(
    env: *mut Handle,
    numelems: c_int,
    indices: *mut c_int,
    elements: *mut f64,
    rowsen: c_char,
    rowrhs: f64,
    rowrng: f64,
) -> c_int {
    on_session(env, |session| {
        let form = RowForm::new(rowsen as u8, rowrhs, rowrng)?;
        let entries = entries(indices, elements, natural(numelems, "numelems")?)?;
        session.grown_to(extent(&entries), 0, |session| {
            let (lower, upper) = form.bounds();
            session.edit(|model| model.add_row("", lower, upper, &entries))?;
            session.set_row_form(session.rows() - 1, form)
        })
    })
}

/// Removes `num` distinct columns, given in any order. The rest keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_delete_cols(env: *mut Handle, num: c_int, indices: *mut c_int) -> c_int {
    on_session(env, |session| {
        if num <= 0 { Ok(()) } else { session.delete_columns(&doomed(num, indices, session.columns(), "column")?) }
    })
}

/// Removes `num` distinct rows, given in any order. The rest keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_delete_rows(env: *mut Handle, num: c_int, indices: *mut c_int) -> c_int {
    on_session(
        env,
        |session| if num <= 0 { Ok(()) } else { session.delete_rows(&doomed(num, indices, session.rows(), "row")?) },
    )
}
