//! A front of two objectives, in characters.

use counterpoint::present::pieces::{Piece, knee};
use counterpoint::present::summary;
use counterpoint::present::text::rounded;
use counterpoint::present::view::band::Band;
use counterpoint::{Front, Model};

use super::{Terminal, width};

const PLOT_HEIGHT: usize = 12;
const PLOT_WIDTH: usize = 56;

/// In rising order of priority, for a cell that several share.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Mark {
    Blank,
    Band,
    Segment,
    Outcome,
    Supported,
    Knee,
}

impl Terminal {
    pub(super) fn mark(self, mark: Mark) -> String {
        match mark {
            Mark::Blank => " ".into(),
            Mark::Band => self.paint(33, self.glyph("░", ":")),
            Mark::Segment => self.paint(36, self.glyph("·", ".")),
            Mark::Outcome => self.paint(36, self.glyph("○", "o")),
            Mark::Supported => self.paint(36, self.glyph("●", "*")),
            Mark::Knee => self.paint(33, self.glyph("◆", "K")),
        }
    }

    pub(super) fn plot(self, model: &Model, front: &Front, pieces: &[Piece]) -> Vec<String> {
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
