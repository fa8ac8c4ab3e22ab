//! Known plans as a start.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::fault::Kind;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, count_up_to, entries, put, put_count, require};
use crate::format::read_starts;
use crate::front::Start;
use crate::model::check_entries;

/// Gives the next solve a plan to start from: values for `count` columns. The others are tried at 0. A plan that is
/// not feasible is repaired if a short search can do that, and is otherwise rejected: see Cpt_getStartReport.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_addStart(
    solver: *mut Handle,
    count: c_int,
    columns: *const c_int,
    values: *const f64,
) -> c_int {
    call(solver, |session| {
        let values = entries(columns, values, count_up_to(count, session.columns(), "column")?)?;
        if let Some((_, value)) = values.iter().find(|entry| !entry.1.is_finite()) {
            return Err(Kind::Argument.because(format!("a start must hold finite numbers, not {value}")));
        }
        check_entries(&values, session.columns(), "column")?;
        session.starts.push(Start::new(format!("start {}", session.starts.len() + 1), values));
        Ok(())
    })
}

/// As Cpt_addStart, for each plan in a file: a saved front, even of a slightly different model, lines of "name value",
/// or CSV. Columns are matched by name, and those that the model lacks add a line to Cpt_getReadWarnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_readStarts(solver: *mut Handle, path: *const c_char) -> c_int {
    call(solver, |session| {
        let path = pointer::path(path)?;
        let file = read_starts(&path, session.model())?;
        file.warnings.iter().for_each(|warning| session.warn(format!("{}: {warning}", path.display())));
        session.starts.extend(file.starts);
        Ok(())
    })
}

/// How many starts the last solve took as given, repaired and rejected, and the same as text, with the first few
/// reasons. CPT_ERROR_NO_RESULT if it had none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getStartReport(
    solver: *const Handle,
    taken: *mut c_int,
    repaired: *mut c_int,
    rejected: *mut c_int,
    text: *mut *const c_char,
) -> c_int {
    call(solver, |session| {
        let report =
            session.start_report.clone().ok_or_else(|| Kind::NoResult.because("the last solve had no starts"))?;
        require(repaired).and(require(rejected)).and(require(text))?;
        put_count(taken, report.taken)?;
        put_count(repaired, report.repaired.len())?;
        put_count(rejected, report.rejected.len())?;
        put(text, session.lend(&report.to_string()))
    })
}
