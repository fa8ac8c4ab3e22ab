//! Saving a run, and splitting one into jobs.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, bytes, item, natural, put, put_count, require, texts};
use crate::capi::session::Checkpoint;
use crate::format::save_front;

/// Saves the front, complete or partial, with its open regions. The file is replaced atomically.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeFront(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| Ok(save_front(session.whole_model()?, session.front()?, pointer::path(path)?)?))
}

/// Makes a saved front of this same model the handle's result, to read or to continue with Cpt_resume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readFront(solver: *mut Handle, path: *const c_char) -> c_int {
    call(solver, |session| session.read_front(&pointer::path(path)?))
}

/// Has every later solve save its front to `path` every `seconds`, and at its end. A null path turns this off.
/// If the last save fails, the solve returns CPT_ERROR_FILE, and its result can still be read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setCheckpoint(solver: *mut Handle, path: *const c_char, seconds: f64) -> c_int {
    call(solver, |session| {
        session.checkpoint = pointer::path(path).ok().map(|path| Checkpoint::new(path, seconds)).transpose()?;
        Ok(())
    })
}

/// The text that Cpt_writeFront would save. It is valid until the next Cpt_exportFront on this handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_exportFront(solver: *const Handle, front: *mut *const c_char) -> c_int {
    call(solver, |session| require(front).and_then(|()| put(front, session.export_front()?)))
}

/// Joins `count` exported fronts of this same model with the handle's own, if it has one. A region is closed if any
/// closed it, so order and repeats do not matter. A call takes time for the whole front, so merge many at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_mergeFronts(solver: *mut Handle, count: c_int, fronts: *const *const c_char) -> c_int {
    call(solver, |session| session.merge_fronts(&texts(fronts, count, "fronts")?))
}

/// Cuts the front's open regions into about `shares` independent jobs, and gives their number: 0 if nothing is open.
/// After a Cpt_solveJob that stopped early, it cuts up what is left of that job alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_splitRegions(solver: *mut Handle, shares: c_int, count: *mut c_int) -> c_int {
    call(solver, |session| require(count).and_then(|()| put_count(count, session.split(natural(shares, "shares")?)?)))
}

/// A job of the last split, as text to send anywhere. It is valid until the next split or load.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getJob(solver: *const Handle, index: c_int, job: *mut *const c_char) -> c_int {
    call(solver, |session| put(job, item(session.jobs(), index, "job")?.as_ptr()))
}

/// Solves a job on a handle that holds the same model, under this handle's options. Export the result and merge it
/// into the handle that was split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_solveJob(solver: *mut Handle, job: *const c_char) -> c_int {
    call(solver, |session| session.solve_job(bytes(job, "job")?))
}
