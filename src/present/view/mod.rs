//! Pictures of a front: as SVG, and as a page to explore.

pub mod band;
mod drawing;
mod outline;
mod panels;
pub mod report;
pub mod svg;

use crate::front::Front;
use crate::model::Model;
use crate::present::pieces::{Piece, pieces};
use crate::present::text::printable;
use band::Band;
pub use drawing::COLOURS;

/// A front to draw. Those of one picture have the same objectives.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    /// Shown only beside others.
    pub name: &'a str,
    pub model: &'a Model,
    pub front: &'a Front,
}

/// Axes that hold every scenario with anything to show, and a margin.
fn shared_axes(scenarios: &[Scenario]) -> [Axis; 2] {
    let axes_of = |scenario: &Scenario| {
        let pieces = pieces(scenario.model, scenario.front);
        Band::new(scenario.model, scenario.front, &pieces).axes(&pieces)
    };
    let drawn = scenarios.iter().filter(|one| !one.front.outcomes.is_empty() || !one.front.segments.is_empty());
    let both = |a: [Axis; 2], b: [Axis; 2]| {
        [0, 1].map(|k| Axis { low: a[k].low.min(b[k].low), high: a[k].high.max(b[k].high) })
    };
    drawn.map(axes_of).reduce(both).unwrap_or_else(|| axes_of(&scenarios[0])).map(|axis| axis.widened(0.05))
}

/// For each of three objectives or more, an axis that holds every scenario, and a margin.
fn axes_of_all(scenarios: &[Scenario]) -> Vec<Axis> {
    let all = Vec::from_iter(scenarios.iter().flat_map(|scenario| pieces(scenario.model, scenario.front)));
    (0..scenarios[0].model.objectives().len()).map(|k| Axis::around(&all, k).widened(0.05)).collect()
}

/// The values that an axis shows.
#[derive(Clone, Copy)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
}

impl Axis {
    /// The tightest axis for objective `index` of every piece. It never has zero length.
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
