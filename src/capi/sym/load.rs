//! Whole models in and out.

use std::ffi::{c_char, c_int};

use super::constants::*;
use super::{answer, call};
use crate::capi::fault::Kind;
use crate::capi::handle::{Contents, Handle};
use crate::capi::legacy::Source;
use crate::capi::pointer::{Adopted, matrix_columns, natural, or_default, path};
use crate::capi::session::{NewColumn, RowForm, build_model};
use crate::format::ModelFormat;
use crate::model::Model;

fn load_recorded(contents: &mut Contents) -> c_int {
    let Err(fault) = contents.legacy.load_recorded(&mut contents.session) else { return FUNCTION_TERMINATED_NORMALLY };
    contents.record(&fault);
    match contents.legacy.source {
        Some((Source::Lp, _)) => ERROR__READING_LP_FILE,
        Some((Source::Gmpl { .. }, _)) => ERROR__READING_GMPL_FILE,
        Some((Source::Mps, _)) | None => ERROR__READING_MPS_FILE,
    }
}

unsafe fn read(env: *mut Handle, source: Source, file: *const c_char) -> c_int {
    answer(env, |contents| {
        contents.legacy.source = Some((source, path(file)?));
        Ok(load_recorded(contents))
    })
}

/// Reads the file that the command line named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_load_problem(env: *mut Handle) -> c_int {
    answer(env, |contents| Ok(load_recorded(contents)))
}

/// Reads an MPS file. N rows after the first are objectives if its name ends in .mop, and are dropped otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_read_mps(env: *mut Handle, infile: *mut c_char) -> c_int {
    read(env, Source::Mps, infile)
}

/// Reads an LP file, which may have two objectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_read_lp(env: *mut Handle, infile: *mut c_char) -> c_int {
    read(env, Source::Lp, infile)
}

/// Reads a GMPL model with all its objectives, through GLPK's library, which must be installed. With a `datafile` that is
/// null or empty, the model's own data section is read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_read_gmpl(env: *mut Handle, modelfile: *mut c_char, datafile: *mut c_char) -> c_int {
    read(env, Source::Gmpl { data: path(datafile).ok() }, modelfile)
}

/// Writes the model to `infile` with ".MPS" added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_write_mps(env: *mut Handle, infile: *mut c_char) -> c_int {
    call(env, |contents| contents.legacy.write_model(&contents.session, &path(infile)?, ModelFormat::Mps))
}

/// Writes the model to `infile` with ".LPT" added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_write_lp(env: *mut Handle, infile: *mut c_char) -> c_int {
    call(env, |contents| contents.legacy.write_model(&contents.session, &path(infile)?, ModelFormat::Lp))
}

/// Replaces the model by one with two objectives and a column-major matrix. Any array may be null: no entries,
/// continuous columns in [0, infinity), no costs, free rows. `rowrng` is read only for rows of sense 'R'. If
/// `make_copy` is false and the call succeeds, the environment owns the arrays, which must come from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_explicit_load_problem(
    env: *mut Handle,
    numcols: c_int,
    numrows: c_int,
    start: *mut c_int,
    index: *mut c_int,
    value: *mut f64,
    collb: *mut f64,
    colub: *mut f64,
    is_int: *mut c_char,
    obj: *mut f64,
    obj2: *mut f64,
    rowsen: *mut c_char,
    rowrhs: *mut f64,
    rowrng: *mut f64,
    make_copy: c_char,
) -> c_int {
    call(env, |contents| {
        let size = (natural(numcols, "numcols")?, natural(numrows, "numrows")?);
        if size == (0, 0) {
            return Err(Kind::Argument.because("the model has neither columns nor rows"));
        }
        let (sense, rhs, range) =
            (or_default(rowsen, b'N' as c_char), or_default(rowrhs, 0.0), or_default(rowrng, 0.0));
        let mut forms = Vec::new();
        let row = |i| {
            let sense = sense(i) as u8;
            let form = RowForm::new(sense, rhs(i), if sense == b'R' { range(i) } else { 0.0 })?;
            forms.push(Some(form));
            Ok(form.bounds())
        };
        let entries = matrix_columns(start, index, value, size.1);
        let (lower, upper, integer) =
            (or_default(collb, 0.0), or_default(colub, Model::INFINITE_BOUND), or_default(is_int, 0));
        let (first, second) = (or_default(obj, 0.0), or_default(obj2, 0.0));
        let column = |j| {
            Ok(NewColumn {
                lower: lower(j),
                upper: upper(j),
                integer: integer(j) != 0,
                costs: [first(j), second(j)],
                entries: entries(j)?,
            })
        };
        let model = build_model(size, contents.session.chosen_sense, row, column)?;
        contents.session.load(model, forms);

        let doubles = [value, collb, colub, obj, obj2, rowrhs, rowrng].map(|array| array.cast());
        let arrays = [&doubles[..], &[start.cast(), index.cast(), is_int.cast(), rowsen.cast()]].concat();
        let adopted = Adopted::new(if make_copy == 0 { arrays } else { Vec::new() });
        contents.legacy.adopted.yield_to(&adopted);
        contents.legacy.forget_model();
        contents.legacy.adopted = adopted;
        Ok(())
    })
}
