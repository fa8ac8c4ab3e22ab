//! The `solve` command.

use counterpoint::present::summary;
use counterpoint::present::view::Scenario;
use counterpoint::{Run, Status, diagnose};

use crate::checkpoint::Checkpoint;
use crate::cli::{Format, SolveArguments};
use crate::exit::{Exit, Failure, say};
use crate::pick::Pick;
use crate::terminal::Terminal;
use crate::watch::Watch;
use crate::{input, output, settings, signals};

pub fn run(arguments: &SolveArguments) -> Result<Exit, Failure> {
    let mut settings = settings::from_flags(arguments)?;
    let model = input::solvable_model(&arguments.model)?;
    if let Some(choice) = &arguments.method.primary {
        settings.primary_objective = input::objective_named(&model, choice, "--primary")?;
    }
    settings::warn_of_idle_flags(arguments, &settings, &model);
    let pick = arguments.pick.as_deref().map(|text| Pick::new(&model, text)).transpose()?;
    let starts = input::starts(&arguments.search.start, &model)?;
    let (path, interval) = (arguments.limits.checkpoint.as_deref(), arguments.limits.checkpoint_interval);
    let checkpoint = path.map(|path| Checkpoint::open(&model, path, interval)).transpose()?;
    output::check_destinations(&arguments.output, &model, &arguments.model.path, path)?;

    let terminal = Terminal::detect(arguments.output.quiet);
    let mut watch = Watch::new(terminal.filter(|_| !settings.verbose), checkpoint.as_ref());
    let cancel = signals::cancel_on_signal();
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
    // A table states its status. Other formats get a note when the front is not all there is.
    let is_table = plan.is_none() && arguments.output.format.is_none_or(|format| format == Format::Table);
    if terminal.is_none() && !summary::is_whole(&front) && (!is_table || Exit::from(front.status) != Exit::Success) {
        say(summary::status(&front));
    }
    if let Some(diagnosis) = diagnose(&model, &front, &settings, cancel) {
        say(diagnosis.explain(&model));
    }
    let picked = picked.map(drop).map_err(|cause| Failure::failed(format!("{cause}; the front is on standard output")));
    let failures = [saved.map_err(Failure::failed), delivered, picked].into_iter().filter_map(Result::err);
    Ok(failures.fold(front.status.into(), |_, failure| failure.report()))
}
