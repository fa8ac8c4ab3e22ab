//! The `Cpt_` exports. Their doc comments are the text of `include/counterpoint.h`.
//!
//! Every export is unsafe for the same reason: it trusts the C caller's pointers as far as `pointer` and `handle` say.
#![allow(non_snake_case, non_camel_case_types, unsafe_op_in_unsafe_fn)]

mod codes;
mod decide;
mod diagnosis;
mod edit;
mod lazy;
mod lifetime;
mod load;
mod logical;
mod objectives;
mod prices;
mod query;
mod results;
mod sensitivity;
mod solve;
mod starts;
mod transfer;

use std::ffi::c_int;

use super::fault::Result;
use super::handle::Handle;
use super::session::Session;

/// Runs the body of an export, and gives its error code.
unsafe fn call(solver: *const Handle, body: impl FnOnce(&mut Session) -> Result<()>) -> c_int {
    codes::error_code(Handle::enter(solver, |contents| body(&mut contents.session)))
}
