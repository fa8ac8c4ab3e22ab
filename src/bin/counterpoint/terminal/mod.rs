//! What a person at a terminal sees on standard error: the progress bar, and a summary of the front.

mod plot;
mod status_line;

use std::io::{self, IsTerminal};

use counterpoint::present::pieces::{knee, pieces};
use counterpoint::present::text::{counted, percent, rounded};
use counterpoint::present::{payoff, summary};
use counterpoint::system::terminal;
use counterpoint::{Front, Model, Progress};

use plot::Mark;
pub use status_line::StatusLine;

#[derive(Clone, Copy)]
pub struct Terminal {
    colour: bool,
    unicode: bool,
}

fn width() -> usize {
    terminal::width().unwrap_or(80)
}

fn duration(seconds: f64) -> String {
    match seconds as u64 {
        0 => format!("{} ms", rounded(seconds * 1000.0, 3)),
        1..60 => format!("{seconds:.1} s"),
        whole => format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60),
    }
}

impl Terminal {
    /// The terminal on standard error, if there is one and it is ours to draw on.
    pub fn detect(quiet: bool) -> Option<Self> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        if quiet
            || !io::stderr().is_terminal()
            || terminal::output_is_piped()
            || variable("TERM").is_some_and(|term| term == "dumb")
            || !terminal::enable_escape_codes()
        {
            return None;
        }
        Some(Self { colour: variable("NO_COLOR").is_none(), unicode: terminal::has_unicode() })
    }

    fn glyph(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.unicode { unicode } else { ascii }
    }

    fn paint(self, colour: u8, text: &str) -> String {
        if self.colour { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.into() }
    }

    /// One line, shorter than the terminal is wide.
    pub fn progress_bar(self, progress: &Progress) -> String {
        let closed = progress.closed.clamp(0.0, 1.0);
        let (found, time) = (counted(progress.outcomes, "outcome"), duration(progress.statistics.seconds));
        // Nothing closes until both ends of the front are proven, and the nodes show that work goes on.
        let nodes = counted(progress.statistics.nodes as usize, "node");
        let gap = progress.front_gap.map_or(String::new(), |gap| format!(", front gap {}", percent(gap)));
        let mut text = format!(" {:3}% closed, {found}{gap}, {time}, {nodes}", (100.0 * closed) as u32);
        let room = width() - 1;
        text.truncate(room);
        let length = (room - text.len()).min(30);
        let filled = (closed * length as f64) as usize;
        self.paint(36, &self.glyph("█", "#").repeat(filled)) + &self.glyph("░", "-").repeat(length - filled) + &text
    }

    /// `after_table` says that a table, which ends with the status, was just printed.
    pub fn summary(self, model: &Model, front: &Front, after_table: bool) -> String {
        let pieces = pieces(model, front);
        let mut lines = Vec::new();
        if !(after_table && io::stdout().is_terminal()) {
            lines.push(summary::status(front));
            lines.extend(summary::guarantee(front));
        }
        let count = model.objectives().len();
        if count >= 2 && pieces.iter().flat_map(|piece| piece.ends()).nth(1).is_some() {
            let overview = if count == 2 { self.plot(model, front, &pieces) } else { payoff::table(model, &pieces) };
            lines.extend([vec![String::new()], overview, vec![String::new()]].concat());
        }
        if let Some((index, end)) = knee(model, &pieces) {
            lines.push(format!(
                "{} The knee is #{}: {}.",
                self.mark(Mark::Knee),
                index + 1,
                summary::point(model, end.values)
            ));
        }
        let (time, nodes) = (duration(front.statistics.seconds), counted(front.statistics.nodes as usize, "node"));
        lines.push(format!("The search took {time} and {nodes}."));
        lines.join("\n")
    }
}
