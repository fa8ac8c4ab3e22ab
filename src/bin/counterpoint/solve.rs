//! The `solve` command.

use counterpoint::{Run, Status};

use crate::checkpoint::Checkpoint;
use crate::cli::{Format, SolveArguments};
use crate::exit::{Exit, Failure, say};
use crate::view::terminal::Terminal;
use crate::watch::Watch;
use crate::{input, output, settings, signals, summary};

pub fn run(arguments: &SolveArguments) -> Result<Exit, Failure> {
    let mut settings = settings::from_flags(arguments)?;
    let model = input::solvable_model(&arguments.model)?;
    if let Some(choice) = &arguments.method.primary {
        settings.primary_objective = input::objective_named(&model, choice, "--primary")?;
    }
    settings::warn_of_idle_flags(arguments, &settings, &model);
    let starts = input::starts(&arguments.search.start, &model)?;
    let (path, interval) = (arguments.limits.checkpoint.as_deref(), arguments.limits.checkpoint_interval);
    let checkpoint = path.map(|path| Checkpoint::open(&model, path, interval)).transpose()?;
    output::check_destinations(&arguments.output, &model, &arguments.model.path, path)?;

    let terminal = Terminal::detect(arguments.output.quiet);
    let mut watch = Watch::new(terminal.filter(|_| !settings.verbose), checkpoint.as_ref());
    let mut run = Run::new(&model, &settings).cancel(signals::cancel_on_signal()).starts(&starts);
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
    let delivered = output::deliver(&arguments.output, &model, &front);
    // A table states its status. Other formats get a note when the front is not all there is.
    let is_table = arguments.output.format.is_none_or(|format| format == Format::Table);
    if terminal.is_none() && !summary::is_whole(&front) && (!is_table || Exit::from(front.status) != Exit::Success) {
        say(summary::status(&front));
    }
    let failures = [saved.map_err(Failure::failed), delivered].into_iter().filter_map(Result::err);
    Ok(failures.fold(front.status.into(), |_, failure| failure.report()))
}
