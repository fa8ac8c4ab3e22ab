//! Certificates: proofs, which a small program checks in exact arithmetic, that nothing lies beyond a front. For the program and
//! C, and not part of the API.

mod claim;
mod numbers;
mod report;
mod search;
mod vipr;

use std::io::{self, BufRead, Read};
use std::path::Path;
use std::time::Instant;

use counterpoint_checker::{Lines, Statement, check_proof};

use crate::check::{self, Finding, Listener, Verdict};
use crate::format::{self, FileError};
use crate::front::{Cancel, Front};
use crate::model::{Error, Model, Settings};
use crate::present::summary;
use crate::present::text::counted;
use claim::Claim;
use search::{Proof, Setback};

const SUBJECT: &str = "certificate";
/// The solutions of more missed outcomes than this would bury the verdict.
const MOST_SOLUTIONS_SHOWN: usize = 3;

/// Why a certificate could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error(transparent)]
    Unwritable(#[from] FileError),
    #[error("an internal error: the proof that was found fails at its {0}")]
    Invalid(#[from] counterpoint_checker::Error),
}

/// Where a proof goes.
#[derive(Clone, Copy, Default)]
pub struct Destinations<'a> {
    pub certificate: Option<&'a Path>,
    /// A folder, for one VIPR file a gap.
    pub vipr: Option<&'a Path>,
}

fn read_claim(text: &[u8]) -> Result<Statement, Error> {
    let unstated = |error| Error::Unsupported(format!("a certificate cannot state this model and front: {error}"));
    Statement::read(&mut Lines::new(text)).map_err(unstated)
}

/// Checks the front's solutions, finds a proof, and checks that too. Of the settings, the threads and the time limit count.
pub fn certify(
    model: &Model,
    front: &Front,
    settings: &Settings,
    to: Destinations,
    cancel: &Cancel,
    listener: &mut dyn Listener,
) -> Result<Verdict, Failure> {
    let began = Instant::now();
    front.scope.require_written_rows("a certificate")?;
    let model = &*front.scope.limited(model)?;
    to.vipr.map_or(Ok(()), |_| vipr::check_model(model))?;
    if check::contents(model, front, listener) == Verdict::Wrong {
        listener.finding("certificate: not made, because of the faults above\n");
        return Ok(Verdict::Wrong);
    }
    let claim = Claim::new(model, front)?.text();
    to.certificate.map_or(Ok(()), format::check_writable)?;
    to.vipr.map_or(Ok(()), vipr::prepare_folder)?;
    let statement = read_claim(&claim)?;
    let gaps = statement.gaps();
    let goes_on = |progress: search::Progress| {
        listener.proving(gaps.len() - progress.unfinished_gaps, gaps.len(), progress.nodes);
        // The time limit has to cover the check as well.
        let end = began.elapsed().as_secs_f64() + progress.checking_seconds;
        !cancel.is_cancelled() && settings.time_limit.is_none_or(|limit| end < limit)
    };
    let Proof { text, setbacks, nodes } = search::prove(&statement, &gaps, settings.thread_count(), goes_on)
        .map_err(|error| FileError::io("keep the proof", &std::env::temp_dir(), &error))?;
    let is_certified = check_proof(&statement, &gaps, &mut Lines::new(text.reader()))?;

    let stop = if cancel.is_cancelled() { "it was cancelled" } else { "the time ran out" };
    let mut finding = report::finding(model, &statement, &is_certified);
    finding.claim += &format!(" in {}", counted(nodes, "node"));
    let missed = report::add_setbacks(&mut finding, model, &gaps, &is_certified, &setbacks, stop);
    let verdict = finding.report(listener);
    for (values, solution) in missed.iter().take(MOST_SOLUTIONS_SHOWN) {
        let (outcome, nonzeros) = (summary::point(model, values), summary::nonzeros(model, solution));
        listener.finding(&format!("\nMissed: {outcome}\n\n{nonzeros}"));
    }
    if let Some(path) = to.certificate {
        format::replace_file(path, |out| io::copy(&mut claim.chain(text.reader()), out).map(drop))?;
    }
    let Some(folder) = to.vipr else { return Ok(verdict) };
    let certified = Vec::from_iter(gaps.iter().enumerate().filter(|gap| is_certified[gap.0]));
    let files = vipr::export(&statement, &certified, text.reader(), folder, |files| {
        listener.exporting(files, certified.len());
        !cancel.is_cancelled()
    })?;
    Ok(verdict.max(report::export(folder, files, certified.len()).report(listener)))
}

/// Checks the front's solutions, a certificate, and that it is about this model and front.
pub fn verify(
    model: &Model,
    front: &Front,
    source: impl BufRead,
    listener: &mut dyn Listener,
) -> Result<Verdict, Error> {
    front.scope.require_written_rows("a certificate")?;
    let model = &*front.scope.limited(model)?;
    if check::contents(model, front, listener) == Verdict::Wrong {
        listener.finding("certificate: not checked, because of the faults above\n");
        return Ok(Verdict::Wrong);
    }
    let (wanted, mut lines) = (read_claim(&Claim::new(model, front)?.text())?, Lines::new(source));
    let finding = Statement::read(&mut lines).map_err(|error| error.to_string()).and_then(|stated| {
        claim::difference(&stated, &wanted).map_or(Ok(()), Err)?;
        let gaps = stated.gaps();
        let is_certified = check_proof(&stated, &gaps, &mut lines).map_err(|error| error.to_string())?;
        let mut finding = report::finding(model, &stated, &is_certified);
        report::add_setbacks(&mut finding, model, &gaps, &is_certified, &[], "the proof was not finished");
        Ok(finding)
    });
    Ok(finding.unwrap_or_else(|fault| Finding::new(SUBJECT, "", vec![fault])).report(listener))
}
