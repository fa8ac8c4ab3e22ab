//! Warm starts that the caller holds.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::constants::{FUNCTION_TERMINATED_ABNORMALLY, FUNCTION_TERMINATED_NORMALLY};
use super::on_session;
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::{Handle, guard};
use crate::capi::pointer::{borrow, path};
use crate::capi::stored;
use crate::front::WarmStart;

fn hand_over(warm_start: Result<WarmStart>) -> *mut WarmStart {
    warm_start.map_or(null_mut(), |warm_start| Box::into_raw(Box::new(warm_start)))
}

/// The last solve's root basis and solutions, which the caller then owns. Unless `copy_warm_start` is true, the
/// environment loses its own. Null before a solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_get_warm_start(env: *mut Handle, copy_warm_start: c_int) -> *mut WarmStart {
    hand_over(Handle::enter(env, |contents| {
        let held = &mut contents.session.warm_start;
        let taken = if copy_warm_start == 0 { held.take() } else { held.clone() };
        let missing = || Kind::NoResult.because("There is no warm start: the model has not been solved.");
        taken.ok_or_else(missing).inspect_err(|fault| contents.legacy.say(0, &fault.message))
    }))
}

/// Gives the environment a copy of `ws`, for sym_warm_solve. It may come from another model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_set_warm_start(env: *mut Handle, ws: *mut WarmStart) -> c_int {
    on_session(env, |session| borrow(ws, "ws").map(|ws| session.warm_start = Some(ws.clone())))
}

/// A copy of `ws`. Null gives null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_create_copy_warm_start(ws: *mut WarmStart) -> *mut WarmStart {
    hand_over(guard(|| borrow(ws, "ws").cloned()))
}

/// Frees `ws`. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_delete_warm_start(ws: *mut WarmStart) {
    if !ws.is_null() {
        drop(Box::from_raw(ws));
    }
}

/// Saves `ws`. The file is replaced atomically.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_write_warm_start_desc(ws: *mut WarmStart, file: *mut c_char) -> c_int {
    let saved = guard(|| stored::warm_start::save(borrow(ws, "ws")?, &path(file)?));
    saved.map_or(FUNCTION_TERMINATED_ABNORMALLY, |()| FUNCTION_TERMINATED_NORMALLY)
}

/// Reads a saved warm start. Null if the file is missing, damaged, or SYMPHONY's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sym_read_warm_start(file: *mut c_char) -> *mut WarmStart {
    hand_over(guard(|| stored::warm_start::read(&path(file)?)))
}
