//! Runs GLPK's translator so that it cannot print, end the process, or disturb a host that uses GLPK itself.
//!
//! It gets a thread of its own, and with that its own state, locale and stack. After a fatal error, such as a lack of
//! memory, GLPK calls a hook and then aborts. The hook may not jump out over Rust's frames, so it frees GLPK's memory,
//! reports the error, and leaves that thread asleep for good.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::sync::{Mutex, mpsc};
use std::thread;

use super::glpk::{CONTINUOUS, Glpk};
use super::transcript::{Source, Transcript};
use crate::format::{FileError, FileErrorKind};
use crate::model::{Column, Row};
use crate::system::{child, locale};

/// Eight times what `glpsol` has on Linux.
const STACK_BYTES: usize = 64 << 20;
/// That of `glpsol`, so that a model with random numbers is the same here.
const SEED: c_int = 1;

pub struct Job {
    /// Is only checked, so that an edit can neither hide an error of syntax nor appear in its message.
    pub as_written: Source,
    pub rewritten: Source,
    /// If there is any, the model's own data section is left out.
    pub data: Vec<Source>,
    pub may_crash_at: Option<usize>,
}

pub struct Translated {
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    pub warnings: Vec<String>,
}

fn cannot_start(cause: impl std::fmt::Display) -> FileError {
    FileError::new(FileErrorKind::Io, format!("cannot start GLPK: {cause}"))
}

pub fn translate(job: Job) -> Result<Translated, FileError> {
    static SHARED_STATE: Mutex<()> = Mutex::new(());
    let glpk = Glpk::load()?;
    let _turn = (!glpk.has_state_for_each_thread()).then(|| SHARED_STATE.lock());
    let (sender, receiver) = mpsc::channel();
    let work = move || {
        let on_fatal_error = |error| _ = sender.send(error);
        locale::with_plain_locale(|| {
            try_in_child(&glpk, &job)?;
            run(&glpk, &job, &on_fatal_error)
        })
        .unwrap_or_else(|| Err(cannot_start("there is no memory for a locale")))
    };
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map_err(cannot_start)?;
    // Only a fatal error is sent. Otherwise the channel closes when the work is done.
    if let Ok(error) = receiver.recv() {
        return Err(error);
    }
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// No hook catches an overflow of the stack, so a model that could cause one is first translated in another process.
fn try_in_child(glpk: &Glpk, job: &Job) -> Result<(), FileError> {
    match job.may_crash_at {
        Some(line) if child::crashes(|end_well| _ = run(glpk, job, &|_| end_well())) => Err(FileError::at_line(
            line,
            "GLPK crashes on this statement or a later one: look for a definition that depends on itself without end, \
             a very deep expression, or a very wide field in printf",
        )),
        _ => Ok(()),
    }
}

/// What the hooks get.
struct Listener<'a> {
    glpk: &'a Glpk,
    transcript: RefCell<Transcript>,
    on_fatal_error: &'a dyn Fn(FileError),
}

unsafe extern "C" fn hear_text(listener: *mut c_void, text: *const c_char) -> c_int {
    // SAFETY: GLPK hands back the pointer that `run` gave it, with a C string.
    let (listener, text) = unsafe { (&*listener.cast::<Listener>(), CStr::from_ptr(text)) };
    listener.transcript.borrow_mut().add(text.to_bytes());
    // Anything but 0 keeps GLPK from printing it.
    1
}

unsafe extern "C" fn hear_fatal_error(listener: *mut c_void) {
    // SAFETY: GLPK hands back the pointer that `run` gave it. Its state may go, since this never returns to it.
    let listener = unsafe {
        let listener = &*listener.cast::<Listener>();
        (listener.glpk.glp_free_env)();
        listener
    };
    (listener.on_fatal_error)(listener.transcript.borrow().failure());
    loop {
        thread::park();
    }
}

fn run(glpk: &Glpk, job: &Job, on_fatal_error: &dyn Fn(FileError)) -> Result<Translated, FileError> {
    let sources = [&job.as_written, &job.rewritten].into_iter().chain(&job.data).cloned().collect();
    let listener = Listener { glpk, transcript: RefCell::new(Transcript::new(sources)), on_fatal_error };
    // SAFETY: the state is made here, is used by this thread alone, and is freed with all in it before `listener` goes.
    let model = unsafe {
        match (glpk.glp_init_env)() {
            0 => {}
            1 => return Err(cannot_start("this build of it serves one user at a time, and the host program is one")),
            _ => return Err(cannot_start("there is not enough memory")),
        }
        (glpk.glp_term_hook)(hear_text, (&raw const listener).cast_mut().cast());
        (glpk.glp_error_hook)(hear_fatal_error, (&raw const listener).cast_mut().cast());
        let model = generate(&listener, job).map(|problem| copy_out(glpk, problem));
        (glpk.glp_free_env)();
        model
    };
    let transcript = listener.transcript.into_inner();
    let (rows, columns) = model.ok_or_else(|| transcript.failure())?;
    Ok(Translated { rows, columns, warnings: transcript.warnings })
}

/// GLPK's problem, or None after an error in the model or its data.
///
/// # Safety
/// This thread must own GLPK's state.
unsafe fn generate(Listener { glpk, transcript, .. }: &Listener, job: &Job) -> Option<*mut c_void> {
    let name = |source: &Source| CString::new(source.copy.as_os_str().as_encoded_bytes()).unwrap_or_default();
    // SAFETY: the calls come in the order that GLPK's manual asks for, and none follows one that failed.
    unsafe {
        let checker = (glpk.glp_mpl_alloc_wksp)();
        let is_well_formed = (glpk.glp_mpl_read_model)(checker, name(&job.as_written).as_ptr(), 1) == 0;
        (glpk.glp_mpl_free_wksp)(checker);
        transcript.borrow_mut().warnings.clear();

        let workspace = (glpk.glp_mpl_alloc_wksp)();
        (glpk.glp_mpl_init_rand)(workspace, SEED);
        let is_generated = is_well_formed
            && (glpk.glp_mpl_read_model)(workspace, name(&job.rewritten).as_ptr(), (!job.data.is_empty()).into()) == 0
            && job.data.iter().all(|data| (glpk.glp_mpl_read_data)(workspace, name(data).as_ptr()) == 0)
            // GLPK knows this name on every system. The model's own output goes there.
            && (glpk.glp_mpl_generate)(workspace, c"/dev/null".as_ptr()) == 0;
        let problem = is_generated.then(|| (glpk.glp_create_prob)());
        problem.inspect(|&problem| (glpk.glp_mpl_build_prob)(workspace, problem));
        // This also closes the files that an error left open.
        (glpk.glp_mpl_free_wksp)(workspace);
        problem
    }
}

/// # Safety
/// `problem` must come from `generate`, on this thread.
unsafe fn copy_out(glpk: &Glpk, problem: *mut c_void) -> (Vec<Row>, Vec<Column>) {
    // SAFETY: GLPK counts from 1. It gives a C string or null for a name, and at most one entry for each row.
    unsafe {
        let text = |name: *const c_char| {
            if name.is_null() { String::new() } else { CStr::from_ptr(name).to_string_lossy().into_owned() }
        };
        let row = |i| Row {
            name: text((glpk.glp_get_row_name)(problem, i)),
            lower: (glpk.glp_get_row_lb)(problem, i),
            upper: (glpk.glp_get_row_ub)(problem, i),
            indicator: None,
        };
        let rows: Vec<_> = (1..=(glpk.glp_get_num_rows)(problem)).map(row).collect();
        let (mut indices, mut values) = (vec![0; rows.len() + 1], vec![0.0; rows.len() + 1]);
        let column = |j| {
            let (lower, upper) = ((glpk.glp_get_col_lb)(problem, j), (glpk.glp_get_col_ub)(problem, j));
            let is_integer = (glpk.glp_get_col_kind)(problem, j) != CONTINUOUS;
            let mut column = Column::new(text((glpk.glp_get_col_name)(problem, j)), lower, upper, is_integer);
            let count = (glpk.glp_get_mat_col)(problem, j, indices.as_mut_ptr(), values.as_mut_ptr()) as usize;
            column.entries = (1..=count).map(|at| (indices[at] as usize - 1, values[at])).collect();
            column.entries.sort_unstable_by_key(|entry| entry.0);
            column
        };
        (rows, (1..=(glpk.glp_get_num_cols)(problem)).map(column).collect())
    }
}
