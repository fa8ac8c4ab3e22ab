//! What is wrong with a model.

use std::ffi::{c_char, c_int};

use super::call;
use crate::capi::handle::Handle;
use crate::capi::pointer::{fill, item, put, put_count, require};
use crate::diagnosis::Constraint;
use crate::front::Solution;
use crate::present::describe::describe;

/// A member of a conflict: a row, with both its sides.
pub const CPT_CONFLICT_ROW: c_int = 1;
/// A member of a conflict: a special ordered set.
pub const CPT_CONFLICT_SOS: c_int = 2;
/// A member of a conflict: a column's lower bound.
pub const CPT_CONFLICT_LOWER: c_int = 3;
/// A member of a conflict: a column's upper bound.
pub const CPT_CONFLICT_UPPER: c_int = 4;
/// A member of a conflict: that a semi-continuous column is 0 or within its bounds.
pub const CPT_CONFLICT_SEMI_CONTINUOUS: c_int = 5;

/// The model's sizes, objectives, ranges of numbers and warnings, as lines for people to read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_describe(solver: *const Handle, text: *mut *const c_char) -> c_int {
    call(solver, |session| put(text, session.lend(&describe(session.model()))))
}

/// Why the last solve ended infeasible or unbounded, as lines for people to read; otherwise CPT_ERROR_NO_RESULT.
/// The first call of this, Cpt_getConflict or Cpt_getRay searches for the cause. That takes at most max(10 s, the solve's
/// time), and no more than the solve left of the time limit. Cpt_cancel cuts it short.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getDiagnosis(solver: *const Handle, text: *mut *const c_char) -> c_int {
    call(solver, |session| {
        let explained = session.diagnosis()?.explain(session.model());
        put(text, session.lend(&explained))
    })
}

/// The size of a conflict (IIS) in an infeasible model: constraints that are infeasible together, with integrality kept.
/// `minimal` is 1 if it is proven that removing any one of them makes the rest feasible, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getConflict(solver: *const Handle, count: *mut c_int, minimal: *mut c_int) -> c_int {
    call(solver, |session| {
        require(count).and(require(minimal))?;
        let conflict = session.conflict()?;
        put_count(count, conflict.members.len()).and(put(minimal, conflict.minimal.into()))
    })
}

/// A member of the conflict: one of the CPT_CONFLICT_ kinds, and the index and name of its row, set or column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getConflictMember(
    solver: *const Handle,
    member: c_int,
    kind: *mut c_int,
    index: *mut c_int,
    name: *mut *const c_char,
) -> c_int {
    call(solver, |session| {
        require(kind).and(require(index)).and(require(name))?;
        let (member, model) = (*item(&session.conflict()?.members, member, "member")?, session.model());
        let (code, at, text) = match member {
            Constraint::Row(at) => (CPT_CONFLICT_ROW, at, &model.rows[at].name),
            Constraint::Set(at) => (CPT_CONFLICT_SOS, at, &model.sets[at].name),
            Constraint::Lower(at) => (CPT_CONFLICT_LOWER, at, &model.columns[at].name),
            Constraint::Upper(at) => (CPT_CONFLICT_UPPER, at, &model.columns[at].name),
            Constraint::SemiContinuous(at) => (CPT_CONFLICT_SEMI_CONTINUOUS, at, &model.columns[at].name),
        };
        put(kind, code).and(put_count(index, at)).and(put(name, session.lend(&text.clone())))
    })
}

/// An unbounded objective, and a ray: a direction, by column, in which a solution stays feasible and improves it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getRay(solver: *const Handle, objective: *mut c_int, direction: *mut f64) -> c_int {
    call(solver, |session| {
        require(objective).and(require(direction))?;
        let ray = session.ray()?;
        put_count(objective, ray.objective)?;
        fill(direction, Solution::from_nonzeros(ray.direction.iter().copied()).to_dense(session.columns()))
    })
}
