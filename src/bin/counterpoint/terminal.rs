//! What a person at a terminal sees on standard error: the progress bar, and a summary with a small plot or the payoff table.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use counterpoint::{Front, Model, Progress};

use counterpoint::present::pieces::{Piece, knee, pieces};
use counterpoint::present::text::{counted, percent, rounded};
use counterpoint::present::view::band::Band;
use counterpoint::present::{payoff, summary};

const PLOT_HEIGHT: usize = 12;
const PLOT_WIDTH: usize = 56;

/// In rising order of who wins a cell that several share.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Mark {
    Blank,
    Band,
    Segment,
    Outcome,
    Supported,
    Knee,
}

#[derive(Clone, Copy)]
pub struct Terminal {
    colour: bool,
    unicode: bool,
}

/// A line that is drawn over itself while work goes on, and erased after.
pub struct StatusLine {
    terminal: Option<Terminal>,
    last_drawn: Instant,
    is_shown: bool,
}

impl StatusLine {
    /// Also the wait before the first drawing, so that quick work shows nothing.
    const INTERVAL: Duration = Duration::from_millis(100);
    const ERASE: &str = "\r\x1b[K";

    pub fn new(terminal: Option<Terminal>) -> Self {
        Self { terminal, last_drawn: Instant::now(), is_shown: false }
    }

    pub fn draw(&mut self, text: impl FnOnce(Terminal) -> String) {
        if let Some(terminal) = self.terminal.filter(|_| self.last_drawn.elapsed() >= Self::INTERVAL) {
            let _ = io::stderr().write_all(format!("{}{}", Self::ERASE, text(terminal)).as_bytes());
            (self.last_drawn, self.is_shown) = (Instant::now(), true);
        }
    }

    pub fn erase(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = io::stderr().write_all(Self::ERASE.as_bytes());
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        self.erase();
    }
}

/// Whether another program reads standard output, and may be drawing on the same terminal.
fn output_is_piped() -> bool {
    #[cfg(unix)]
    return std::fs::metadata("/dev/stdout").is_ok_and(|out| std::os::unix::fs::FileTypeExt::is_fifo(&out.file_type()));
    #[cfg(not(unix))]
    false
}

fn width() -> usize {
    #[cfg(unix)]
    {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request writes one `winsize` through the pointer, and nothing else.
        if unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &raw mut size) } == 0 && size.ws_col > 0 {
            return size.ws_col.into();
        }
    }
    80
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
            || output_is_piped()
            || variable("TERM").is_some_and(|term| term == "dumb")
        {
            return None;
        }
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        Some(Self { colour: variable("NO_COLOR").is_none(), unicode: locale.to_ascii_lowercase().contains("utf") })
    }

    fn glyph(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.unicode { unicode } else { ascii }
    }

    fn paint(self, colour: u8, text: &str) -> String {
        if self.colour { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.into() }
    }

    fn mark(self, mark: Mark) -> String {
        match mark {
            Mark::Blank => " ".into(),
            Mark::Band => self.paint(33, self.glyph("░", ":")),
            Mark::Segment => self.paint(36, self.glyph("·", ".")),
            Mark::Outcome => self.paint(36, self.glyph("○", "o")),
            Mark::Supported => self.paint(36, self.glyph("●", "*")),
            Mark::Knee => self.paint(33, self.glyph("◆", "K")),
        }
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

    fn plot(self, model: &Model, front: &Front, pieces: &[Piece]) -> Vec<String> {
        let band = Band::new(model, front, pieces);
        let [across, up] = band.axes(pieces);
        let [left, right, bottom, top] =
            [across.low, across.high, up.low, up.high].map(|value| rounded(value, 7).to_string());
        let margin = top.len().max(bottom.len());
        let columns = width().saturating_sub(margin + 3).clamp(8, PLOT_WIDTH);
        let mut grid = vec![vec![Mark::Blank; columns]; PLOT_HEIGHT];
        let mut put = |x: f64, y: f64, mark: Mark| {
            let row = ((1.0 - up.share(y)) * (PLOT_HEIGHT - 1) as f64).round() as usize;
            let cell = &mut grid[row][(across.share(x) * (columns - 1) as f64).round() as usize];
            *cell = if mark > *cell { mark } else { *cell };
        };
        for x in (0..columns).map(|column| across.value(column as f64 / (columns - 1) as f64)) {
            let Some([bound, attained]) = band.at(x).map(|sides| sides.map(|y| up.share(y))) else { continue };
            for along in (0..=PLOT_HEIGHT).map(|step| step as f64 / PLOT_HEIGHT as f64).filter(|_| bound != attained) {
                put(x, up.value(bound + along * (attained - bound)), Mark::Band);
            }
        }
        for &piece in pieces {
            let (from, to) = (piece.first().values, piece.last().values);
            match piece {
                Piece::Point(outcome) => {
                    put(from[0], from[1], if outcome.supported { Mark::Supported } else { Mark::Outcome })
                }
                Piece::Segment(_) => (0..=columns).map(|step| step as f64 / columns as f64).for_each(|along| {
                    put(from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1]), Mark::Segment);
                }),
            }
        }
        if let Some((_, end)) = knee(model, pieces) {
            put(end.values[0], end.values[1], Mark::Knee);
        }

        let headings = summary::headings(model);
        let mut lines = vec![headings[1].clone()];
        for (row, marks) in grid.iter().enumerate() {
            let label = if row == 0 {
                &top
            } else if row == PLOT_HEIGHT - 1 {
                &bottom
            } else {
                ""
            };
            let cells: String = marks.iter().map(|&mark| self.mark(mark)).collect();
            lines.push(format!("{label:>margin$} {}{}", self.glyph("│", "|"), cells.trim_end()));
        }
        lines.push(format!("{:margin$} {}{}", "", self.glyph("└", "+"), self.glyph("─", "-").repeat(columns)));
        let between = columns.saturating_sub(left.len() + right.len() + 2);
        lines.push(format!("{:margin$}  {left} {:^between$} {right}", "", headings[0]));
        if grid.iter().flatten().any(|&mark| mark == Mark::Band) {
            lines.push(format!("{:margin$}  {} is where better plans may lie", "", self.mark(Mark::Band)));
        }
        lines
    }
}
