//! Special ordered sets, indicator rows and semi-continuous columns.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::Handle;
use crate::capi::pointer::{count_up_to, entries, fill, item, natural, put, put_count, require, text};
use crate::model::SosKind;

fn zero_or_one(value: c_int) -> Result<bool> {
    match value {
        0 | 1 => Ok(value == 1),
        _ => Err(Kind::Argument.because(format!("value must be 0 or 1, not {value}"))),
    }
}

/// Appends a special ordered set of `count` distinct columns, which `weights` put in order. With `kind` 1, at most one of
/// them is nonzero. With 2, at most two are, and they are adjacent. `name` may be empty.
/// Sets, indicator rows and semi-continuous columns need bounds on their columns, which a solve derives from the model.
/// Where the model implies none, the solve returns CPT_ERROR_ARGUMENT and names the column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_addSOS(
    solver: *mut Handle,
    kind: c_int,
    count: c_int,
    columns: *const c_int,
    weights: *const f64,
    name: *const c_char,
) -> c_int {
    call(solver, |session| {
        let kind = match kind {
            1 => SosKind::One,
            2 => SosKind::Two,
            _ => return Err(Kind::Argument.because(format!("kind must be 1 or 2, not {kind}"))),
        };
        let members = entries(columns, weights, count_up_to(count, session.columns(), "column")?)?;
        let name = text(name, "name")?;
        session.edit(|model| model.add_sos(name, kind, &members))
    })
}

/// The number of special ordered sets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumSOS(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.model().sets().len()))
}

/// A set as Cpt_addSOS takes it, by rising weight. `columns` and `weights` need room for the model's columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getSOS(
    solver: *const Handle,
    set: c_int,
    kind: *mut c_int,
    count: *mut c_int,
    columns: *mut c_int,
    weights: *mut f64,
    name: *mut *const c_char,
) -> c_int {
    call(solver, |session| {
        let set = item(session.model().sets(), set, "set")?.clone();
        require(count).and(require(columns)).and(require(weights)).and(require(name))?;
        put_count(kind, set.kind.width())?;
        put_count(count, set.members.len())?;
        fill(columns, set.members.iter().map(|member| member.0 as c_int))?;
        fill(weights, set.members.iter().map(|member| member.1))?;
        put(name, session.lend(&set.name))
    })
}

/// Makes a row hold only while the binary `column` has `value`, which is 0 or 1. With column -1, it always holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setIndicator(solver: *mut Handle, row: c_int, column: c_int, value: c_int) -> c_int {
    call(solver, |session| {
        let (row, value) = (natural(row, "row")?, zero_or_one(value)?);
        let condition = if column == -1 { None } else { Some((natural(column, "column")?, value)) };
        session.edit(|model| model.set_indicator(row, condition))
    })
}

/// A row's indicator column and its value: -1 and 0 for a row that always holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getIndicator(
    solver: *const Handle,
    row: c_int,
    column: *mut c_int,
    value: *mut c_int,
) -> c_int {
    call(solver, |session| {
        let indicator = item(session.model().rows(), row, "row")?.indicator;
        require(value)?;
        put(column, indicator.map_or(-1, |indicator| indicator.column as c_int))?;
        put(value, indicator.is_some_and(|indicator| indicator.value).into())
    })
}

/// With `value` 1, a column may be 0 as well as within its bounds; an integer one is then semi-integer. 0 undoes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setSemiContinuous(solver: *mut Handle, column: c_int, value: c_int) -> c_int {
    call(solver, |session| {
        let (column, value) = (natural(column, "column")?, zero_or_one(value)?);
        session.edit(|model| model.set_semi_continuous(column, value))
    })
}

/// 1 if the column is semi-continuous or semi-integer, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_isSemiContinuous(solver: *const Handle, column: c_int, answer: *mut c_int) -> c_int {
    call(solver, |session| put(answer, item(session.model().columns(), column, "column")?.semi_continuous.into()))
}
