//! The `check` command: a saved front against its model, trusting nothing that the run says.

use std::path::Path;

use counterpoint::check::{self, Listener, Verdict};
use counterpoint::{Cancel, Front, Model, Settings, certify, format};

use crate::cli::{CheckArguments, ModelArguments};
use crate::exit::{Exit, Failure, say};
use crate::terminal::{StatusLine, Terminal};
use crate::{input, output, settings};

/// Prints each finding at once, because the next may take long.
pub struct Printer {
    line: StatusLine,
    failure: Option<Failure>,
}

impl Printer {
    pub fn new() -> Self {
        Self { line: StatusLine::new(Terminal::detect(false)), failure: None }
    }

    pub fn exit(self, verdict: Verdict) -> Result<Exit, Failure> {
        let exit = match verdict {
            Verdict::Ok => Exit::Success,
            Verdict::Undecided => Exit::StoppedEarly,
            Verdict::Wrong => Exit::Failure,
        };
        self.failure.map_or(Ok(exit), Err)
    }
}

impl Listener for Printer {
    fn finding(&mut self, lines: &str) {
        self.line.erase();
        self.failure = self.failure.take().or(output::print(|out| out.write_all(lines.as_bytes())).err());
    }

    fn searching(&mut self, gap: usize, count: usize) {
        self.line.draw(|_| format!("Searching gap {gap} of {count}"));
    }

    fn proving(&mut self, finished_gaps: usize, gaps: usize, nodes: usize) {
        self.line.draw(|_| format!("Proving: {finished_gaps} of {gaps} gaps done, {nodes} nodes"));
    }

    fn exporting(&mut self, written: usize, files: usize) {
        self.line.draw(|_| format!("Exporting: {written} of {files} files"));
    }
}

/// The front is as the file has it: nothing in it has been verified.
pub fn model_and_front(model: &ModelArguments, front: &Path) -> Result<(Model, Front), Failure> {
    if front == Path::new("-") && model.path == Path::new("-") {
        return Err(Failure::usage("only one of the model and the front can come from standard input"));
    }
    let model = input::solvable_model(model)?;
    let saved = input::saved_front(front)?;
    if !saved.has_objectives_of(&model) {
        say(
            "warning: the front names other objectives or senses; give --objectives and --sense as they were for solve",
        );
    }
    let front = saved.into_unverified(&model)?;
    Ok((model, front))
}

pub fn run(arguments: &CheckArguments) -> Result<Exit, Failure> {
    let ((model, front), mut printer) = (model_and_front(&arguments.model, &arguments.front)?, Printer::new());
    if let Some(path) = &arguments.certificate {
        let verdict = certify::verify(&model, &front, format::open_stream(path)?, &mut printer)?;
        return printer.exit(verdict);
    }
    let mut asked = Settings::default();
    settings::set(&mut asked, "engine", arguments.engine.as_deref().unwrap_or("auto"))?;
    settings::set(&mut asked, "time-limit", arguments.time_limit.as_deref().unwrap_or("none"))?;
    if arguments.complete && arguments.engine.is_none() && !cfg!(feature = "cbc") && !check::is_by_cbc(&front) {
        say("warning: this program was built without Cbc, so the native engine checks its own front");
    }
    let search = arguments.complete.then(|| check::search_settings(&front, &asked));
    let verdict = check::check(&model, &front, search, &Cancel::new(), &mut printer)?;
    printer.exit(verdict)
}
