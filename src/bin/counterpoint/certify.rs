//! The `certify` command: a proof that nothing lies beyond a saved front.

use std::time::Instant;

use counterpoint::Settings;
use counterpoint::certify::{self, Destinations};

use crate::check::{Printer, model_and_front};
use crate::cli::CertifyArguments;
use crate::exit::{Exit, Failure};
use crate::{output, settings, signals};

pub fn run(arguments: &CertifyArguments) -> Result<Exit, Failure> {
    let (began, mut settings) = (Instant::now(), Settings::default());
    settings::set(&mut settings, "threads", arguments.threads.as_deref().unwrap_or("0"))?;
    settings::set(&mut settings, "time-limit", arguments.time_limit.as_deref().unwrap_or("none"))?;
    if let Some(path) = &arguments.output {
        output::check_distinct(path, &Vec::from_iter(arguments.model.files().chain([&*arguments.front])))?;
    }
    let (model, front) = model_and_front(&arguments.model, &arguments.front)?;
    settings.time_limit = settings.time_limit.map(|limit| (limit - began.elapsed().as_secs_f64()).max(0.0));
    let to = Destinations { certificate: arguments.output.as_deref(), vipr: arguments.vipr.as_deref() };
    let mut printer = Printer::new();
    let verdict = certify::certify(&model, &front, &settings, to, signals::cancel_on_signal(), &mut printer)?;
    printer.exit(verdict)
}
