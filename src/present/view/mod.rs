//! Pictures of a front with two objectives: as SVG, and as a page to explore.

pub mod band;
pub mod report;
pub mod svg;

use crate::present::pieces::Piece;
use crate::present::text::printable;

/// The values that an axis shows.
#[derive(Clone, Copy)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
}

impl Axis {
    /// Just holds objective `index` of every piece, and is never empty.
    fn around(pieces: &[Piece], index: usize) -> Self {
        let values = || pieces.iter().flat_map(|piece| piece.ends()).map(|end| end.values[index]);
        let (low, high) = (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(1.0));
        let room = if low < high { 0.0 } else { (low.abs() / 100.0).max(1.0) };
        Self { low: low - room, high: high + room }
    }

    /// With a margin of this share of its length at each end.
    fn widened(self, share: f64) -> Self {
        let margin = share * self.high - share * self.low;
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// How far along `value` lies, from 0 to 1.
    pub fn share(self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }
    }

    /// The inverse of [`Axis::share`].
    pub fn value(self, share: f64) -> f64 {
        self.low + share * (self.high - self.low)
    }

    /// About five round values.
    fn ticks(self) -> impl Iterator<Item = f64> {
        let rough = (self.high - self.low) / 7.0;
        let power = rough.log10().floor().clamp(-400.0, 400.0) as i32;
        // Going through text gives the double nearest to the round number.
        let round = move |multiple: f64| format!("{multiple}e{power}").parse().unwrap_or(f64::NAN);
        let factor = [1.0, 2.0, 5.0].into_iter().find(|&factor| round(factor) >= rough).unwrap_or(10.0);
        let first = (self.low / round(factor)).ceil();
        (0..8).map(move |count| round((first + f64::from(count)) * factor)).filter(move |&tick| tick <= self.high)
    }
}

/// Text made safe for XML and HTML.
fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
