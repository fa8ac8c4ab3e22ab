//! Parameters, by name and from the command line.

use std::ffi::{c_char, c_int};

use super::constants::{ERROR__OPENING_PARAM_FILE, FUNCTION_TERMINATED_ABNORMALLY, FUNCTION_TERMINATED_NORMALLY};
use super::{answer, call};
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::Handle;
use crate::capi::pointer::{put, text, texts};

unsafe fn set(env: *mut Handle, key: *const c_char, value: Result<String>) -> c_int {
    call(env, |contents| contents.legacy.parameters.set(&text(key, "key")?, &value?))
}

/// Applies the flags of the symphony program, and records the model's file for sym_load_problem. It never exits:
/// after printing help it returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_parse_command_line(env: *mut Handle, argc: c_int, argv: *mut *mut c_char) -> c_int {
    answer(env, |contents| {
        let Err(fault) = contents.legacy.parse_command_line(&texts(argv.cast(), argc, "argv")?) else {
            return Ok(FUNCTION_TERMINATED_NORMALLY);
        };
        contents.record(&fault);
        Ok(if fault.kind == Kind::File { ERROR__OPENING_PARAM_FILE } else { FUNCTION_TERMINATED_ABNORMALLY })
    })
}

/// Sets a parameter of any type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_int_param(env: *mut Handle, key: *const c_char, value: c_int) -> c_int {
    set(env, key, Ok(value.to_string()))
}

/// Sets a parameter of any type. An integer one drops the fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_dbl_param(env: *mut Handle, key: *const c_char, value: f64) -> c_int {
    set(env, key, Ok(value.to_string()))
}

/// Sets a parameter of any type from text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_str_param(env: *mut Handle, key: *const c_char, value: *const c_char) -> c_int {
    set(env, key, text(value, "value"))
}

/// Reads an integer parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_int_param(env: *mut Handle, key: *const c_char, value: *mut c_int) -> c_int {
    call(env, |contents| put(value, contents.legacy.parameters.int(&text(key, "key")?)?))
}

/// Reads a real parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_dbl_param(env: *mut Handle, key: *const c_char, value: *mut f64) -> c_int {
    call(env, |contents| put(value, contents.legacy.parameters.double(&text(key, "key")?)?))
}

/// Reads a text parameter. The text is the environment's, and lasts until the model is replaced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_str_param(env: *mut Handle, key: *const c_char, value: *mut *mut c_char) -> c_int {
    call(env, |contents| {
        let shown = match text(key, "key")?.as_str() {
            "problem_name" => contents.session.model().name().into(),
            "infile_name" => contents.legacy.source.as_ref().map_or(String::new(), |file| file.1.display().to_string()),
            key => contents.legacy.parameters.text(key)?.into(),
        };
        put(value, contents.session.lend(&shown).cast_mut())
    })
}
