//! Reading the result of a solve.

use std::ffi::{c_char, c_int};

use super::call;
use super::codes::*;
use crate::capi::fault::{Kind, Result};
use crate::capi::handle::Handle;
use crate::capi::pointer::{fill, item, put, put_count, require, text};
use crate::capi::session::Session;
use crate::front::{Face, Outcome, Region, Segment, Solution, Status};

fn outcome_at(session: &Session, index: c_int) -> Result<&Outcome> {
    item(&session.front()?.outcomes, index, "outcome")
}

fn segment_at(session: &Session, index: c_int) -> Result<&Segment> {
    item(&session.front()?.segments, index, "segment")
}

fn face_at(session: &Session, index: c_int) -> Result<&Face> {
    item(&session.front()?.faces, index, "face")
}

fn region_at(session: &Session, index: c_int) -> Result<&Region> {
    item(&session.front_that_fits()?.open_regions, index, "open region")
}

fn best_solution(session: &Session) -> Result<&Solution> {
    session.front().and(session.incumbent()).map(|point| &point.solution)
}

fn flag(set: bool, flag: c_int) -> c_int {
    if set { flag } else { 0 }
}

unsafe fn status_is(solver: *const Handle, answer: *mut c_int, wanted: &[Status]) -> c_int {
    call(solver, |session| put(answer, session.front().is_ok_and(|front| wanted.contains(&front.status)).into()))
}

/// How the last solve ended: one of the CPT_STATUS_ values. Later releases may add more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getStatus(solver: *const Handle, status: *mut c_int) -> c_int {
    call(solver, |session| put(status, session.front().map_or(CPT_STATUS_UNSOLVED, |front| status_code(front.status))))
}

/// The word for a status, as in the program's JSON; "unknown" for any other number.
#[unsafe(no_mangle)]
pub extern "C" fn Cpt_getStatusName(status: c_int) -> *const c_char {
    item(&STATUS_NAMES, status, "status").map_or(c"unknown", |name| name).as_ptr()
}

/// Why the last solve ended as it did, where the status alone does not say; otherwise empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getStatusMessage(solver: *const Handle, message: *mut *const c_char) -> c_int {
    call(solver, |session| put(message, session.lend(&session.front()?.message.clone().unwrap_or_default())))
}

/// 1 if the status is CPT_STATUS_COMPLETE or CPT_STATUS_OPTIMAL, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_isProvenOptimal(solver: *const Handle, answer: *mut c_int) -> c_int {
    status_is(solver, answer, &[Status::Complete, Status::Optimal])
}

/// 1 if the status is CPT_STATUS_INFEASIBLE, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_isProvenPrimalInfeasible(solver: *const Handle, answer: *mut c_int) -> c_int {
    status_is(solver, answer, &[Status::Infeasible])
}

/// The solution of a single solve, or of a front's point with the best first objective: a value for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getColSolution(solver: *const Handle, solution: *mut f64) -> c_int {
    call(solver, |session| fill(solution, best_solution(session)?.to_dense(session.columns())))
}

/// Each row's activity at that solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getRowActivity(solver: *const Handle, activity: *mut f64) -> c_int {
    call(solver, |session| fill(activity, session.row_activity(best_solution(session)?)))
}

/// The first objective's value at that solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjValue(solver: *const Handle, value: *mut f64) -> c_int {
    call(solver, |session| put(value, session.front().and(session.incumbent())?.value))
}

/// The number of isolated outcomes. They are numbered from the best first objective to the worst, with ties ordered by the
/// second, and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumOutcomes(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.front()?.outcomes.len()))
}

/// An outcome's values, one for each objective, in the model's own sign. For more than two, see Cpt_allowObjectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOutcomeValues(solver: *const Handle, outcome: c_int, values: *mut f64) -> c_int {
    call(solver, |session| {
        // Since the first release, a single-objective solve has given a value for each objective, however many.
        let front = session.front()?;
        if !front.open_regions.is_empty() || front.front_gap.is_some() {
            session.front_that_fits()?;
        }
        fill(values, outcome_at(session, outcome)?.values.iter().copied())
    })
}

/// A solution that attains an outcome: a value for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOutcomeSolution(solver: *const Handle, outcome: c_int, solution: *mut f64) -> c_int {
    call(solver, |session| fill(solution, outcome_at(session, outcome)?.solution.to_dense(session.columns())))
}

/// An outcome's flags: CPT_PROVEN and CPT_SUPPORTED. Later releases may add more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOutcomeFlags(solver: *const Handle, outcome: c_int, flags: *mut c_int) -> c_int {
    call(solver, |session| {
        let outcome = outcome_at(session, outcome)?;
        put(flags, flag(outcome.proven, CPT_PROVEN) | flag(outcome.supported, CPT_SUPPORTED))
    })
}

/// The weights on the first objective for which an outcome is the best of those returned: by weighted sum for the
/// method "supported", otherwise by Chebyshev norm. CPT_ERROR_NO_RESULT after a single solve, with segments, and with
/// more than two objectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOutcomeWeightRange(
    solver: *const Handle,
    outcome: c_int,
    low: *mut f64,
    high: *mut f64,
) -> c_int {
    call(solver, |session| {
        let missing = || Kind::NoResult.because("only a front of two objectives without segments has weight ranges");
        let range = outcome_at(session, outcome)?.weight_range.ok_or_else(missing)?;
        require(high)?;
        put(low, range.low).and_then(|()| put(high, range.high))
    })
}

/// The number of segments: straight stretches of the front, which continuous columns give. They are in the order of
/// the outcomes. Only a front of two objectives has any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumSegments(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.front()?.segments.len()))
}

/// A segment's two ends, each with a value for each objective, and its flags: CPT_PROVEN, CPT_FROM_OPEN and
/// CPT_TO_OPEN. `from` has the better first objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getSegment(
    solver: *const Handle,
    segment: c_int,
    from: *mut f64,
    to: *mut f64,
    flags: *mut c_int,
) -> c_int {
    call(solver, |session| {
        let segment = segment_at(session, segment)?;
        require(from).and(require(to)).and(require(flags))?;
        fill(from, segment.from.iter().copied())?;
        fill(to, segment.to.iter().copied())?;
        let open = flag(segment.from_open, CPT_FROM_OPEN) | flag(segment.to_open, CPT_TO_OPEN);
        put(flags, flag(segment.proven, CPT_PROVEN) | open)
    })
}

/// The convex combination of a segment's solutions, from `from` (`along` = 0) to `to` (1): a value for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getSegmentSolution(
    solver: *const Handle,
    segment: c_int,
    along: f64,
    solution: *mut f64,
) -> c_int {
    call(solver, |session| {
        if !(0.0..=1.0).contains(&along) {
            return Err(Kind::Argument.because(format!("along must be from 0 to 1, not {along}")));
        }
        fill(solution, segment_at(session, segment)?.solution_at(along).to_dense(session.columns()))
    })
}

/// The number of maximal nondominated faces, which the option "faces" gives for a linear program with more than two
/// objectives. The outcomes are then the vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumFaces(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.front()?.faces.len()))
}

/// The number of a face's vertices: two or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getFaceSize(solver: *const Handle, face: c_int, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, face_at(session, face)?.vertices.len()))
}

/// A face's vertices, as ascending indices of outcomes. Every convex combination of their solutions is a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getFaceVertices(solver: *const Handle, face: c_int, outcomes: *mut c_int) -> c_int {
    call(solver, |session| fill(outcomes, face_at(session, face)?.vertices.iter().map(|&vertex| vertex as c_int)))
}

/// The number of regions of objective space in which outcomes may still be missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getNumOpenRegions(solver: *const Handle, count: *mut c_int) -> c_int {
    call(solver, |session| put_count(count, session.front()?.open_regions.len()))
}

/// An open region's box, with a value for each objective in each corner. Everything inside is no better than `best`
/// and strictly better than `worst`. Sides may be infinite. With more than two objectives, regions overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOpenRegion(
    solver: *const Handle,
    region: c_int,
    best: *mut f64,
    worst: *mut f64,
) -> c_int {
    call(solver, |session| {
        let region = region_at(session, region)?;
        require(worst)?;
        fill(best, region.best.iter().copied()).and_then(|()| fill(worst, region.worst.iter().copied()))
    })
}

/// An open region's bound on a weighted sum: everything inside has weights . values >= level, with a weight for each
/// objective. CPT_ERROR_NO_RESULT if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getOpenRegionFloor(
    solver: *const Handle,
    region: c_int,
    weights: *mut f64,
    level: *mut f64,
) -> c_int {
    call(solver, |session| {
        let floor = region_at(session, region)?.floor.as_ref();
        let floor = floor.ok_or_else(|| Kind::NoResult.because("this region has no floor"))?;
        require(level)?;
        fill(weights, floor.weights.iter().copied()).and_then(|()| put(level, floor.level))
    })
}

/// The proven relative gap G: every Pareto outcome is better than some returned point y by at most G |y| in each objective.
/// 0 for a complete front, and no useful bound from 1 on. INFINITY while no gap is proven, and with one objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getFrontGap(solver: *const Handle, gap: *mut f64) -> c_int {
    call(solver, |session| put(gap, session.front()?.front_gap.unwrap_or(f64::INFINITY)))
}

/// The worst value of an objective that the option "limit" allowed the front. It is infinite if that set none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjLimitAt(solver: *const Handle, objective: c_int, worst: *mut f64) -> c_int {
    call(solver, |session| {
        let far = item(session.model().objectives(), objective, "objective")?.sense.sign() * f64::INFINITY;
        let limit = session.front()?.limits().iter().find(|limit| limit.objective == objective as usize);
        put(worst, limit.map_or(far, |limit| limit.worst))
    })
}

/// The open regions' fraction of the box between the front's two ends: 0 when none is open, 1 until the ends are known.
/// With more objectives, the fraction of boxes still open. With one, min(|value - bound| / |value|, 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getGap(solver: *const Handle, gap: *mut f64) -> c_int {
    call(solver, |session| put(gap, session.front()?.gap))
}

/// After a single-objective solve, the proven dual bound. CPT_ERROR_NO_RESULT if no finite one is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getObjBound(solver: *const Handle, bound: *mut f64) -> c_int {
    call(solver, |session| {
        put(bound, session.front()?.bound.ok_or_else(|| Kind::NoResult.because("no bound is known"))?)
    })
}

/// A measure of the last solve's work: "seconds", "subproblems", "cbc_subproblems", "nodes", "iterations" or
/// "root_iterations".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_getStatistic(solver: *const Handle, name: *const c_char, value: *mut f64) -> c_int {
    call(solver, |session| {
        let (name, statistics) = (text(name, "name")?, session.front()?.statistics);
        let measured = match name.as_str() {
            "seconds" => statistics.seconds,
            "subproblems" => statistics.subproblems as f64,
            "cbc_subproblems" => statistics.cbc_subproblems as f64,
            "nodes" => statistics.nodes as f64,
            "iterations" => statistics.iterations as f64,
            "root_iterations" => statistics.root_iterations as f64,
            _ => return Err(Kind::Argument.because(format!("there is no statistic '{name}'"))),
        };
        put(value, measured)
    })
}
