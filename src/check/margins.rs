//! By how much an outcome must beat the front to count as missed.

use super::exact::common_divisor;
use crate::Model;
use crate::present::pieces::Piece;

/// An engine cannot tell apart values closer than this, relative to their size or to a typical cost.
pub const RESOLUTION: f64 = 1e-6;
/// The same for a sum of doubles.
const ROUNDING: f64 = 1e-13;
/// A continuous column's cost that is more than this many times the least may be a penalty that no solution pays.
const WIDEST_ORDINARY_RATIO: f64 = 1e3;

/// How much better than a known value v another must be: `max(least, share * |v - zero|)`.
#[derive(Clone, Copy, PartialEq)]
pub struct Margin {
    pub least: f64,
    pub share: f64,
    pub zero: f64,
}

impl Margin {
    pub fn at(self, value: f64) -> f64 {
        self.least.max(self.share * (value - self.zero).abs())
    }
}

#[derive(Clone, Copy)]
pub struct Margins {
    /// The least margin at which two values differ.
    pub closest: Margin,
    /// The least margin at which an engine's proof of infeasibility is trusted.
    pub trusted: Margin,
    /// Whether the trusted margin is below one step, and so skips no value.
    pub is_exact: bool,
}

fn margins_of(model: &Model, pieces: &[Piece], index: usize) -> Margins {
    let objective = &model.objectives()[index];
    let costs = |integer: bool| {
        let own = model.columns().iter().zip(&objective.costs).filter(move |item| item.0.integer == integer);
        own.map(|item| item.1.abs()).filter(|&size| size > 0.0)
    };
    let (all, largest_integer) = (|| costs(true).chain(costs(false)), costs(true).fold(0.0, f64::max));
    let of_constant = 4.0 * f64::EPSILON * objective.constant.abs();
    let sizes = pieces.iter().flat_map(|piece| piece.ends()).map(|end| (end.values[index] - objective.constant).abs());
    let step =
        costs(false).next().is_none().then(|| if largest_integer > 0.0 { common_divisor(costs(true)) } else { 1.0 });
    let (least, share) = match step {
        Some(step) => ((0.9 * step).max(ROUNDING * sizes.fold(largest_integer, f64::max) + of_constant), 0.0),
        None => {
            let ordinary = all().fold(0.0, f64::max).min(WIDEST_ORDINARY_RATIO * all().fold(f64::INFINITY, f64::min));
            (RESOLUTION * ordinary + of_constant, RESOLUTION)
        }
    };
    let closest = Margin { least, share, zero: objective.sense.sign() * objective.constant };
    let trusted = Margin { least: least.max(RESOLUTION * largest_integer), ..closest };
    Margins { closest, trusted, is_exact: step.is_some_and(|step| trusted.least < step) }
}

pub fn margins(model: &Model, pieces: &[Piece]) -> Vec<Margins> {
    (0..model.objectives().len()).map(|index| margins_of(model, pieces, index)).collect()
}

pub fn trusted_margins(model: &Model, pieces: &[Piece]) -> Vec<Margin> {
    margins(model, pieces).iter().map(|margin| margin.trusted).collect()
}
