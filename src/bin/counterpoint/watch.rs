//! Following a run: the progress bar, the starts, the log and checkpoints.

use std::ops::ControlFlow;
use std::time::Duration;

use counterpoint::present::text::printable;
use counterpoint::{Front, Observer, Progress, StartReport};

use crate::checkpoint::Checkpoint;
use crate::exit::say;
use crate::terminal::{StatusLine, Terminal};

pub struct Watch<'a> {
    bar: StatusLine,
    checkpoint: Option<&'a Checkpoint<'a>>,
    checkpoint_is_failing: bool,
}

impl<'a> Watch<'a> {
    pub fn new(terminal: Option<Terminal>, checkpoint: Option<&'a Checkpoint<'a>>) -> Self {
        Self { bar: StatusLine::new(terminal), checkpoint, checkpoint_is_failing: false }
    }
}

impl Observer for Watch<'_> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.bar.draw(|terminal| terminal.progress_bar(progress));
        ControlFlow::Continue(())
    }

    fn starts(&mut self, report: &StartReport) {
        report.to_string().lines().for_each(|line| self.log(&printable(line)));
    }

    fn log(&mut self, line: &str) {
        self.bar.erase();
        say(line);
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        self.checkpoint.map(|checkpoint| checkpoint.interval)
    }

    /// A checkpoint that cannot be written is no reason to throw the run away: the disk may have room again later.
    fn checkpoint(&mut self, front: &Front) -> ControlFlow<()> {
        let failure = self.checkpoint.and_then(|checkpoint| checkpoint.save(front).err());
        if !std::mem::replace(&mut self.checkpoint_is_failing, failure.is_some())
            && let Some(error) = failure
        {
            self.bar.erase();
            say(format_args!("warning: {error}; the run goes on"));
        }
        ControlFlow::Continue(())
    }
}
