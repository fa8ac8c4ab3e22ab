//! Writing a front: to standard output, and to the files asked for.

pub mod csv;
mod overlay;
mod table;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use counterpoint::present::pick::Plan;
use counterpoint::present::view::{Scenario, report, svg};
use counterpoint::{Diagnosis, Model, format};

use crate::cli::{Format, OutputArguments};
use crate::exit::{Failure, say};
use crate::pick;
use crate::terminal::Terminal;

/// Writes to standard output. A reader that has gone away has had all that it wanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::failed(format!("standard output: cannot write: {error}")))
        }
        _ => Ok(()),
    }
}

/// The same for every spelling of a path, whether or not its file exists yet.
fn identity(path: &Path) -> PathBuf {
    let through_folder =
        || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(through_folder).unwrap_or(path.into())
}

/// Refuses, before any work is done, files that could not be written or that would overwrite another of this run.
pub fn check_destinations(
    arguments: &OutputArguments,
    model: &Model,
    inputs: &[&Path],
    [checkpoint, conflict, duals]: [Option<&Path>; 3],
) -> Result<(), Failure> {
    if model.objectives().len() < 2 && (arguments.plot.is_some() || arguments.report.is_some()) {
        return Err(Failure::usage("--plot and --report need two objectives or more, and there is one"));
    }
    let mut taken = inputs.to_vec();
    let files = [
        (arguments.output.as_deref(), &["json", "csv", "txt"][..]),
        (arguments.plot.as_deref(), &["svg"]),
        (arguments.report.as_deref(), &["html", "htm"]),
        (checkpoint, &["json"]),
        (conflict, &["txt"]),
        (duals, &["csv"]),
    ];
    for (path, extensions) in files.into_iter().filter_map(|(path, extensions)| Some((path?, extensions))) {
        check_distinct(path, &taken)?;
        format::check_extension(path, extensions).map_err(|error| {
            Failure::usage(format!(
                "{error}\n--output writes JSON, CSV or a table, --plot SVG, --report HTML, --duals CSV, and --conflict text."
            ))
        })?;
        format::check_writable(path)?;
        taken.push(path);
    }
    Ok(())
}

/// Says why there is no front, and saves all of that to `file`.
pub fn explain(diagnosis: &Diagnosis, model: &Model, file: Option<&Path>) -> Result<(), Failure> {
    say(diagnosis.explain(model));
    if diagnosis.is_long() && file.is_none() {
        say("--conflict FILE saves the whole list.");
    }
    let save = |path| format::replace_file(path, |out| writeln!(out, "{}", diagnosis.explain_in_full(model)));
    file.map_or(Ok(()), save).map_err(Failure::failed)
}

/// Tries every destination, whichever of them fail. Files come first, because standard output may block.
/// That gets `plan` in place of the front, if there is one and no file has failed.
pub fn deliver(arguments: &OutputArguments, scenarios: &[Scenario], mut plan: Option<&Plan>) -> Result<(), Failure> {
    let (Scenario { model, front, .. }, is_overlay) = (scenarios[0], scenarios.len() > 1);
    let write = |format, may_abridge, out: &mut dyn Write| match format {
        Format::Table if is_overlay => overlay::write_table(scenarios, arguments.solutions, out),
        Format::Csv if is_overlay => overlay::write_csv(scenarios, arguments.solutions, out),
        Format::Table => table::write(model, front, arguments.solutions, may_abridge, out),
        Format::Csv => csv::write(model, front, arguments.solutions, out),
        Format::Json => format::write_front(model, front, out),
    };
    let mut failures = Vec::new();
    let mut shown = arguments.format.unwrap_or(Format::Table);
    if let Some(path) = &arguments.output
        && let Err(error) = format::replace_file(path, |out| write(arguments.format_of(path), false, out))
    {
        // A table would lose what the file was to hold.
        (shown, plan) = (arguments.format.unwrap_or(arguments.format_of(path)), None);
        failures.push(Failure::failed(format!("{error}; the front is on standard output")));
    }
    let plotted = arguments.plot.as_ref().map(|path| format::replace_file(path, |out| svg::write(scenarios, out)));
    let reported =
        arguments.report.as_ref().map(|path| format::replace_file(path, |out| report::write(scenarios, out)));
    failures.extend([plotted, reported].into_iter().flatten().filter_map(Result::err).map(Failure::failed));
    let may_abridge =
        failures.is_empty() && arguments.format.is_none() && !arguments.solutions && io::stdout().is_terminal();
    let printed = print(|out| match plan {
        Some(plan) => pick::write(model, plan, shown, out),
        None => write(shown, may_abridge, out),
    });
    failures.extend(printed.err());
    if let Some(terminal) = Terminal::detect(arguments.quiet || is_overlay) {
        say(terminal.summary(model, front, shown == Format::Table && plan.is_none()));
    }
    let last = failures.pop();
    failures.into_iter().for_each(|failure| _ = failure.report());
    last.map_or(Ok(()), Err)
}

/// Refuses a file to write that is one of the run's others.
pub fn check_distinct(path: &Path, others: &[&Path]) -> Result<(), Failure> {
    if path == Path::new("-") {
        Err(Failure::usage("'-' is no file to save to; --format says what goes to standard output"))
    } else if others.iter().any(|other| identity(other) == identity(path)) {
        Err(Failure::usage(format!("{}: writing there would overwrite another file of this run", path.display())))
    } else {
        Ok(())
    }
}
