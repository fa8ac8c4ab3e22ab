//! Edits of columns and rows.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, count_up_to, entries, natural, text};
use crate::capi::session::RowForm;

/// Appends a continuous column, with `count` entries in distinct existing rows and the cost `obj` in the first objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_addCol(
    solver: *mut Handle,
    count: c_int,
    rows: *const c_int,
    elements: *const f64,
    collb: f64,
    colub: f64,
    obj: f64,
) -> c_int {
    call(solver, |session| {
        let entries = entries(rows, elements, count_up_to(count, session.rows(), "row")?)?;
        session.add_column((collb, colub), obj, &entries).map(drop)
    })
}

/// Appends a row, with `count` entries in distinct existing columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_addRow(
    solver: *mut Handle,
    count: c_int,
    columns: *const c_int,
    elements: *const f64,
    rowlb: f64,
    rowub: f64,
) -> c_int {
    call(solver, |session| {
        let entries = entries(columns, elements, count_up_to(count, session.columns(), "column")?)?;
        session.edit(|model| model.add_row("", rowlb, rowub, &entries))
    })
}

/// Removes `count` distinct columns, given in any order. The rest keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_deleteCols(solver: *mut Handle, count: c_int, columns: *const c_int) -> c_int {
    call(solver, |session| {
        session.delete_columns(&pointer::indices(columns, count_up_to(count, session.columns(), "column")?)?)
    })
}

/// Removes `count` distinct rows, given in any order. The rest keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_deleteRows(solver: *mut Handle, count: c_int, rows: *const c_int) -> c_int {
    call(solver, |session| session.delete_rows(&pointer::indices(rows, count_up_to(count, session.rows(), "row")?)?))
}

/// Sets a column's lower bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setColLower(solver: *mut Handle, column: c_int, lower: f64) -> c_int {
    call(solver, |session| session.set_column_bounds(natural(column, "column")?, Some(lower), None))
}

/// Sets a column's upper bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setColUpper(solver: *mut Handle, column: c_int, upper: f64) -> c_int {
    call(solver, |session| session.set_column_bounds(natural(column, "column")?, None, Some(upper)))
}

/// Sets both bounds of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setColBounds(solver: *mut Handle, column: c_int, lower: f64, upper: f64) -> c_int {
    call(solver, |session| session.set_column_bounds(natural(column, "column")?, Some(lower), Some(upper)))
}

/// Sets a row's lower bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setRowLower(solver: *mut Handle, row: c_int, lower: f64) -> c_int {
    call(solver, |session| session.set_row_bounds(natural(row, "row")?, Some(lower), None))
}

/// Sets a row's upper bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setRowUpper(solver: *mut Handle, row: c_int, upper: f64) -> c_int {
    call(solver, |session| session.set_row_bounds(natural(row, "row")?, None, Some(upper)))
}

/// Sets both bounds of a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setRowBounds(solver: *mut Handle, row: c_int, lower: f64, upper: f64) -> c_int {
    call(solver, |session| session.set_row_bounds(natural(row, "row")?, Some(lower), Some(upper)))
}

/// Sets a row's bounds by sense: 'L' is at most `rhs`, 'G' at least, 'E' equal, 'R' from `rhs - range` to `rhs`,
/// and 'N' free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setRowType(solver: *mut Handle, row: c_int, sense: c_char, rhs: f64, range: f64) -> c_int {
    call(solver, |session| session.set_row_form(natural(row, "row")?, RowForm::new(sense as u8, rhs, range)?))
}

/// Makes a column integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setInteger(solver: *mut Handle, column: c_int) -> c_int {
    call(solver, |session| session.set_integer(natural(column, "column")?, true))
}

/// Makes a column continuous.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setContinuous(solver: *mut Handle, column: c_int) -> c_int {
    call(solver, |session| session.set_integer(natural(column, "column")?, false))
}

/// Names a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setColName(solver: *mut Handle, column: c_int, name: *const c_char) -> c_int {
    call(solver, |session| {
        let (column, name) = (natural(column, "column")?, text(name, "name")?);
        session.rename(|model| model.set_column_name(column, name))
    })
}

/// Names a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setRowName(solver: *mut Handle, row: c_int, name: *const c_char) -> c_int {
    call(solver, |session| {
        let (row, name) = (natural(row, "row")?, text(name, "name")?);
        session.rename(|model| model.set_row_name(row, name))
    })
}
