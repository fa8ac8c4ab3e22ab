//! The list of objectives, and OSI's short forms for the first two.

use std::ffi::{c_char, c_int};

use super::call;
use super::codes::{CPT_MAXIMIZE, CPT_MINIMIZE};
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::Handle;
use crate::capi::pointer::{array, fill, item, natural, put, put_count, text};
use crate::capi::session::Session;
use crate::model::{Model, Objective, Sense};

/// The most objectives that a front can have in this release.
pub const CPT_MOST_OBJECTIVES: c_int = 12;
const _: () = assert!(CPT_MOST_OBJECTIVES as usize == Model::MOST_OBJECTIVES);

fn objective_at(session: &Session, objective: c_int) -> Result<&Objective> {
    item(session.model().objectives(), objective, "objective")
}

fn sense_from(sense: f64) -> Result<Sense> {
    if sense == f64::from(CPT_MINIMIZE) {
        Ok(Sense::Minimise)
    } else if sense == f64::from(CPT_MAXIMIZE) {
        Ok(Sense::Maximise)
    } else {
        Err(Kind::Argument.because(format!("a sense must be 1 to minimise or -1 to maximise, not {sense}")))
    }
}

/// The number of objectives, which is at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumObjectives(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.model().objectives().len()))
}

/// Drops objectives from the end, or appends ones with no costs and the first one's sense.
/// A front has up to CPT_MOST_OBJECTIVES.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setNumObjectives(solver: *mut Handle, count: c_int) -> c_int {
    call(solver, |session| session.set_objective_count(natural(count, "count")?))
}

/// Declares that the caller's arrays with a value for each objective have room for `count`. The default is 2, or the most
/// that Cpt_setNumObjectives or Cpt_readModel was asked for. A file may have more, and a call that would then write past
/// such an array gives CPT_ERROR_UNSUPPORTED instead. This keeps the result, and outlives the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_allowObjectives(solver: *mut Handle, count: c_int) -> c_int {
    call(solver, |session| session.allow_objectives(natural(count, "count")?))
}

/// Sets a cost of the first objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjCoeff(solver: *mut Handle, column: c_int, cost: f64) -> c_int {
    Cpt_setObjCoeffAt(solver, 0, column, cost)
}

/// Sets a cost of the second objective, which is made if the model has only one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObj2Coeff(solver: *mut Handle, column: c_int, cost: f64) -> c_int {
    call(solver, |session| session.set_second_cost(natural(column, "column")?, cost))
}

/// Sets a cost of any objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjCoeffAt(solver: *mut Handle, objective: c_int, column: c_int, cost: f64) -> c_int {
    call(solver, |session| session.set_cost(natural(objective, "objective")?, natural(column, "column")?, cost))
}

/// Sets the first objective's costs, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjective(solver: *mut Handle, costs: *const f64) -> c_int {
    Cpt_setObjectiveAt(solver, 0, costs)
}

/// Sets any objective's costs, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjectiveAt(solver: *mut Handle, objective: c_int, costs: *const f64) -> c_int {
    call(solver, |session| {
        objective_at(session, objective)?;
        session.set_costs(objective as usize, array(costs, session.columns(), "costs")?)
    })
}

/// The first objective's costs, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjCoefficients(solver: *const Handle, costs: *mut f64) -> c_int {
    Cpt_getObjCoefficientsAt(solver, 0, costs)
}

/// Any objective's costs, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjCoefficientsAt(solver: *const Handle, objective: c_int, costs: *mut f64) -> c_int {
    call(solver, |session| fill(costs, objective_at(session, objective)?.costs.iter().copied()))
}

/// Sets the sense of every objective to CPT_MINIMIZE or CPT_MAXIMIZE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjSense(solver: *mut Handle, sense: f64) -> c_int {
    call(solver, |session| session.choose_sense(sense_from(sense)?))
}

/// Sets the sense of one objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjSenseAt(solver: *mut Handle, objective: c_int, sense: f64) -> c_int {
    call(solver, |session| {
        let (objective, sense) = (natural(objective, "objective")?, sense_from(sense)?);
        session.set_sense(objective, sense)
    })
}

/// The first objective's sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjSense(solver: *const Handle, sense: *mut f64) -> c_int {
    Cpt_getObjSenseAt(solver, 0, sense)
}

/// Any objective's sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjSenseAt(solver: *const Handle, objective: c_int, sense: *mut f64) -> c_int {
    call(solver, |session| put(sense, objective_at(session, objective)?.sense.sign()))
}

/// Sets the constant that is added to an objective's value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjConstantAt(solver: *mut Handle, objective: c_int, constant: f64) -> c_int {
    call(solver, |session| {
        let objective = natural(objective, "objective")?;
        session.edit(|model| model.set_constant(objective, constant))
    })
}

/// An objective's constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjConstantAt(solver: *const Handle, objective: c_int, constant: *mut f64) -> c_int {
    call(solver, |session| put(constant, objective_at(session, objective)?.constant))
}

/// Names an objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_setObjNameAt(solver: *mut Handle, objective: c_int, name: *const c_char) -> c_int {
    call(solver, |session| {
        let (objective, name) = (natural(objective, "objective")?, text(name, "name")?);
        session.rename(|model| model.set_objective_name(objective, name))
    })
}

/// An objective's name; empty if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjNameAt(solver: *const Handle, objective: c_int, name: *mut *const c_char) -> c_int {
    call(solver, |session| put(name, session.lend(&objective_at(session, objective)?.name.clone())))
}
