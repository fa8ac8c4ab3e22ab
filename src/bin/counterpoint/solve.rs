//! The `solve` command.

use std::mem::ManuallyDrop;

use counterpoint::present::summary;
use counterpoint::present::text::printable;
use counterpoint::present::view::Scenario;
use counterpoint::{Run, Status, diagnose};

use crate::checkpoint::Checkpoint;
use crate::cli::{Format, SolveArguments};
use crate::exit::{Exit, Failure, say};
use crate::limits::Limits;
use crate::pick::Pick;
use crate::terminal::Terminal;
use crate::watch::Watch;
use crate::{duals, input, output, settings, signals};

pub fn run(arguments: &SolveArguments) -> Result<Exit, Failure> {
    let mut settings = settings::from_flags(arguments)?;
    input::wait_for(&arguments.model);
    let (limits, files) = (Limits::new(&settings), &arguments.output);
    // After an early stop, a script goes on to read the files that it asked for. Old ones must not pass for this run's.
    let has_files = files.output.is_some() || files.plot.is_some() || files.report.is_some();
    let stopped = if has_files { Exit::Failure } else { Exit::StoppedEarly };
    // Freeing a large model takes a second, and the process is about to end.
    let model = ManuallyDrop::new(limits.watch("the model", stopped, || input::solvable_model(&arguments.model))?);
    if let Some(choice) = &arguments.method.primary {
        settings.primary_objective = input::objective_named(&model, choice, "--primary")?;
    }
    settings::warn_of_idle_flags(arguments, &settings, &model);
    let pick = arguments.pick.as_deref().map(|text| Pick::new(&model, text)).transpose()?;
    let starts =
        limits.watch("the model and the starts", stopped, || input::starts(&arguments.search.start, &model))?;
    let (path, interval) = (arguments.limits.checkpoint.as_deref(), arguments.limits.checkpoint_interval);
    let open = || path.map(|path| Checkpoint::open(&model, path, interval)).transpose();
    let checkpoint = limits.watch("the model and the checkpoint", stopped, open)?;
    let conflict = arguments.conflict.as_deref();
    let (inputs, saved_too) = (Vec::from_iter(arguments.model.files()), [path, conflict, arguments.duals.as_deref()]);
    output::check_destinations(&arguments.output, &model, &inputs, saved_too)?;

    let terminal = Terminal::detect(arguments.output.quiet);
    let mut watch = Watch::new(terminal.filter(|_| !settings.verbose), checkpoint.as_ref());
    let cancel = signals::cancel_on_signal();
    limits.charge(&mut settings);
    let mut run = Run::new(&model, &settings).cancel(cancel).starts(&starts);
    if terminal.is_some() || checkpoint.is_some() || settings.verbose || settings.statistics || !starts.is_empty() {
        run = run.observer(&mut watch);
    }
    if let Some(earlier) = checkpoint.as_ref().and_then(|checkpoint| checkpoint.earlier.as_ref()) {
        if terminal.is_some() {
            say(format_args!("Resuming with {}.", summary::contents(earlier)));
        }
        run = run.resume(earlier);
    }
    let result = run.solve();
    drop(watch);
    let mut front = result?;
    if front.status == Status::Infeasible && settings.cutoff.is_some() {
        front.message.get_or_insert_with(|| "or nothing is better than the cutoff".into());
    }

    let saved = checkpoint.map_or(Ok(()), |checkpoint| checkpoint.save(&front));
    // Where there is no such plan, the front is printed instead, so that the solve is not lost.
    let has_no_front = Exit::from(front.status) == Exit::NoFront;
    let picked = pick.filter(|_| !has_no_front).map(|pick| pick.plan(&model, &front)).transpose();
    let plan = picked.as_ref().ok().and_then(Option::as_ref);
    let delivered = output::deliver(&arguments.output, &[Scenario { name: "", model: &model, front: &front }], plan);
    let priced = plan.zip(arguments.duals.as_ref()).map_or(Ok(()), |(plan, to)| duals::save(&model, plan, to, cancel));
    // A table states its status. Other formats get a note when the front is not all there is.
    let is_table = plan.is_none() && arguments.output.format.is_none_or(|format| format == Format::Table);
    if terminal.is_none() && !summary::is_complete(&front) && (!is_table || Exit::from(front.status) != Exit::Success) {
        say(summary::status(&front));
    } else if let Some(warning) = front.message.as_ref().filter(|_| terminal.is_none() && !is_table) {
        say(format_args!("warning: {}", printable(warning)));
    }
    let diagnosis = diagnose(&model, &front, &settings, cancel);
    let explained = diagnosis.map_or(Ok(()), |diagnosis| output::explain(&diagnosis, &model, conflict));
    let picked = picked.map(drop).map_err(|cause| Failure::failed(format!("{cause}; the front is on standard output")));
    let failures =
        [saved.map_err(Failure::failed), delivered, priced, explained, picked].into_iter().filter_map(Result::err);
    Ok(failures.fold(front.status.into(), |_, failure| failure.report()))
}
