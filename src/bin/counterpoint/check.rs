//! The `check` command: a saved front against its model, trusting nothing that the run says.

use std::path::Path;

use counterpoint::check::{self, Listener, Verdict};
use counterpoint::{Cancel, Settings};

use crate::cli::CheckArguments;
use crate::exit::{Exit, Failure, say};
use crate::terminal::{StatusLine, Terminal};
use crate::{input, output, settings};

/// Prints each finding at once, because the next may take long.
struct Printer {
    line: StatusLine,
    failure: Option<Failure>,
}

impl Listener for Printer {
    fn finding(&mut self, lines: &str) {
        self.line.erase();
        self.failure = self.failure.take().or(output::print(|out| out.write_all(lines.as_bytes())).err());
    }

    fn searching(&mut self, gap: usize, count: usize) {
        self.line.draw(|_| format!("Searching gap {gap} of {count}"));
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
    let mut asked = Settings::default();
    settings::set(&mut asked, "engine", arguments.engine.as_deref().unwrap_or("auto"))?;
    settings::set(&mut asked, "time-limit", arguments.time_limit.as_deref().unwrap_or("none"))?;
    if arguments.complete && arguments.engine.is_none() && !cfg!(feature = "cbc") && !check::is_by_cbc(&front) {
        say("warning: this program was built without Cbc, so the native engine checks its own front");
    }
    let search = arguments.complete.then(|| check::search_settings(&front, &asked));
    let mut printer = Printer { line: StatusLine::new(Terminal::detect(false)), failure: None };
    let exit = match check::check(&model, &front, search, &Cancel::new(), &mut printer)? {
        Verdict::Ok => Exit::Success,
        Verdict::Undecided => Exit::StoppedEarly,
        Verdict::Wrong => Exit::Failure,
    };
    printer.failure.map_or(Ok(exit), Err)
}
