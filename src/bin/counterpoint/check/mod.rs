//! The `check` command: a saved front against its model, trusting nothing that the run says.

mod dominance;
mod exact;
mod front_gap;
mod gaps;
mod solutions;

use std::path::Path;

use counterpoint::{Front, Method, Settings, Status};

use crate::cli::CheckArguments;
use crate::exit::{Exit, Failure, say};
use crate::pieces::{Piece, pieces};
use crate::text::counted;
use crate::{input, output, settings, summary};

const MOST_FAULTS_SHOWN: usize = 20;

/// One part of the check.
struct Finding {
    subject: &'static str,
    /// What holds if there are no faults or doubts.
    claim: String,
    faults: Vec<String>,
    doubts: Vec<String>,
}

impl Finding {
    fn new(subject: &'static str, claim: impl Into<String>, faults: Vec<String>) -> Self {
        Self { subject, claim: claim.into(), faults, doubts: Vec::new() }
    }

    /// Prints it at once, because the next part may take long.
    fn report(self) -> Result<Exit, Failure> {
        let (exit, verdict) = match (self.faults.len(), self.doubts.len()) {
            (0, 0) => (Exit::Success, format!("ok, {}", self.claim)),
            (0, _) => (Exit::StoppedEarly, "UNDECIDED".into()),
            (faults, _) => (Exit::Failure, format!("WRONG, {}", counted(faults, "fault"))),
        };
        let lines = [self.faults, self.doubts].concat();
        output::print(|out| {
            writeln!(out, "{}: {verdict}", self.subject)?;
            lines.iter().take(MOST_FAULTS_SHOWN).try_for_each(|line| writeln!(out, "  {line}"))?;
            if lines.len() > MOST_FAULTS_SHOWN {
                writeln!(out, "  and {} more", lines.len() - MOST_FAULTS_SHOWN)
            } else {
                Ok(())
            }
        })?;
        Ok(exit)
    }
}

pub fn run(arguments: &CheckArguments) -> Result<Exit, Failure> {
    if arguments.front == Path::new("-") && arguments.model.path == Path::new("-") {
        return Err(Failure::usage("only one of the model and the front can come from standard input"));
    }
    let model = input::solvable_model(&arguments.model)?;
    let saved = input::saved_front(&arguments.front)?;
    if !saved.has_objectives_of(&model) {
        say(
            "warning: the front names other objectives or senses; give --objectives and --sense as they were for solve",
        );
    }
    let front = saved.into_unverified(&model)?;
    let search = arguments.complete.then(|| search_settings(arguments, &front)).transpose()?;
    let pieces = pieces(&model, &front);
    let mut exits = vec![
        status(&front, &pieces).report()?,
        solutions::check(&model, &pieces).report()?,
        dominance::check(&model, &pieces).report()?,
    ];
    if !exits.contains(&Exit::Failure)
        && let Some(finding) = front_gap::check(&model, &front)
    {
        exits.push(finding.report()?);
    }
    match search {
        // Gaps mean nothing between points that are wrong.
        Some(settings) if !exits.contains(&Exit::Failure) => {
            exits.push(gaps::check(&model, &front, &pieces, settings)?.report()?)
        }
        Some(_) => output::print(|out| writeln!(out, "completeness: not checked, because of the faults above"))?,
        None => output::print(|out| writeln!(out, "completeness: not checked without --complete"))?,
    }
    Ok([Exit::Failure, Exit::StoppedEarly].into_iter().find(|exit| exits.contains(exit)).unwrap_or(Exit::Success))
}

fn search_settings(arguments: &CheckArguments, front: &Front) -> Result<Settings, Failure> {
    let found_by_cbc = 2 * front.statistics.cbc_subproblems > front.statistics.subproblems;
    let engine = match &arguments.engine {
        Some(engine) => engine,
        None if found_by_cbc => "native",
        None if cfg!(feature = "cbc") => "cbc",
        None => {
            say("warning: this program was built without Cbc, so the native engine checks its own front");
            "native"
        }
    };
    let mut settings = Settings::default();
    settings.method = Method::Single;
    settings::set(&mut settings, "engine", engine)?;
    settings::set(&mut settings, "time-limit", arguments.time_limit.as_deref().unwrap_or("none"))?;
    Ok(settings)
}

/// Whether the status agrees with what the file holds.
fn status(front: &Front, pieces: &[Piece]) -> Finding {
    let (name, complete) = (front.status.name(), front.status == Status::Complete);
    let contradictions = [
        (summary::is_whole(front) && pieces.is_empty(), "there is no outcome"),
        (summary::is_whole(front) && !pieces.iter().all(|piece| piece.proven()), "not everything is proven"),
        (complete && !front.open_regions.is_empty(), "regions are open"),
        (front.status == Status::Infeasible && !pieces.is_empty(), "there are outcomes"),
    ];
    let faults =
        contradictions.iter().filter(|item| item.0).map(|item| format!("the status is {name}, but {}", item.1));
    Finding::new("status", format!("{name} with {}", summary::contents(front)), faults.collect())
}
