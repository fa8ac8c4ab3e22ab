//! Whole models in and out.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::fault::Kind;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, matrix_columns, natural, or_default, put, texts};
use crate::capi::session::{NewColumn, build_model};
use crate::format::{ModelFormat, ReadOptions, save_model};
use crate::system::paths::path_from;

/// Replaces the model by one with continuous columns and one objective, whose sense is the last given to
/// Cpt_setObjSense. Column j has the entries `start[j]` to `start[j + 1] - 1` of `index` (rows) and `value`.
/// Any array may be null: no entries, columns in [0, infinity), no costs, rows without bounds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_loadProblem(
    solver: *mut Handle,
    numcols: c_int,
    numrows: c_int,
    start: *const c_int,
    index: *const c_int,
    value: *const f64,
    collb: *const f64,
    colub: *const f64,
    obj: *const f64,
    rowlb: *const f64,
    rowub: *const f64,
) -> c_int {
    call(solver, |session| {
        let size = (natural(numcols, "numcols")?, natural(numrows, "numrows")?);
        let entries = matrix_columns(start, index, value, size.1);
        let (lower, upper, cost) = (or_default(collb, 0.0), or_default(colub, f64::INFINITY), or_default(obj, 0.0));
        let (row_lower, row_upper) = (or_default(rowlb, f64::NEG_INFINITY), or_default(rowub, f64::INFINITY));
        let column = |j| {
            Ok(NewColumn { lower: lower(j), upper: upper(j), integer: false, costs: [cost(j)], entries: entries(j)? })
        };
        let model = build_model(size, session.chosen_sense, |i| Ok((row_lower(i), row_upper(i))), column)?;
        session.load(model, Vec::new());
        Ok(())
    })
}

unsafe fn read(solver: *mut Handle, path: *const c_char, format: ModelFormat) -> c_int {
    let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
    call(solver, |session| session.read(&pointer::path(path)?, &options))
}

/// Replaces the model by that of an MPS file, in which each N row is an objective. gzip and bzip2 are read too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readMps(solver: *mut Handle, path: *const c_char) -> c_int {
    read(solver, path, ModelFormat::Mps)
}

/// Replaces the model by that of an LP file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readLp(solver: *mut Handle, path: *const c_char) -> c_int {
    read(solver, path, ModelFormat::Lp)
}

/// Replaces the model by that of an MPS, LP, MathOptFormat or GMPL file. `objectives` names `count` of its objectives or
/// rows to take as the objectives (by name, or by number from 1). With a count of 0, the file's own are kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readModel(
    solver: *mut Handle,
    path: *const c_char,
    count: c_int,
    objectives: *const *const c_char,
) -> c_int {
    Cpt_readModelWith(solver, path, count, objectives, 0, std::ptr::null(), 0)
}

/// For Cpt_readModelWith: a row that is taken as an objective is no longer a constraint.
pub const CPT_DROP_OBJECTIVE_ROWS: c_int = 1;

/// As Cpt_readModel. `data` names `data_count` files that replace a GMPL model's data section. `flags` is 0 or
/// CPT_DROP_OBJECTIVE_ROWS. GMPL needs GLPK's library at run time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readModelWith(
    solver: *mut Handle,
    path: *const c_char,
    count: c_int,
    objectives: *const *const c_char,
    data_count: c_int,
    data: *const *const c_char,
    flags: c_int,
) -> c_int {
    call(solver, |session| {
        if flags & !CPT_DROP_OBJECTIVE_ROWS != 0 {
            return Err(Kind::Argument.because(format!("flags must be 0 or CPT_DROP_OBJECTIVE_ROWS, not {flags}")));
        }
        let names =
            texts(objectives, count, "objectives")?.into_iter().map(|name| String::from_utf8_lossy(name).into());
        let options = ReadOptions {
            objectives: names.collect(),
            drop_objective_rows: flags == CPT_DROP_OBJECTIVE_ROWS,
            data: texts(data, data_count, "data")?.into_iter().map(path_from).collect(),
            ..ReadOptions::default()
        };
        session.read(&pointer::path(path)?, &options)?;
        session.objective_room = session.objective_room.max(options.objectives.len());
        Ok(())
    })
}

/// What was doubtful in the files that the model and its starts came from, a line each. Empty if nothing was.
/// Setting a sense withdraws the lines which say that a sense was guessed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getReadWarnings(solver: *const Handle, warnings: *mut *const c_char) -> c_int {
    call(solver, |session| put(warnings, session.lend(&session.warnings.join("\n"))))
}

/// Writes the model as MPS, with every objective, to exactly `path`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeMps(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| Ok(save_model(session.model(), ModelFormat::Mps, pointer::path(path)?)?))
}

/// Writes the model in LP format, with every objective, to exactly `path`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeLp(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| Ok(save_model(session.model(), ModelFormat::Lp, pointer::path(path)?)?))
}

/// Writes the model as MathOptFormat, with every objective, to exactly `path`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeMof(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| Ok(save_model(session.model(), ModelFormat::Mof, pointer::path(path)?)?))
}
