//! What the program's `show`, `check` and `certify` do with a front.

use std::ffi::{c_char, c_int};

use super::call;
use super::codes::{CPT_FROM_OPEN, CPT_PROVEN};
use crate::capi::fault::Result;
use crate::capi::handle::Handle;
use crate::capi::pointer::{self, fill, put, put_count, require, text, texts};
use crate::capi::session::Session;
use crate::certify::Destinations;
use crate::check::Verdict;
use crate::format::check_extension;
use crate::present::groups::Grouping;
use crate::present::view::{report, svg};
use crate::sensitivity::Side;

const PAGE_EXTENSIONS: &[&str] = &["html", "htm"];

/// A check found nothing wrong.
pub const CPT_CHECK_OK: c_int = 0;
/// A check found a fault.
pub const CPT_CHECK_WRONG: c_int = 1;
/// A check found no fault, but could not finish.
pub const CPT_CHECK_UNDECIDED: c_int = 2;

/// Opens a saved front without its model. The handle's model is replaced by an outline: the objectives' names and
/// senses, and the names of the columns that some solution uses. The result can be read, picked from and drawn, but
/// not solved, saved, diagnosed or checked until a model is loaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_openFront(solver: *mut Handle, path: *const c_char) -> c_int {
    call(solver, |session| session.open_front(&pointer::path(path)?))
}

/// One plan of the front. `choice` is "knee", a number from 1, or "OBJECTIVE=VALUE" for the best point that is no worse
/// than that value, which may lie inside a segment or a face. Several limits go between commas, as in "cost=90,risk=4".
/// Numbers count outcomes and segments together, from the best first objective. It gives that number, a value for each
/// objective and for each column, and the flags CPT_PROVEN and, for a segment's open end, CPT_FROM_OPEN.
/// CPT_ERROR_NO_RESULT if the front has no such point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_pick(
    solver: *const Handle,
    choice: *const c_char,
    number: *mut c_int,
    values: *mut f64,
    solution: *mut f64,
    flags: *mut c_int,
) -> c_int {
    call(solver, |session| {
        let plan = session.pick(&text(choice, "choice")?)?;
        require(number).and(require(values)).and(require(flags))?;
        fill(solution, plan.solution.to_dense(session.columns()))?;
        put_count(number, plan.number).and(fill(values, plan.values))?;
        put(flags, (c_int::from(plan.proven) * CPT_PROVEN) | (c_int::from(plan.open) * CPT_FROM_OPEN))
    })
}

/// Draws the front as an SVG file: for more than two objectives, a scatter matrix and parallel coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writePlot(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| session.draw(&pointer::path(path)?, &["svg"], svg::write))
}

/// Writes an HTML page on which to explore the front, offline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeReport(solver: *const Handle, path: *const c_char) -> c_int {
    call(solver, |session| session.draw(&pointer::path(path)?, PAGE_EXTENSIONS, report::write))
}

/// The same, with a table of duals for each of `count` plans. Each of `choices` is as for Cpt_pick, and takes the solve
/// of an LP, as in Cpt_getDuals with CPT_LOOSER.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_writeReportWithDuals(
    solver: *const Handle,
    path: *const c_char,
    count: c_int,
    choices: *const *const c_char,
) -> c_int {
    call(solver, |session| {
        let (path, choices) = (pointer::path(path)?, texts(choices, count, "choices")?);
        check_extension(&path, PAGE_EXTENSIONS)?;
        let price = |choice: &&[u8]| {
            let plan = session.pick(&String::from_utf8_lossy(choice))?;
            session.duals(&plan.solution, Side::Looser).map(|duals| (plan, duals))
        };
        let priced = choices.iter().map(price).collect::<Result<Vec<_>>>()?;
        session.draw(&path, PAGE_EXTENSIONS, |scenarios, out| report::write_with_duals(scenarios, &priced, out))
    })
}

/// Puts `count` names of variables in groups, as the report does. It gives each name's group, such as "flow" for
/// "flow[gas,12]", and its series within that, such as "flow[gas,*]". The texts last until the model is replaced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_groupNames(
    solver: *const Handle,
    count: c_int,
    names: *const *const c_char,
    groups: *mut *const c_char,
    series: *mut *const c_char,
) -> c_int {
    call(solver, |session| {
        let all =
            Grouping::new(&Vec::from_iter(texts(names, count, "names")?.into_iter().map(String::from_utf8_lossy)));
        require(groups).and(require(series))?;
        let lend = |(name, group): &(String, usize)| [session.lend(&all.groups[*group]), session.lend(name)];
        let lent = Vec::from_iter(all.series.iter().map(lend));
        fill(groups, all.series_of.iter().map(|&own| lent[own][0]))?;
        fill(series, all.series_of.iter().map(|&own| lent[own][1]))
    })
}

/// Verifies the saved front at `path`, or the handle's own if that is null, against the model in exact arithmetic.
/// If `complete` is not 0, it also searches each gap for a missing outcome, under the options "engine" and
/// "time_limit". It gives one of the CPT_CHECK_ verdicts, and the findings as lines for people to read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_checkFront(
    solver: *const Handle,
    path: *const c_char,
    complete: c_int,
    verdict: *mut c_int,
    findings: *mut *const c_char,
) -> c_int {
    judge(solver, verdict, findings, |session| session.check(pointer::path(path).ok().as_deref(), complete != 0))
}

/// Proves that no solution lies beyond the handle's front, or beyond its front gap, and checks the proof in exact
/// arithmetic. It also proves an optimum, or infeasibility. It heeds the options "threads" and "time_limit", and
/// Cpt_cancel. Unless they are null, the certificate is saved at `path`, and each gap's proof in `vipr_folder` as a
/// VIPR 1.0 file. The verdict is CPT_CHECK_UNDECIDED if some gap is not certified, and CPT_CHECK_WRONG if the front
/// misses a solution, which the findings then list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_certifyFront(
    solver: *const Handle,
    path: *const c_char,
    vipr_folder: *const c_char,
    verdict: *mut c_int,
    findings: *mut *const c_char,
) -> c_int {
    judge(solver, verdict, findings, |session| {
        let [certificate, vipr] =
            [path, vipr_folder].map(|given| (!given.is_null()).then(|| pointer::path(given)).transpose());
        session.certify(Destinations { certificate: certificate?.as_deref(), vipr: vipr?.as_deref() })
    })
}

/// Verifies the certificate at `path` in exact arithmetic, and that it is about the handle's model and front.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Cpt_checkCertificate(
    solver: *const Handle,
    path: *const c_char,
    verdict: *mut c_int,
    findings: *mut *const c_char,
) -> c_int {
    judge(solver, verdict, findings, |session| session.check_certificate(&pointer::path(path)?))
}

/// Runs the body of an export that gives a verdict and findings.
unsafe fn judge(
    solver: *const Handle,
    verdict: *mut c_int,
    findings: *mut *const c_char,
    body: impl FnOnce(&Session) -> Result<(Verdict, String)>,
) -> c_int {
    call(solver, |session| {
        require(verdict).and(require(findings))?;
        let (found, text) = body(session)?;
        let code = match found {
            Verdict::Ok => CPT_CHECK_OK,
            Verdict::Wrong => CPT_CHECK_WRONG,
            Verdict::Undecided => CPT_CHECK_UNDECIDED,
        };
        put(verdict, code).and(put(findings, session.lend(&text)))
    })
}
