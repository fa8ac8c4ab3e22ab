//! Error codes and statuses.

use std::ffi::{CStr, c_int};

use crate::capi::fault::{Kind, Result};
use crate::front::Status;

/// The call succeeded.
pub const CPT_OK: c_int = 0;
/// A null pointer, a bad count or index, a NaN, or a model that the method cannot take.
pub const CPT_ERROR_ARGUMENT: c_int = -1;
/// An unknown option, a bad value for one, or options that do not go together.
pub const CPT_ERROR_OPTION: c_int = -2;
/// A file could not be opened, read or written.
pub const CPT_ERROR_FILE: c_int = -3;
/// A file or a text is malformed, damaged, or from a newer release.
pub const CPT_ERROR_CONTENT: c_int = -4;
/// A saved front or a job belongs to another model.
pub const CPT_ERROR_MISMATCH: c_int = -5;
/// The method, the engine or this build cannot do what was asked.
pub const CPT_ERROR_UNSUPPORTED: c_int = -6;
/// There is no such result: the model is not solved, was edited since, or has no known solution.
pub const CPT_ERROR_NO_RESULT: c_int = -7;
/// Another call is running on this handle: this one came from a callback or from another thread.
pub const CPT_ERROR_BUSY: c_int = -8;
/// A count is too large to allocate.
pub const CPT_ERROR_MEMORY: c_int = -9;
/// A fault in the library. Please report it.
pub const CPT_ERROR_INTERNAL: c_int = -10;
/// A callback for lazy rows or cuts failed, or gave a wrong answer. What the solve had found can still be read.
pub const CPT_ERROR_CALLBACK: c_int = -11;

/// The model has not been solved since it was loaded or edited.
pub const CPT_STATUS_UNSOLVED: c_int = 0;
/// The whole front is proven. No other status claims this.
pub const CPT_STATUS_COMPLETE: c_int = 1;
/// A single solve ended with its outcome proven best.
pub const CPT_STATUS_OPTIMAL: c_int = 2;
/// Exactly the extreme supported outcomes are proven.
pub const CPT_STATUS_SUPPORTED: c_int = 3;
/// An approximation ended as asked.
pub const CPT_STATUS_APPROXIMATE: c_int = 4;
/// The model has no solution, or none better than the cutoff.
pub const CPT_STATUS_INFEASIBLE: c_int = 5;
/// An objective can improve without limit.
pub const CPT_STATUS_UNBOUNDED: c_int = 6;
/// Stopped by the time limit.
pub const CPT_STATUS_TIME_LIMIT: c_int = 7;
/// Stopped by the node limit.
pub const CPT_STATUS_NODE_LIMIT: c_int = 8;
/// Stopped by the memory limit.
pub const CPT_STATUS_MEMORY_LIMIT: c_int = 9;
/// Stopped by a callback or by Cpt_cancel.
pub const CPT_STATUS_CANCELLED: c_int = 10;
/// A single-objective solve reached its gap limit.
pub const CPT_STATUS_GAP_LIMIT: c_int = 11;
/// A single-objective solve stopped at its first solution.
pub const CPT_STATUS_FIRST_FEASIBLE: c_int = 12;
/// An engine failed or double precision could not decide. Cpt_getStatusMessage says which.
pub const CPT_STATUS_UNPROVEN: c_int = 13;
/// The work goes on: this is a checkpoint, or one job of a split run.
pub const CPT_STATUS_PARTIAL: c_int = 14;
/// Stopped by a failure of a callback for lazy rows or cuts. Cpt_getStatusMessage says which.
pub const CPT_STATUS_CALLBACK_FAILED: c_int = 15;

/// The sense of an objective to minimise.
pub const CPT_MINIMIZE: c_int = 1;
/// The sense of an objective to maximise.
pub const CPT_MAXIMIZE: c_int = -1;

/// Flag: the outcome, or all of the segment, is proven Pareto (after a single-objective solve, optimal).
pub const CPT_PROVEN: c_int = 1;
/// Flag: some weighted sum is optimal at the outcome.
pub const CPT_SUPPORTED: c_int = 2;
/// Flag: the segment's first end is dominated, and so not part of the front.
pub const CPT_FROM_OPEN: c_int = 4;
/// Flag: the segment's second end is dominated, and so not part of the front.
pub const CPT_TO_OPEN: c_int = 8;

pub(super) fn error_code(result: Result<()>) -> c_int {
    result.err().map_or(CPT_OK, |fault| match fault.kind {
        Kind::Argument => CPT_ERROR_ARGUMENT,
        Kind::Option => CPT_ERROR_OPTION,
        Kind::File => CPT_ERROR_FILE,
        Kind::Content => CPT_ERROR_CONTENT,
        Kind::Mismatch => CPT_ERROR_MISMATCH,
        Kind::Unsupported => CPT_ERROR_UNSUPPORTED,
        Kind::NoResult => CPT_ERROR_NO_RESULT,
        Kind::Busy => CPT_ERROR_BUSY,
        Kind::Memory => CPT_ERROR_MEMORY,
        Kind::Internal => CPT_ERROR_INTERNAL,
        Kind::Callback => CPT_ERROR_CALLBACK,
    })
}

pub(super) fn status_code(status: Status) -> c_int {
    match status {
        Status::Complete => CPT_STATUS_COMPLETE,
        Status::Optimal => CPT_STATUS_OPTIMAL,
        Status::Supported => CPT_STATUS_SUPPORTED,
        Status::Approximate => CPT_STATUS_APPROXIMATE,
        Status::Infeasible => CPT_STATUS_INFEASIBLE,
        Status::Unbounded => CPT_STATUS_UNBOUNDED,
        Status::TimeLimit => CPT_STATUS_TIME_LIMIT,
        Status::NodeLimit => CPT_STATUS_NODE_LIMIT,
        Status::MemoryLimit => CPT_STATUS_MEMORY_LIMIT,
        Status::Cancelled => CPT_STATUS_CANCELLED,
        Status::GapLimit => CPT_STATUS_GAP_LIMIT,
        Status::FirstFeasible => CPT_STATUS_FIRST_FEASIBLE,
        Status::Unproven => CPT_STATUS_UNPROVEN,
        Status::Partial => CPT_STATUS_PARTIAL,
        Status::CallbackFailed => CPT_STATUS_CALLBACK_FAILED,
    }
}

/// By status code.
pub(super) static STATUS_NAMES: [&CStr; 16] = [
    c"unsolved",
    c"complete",
    c"optimal",
    c"supported",
    c"approximate",
    c"infeasible",
    c"unbounded",
    c"time_limit",
    c"node_limit",
    c"memory_limit",
    c"cancelled",
    c"gap_limit",
    c"first_feasible",
    c"unproven",
    c"partial",
    c"callback_failed",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn status_names_are_those_of_the_core() {
        for (code, name) in STATUS_NAMES.iter().enumerate().skip(1) {
            assert_eq!(Status::from_name(name.to_str().unwrap()).map(status_code), Some(code as c_int));
        }
    }
}
