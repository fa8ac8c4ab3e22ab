//! Verifies a front against its model, independently of the run. For the program and C, and not part of the API.

mod exact;
mod faces;
mod facets;
mod front_gap;
mod gaps;
mod general;
pub(crate) mod margins;
mod planar;
mod solutions;

use crate::engine::changed_numbers;
use crate::front::{Cancel, Front, Status};
use crate::model::{Engine, Error, Method, Model, Settings};
use crate::present::pieces::{Piece, pieces};
use crate::present::summary;
use crate::present::text::counted;

const MOST_FAULTS_SHOWN: usize = 20;

/// From best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Ok,
    Undecided,
    Wrong,
}

/// Follows a check.
pub trait Listener {
    /// Takes the complete lines of one part of the check.
    fn finding(&mut self, lines: &str);

    fn searching(&mut self, _gap: usize, _count: usize) {}

    /// Follows the search for a certificate.
    fn proving(&mut self, _finished_gaps: usize, _gaps: usize, _nodes: usize) {}

    fn exporting(&mut self, _written: usize, _files: usize) {}
}

impl Listener for String {
    fn finding(&mut self, lines: &str) {
        self.push_str(lines);
    }
}

/// One part of the check.
pub(crate) struct Finding {
    subject: &'static str,
    /// What holds if there are no faults or doubts.
    pub claim: String,
    pub faults: Vec<String>,
    pub doubts: Vec<String>,
    /// These do not change the verdict.
    pub notes: Vec<String>,
}

impl Finding {
    pub fn new(subject: &'static str, claim: impl Into<String>, faults: Vec<String>) -> Self {
        Self { subject, claim: claim.into(), faults, doubts: Vec::new(), notes: Vec::new() }
    }

    pub fn report(self, listener: &mut dyn Listener) -> Verdict {
        let (verdict, words) = match (self.faults.len(), self.doubts.len()) {
            (0, 0) => (Verdict::Ok, format!("ok, {}", self.claim)),
            (0, _) => (Verdict::Undecided, "UNDECIDED".into()),
            (faults, _) => (Verdict::Wrong, format!("WRONG, {}", counted(faults, "fault"))),
        };
        let lines = [self.faults, self.doubts].concat();
        let more = (lines.len() > MOST_FAULTS_SHOWN).then(|| format!("and {} more", lines.len() - MOST_FAULTS_SHOWN));
        let shown: String = lines
            .iter()
            .take(MOST_FAULTS_SHOWN)
            .chain(&more)
            .chain(&self.notes)
            .map(|line| format!("  {line}\n"))
            .collect();
        listener.finding(&format!("{}: {words}\n{shown}", self.subject));
        verdict
    }
}

/// Checks what the front holds, and not what it leaves out.
pub fn contents(model: &Model, front: &Front, listener: &mut dyn Listener) -> Verdict {
    contents_of(model, front, &pieces(model, front), listener)
}

fn contents_of(model: &Model, front: &Front, pieces: &[Piece], listener: &mut dyn Listener) -> Verdict {
    if front.scope.has_lazy_rows {
        listener.finding("warning: the front was found with lazy rows, and only the written ones are checked\n");
    }
    if let Some(warning) = changed_numbers(model) {
        listener.finding(&format!("warning: in a solve, {warning}\n"));
    }
    let mut verdict = status(front, pieces).report(listener);
    verdict = verdict.max(solutions::check(model, pieces).report(listener));
    let dominance = if model.objectives().len() <= 2 { planar::dominance } else { general::dominance };
    verdict = verdict.max(dominance(model, pieces).report(listener));
    if !front.faces.is_empty() {
        verdict = verdict.max(faces::shapes(model, front, pieces).report(listener));
    }
    verdict
}

/// With `search`, each gap is searched too, under those settings.
pub fn check(
    model: &Model,
    front: &Front,
    search: Option<Settings>,
    cancel: &Cancel,
    listener: &mut dyn Listener,
) -> Result<Verdict, Error> {
    search.as_ref().map_or(Ok(()), |_| front.scope.require_written_rows("a check of completeness"))?;
    let model = &*front.scope.limited(model)?;
    let pieces = pieces(model, front);
    let mut verdict = contents_of(model, front, &pieces, listener);
    let (is_planar, has_faces) = (model.objectives().len() <= 2, !front.faces.is_empty());
    let mut stated_gap = front_gap::stated(front).filter(|_| verdict != Verdict::Wrong);
    if let Some(stated) = stated_gap.take_if(|_| is_planar) {
        verdict = verdict.max(front_gap::by_regions(model, front, stated).report(listener));
    } else if stated_gap.is_some() && search.is_none() {
        listener.finding("front gap: not checked without --complete\n");
    }
    match search {
        // Gaps mean nothing between points that are wrong.
        Some(settings) if verdict != Verdict::Wrong => {
            let mut how = gaps::GapSearch { settings, cancel, listener };
            if let Some(stated) = stated_gap {
                let finding = match has_faces {
                    true => faces::search_beyond(model, front, &pieces, stated, &mut how)?,
                    false => front_gap::by_search(model, &pieces, stated, &mut how)?,
                };
                verdict = verdict.max(finding.report(how.listener));
            }
            let check = if has_faces { faces::check } else { gaps::check };
            verdict = verdict.max(check(model, front, &pieces, &mut how)?.report(how.listener));
        }
        Some(_) => listener.finding("completeness: not checked, because of the faults above\n"),
        None => listener.finding("completeness: not checked without --complete\n"),
    }
    Ok(verdict)
}

pub fn is_by_cbc(front: &Front) -> bool {
    2 * front.statistics.cbc_subproblems > front.statistics.subproblems
}

/// Takes the time limit and the engine from `asked`. `Auto` becomes the engine that did not find the front.
pub fn search_settings(front: &Front, asked: &Settings) -> Settings {
    let engine = match asked.engine {
        Engine::Auto if cfg!(feature = "cbc") && !is_by_cbc(front) => Engine::Cbc,
        Engine::Auto => Engine::Native,
        engine => engine,
    };
    Settings { method: Method::Single, engine, time_limit: asked.time_limit, ..Settings::default() }
}

/// Whether the status agrees with what the file holds.
fn status(front: &Front, pieces: &[Piece]) -> Finding {
    let (name, complete) = (front.status.name(), front.status == Status::Complete);
    let contradictions = [
        (summary::is_complete(front) && pieces.is_empty(), "there is no outcome"),
        (summary::is_complete(front) && !pieces.iter().all(|piece| piece.proven()), "not everything is proven"),
        (complete && !front.open_regions.is_empty(), "regions are open"),
        (front.status == Status::Infeasible && !pieces.is_empty(), "there are outcomes"),
    ];
    let faults =
        contradictions.iter().filter(|item| item.0).map(|item| format!("the status is {name}, but {}", item.1));
    Finding::new(
        "status",
        format!("{name}{} with {}", summary::within(front), summary::contents(front)),
        faults.collect(),
    )
}
