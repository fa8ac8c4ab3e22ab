//! The `sym_` exports. Their doc comments are the text of `include/symphony.h`.
//!
//! Every export is unsafe for the same reason: it trusts the C caller's pointers as far as `pointer` and `handle` say.
//! The parameter types are SYMPHONY's own, down to a missing `const`, because the C++ names are made from them.
#![allow(unsafe_op_in_unsafe_fn)]

mod constants;
mod edit;
mod environment;
mod load;
mod mangled;
mod parameters;
mod query;
mod results;
mod sensitivity;
mod solve;
mod warm_start;

use std::ffi::c_int;

use constants::{FUNCTION_TERMINATED_ABNORMALLY, FUNCTION_TERMINATED_NORMALLY};

use super::fault::Result;
use super::handle::{Contents, Handle};
use super::session::Session;

/// Runs the body of an export that returns a code of its own, or -1 on a fault.
unsafe fn answer(env: *mut Handle, body: impl FnOnce(&mut Contents) -> Result<c_int>) -> c_int {
    let explain = |contents: &mut Contents| body(contents).inspect_err(|fault| contents.legacy.say(1, &fault.message));
    Handle::enter(env, explain).unwrap_or(FUNCTION_TERMINATED_ABNORMALLY)
}

/// Runs the body of an export that returns 0, or -1 on a fault.
unsafe fn call(env: *mut Handle, body: impl FnOnce(&mut Contents) -> Result<()>) -> c_int {
    answer(env, |contents| body(contents).map(|()| FUNCTION_TERMINATED_NORMALLY))
}

/// As `call`, for a body that needs only what the two interfaces share.
unsafe fn on_session(env: *mut Handle, body: impl FnOnce(&mut Session) -> Result<()>) -> c_int {
    call(env, |contents| body(&mut contents.session))
}
