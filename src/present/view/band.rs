//! The band between what a front attains and the bound that its open regions prove.

use super::Axis;
use crate::format::Shortest;
use crate::present::pieces::Piece;
use crate::present::staircase::Staircase;
use crate::{Front, Model, Region, Status};

/// An open region, with both objectives minimised.
struct Open {
    best: [f64; 2],
    worst: [f64; 2],
    /// Two weights and a level.
    floor: Option<[f64; 3]>,
}

impl Open {
    fn new(region: &Region, signs: [f64; 2]) -> Self {
        let [best, worst] = [&region.best, &region.worst].map(|corner| [0, 1].map(|k| signs[k] * corner[k]));
        let floor = region.floor.as_ref().map(|f| [signs[0] * f.weights[0], signs[1] * f.weights[1], f.level]);
        Self { best, worst, floor }
    }

    /// The least second objective inside, with the first at most `first`.
    fn least(&self, first: f64) -> f64 {
        let on_floor = self.floor.map(|[a, b, level]| (level - a * first.min(self.worst[0])) / b);
        Some(self.best[1].max(on_floor.unwrap_or(f64::NEG_INFINITY)))
            .filter(|&least| least < self.worst[1])
            .unwrap_or(f64::INFINITY)
    }
}

pub struct Band {
    attained: Staircase,
    /// Each with the least second objective of those before it.
    regions: Vec<(Open, f64)>,
}

impl Band {
    pub fn new(model: &Model, front: &Front, pieces: &[Piece]) -> Self {
        let attained = Staircase::new(model, pieces);
        let signs = attained.signs;
        // A single solve calls all around its outcome open, even where a lexicographic one has proven that nothing lies.
        let regions = if front.status == Status::Optimal { &[][..] } else { &front.open_regions };
        let regions = regions.iter().scan(f64::INFINITY, |least, region| {
            let (region, before) = (Open::new(region, signs), *least);
            *least = before.min(region.least(region.worst[0]));
            Some((region, before))
        });
        Self { regions: regions.collect(), attained }
    }

    /// For `band.js`, minimised: the two corners, the least second objective before, and any floor. They are text, since
    /// JSON has no infinities. Where there are more than `most`, neighbours become one box that holds them all.
    pub fn regions_as_json(&self, most: usize) -> String {
        let list = |merged: &[(Open, f64)]| {
            let (first, before) = &merged[0];
            let best = merged.iter().fold(first.best, |best, (open, _)| [0, 1].map(|k| best[k].min(open.best[k])));
            let worst = merged.iter().fold(first.worst, |worst, (open, _)| [0, 1].map(|k| worst[k].max(open.worst[k])));
            let floor = first.floor.filter(|_| merged.len() == 1);
            let numbers = best.iter().chain(&worst).chain([before]).chain(floor.iter().flatten());
            let texts = numbers.map(|&number| format!("\"{}\"", Shortest(number)).replace("inf", "Infinity"));
            format!("[{}]", Vec::from_iter(texts).join(","))
        };
        format!(
            "[{}]",
            Vec::from_iter(self.regions.chunks(self.regions.len().div_ceil(most).max(1)).map(list)).join(",")
        )
    }

    /// The bound and the best value attained of the second objective, with the first no worse than `first`. Either
    /// may be infinite. None where nothing is open between them.
    pub fn at(&self, first: f64) -> Option<[f64; 2]> {
        let first = self.attained.signs[0] * first;
        let (region, before) = self.regions[..self.regions.partition_point(|item| item.0.best[0] <= first)].last()?;
        let attained = self.attained.least(first);
        let bound = before.min(region.least(first));
        (bound < attained).then(|| [bound, attained].map(|value| self.attained.signs[1] * value))
    }

    /// Axes that hold the pieces, and the bound too as far as that leaves the pieces half of each.
    pub fn axes(&self, pieces: &[Piece]) -> [Axis; 2] {
        [0, 1].map(|k| {
            let Axis { low, high } = Axis::around(pieces, k);
            let bounds = self.regions.iter().map(|item| item.0.best[k]).filter(|bound| bound.is_finite());
            let Some(bound) = bounds.reduce(f64::min).map(|least| self.attained.signs[k] * least) else {
                return Axis { low, high };
            };
            let reach = match pieces {
                [] | [Piece::Point(_)] => f64::INFINITY,
                _ => high - low,
            };
            if self.attained.signs[k] > 0.0 {
                Axis { low: bound.max(low - reach).min(low), high }
            } else {
                Axis { low, high: bound.min(high + reach).max(high) }
            }
        })
    }
}
